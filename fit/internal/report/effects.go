package report

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"farebench/fit/internal/equation"
	"farebench/fit/internal/stages"
	"farebench/fit/model"
	"farebench/internal/calendar"
	"farebench/internal/numfmt"
)

const (
	curvePoints = 25
	datePoints  = 100
	// mostChartLevels leaves a factor with very many levels to the table of coefficients.
	mostChartLevels = 40
)

// chartOf returns an effect over a variable's range, with no band yet.
func chartOf(v *stages.Variable, title string, measure model.Measure) model.Effect {
	points := curvePoints
	if v.Labelled() {
		points = v.Distinct
	} else if v.Kind == equation.SellingDate {
		points = min(datePoints, v.Distinct)
	}
	xs := floats.Span(make([]float64, points), v.From, v.To)
	for i, x := range xs {
		if v.Labelled() || v.Kind == equation.SellingDate {
			xs[i] = math.Round(x)
		} else if v.Kind != equation.Covariate {
			xs[i] = rounded(x)
		}
	}
	return model.Effect{Title: title, Measure: measure, XName: v.Name, Axis: chartAxis(v), X: xs, Levels: v.Levels}
}

// effects charts the volume terms (the paper's Fig. 1, and Fig. 2b and d).
// A pair shows as slices, with both its main effects.
func (c *curves) effects(subject string, measure model.Measure, scale func(float64) float64) (effects []model.Effect) {
	for i, t := range c.Terms {
		if t.Part != stages.VolumePart || t.Bases == nil || t.Bases[0].Of.Kind == equation.Instrument || t.Bases[0].Of.Labelled() && t.Bases[0].Size > mostChartLevels {
			continue
		}
		v := t.Bases[0].Of
		if c.ByWeekday(&t) {
			effects = append(effects, c.weekdayEffect(i, subject, measure))
			continue
		}
		effect := chartOf(v, subject+" by "+v.Name, measure)
		if len(t.Bases) == 1 {
			effect.Bands = append(effect.Bands, band("", c.along(effect.X, func(sum contrast, x float64) { c.add(sum, 1, i, x) }), scale))
			effects = append(effects, effect)
			continue
		}
		across := t.Bases[1].Of
		effect.Title += " and " + across.Name
		for _, at := range lowMiddleHigh(across) {
			effect.Bands = append(effect.Bands, band(label(across, at), c.along(effect.X, func(sum contrast, x float64) {
				c.add(sum, 1, i, x, at)
				c.addCurve(sum, 1, stages.VolumePart, v, x)
				c.addCurve(sum, 1, stages.VolumePart, across, at)
			}), scale))
		}
		effects = append(effects, effect)
	}
	return effects
}

// weekdayEffect charts how each departure weekday departs from a shared curve.
func (c *curves) weekdayEffect(term int, subject string, measure model.Measure) model.Effect {
	weekday, v := c.Terms[term].Bases[0].Of, c.Terms[term].Bases[1].Of
	effect := chartOf(v, subject+" by "+v.Name+", each weekday against all", measure)
	for level, name := range weekday.Levels {
		effect.Bands = append(effect.Bands, band(name, c.along(effect.X, func(sum contrast, x float64) { c.add(sum, 1, term, float64(level), x) }), factor))
	}
	return effect
}

// firstEffects charts the first stage's curves as factors on the price, given the covariance of its free coefficients.
func firstEffects(s *stages.First, covariance *mat.SymDense) []model.Effect {
	scale := factor
	if s.InLevels {
		scale = func(x float64) float64 { return 1 + x }
	}
	return newCurves(s.Stage, s.Design.ExpandCovariance(covariance)).effects("Usual price", model.PriceFactor, scale)
}

// lowMiddleHigh are a low, a middle and a high value of the data's.
func lowMiddleHigh(v *stages.Variable) []float64 {
	return slices.Compact([]float64{v.Quantile(0.1, v.Exposure), v.Quantile(0.5, v.Exposure), v.Quantile(0.9, v.Exposure)})
}

func label(v *stages.Variable, x float64) string {
	switch chartAxis(v) {
	case model.HourAxis:
		return numfmt.Clock(x)
	case model.SeasonAxis:
		return calendar.Date(int32(math.Round(x))).Format("2 Jan")
	case model.DateAxis:
		return calendar.Date(int32(x)).Format("2 Jan 2006")
	default:
		return fmt.Sprintf("%.0f days out", x)
	}
}

// meanSlopeContrast is meanSlope for the basis coefficients. Its terms are constants, whose two forms are the same.
func meanSlopeContrast(s *stages.Demand) contrast { return s.Design.Expand(s.MeanSlope()) }

// slopeEffects chart the slope by each covariate, with the others at their average (the paper's Fig. 2a and c, Fig. 3).
func slopeEffects(s *stages.Demand, weekdayShares []float64) (effects []model.Effect) {
	perPrice := func(slope float64) float64 { return min(slope, stages.FlattestSlope) / s.Reference }
	for _, v := range s.SlopeVariables() {
		if v.Labelled() && v.Distinct > mostChartLevels {
			continue
		}
		mean := s.WeekdaySlope(weekdayShares)
		if v == s.DepartureWeekday {
			mean = s.MeanSlope()
		}
		rows := s.SlopeCoefficients(v, weekdayShares)
		for _, row := range rows {
			floats.Add(row, mean) // B-splines sum to one
		}
		estimates, covariance := s.Project(rows)
		effect, b := chartOf(v, "Price slope by "+v.Name, model.PriceSlope), s.BasisFor(v, stages.SlopeRole)
		var points []interval
		for _, x := range effect.X {
			span, weights := b.At(x), make([]float64, b.Size)
			copy(weights[span.First:], span.Weights[:b.Degree+1])
			points = append(points, interval{floats.Dot(weights, estimates), math.Sqrt(max(floats.Dot(weights, stages.Product(covariance, weights)), 0))})
		}
		effect.Bands = []model.Band{band("", points, perPrice)}
		effects = append(effects, effect)
	}
	return effects
}

// chartAxis says how to write the variable's values.
func chartAxis(v *stages.Variable) model.Axis {
	switch {
	case v.Labelled():
		return model.LevelAxis
	case v.Kind == equation.DaysToDeparture:
		return model.DaysAxis
	case v.Kind == equation.Hour:
		return model.HourAxis
	case v.Kind == equation.Season, v.Kind == equation.SellingSeason:
		return model.SeasonAxis
	case v.Kind == equation.SellingDate:
		return model.DateAxis
	}
	return model.NumberAxis
}
