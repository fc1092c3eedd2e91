package ladder

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"farebench/internal/table"
)

// A grid is a sheet, transposed if necessary so that its classes run down.
type grid struct {
	sheet         *table.Sheet
	turned        bool
	rows, columns int
	cells         [][]cell // as in the sheet
}

type cell struct {
	text   string
	kind   kind
	merged bool     // shows the value of a merged cell that covers it
	at     table.At // in the sheet
}

type kind int

const (
	blank kind = iota
	label
	amount
	date
)

var (
	// amountShape matches a number in any notation, with an optional currency on either side. It only locates fares.
	// The table reader parses them.
	amountShape = pattern(`^[-+−(']?(\pL{0,3}\p{Sc}|(?i:fr\.?|kr\.?|rs\.?))?\p{Zs}*[-−]?[.,]?\p{Nd}[\p{Nd}.,'’\p{Zs}]*` +
		`([eE][-+]?[0-9]+|[-–—]+)?\p{Zs}*(\pL{0,2}\p{Sc}|\pL{2,5}\.?|円|元)?\)?$`)
	dateShape = pattern(`^([0-9]{1,2}\.[0-9]{1,2}\.[0-9]{2,4}|[0-9]{1,4}[-/][0-9]{1,2}[-/][0-9]{1,4}([ T][0-9:]+)?)$`)
)

func newCell(c table.Cell, at table.At) cell {
	result := cell{text: c.Text, kind: label, merged: c.Merged, at: at}
	switch {
	case c.Type == table.NumberCell, isPlainNumber(c.Text):
		result.kind = amount
	case c.Type == table.DateCell, dateShape().MatchString(c.Text):
		result.kind = date
	case c.Text == "":
		result.kind = blank
	case isCode(c.Text):
	case wordedCode().MatchString(c.Text):
		result.text = wordedCode().ReplaceAllString(c.Text, "$1$2")
	case amountShape().MatchString(c.Text) || len(c.Text) > 3 && isCurrency(c.Text[:3]) && amountShape().MatchString(c.Text[3:]):
		result.kind = amount
	}
	return result
}

// isPlainNumber is a fast path that avoids the regular expressions for most cells of a large table.
func isPlainNumber(text string) bool {
	const digits = "0123456789"
	whole, cents, _ := strings.Cut(text, ".")
	return whole != "" && strings.Trim(whole, digits) == "" && strings.Trim(cents, digits) == ""
}

func newGrid(s *table.Sheet) *grid {
	g := &grid{sheet: s, rows: len(s.Rows), cells: make([][]cell, len(s.Rows))}
	for r, row := range s.Rows {
		g.cells[r] = make([]cell, len(row))
		for c := range row {
			g.cells[r][c] = newCell(row[c], table.At{Row: r, Column: c})
		}
		g.columns = max(g.columns, len(row))
	}
	return g
}

// transposed swaps rows and columns.
func (g *grid) transposed() *grid {
	return &grid{sheet: g.sheet, turned: true, rows: g.columns, columns: g.rows, cells: g.cells}
}

func (g *grid) at(row, column int) cell {
	if g.turned {
		row, column = column, row
	}
	if row < 0 || row >= len(g.cells) || column < 0 || column >= len(g.cells[row]) {
		return cell{at: table.At{Row: row, Column: column}}
	}
	return g.cells[row][column]
}

// A span is a half-open range of rows or columns.
type span struct{ from, to int }

func (g *grid) allColumns() span { return span{0, g.columns} }

// hasAmount reports whether a row has a number outside one column.
func (g *grid) hasAmount(row, except int) bool {
	for c := range g.columns {
		if c != except && g.at(row, c).kind == amount {
			return true
		}
	}
	return false
}

// texts counts the different texts in part of a row, up to two, and returns the first.
func (g *grid) texts(row int, columns span) (first string, count int) {
	for c := columns.from; c < columns.to && count < 2; c++ {
		if text := g.at(row, c).text; text != "" && text != first {
			first, count = cmp.Or(first, text), count+1
		}
	}
	return first, count
}

// every reports whether part of a column holds something, and nothing that fails a test.
func (g *grid) every(rows span, column int, test func(cell) bool) bool {
	found := false
	for r := rows.from; r < rows.to; r++ {
		if c := g.at(r, column); c.kind != blank && g.hasAmount(r, column) && !table.IsTotal(c.text) {
			if found = true; !test(c) {
				return false
			}
		}
	}
	return found
}

// some reports whether any cell in part of a column passes a test.
func (g *grid) some(rows span, column int, test func(cell) bool) bool {
	for r := rows.from; r < rows.to; r++ {
		if test(g.at(r, column)) {
			return true
		}
	}
	return false
}

func isAmount(c cell) bool { return c.kind == amount }

// line names one of the grid's columns as the sheet has it: "column C", or "row 4".
func (g *grid) line(column int) string {
	if g.turned {
		return "row " + strconv.Itoa(column+1)
	}
	return "column " + letters(column)
}

func letters(column int) string {
	name, _ := excelize.ColumnNumberToName(column + 1) // the table reader allows no more columns than Excel
	return name
}

// nameOf is a cell's address, for the middle of a sentence that has named the sheet.
func (g *grid) nameOf(c cell) string {
	if g.sheet.Name == "" {
		return "row " + strconv.Itoa(c.at.Row+1)
	}
	return "cell " + letters(c.at.Column) + strconv.Itoa(c.at.Row+1)
}

// isDash reports whether a cell says "no fare here" with a dash.
func isDash(c cell) bool {
	return table.IsDash(c.text) || c.kind == label && strings.Trim(c.text, "-") == ""
}

func (g *grid) rowOf(c cell) int {
	if g.turned {
		return c.at.Column
	}
	return c.at.Row
}

func (g *grid) columnOf(c cell) int {
	if g.turned {
		return c.at.Row
	}
	return c.at.Column
}
