package solver

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// bic is Eq. 14 on the working model, up to a constant, with the deviance scaled by the dispersion.
func (w *working) bic(t *trial) float64 {
	deviance := -floats.Dot(w.target, t.beta) - roughness(t.penalty, t.beta)
	return deviance/w.dispersion + w.BICWeight*floats.Sum(w.degreesOfFreedom(t))
}

// roughness is βᵀSβ.
func roughness(penalty, beta []float64) (total float64) {
	for i, s := range penalty {
		total += s * beta[i] * beta[i]
	}
	return total
}

// bicStep scales each weight by the ratio of what raising it saves in degrees of freedom to what it costs in deviance.
func (w *working) bicStep(t *trial) (gradient, step []float64) {
	a, p := w.inverse(t).RawSymmetric().Data, len(t.beta)
	shrinkage := t.system.solve(floats.MulTo(make([]float64, p), t.penalty, t.beta))
	for _, penalty := range w.weighted(t) {
		var cost, saving float64
		for i, weight := range penalty.Weights {
			row := penalty.First + i
			cost += 2 * weight * t.beta[row] * shrinkage[row] / w.dispersion
			saving += w.BICWeight * weight * (a[row*p+row] - roughness(t.penalty, a[row*p:][:p]))
		}
		const tiny = 1e-12
		gradient = append(gradient, cost-saving)
		step = append(step, min(max(math.Log(max(saving, tiny)/max(cost, tiny)), -longestStep), longestStep))
	}
	return gradient, step
}
