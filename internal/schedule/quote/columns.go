// Package quote prints the price command's table: one row for each scenario, or for each query of a file.
package quote

import (
	"slices"

	"farebench/internal/output"
	"farebench/scenario"
)

// These inputs are printed only when they are given, and bring their results with them.
var (
	optionalInputs = []string{
		scenario.BookingDate, scenario.SeatsLeft, scenario.Strength, scenario.Sensitivity, scenario.DemandAdjustment, scenario.OwnPrice, scenario.Rule,
	}
	ownPriceResults = []string{scenario.OwnPriceDemand, scenario.OwnPriceMargin, scenario.OwnPriceLoss}
)

// leftOutResults follow from the printed ones, or from the ladder, in one step. Each number costs a file of a
// million queries 20 MB.
var leftOutResults = []string{
	scenario.VariablePart, scenario.BidpricePart, scenario.Slope, scenario.PivotPrice, scenario.FareDemand, scenario.FareMargin, scenario.BestFareMargin,
	scenario.Frat5, scenario.BaseFare,
}

// appendedResults come after all others, so that a program that reads the columns of an earlier release by their place
// keeps working.
var appendedResults = []string{
	scenario.RangeLow, scenario.RangeHigh, scenario.Frat5, scenario.BaseFare, scenario.PivotPrice, scenario.FareDemand, scenario.FareGap,
	scenario.OwnPriceDemand, scenario.Notes,
}

// A layout is the table's columns after the first. A nil field is the market of a model that has none.
type layout []*scenario.Field

func newLayout(sheet *scenario.Sheet, given func(input string) bool, allResults bool) (l layout) {
	if sheet.Field(scenario.Market) == nil {
		l = append(l, nil)
	}
	for _, in := range sheet.Inputs() {
		if !slices.Contains(optionalInputs, in.Name) || given(in.Name) {
			l = append(l, &in.Field)
		}
	}
	var appended layout
	for _, f := range sheet.Outputs() {
		if f.Name == scenario.Notes && given(scenario.SeatsLeft) {
			l = append(l, sheet.SeatOutputs()...)
		}
		switch {
		case slices.Contains(ownPriceResults, f.Name) && !given(scenario.OwnPrice):
		case slices.Contains(leftOutResults, f.Name) && !allResults:
		case slices.Contains(appendedResults, f.Name):
			appended = append(appended, f)
		default:
			l = append(l, f)
		}
	}
	return append(l, appended...)
}

func (l layout) notices() []string {
	if slices.ContainsFunc(l, func(f *scenario.Field) bool { return f != nil && f.Name == scenario.SuggestedBidprice }) {
		return []string{"The suggested bidprice is for the flight alone, and leaves network effects out. The price uses it only where no bidprice is set or known."}
	}
	return nil
}

func (l layout) columns(first string) []output.Column {
	columns := []output.Column{{Name: first}}
	for _, f := range l {
		switch {
		case f == nil:
			columns = append(columns, output.Column{Name: scenario.Market})
		case f.Unit == scenario.Share, f.Unit == scenario.Adjustment:
			columns = append(columns, output.Column{Name: f.Name, Decimals: f.Decimals + 2}) // as fractions
		case f.Name == scenario.Demand, f.Name == scenario.FareDemand, f.Name == scenario.OwnPriceDemand:
			columns = append(columns, output.Column{Name: f.Name, Decimals: 3})
		default:
			columns = append(columns, output.Column{Name: f.Name, Decimals: f.Decimals})
		}
	}
	return columns
}

// A rowMaker turns results into cells, for one goroutine.
type rowMaker struct {
	layout
	cells   []output.Cell
	written []map[float64]string // by column: dates and times, which repeat and are slow to write
}

func (l layout) newRowMaker() *rowMaker {
	m := &rowMaker{layout: l, cells: make([]output.Cell, 1+len(l)), written: make([]map[float64]string, len(l))}
	for i := range l {
		m.written[i] = map[float64]string{}
	}
	return m
}

// row holds until the next call.
func (m *rowMaker) row(first output.Cell, value func(*scenario.Field) scenario.Value) []output.Cell {
	m.cells[0] = first
	for i, f := range m.layout {
		if f != nil {
			m.cells[1+i] = m.cell(i, value(f))
		}
	}
	return m.cells
}

func (m *rowMaker) cell(column int, v scenario.Value) output.Cell {
	switch f := m.layout[column]; {
	case !v.Known:
		return output.Cell{}
	case f.Unit == scenario.Label:
		return output.Text(v.Text)
	case f.Unit == scenario.Date, f.Unit == scenario.Clock:
		text, ok := m.written[column][v.Number]
		if !ok {
			text = f.Exact(v)
			m.written[column][v.Number] = text
		}
		return output.Text(text)
	default:
		return output.Number(v.Number)
	}
}
