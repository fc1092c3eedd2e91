package solver

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// A system is the factored matrix XᵀWX + S, for a diagonal S.
type system struct {
	factor blas64.Triangular
}

// newSystem factors into room, which may be nil.
func newSystem(information *mat.SymDense, penalty, room []float64) (*system, error) {
	a := information.RawSymmetric()
	a.Data = append(room[:0], a.Data...)
	for i, s := range penalty {
		a.Data[i*a.Stride+i] += s
	}
	factor, ok := lapack64.Potrf(a)
	if !ok {
		return nil, ErrSingular
	}
	return &system{factor}, nil
}

func (s *system) solve(b []float64) []float64 {
	x := slices.Clone(b)
	lapack64.Potrs(s.factor, blas64.General{Rows: len(x), Cols: 1, Stride: 1, Data: x})
	return x
}

func (s *system) logDeterminant() (total float64) {
	for i := range s.factor.N {
		total += 2 * math.Log(s.factor.Data[i*s.factor.Stride+i])
	}
	return total
}

// inverse has both triangles filled. It uses room, which may be nil.
func (s *system) inverse(room []float64) *mat.SymDense {
	t := s.factor
	t.Data = append(room[:0], t.Data...)
	a, _ := lapack64.Potri(t) // a Cholesky factor has no zero on its diagonal
	for i := range a.N {
		for j := range i {
			a.Data[i*a.N+j] = a.Data[j*a.N+i]
		}
	}
	return mat.NewSymDense(a.N, a.Data)
}

func times(a *mat.SymDense, x []float64) []float64 {
	y := make([]float64, len(x))
	mat.NewVecDense(len(y), y).MulVec(a, mat.NewVecDense(len(x), x))
	return y
}
