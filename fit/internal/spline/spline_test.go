package spline

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// coxDeBoor is the textbook recursion, for the function whose support starts at a whole-number knot.
func coxDeBoor(start float64, degree int, u float64) float64 {
	if degree == 0 {
		if u >= start && u < start+1 {
			return 1
		}
		return 0
	}
	k := float64(degree)
	return (u-start)/k*coxDeBoor(start, degree-1, u) + (start+k+1-u)/k*coxDeBoor(start+1, degree-1, u)
}

func row(b Basis, x float64) []float64 {
	values, span := make([]float64, b.Size), b.At(x)
	copy(values[span.First:], span.Weights[:b.Degree+1])
	return values
}

func TestBasisMatchesTheRecursionAndHoldsItsEdges(t *testing.T) {
	for degree := 1; degree <= 2; degree++ {
		b := Basis{Degree: degree, Size: 7, From: -3, To: 11}
		for x := -6.0; x < 14; x += 0.37 {
			u := (min(max(x, -3), 11) + 3) / 14 * float64(7-degree)
			for i, got := range row(b, x) {
				if want := coxDeBoor(float64(i-degree), degree, u); math.Abs(got-want) > 1e-12 {
					t.Fatalf("degree %d, function %d at %g: %g, want %g", degree, i, x, got, want)
				}
			}
		}
	}
}

func TestCentredShapeKeepsThePenaltyOfEq12(t *testing.T) {
	means := []float64{0.1, 0.3, 0.2, 0.05, 0.05, 0.1, 0.2}
	for _, cyclic := range []bool{false, true} {
		shape := Centred(Basis{Degree: 2, Size: 7, To: 1, Cyclic: cyclic}, means, Bends)
		free := []float64{1, -2, 0.5, 3, -1, 2}[:len(shape.Penalties[0])]
		c := make([]float64, 7)
		mat.NewVecDense(7, c).MulVec(shape.Map, mat.NewVecDense(len(free), free))
		want, got := 0.0, 0.0
		for i := 2; i < 7; i++ {
			bend := c[i] - 2*c[i-1] + c[i-2]
			want += bend * bend
		}
		for i, weight := range shape.Penalties[0] {
			got += weight * free[i] * free[i]
		}
		if math.Abs(got-want) > 1e-9 || math.Abs(floats.Dot(means, c)) > 1e-12 {
			t.Errorf("cyclic %v: penalty %g, want %g; mean %g", cyclic, got, want, floats.Dot(means, c))
		}
		if joined := c[0] == c[5] && c[1] == c[6]; joined != cyclic {
			t.Errorf("cyclic %v: coefficients %v", cyclic, c)
		}
	}
}

func TestABentBasisLeavesAStraightLineFree(t *testing.T) {
	b := Basis{Degree: 2, Size: 10, To: 100, Bend: 10}
	shape := Centred(b, row(b, 0), Bends)
	free := mat.Col(nil, floats.MinIdx(shape.Penalties[0]), shape.Map)
	for x := 0.0; x <= 100; x += 5 {
		if got := 100 * floats.Dot(row(b, x), free) / floats.Dot(row(b, 100), free); math.Abs(got-x) > 0.1 {
			t.Errorf("the unpenalised curve is %g at %g", got, x)
		}
	}
}
