package solver

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// feasibilityTolerance is how far a bound may be passed. Coefficients are scaled to be near 1.
const feasibilityTolerance = 1e-9

// A constraint is one linear inequality, row·β ≤ limit, out of the many that a Bound stands for.
type constraint struct {
	row        []float64
	solved     []float64 // (XᵀWX + S)⁻¹·row
	limit      float64
	multiplier float64
}

// mostViolated returns the inequality that β breaks most, if any.
func mostViolated(bounds []Bound, beta []float64) (worst constraint, found bool) {
	excess := feasibilityTolerance
	for _, bound := range bounds {
		total := 0.0
		var highest [][]float64
		for _, group := range bound.Groups {
			top, value := group[0], math.Inf(-1)
			for _, row := range group {
				if v := floats.Dot(row, beta); v > value {
					top, value = row, v
				}
			}
			total, highest = total+value, append(highest, top)
		}
		if total-bound.Limit > excess {
			excess, found = total-bound.Limit, true
			worst = constraint{row: make([]float64, len(beta)), limit: bound.Limit}
			for _, row := range highest {
				floats.Add(worst.row, row)
			}
		}
	}
	return worst, found
}

// bounded moves the free minimum β of a quadratic to its minimum within the bounds,
// by the dual active-set method of Goldfarb and Idnani (1983).
func (s *system) bounded(beta []float64, bounds []Bound) ([]float64, error) {
	beta = slices.Clone(beta)
	var active []constraint
	for range 50 * len(beta) {
		next, found := mostViolated(bounds, beta)
		if !found {
			return beta, nil
		}
		next.solved = s.solve(next.row)
		var err error
		if active, err = activate(beta, active, next); err != nil {
			return nil, err
		}
	}
	return nil, ErrNoConvergence
}

// activate moves β onto the next constraint, dropping any active constraint whose multiplier falls to zero on the way.
func activate(beta []float64, active []constraint, next constraint) ([]constraint, error) {
	for {
		shares, err := sharesOf(active, next)
		if err != nil {
			return nil, err
		}
		direction := slices.Clone(next.solved)
		step, leaving := math.Inf(1), -1
		for i, f := range active {
			floats.AddScaled(direction, -shares[i], f.solved)
			if shares[i] > 1e-10 && f.multiplier/shares[i] < step {
				step, leaving = f.multiplier/shares[i], i
			}
		}
		// With no gain, the constraint is a combination of the active ones, and only multipliers can move.
		if gain := floats.Dot(next.row, direction); gain > 1e-11*floats.Dot(next.row, next.solved) {
			if full := (floats.Dot(next.row, beta) - next.limit) / gain; full <= step {
				step, leaving = full, -1
			}
			floats.AddScaled(beta, -step, direction)
		}
		if math.IsInf(step, 1) {
			return nil, ErrNoConvergence
		}
		for i := range active {
			active[i].multiplier -= step * shares[i]
		}
		next.multiplier += step
		if leaving < 0 {
			return append(active, next), nil
		}
		active = slices.Delete(active, leaving, leaving+1)
	}
}

// sharesOf writes the next constraint, as far as it can be, as a combination of the active ones.
func sharesOf(active []constraint, next constraint) ([]float64, error) {
	if len(active) == 0 {
		return nil, nil
	}
	gram, overlap := mat.NewSymDense(len(active), nil), make([]float64, len(active))
	for i, f := range active {
		overlap[i] = floats.Dot(f.row, next.solved)
		for j, g := range active[:i+1] {
			gram.SetSym(j, i, floats.Dot(f.row, g.solved))
		}
	}
	s, err := newSystem(gram, nil, nil)
	if err != nil {
		return nil, ErrNoConvergence
	}
	return s.solve(overlap), nil
}
