package report

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"farebench/fit/internal/equation"
	"farebench/fit/internal/stages"
	"farebench/fit/model"
)

const (
	// A change counts when it is this many standard errors, since every selling date is looked at,
	clearChange = 3.0
	// and when it is large enough to matter.
	materialChange = 0.05
	// The factors are measured against this first share of the selling dates.
	earlyShare = 0.25
)

// A timeline reads the terms of Eq. 9 along the selling date, against their early level.
type timeline struct {
	*curves
	series map[*stages.Variable]*equation.Series // the covariates that follow the selling date
}

// turbulenceFactors returns the three factors of Eq. 10, with the answer to each one's question.
func turbulenceFactors(s *stages.Demand, c *curves) []model.Effect {
	line := timeline{c, map[*stages.Variable]*equation.Series{}}
	for _, v := range stages.Varying(s.CovariateVariables...) {
		if series, exact := v.SeriesBy(s.SellingDate); exact || v.Name == "ocov" || v.Name == "dcov" {
			line.series[v] = series
		}
	}
	effects := []model.Effect{line.demand(), line.sensitivity(meanSlopeContrast(s))}
	if s.Days.Varies() {
		effects = append(effects, line.bookingCurve())
	}
	return effects
}

// addDay adds one part's selling-date terms on a day. Findings leave out the selling season, which repeats each year.
func (l timeline) addDay(sum contrast, times float64, p stages.Part, day float64, withSeason bool) {
	l.addCurve(sum, times, p, l.SellingDate, day)
	if withSeason && l.SellingSeason != nil {
		l.addCurve(sum, times, p, l.SellingSeason, l.SellingSeason.DayOfSeason(int32(day)))
	}
	for v, series := range l.series {
		l.addCurve(sum, times, p, v, series.On(int32(day)))
	}
}

// early is the mean of a contrast over the early selling dates, weighted by the flights on sale.
func (l timeline) early(add func(sum contrast, times, day float64)) contrast {
	date, sum := l.SellingDate, l.zero()
	onSale := date.Exposure[:int(earlyShare*float64(len(date.Exposure)))+1]
	total := floats.Sum(onSale)
	for i, n := range onSale {
		add(sum, n/total, date.Values[i])
	}
	return sum
}

// change is a contrast on each day, less its early mean.
func (l timeline) change(days []float64, add func(sum contrast, times, day float64)) []interval {
	early := l.early(add)
	return l.along(days, func(sum contrast, day float64) {
		floats.ScaleTo(sum, -1, early)
		add(sum, 1, day)
	})
}

func (l timeline) partChange(days []float64, p stages.Part, withSeason bool) []interval {
	return l.change(days, func(sum contrast, times, day float64) { l.addDay(sum, times, p, day, withSeason) })
}

// clearest returns the index of the change that most exceeds its margin of error, or -1 when none does.
func clearest(changes []interval) int {
	best, size := -1, 0.0
	for i, c := range changes {
		if beyondDoubt := math.Abs(c.value) - clearChange*c.standardError; beyondDoubt > size && math.Abs(c.value) > materialChange {
			best, size = i, beyondDoubt
		}
	}
	return best
}

func percent(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) }

// finding says how far a factor moved from its early level, and where it ended.
func (l timeline) finding(subject string, days []float64, changes []interval, scale func(float64) float64) string {
	level := func(c interval) string {
		return fmt.Sprintf("(95%%: %s to %s)", percent(scale(c.low())), percent(scale(c.high())))
	}
	last := changes[len(changes)-1]
	ending := fmt.Sprintf("on %s it stood at %s", label(l.SellingDate, days[len(days)-1]), percent(scale(last.value)))
	peak := clearest(changes)
	if peak < 0 {
		chance := ""
		if last.low() > 0 || last.high() < 0 {
			chance = ", a gap too small to count among so many dates"
		}
		return fmt.Sprintf("%s: no evidence of a change; %s of its early level %s%s.", subject, ending, level(last), chance)
	}
	verb := "rose"
	if changes[peak].value < 0 {
		verb = "fell"
	}
	moved := fmt.Sprintf("%s %s to %s of its early level %s around %s", subject, verb, percent(scale(changes[peak].value)),
		level(changes[peak]), label(l.SellingDate, days[peak]))
	if peak == len(days)-1 {
		return moved + ", the last selling date."
	}
	return moved + "; " + ending + "."
}

// demand is the change in demand over the selling date (the paper's Fig. 7).
func (l timeline) demand() model.Effect {
	effect := chartOf(l.SellingDate, "Demand over the selling date", model.DemandFactor)
	effect.Bands = []model.Band{band("", l.partChange(effect.X, stages.VolumePart, true), factor)}
	effect.Finding = l.finding("Demand", effect.X, l.partChange(effect.X, stages.VolumePart, false), factor)
	return effect
}

// sensitivity is the change in the price slope (the paper's Fig. 8), as a multiple of the early slope.
func (l timeline) sensitivity(meanSlope contrast) model.Effect {
	effect := chartOf(l.SellingDate, "Price sensitivity over the selling date", model.SensitivityFactor)
	early := l.early(func(sum contrast, times, day float64) { l.addDay(sum, times, stages.SlopePart, day, true) })
	floats.Add(early, meanSlope)
	slope := min(l.evaluate(early).value, stages.FlattestSlope)
	relative := func(withSeason bool) []interval {
		changes := l.partChange(effect.X, stages.SlopePart, withSeason)
		for i, c := range changes {
			changes[i] = interval{c.value / slope, -c.standardError / slope}
		}
		return changes
	}
	multiple := func(change float64) float64 { return max(1+change, 0) }
	effect.Bands = []model.Band{band("", relative(true), multiple)}
	effect.Finding = l.finding("Price sensitivity", effect.X, relative(false), multiple)
	return effect
}

// bookingCurve is the change in the booking curve (the paper's Fig. 9), close to departure, midway and far out.
func (l timeline) bookingCurve() model.Effect {
	effect := chartOf(l.SellingDate, "Booking curve over the selling date", model.DemandFactor)
	pair := slices.IndexFunc(l.Terms, func(t stages.Term) bool { return len(t.Bases) == 2 && t.Bases[1].Of == l.SellingDate })
	horizon := lowMiddleHigh(l.Days)
	for _, days := range horizon {
		changes := l.change(effect.X, func(sum contrast, times, day float64) { l.add(sum, times, pair, days, day) })
		effect.Bands = append(effect.Bands, band(label(l.Days, days), changes, factor))
	}
	near, far := horizon[0], horizon[len(horizon)-1]
	tilt := func(sum contrast, times, day float64) {
		l.add(sum, times, pair, far, day)
		l.add(sum, -times, pair, near, day)
	}
	before := l.early(tilt)
	l.addCurve(before, 1, stages.VolumePart, l.Days, far)
	l.addCurve(before, -1, stages.VolumePart, l.Days, near)
	was, changes := l.evaluate(before).value, l.change(effect.X, tilt)
	ratio := fmt.Sprintf("at one price, demand %.0f days out was %s of demand %.0f days out", far, percent(factor(was)), near)
	peak := clearest(changes)
	if peak < 0 {
		effect.Finding = "Booking curve: no evidence of a change; " + ratio + "."
		return effect
	}
	verb, c := "steepened", changes[peak]
	if math.Abs(was+c.value) < math.Abs(was) {
		verb = "flattened"
	} else if was*c.value < 0 {
		verb = "reversed"
	}
	effect.Finding = fmt.Sprintf("The booking curve %s: %s early on, and %s (95%%: %s to %s) around %s.", verb, ratio,
		percent(factor(was+c.value)), percent(factor(was+c.low())), percent(factor(was+c.high())), label(l.SellingDate, effect.X[peak]))
	return effect
}
