package design

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"farebench/fit/internal/lanes"
)

// Information returns Xᵀ·diag(weights)·X.
func (d *Design) Information(weights []float64) *mat.SymDense {
	p := d.rawColumns()
	d.runner.Each(d.rows, func(lane, from, to int) {
		clear(d.sums[lane])
		for _, l := range d.layers {
			l.cross(d.sums[lane], p, weights, int32(from), int32(to))
		}
	})
	sum := d.sums[0]
	for _, other := range d.sums[1:] {
		floats.Add(sum, other)
	}
	// Each product of two different columns was added on one side of the diagonal only.
	for i := range p {
		for j := range i {
			sum[i*p+j] += sum[j*p+i]
			sum[j*p+i] = sum[i*p+j]
		}
	}
	return d.reduceMatrix(sum, d.sums[lanes.Count-1])
}

// cross adds the products of the layer's own columns with themselves and with all later ones,
// for the groups that start within a range of its order.
func (l *layer) cross(sum []float64, p int, weights []float64, from, to int32) {
	stride := l.width + len(l.laterColumns)
	block := make([]float64, l.width*stride)
	later := make([]float64, p*len(l.laterColumns))
	batch := batch{runs: make([]run, len(l.bundles))}
	for g, start := range l.starts[:l.groups.Size] {
		if start < from || start >= to {
			continue
		}
		clear(block)
		for rows := l.rowsOf(g); len(rows) > 0; rows = rows[min(len(rows), batchRows):] {
			batch.sum(l, block, stride, weights, rows[:min(len(rows), batchRows)])
		}
		for i := range l.width {
			for j := range i {
				block[i*stride+j] = block[j*stride+i]
			}
		}
		links := l.linksOf(g)
		for i, a := range links {
			line, into := block[int(a.strand)*stride:][:stride], sum[int(a.column)*p:][:p]
			for _, b := range links[i:] {
				into[b.column] += a.weight * b.weight * line[b.strand]
			}
			floats.AddScaled(later[int(a.column)*len(l.laterColumns):][:len(l.laterColumns)], a.weight, line[l.width:])
		}
	}
	for i := range p {
		for j, column := range l.laterColumns {
			sum[i*p+column] += later[i*len(l.laterColumns)+j]
		}
	}
}
