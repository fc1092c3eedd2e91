package report

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"farebench/fit/internal/confidence"
	"farebench/fit/internal/stages"
	"farebench/fit/model"
)

// curves evaluates a fitted stage's terms at any point, with standard errors.
type curves struct {
	*stages.Stage
	coefficients []float64 // of the basis functions
	covariance   *mat.SymDense
}

func newCurves(s *stages.Stage, covariance *mat.SymDense) *curves {
	return &curves{s, s.Design.Expand(s.Fit.Coefficients), covariance}
}

// A contrast is a weighted sum of basis coefficients.
type contrast []float64

func (c *curves) zero() contrast { return make(contrast, len(c.coefficients)) }

// add adds a multiple of a term, at one value for each of its bases.
func (c *curves) add(sum contrast, times float64, term int, at ...float64) {
	from, _ := c.Design.Raw(term)
	var spread func(column int, weight float64, bases []*stages.Basis, at []float64)
	spread = func(column int, weight float64, bases []*stages.Basis, at []float64) {
		if len(bases) == 0 {
			sum[from+column] += weight
			return
		}
		span := bases[0].At(at[0])
		for k, w := range span.Weights[:bases[0].Degree+1] {
			spread(column*bases[0].Size+span.First+k, weight*w, bases[1:], at[1:])
		}
	}
	spread(0, times, c.Terms[term].Bases, at)
}

// addCurve adds a variable's curve in one part of the equation, if it has one.
func (c *curves) addCurve(sum contrast, times float64, p stages.Part, v *stages.Variable, x float64) {
	for i, t := range c.Terms {
		if t.Part == p && t.Of(v) {
			c.add(sum, times, i, x)
		}
	}
}

// An interval is an estimate and its standard error.
type interval struct{ value, standardError float64 }

func (i interval) low() float64  { return i.value - confidence.Z95*i.standardError }
func (i interval) high() float64 { return i.value + confidence.Z95*i.standardError }

func (c *curves) evaluate(sum contrast) interval {
	var used []int
	for column, weight := range sum {
		if weight != 0 {
			used = append(used, column)
		}
	}
	covariance, variance := c.covariance.RawSymmetric(), 0.0
	for k, i := range used {
		row := covariance.Data[i*covariance.Stride:]
		variance += sum[i] * sum[i] * row[i]
		for _, j := range used[k+1:] {
			variance += 2 * sum[i] * sum[j] * row[j]
		}
	}
	return interval{floats.Dot(sum, c.coefficients), math.Sqrt(max(variance, 0))}
}

// along evaluates, at each x, the contrast that fill builds.
func (c *curves) along(xs []float64, fill func(sum contrast, x float64)) []interval {
	sum, intervals := c.zero(), make([]interval, len(xs))
	for i, x := range xs {
		clear(sum)
		fill(sum, x)
		intervals[i] = c.evaluate(sum)
	}
	return intervals
}

// band writes intervals on the scale of a chart, which must rise with them.
func band(label string, intervals []interval, scale func(float64) float64) model.Band {
	b := model.Band{Label: label}
	for _, i := range intervals {
		b.Value, b.Low, b.High = append(b.Value, rounded(scale(i.value))), append(b.Low, rounded(scale(i.low()))), append(b.High, rounded(scale(i.high())))
	}
	return b
}

// factor is the scale of an effect on a logarithm. A level that the data do not determine has limits that would overflow.
func factor(x float64) float64 { return math.Exp(min(x, 20)) }

// rounded keeps five digits, which is plenty for a chart and keeps the model file small.
func rounded(x float64) float64 {
	if math.Abs(x) < 1e-18 {
		return 0
	}
	digits := 4 - int(math.Floor(math.Log10(math.Abs(x))))
	if digits <= 0 {
		return math.Round(x)
	}
	return math.Round(x*math.Pow10(digits)) / math.Pow10(digits)
}
