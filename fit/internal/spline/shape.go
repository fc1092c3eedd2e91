package spline

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A Shape rewrites a basis in free coefficients whose penalties are diagonal, which makes smoothing cheap and stable.
type Shape struct {
	Map       *mat.Dense  // basis coefficients = Map · free coefficients
	Penalties [][]float64 // the diagonal of each
}

// Constant is the shape of a single coefficient with no penalty.
func Constant() Shape { return Shape{Map: mat.NewDense(1, 1, []float64{1})} }

// Contrasts is the shape of a factor's levels against its first, with no penalty.
func Contrasts(levels int) Shape {
	m := mat.NewDense(levels, levels-1, nil)
	for i := 1; i < levels; i++ {
		m.Set(i, i-1, 1)
	}
	return Shape{Map: m}
}

// A Roughness is what a curve's penalty is on. A factor's levels have no neighbours, so theirs is always on their spread.
type Roughness int

const (
	// Steps are first differences of the coefficients. A curve shrinks towards a constant.
	Steps Roughness = 1
	// Bends are second differences (Eq. 12). A curve shrinks towards a straight line.
	Bends Roughness = 2
)

// Centred is the shape of a curve that averages zero over the data, in which each basis function has the given mean.
// It has one penalty.
func Centred(b Basis, means []float64, roughness Roughness) Shape {
	n := b.Size
	if b.Cyclic {
		n -= b.Degree
	}
	// Penalties ignore a constant, so work in its orthogonal complement and shift afterwards.
	complement := helmert(n)
	differences := complement
	if b.Degree > 0 {
		differences = difference(differences, 1, b.Cyclic)
	}
	if b.Degree > 0 && roughness == Bends && n > 2 {
		// On a bent basis each interval is wider than the last by one ratio, and so is each step of a straight line.
		differences = difference(differences, math.Pow(1+b.Bend, 1/float64(b.Size-b.Degree)), b.Cyclic)
	}
	var penalty mat.SymDense
	penalty.SymOuterK(1, differences.T())
	var eigen mat.EigenSym
	eigen.Factorize(&penalty, true) // it converges on any finite symmetric matrix
	var vectors, free mat.Dense
	eigen.VectorsTo(&vectors)
	free.Mul(complement, &vectors)

	shape := Shape{Map: mat.NewDense(b.Size, n-1, nil), Penalties: [][]float64{eigen.Values(nil)}}
	column := make([]float64, b.Size)
	for j, value := range shape.Penalties[0] {
		for i := range column {
			column[i] = free.At(i%n, j)
		}
		floats.AddConst(-floats.Dot(means, column), column)
		shape.Map.SetCol(j, column)
		if value < 1e-11 {
			shape.Penalties[0][j] = 0
		}
	}
	return shape
}

// helmert returns n−1 orthonormal columns that each sum to zero.
func helmert(n int) *mat.Dense {
	m := mat.NewDense(n, n-1, nil)
	for j := range n - 1 {
		scale := 1 / math.Sqrt(float64((j+1)*(j+2)))
		for i := range j + 1 {
			m.Set(i, j, scale)
		}
		m.Set(j+1, j, -float64(j+1)*scale)
	}
	return m
}

// difference takes a multiple of each row from the next.
func difference(m *mat.Dense, ratio float64, cyclic bool) *mat.Dense {
	n, columns := m.Dims()
	rows := n - 1
	if cyclic {
		rows = n
	}
	d := mat.NewDense(rows, columns, nil)
	for i := range rows {
		floats.AddScaledTo(d.RawRowView(i), m.RawRowView((i+1)%n), -ratio, m.RawRowView(i))
	}
	return d
}

// Tensor is the ANOVA interaction of two centred shapes, with one penalty for each direction (Lee and Durbán 2011).
func Tensor(a, b Shape) Shape {
	shape := Shape{Map: new(mat.Dense), Penalties: make([][]float64, 2)}
	shape.Map.Kronecker(a.Map, b.Map)
	for _, alongA := range a.Penalties[0] {
		for _, alongB := range b.Penalties[0] {
			shape.Penalties[0], shape.Penalties[1] = append(shape.Penalties[0], alongA), append(shape.Penalties[1], alongB)
		}
	}
	return shape
}

// Shrunk adds a penalty on whatever the others leave free, such as a straight line, so that a term with no effect
// can vanish (Marra and Wood 2011).
func (s Shape) Shrunk() Shape {
	_, n := s.Map.Dims()
	free := make([]float64, n)
	for j := range free {
		free[j] = 1
		for _, penalty := range s.Penalties {
			if penalty[j] > 0 {
				free[j] = 0
			}
		}
	}
	return Shape{s.Map, append(slices.Clip(s.Penalties), free)}
}

// Product is the interaction of two shapes that each have one penalty with no zero, under the product of the two.
func Product(a, b Shape) Shape {
	shape := Tensor(a, b)
	floats.Mul(shape.Penalties[0], shape.Penalties[1])
	return Shape{shape.Map, shape.Penalties[:1]}
}

// Smoothest keeps at most n columns of a shape from Centred: those with the least penalty.
func (s Shape) Smoothest(n int) Shape {
	rows, columns := s.Map.Dims()
	n = min(n, columns)
	return Shape{mat.DenseCopyOf(s.Map.Slice(0, rows, 0, n)), [][]float64{s.Penalties[0][:n]}}
}
