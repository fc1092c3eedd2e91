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

// A Demand is the Poisson model of bookings (Eq. 5, 9).
type Demand struct {
	*Stage
	Solver *solver.Poisson // holds the rows' values of the latest fit
	Prices *prices
	First  *First           // nil unless ξ is in the fit
	effect *strength.Effect // nil unless flight strength is
	// Correction is the share of ξ's coefficient that the evidence for it warrants.
	Correction float64
	// unseenBendVariance is the variance that an unseen bend adds to the slope of an exponential fit.
	unseenBendVariance float64
	// Covariance is of the free coefficients, and allows for dispersion, flights and the first stage.
	Covariance *mat.SymDense
	inflation  float64
}

// Pinned is a ridge that holds a coefficient at zero.
const Pinned = 1e20

func (f *frame) bicWeight() float64 {
	if f.settings.Smoothing != model.BIC {
		return 0
	}
	return cmp.Or(f.settings.Gamma, 1) * math.Log(float64(f.SellingDays))
}

func (f *frame) demandTerms(p *prices) []Term {
	terms := slices.Concat(f.mainEffects(), f.pairs(), f.slopeTerms(p))
	if f.settings.PriceKnots > 0 {
		terms = append(terms, f.bendTerms(p.Bend, defaultPieces)...)
	}
	return terms
}

// fitDemand starts from the terms that every fit has, and adds what the data show evidence of.
func (f *frame) fitDemand(ctx context.Context, terms []Term, p *prices, first *First) (*Demand, error) {
	s := &Demand{Prices: p, First: first, Correction: 1, Solver: solver.NewPoisson(solver.Counts{Y: f.Bookings, Exposure: f.Exposure}, f.guess())}
	s.Stage = s.layOut(f, slices.Concat(terms, first.controlTerm()))
	var err error
	if s.Fit, err = s.Solver.Start(ctx, &s.Problem); err != nil {
		return nil, err
	}
	if !f.followsPaper() {
		s.allowForSeats()
		for _, refine := range []func(context.Context) error{s.addStrength, s.addEvidentTerms, s.dropWeakStrength, s.shrinkCorrection} {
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
func (s *Demand) layOut(f *frame, terms []Term) *Stage {
	next := f.newStage(terms)
	next.Problem.Bounds = next.slopeBounds()
	if s.effect != nil {
		next.useStrength(s.effect)
	}
	return next
}

// extend fits the stage with further terms.
func (s *Demand) extend(ctx context.Context, terms []Term) error {
	earlier := s.Fit
	s.Stage = s.layOut(s.frame, slices.Concat(s.Terms, terms))
	s.Fit = earlier
	return s.refit(ctx, solver.Smoothed)
}

func (s *Demand) refit(ctx context.Context, effort solver.Effort) (err error) {
	s.Fit, err = s.Solver.Continue(ctx, &s.Problem, s.Fit, effort)
	return err
}

// pin holds a part's coefficients at zero in later fits.
func (s *Stage) pin(p Part) {
	s.Problem.Ridge = slices.Clone(s.Problem.Ridge)
	for i, t := range s.Terms {
		if from, to := s.Design.Free(i); t.Part == p {
			floats.AddConst(Pinned, s.Problem.Ridge[from:to])
		}
	}
	if p == StrengthPart {
		s.Problem.Effect = nil
	}
}

// MeanSlope is the slope averaged over the bookings, as a row that multiplies the free coefficients.
func (s *Demand) MeanSlope() []float64 {
	row := make([]float64, s.Design.Columns())
	row[s.column(SlopePart)] = 1
	if s.betaInSlope() {
		row[s.column(ControlPart)] = 1
	}
	return row
}

// Product is a·x.
func Product(a mat.Matrix, x []float64) []float64 {
	y := make([]float64, len(x))
	mat.NewVecDense(len(y), y).MulVec(a, mat.NewVecDense(len(x), x))
	return y
}

func (s *Demand) setCovariance() {
	slope, scratch := s.MeanSlope(), s.Solver.Scratch()
	influence := Product(s.Fit.Inverse, slope)
	s.Design.Predict(scratch, influence)
	s.inflation = s.designEffect(scratch, s.Solver.Residuals, s.Fit.Dispersion*floats.Dot(slope, influence))
	s.Covariance = &mat.SymDense{}
	s.Covariance.ScaleSym(s.Fit.Dispersion*s.inflation, s.Fit.Inverse)
	if s.First != nil {
		s.addFirstStageError(scratch)
	}
}

// Without refits with some parts held at zero, and with the same smoothing.
func (s *Demand) Without(ctx context.Context, parts ...Part) (*Demand, error) {
	other := *s
	other.Stage = new(*s.Stage)
	for _, p := range parts {
		if other.pin(p); p == ControlPart {
			other.First = nil
		}
	}
	if err := other.refit(ctx, solver.Rough); err != nil {
		return nil, err
	}
	other.Covariance = &mat.SymDense{}
	other.Covariance.ScaleSym(other.Fit.Dispersion*s.inflation, other.Fit.Inverse)
	return &other, nil
}
