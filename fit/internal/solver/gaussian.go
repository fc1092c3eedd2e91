package solver

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Gaussian fits each response by penalised least squares. It ignores the problem's bounds.
func Gaussian(p *Problem, responses ...[]float64) (fits []*Fit, err error) {
	w := newLeastSquares(p, len(responses[0]))
	for _, y := range responses {
		fit, err := w.leastSquares(y, 1)
		if err != nil {
			return nil, err
		}
		fits = append(fits, fit)
	}
	return fits, nil
}

// Clustered is Gaussian for a response whose rows repeat each observation some number of times.
func Clustered(p *Problem, y []float64, repeats float64) (*Fit, error) {
	return newLeastSquares(p, len(y)).leastSquares(y, repeats)
}

func newLeastSquares(p *Problem, rows int) *working {
	information := p.Design.Information(slices.Repeat([]float64{1}, rows))
	return &working{Problem: p, information: information, centre: p.centres(information)}
}

func (w *working) leastSquares(y []float64, repeats float64) (*Fit, error) {
	n, squares := float64(len(y)), floats.Dot(y, y)
	variance := func(t *trial) float64 { // Eq. 17
		residual := squares - floats.Dot(w.target, t.beta) - roughness(t.penalty, t.beta)
		return repeats * max(residual/max(n-floats.Sum(w.degreesOfFreedom(t)), 1), 1e-12)
	}
	w.target, w.dispersion = w.Design.Score(y), 1
	t, err := w.try(w.centre)
	for round := 0; err == nil && round < 20 && math.Abs(variance(t)/w.dispersion-1) > 0.01; round++ {
		w.dispersion = variance(t)
		t, err = w.smooth(t.smoothing, fineTolerance)
	}
	if err != nil {
		return nil, err
	}
	return &Fit{Coefficients: t.beta, Inverse: w.inverse(t), DegreesOfFreedom: w.degreesOfFreedom(t), Dispersion: variance(t)}, nil
}
