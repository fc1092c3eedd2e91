package solver

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A working model is the quadratic approximation of the likelihood: −2ℓ ≈ βᵀHβ − 2bᵀβ + constant.
// Smoothing runs on it alone, and never touches a row.
type working struct {
	*Problem
	information *mat.SymDense // H
	target      []float64     // b
	dispersion  float64
	centre      []float64   // the log weights at which each penalty is about as strong as the data
	spare       [][]float64 // the matrices of discarded trials; fresh memory costs about as much as factoring it
}

// A trial is the working model solved for one choice of log weights.
type trial struct {
	smoothing []float64
	penalty   []float64 // the diagonal of S
	system    *system
	beta      []float64
	score     float64
	inverse   *mat.SymDense // set when first needed
}

// logWeightRange is how far a log weight may go from its centre.
// At either end the term is in effect unpenalised, or fully penalised.
const logWeightRange = 16

func (p *Problem) centres(information *mat.SymDense) []float64 {
	centres := make([]float64, len(p.Penalties))
	for j, penalty := range p.Penalties {
		data := 1e-9
		for i, weight := range penalty.Weights {
			if weight > 0 {
				data += information.At(penalty.First+i, penalty.First+i)
			}
		}
		centres[j] = math.Log(data / floats.Sum(penalty.Weights))
	}
	return centres
}

func (p *Problem) diagonal(smoothing []float64) []float64 {
	diagonal := slices.Clone(p.Ridge)
	for j, penalty := range p.Penalties {
		floats.AddScaled(diagonal[penalty.First:][:len(penalty.Weights)], math.Exp(smoothing[j]), penalty.Weights)
	}
	return diagonal
}

func (w *working) try(smoothing []float64) (t *trial, err error) {
	t = &trial{smoothing: smoothing, penalty: w.diagonal(smoothing)}
	if t.system, err = newSystem(w.information, t.penalty, w.room()); err != nil {
		return nil, err
	}
	t.beta = t.system.solve(w.target)
	if w.BICWeight > 0 {
		t.score = w.bic(t)
	} else {
		t.score = w.reml(t)
	}
	return t, nil
}

func (w *working) room() (matrix []float64) {
	if last := len(w.spare) - 1; last >= 0 {
		matrix, w.spare = w.spare[last], w.spare[:last]
	}
	return matrix
}

func (w *working) discard(t *trial) {
	w.spare = append(w.spare, t.system.factor.Data)
	if t.inverse != nil {
		w.spare = append(w.spare, t.inverse.RawSymmetric().Data)
	}
	t.system, t.inverse = nil, nil
}

func (w *working) inverse(t *trial) *mat.SymDense {
	if t.inverse == nil {
		t.inverse = t.system.inverse(w.room())
	}
	return t.inverse
}

// degreesOfFreedom is the diagonal of (H + S)⁻¹H (Eq. 15).
func (w *working) degreesOfFreedom(t *trial) []float64 {
	df := make([]float64, len(t.penalty))
	for i, s := range t.penalty {
		df[i] = max(1-s*w.inverse(t).At(i, i), 0)
	}
	return df
}

// smooth descends from some log weights until the criterion, on the scale of −2ℓ, has less than tolerance to gain.
func (w *working) smooth(start []float64, tolerance float64) (*trial, error) {
	best, err := w.try(start)
	if err != nil || len(start) == 0 {
		return best, err
	}
	for range 200 {
		var gradient, step []float64
		if w.BICWeight > 0 {
			gradient, step = w.bicStep(best)
		} else {
			gradient, step = w.remlStep(best)
		}
		for j := range step {
			step[j] = min(max(best.smoothing[j]+step[j], w.centre[j]-logWeightRange), w.centre[j]+logWeightRange) - best.smoothing[j]
		}
		if math.Abs(floats.Dot(gradient, step)) < tolerance {
			break
		}
		next := w.descend(best, step)
		if next == nil {
			break
		}
		w.discard(best)
		best = next
	}
	return best, nil
}

// descend halves a step until it lowers the criterion, and returns nil when none does.
func (w *working) descend(from *trial, step []float64) *trial {
	for share := 1.0; share > 0.01; share /= 2 {
		next, err := w.try(floats.AddScaledTo(make([]float64, len(step)), from.smoothing, share, step))
		if err != nil {
			continue
		}
		if next.score < from.score {
			return next
		}
		w.discard(next)
	}
	return nil
}

// weighted returns each penalty with its weight multiplied in.
func (w *working) weighted(t *trial) []Penalty {
	penalties := make([]Penalty, len(w.Penalties))
	for j, p := range w.Penalties {
		penalties[j] = p
		penalties[j].Weights = floats.ScaleTo(make([]float64, len(p.Weights)), math.Exp(t.smoothing[j]), p.Weights)
	}
	return penalties
}
