package export

import (
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"farebench/scenario"
	"farebench/xlsx/internal/sheet"
)

// A layout gives the rows of the Scenarios sheet by name: an input's or a result's, or one from workings.go.
type layout map[string]rowGroup

// A rowGroup is one row, or several of a kind, such as one for each fare.
type rowGroup struct {
	first, count int
	// perPiece marks a row for each piece of the demand curve. A scenario with fewer pieces uses only the first rows.
	perPiece bool
}

// A scenarioColumn is one scenario on the Scenarios sheet.
type scenarioColumn struct {
	*workbook
	*scenario.Result
	index int
	block sheet.Range // its classes on the Ladder sheet, with the row above them and the row below
	// member is the row that {name} stands for in a group of several.
	member int
}

func (c *scenarioColumn) number() int { return c.index + 2 }

// nth returns the column with one fare, or one piece of the demand curve, as the current member of its row groups.
func (c *scenarioColumn) nth(member int) *scenarioColumn {
	seen := *c
	seen.member = member
	return &seen
}

func (c *scenarioColumn) at(name string) sheet.At {
	group, known := c.rows[name]
	if !known {
		panic("export: no row " + name)
	}
	return sheet.At{Row: group.first + min(c.member, group.count-1), Column: c.number()}
}

func (c *scenarioColumn) scope() string { return c.state.Scope(c.index) }

// modelName is empty for a scenario that has the workbook's model.
func (c *scenarioColumn) modelName() string {
	if path := c.state.ModelPath(c.index); path != "" {
		return filepath.Base(path)
	}
	return ""
}

func (c *scenarioColumn) has(name string) bool { return c.rows[name].count > 0 }

func (c *scenarioColumn) get(name string) sheet.Cell { return c.scenarios.Get(c.at(name)) }

// link shows one of the column's cells on another sheet.
func (c *scenarioColumn) link(name string) sheet.Cell { return c.scenarios.Link(c.at(name)) }

var placeholder = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\{(\$?)([^{}:#]+)(:?)(?:#([0-9]+))?\}`) })

// formula fills in a template for a cell of this column. {name} is the cell in that row, {name:} the whole group of
// rows, {name#0} the first of them, and {$name} the baseline's.
func (c *scenarioColumn) formula(template string) string {
	return c.expand(template, func(r sheet.Range, inBaseline bool) string {
		switch {
		case inBaseline:
			return r.First.PinnedColumn()
		case r.First == r.Last:
			return r.First.String()
		}
		return r.String()
	})
}

// farFormula is formula for a cell on another sheet.
func (c *scenarioColumn) farFormula(template string) string {
	return c.expand(template, func(r sheet.Range, _ bool) string { return c.scenarios.Ref(r.Pinned()) })
}

func (c *scenarioColumn) expand(template string, write func(r sheet.Range, inBaseline bool) string) string {
	return placeholder().ReplaceAllStringFunc(template, func(match string) string {
		parts := placeholder().FindStringSubmatch(match)
		inBaseline, name, whole := parts[1] != "", parts[2], parts[3] != ""
		cells := sheet.Down(c.at(name), 1)
		switch {
		case parts[4] != "":
			member, _ := strconv.Atoi(parts[4]) // the pattern allows only digits
			cells = sheet.Down(c.nth(member).at(name), 1)
		case whole && c.rows[name].perPiece:
			cells = sheet.Down(c.nth(0).at(name), len(c.knots())+1)
		case whole:
			cells = sheet.Down(c.nth(0).at(name), c.rows[name].count)
		}
		if inBaseline {
			cells.First.Column, cells.Last.Column = c.baseline().number(), c.baseline().number()
		}
		return write(cells, inBaseline)
	})
}

// quoted writes a user's text for a template, in which braces would be taken for a row's name.
func quoted(text string) string {
	return sheet.Quoted(strings.NewReplacer("{", "(", "}", ")").Replace(text))
}

// valueCell shows a value in a field's unit.
func valueCell(f *scenario.Field, v scenario.Value) sheet.Cell {
	var cell sheet.Cell
	switch {
	case f.Unit == scenario.Label || !v.Known:
		cell = sheet.Text(v.Text)
	case f.Unit == scenario.Date:
		cell = sheet.Day(v.Number)
	case f.Unit == scenario.Clock:
		cell = sheet.Hour(v.Number)
	default:
		cell = sheet.Number(v.Number)
	}
	return cell.Formatted(numberFormat(f))
}

func numberFormat(f *scenario.Field) string {
	switch f.Unit {
	case scenario.Label:
		return ""
	case scenario.Date:
		return sheet.DateFormat
	case scenario.Clock:
		return sheet.TimeFormat
	case scenario.Share:
		return "0" + decimals(f.Decimals) + "%"
	case scenario.Adjustment:
		return signed("0" + decimals(f.Decimals) + "%")
	}
	if slices.Contains([]string{scenario.Demand, scenario.FareDemand, scenario.OwnPriceDemand}, f.Name) { // a day's demand for one flight is often a few hundredths
		return demandFormat
	}
	return "#,##0" + decimals(f.Decimals)
}

const demandFormat = "#,##0.000"

func decimals(n int) string { return strings.TrimSuffix("."+strings.Repeat("0", n), ".") }

// signed shows a change with its sign.
func signed(format string) string { return "+" + format + ";-" + format + ";" + format }
