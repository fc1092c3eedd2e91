package fit_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"farebench/fit/model"
)

func effect(t *testing.T, r *model.Report, title string) model.Effect {
	t.Helper()
	i := slices.IndexFunc(r.Effects, func(e model.Effect) bool { return e.Title == title })
	if i < 0 {
		t.Fatalf("no effect %q", title)
	}
	return r.Effects[i]
}

func TestTheReportShowsWhatTheModelForecasts(t *testing.T) {
	m := estimate(t, model.Settings{}, busy(1, 0.3).History())
	r := report(t, m)
	for _, e := range r.Effects {
		for _, b := range e.Bands {
			if !slices.IsSorted(e.X) || e.X[0] == e.X[len(e.X)-1] || floats.Min(floats.SubTo(slices.Clone(e.X), b.High, b.Low)) < 0 {
				t.Errorf("%s: %v has the band %v to %v", e.Title, e.X, b.Low, b.High)
			}
		}
	}
	weekdays := effect(t, r, "Demand by booking weekday")
	for i, level := range weekdays.Levels[1:] {
		c := r.Demand.Coefficients[i+1]
		if !strings.HasSuffix(c.Name, level) || !near(weekdays.Bands[0].High[i+1], math.Exp(c.Estimate+1.96*c.StandardError), 1e-4) {
			t.Errorf("%s reaches %v in the chart, and is %+v in the table", level, weekdays.Bands[0].High[i+1], c)
		}
	}
	// The slope is additive, so its curve differs from any one flight's by a constant.
	slopes, f := effect(t, r, "Price slope by departure time"), m.OpenFlight()
	var gaps []float64
	for i, hour := range slopes.X {
		f.Hour = hour
		gaps = append(gaps, slopes.Bands[0].Value[i]-forecast(t, m, f).Demand.Slope(100))
	}
	if floats.Max(gaps)-floats.Min(gaps) > 2e-6 || floats.Max(slopes.Bands[0].Value)-floats.Min(slopes.Bands[0].Value) < 1e-3 {
		t.Errorf("the chart %v differs from the forecasts by %v", slopes.Bands[0].Value, gaps)
	}
	for _, check := range r.Checks {
		if !near(floats.Sum(check.Fitted), floats.Sum(check.Observed), 0.1) {
			t.Errorf("by %s: fitted %v, observed %v", check.XName, check.Fitted, check.Observed)
		}
	}
}
