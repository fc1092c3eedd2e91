package export

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"farebench/fit/model"
	"farebench/scenario"
	"farebench/xlsx/internal/sheet"
)

const summaryTitle = "Price scenarios"

// A summaryTable has a row for each scenario: a text, numbers, and a last text.
type summaryTable struct {
	caption     string
	first, last summaryColumn
	numbers     []summaryColumn
}

// A summaryColumn is one column of a summaryTable.
type summaryColumn struct {
	header string
	cell   func(*scenarioColumn) sheet.Cell
}

// summaryNumbers is the most numbers in a table. All tables share their columns.
const summaryNumbers = 9

func result(header, name string, look sheet.Look) summaryColumn {
	return summaryColumn{header, func(c *scenarioColumn) sheet.Cell { return c.shown(name).As(look) }}
}

// changes is a column of changes from the baseline, or none for a lone scenario.
func (w *workbook) changes(name string, relative bool) []summaryColumn {
	if len(w.columns) == 1 {
		return nil
	}
	return []summaryColumn{{"Change", func(c *scenarioColumn) sheet.Cell { return c.change(name, relative) }}}
}

// summaryTables give each price its own table, so that its demand and margin stand beside it.
func (w *workbook) summaryTables() []summaryTable {
	optimal := summaryTable{
		caption: "At the optimal price",
		first:   summaryColumn{"Differs from the baseline in", (*scenarioColumn).differences}, last: summaryColumn{"Warnings", (*scenarioColumn).summaryWarnings},
		numbers: slices.Concat(
			[]summaryColumn{result("Optimal price", scenario.OptimalPrice, sheet.Key)}, w.changes(scenario.OptimalPrice, false),
			[]summaryColumn{
				result("95% low", scenario.OptimalPriceLow, sheet.Body), result("95% high", scenario.OptimalPriceHigh, sheet.Body),
				result("Keeps 99% from", scenario.RangeLow, sheet.Body), result("Keeps 99% up to", scenario.RangeHigh, sheet.Body),
				result("Demand", scenario.Demand, sheet.Body), result("Expected margin", scenario.ExpectedMargin, sheet.Key),
			}, w.changes(scenario.ExpectedMargin, true)),
	}
	parts := summaryTable{
		caption: "Basis of the price",
		first:   summaryColumn{"Verdict on the fit", (*scenarioColumn).verdict}, last: result("Notes", scenario.Notes, sheet.Quiet),
		numbers: []summaryColumn{
			result("Profit margin", scenario.ProfitMargin, sheet.Body), result("Cost margin", scenario.CostMargin, sheet.Body), result("Bidprice", scenario.Bidprice, sheet.Body),
		},
	}
	if w.rows[scenario.SuggestedBidprice].count > 0 {
		parts.numbers = append(parts.numbers, result("Seats left", scenario.SeatsLeft, sheet.Body),
			result("Value of a seat*", scenario.SuggestedBidprice, sheet.Body), summaryColumn{"Bookings to come*", (*scenarioColumn).bookingsToCome})
		parts.caption += " (* as exported)"
	}
	tables := []summaryTable{optimal}
	if w.ladder != nil {
		tables = append(tables, summaryTable{
			caption: "At the offered fare", first: result("Offered class", scenario.Class, sheet.Key), last: summaryColumn{"Against the best fare", (*scenarioColumn).fareGap},
			numbers: slices.Concat([]summaryColumn{
				result("Offered fare", scenario.Fare, sheet.Key), result("Demand", scenario.FareDemand, sheet.Body), result("Expected margin", scenario.FareMargin, sheet.Key),
			}, w.changes(scenario.FareMargin, true)),
		})
	}
	if slices.ContainsFunc(w.priced(), func(c *scenarioColumn) bool { return c.Value(scenario.OwnPrice).Known }) {
		tables = append(tables, summaryTable{caption: "At your own price", numbers: []summaryColumn{
			result("Own price", scenario.OwnPrice, sheet.Key), result("Demand", scenario.OwnPriceDemand, sheet.Body),
			result("Expected margin", scenario.OwnPriceMargin, sheet.Key), result("Margin lost", scenario.OwnPriceLoss, sheet.Body),
		}})
	}
	return append(tables, parts)
}

func (w *workbook) addSummaryTable(s *sheet.Sheet, t summaryTable) {
	name := summaryColumn{"Scenario", func(c *scenarioColumn) sheet.Cell { return c.link(nameRow).As(sheet.Key) }}
	columns := slices.Concat([]summaryColumn{name, t.first}, t.numbers, make([]summaryColumn, summaryNumbers-len(t.numbers)), []summaryColumn{t.last})
	s.Append(sheet.Text(t.caption).As(sheet.Caption))
	header := s.Rows() + 1
	for i, column := range columns {
		side := sheet.Right
		if i < 2 || i == len(columns)-1 {
			side = sheet.Left
		}
		s.Set(sheet.At{Row: header, Column: i + 1}, sheet.Text(column.header).As(sheet.Header).Aligned(side).Wrapped())
		for _, c := range w.columns {
			var cell sheet.Cell
			if column.cell != nil {
				cell = column.cell(c)
			}
			cell = cell.As(cmp.Or(cell.Style.Look, sheet.Body)).Aligned(side)
			cell.Style.Wrap = side == sheet.Left
			s.Set(sheet.At{Row: header + 1 + c.index, Column: i + 1}, cell)
		}
	}
	s.Append()
}

func (w *workbook) summary(charts []sheet.Chart) *sheet.Sheet {
	const columns = 2 + summaryNumbers + 1
	s := &sheet.Sheet{Name: "Summary", Landscape: true}
	s.SetWidth(1, 22)
	s.SetWidth(2, 34)
	s.SetWidth(columns, 44)
	s.Append(sheet.Text(summaryTitle).As(sheet.Title))
	if base := w.baseline(); base.Err == nil {
		s.Paragraph(base.advice().As(sheet.Lead), columns)
	}
	s.Paragraph(sheet.Text("The baseline is "+w.baseline().title()+". Demand and margin are for one selling day. "+
		"Change the yellow cells on the other sheets, and this one follows.").As(sheet.Note), columns)
	var segments []*model.Segment
	for _, used := range w.segments() {
		segments = append(segments, used.Segment)
	}
	w.addCautions(s, columns, segments)
	s.Freeze(1, 0)
	s.PrintedHeader = 0
	for i, table := range w.summaryTables() {
		if w.addSummaryTable(s, table); i == 0 { // warnings can come with an edit
			for _, c := range w.columns {
				s.KeepRoom(s.Rows()-len(w.columns)+c.index, 2)
			}
		}
	}
	top, width := s.Rows()+1, s.Pixels(columns)
	if len(w.columns) <= sheet.Colours {
		s.PagesTall = 1
		placeCharts(s, top, width, slices.Insert(charts, 0, w.buildUp()))
		return s
	}
	s.BreakPage(top)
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

// shown links to a result. A plain link would show an empty cell as 0.
func (c *scenarioColumn) shown(name string) sheet.Cell {
	if c.Err != nil {
		return sheet.Cell{}
	}
	cell := c.link(name)
	if !cell.IsNumber {
		cell.Formula = fmt.Sprintf(`IF(%s="","",%[1]s)`, cell.Formula)
	}
	return cell
}

func (c *scenarioColumn) change(name string, relative bool) sheet.Cell {
	base := c.baseline()
	if c == base || c.lacks(name) || base.lacks(name) {
		return sheet.Cell{}.As(sheet.Body)
	}
	now, was := c.get(name).Number, base.get(name).Number
	cell := sheet.Number(now - was).From(c.farFormula(fmt.Sprintf("{%s}-{$%[1]s}", name))).Formatted(signed(c.money))
	if relative {
		if !c.get(name).IsNumber {
			now = math.NaN()
		}
		cell = sheet.Number(now/was - 1).From(c.farFormula(fmt.Sprintf(`IF(AND(N({$%s})>0,ISNUMBER({%[1]s})),{%[1]s}/{$%[1]s}-1,"")`, name))).Formatted(signed("0.0%"))
	}
	return cell.As(sheet.Body)
}

func (c *scenarioColumn) summaryWarnings() sheet.Cell {
	cell := c.link(scenario.Warnings).As(sheet.Quiet)
	if c.Err == nil {
		cell.Formula = c.farFormula(`IF({` + statusRow + `}="",{warnings},{` + statusRow + `})`)
	}
	return cell
}
