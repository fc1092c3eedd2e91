package solver

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// logWeightRidge is a weak penalty on each log weight's distance from its centre.
// It gives an optimum to a weight that the data do not determine.
const logWeightRidge = 0.002

// longestStep limits a move of the log weights.
const longestStep = 3

// reml is −2 times the working model's restricted log-likelihood, up to a constant (Wood 2011).
func (w *working) reml(t *trial) float64 {
	score := t.system.logDeterminant() - floats.Dot(w.target, t.beta)/w.dispersion
	for _, s := range t.penalty {
		if s > 0 {
			score -= math.Log(s)
		}
	}
	for j, rho := range t.smoothing {
		score += w.Penalties[j].Prior*rho + logWeightRidge*(rho-w.centre[j])*(rho-w.centre[j])
	}
	return score
}

// remlStep is Newton's step in the log weights. With diagonal penalties it costs no more than a Fellner-Schall
// update, one inverse, and it reaches the same point in far fewer.
func (w *working) remlStep(t *trial) (gradient, step []float64) {
	penalties, a, p := w.weighted(t), w.inverse(t).RawSymmetric().Data, len(t.beta)
	gradient = make([]float64, len(penalties))
	hessian := mat.NewSymDense(len(penalties), nil)
	pull := make([]float64, p)
	for j, first := range penalties {
		clear(pull)
		for i, weight := range first.Weights {
			if weight == 0 {
				continue
			}
			row := first.First + i
			beta, s := t.beta[row], t.penalty[row]
			gradient[j] += weight * (beta*beta/w.dispersion + a[row*p+row] - 1/s)
			for k, v := range a[row*p:][:p] {
				pull[k] -= weight * v * (v + 2*beta*t.beta[k]/w.dispersion)
			}
			pull[row] += weight / (s * s)
		}
		for k, second := range penalties[:j+1] {
			hessian.SetSym(k, j, floats.Dot(second.Weights, pull[second.First:][:len(second.Weights)]))
		}
		hessian.SetSym(j, j, hessian.At(j, j)+gradient[j]+2*logWeightRidge)
		gradient[j] += first.Prior + 2*logWeightRidge*(t.smoothing[j]-w.centre[j])
	}
	return gradient, modifiedNewtonStep(hessian, gradient)
}

// modifiedNewtonStep is Newton's step with each curvature made positive, and large enough to keep its part of the step
// short.
func modifiedNewtonStep(hessian *mat.SymDense, gradient []float64) []float64 {
	step := make([]float64, len(gradient))
	var eigen mat.EigenSym
	if !eigen.Factorize(hessian, true) {
		return step
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	for j, curvature := range eigen.Values(nil) {
		direction := mat.Col(nil, j, &vectors)
		slope := floats.Dot(direction, gradient)
		floats.AddScaled(step, -slope/max(math.Abs(curvature), math.Abs(slope)/longestStep, 1e-9), direction)
	}
	return step
}
