package solver

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Evidence is what a further term would add to a fit.
type Evidence struct {
	// Gain is how far −2 times the working model's restricted log-likelihood falls at the term's best smoothing.
	// It is 0 for a term that would shrink to nothing.
	Gain float64
	// With no penalty, the term's first coefficient would have this precision, and be FirstScore over it.
	FirstScore, FirstPrecision float64
}

// Screen scores further terms for the last fit without fitting them. p has their columns after the fit's, and each
// candidate is a term's penalty, with no zero weight.
func (s *Poisson) Screen(p *Problem, from *Fit, candidates []Penalty) ([]Evidence, error) {
	fittedProblem := s.Problem
	s.resume(p, from)
	// The fit's own inverse may be from older weights, and what is left once it has explained a column is a small difference.
	fitted := mat.NewSymDense(len(from.Coefficients), nil)
	fitted.CopySym(s.information)
	system, err := newSystem(fitted, from.penalty, nil)
	if err != nil {
		return nil, err
	}
	score, evidence := p.Design.Score(s.Residuals), make([]Evidence, len(candidates))
	for c, candidate := range candidates {
		// The columns' information beyond what the fit's own columns explain, in units in which the penalty is a ridge.
		n := len(candidate.Weights)
		own, scaled := mat.NewSymDense(n, nil), make([]float64, n)
		shared := make([][]float64, n)
		for i, weight := range candidate.Weights {
			shared[i] = make([]float64, len(from.Coefficients))
			for k := range shared[i] {
				shared[i][k] = s.information.At(k, candidate.First+i)
			}
			explained := system.solve(shared[i])
			for j, other := range candidate.Weights[:i+1] {
				own.SetSym(j, i, (s.information.At(candidate.First+j, candidate.First+i)-floats.Dot(explained, shared[j]))/math.Sqrt(weight*other))
			}
			scaled[i] = score[candidate.First+i] / math.Sqrt(weight*from.Dispersion)
		}
		evidence[c] = Evidence{bestGain(own, scaled), score[candidate.First] / from.Dispersion, max(own.At(0, 0), 0) * candidate.Weights[0] / from.Dispersion}
	}
	// The rows are as the fit left them, so it can go on from here with the fresh sums.
	s.Problem, s.problem, s.beta, s.information = fittedProblem, fittedProblem, from.Coefficients, fitted
	return evidence, nil
}

// bestGain is the largest of scoreᵀ(information + λ)⁻¹score − log det(1 + information/λ), over a grid of λ.
func bestGain(information *mat.SymDense, score []float64) (best float64) {
	var eigen mat.EigenSym
	if !eigen.Factorize(information, true) {
		return 0
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	var rotated mat.VecDense
	rotated.MulVec(vectors.T(), mat.NewVecDense(len(score), score))
	values := eigen.Values(nil)
	largest := values[len(values)-1]
	for ridge := 30 * largest; ridge > 1e-5*largest && largest > 1e-9; ridge /= 1.5 {
		gain := 0.0
		for i, value := range values {
			value = max(value, 0)
			gain += rotated.AtVec(i)*rotated.AtVec(i)/(value+ridge) - math.Log1p(value/ridge)
		}
		best = max(best, gain)
	}
	return best
}

// ScoreTest is Rao's test of one further, unpenalised column in the last fit, which must have no random effect.
// It returns the column's coefficient in standard errors, after one Newton step.
func (s *Poisson) ScoreTest(last *Fit, column []float64) float64 {
	weighted := floats.MulTo(s.Scratch(), s.mu, column)
	information, shared := floats.Dot(weighted, column), s.Design.Score(weighted)
	own := information - floats.Dot(shared, times(last.Inverse, shared))
	if !(own > 1e-9*information) {
		return 0
	}
	return floats.Dot(column, s.Residuals) / math.Sqrt(last.Dispersion*own)
}
