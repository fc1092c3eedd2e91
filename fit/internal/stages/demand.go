package stages

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"farebench/fit/internal/solver"
	"farebench/fit/internal/spline"
	"farebench/fit/model"
)

// A demandStage is the Poisson model of bookings (Eq. 5, 9).
type demandStage struct {
	*stage
	prices *prices
	first  *firstStage // nil unless ξ is in the fit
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
	return slices.Concat(f.mainEffects(), f.pairs(), f.slopeTerms(p))
}

func (f *frame) fitDemand(ctx context.Context, terms []term, p *prices, first *firstStage) (*demandStage, error) {
	s := &demandStage{stage: f.newStage(slices.Concat(terms, first.controlTerms())), prices: p, first: first}
	s.problem.Bounds = s.slopeBounds(len(p.knots) + 1)
	var err error
	if s.fit, err = solver.Poisson(ctx, &s.problem, solver.Counts{Y: f.Bookings, Exposure: f.Exposure}, f.guess()); err != nil {
		return nil, err
	}
	if first != nil && f.settings.Endogeneity == model.Paper && s.beta() > 0 {
		f.notices = append(f.notices, "Prices here rose with demand, so ξ's coefficient rests at the zero that the paper holds it "+
			"below, and nothing is corrected. --endogeneity structural corrects it.")
		return f.fitDemand(ctx, terms, p, nil)
	}
	s.setCovariance()
	return s, nil
}

// controlTerms are ξ and, unless the fit is to follow the paper, a term that lets the shock go with the price's
// relative error instead. It shrinks away where the data do not call for it.
func (s *firstStage) controlTerms() []term {
	if s == nil {
		return nil
	}
	terms := []term{{name: "ξ", part: controlPart, by: s.residual, shape: spline.Constant()}}
	if s.settings.Endogeneity == model.Paper {
		return terms
	}
	return append(terms, term{name: "ξ as a share of the price", part: controlPart, by: s.relative, shape: spline.Constant().Shrunk()})
}

// guess is a log rate for each row, from margins of the data that cost little and explain much.
// It saves about half of the iterations.
func (f *frame) guess() []float64 {
	mean := f.sold / f.exposed
	guess := slices.Repeat([]float64{math.Log(mean)}, f.Rows())
	for _, v := range varying(f.bookingWeekday, f.days, f.hour) {
		effect := v.roughEffect(mean)
		for row, i := range v.axis.Index {
			guess[row] += effect[i]
		}
	}
	return guess
}

// roughEffect is the log of bookings per day against their mean, in a few bins of the variable.
func (v *variable) roughEffect(mean float64) []float64 {
	const bins, prior = 14, 3
	var days, sold [bins]float64
	bin := func(i int) int { return min(max(int(bins*(v.values[i]-v.From)/(v.To-v.From)), 0), bins-1) }
	for i := range v.values {
		days[bin(i)], sold[bin(i)] = days[bin(i)]+v.exposure[i], sold[bin(i)]+v.bookings[i]
	}
	effect := make([]float64, len(v.values))
	for i := range effect {
		effect[i] = math.Log((sold[bin(i)] + prior) / (days[bin(i)]*mean + prior))
	}
	return effect
}

// beta is ξ's coefficient, on the scale of the scaled prices.
func (s *demandStage) beta() float64 { return s.fit.Coefficients[s.column(controlPart)] }

// relativeBeta is the coefficient of the second control term, which is the last of all.
func (s *demandStage) relativeBeta() float64 {
	if s.betaInSlope() {
		return 0
	}
	return s.fit.Coefficients[len(s.fit.Coefficients)-1]
}

// betaInSlope reports whether β joins the slope, as in Eq. 8.
func (s *demandStage) betaInSlope() bool {
	return s.first != nil && s.settings.Endogeneity == model.Paper
}

// meanSlope is the slope averaged over the bookings, as a row that multiplies the free coefficients.
func (s *demandStage) meanSlope() []float64 {
	row, shares := make([]float64, s.design.Columns()), s.prices.shares(s.sold)
	for i, t := range s.terms {
		from, _ := s.design.Free(i)
		switch {
		case t.part == slopePart && t.bases == nil && t.piece > 0:
			row[from] = shares[t.piece-1]
		case t.part == slopePart && t.bases == nil, t.part == controlPart && s.betaInSlope():
			row[from] = 1
		}
	}
	return row
}

func product(a mat.Matrix, x []float64) []float64 {
	y := make([]float64, len(x))
	mat.NewVecDense(len(y), y).MulVec(a, mat.NewVecDense(len(x), x))
	return y
}

func (s *demandStage) setCovariance() {
	slope, scratch := s.meanSlope(), s.fit.Scratch()
	influence := product(s.fit.Inverse, slope)
	s.design.Predict(scratch, influence)
	residual := func(row int) float64 { return s.Bookings[row] - s.fit.Fitted[row] }
	s.inflation = s.designEffect(scratch, residual, s.fit.Dispersion*floats.Dot(slope, influence))
	s.covariance = &mat.SymDense{}
	s.covariance.ScaleSym(s.fit.Dispersion*s.inflation, s.fit.Inverse)
	if s.first != nil {
		s.addFirstStageError(scratch)
	}
}

// addFirstStageError carries the error of the instrument's coefficient through ξ (Murphy and Topel 1985).
// Errors in the first stage's other coefficients move ξ along the covariates, where the volume terms absorb them.
func (s *demandStage) addFirstStageError(scratch []float64) {
	first, column := s.first.fit, s.first.column(instrumentPart)
	oneError := mat.Row(nil, column, first.Inverse)
	floats.Scale(math.Sqrt(first.Dispersion*s.first.inflation/oneError[column]), oneError)
	s.first.design.Predict(scratch, oneError)
	beta, relativeBeta := s.beta(), s.relativeBeta()
	for row := range scratch {
		usualPrice := s.Price[row]/s.reference - s.first.residual[row]
		scratch[row] *= s.fit.Fitted[row] * ((beta-relativeBeta)*usualPrice + relativeBeta)
	}
	shift := product(s.fit.Inverse, s.design.Score(scratch))
	s.covariance.SymRankOne(s.covariance, 1, mat.NewVecDense(len(shift), shift))
}

// withoutCorrection refits with β held at zero, for Table 2's last column.
func (s *demandStage) withoutCorrection(ctx context.Context) (*demandStage, error) {
	plain := *s.stage
	plain.problem.Ridge = slices.Clone(plain.problem.Ridge)
	floats.AddConst(pinned, plain.problem.Ridge[s.column(controlPart):])
	var err error
	if plain.fit, err = solver.Refit(ctx, &plain.problem, s.fit); err != nil {
		return nil, fmt.Errorf("without ξ: %w", err)
	}
	plain.terms = plain.terms[:s.firstTerm(controlPart)]
	refit := &demandStage{stage: &plain, prices: s.prices, covariance: &mat.SymDense{}}
	refit.covariance.ScaleSym(plain.fit.Dispersion*s.inflation, plain.fit.Inverse)
	return refit, nil
}

// meanShock is the mean of exp(β·ξ), by which a forecast averages over the demand shock. No day counts for more than
// the strongest that sold something: a price far above the usual one that sold nothing shows no strong demand.
func (s *demandStage) meanShock() float64 {
	beta, relativeBeta := s.beta(), s.relativeBeta()
	shock := func(row int) float64 { return beta*s.first.residual[row] + relativeBeta*s.first.relative[row] }
	strongest := math.Inf(-1)
	for row, sold := range s.Bookings {
		if sold > 0 && shock(row) > strongest {
			strongest = shock(row)
		}
	}
	return s.runner.Sum(s.Rows(), func(from, to int) (total float64) {
		for row := from; row < to; row++ {
			total += s.exposure(row) * math.Exp(min(shock(row), strongest))
		}
		return total
	}) / s.exposed
}
