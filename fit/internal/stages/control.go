package stages

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"farebench/fit/internal/solver"
	"farebench/fit/internal/spline"
)

// controlTerm is ξ in the demand stage. A row of several days has the shock of its first day only.
func (s *First) controlTerm() []Term {
	if s == nil {
		return nil
	}
	for row, days := range s.Span {
		s.control[row] /= float64(max(days, 1))
	}
	return []Term{{Name: "ξ", Part: ControlPart, by: s.control, shape: spline.Constant()}}
}

// controlChanges let the same ξ stand for a larger shock on some days to departure, or at some values of the instrument.
// Without them, such a change would be read as a change in the slope, or as a bend.
func (s *First) controlChanges() (terms []Term) {
	if s == nil {
		return nil
	}
	for _, v := range Varying(s.Days, s.Variables[len(s.Variables)-1]) {
		b := s.BasisFor(v, pairRole)
		terms = append(terms, Term{Name: "ξ × " + v.Name, Part: ControlPart, Bases: []*Basis{b}, by: s.control, shape: b.centred(v.Bookings, spline.Steps)})
	}
	return terms
}

// beta is ξ's coefficient, on the scale of the scaled prices.
func (s *Demand) beta() float64 { return s.Fit.Coefficients[s.column(ControlPart)] }

// betaInSlope reports whether β joins the slope, as in Eq. 8.
func (s *Demand) betaInSlope() bool { return s.First != nil && s.followsPaper() }

const (
	// usualShock is the prior standard deviation of the log demand shock that one standard deviation of ξ reveals,
	// for a seller whose prices follow such shocks at all.
	usualShock = 0.25
	// usualDirectEffect is the prior standard deviation of the log demand that goes with one standard deviation of the bidprice
	// for reasons other than the price. No bidprice is a perfect instrument (Conley, Hansen and Rossi 2012).
	usualDirectEffect = 0.015
)

// explained is the variance of the price that the instrument causes, over the variance that is left.
func (s *First) explained() float64 { return s.F * s.Inflation / float64(s.Rows()) }

// tooWeak reports whether the instrument is so weak that its own likely bias exceeds the bias that it would correct.
func (s *First) tooWeak() bool {
	return s.settings.Instrument == "" && !s.followsPaper() && s.explained() < usualDirectEffect*usualDirectEffect/(usualShock*usualShock)
}

// shrinkCorrection gives β its posterior mean under a prior that is half zero and half normal. Correcting a price that
// follows no shock only adds noise. An instrument that the analyst chose is taken in full.
func (s *Demand) shrinkCorrection(ctx context.Context) error {
	if s.First == nil || s.settings.Instrument != "" {
		return nil
	}
	column, spread := s.column(ControlPart), max(stat.PopVariance(s.First.control, nil), 1e-12)
	inverse, prior := s.Fit.Inverse.At(column, column), usualShock*usualShock/spread
	sampling := s.Fit.Dispersion * inverse
	variance := sampling + usualDirectEffect*usualDirectEffect/(spread*s.First.explained())
	odds := math.Sqrt(variance/(prior+variance)) * math.Exp(min(prior/(prior+variance)*s.beta()*s.beta()/variance/2, 100))
	s.Correction = prior / (prior + sampling) * odds / (1 + odds)
	s.Problem.Ridge = slices.Clone(s.Problem.Ridge)
	s.Problem.Ridge[column] += (1/s.Correction - 1) / inverse
	if s.Correction > 0.8 {
		return nil
	}
	return s.refit(ctx, solver.Smoothed)
}

// addFirstStageError carries the error of the instrument's coefficient through ξ (Murphy and Topel 1985).
// Errors in the first stage's other coefficients move ξ along the covariates, where the volume terms absorb them.
func (s *Demand) addFirstStageError(scratch []float64) {
	first, column := s.First.Fit, s.First.column(instrumentPart)
	oneError := mat.Row(nil, column, first.Inverse)
	floats.Scale(s.beta()*math.Sqrt(first.Dispersion*s.First.Inflation/oneError[column]), oneError)
	s.First.Design.Predict(scratch, oneError)
	for row := range scratch {
		scratch[row] *= s.Solver.Fitted[row] * s.First.controlPerUsual(row)
	}
	shift := Product(s.Fit.Inverse, s.Design.Score(scratch))
	s.Covariance.SymRankOne(s.Covariance, 1, mat.NewVecDense(len(shift), shift))
}

// shocks returns the largest log shock, and the mean shock. In the mean, each shock is capped at the largest one among
// the rows with a booking: a very high price that sold nothing is no evidence of strong demand.
func (s *Demand) shocks() (largest, mean float64) {
	coefficients, shocks := make([]float64, s.Design.Columns()), s.Solver.Scratch()
	for i, t := range s.Terms {
		if from, to := s.Design.Free(i); t.Part == ControlPart {
			copy(coefficients[from:to], s.Fit.Coefficients[from:to])
		}
	}
	s.Design.Predict(shocks, coefficients)
	strongest := math.Inf(-1)
	for row, sold := range s.Bookings {
		if sold > 0 && shocks[row] > strongest {
			strongest = shocks[row]
		}
	}
	return floats.Max(shocks), s.runner.Sum(s.Rows(), func(from, to int) (total float64) {
		for row := from; row < to; row++ {
			total += s.ExposureOf(row) * math.Exp(min(shocks[row], strongest))
		}
		return total
	}) / s.exposed
}

// clearShock reports whether prices follow the day's demand beyond doubt. The threshold is high, because a bend that is
// not yet in the fit can look like a weak shock.
func (s *Demand) clearShock() bool {
	const standardErrors = 8
	if s.First == nil {
		return false
	}
	column := s.column(ControlPart)
	return math.Abs(s.beta()) > standardErrors*math.Sqrt(s.Fit.Dispersion*s.Fit.Inverse.At(column, column))
}
