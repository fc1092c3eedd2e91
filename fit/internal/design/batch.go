package design

import "farebench/fit/internal/spline"

// batchRows is few enough rows for their runs to stay in the first-level cache.
const batchRows = 64

// A run is up to three neighbouring non-zero columns of a strand, for each row of a batch.
type run struct {
	width  int
	first  [batchRows]int
	values [batchRows][spline.Width]float64
}

// A batch is the scratch for summing a few rows of one group.
type batch struct {
	runs    []run
	weights [batchRows]float64
}

// sum adds the rows' weighted products of own strands with all strands to the upper triangle of block.
func (b *batch) sum(l *layer, block []float64, stride int, weights []float64, rows []int32) {
	b.runs = b.runs[:0]
	for _, s := range l.strands {
		b.gather(s, rows)
	}
	for _, s := range l.later {
		b.gather(s, rows)
	}
	w := b.weights[:len(rows)]
	for i, row := range rows {
		w[i] = weights[row]
	}
	for i := range l.strands {
		for j := i; j < len(b.runs); j++ {
			multiply(block, stride, w, &b.runs[i], &b.runs[j])
		}
	}
}

func (b *batch) next(width int) *run {
	if len(b.runs) == cap(b.runs) {
		b.runs = append(b.runs, run{})
	} else {
		b.runs = b.runs[:len(b.runs)+1]
	}
	r := &b.runs[len(b.runs)-1]
	r.width = width
	return r
}

func (b *batch) gather(s strand, rows []int32) {
	if s.margins == nil {
		r := b.next(1)
		for i, row := range rows {
			r.first[i], r.values[i][0] = s.start, s.multiplier(row)
		}
		return
	}
	inner := s.margins[len(s.margins)-1]
	if len(s.margins) == 1 {
		r := b.next(inner.Width)
		for i, row := range rows {
			r.set(i, s.start, s.multiplier(row), inner.at(row))
		}
		return
	}
	for k := range s.margins[0].Width {
		r := b.next(inner.Width)
		for i, row := range rows {
			outer := s.margins[0].at(row)
			r.set(i, s.start+(outer.First+k)*inner.Size, s.multiplier(row)*outer.Weights[k], inner.at(row))
		}
	}
}

func (s *strand) multiplier(row int32) float64 {
	if s.by == nil {
		return 1
	}
	return s.by[row]
}

func (r *run) set(i, start int, times float64, span *spline.Span) {
	r.first[i] = start + span.First
	v := &r.values[i]
	v[0], v[1], v[2] = times*span.Weights[0], times*span.Weights[1], times*span.Weights[2]
}

// multiply adds Σ w·a·bᵀ to block. Rows next to each other mostly touch the same columns,
// so the two kernels keep their sums in registers until the columns change.
func multiply(block []float64, stride int, w []float64, a, b *run) {
	switch {
	case a.width == 1:
		multiplyNarrow(block, stride, 1, w, a, b)
	case b.width == 1:
		multiplyNarrow(block, 1, stride, w, b, a)
	default:
		multiplyWide(block, stride, w, a, b)
	}
}

func multiplyNarrow(block []float64, aStride, bStride int, w []float64, a, b *run) {
	w = w[:min(len(w), batchRows)]
	for i := 0; i < len(w); {
		aFirst, bFirst := a.first[i], b.first[i]
		var s0, s1, s2 float64
		for ; i < len(w) && a.first[i] == aFirst && b.first[i] == bFirst; i++ {
			x, y := w[i]*a.values[i][0], &b.values[i]
			s0, s1, s2 = s0+x*y[0], s1+x*y[1], s2+x*y[2]
		}
		at := aFirst*aStride + bFirst*bStride
		block[at] += s0
		if b.width > 1 {
			block[at+bStride] += s1
		}
		if b.width > 2 {
			block[at+2*bStride] += s2
		}
	}
}

func multiplyWide(block []float64, stride int, w []float64, a, b *run) {
	w = w[:min(len(w), batchRows)]
	for i := 0; i < len(w); {
		aFirst, bFirst := a.first[i], b.first[i]
		var s00, s01, s02, s10, s11, s12, s20, s21, s22 float64
		for ; i < len(w) && a.first[i] == aFirst && b.first[i] == bFirst; i++ {
			y0, y1, y2 := w[i]*b.values[i][0], w[i]*b.values[i][1], w[i]*b.values[i][2]
			x := a.values[i][0]
			s00, s01, s02 = s00+x*y0, s01+x*y1, s02+x*y2
			x = a.values[i][1]
			s10, s11, s12 = s10+x*y0, s11+x*y1, s12+x*y2
			x = a.values[i][2]
			s20, s21, s22 = s20+x*y0, s21+x*y1, s22+x*y2
		}
		sums := [spline.Width][spline.Width]float64{{s00, s01, s02}, {s10, s11, s12}, {s20, s21, s22}}
		for k := range a.width {
			addSpan(block[(aFirst+k)*stride+bFirst:][:b.width], 1, &sums[k])
		}
	}
}
