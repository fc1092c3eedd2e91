package stages

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"farebench/fit/internal/solver"
)

// flattestSlope bounds the scaled slope: at it, the profit margin is a hundred times the mean price paid.
const flattestSlope = -0.01

// slopeBounds keep the slope negative on each piece of the prices, whatever the covariates.
func (s *stage) slopeBounds(pieces int) (bounds []solver.Bound) {
	for piece := 1; piece <= pieces; piece++ {
		negative := solver.Bound{Groups: [][][]float64{s.slopeCoefficients(nil, piece)}, Limit: flattestSlope}
		for _, v := range s.slopeVariables() {
			rows := s.slopeCoefficients(v, piece)
			negative.Groups = append(negative.Groups, rows)
			if v != s.days || !s.settings.DoubleMonotone {
				continue
			}
			// A spline falls where its coefficients do: further from departure, the slope is no flatter.
			var rises [][]float64
			for i := 1; i < len(rows); i++ {
				rises = append(rises, floats.SubTo(make([]float64, len(rows[i])), rows[i], rows[i-1]))
			}
			bounds = append(bounds, solver.Bound{Groups: [][][]float64{rises}})
		}
		bounds = append(bounds, negative)
	}
	return bounds
}

// slopeCoefficients writes each basis coefficient of the slope's curve in a variable, or of its constant,
// as a row that multiplies the free coefficients.
func (s *stage) slopeCoefficients(v *variable, piece int) (rows [][]float64) {
	for i, t := range s.terms {
		if t.part != slopePart || !slices.Contains([]int{0, piece}, t.piece) || !t.of(v) && (v != nil || t.bases != nil) {
			continue
		}
		size, _ := t.shape.Map.Dims()
		from, _ := s.design.Free(i)
		for k := range size {
			if k == len(rows) {
				rows = append(rows, make([]float64, s.design.Columns()))
			}
			copy(rows[k][from:], t.shape.Map.RawRowView(k))
		}
	}
	return rows
}
