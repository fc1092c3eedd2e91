package seek

import (
	"math"
	"testing"
)

func TestSolve(t *testing.T) {
	for name, c := range map[string]struct {
		miss  func(float64) float64
		whole bool
		want  Solution
	}{
		"a line":             {func(x float64) float64 { return x - 50.4 }, false, Solution{50.4, Met}},
		"the nearer of two":  {func(x float64) float64 { return (x - 12) * (x - 90) }, false, Solution{12, Met}},
		"a narrow plateau":   {func(x float64) float64 { return math.Floor(2*x) - 1400 }, false, Solution{700, Met}},
		"a peak that grazes": {func(x float64) float64 { return 0.25 - (x-500)*(x-500) }, false, Solution{499.5, Met}},
		"before a gap":       {func(x float64) float64 { return math.Sqrt(301-x) - 0.5 }, false, Solution{300.75, Met}},
		"out of reach":       {func(x float64) float64 { return x + 1 }, false, Solution{0, Missed}},
		"flat":               {func(float64) float64 { return 1 }, false, Solution{20, Flat}},
		"empty":              {func(float64) float64 { return math.NaN() }, false, Solution{20, Empty}},
		"whole steps":        {func(x float64) float64 { return x - 77.3 }, true, Solution{77, Between}},
	} {
		p := Problem{Miss: c.miss, Tolerance: 1e-9, Start: 20, From: 0, To: 1000, Step: 1, Whole: c.whole, Decimals: 2}
		if got := p.Solve(); got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestAJumpOverZeroIsNoAnswer(t *testing.T) {
	p := Problem{Miss: func(x float64) float64 { return math.Floor(x) - 40.5 }, Start: 20, To: 100, Step: 1}
	if got := p.Solve(); got.Outcome != Missed || got.X < 40 || got.X >= 42 {
		t.Errorf("got %+v", got)
	}
}
