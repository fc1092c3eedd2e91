package export

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"farebench/internal/numfmt"
	"farebench/pricing"
	"farebench/scenario"
	"farebench/xlsx/internal/sheet"
)

const summaryTitle = "Price scenarios"

// A summaryColumn is one thing that the summary says of every scenario.
type summaryColumn struct {
	header string
	width  float64 // 0 fits the values
	cell   func(*column) sheet.Cell
}

func (w *workbook) summaryColumns() []summaryColumn {
	shown := func(name string, look sheet.Look) summaryColumn {
		return summaryColumn{header: w.state.Field(name).Label, cell: func(c *column) sheet.Cell { return c.shown(name).As(look) }}
	}
	change := func(name string, relative bool) summaryColumn {
		return summaryColumn{header: "Change", cell: func(c *column) sheet.Cell { return c.change(name, relative) }}
	}
	// A lone scenario has nothing to be compared with, which leaves room for the parts of its price.
	price := []summaryColumn{shown(scenario.Bidprice, sheet.Body), shown(scenario.CostMargin, sheet.Body), shown(scenario.ProfitMargin, sheet.Body), shown(scenario.OptimalPrice, sheet.Key)}
	margin := []summaryColumn{shown(scenario.Demand, sheet.Body), shown(scenario.ExpectedMargin, sheet.Key)}
	if len(w.columns) > 1 {
		price = []summaryColumn{{"Differs from the baseline in", 34, (*column).differences}, shown(scenario.OptimalPrice, sheet.Key), change(scenario.OptimalPrice, false)}
		margin = append(margin, change(scenario.ExpectedMargin, true))
	}
	price = append(price, shown(scenario.OptimalPriceLow, sheet.Body), shown(scenario.OptimalPriceHigh, sheet.Body))
	if w.ladder != nil {
		price = append(price, shown(scenario.Class, sheet.Key), shown(scenario.Fare, sheet.Key))
	}
	name := summaryColumn{"Scenario", 24, func(c *column) sheet.Cell { return c.link(nameRow).As(sheet.Key) }}
	return slices.Concat([]summaryColumn{name}, price, margin, []summaryColumn{{"Warnings", 32, (*column).summaryWarnings}})
}

func (w *workbook) summary(charts []sheet.Chart) *sheet.Sheet {
	s, columns := &sheet.Sheet{Name: "Summary", Landscape: true}, w.summaryColumns()
	s.Append(sheet.Text(summaryTitle).As(sheet.Title))
	s.Paragraph(sheet.Text("The baseline is "+w.baseline().title()+". Demand and margin are for one selling day, at the optimal price. "+
		"Change the yellow cells on the other sheets, and this one follows.").As(sheet.Note), len(columns))
	if w.state.Source().Model.Origin.Simulated {
		s.Paragraph(sheet.Text("Simulated data: set no real price from this workbook.").As(sheet.Warning), len(columns))
	}
	header := s.Append() + 1
	s.Freeze(header, 0)
	s.PrintedHeader = 0 // the second page is for charts
	for i, column := range columns {
		side := sheet.Right
		if column.width > 0 {
			side = sheet.Left
			s.SetWidth(i+1, column.width)
		}
		s.Set(sheet.At{Row: header, Column: i + 1}, sheet.Text(column.header).As(sheet.Header).Aligned(side).Wrapped())
		for _, c := range w.columns {
			cell := column.cell(c).Aligned(side)
			cell.Style.Wrap = side == sheet.Left
			s.Set(sheet.At{Row: header + 1 + c.index, Column: i + 1}, cell)
			s.KeepRoom(header+1+c.index, 2)
		}
	}
	top, width := s.Rows()+2, s.Pixels(len(columns))
	if len(w.columns) <= sheet.Colours {
		placeCharts(s, top, width, slices.Insert(charts, 0, w.buildUp()))
		return s
	}
	s.BreakPage(top - 1)
	placeCharts(s, top, width, []sheet.Chart{w.buildUp()})
	placeCharts(s, top+chartRows, width, charts)
	return s
}

// chartRows is the height of a row of charts, with the gap below it.
const chartRows = 17

// placeCharts shares a width out among charts that stand side by side.
func placeCharts(s *sheet.Sheet, top, width int, charts []sheet.Chart) {
	const gap = 8
	for i, chart := range charts {
		each := (width + gap) / len(charts)
		chart.Row, chart.Left, chart.Width, chart.Height = top, i*each, each-gap, (chartRows-1)*sheet.PixelsPerRow
		s.Charts = append(s.Charts, chart)
	}
}

func (w *workbook) buildUp() sheet.Chart {
	chart := sheet.Chart{Kind: sheet.StackedColumns, Title: "What the optimal price is made of", YTitle: "Price", Data: w.scenarios}
	for i, name := range []string{scenario.VariablePart, scenario.BidpricePart, scenario.ProfitMargin} {
		chart.Series = append(chart.Series, sheet.Series{
			Name: sheet.At{Row: w.rows[name].first, Column: 1}, X: w.across(nameRow), Y: w.across(name), Colour: [...]int{7, 4, 0}[i],
		})
	}
	return chart
}

// shown links to a result. A scenario with no price has empty cells, which a link would show as 0.
func (c *column) shown(name string) sheet.Cell {
	if c.Err != nil {
		return sheet.Cell{}
	}
	return c.link(name)
}

func (c *column) change(name string, relative bool) sheet.Cell {
	base := c.baseline()
	if c == base || c.Err != nil || base.Err != nil {
		return sheet.Cell{}.As(sheet.Body)
	}
	now, was := c.get(name).Number, base.get(name).Number
	cell := sheet.Number(now - was).From(c.farFormula(fmt.Sprintf("{%s}-{$%[1]s}", name))).Formatted(signed(c.money))
	if relative {
		cell = sheet.Number(now/was - 1).From(c.farFormula(fmt.Sprintf(`IF({$%s}>0,{%[1]s}/{$%[1]s}-1,"")`, name))).Formatted(signed("0.0%"))
	}
	return cell.As(sheet.Body)
}

func (c *column) summaryWarnings() sheet.Cell {
	cell := c.link(scenario.Warnings).As(sheet.Quiet)
	if c.Err == nil {
		cell.Formula = c.farFormula(`IF({` + statusRow + `}="",{warnings},{` + statusRow + `})`)
	}
	return cell
}

// differences lists the inputs in which a scenario departs from the baseline, and keeps up with the live ones.
func (c *column) differences() sheet.Cell {
	base := c.baseline()
	if c == base {
		return sheet.Text("(baseline)").As(sheet.Quiet)
	}
	if c.Err != nil || base.Err != nil {
		return sheet.Cell{}.As(sheet.Quiet)
	}
	var formulas, now []string
	flight := c.flight(func(in *scenario.Input) bool {
		return c.state.Cell(c.index, in.Name).Entry != "" && in.Of(c.Result) != in.Of(base.Result)
	})
	if flight != "" {
		formulas, now = append(formulas, quoted(", "+flight)), append(now, flight)
	}
	for _, in := range c.state.Inputs() {
		if !isLive(in) {
			continue
		}
		formula, text := inWords(in, in.Of(c.Result))
		formulas = append(formulas, fmt.Sprintf(`IF({%s}={$%[1]s},"",%s&%s)`, in.Name, quoted(", "+in.Label+" "), formula))
		if in.Of(c.Result) != in.Of(base.Result) {
			now = append(now, in.Label+" "+text)
		}
	}
	if c.ladder != nil {
		formulas = append(formulas, `IF(SUMPRODUCT(({ladder fare:}<>{$ladder fare:})+({ladder advance:}<>{$ladder advance:}))=0,"",", fares")`)
		if !slices.EqualFunc(c.Ladder, base.Ladder, func(a, b pricing.Fare) bool { return a.Price == b.Price && a.AdvancePurchase == b.AdvancePurchase }) {
			now = append(now, "fares")
		}
	}
	return sheet.Text(strings.Join(now, ", ")).From(c.farFormula("MID(" + strings.Join(formulas, "&") + ",3,999)")).As(sheet.Body)
}

// inWords writes an input with FIXED, since the codes of TEXT differ from one locale to the next.
func inWords(in *scenario.Input, v scenario.Value) (formula, text string) {
	cell, places := "{"+in.Name+"}", strconv.Itoa(in.Decimals)
	switch in.Unit {
	case scenario.Label:
		return cell, v.Text
	case scenario.Share:
		return "FIXED(100*" + cell + "," + places + `)&"%"`, numfmt.Fixed(100*v.Number, in.Decimals) + "%"
	case scenario.Adjustment:
		if text = numfmt.Fixed(100*v.Number, in.Decimals) + "%"; v.Number > 0 {
			text = "+" + text
		}
		return "IF(" + cell + `>0,"+","")&FIXED(100*` + cell + "," + places + `)&"%"`, text
	}
	if text = "none"; v.Known {
		text = numfmt.Fixed(v.Number, in.Decimals)
	}
	return "IF(ISNUMBER(" + cell + "),FIXED(" + cell + "," + places + `),"none")`, text
}
