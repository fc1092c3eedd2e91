package equation

import (
	"math"
	"slices"
	"strconv"

	"farebench/fit/internal/spline"
)

// A weighted is one slope coefficient, by its place in the covariance, and its weight at some point.
type weighted struct {
	column int
	weight float64
}

// setSlopes adds each piece's own terms to those that all pieces share, which come first in Slope.
func (e *Equation) setSlopes(slopes []Slope, spans []spline.Span) {
	var room [64]weighted
	shared, mean := e.slopeTerms(room[:0], 0, 0, spans)
	sharedVariance := e.variance(shared, 0, 0)
	for piece := range slopes {
		slope, variance := mean, sharedVariance
		if len(slopes) > 1 {
			var all []weighted
			all, slope = e.slopeTerms(shared, mean, piece+1, spans)
			variance = e.variance(all, len(shared), sharedVariance)
		}
		slopes[piece] = Slope{min(slope, e.SlopeBound), math.Sqrt(max(variance, 0))}
	}
}

// setLowerTail limits the slope below the prices on offer on a day, so that the optimum does not fall far below them:
// no piece there is steeper than the lowest one on offer. It returns the change in log demand at the reference price
// that leaves demand at the prices on offer as it was.
func (e *Equation) setLowerTail(slopes []Slope, x []float64) (change float64) {
	lowest := 1
	if days := slices.IndexFunc(e.Variables, func(v Variable) bool { return v.Kind == DaysToDeparture }); days >= 0 {
		for lowest < len(e.OfferedUntil) && x[days] < e.OfferedUntil[lowest-1] {
			lowest++
		}
	}
	for piece := range lowest {
		if flatter := slopes[lowest].Value - slopes[piece].Value; flatter > 0 {
			if slopes[piece] = slopes[lowest]; piece > 0 {
				change -= flatter * (max(e.PriceKnots[piece], e.ReferencePrice) - max(e.PriceKnots[piece-1], e.ReferencePrice))
			}
		}
	}
	return change
}

// setUpperTail sets the slope above the data, so that the optimum does not rise far above them.
// The slope there is the steepest of the mean slope at the point, the last piece's, and the mean slope over all bookings.
func (e *Equation) setUpperTail(slopes []Slope) {
	top := len(slopes) - 1
	for _, other := range [...]Slope{slopes[top-1], {e.Slope[0].Coefficients[0], math.Sqrt(e.SlopeCovariance[0])}} {
		if other.Value < slopes[top].Value {
			slopes[top] = other
		}
	}
}

// slopeTerms appends the coefficients that count of the terms with a Piece, and adds them to a sum.
func (e *Equation) slopeTerms(entries []weighted, sum float64, piece int, spans []spline.Span) ([]weighted, float64) {
	offset := 0
	for i := range e.Slope {
		term := &e.Slope[i]
		switch {
		case term.Piece != piece:
		case len(term.Bases) == 0:
			entries, sum = append(entries, weighted{offset, 1}), sum+term.Coefficients[0]
		default:
			span := &spans[term.Bases[0]]
			for k, weight := range span.Weights[:e.Bases[term.Bases[0]].Degree+1] {
				entries, sum = append(entries, weighted{offset + span.First + k, weight}), sum+weight*term.Coefficients[span.First+k]
			}
		}
		offset += len(term.Coefficients)
	}
	return entries, sum
}

// variance is that of a sum of coefficients whose columns rise, given the variance of the first few.
func (e *Equation) variance(entries []weighted, known int, variance float64) float64 {
	for i := known; i < len(entries); i++ {
		a := entries[i]
		row, cross := e.SlopeCovariance[a.column*(a.column+1)/2:], 0.0
		for _, b := range entries[:i] {
			cross += b.weight * row[b.column]
		}
		variance += a.weight * (2*cross + a.weight*row[a.column])
	}
	return variance
}

// SetSlopeCovariance stores the covariance of Slope's coefficients. To keep the model file small, it keeps eight digits,
// and nothing of pairs that never count together: those of two pieces, and distant functions of one basis.
func (e *Equation) SetSlopeCovariance(at func(i, j int) float64) {
	type place struct{ piece, basis, function int }
	var places []place
	for _, term := range e.Slope {
		for k := range term.Coefficients {
			p := place{term.Piece, -1, 0}
			if len(term.Bases) > 0 {
				p.basis, p.function = term.Bases[0], k
			}
			places = append(places, p)
		}
	}
	e.SlopeCovariance = make([]float64, 0, len(places)*(len(places)+1)/2)
	var text [24]byte
	for i, a := range places {
		for j, b := range places[:i+1] {
			value := 0.0
			distant := a.basis >= 0 && a.basis == b.basis && max(a.function-b.function, b.function-a.function) > e.Bases[a.basis].Degree
			if !distant && (b.piece == 0 || b.piece == a.piece) {
				value, _ = strconv.ParseFloat(string(strconv.AppendFloat(text[:0], at(i, j), 'e', 7, 64)), 64) // always a valid number
			}
			e.SlopeCovariance = append(e.SlopeCovariance, value)
		}
	}
}
