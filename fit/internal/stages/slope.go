package stages

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// These functions write parts of the slope as rows that multiply a stage's free coefficients.

// slopeCoefficients has a row for each basis coefficient of the slope's curve in a variable, or with nil for its constant.
// The weekdays' departures from the curve count with the given shares, which may be nil.
func (s *stage) slopeCoefficients(v *variable, weekdayShares []float64) (rows [][]float64) {
	for i, t := range s.terms {
		from, to := s.design.Free(i)
		switch {
		case t.meanSlopes != nil && t.bases[0].of == v:
			for k, row := range rows {
				copy(row[from:], t.meanSlopes.RawRowView(k))
			}
		case t.part != slopePart:
		case t.of(v) || v == nil && t.bases == nil:
			rows = s.basisCoefficients(i)
		case s.byWeekday(&t) && t.bases[1].of == v:
			for level, share := range weekdayShares {
				for k, row := range rows {
					floats.AddScaled(row[from:to], share, t.shape.Map.RawRowView(level*len(rows)+k))
				}
			}
		}
	}
	return rows
}

// bendCoefficients has a row for each basis coefficient of what a bend term adds to the slope on a piece.
func (s *stage) bendCoefficients(term, piece int) (rows [][]float64) {
	t := &s.terms[term]
	for k := piece; k < t.pieceSlopes.RawMatrix().Rows; k += t.bases[len(t.bases)-1].Size - 1 {
		rows = append(rows, s.widen(term, t.pieceSlopes.RawRowView(k)))
	}
	return rows
}

// basisCoefficients has a row for each of a term's basis coefficients.
func (s *stage) basisCoefficients(term int) (rows [][]float64) {
	m := s.terms[term].shape.Map
	for k := range m.RawMatrix().Rows {
		rows = append(rows, s.widen(term, m.RawRowView(k)))
	}
	return rows
}

// widen takes a row for one term's free coefficients to a row for all of them.
func (s *stage) widen(term int, own []float64) []float64 {
	from, _ := s.design.Free(term)
	row := make([]float64, s.design.Columns())
	copy(row[from:], own)
	return row
}

// bendSlope is what the bend adds to the slope on a piece, at some days to departure.
func (s *stage) bendSlope(piece int, day float64) []float64 {
	sum := make([]float64, s.design.Columns())
	for i, t := range s.terms {
		if t.part != bendPart {
			continue
		}
		rows := s.bendCoefficients(i, piece)
		if len(t.bases) == 1 {
			floats.Add(sum, rows[0])
			continue
		}
		span := t.bases[0].At(day)
		for k, weight := range span.Weights[:t.bases[0].Degree+1] {
			floats.AddScaled(sum, weight, rows[span.First+k])
		}
	}
	return sum
}

// addSlopeCurve adds the slope's curve in a variable, at one value.
func (s *stage) addSlopeCurve(sum []float64, v *variable, x float64, weekdayShares []float64) {
	b, rows := s.basisFor(v, slopeRole), s.slopeCoefficients(v, weekdayShares)
	span := b.At(x)
	for k, weight := range span.Weights[:b.Degree+1] {
		floats.AddScaled(sum, weight, rows[span.First+k])
	}
}

// project returns the estimates of some rows' products with the coefficients, and their covariance matrix.
func (s *demandStage) project(rows [][]float64) (estimates []float64, covariance *mat.SymDense) {
	covariance = mat.NewSymDense(len(rows), nil)
	all, times := s.covariance.RawSymmetric(), make([]float64, s.design.Columns())
	for i, row := range rows {
		clear(times)
		for k, weight := range row {
			if weight != 0 { // a row touches few terms
				floats.AddScaled(times[k:], weight, all.Data[k*all.Stride+k:][:all.N-k])
				for j := range k {
					times[j] += weight * all.Data[j*all.Stride+k]
				}
			}
		}
		for j, other := range rows[:i+1] {
			covariance.SetSym(j, i, floats.Dot(times, other))
		}
		estimates = append(estimates, floats.Dot(row, s.fit.Coefficients))
	}
	return estimates, covariance
}
