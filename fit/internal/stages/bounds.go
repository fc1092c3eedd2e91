package stages

import (
	"gonum.org/v1/gonum/floats"

	"farebench/fit/internal/solver"
)

// FlattestSlope bounds the scaled slope: at it, the profit margin is a hundred times the mean price paid.
const FlattestSlope = -0.01

// slopeBounds keep an exponential fit's slope negative, whatever the covariates. A bent fit is not bound, since a piece
// that is truly flat would reach the bound and bias the others. A forecast cuts its slopes off at the same limit.
func (s *Stage) slopeBounds() (bounds []solver.Bound) {
	negative := solver.Bound{Groups: [][][]float64{s.SlopeCoefficients(nil, nil)}, Limit: FlattestSlope}
	for _, v := range s.SlopeVariables() {
		var rows [][]float64
		for _, weekday := range s.weekdaysOfCurve(v) {
			curve := s.SlopeCoefficients(v, weekday)
			if v == s.Days && s.settings.DoubleMonotone {
				bounds = append(bounds, neverRises(curve))
			}
			rows = append(rows, curve...)
		}
		negative.Groups = append(negative.Groups, rows)
	}
	if s.Has(BendPart) {
		return bounds
	}
	return append(bounds, negative)
}

// neverRises holds a spline's coefficients, and so the spline, from rising: further from departure, the slope is no flatter.
func neverRises(coefficients [][]float64) solver.Bound {
	var rises [][]float64
	for i := 1; i < len(coefficients); i++ {
		rises = append(rises, floats.SubTo(make([]float64, len(coefficients[i])), coefficients[i], coefficients[i-1]))
	}
	return solver.Bound{Groups: [][][]float64{rises}}
}

// weekdaysOfCurve returns weekday shares for each version of the slope's curve in a variable.
func (s *Stage) weekdaysOfCurve(v *Variable) (each [][]float64) {
	for _, t := range s.Terms {
		if t.Part == SlopePart && s.ByWeekday(&t) && t.Bases[1].Of == v {
			for level := range t.Bases[0].Size {
				each = append(each, make([]float64, t.Bases[0].Size))
				each[level][level] = 1
			}
			return each
		}
	}
	return [][]float64{nil}
}
