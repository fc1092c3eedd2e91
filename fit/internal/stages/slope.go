package stages

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"farebench/fit/model"
)

// These functions write parts of the slope as rows that multiply a stage's free coefficients.

// SlopeCoefficients has a row for each basis coefficient of the slope's curve in a variable, or with nil for its constant.
// The weekdays' departures from the curve count with the given shares, which may be nil.
func (s *Stage) SlopeCoefficients(v *Variable, weekdayShares []float64) (rows [][]float64) {
	for i, t := range s.Terms {
		from, to := s.Design.Free(i)
		switch {
		case t.meanSlopes != nil && t.Bases[0].Of == v:
			for k, row := range rows {
				copy(row[from:], t.meanSlopes.RawRowView(k))
			}
		case t.Part != SlopePart:
		case t.Of(v) || v == nil && t.Bases == nil:
			rows = s.basisCoefficients(i)
		case s.ByWeekday(&t) && t.Bases[1].Of == v:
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
func (s *Stage) bendCoefficients(term, piece int) (rows [][]float64) {
	t := &s.Terms[term]
	for k := piece; k < t.pieceSlopes.RawMatrix().Rows; k += t.Bases[len(t.Bases)-1].Size - 1 {
		rows = append(rows, s.widen(term, t.pieceSlopes.RawRowView(k)))
	}
	return rows
}

// basisCoefficients has a row for each of a term's basis coefficients.
func (s *Stage) basisCoefficients(term int) (rows [][]float64) {
	m := s.Terms[term].shape.Map
	for k := range m.RawMatrix().Rows {
		rows = append(rows, s.widen(term, m.RawRowView(k)))
	}
	return rows
}

// widen takes a row for one term's free coefficients to a row for all of them.
func (s *Stage) widen(term int, own []float64) []float64 {
	from, _ := s.Design.Free(term)
	row := make([]float64, s.Design.Columns())
	copy(row[from:], own)
	return row
}

// BendSlope is what the bend adds to the slope on a piece, at some days to departure.
func (s *Stage) BendSlope(piece int, day float64) []float64 {
	sum := make([]float64, s.Design.Columns())
	for i, t := range s.Terms {
		if t.Part != BendPart {
			continue
		}
		rows := s.bendCoefficients(i, piece)
		if len(t.Bases) == 1 {
			floats.Add(sum, rows[0])
			continue
		}
		span := t.Bases[0].At(day)
		for k, weight := range span.Weights[:t.Bases[0].Degree+1] {
			floats.AddScaled(sum, weight, rows[span.First+k])
		}
	}
	return sum
}

// AddSlopeCurve adds the slope's curve in a variable, at one value.
func (s *Stage) AddSlopeCurve(sum []float64, v *Variable, x float64, weekdayShares []float64) {
	b, rows := s.BasisFor(v, SlopeRole), s.SlopeCoefficients(v, weekdayShares)
	span := b.At(x)
	for k, weight := range span.Weights[:b.Degree+1] {
		floats.AddScaled(sum, weight, rows[span.First+k])
	}
}

// Project returns the estimates of some rows' products with the coefficients, and their covariance matrix.
func (s *Demand) Project(rows [][]float64) (estimates []float64, covariance *mat.SymDense) {
	covariance = mat.NewSymDense(len(rows), nil)
	all, times := s.Covariance.RawSymmetric(), make([]float64, s.Design.Columns())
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
		estimates = append(estimates, floats.Dot(row, s.Fit.Coefficients))
	}
	return estimates, covariance
}

// WeekdaySlope is MeanSlope for the departure weekdays with these shares.
func (s *Demand) WeekdaySlope(weekdayShares []float64) []float64 {
	slope := s.MeanSlope()
	if weekdayShares != nil {
		for level, row := range s.SlopeCoefficients(s.DepartureWeekday, nil) {
			floats.AddScaled(slope, weekdayShares[level], row)
		}
	}
	return slope
}

// Estimate evaluates a row that multiplies the free coefficients.
func (s *Demand) Estimate(name string, row []float64, scale float64) model.Coefficient {
	return model.Coefficient{
		Name:          name,
		Estimate:      scale * floats.Dot(row, s.Fit.Coefficients),
		StandardError: scale * math.Sqrt(floats.Dot(row, Product(s.Covariance, row))),
	}
}
