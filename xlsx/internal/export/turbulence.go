package export

import (
	"cmp"
	"slices"
	"strconv"

	"farebench/fit/model"
	"farebench/internal/phrase"
	"farebench/scenario"
	"farebench/xlsx/internal/sheet"
)

// A segment is one part of the model that some scenario is priced with.
type segment struct {
	*model.Segment
	entry  model.Entry
	report *model.Report
}

func (w *workbook) segments() (used []segment) {
	for _, c := range w.priced() {
		if slices.ContainsFunc(used, func(s segment) bool { return s.Segment == c.Forecast.Segment }) {
			continue
		}
		m := c.Model()
		index, err := m.Find(c.Forecast.Flight)
		if err != nil {
			continue
		}
		if report, err := m.Report(index); err == nil {
			used = append(used, segment{c.Forecast.Segment, m.Entries()[index], report})
		}
	}
	return used
}

// turbulence has a sheet for each segment that was fitted with the three factors of Eq. 10.
func (w *workbook) turbulence() (sheets []*sheet.Sheet) {
	for _, segment := range w.segments() {
		if len(segment.report.Turbulence) == 0 {
			continue
		}
		name := "Turbulence"
		if len(sheets) > 0 {
			name += " " + strconv.Itoa(len(sheets)+1)
		}
		sheets = append(sheets, turbulenceSheet(name, segment))
	}
	return sheets
}

func turbulenceSheet(name string, segment segment) *sheet.Sheet {
	effects, columns := segment.report.Turbulence, -1
	for _, effect := range effects {
		columns += 2 + 3*len(effect.Bands)
	}
	s := &sheet.Sheet{Name: name, Landscape: true}
	s.Append(sheet.Text("How the market moved: " + segment.Key.String()).As(sheet.Title))
	s.Paragraph(sheet.Text("Each factor multiplies the usual level, so 1 means no change. Dashed lines are 95% limits.").As(sheet.Note), max(columns, pageColumns))
	for _, effect := range effects {
		s.Paragraph(sheet.Text(effect.Finding), max(columns, pageColumns))
	}
	top, left := s.Rows()+chartRows+3, 1
	var charts []sheet.Chart
	for _, effect := range effects {
		charts = append(charts, addEffect(s, effect, sheet.At{Row: top, Column: left}))
		left += 2 + 3*len(effect.Bands)
		s.SetWidth(left-1, 3)
	}
	s.PrintedHeader = top
	placeCharts(s, top-chartRows-1, s.Pixels(max(columns, pageColumns)), charts)
	return s
}

// addEffect writes an effect's points as a table, and returns their chart.
func addEffect(s *sheet.Sheet, effect model.Effect, corner sheet.At) sheet.Chart {
	x := scenario.Field{Unit: scenario.Count}
	if effect.Axis == model.DateAxis {
		x.Unit = scenario.Date
	}
	chart := sheet.Chart{Title: effect.Title, XTitle: phrase.Capitalised(effect.XName), YTitle: "Factor", Data: s}
	s.Set(sheet.At{Row: corner.Row - 1, Column: corner.Column}, sheet.Text(effect.Title).As(sheet.Caption))
	header := []sheet.Cell{heading(chart.XTitle)}
	for i, band := range effect.Bands {
		header = append(header, heading(cmp.Or(phrase.Capitalised(band.Label), "Factor")), heading("95% low"), heading("95% high"))
		for j, stroke := range []sheet.Stroke{sheet.Solid, sheet.Dashed, sheet.Dashed} {
			chart.Series = append(chart.Series, series(corner.Row, len(effect.X), corner.Column, corner.Column+1+3*i+j, i, stroke))
		}
	}
	s.Set(corner, header...)
	for point, value := range effect.X {
		cells := []sheet.Cell{valueCell(&x, scenario.Number(value))}
		for _, band := range effect.Bands {
			for _, curve := range [][]float64{band.Value, band.Low, band.High} {
				cells = append(cells, sheet.Number(curve[point]).Formatted("0.000"))
			}
		}
		for i := range cells {
			cells[i] = cells[i].As(sheet.Body).Aligned(sheet.Right)
		}
		s.Set(sheet.At{Row: corner.Row + 1 + point, Column: corner.Column}, cells...)
	}
	fitAxis(&chart, x.Unit, slices.Min(effect.X), slices.Max(effect.X))
	return chart
}
