package design

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"farebench/fit/internal/lanes"
)

// Information returns Xᵀ·diag(weights)·X.
func (d *Design) Information(weights []float64) *mat.SymDense { return d.information(weights, nil) }

// InformationLess is Information less a downdate.
func (d *Design) InformationLess(weights []float64, less Downdate) *mat.SymDense {
	return d.information(weights, &less)
}

func (d *Design) information(weights []float64, less *Downdate) *mat.SymDense {
	p := d.rawColumns()
	d.runner.Each(d.rows, func(lane, from, to int) {
		clear(d.sums[lane])
		d.layers[0].cross(d.sums[lane], p, weights, less, int32(from), int32(to))
		for _, l := range d.layers[1:] {
			l.cross(d.sums[lane], p, weights, nil, int32(from), int32(to))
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
func (l *layer) cross(sum []float64, p int, weights []float64, less *Downdate, from, to int32) {
	stride := l.width + len(l.laterColumns)
	block := make([]float64, l.width*stride)
	later := make([]float64, p*len(l.laterColumns))
	batch := batch{runs: make([]run, len(l.bundles))}
	var periods *periodSums
	var laterSquare []float64
	if less != nil {
		periods, laterSquare = newPeriodSums(less, stride), make([]float64, len(l.laterColumns)*len(l.laterColumns))
	}
	for g, start := range l.starts[:l.groups.Size] {
		if start < from || start >= to {
			continue
		}
		clear(block)
		for rows := range slices.Chunk(l.rowsOf(g), batchRows) {
			if batch.sum(l, block, stride, weights, rows); periods != nil {
				periods.add(&batch, rows)
			}
		}
		if periods != nil {
			periods.subtract(g, block, laterSquare)
		}
		l.expand(g, block, sum, later, p)
	}
	for k, product := range laterSquare {
		sum[l.laterColumns[k/len(l.laterColumns)]*p+l.laterColumns[k%len(l.laterColumns)]] += product
	}
	for i := range p {
		for j, column := range l.laterColumns {
			sum[i*p+column] += later[i*len(l.laterColumns)+j]
		}
	}
}

// expand takes a group's block from strand columns to basis columns. It adds own by own to sum, and own by later to later.
func (l *layer) expand(group int, block, sum, later []float64, p int) {
	stride := l.width + len(l.laterColumns)
	for i := range l.width {
		for j := range i {
			block[i*stride+j] = block[j*stride+i]
		}
	}
	links := l.linksOf(group)
	for i, a := range links {
		line, into := block[int(a.strand)*stride:][:stride], sum[int(a.column)*p:][:p]
		for _, b := range links[i:] {
			into[b.column] += a.weight * b.weight * line[b.strand]
		}
		floats.AddScaled(later[int(a.column)*len(l.laterColumns):][:len(l.laterColumns)], a.weight, line[l.width:])
	}
}
