// Package equation holds a fitted demand equation (Meyer et al. 2024, Eq. 3, 5 and 9) and evaluates it:
//
//	log λ = volume + ∫ slope dp, from the reference price to the price
package equation

import (
	"farebench/fit/internal/spline"
	"farebench/fit/internal/strength"
)

// MaxPieces is one more than the most price knots that an equation can have.
const MaxPieces = 10

// An Equation is everything that pricing needs of one segment's fit. Prices are in the data's currency.
type Equation struct {
	Variables      []Variable `json:"variables"`
	Bases          []Basis    `json:"bases"`
	ReferencePrice float64    `json:"reference_price"`
	PriceKnots     []float64  `json:"price_knots,omitempty"`
	// Tails says that the first and last knot are the ends of the data. The slopes beyond them follow from the others.
	Tails bool `json:"tails,omitempty"`
	// OfferedUntil is, for each piece between the tails, the fewest days to departure at which a price below its top was on offer.
	OfferedUntil []float64 `json:"offered_until,omitempty"`
	Volume       []Term    `json:"volume"` // log demand at the reference price
	Slope        []Term    `json:"slope"`
	// SlopeCovariance is the lower triangle, row by row, for the coefficients of Slope in their order.
	// An entry may be zero where its two coefficients never count at the same point.
	SlopeCovariance []float64 `json:"slope_covariance"`
	// SlopeBound is the flattest slope that the fit allowed. It is negative.
	SlopeBound float64 `json:"slope_bound"`
	// One of Control and Residual is set when the fit had two stages.
	Control  *Control  `json:"control,omitempty"`
	Residual *Residual `json:"residual,omitempty"`
	// Strength says how far single flights depart from the equation.
	Strength strength.Process `json:"strength,omitzero"`
	// Dispersion is the variance of a day's bookings over their mean. Zero stands for 1.
	Dispersion float64 `json:"dispersion,omitempty"`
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
	Volume float64
	Slopes [MaxPieces]Slope // by piece
	// Mean is the slope without the bend. It is set only for an equation with Tails.
	Mean Slope
}

// A Slope is the derivative of log demand by price.
type Slope struct{ Value, StandardError float64 }

// At evaluates the equation at x, which has one value for each variable.
func (e *Equation) At(x []float64) Response {
	var room [24]spline.Span
	spans := e.spans(room[:0], x)
	r := Response{Volume: e.sum(e.Volume, spans)}
	if e.Residual != nil && e.Residual.InSlope {
		r.Volume += e.Residual.Beta * (e.ReferencePrice - e.Residual.usualPrice(e.sum(e.Residual.LogPrice, spans)))
	}
	slopes := r.Slopes[:len(e.PriceKnots)+1]
	e.setSlopes(slopes, spans)
	if e.Tails {
		r.Mean = slopes[0]
		r.Volume += e.setLowerTail(slopes, x)
		e.setUpperTail(slopes)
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
