// Package export lays scenarios out as a workbook that goes on working without Farebench.
//
// Each scenario is one column of the Scenarios sheet that holds all its own arithmetic, so a copy of the column is a
// working scenario too. Beside every formula goes the workbench's own number for it.
package export

import (
	"slices"

	"farebench/internal/schedule"
	"farebench/internal/version"
	"farebench/pricing"
	"farebench/scenario"
	"farebench/xlsx/internal/record"
	"farebench/xlsx/internal/sheet"
)

// A workbook holds the state of one export.
type workbook struct {
	state     *scenario.Sheet
	selected  int
	flights   *schedule.Results // nil when only the scenarios are exported
	scenarios *sheet.Sheet
	ladder    *sheet.Sheet // nil when no scenario has fares
	searches  *sheet.Sheet // nil when no scenario has a bent curve
	rows      layout
	columns   []*scenarioColumn
	money     string // the number format of a price
}

// Workbook lays out scenarios for saving at a path. The data table and the horizon are those of the selected one.
// The flights, which may be nil, add the overview and the Departures sheet.
func Workbook(path string, state *scenario.Sheet, selected int, flights *schedule.Results) (*sheet.Book, error) {
	w := &workbook{state: state, selected: selected, flights: flights, scenarios: &sheet.Sheet{Name: record.ScenariosSheet}}
	w.money = numberFormat(state.Field(scenario.OptimalPrice))
	for i := range state.Len() {
		w.columns = append(w.columns, &scenarioColumn{workbook: w, index: i, Result: state.Result(i)})
	}
	w.placeLadders()
	w.layOutRows()
	w.fillScenarios()
	w.fillLadders()
	curves, charts := w.curves()
	sheets := slices.Concat(
		[]*sheet.Sheet{w.summary(charts), w.scenarios, w.ladder, w.dataTable(), w.horizon()},
		w.turbulence(),
		[]*sheet.Sheet{curves, w.source(), w.searches},
	)
	if flights != nil {
		listed, err := w.departures()
		if err != nil {
			return nil, err
		}
		page, chartData := w.overview(listed)
		sheets = slices.Concat([]*sheet.Sheet{page, listed.Sheet}, sheets, []*sheet.Sheet{chartData})
	}
	sheets = slices.DeleteFunc(sheets, func(s *sheet.Sheet) bool { return s == nil })
	hidden, err := w.record(path, sheets)
	if err != nil {
		return nil, err
	}
	footer := "Farebench " + version.String()
	if state.Source().Model.Origin.Simulated {
		footer += ", simulated data"
	}
	return &sheet.Book{Title: summaryTitle, Footer: footer, Sheets: append(sheets, hidden)}, nil
}

func (w *workbook) baseline() *scenarioColumn { return w.columns[w.state.Baseline()] }

// priced lists the scenarios that have a price, the baseline first.
func (w *workbook) priced() (columns []*scenarioColumn) {
	for _, c := range w.columns {
		if c.Err == nil && c == w.baseline() {
			columns = slices.Insert(columns, 0, c)
		} else if c.Err == nil {
			columns = append(columns, c)
		}
	}
	return columns
}

func (w *workbook) record(path string, sheets []*sheet.Sheet) (*sheet.Sheet, error) {
	file, err := w.state.Encode(path)
	if err != nil {
		return nil, err
	}
	r := record.Record{File: file, Marks: map[string][]uint32{}}
	r.FollowedFare = record.Shape(followedFare("A1:A2", "ROWS(A1:A2)"), nil)
	for row := range w.scenarios.Rows() {
		r.Labels = append(r.Labels, w.label(row+1))
	}
	for _, in := range w.state.Inputs() {
		r.Inputs = append(r.Inputs, record.NewInput(in, w.label(w.rows[in.Name].first)))
	}
	for _, c := range w.columns {
		r.Columns = append(r.Columns, c.record())
	}
	for _, s := range sheets {
		switch {
		case s.Hidden:
			r.Workings = append(r.Workings, s.Name)
		case s.Name == record.DeparturesSheet:
			r.Departures = record.MarkRows(s, s.Filter.First.Row)
		default:
			r.Marks[s.Name] = w.marks(s)
		}
	}
	return r.Sheet()
}

func (c *scenarioColumn) record() record.Column {
	recorded := record.Column{Market: c.Forecast.Flight.Market, FollowsFares: c.followsFares()}
	namer := record.NameByLabel(c.label, c.number(), c.baseline().number())
	for _, in := range c.state.Inputs() {
		recorded.Cells = append(recorded.Cells, record.ContentOf(c.get(in.Name), namer))
	}
	for _, fare := range c.fares() {
		recorded.Fares = append(recorded.Fares, record.Fare(fare))
	}
	return recorded
}

func (c *scenarioColumn) fares() pricing.Ladder {
	if c.Err != nil {
		return nil
	}
	return c.Ladder
}

func (w *workbook) marks(s *sheet.Sheet) (marks []uint32) {
	for at, cell := range s.Cells() {
		content, label := record.ContentOf(cell, nil), ""
		if s == w.scenarios {
			label = w.label(at.Row)
		}
		both := content.Marks(label)
		marks = append(marks, both[:]...)
	}
	slices.Sort(marks)
	return slices.Compact(marks)
}
