package modelview

import (
	"strings"

	"farebench/fit/model"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/chart"
	"farebench/tui/internal/view"
)

var scales = map[model.Axis]chart.Scale{
	model.DaysAxis: chart.Whole, model.HourAxis: chart.Hour, model.SeasonAxis: chart.Season,
	model.DateAxis: chart.Date, model.LevelAxis: chart.Level,
}

var hints = map[model.Measure]string{
	model.PriceSlope:        "Lower is more price-sensitive; the profit margin is -1/slope. With a 95% band.",
	model.DemandFactor:      "What multiplies demand at a fixed price; ×1 means no effect. With a 95% band.",
	model.PriceFactor:       "What multiplies the price that the airline usually asked. With a 95% band.",
	model.SensitivityFactor: "What multiplies price sensitivity; ×1 means no change. With a 95% band.",
}

func axisOf(axis model.Axis, name string, levels []string) chart.Axis {
	a := chart.Axis{Scale: scales[axis], Reversed: axis == model.DaysAxis} // the title names it
	for _, level := range levels {
		if strings.HasSuffix(name, "weekday") {
			level = level[:min(len(level), 3)]
		}
		a.Levels = append(a.Levels, level)
	}
	return a
}

func (v *View) effectPage(group, label string, e model.Effect) page {
	p := page{group: group, label: plainNames(label), title: plainNames(e.Title), hint: hints[e.Measure]}
	p.chart = func(c canvas.Canvas) { v.drawEffect(c, e) }
	if len(e.Bands) > 1 {
		p.keys = v.sliceKeys
	}
	return p
}

func (v *View) turbulencePages() (pages []page) {
	for _, e := range v.report.Turbulence {
		label, _, _ := strings.Cut(e.Title, " over ")
		pages = append(pages, v.effectPage("Turbulence", label, e))
	}
	return pages
}

// effectPages are the demand curves, then the effects. "Demand by hour" and its like are grouped under "Demand by".
func (v *View) effectPages() []page {
	pages := v.curvePages()
	for _, e := range v.report.Effects {
		subject, variable, _ := strings.Cut(e.Title, " by ")
		pages = append(pages, v.effectPage(subject+" by", brief.Replace(variable), e))
	}
	return pages
}

// plainNames replaces the paper's names of columns by those that the Sheet shows.
var plainNames = strings.NewReplacer("ocov", "cases at origin", "dcov", "cases at destination").Replace

// brief shortens the names of variables to fit the menu.
var brief = strings.NewReplacer("days to departure", "days to go", "departure time", "time", "departure season", "season", " and ", " × ")

func (v *View) sliceKeys() []view.Binding {
	return []view.Binding{view.LeftRight("band", "Choose the line whose band is shown", func(by int) { v.slice += by })}
}

func (v *View) drawEffect(c canvas.Canvas, e model.Effect) {
	if e.Finding != "" {
		_, c = c.SplitY(c.Paragraph(0, e.Finding, c.Theme.Text))
	}
	p := chart.Plot{X: axisOf(e.Axis, e.XName, e.Levels)}
	if e.Measure != model.PriceSlope {
		p.Y.Scale, p.Across = chart.Factor, []float64{1}
	}
	for i, band := range e.Bands {
		s := chart.Series{Name: plainNames(band.Label), X: e.X, Y: band.Value}
		if e.Axis == model.LevelAxis {
			s.Shape = chart.Points
		}
		// Bands that overlap cannot be told apart, so one is drawn at a time.
		if (v.slice-i)%len(e.Bands) == 0 {
			s.Low, s.High = band.Low, band.High
			if len(e.Bands) > 1 {
				s.Name += ", with band"
			}
		}
		p.Series = append(p.Series, s)
	}
	p.Draw(c)
}

func (v *View) checkPages() (pages []page) {
	for _, check := range v.report.Checks {
		p := chart.Plot{X: axisOf(check.Axis, check.XName, nil), Y: chart.Axis{Include: []float64{0}}, Series: []chart.Series{
			{Name: "observed", X: check.X, Y: check.Observed, Shape: chart.Points},
			{Name: "fitted", X: check.X, Y: check.Fitted},
		}}
		pages = append(pages, page{
			group: "Observed and fitted", label: "by " + brief.Replace(check.XName), title: "Bookings by " + check.XName,
			hint:  "Mean bookings per flight and selling day. The points should follow the line.",
			chart: func(c canvas.Canvas) { p.Draw(c) },
		})
	}
	return pages
}
