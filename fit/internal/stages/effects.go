package stages

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"farebench/fit/internal/equation"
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

// chart returns an effect over a variable's range, with no band yet.
func (v *variable) chart(title string, measure model.Measure) model.Effect {
	points := curvePoints
	if v.labelled() {
		points = v.distinct
	} else if v.Kind == equation.SellingDate {
		points = min(datePoints, v.distinct)
	}
	xs := floats.Span(make([]float64, points), v.From, v.To)
	for i, x := range xs {
		if v.labelled() || v.Kind == equation.SellingDate {
			xs[i] = math.Round(x)
		} else if v.Kind != equation.Covariate {
			xs[i] = rounded(x)
		}
	}
	return model.Effect{Title: title, Measure: measure, XName: v.Name, Axis: v.chartAxis(), X: xs, Levels: v.Levels}
}

// effects charts the volume terms (Fig. 1, and Fig. 2b and d). A pair shows as slices, with both its main effects.
func (c *curves) effects(subject string, measure model.Measure, scale func(float64) float64) (effects []model.Effect) {
	for i, t := range c.terms {
		if t.part != volumePart || t.bases == nil || t.bases[0].of.Kind == equation.Instrument || t.bases[0].of.labelled() && t.bases[0].Size > mostChartLevels {
			continue
		}
		v := t.bases[0].of
		if c.byWeekday(&t) {
			effects = append(effects, c.weekdayEffect(i, subject, measure))
			continue
		}
		effect := v.chart(subject+" by "+v.Name, measure)
		if len(t.bases) == 1 {
			effect.Bands = append(effect.Bands, band("", c.along(effect.X, func(sum contrast, x float64) { c.add(sum, 1, i, x) }), scale))
			effects = append(effects, effect)
			continue
		}
		across := t.bases[1].of
		effect.Title += " and " + across.Name
		for _, at := range across.slices() {
			effect.Bands = append(effect.Bands, band(across.write(at), c.along(effect.X, func(sum contrast, x float64) {
				c.add(sum, 1, i, x, at)
				c.addCurve(sum, 1, volumePart, v, x)
				c.addCurve(sum, 1, volumePart, across, at)
			}), scale))
		}
		effects = append(effects, effect)
	}
	return effects
}

// weekdayEffect charts how each departure weekday departs from a shared curve.
func (c *curves) weekdayEffect(term int, subject string, measure model.Measure) model.Effect {
	weekday, v := c.terms[term].bases[0].of, c.terms[term].bases[1].of
	effect := v.chart(subject+" by "+v.Name+", each weekday against all", measure)
	for level, name := range weekday.Levels {
		effect.Bands = append(effect.Bands, band(name, c.along(effect.X, func(sum contrast, x float64) { c.add(sum, 1, term, float64(level), x) }), factor))
	}
	return effect
}

// effects charts the first stage's curves as factors on the price, given the covariance of its free coefficients.
func (s *firstStage) effects(covariance *mat.SymDense) []model.Effect {
	scale := factor
	if s.inLevels {
		scale = func(x float64) float64 { return 1 + x }
	}
	return s.curves(s.design.ExpandCovariance(covariance)).effects("Usual price", model.PriceFactor, scale)
}

// slices are a low, a middle and a high value of the data's.
func (v *variable) slices() []float64 {
	return slices.Compact([]float64{v.quantile(0.1, v.exposure), v.quantile(0.5, v.exposure), v.quantile(0.9, v.exposure)})
}

func (v *variable) write(x float64) string {
	switch v.chartAxis() {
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
func (s *demandStage) meanSlopeContrast() contrast { return s.design.Expand(s.meanSlope()) }

// slopeEffects chart the slope by each covariate, with the others at their average (Fig. 2a and c, Fig. 3).
func (s *demandStage) slopeEffects(weekdayShares []float64) (effects []model.Effect) {
	perPrice := func(slope float64) float64 { return min(slope, flattestSlope) / s.reference }
	for _, v := range s.slopeVariables() {
		if v.labelled() && v.distinct > mostChartLevels {
			continue
		}
		mean := s.weekdaySlope(weekdayShares)
		if v == s.departureWeekday {
			mean = s.meanSlope()
		}
		rows := s.slopeCoefficients(v, weekdayShares)
		for _, row := range rows {
			floats.Add(row, mean) // B-splines sum to one
		}
		estimates, covariance := s.project(rows)
		effect, b := v.chart("Price slope by "+v.Name, model.PriceSlope), s.basisFor(v, slopeRole)
		var points []interval
		for _, x := range effect.X {
			span, weights := b.At(x), make([]float64, b.Size)
			copy(weights[span.First:], span.Weights[:b.Degree+1])
			points = append(points, interval{floats.Dot(weights, estimates), math.Sqrt(max(floats.Dot(weights, product(covariance, weights)), 0))})
		}
		effect.Bands = []model.Band{band("", points, perPrice)}
		effects = append(effects, effect)
	}
	return effects
}
