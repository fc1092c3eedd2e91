package design

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"farebench/fit/internal/lanes"
	"farebench/fit/internal/spline"
)

// denseMatrix forms X the slow, plain way.
func denseMatrix(rows int, terms []Term) *mat.Dense {
	var x *mat.Dense
	for _, term := range terms {
		size, _ := term.Map.Dims()
		raw := mat.NewDense(rows, size, nil)
		for row := range rows {
			product := mat.NewDense(1, 1, []float64{1})
			if term.By != nil {
				product.Set(0, 0, term.By[row])
			}
			for _, m := range term.Margins {
				values, span := make([]float64, m.Size), m.Spans[m.Axis.Index[row]]
				copy(values[span.First:], span.Weights[:m.Width])
				var next mat.Dense
				next.Kronecker(product, mat.NewDense(1, m.Size, values))
				product = &next
			}
			raw.SetRow(row, product.RawRowView(0))
		}
		var block, joined mat.Dense
		block.Mul(raw, term.Map)
		if x == nil {
			x = &block
			continue
		}
		joined.Augment(x, &block)
		x = &joined
	}
	return x
}

func normals(r *rand.Rand, n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = r.NormFloat64()
	}
	return values
}

// randomTerms mixes margins of every degree that are constant by flight, by day, or by neither.
func randomTerms(r *rand.Rand, rows int) (terms []Term, groupings []*Axis) {
	axis := func(size int, value func(row int) int) *Axis {
		a := &Axis{Size: size}
		for row := range rows {
			a.Index = append(a.Index, int32(value(row)%size))
		}
		return a
	}
	days := 1 + r.IntN(150)
	flights := axis(rows/days+3, func(row int) int { return row / days })
	day := axis(days, func(row int) int { return row })
	axes := []*Axis{flights, day, axis(4, func(row int) int { return row / days }), axis(9, func(int) int { return r.IntN(9) })}
	var margins []*Margin
	for range 6 {
		a, degree := axes[r.IntN(len(axes))], r.IntN(3)
		basis := spline.Basis{Degree: degree, Size: degree + 1 + r.IntN(4), From: -2, To: 2}
		if degree == 0 {
			basis = spline.Levels(3)
		}
		margins = append(margins, NewMargin(a, normals(r, a.Size), basis))
	}
	columns := [][]float64{nil, normals(r, rows), normals(r, rows)}
	for range 1 + r.IntN(8) {
		term, size := Term{By: columns[r.IntN(len(columns))]}, 1
		for range r.IntN(3) {
			m := margins[r.IntN(len(margins))]
			term.Margins, size = append(term.Margins, m), size*m.Size
		}
		free := 1 + r.IntN(size)
		term.Map = mat.NewDense(size, free, normals(r, size*free))
		terms = append(terms, term)
	}
	return terms, []*Axis{flights, day}[:r.IntN(3)]
}

func TestGroupedSumsMatchTheDenseMatrix(t *testing.T) {
	for seed := range uint64(150) {
		r := rand.New(rand.NewPCG(seed, 0))
		rows := 1 + r.IntN(300)
		terms, groupings := randomTerms(r, rows)
		d, x := New(rows, terms, groupings, lanes.For(1e6, 2)), denseMatrix(rows, terms)
		coefficients, weights := normals(r, d.Columns()), normals(r, rows)

		var wantEta, wantScore mat.VecDense
		wantEta.MulVec(x, mat.NewVecDense(d.Columns(), coefficients))
		wantScore.MulVec(x.T(), mat.NewVecDense(rows, weights))
		var wantInformation mat.Dense
		wantInformation.Product(x.T(), mat.NewDiagDense(rows, weights), x)

		for range 2 { // the second round reuses the scratch
			eta := normals(r, rows)
			if d.Predict(eta, coefficients); !floats.EqualApprox(eta, wantEta.RawVector().Data, 1e-9) {
				t.Fatalf("seed %d: Xβ differs", seed)
			}
			if !floats.EqualApprox(d.Score(weights), wantScore.RawVector().Data, 1e-9) {
				t.Fatalf("seed %d: Xᵀr differs", seed)
			}
			if !mat.EqualApprox(d.Information(weights), &wantInformation, 1e-9) {
				t.Fatalf("seed %d: XᵀWX differs", seed)
			}
		}
	}
}

func TestExpandedCovarianceGivesTheSameVariances(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	terms, groupings := randomTerms(r, 50)
	d := New(50, terms, groupings, lanes.Runner{})
	var free mat.SymDense
	free.SymOuterK(1, mat.NewDense(d.Columns(), 3, normals(r, 3*d.Columns())))
	contrast := mat.NewVecDense(d.rawColumns(), normals(r, d.rawColumns()))
	reduced := mat.NewVecDense(d.Columns(), d.Reduce(contrast.RawVector().Data))
	got, want := mat.Inner(contrast, d.ExpandCovariance(&free), contrast), mat.Inner(reduced, &free, reduced)
	if !floats.EqualApprox([]float64{got}, []float64{want}, 1e-10) {
		t.Errorf("variance %g, want %g", got, want)
	}
}
