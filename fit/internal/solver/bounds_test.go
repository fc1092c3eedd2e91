package solver

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// hildreth solves the same problem slowly, from a list of every constraint: coordinate ascent on the multipliers.
func hildreth(s *system, beta []float64, rows [][]float64, limit float64) []float64 {
	beta, multipliers := slices.Clone(beta), make([]float64, len(rows))
	var solved [][]float64
	for _, row := range rows {
		solved = append(solved, s.solve(row))
	}
	for moved := 1.0; moved > 1e-12; {
		moved = 0
		for i, row := range rows {
			step := max((floats.Dot(row, beta)-limit)/floats.Dot(row, solved[i]), -multipliers[i])
			multipliers[i], moved = multipliers[i]+step, moved+math.Abs(step)
			floats.AddScaled(beta, -step, solved[i])
		}
	}
	return beta
}

func TestBoundedMinimumMatchesASlowOracle(t *testing.T) {
	const n = 7
	unit := func(i int) []float64 { return slices.Insert(make([]float64, n-1), i, 1) }
	bound, moved := Bound{Groups: make([][][]float64, 2), Limit: -0.5}, 0
	var constraints [][]float64
	for i := range 3 {
		bound.Groups[0], bound.Groups[1] = append(bound.Groups[0], unit(i)), append(bound.Groups[1], unit(3+i))
		for j := range 3 {
			constraints = append(constraints, floats.AddTo(make([]float64, n), unit(i), unit(3+j)))
		}
	}
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 0))
		numbers := make([]float64, 2*n*n+n)
		for i := range numbers {
			numbers[i] = r.NormFloat64()
		}
		var information mat.SymDense
		information.SymOuterK(1, mat.NewDense(n, 2*n, numbers[n:]))
		s, err := newSystem(&information, nil, nil)
		if err != nil {
			t.Fatal(err)
		}
		got, err := s.bounded(numbers[:n], []Bound{bound})
		if want := hildreth(s, numbers[:n], constraints, bound.Limit); err != nil || !floats.EqualApprox(got, want, 1e-7) {
			t.Fatalf("seed %d: %v, %v; want %v", seed, got, err, want)
		}
		if !slices.Equal(got, numbers[:n]) {
			moved++
		}
	}
	if moved < 150 {
		t.Errorf("the bound held only %d of the minima back", moved)
	}
}
