package modelview

import (
	"math"
	"slices"
	"strings"

	"farebench/fit/explain"
	"farebench/fit/model"
	"farebench/internal/numfmt"
	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/chart"
	"farebench/tui/internal/list"
	"farebench/tui/internal/theme"
	"farebench/tui/internal/view"
)

func (v *View) writeSummary(d *document) {
	segment := v.session.Result().Forecast.Segment
	d.heading("Verdict: can these prices be used?")
	d.paragraph(segment.Verdict.Headline, view.GradeStyle(segment.Verdict.Grade, d.Theme).Strong())
	for _, reason := range segment.Verdict.Reasons {
		d.paragraph(reason, d.Theme.Text)
	}
	d.line()
	for _, notice := range view.WithoutRepeats(segment.Notices, []string{view.InFull(segment.Verdict)}) {
		d.paragraph("! "+notice, d.Theme.Warning)
		d.line()
	}
	for i, finding := range explain.Findings(v.report, v.model.Origin.Settings) {
		d.heading(finding.Label)
		d.paragraph(finding.Text, d.Theme.Text)
		if i == 0 {
			v.writeMargins(d)
		}
		d.line()
	}
	for _, effect := range v.report.Turbulence {
		d.heading(plainNames(effect.Title))
		d.paragraph(effect.Finding, d.Theme.Text)
		d.line()
	}
	d.facts(explain.Data(v.model.Entries()[v.entry], v.report)[:1])
}

// writeMargins compares the typical profit margin with those of the simpler fits.
func (v *View) writeMargins(d *document) {
	var bars []chart.Bar
	add := func(name string, slope model.Coefficient, style theme.Style) {
		if margin := -1 / slope.Estimate; slope.Estimate < 0 {
			text := v.session.Book.Field(scenario.ProfitMargin).Format(scenario.Number(margin))
			bars = append(bars, chart.Bar{Name: name, Value: margin, Text: text, Style: style})
		}
	}
	oneStage := v.report.OneStageSlope
	if v.report.Uncorrected != nil {
		oneStage = v.report.Uncorrected.Slope
	}
	add("With the correction", v.report.Demand.Slope, d.Theme.Series[0])
	if v.report.Strength != nil {
		add("Instrument alone", v.report.InstrumentSlope, d.Theme.Border)
	}
	if add("Without it", oneStage, d.Theme.Border); len(bars) > 1 {
		d.bars(bars)
	}
}

func (v *View) writeOrigin(d *document) {
	d.heading("This segment")
	d.facts(explain.Data(v.model.Entries()[v.entry], v.report))
	d.line()
	d.heading("The model")
	d.facts(explain.Origin(v.model.Origin))
	for _, notice := range v.model.Origin.Notices {
		d.line()
		d.paragraph(notice, d.Theme.Warning)
	}
}

// writeEstimates puts standard errors beside their estimates or, in a narrow window, below them as the paper does.
func (v *View) writeEstimates(d *document) {
	table := explain.Estimates(v.report)
	beside := func(r explain.Row, stage int) string { return r.Text(stage) }
	above := func(r explain.Row, stage int) string { return numfmt.Fixed(r.Cells[stage].Value, r.Decimals) }
	below := func(r explain.Row, stage int) string {
		if math.IsNaN(r.Cells[stage].StandardError) {
			return ""
		}
		return "(" + numfmt.Fixed(r.Cells[stage].StandardError, r.Decimals) + ")"
	}
	estimate, longest := beside, 0
	for i, r := range table.Rows {
		if table.Rows[i].Name = plainNames(r.Name); d.Theme.ASCII {
			table.Rows[i].Name = strings.NewReplacer("²", "^2", "ξ", "xi").Replace(table.Rows[i].Name)
		}
		longest = max(longest, canvas.Width(table.Rows[i].Name))
	}
	columns, used := stageColumns(table, beside)
	stacked := used+longest > d.W
	if stacked {
		estimate = above
		columns, used = stageColumns(table, above, below)
	}
	nameWidth := max(min(longest, d.W-used), 12)
	layout := list.Lay(d.W, slices.Insert(columns, 0, list.Column{Width: nameWidth, Text: true}))
	layout.Head(d.line())
	var section explain.Section
	for _, r := range table.Rows {
		if r.Section != section {
			section = r.Section
			d.heading(string(section))
		}
		names := canvas.Wrap(r.Name, nameWidth)
		if len(names) == 1 && stacked && section == explain.Coefficients {
			names = append(names, "")
		}
		for y, name := range names {
			line := d.line()
			layout.Cell(line, 0, name, d.Theme.Text)
			for stage := range table.Stages {
				if y == 0 {
					layout.Cell(line, stage+1, estimate(r, stage), d.Theme.Text)
				} else if y == 1 && stacked {
					layout.Cell(line, stage+1, below(r, stage), d.Theme.Dim)
				}
			}
		}
	}
}

// stageColumns makes a column for each stage, wide enough for its texts, and gives the width that they all take.
func stageColumns(table explain.Table, texts ...func(explain.Row, int) string) (columns []list.Column, used int) {
	for stage, name := range table.Stages {
		width := len(name)
		for _, r := range table.Rows {
			for _, text := range texts {
				width = max(width, len(text(r, stage)))
			}
		}
		columns, used = append(columns, list.Column{Header: name, Width: width}), used+width+1
	}
	return columns, used + 1
}
