package equation

import (
	"math"

	"farebench/fit/internal/spline"
)

// A Residual holds the first stage (Eq. 4, 16, 17), and what its residuals add to log demand, for a fit that follows
// the paper and for any fit of format 1. Other fits have a Control.
//
//	z = Instrument(bidprice)
//	η = LogPrice + PerInstrument·z + Curvature·z²
//	ξ = price − exp(η + Variance/2)
//	shock = Beta·ξ + RelativeBeta·(log price − η − ξ/reference price)
type Residual struct {
	Beta         float64 `json:"beta"`
	RelativeBeta float64 `json:"relative_beta,omitempty"`
	// InSlope lets ξ move with the price, as Eq. 8 prints it. The slope then includes Beta.
	InSlope bool `json:"in_slope,omitempty"`
	// MeanShock is the mean of exp(shock), which the volume includes unless InSlope is set.
	MeanShock float64 `json:"mean_shock,omitempty"`

	LogPrice      []Term  `json:"log_price"`
	PerInstrument []Term  `json:"instrument"`
	Curvature     []Term  `json:"curvature,omitempty"`
	Variance      float64 `json:"variance"`
	BidpriceScale
}

func (r *Residual) usualPrice(eta float64) float64 { return math.Exp(eta + r.Variance/2) }

func (e *Equation) residualShock(x []float64, price, bidprice float64) float64 {
	r := e.Residual
	var room [24]spline.Span
	spans := e.spans(room[:0], x)
	atMeanBidprice := e.sum(r.LogPrice, spans)
	z := r.Instrument(bidprice)
	eta := atMeanBidprice + z*(e.sum(r.PerInstrument, spans)+z*e.sum(r.Curvature, spans))
	if r.InSlope {
		return math.Exp(r.Beta * (r.usualPrice(atMeanBidprice) - r.usualPrice(eta)))
	}
	xi := price - r.usualPrice(eta)
	return math.Exp(r.Beta*xi+r.RelativeBeta*(math.Log(price)-eta-xi/e.ReferencePrice)) / r.MeanShock
}
