package describe

import (
	"io"
	"math"
	"slices"

	"farebench/fit/explain"
	"farebench/fit/model"
	"farebench/internal/numfmt"
	"farebench/internal/output"
)

// A ModelTable names one of the tables that a model can be printed as.
type ModelTable string

// The tables of a model.
const (
	SegmentsTable  ModelTable = "segments"
	EstimatesTable ModelTable = "estimates"
	FindingsTable  ModelTable = "findings"
	EffectsTable   ModelTable = "effects"
)

// evidence is all that a model holds of one segment. One that failed has only its entry.
type evidence struct {
	model.Entry
	segment  *model.Segment
	report   *model.Report
	settings model.Settings
	// givenMargin is the typical flight's profit margin, where a table gives the sensitivity.
	givenMargin float64
}

func (s Segments) evidence(index int) (e evidence, err error) {
	e = evidence{Entry: s.Model.Entries()[index], settings: s.Model.Origin.Settings}
	if e.Failure != "" {
		return e, nil
	}
	if e.segment, err = s.Model.Segment(index); err == nil && !e.FromTable {
		e.report, err = s.Model.Report(index)
	}
	if err == nil && e.segment.Verdict.Grade == model.Given {
		var typical model.Forecast
		typical, err = s.Model.Forecast(s.Model.FlightOf(index))
		e.givenMargin = -1 / typical.Demand.Slope(0)
	}
	return e, err
}

// PrintTable prints one table of the segments, decoding one at a time.
func (s Segments) PrintTable(out io.Writer, format output.Format, table ModelTable) error {
	heads, rows := segmentColumns, evidence.segmentRow
	switch table {
	case EstimatesTable:
		heads, rows = estimateColumns, evidence.estimateRows
	case FindingsTable:
		heads, rows = columns("segment", "subject", "finding"), evidence.findingRows
	case EffectsTable:
		heads, rows = effectColumns, evidence.effectRows
	}
	return s.print(out, format, heads, rows)
}

// PrintList is the table of segments, less the columns that a narrow terminal has no room for.
func (s Segments) PrintList(out io.Writer, format output.Format) error {
	if format != output.Table || newPage(out).width == pageWidth {
		return s.PrintTable(out, format, SegmentsTable)
	}
	const from, to = 5, 9 // alpha0 to instrument_f
	return s.print(out, format, slices.Delete(slices.Clone(segmentColumns), from, to), func(e evidence, b *output.Batch) {
		b.Row(slices.Delete(e.segmentCells(), from, to)...)
	})
}

func (s Segments) print(out io.Writer, format output.Format, heads []output.Column, rows func(evidence, *output.Batch)) error {
	w := output.NewWriter(out, format, heads...)
	batch := w.NewBatch()
	for _, index := range s.Indices {
		e, err := s.evidence(index)
		if err != nil {
			return err
		}
		rows(e, batch)
		if err := w.WriteBatch(batch); err != nil {
			return err
		}
	}
	return w.Close()
}

var segmentColumns = []output.Column{
	{Name: "segment"}, {Name: "rows"}, {Name: "flights"}, {Name: "bookings"},
	{Name: "profit_margin", Decimals: 2}, {Name: "alpha0", Decimals: 2}, {Name: "alpha1", Decimals: 3},
	{Name: "dispersion", Decimals: 2}, {Name: "instrument_f", Decimals: 1}, {Name: "status"}, {Name: "verdict"},
}

func (e evidence) segmentRow(b *output.Batch) { b.Row(e.segmentCells()...) }

func (e evidence) segmentCells() []output.Cell {
	row := make([]output.Cell, len(segmentColumns))
	copy(row, []output.Cell{output.Text(e.Key.String()), output.Count(e.Rows), output.Count(e.Flights), output.Number(e.Bookings)})
	status := "no fit"
	if r := e.report; r != nil {
		instrument := math.NaN()
		if status = "one stage"; r.Uncorrected != nil {
			status = "two stages"
		}
		if r.FirstStage != nil {
			instrument = r.InstrumentF
		}
		copy(row[4:], []output.Cell{
			output.Number(-1 / r.Demand.Slope.Estimate), output.Number(e.segment.Alpha0), output.Number(e.segment.Alpha1),
			output.Number(r.Demand.Dispersion), output.Number(instrument),
		})
	}
	if e.segment != nil && e.segment.Verdict.Grade == model.Given {
		copy(row[4:], []output.Cell{output.Number(e.givenMargin), output.Number(e.segment.Alpha0), output.Number(e.segment.Alpha1)})
	}
	if row[len(row)-2] = output.Text(status); e.segment != nil {
		row[len(row)-1] = output.Text(string(e.segment.Verdict.Grade))
	}
	return row
}

var estimateColumns = append(columns("segment", "stage", "kind", "term"),
	output.Column{Name: "estimate", Decimals: 4}, output.Column{Name: "standard_error", Decimals: 4})

var sectionKinds = map[explain.Section]string{
	explain.Coefficients: "coefficient", explain.Smooths: "degrees_of_freedom", explain.Statistics: "statistic",
}

func (e evidence) estimateRows(b *output.Batch) {
	if e.report == nil {
		return
	}
	table := explain.Estimates(e.report)
	for i, stage := range table.Stages {
		for _, row := range table.Rows {
			if cell := row.Cells[i]; !math.IsNaN(cell.Value) {
				b.Row(output.Text(e.Key.String()), output.Text(stage), output.Text(sectionKinds[row.Section]), output.Text(row.Name),
					output.Number(cell.Value), output.Number(cell.StandardError))
			}
		}
	}
}

func (e evidence) findingRows(b *output.Batch) {
	facts := e.findings()
	if e.report != nil {
		facts = append(explain.Data(e.Entry, e.report), facts...)
	}
	for _, f := range facts {
		b.Row(output.Text(e.Key.String()), output.Text(f.Label), output.Text(f.Text))
	}
}

func (e evidence) findings() []explain.Fact {
	if e.FromTable {
		return labelled("Verdict", append([]string{e.segment.Verdict.Headline}, e.segment.Verdict.Reasons...))
	}
	if e.report == nil {
		return []explain.Fact{fact("No fit", e.Failure)}
	}
	facts := explain.Findings(e.report, e.settings)
	for _, effect := range e.report.Turbulence {
		facts = append(facts, fact("Turbulence", effect.Finding))
	}
	if verdict := e.segment.Verdict; verdict.Grade != model.NotJudged {
		facts = append(append(facts, fact("Verdict", verdict.Headline)), labelled("Reason", verdict.Reasons)...)
	}
	return append(facts, labelled("Warning", e.segment.Notices)...)
}

var effectColumns = append(columns("segment", "effect", "measure", "slice", "variable", "at"),
	output.Column{Name: "x", Decimals: 2}, output.Column{Name: "value", Decimals: 4},
	output.Column{Name: "low", Decimals: 4}, output.Column{Name: "high", Decimals: 4})

func (e evidence) effectRows(b *output.Batch) {
	if e.report == nil {
		return
	}
	for _, effect := range slices.Concat(e.report.Effects, e.report.Turbulence) {
		for _, band := range effect.Bands {
			for i, x := range effect.X {
				b.Row(output.Text(e.Key.String()), output.Text(effect.Title), output.Text(string(effect.Measure)), output.Text(band.Label),
					output.Text(effect.XName), output.Text(place(effect, x)), output.Number(x),
					output.Number(band.Value[i]), output.Number(band.Low[i]), output.Number(band.High[i]))
			}
		}
	}
}

func place(effect model.Effect, x float64) string {
	switch effect.Axis {
	case model.LevelAxis:
		return effect.Levels[int(x)]
	case model.DateAxis:
		return numfmt.ISODate(int32(math.Round(x)))
	default:
		return explain.Value(effect.Axis, x)
	}
}
