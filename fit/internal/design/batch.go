package design

import "farebench/fit/internal/spline"

// batchRows is few enough rows for their runs to stay in the first-level cache.
const batchRows = 64

// A bundle is up to three neighbouring columns that are summed together: some single columns,
// the non-zero functions of a margin, or those of a pair of margins for one function of the first.
type bundle struct {
	strand
	singles [][]float64 // a nil one stands for ones
	outer   int         // of a pair, which non-zero function of the first margin
}

func bundled(strands []strand) (bundles []bundle) {
	for _, s := range strands {
		switch last := len(bundles) - 1; {
		case len(s.margins) == 2:
			for k := range s.margins[0].Width {
				bundles = append(bundles, bundle{strand: s, outer: k})
			}
		case len(s.margins) == 1:
			bundles = append(bundles, bundle{strand: s})
		case last >= 0 && len(bundles[last].singles) < spline.Width:
			bundles[last].singles = append(bundles[last].singles, s.by)
		default:
			bundles = append(bundles, bundle{strand: s, singles: [][]float64{s.by}})
		}
	}
	return bundles
}

// A run is a bundle's values in the rows of a batch.
type run struct {
	width int
	rows  [batchRows]spline.Span
}

// A batch is the scratch for summing a few rows of one group.
type batch struct {
	runs    []run
	weights [batchRows]float64
}

// sum adds the rows' weighted products of own strands with all columns to the upper triangle of block.
func (b *batch) sum(l *layer, block []float64, stride int, weights []float64, rows []int32) {
	for i := range b.runs {
		b.runs[i].gather(&l.bundles[i], rows)
	}
	w := b.weights[:len(rows)]
	for i, row := range rows {
		w[i] = weights[row]
	}
	for i := range l.ownBundles {
		for j := i; j < len(b.runs); j++ {
			multiply(block, stride, w, &b.runs[i], &b.runs[j])
		}
	}
}

func (r *run) gather(b *bundle, rows []int32) {
	into := r.rows[:len(rows)]
	if b.margins == nil {
		r.width = len(b.singles)
		for k, column := range b.singles {
			for i, row := range rows {
				into[i].First, into[i].Weights[k] = b.start, valueAt(column, row)
			}
		}
		return
	}
	inner := b.margins[len(b.margins)-1]
	spans, index, by := inner.Spans, inner.Axis.Index, b.by
	r.width = inner.Width
	for i, row := range rows {
		span, start, times := &spans[index[row]], b.start, valueAt(by, row)
		if len(b.margins) == 2 {
			outer := b.margins[0].at(row)
			start, times = start+(outer.First+b.outer)*inner.Size, times*outer.Weights[b.outer]
		}
		to := &into[i]
		to.First = start + span.First
		to.Weights[0], to.Weights[1], to.Weights[2] = times*span.Weights[0], times*span.Weights[1], times*span.Weights[2]
	}
}

func valueAt(column []float64, row int32) float64 {
	if column == nil {
		return 1
	}
	return column[row]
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

// multiplyNarrow is for an a of one column.
func multiplyNarrow(block []float64, aStride, bStride int, w []float64, a, b *run) {
	as, bs := a.rows[:len(w)], b.rows[:len(w)]
	var s0, s1, s2 float64
	for i, weight := range w {
		x, y := &as[i], &bs[i]
		weight *= x.Weights[0]
		s0, s1, s2 = s0+weight*y.Weights[0], s1+weight*y.Weights[1], s2+weight*y.Weights[2]
		if i+1 < len(w) && as[i+1].First == x.First && bs[i+1].First == y.First {
			continue
		}
		at := x.First*aStride + y.First*bStride
		block[at] += s0
		if b.width > 1 {
			block[at+bStride] += s1
		}
		if b.width > 2 {
			block[at+2*bStride] += s2
		}
		s0, s1, s2 = 0, 0, 0
	}
}

func multiplyWide(block []float64, stride int, w []float64, a, b *run) {
	as, bs := a.rows[:len(w)], b.rows[:len(w)]
	for i := 0; i < len(w); {
		aFirst, bFirst := as[i].First, bs[i].First
		var s00, s01, s02, s10, s11, s12, s20, s21, s22 float64
		for ; i < len(w) && as[i].First == aFirst && bs[i].First == bFirst; i++ {
			x, y := &as[i].Weights, &bs[i].Weights
			y0, y1, y2 := w[i]*y[0], w[i]*y[1], w[i]*y[2]
			s00, s01, s02 = s00+x[0]*y0, s01+x[0]*y1, s02+x[0]*y2
			s10, s11, s12 = s10+x[1]*y0, s11+x[1]*y1, s12+x[1]*y2
			if a.width > 2 {
				s20, s21, s22 = s20+x[2]*y0, s21+x[2]*y1, s22+x[2]*y2
			}
		}
		at := aFirst*stride + bFirst
		addThree(block[at:][:b.width], s00, s01, s02)
		addThree(block[at+stride:][:b.width], s10, s11, s12)
		if a.width > 2 {
			addThree(block[at+2*stride:][:b.width], s20, s21, s22)
		}
	}
}

// addThree adds to a line of two or three numbers.
func addThree(line []float64, first, second, third float64) {
	line[0] += first
	line[1] += second
	if len(line) > 2 {
		line[2] += third
	}
}
