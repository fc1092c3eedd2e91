package solver

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Gaussian fits y by penalised least squares. It ignores the problem's bounds.
func Gaussian(p *Problem, y []float64) (*Fit, error) {
	fitted := slices.Repeat([]float64{1}, len(y))
	w := &working{Problem: p, information: p.Design.Information(fitted), target: p.Design.Score(y)}
	w.centre = p.centres(w.information)
	n, squares := float64(len(y)), floats.Dot(y, y)
	variance := func(t *trial) float64 { // Eq. 17
		residual := squares - floats.Dot(w.target, t.beta) - roughness(t.penalty, t.beta)
		return max(residual/max(n-floats.Sum(w.degreesOfFreedom(t)), 1), 1e-12)
	}
	w.dispersion = 1
	t, err := w.try(w.centre)
	for round := 0; err == nil && round < 20 && math.Abs(variance(t)/w.dispersion-1) > 0.01; round++ {
		w.dispersion = variance(t)
		t, err = w.smooth(t.smoothing, fineTolerance)
	}
	if err != nil {
		return nil, err
	}
	p.Design.Predict(fitted, t.beta)
	fit := &Fit{Coefficients: t.beta, Inverse: w.inverse(t), DegreesOfFreedom: w.degreesOfFreedom(t), Dispersion: variance(t), Fitted: fitted}
	fit.LogLikelihood = -(n*math.Log(2*math.Pi*fit.Dispersion) + n - floats.Sum(fit.DegreesOfFreedom)) / 2
	return fit, nil
}
