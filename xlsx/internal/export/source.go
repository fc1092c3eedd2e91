package export

import (
	"path/filepath"
	"slices"
	"strings"
	"time"

	"farebench/fit/explain"
	"farebench/internal/phrase"
	"farebench/internal/version"
	"farebench/scenario"
	"farebench/xlsx/internal/sheet"
)

var ladderOrigins = map[scenario.LadderOrigin]string{
	scenario.NoLadder:     "None.",
	scenario.SeenLadder:   "The fares seen in the bookings, numbered from the dearest.",
	scenario.LoadedLadder: "As loaded.",
	scenario.EditedLadder: "Edited in the workbench.",
}

// A factSheet is a list of labelled sentences under headings.
type factSheet struct{ *sheet.Sheet }

func (s factSheet) heading(text string) {
	s.Append()
	s.Append(sheet.Text(text).As(sheet.Section), sheet.Cell{}.As(sheet.Section))
}

func (s factSheet) add(label, text string) {
	s.Append(sheet.Text(phrase.Capitalised(label)).As(sheet.Key).Aligned(sheet.Left).Wrapped(), sheet.Text(text).As(sheet.Body).Aligned(sheet.Left).Wrapped())
}

func (s factSheet) addAll(facts []explain.Fact, notices []string) {
	for _, fact := range facts {
		s.add(fact.Label, fact.Text)
	}
	for _, notice := range notices {
		s.add("Notice", notice)
	}
}

// source is the sheet that describes the model, its data and its verdicts.
func (w *workbook) source() *sheet.Sheet {
	s, source := factSheet{&sheet.Sheet{Name: "Source"}}, w.state.Source()
	origin := source.Model.Origin
	s.SetWidth(1, 28)
	s.SetWidth(2, 92)
	s.Append(sheet.Text("Where it came from").As(sheet.Title))
	s.heading("WORKBOOK")
	s.add("Exported", time.Now().Format("2 Jan 2006, 15:04 MST")+", by Farebench "+version.String())
	s.add("Method", "Meyer, Kauermann, Alder and Cleophas (2024), Modeling price-sensitive demand in turbulent times. "+
		"The optimal price is the profit margin, which the model estimates from how bookings fell with the price, plus the cost margin, which covers the variable cost and the bidprice.")
	s.add("Editing", "Type over the yellow cells, or copy a scenario's whole column to make another. Farebench opens this workbook again with those edits, and then also follows the fixed inputs.")

	s.heading("MODEL")
	switch {
	case source.Path != "":
		s.add("File", filepath.Base(source.Path))
	case source.Sample:
		s.add("File", "The sample that comes with Farebench.")
	case len(origin.Sources) > 0 || source.Model.Table() == nil:
		s.add("File", "None: it was fitted from the bookings and not saved.")
	}
	if table := source.Model.Table(); table != nil {
		s.add("Sensitivities", "From "+filepath.Base(table.File.Path)+", in the markets that it lists. They have no interval.")
	}
	s.add("Fingerprint", source.Model.Fingerprint())
	s.addAll(explain.Origin(origin), slices.Concat(origin.Notices, w.state.Notices()))
	if w.flights != nil {
		w.describeFlights(s)
	}
	for _, segment := range w.segments() {
		s.heading("SEGMENT " + segment.Key.String())
		s.add("Verdict: "+string(segment.Verdict.Grade), strings.Join(append([]string{segment.Verdict.Headline}, segment.Verdict.Reasons...), "\n"))
		s.addAll(slices.Concat(explain.Data(segment.entry, segment.report), explain.Findings(segment.report, origin.Settings)), segment.Notices)
	}
	for _, c := range w.columns {
		c.describe(s)
	}
	return s.Sheet
}

func (w *workbook) describeFlights(s factSheet) {
	s.heading("FLIGHTS")
	s.add("Flights", w.flights.Flights.String()+", as on "+w.today()+".")
	for _, path := range w.flights.Flights.Files {
		s.add("File", filepath.Base(path))
	}
	s.addAll(nil, w.flights.Notices())
	for _, segment := range w.flightSegments() {
		s.add("Verdict on "+segment.Key.String(), segment.Verdict.Headline)
	}
}

func (c *scenarioColumn) describe(s factSheet) {
	s.heading("SCENARIO " + c.state.Name(c.index) + ", as exported")
	if note := c.state.Note(c.index); note != "" {
		s.add("Note", note)
	}
	if c.Err != nil {
		s.add("No price", phrase.Capitalised(c.Err.Error()))
		return
	}
	if name := c.modelName(); name != "" {
		s.add("Model", name+", with the fingerprint "+c.Model().Fingerprint())
	}
	s.add("Segment", c.Forecast.Segment.Key.String())
	s.add("Fares", ladderOrigins[c.LadderOrigin])
	for _, warning := range append(c.Warnings(), c.Notes()...) {
		s.add(warning.String(), warning.Explain())
	}
}
