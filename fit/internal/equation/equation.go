// Package equation holds a fitted demand equation (Meyer et al. 2024, Eq. 3, 5 and 9) and evaluates it:
//
//	log λ = volume + ∫ slope dp, from the reference price to the price
package equation

import (
	"math"

	"farebench/fit/internal/spline"
	"farebench/fit/internal/strength"
)

// MaxPieces is one more than the most price knots that an equation can have.
const MaxPieces = 6

// An Equation is everything that pricing needs of one segment's fit. Prices are in the data's currency.
type Equation struct {
	Variables      []Variable `json:"variables"`
	Bases          []Basis    `json:"bases"`
	ReferencePrice float64    `json:"reference_price"`
	PriceKnots     []float64  `json:"price_knots,omitempty"`
	Volume         []Term     `json:"volume"` // log demand at the reference price
	Slope          []Term     `json:"slope"`
	// SlopeCovariance is the lower triangle, row by row, for the coefficients of Slope in their order.
	SlopeCovariance []float64 `json:"slope_covariance"`
	// SlopeBound is the flattest slope that the fit allowed. It is negative.
	SlopeBound float64 `json:"slope_bound"`
	// Residual is set when the fit had two stages.
	Residual *Residual `json:"residual,omitempty"`
	// Strength says how far single flights depart from the equation.
	Strength strength.Process `json:"strength,omitzero"`
}

// A Basis is a spline basis in one of the equation's variables.
type Basis struct {
	Variable int `json:"variable"`
	spline.Basis
}

// A Term is a constant, a curve in one basis or a surface in two. The last basis counts fastest in Coefficients.
type Term struct {
	Bases        []int     `json:"bases,omitempty"`
	Piece        int       `json:"piece,omitempty"` // from 1, for a slope term that holds on one piece of the prices only
	Coefficients []float64 `json:"coefficients"`
}

// A Response is the equation at one point.
type Response struct {
	Volume                float64
	Slopes, SlopeStandard [MaxPieces]float64 // by piece; SlopeStandard is the standard error
}

// At evaluates the equation at x, which has one value for each variable.
func (e *Equation) At(x []float64) Response {
	var room [24]spline.Span
	spans := e.spans(room[:0], x)
	r := Response{Volume: e.sum(e.Volume, spans)}
	if e.Residual != nil && e.Residual.InSlope {
		r.Volume += e.Residual.Beta * (e.ReferencePrice - e.Residual.usualPrice(e.sum(e.Residual.LogPrice, spans)))
	}
	for piece := range len(e.PriceKnots) + 1 {
		r.Slopes[piece], r.SlopeStandard[piece] = e.slope(piece+1, spans)
	}
	return r
}

func (e *Equation) spans(spans []spline.Span, x []float64) []spline.Span {
	for i := range e.Bases {
		spans = append(spans, e.Bases[i].At(x[e.Bases[i].Variable]))
	}
	return spans
}

func (e *Equation) sum(terms []Term, spans []spline.Span) (total float64) {
	for i := range terms {
		switch term := &terms[i]; len(term.Bases) {
		case 0:
			total += term.Coefficients[0]
		case 1:
			total += e.curve(term.Bases[0], spans, term.Coefficients)
		default:
			outer, inner := term.Bases[0], term.Bases[1]
			for k, weight := range spans[outer].Weights[:e.Bases[outer].Degree+1] {
				total += weight * e.curve(inner, spans, term.Coefficients[(spans[outer].First+k)*e.Bases[inner].Size:])
			}
		}
	}
	return total
}

func (e *Equation) curve(basis int, spans []spline.Span, coefficients []float64) (value float64) {
	span := &spans[basis]
	for k, weight := range span.Weights[:e.Bases[basis].Degree+1] {
		value += weight * coefficients[span.First+k]
	}
	return value
}

func (e *Equation) slope(piece int, spans []spline.Span) (slope, standardError float64) {
	type entry struct {
		column int
		weight float64
	}
	var room [48]entry
	entries, offset := room[:0], 0
	for i := range e.Slope {
		term := &e.Slope[i]
		if term.Piece == 0 || term.Piece == piece {
			span, width := spline.Span{Weights: [spline.Width]float64{1}}, 1
			if len(term.Bases) > 0 {
				span, width = spans[term.Bases[0]], e.Bases[term.Bases[0]].Degree+1
			}
			for k, weight := range span.Weights[:width] {
				slope += weight * term.Coefficients[span.First+k]
				entries = append(entries, entry{offset + span.First + k, weight})
			}
		}
		offset += len(term.Coefficients)
	}
	variance := 0.0
	for i, a := range entries {
		row := e.SlopeCovariance[a.column*(a.column+1)/2:]
		cross := 0.0
		for _, b := range entries[:i] {
			cross += b.weight * row[b.column]
		}
		variance += a.weight * (2*cross + a.weight*row[a.column])
	}
	return min(slope, e.SlopeBound), math.Sqrt(max(variance, 0))
}
