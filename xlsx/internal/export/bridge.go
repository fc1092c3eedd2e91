package export

import (
	"fmt"
	"math"
	"slices"

	"farebench/xlsx/internal/sheet"
)

// The columns of the bridge.
const (
	baseColumn = iota + 2
	demandColumn
	costsColumn
	heldColumn
	repricingColumn
)

// step is a cell of scenario i's row of the bridge, which has no row for the baseline.
func (o *overview) step(i, column int) sheet.At {
	if i < o.state.Baseline() {
		i++
	}
	return sheet.At{Row: o.bridgeTop + i, Column: column}
}

// addBridge splits each scenario's change into its steps, and returns the sheet behind their chart.
func (o *overview) addBridge() *sheet.Sheet {
	base, change := o.state.Baseline(), signed(o.amount())
	o.bridgeTop = o.startTable("Bridge from "+o.state.Name(base)+" to each scenario, in net revenue",
		"Scenario", "Baseline", "Demand", "Costs", "Change, prices held", "Repricing", "Scenario's net revenue", "Change in passengers, prices held", "Change in passengers, repriced")
	for i, t := range o.totals {
		if i == base {
			continue
		}
		sum := func(header string) sheet.Cell { return o.listed.sum(header, i).Formatted(change) }
		at := func(column int) sheet.At { return o.step(i, column) }
		morePassengers := func(header string) sheet.Cell {
			cell := o.listed.sum(header, i)
			return sheet.Number(math.Round(cell.Number - o.totals[base].Sales.Bookings)).From(fmt.Sprintf("ROUND(%s-%s,0)", cell.Formula, o.total(base, 2).Pinned())).Formatted(signed(wholeFormat))
		}
		o.addRow(o.columns[i].link(nameRow).As(sheet.Key), o.page.Link(o.total(base, netColumn)), sum(demandStep), sum(costsStep),
			sheet.Number(t.Bridge.Demand+t.Bridge.Costs).From(fmt.Sprint(at(demandColumn), "+", at(costsColumn))).Formatted(change).As(sheet.Key), sum(repricingStep),
			sheet.Number(t.Sales.Net).From(fmt.Sprint(at(baseColumn), "+", at(heldColumn), "+", at(repricingColumn))).Formatted(o.amount()).As(sheet.Key),
			morePassengers(heldPassengers), morePassengers(passengers))
	}
	o.page.Append()
	return o.drawBridge()
}

// drawBridge is a waterfall chart of the changes. Excel 2016 and LibreOffice share no such chart, so it is stacked
// columns, of which the first is invisible.
func (o *overview) drawBridge() *sheet.Sheet {
	const mostScenarios, rows = 4, 15
	drawn := o.changed()
	if len(drawn) == 0 {
		return nil
	}
	chart := sheet.Chart{Kind: sheet.StackedColumns, Title: "Change in net revenue, step by step", YFormat: o.amount()}
	if len(drawn) > mostScenarios {
		drawn, chart.Title = drawn[:mostScenarios], fmt.Sprintf("%s (%d of the scenarios)", chart.Title, mostScenarios)
	}
	slices.Sort(drawn)
	s := &sheet.Sheet{Name: "Bridge", Hidden: true}
	s.Append(texts("Step", "From", "To", "Gap", "Gain", "Gain below zero", "Loss", "Loss below zero", "Total change")...)
	for _, i := range drawn {
		reached := sheet.Number(0)
		for _, column := range []int{demandColumn, costsColumn, repricingColumn} {
			if step := o.page.Link(o.step(i, column)); math.Abs(step.Number) > 1e-9*math.Abs(o.totals[i].Base.Net) {
				to := sheet.At{Row: s.Rows() + 1, Column: 3}
				addBar(s, o.page.Link(sheet.At{Row: o.bridgeTop, Column: column}), reached, step)
				reached = s.Link(to)
			}
		}
		s.Set(sheet.At{Row: s.Append(o.page.Link(o.total(i, 1))), Column: 9}, o.page.Link(o.total(i, changeColumn)))
	}
	const green, red, navy = 2, 3, 0
	for k, colour := range []int{navy, green, green, red, red, navy} {
		stroke := []sheet.Stroke{sheet.Invisible, sheet.Solid, sheet.Unnamed, sheet.Solid, sheet.Unnamed, sheet.Solid}[k]
		chart.Series = append(chart.Series, series(1, s.Rows()-1, 1, 4+k, colour, stroke))
	}
	chart.Data, chart.Row, chart.Width, chart.Height = s, o.page.Rows()+1, o.page.Pixels(overviewColumns), rows*sheet.PixelsPerRow
	o.page.Charts = append(o.page.Charts, chart)
	o.page.Set(sheet.At{Row: chart.Row + rows, Column: 1})
	return s
}

// addBar appends a bar that floats from one amount by a step. Columns stack away from zero, so a bar that crosses zero
// has a part on each side.
func addBar(s *sheet.Sheet, label, from, step sheet.Cell) {
	row := s.Rows() + 1
	a, b := from.Number, from.Number+step.Number
	start, end := sheet.At{Row: row, Column: 2}, sheet.At{Row: row, Column: 3}
	cell := func(x float64, formula string) sheet.Cell {
		return sheet.Number(x).From(fmt.Sprintf(formula, start, end))
	}
	s.Append(label, from, sheet.Number(b).From(start.String()+"+"+step.Formula),
		cell(max(min(a, b), 0)+min(max(a, b), 0), "MAX(MIN(%s,%s),0)+MIN(MAX(%[1]s,%[2]s),0)"),
		cell(max(b-max(a, 0), 0), "MAX(%[2]s-MAX(%[1]s,0),0)"), cell(min(a-min(b, 0), 0), "MIN(%s-MIN(%s,0),0)"),
		cell(max(a-max(b, 0), 0), "MAX(%s-MAX(%s,0),0)"), cell(min(b-min(a, 0), 0), "MIN(%[2]s-MIN(%[1]s,0),0)"))
}
