package stages

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"farebench/fit/internal/solver"
	"farebench/fit/internal/strength"
	"farebench/fit/model"
)

// A demandStage is the Poisson model of bookings (Eq. 5, 9).
type demandStage struct {
	*stage
	solver *solver.Poisson // holds the rows' values of the latest fit
	prices *prices
	first  *firstStage      // nil unless ξ is in the fit
	effect *strength.Effect // nil unless flight strength is
	// correction is the share of ξ's coefficient that the evidence for it warrants.
	correction float64
	// shapeDoubt is the variance that an unseen bend adds to the slope of an exponential fit.
	shapeDoubt float64
	// covariance is of the free coefficients, and allows for dispersion, flights and the first stage.
	covariance *mat.SymDense
	inflation  float64
}

// pinned is a ridge that holds a coefficient at zero.
const pinned = 1e20

func (f *frame) bicWeight() float64 {
	if f.settings.Smoothing != model.BIC {
		return 0
	}
	return cmp.Or(f.settings.Gamma, 1) * math.Log(float64(f.Days))
}

func (f *frame) demandTerms(p *prices) []term {
	terms := slices.Concat(f.mainEffects(), f.pairs(), f.slopeTerms(p))
	if f.settings.PriceKnots > 0 {
		terms = append(terms, f.bendTerms(p.bend, defaultPieces)...)
	}
	return terms
}

// fitDemand starts from the terms that every fit has, and adds what the data show evidence of.
func (f *frame) fitDemand(ctx context.Context, terms []term, p *prices, first *firstStage) (*demandStage, error) {
	s := &demandStage{prices: p, first: first, correction: 1, solver: solver.NewPoisson(solver.Counts{Y: f.Bookings, Exposure: f.Exposure}, f.guess())}
	s.stage = s.layOut(f, slices.Concat(terms, first.controlTerm()))
	var err error
	if s.fit, err = s.solver.Start(ctx, &s.problem); err != nil {
		return nil, err
	}
	if !f.followsPaper() {
		s.allowForSeats()
		for _, refine := range []func(context.Context) error{s.addStrength, s.addEvidentTerms, s.dropFaintStrength, s.shrinkCorrection} {
			if err := refine(ctx); err != nil {
				return nil, err
			}
		}
	}
	if err := s.refit(ctx, solver.Converged); err != nil {
		return nil, err
	}
	if s.betaInSlope() && s.beta() > 0 {
		f.notices = append(f.notices, "Prices here rose with demand, so ξ's coefficient rests at the zero that the paper holds it "+
			"below, and nothing is corrected. --endogeneity structural corrects it.")
		return f.fitDemand(ctx, terms, p, nil)
	}
	s.setCovariance()
	return s, nil
}

// layOut makes the problem for some terms, with its bounds and any flight strength.
func (s *demandStage) layOut(f *frame, terms []term) *stage {
	next := f.newStage(terms)
	next.problem.Bounds = next.slopeBounds()
	if s.effect != nil {
		next.useStrength(s.effect)
	}
	return next
}

// extend fits the stage with further terms.
func (s *demandStage) extend(ctx context.Context, terms []term) error {
	earlier := s.fit
	s.stage = s.layOut(s.frame, slices.Concat(s.terms, terms))
	s.fit = earlier
	return s.refit(ctx, solver.Smoothed)
}

func (s *demandStage) refit(ctx context.Context, effort solver.Effort) (err error) {
	s.fit, err = s.solver.Continue(ctx, &s.problem, s.fit, effort)
	return err
}

// pin holds a part's coefficients at zero in later fits.
func (s *stage) pin(p part) {
	s.problem.Ridge = slices.Clone(s.problem.Ridge)
	for i, t := range s.terms {
		if from, to := s.design.Free(i); t.part == p {
			floats.AddConst(pinned, s.problem.Ridge[from:to])
		}
	}
	if p == strengthPart {
		s.problem.Effect = nil
	}
}

// meanSlope is the slope averaged over the bookings, as a row that multiplies the free coefficients.
func (s *demandStage) meanSlope() []float64 {
	row := make([]float64, s.design.Columns())
	row[s.column(slopePart)] = 1
	if s.betaInSlope() {
		row[s.column(controlPart)] = 1
	}
	return row
}

func product(a mat.Matrix, x []float64) []float64 {
	y := make([]float64, len(x))
	mat.NewVecDense(len(y), y).MulVec(a, mat.NewVecDense(len(x), x))
	return y
}

func (s *demandStage) setCovariance() {
	slope, scratch := s.meanSlope(), s.solver.Scratch()
	influence := product(s.fit.Inverse, slope)
	s.design.Predict(scratch, influence)
	s.inflation = s.designEffect(scratch, s.solver.Residuals, s.fit.Dispersion*floats.Dot(slope, influence))
	s.covariance = &mat.SymDense{}
	s.covariance.ScaleSym(s.fit.Dispersion*s.inflation, s.fit.Inverse)
	if s.first != nil {
		s.addFirstStageError(scratch)
	}
}
