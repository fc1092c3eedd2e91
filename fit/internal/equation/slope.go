package equation

import (
	"math"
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
	var sharedRoom, ownRoom [48]weighted
	shared, mean := e.slopeTerms(sharedRoom[:0], 0, spans)
	sharedVariance := e.variance(shared)
	for piece := range slopes {
		slope, variance := mean, sharedVariance
		if len(slopes) > 1 {
			own, bend := e.slopeTerms(ownRoom[:0], piece+1, spans)
			slope, variance = slope+bend, variance+e.variance(own)+2*e.covariance(own, shared)
		}
		slopes[piece] = Slope{min(slope, e.SlopeBound), math.Sqrt(max(variance, 0))}
	}
}

// setTails chooses slopes beyond the data that never invite a price far beyond it. Both start as the mean slope at the point.
// The lower tail is the flatter of that and the first piece. The upper one is the steepest of that, the last piece and
// the mean slope over all bookings.
func (e *Equation) setTails(slopes []Slope) {
	if slopes[1].Value > slopes[0].Value {
		slopes[0] = slopes[1]
	}
	top := len(slopes) - 1
	for _, other := range [...]Slope{slopes[top-1], {e.Slope[0].Coefficients[0], math.Sqrt(e.SlopeCovariance[0])}} {
		if other.Value < slopes[top].Value {
			slopes[top] = other
		}
	}
}

// slopeTerms appends the coefficients that count of the terms with a Piece, and returns their weighted sum too.
func (e *Equation) slopeTerms(entries []weighted, piece int, spans []spline.Span) (_ []weighted, sum float64) {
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

// variance is that of a sum of coefficients whose columns rise.
func (e *Equation) variance(entries []weighted) (variance float64) {
	for i, a := range entries {
		row, cross := e.SlopeCovariance[a.column*(a.column+1)/2:], 0.0
		for _, b := range entries[:i] {
			cross += b.weight * row[b.column]
		}
		variance += a.weight * (2*cross + a.weight*row[a.column])
	}
	return variance
}

// covariance is that of two sums of coefficients, of which all the later ones' columns are the higher.
func (e *Equation) covariance(later, earlier []weighted) (covariance float64) {
	for _, a := range later {
		row, cross := e.SlopeCovariance[a.column*(a.column+1)/2:], 0.0
		for _, b := range earlier {
			cross += b.weight * row[b.column]
		}
		covariance += a.weight * cross
	}
	return covariance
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
				value, _ = strconv.ParseFloat(string(strconv.AppendFloat(text[:0], at(i, j), 'e', 7, 64)), 64) // it parses what it wrote
			}
			e.SlopeCovariance = append(e.SlopeCovariance, value)
		}
	}
}
