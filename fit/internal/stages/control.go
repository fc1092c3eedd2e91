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
func (s *firstStage) controlTerm() []term {
	if s == nil {
		return nil
	}
	for row, days := range s.Span {
		s.control[row] /= float64(max(days, 1))
	}
	return []term{{name: "ξ", part: controlPart, by: s.control, shape: spline.Constant()}}
}

// controlChanges let the same ξ stand for a larger shock on some days to departure, or at some values of the instrument.
// Without them, such a change would be read as a change in the slope, or as a bend.
func (s *firstStage) controlChanges() (terms []term) {
	if s == nil {
		return nil
	}
	for _, v := range varying(s.days, s.variables[len(s.variables)-1]) {
		b := s.basisFor(v, pairRole)
		terms = append(terms, term{name: "ξ × " + v.Name, part: controlPart, bases: []*basis{b}, by: s.control, shape: b.centred(v.bookings, spline.Steps)})
	}
	return terms
}

// beta is ξ's coefficient, on the scale of the scaled prices.
func (s *demandStage) beta() float64 { return s.fit.Coefficients[s.column(controlPart)] }

// betaInSlope reports whether β joins the slope, as in Eq. 8.
func (s *demandStage) betaInSlope() bool { return s.first != nil && s.followsPaper() }

const (
	// usualShock is the prior standard deviation of the log demand shock that one standard deviation of ξ reveals,
	// for a seller whose prices follow such shocks at all.
	usualShock = 0.25
	// usualLeak is the prior standard deviation of the log demand that goes with one standard deviation of the bidprice
	// for reasons other than the price. No bidprice is a perfect instrument (Conley, Hansen and Rossi 2012).
	usualLeak = 0.015
)

// explained is the variance of the price that the instrument causes, over the variance that is left.
func (s *firstStage) explained() float64 { return s.f * s.inflation / float64(s.Rows()) }

// tooFaint reports whether a usual leak would bias the correction by more than a usual shock biases one stage.
func (s *firstStage) tooFaint() bool {
	return s.settings.Instrument == "" && !s.followsPaper() && s.explained() < usualLeak*usualLeak/(usualShock*usualShock)
}

// shrinkCorrection gives β its posterior mean under a prior that is half zero and half normal. Correcting a price that
// follows no shock only adds noise. An instrument that the analyst chose is taken in full.
func (s *demandStage) shrinkCorrection(ctx context.Context) error {
	if s.first == nil || s.settings.Instrument != "" {
		return nil
	}
	column, spread := s.column(controlPart), max(stat.PopVariance(s.first.control, nil), 1e-12)
	inverse, prior := s.fit.Inverse.At(column, column), usualShock*usualShock/spread
	sampling := s.fit.Dispersion * inverse
	variance := sampling + usualLeak*usualLeak/(spread*s.first.explained())
	odds := math.Sqrt(variance/(prior+variance)) * math.Exp(min(prior/(prior+variance)*s.beta()*s.beta()/variance/2, 100))
	s.correction = prior / (prior + sampling) * odds / (1 + odds)
	s.problem.Ridge = slices.Clone(s.problem.Ridge)
	s.problem.Ridge[column] += (1/s.correction - 1) / inverse
	if s.correction > 0.8 {
		return nil
	}
	return s.refit(ctx, solver.Smoothed)
}

// addFirstStageError carries the error of the instrument's coefficient through ξ (Murphy and Topel 1985).
// Errors in the first stage's other coefficients move ξ along the covariates, where the volume terms absorb them.
func (s *demandStage) addFirstStageError(scratch []float64) {
	first, column := s.first.fit, s.first.column(instrumentPart)
	oneError := mat.Row(nil, column, first.Inverse)
	floats.Scale(s.beta()*math.Sqrt(first.Dispersion*s.first.inflation/oneError[column]), oneError)
	s.first.design.Predict(scratch, oneError)
	for row := range scratch {
		scratch[row] *= s.solver.Fitted[row] * s.first.controlPerUsual(row)
	}
	shift := product(s.fit.Inverse, s.design.Score(scratch))
	s.covariance.SymRankOne(s.covariance, 1, mat.NewVecDense(len(shift), shift))
}

// shocks returns the largest log shock, and the mean shock with none above that of the strongest day that sold something.
// A price far above the usual one that sold nothing shows no strong demand.
func (s *demandStage) shocks() (largest, mean float64) {
	coefficients, shocks := make([]float64, s.design.Columns()), s.solver.Scratch()
	for i, t := range s.terms {
		if from, to := s.design.Free(i); t.part == controlPart {
			copy(coefficients[from:to], s.fit.Coefficients[from:to])
		}
	}
	s.design.Predict(shocks, coefficients)
	strongest := math.Inf(-1)
	for row, sold := range s.Bookings {
		if sold > 0 && shocks[row] > strongest {
			strongest = shocks[row]
		}
	}
	return floats.Max(shocks), s.runner.Sum(s.Rows(), func(from, to int) (total float64) {
		for row := from; row < to; row++ {
			total += s.exposure(row) * math.Exp(min(shocks[row], strongest))
		}
		return total
	}) / s.exposed
}

// clearShock reports whether prices follow the day's demand beyond doubt. The bar is high, because a bend that is not
// yet in the fit can pass for a weak shock.
func (s *demandStage) clearShock() bool {
	const standardErrors = 8
	if s.first == nil {
		return false
	}
	column := s.column(controlPart)
	return math.Abs(s.beta()) > standardErrors*math.Sqrt(s.fit.Dispersion*s.fit.Inverse.At(column, column))
}
