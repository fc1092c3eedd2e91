// Package spline builds B-spline bases, their penalties and their constraints (Eilers and Marx 1996).
package spline

import "math"

// Width is the most basis functions that are non-zero at one point.
const Width = 3

// A Basis is a set of evenly spaced B-splines on [From, To]. They sum to one, and hold their edge values outside.
type Basis struct {
	// Degree 2 is a smooth curve, degree 1 a line, and degree 0 one step for each level of a factor.
	Degree int     `json:"degree"`
	Size   int     `json:"size"`
	From   float64 `json:"from"`
	To     float64 `json:"to"`
	// Bend crowds the knots towards From, by spacing them evenly in log(1 + Bend·x) for x from 0 to 1.
	Bend float64 `json:"bend,omitempty"`
	// Cyclic says that the last two functions continue the first two, and so share their coefficients.
	Cyclic bool `json:"cyclic,omitempty"`
}

// Levels is the basis of a factor, whose levels count from 0.
func Levels(n int) Basis {
	return Basis{Size: n, To: float64(n - 1)}
}

// A Span is a basis at one point: the values of functions First to First+Degree. The others are zero there.
type Span struct {
	First   int
	Weights [Width]float64
}

// At evaluates the basis.
func (b *Basis) At(x float64) Span {
	x = min(max(x, b.From), b.To)
	if b.Degree == 0 {
		return Span{First: int(x), Weights: [Width]float64{1}}
	}
	share := (x - b.From) / (b.To - b.From)
	if b.Bend > 0 {
		share = math.Log1p(b.Bend*share) / math.Log1p(b.Bend)
	}
	intervals := b.Size - b.Degree
	first := min(int(share*float64(intervals)), intervals-1)
	u := share*float64(intervals) - float64(first)
	if b.Degree == 1 {
		return Span{first, [Width]float64{1 - u, u}}
	}
	return Span{first, [Width]float64{(1 - u) * (1 - u) / 2, 0.5 + u*(1-u), u * u / 2}}
}

// Valid reports whether At can be called, for a basis that came from a file.
func (b *Basis) Valid() bool {
	if b.Degree == 0 {
		return b.Size > 0 && b.From == 0 && b.To == float64(b.Size-1)
	}
	return b.Degree > 0 && b.Degree < Width && b.Size > b.Degree && b.From < b.To
}
