package design

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Expand takes free coefficients to basis coefficients.
func (d *Design) Expand(free []float64) []float64 {
	return d.expand(make([]float64, d.rawColumns()), free)
}

func (d *Design) expand(raw, free []float64) []float64 {
	for t, term := range d.terms {
		for i := d.raw[t]; i < d.raw[t+1]; i++ {
			raw[i] = floats.Dot(term.Map.RawRowView(i-d.raw[t]), free[d.free[t]:d.free[t+1]])
		}
	}
	return raw
}

// Reduce takes a linear function of the basis coefficients to the same function of the free ones.
func (d *Design) Reduce(raw []float64) []float64 {
	free := make([]float64, d.Columns())
	for t, term := range d.terms {
		for i := d.raw[t]; i < d.raw[t+1]; i++ {
			if raw[i] != 0 {
				floats.AddScaled(free[d.free[t]:d.free[t+1]], raw[i], term.Map.RawRowView(i-d.raw[t]))
			}
		}
	}
	return free
}

// reduceMatrix returns MᵀSM for a symmetric S and the block-diagonal map M. The scratch is as large as S.
func (d *Design) reduceMatrix(raw, scratch []float64) *mat.SymDense {
	p, q := d.rawColumns(), d.Columns()
	half, free := scratch[:q*p], make([]float64, q*q)
	clear(half)
	d.eachWeight(func(term, i, j int, weight float64) {
		floats.AddScaled(half[j*p+d.raw[term]:(j+1)*p], weight, raw[i*p+d.raw[term]:(i+1)*p])
	})
	for t, term := range d.terms {
		for j := range d.free[t+1] {
			into := free[j*q+d.free[t] : j*q+d.free[t+1]]
			for i, weight := range half[j*p+d.raw[t] : j*p+d.raw[t+1]] {
				floats.AddScaled(into, weight, term.Map.RawRowView(i))
			}
		}
	}
	return mat.NewSymDense(q, free)
}

// ExpandCovariance takes the covariance of free coefficients to that of basis coefficients.
func (d *Design) ExpandCovariance(free *mat.SymDense) *mat.SymDense {
	p, q := d.rawColumns(), d.Columns()
	half, raw, row := d.sums[0][:p*q], make([]float64, p*p), make([]float64, q)
	clear(half)
	for t, term := range d.terms {
		for j := d.free[t]; j < d.free[t+1]; j++ {
			mat.Row(row, j, free)
			for i := d.raw[t]; i < d.raw[t+1]; i++ {
				floats.AddScaled(half[i*q:(i+1)*q], term.Map.At(i-d.raw[t], j-d.free[t]), row)
			}
		}
	}
	for i := range p {
		d.expand(raw[i*p:(i+1)*p], half[i*q:(i+1)*q])
	}
	return mat.NewSymDense(p, raw)
}

// eachWeight visits the non-zero entries of the map, by basis column i and free column j.
func (d *Design) eachWeight(visit func(term, i, j int, weight float64)) {
	for t, term := range d.terms {
		for i := d.raw[t]; i < d.raw[t+1]; i++ {
			for j, weight := range term.Map.RawRowView(i - d.raw[t]) {
				if weight != 0 {
					visit(t, i, d.free[t]+j, weight)
				}
			}
		}
	}
}
