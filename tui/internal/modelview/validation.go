package modelview

import (
	"context"
	"fmt"

	"farebench/fit"
	"farebench/fit/model"
	"farebench/fit/validate"
	"farebench/internal/numfmt"
	"farebench/internal/workspace"
	"farebench/tui/internal/chart"
	"farebench/tui/internal/list"
	"farebench/tui/internal/view"
)

// A validation is the cross-validation of one segment, finished or still running.
type validation struct {
	job
	model   *model.Model
	entry   int
	result  *validate.Result
	err     error
	measure int // an offset in validate.Measures from the measure that decides the ranking
}

func (v *View) validated() bool {
	return v.validation.model == v.model && v.validation.entry == v.entry
}

func (v *View) validationKeys() []view.Binding {
	busy, noResult := "", "There is no ranking yet. Enter starts the cross-validation."
	if v.validated() && v.validation.running() {
		busy = "It is running. Esc cancels it."
	}
	if v.validated() && v.validation.result != nil {
		busy, noResult = "It has been run. Another run would give the same result.", ""
	}
	measure := view.LeftRight("measure", "Rank by another measure", func(by int) { v.validation.measure += by })
	measure.Off = noResult
	return []view.Binding{
		{Keys: []string{"enter"}, Short: "run", Help: "Cross-validate the segment", Off: busy, Do: func() { v.withHistory(v.validate) }},
		measure,
	}
}

func (v *View) validate(h workspace.History) {
	work, key, options := &v.validation, v.model.Entries()[v.entry].Key, h.Options(v.report, v.session.Files.Fit.Jobs)
	work.model, work.entry, work.result, work.err = v.model, v.entry, nil, nil
	work.start(v.session, func(ctx context.Context, progress func(fit.Progress)) func() {
		result, err := h.Validate(ctx, validate.Options{Fit: options, Only: &key, Progress: func(done float64) { progress(fit.Progress{Done: done}) }})
		return func() { work.result, work.err = result, err }
	})
}

func (v *View) writeValidation(d *document) {
	work := &v.validation
	if v.validated() && work.result != nil {
		v.writeRanking(d, work.result)
		return
	}
	d.paragraph(fmt.Sprintf("The segment's flights are split into %d folds. Each is held out in turn, and forecast by this model and by the "+
		"paper's three baselines, all fitted without it.", validate.DefaultFolds), d.Theme.Text)
	d.line()
	switch {
	case v.validated() && work.running():
		chart.Meter(d.line(), work.progress.Done, d.Theme.Heading)
		d.paragraph(numfmt.Percent(work.progress.Done, 0)+" done. The other pages and views work meanwhile.", d.Theme.Dim)
	case v.validated() && work.err != nil:
		d.paragraph(view.Sentence(work.err), d.Theme.Error)
	default:
		line := d.line()
		line.Text(line.Text(0, 0, " enter ", d.Theme.Cursor)+1, 0, "run it, in the background", d.Theme.Text)
		line.OnClick(func(int, int) { v.withHistory(v.validate) })
	}
}

func (v *View) writeRanking(d *document, result *validate.Result) {
	const rmsle = 2
	measures := validate.Measures()
	chosen := ((rmsle+v.validation.measure)%len(measures) + len(measures)) % len(measures)
	ranked := result.Average.Ranked(measures[chosen])
	write := func(m validate.Measure, s validate.Score) string {
		return numfmt.Fixed(m.Of(s), numfmt.DecimalsFor(m.Of(ranked[0]), 3))
	}
	d.paragraph(result.Verdict(), d.Theme.Text)
	d.line()

	columns := []list.Column{{Header: "Model", Width: 11, Text: true}}
	for _, m := range measures {
		worst := result.Average.Ranked(m)[len(ranked)-1]
		columns = append(columns, list.Column{Header: m.Label, Width: len(write(m, worst))})
	}
	layout := list.Lay(d.W, columns)
	layout.Head(d.line())
	var bars []chart.Bar
	for rank, score := range ranked {
		line := d.line()
		layout.Cell(line, 0, fmt.Sprintf("%d %s", rank+1, score.Model), d.Theme.Text)
		for k, m := range measures {
			style := d.Theme.Text
			if k == chosen {
				style = style.Strong()
			}
			layout.Cell(line, k+1, write(m, score), style)
			layout.Area(line, k+1).OnClick(func(int, int) { v.validation.measure = k - rmsle })
		}
		bar := chart.Bar{Name: score.Model, Value: measures[chosen].Of(score), Text: write(measures[chosen], score), Style: d.Theme.Border}
		if score.Model == result.Average[0].Model {
			bar.Style = d.Theme.Series[0]
		}
		bars = append(bars, bar)
	}
	d.line()
	d.heading(measures[chosen].Label + "; lower is better")
	d.bars(bars)
	d.paragraph(measures[chosen].Help, d.Theme.Dim)
	for _, notice := range result.Notices {
		d.line()
		d.paragraph(notice, d.Theme.Warning)
	}
}
