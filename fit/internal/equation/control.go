package equation

import (
	"math"

	"farebench/fit/internal/spline"
)

// A Control holds the first stage, and what its residual adds to log demand (the control function):
//
//	z     = Instrument(bidprice)
//	usual = Usual + PerInstrument·z
//	r     = log(price/reference price) − usual, or with InLevels price/reference price − 1 − usual
//	ξ     = FareSteps.Control(usual, r)
//	shock = exp(min(Beta·ξ, LargestLogShock))
type Control struct {
	BidpriceScale
	InLevels      bool      `json:"in_levels,omitempty"`
	Usual         []Term    `json:"usual"`
	PerInstrument []Term    `json:"per_instrument"`
	FareSteps     FareSteps `json:"fare_steps"`
	Beta          []Term    `json:"beta"`

	// LargestLogShock is the largest in the data.
	LargestLogShock float64 `json:"largest_log_shock"`
	// MeanShock is the mean of the shock, which the volume includes.
	MeanShock float64 `json:"mean_shock"`
}

// InstrumentBins is the number of evenly spaced values to which the instrument is rounded for its curves.
const InstrumentBins = 400

// A BidpriceScale turns a bidprice into the instrument. It is zero when the instrument was another column.
type BidpriceScale struct {
	MeanBidprice float64 `json:"mean_bidprice"`
	Shift        float64 `json:"shift"` // real bidprices are often zero
}

// Instrument is log((bidprice + Shift)/(MeanBidprice + Shift)), or 0 when the bidprice is NaN.
func (b BidpriceScale) Instrument(bidprice float64) float64 {
	if math.IsNaN(bidprice) || b.Shift == 0 {
		return 0
	}
	return math.Log((max(bidprice, 0) + b.Shift) / (b.MeanBidprice + b.Shift))
}

// FareSteps hold the mean of the first stage's residual, and a weight for it, at evenly spaced fitted values.
type FareSteps struct {
	From   float64   `json:"from"`
	To     float64   `json:"to"`
	Mean   []float64 `json:"mean"`
	Weight []float64 `json:"weight"`
}

// Locate returns the point at or below a fitted value, and how far the value lies towards the next point.
func (s *FareSteps) Locate(usual float64) (point int, share float64) {
	if !(usual > s.From) {
		return 0, 0
	}
	at := float64(len(s.Mean)-1) * min((usual-s.From)/(s.To-s.From), 1)
	point = min(int(at), len(s.Mean)-2)
	return point, at - float64(point)
}

// Control is (residual − Mean)·Weight, with both interpolated at the fitted value.
func (s *FareSteps) Control(usual, residual float64) float64 {
	i, share := s.Locate(usual)
	return (residual - s.Mean[i] - share*(s.Mean[i+1]-s.Mean[i])) * (s.Weight[i] + share*(s.Weight[i+1]-s.Weight[i]))
}

// Shock is what knowing ξ multiplies the demand of At by, for a price that was set at a bidprice, which may be NaN.
// It overwrites the instrument's value in x.
func (e *Equation) Shock(x []float64, price, bidprice float64) float64 {
	c := e.Control
	switch {
	case !(price > 0):
		return 1
	case e.Residual != nil:
		return e.residualShock(x, price, bidprice)
	case c == nil || c.Shift == 0 || math.IsNaN(bidprice):
		return 1
	}
	z := c.Instrument(bidprice)
	for i := range e.Variables {
		if v := &e.Variables[i]; v.Kind == Instrument {
			step := (v.To - v.From) / (InstrumentBins - 1)
			x[i] = v.From + step*math.Round((z-v.From)/step)
		}
	}
	var room [24]spline.Span
	spans, response := e.spans(room[:0], x), price/e.ReferencePrice-1
	if !c.InLevels {
		response = math.Log1p(response)
	}
	usual := e.sum(c.Usual, spans) + z*e.sum(c.PerInstrument, spans)
	return math.Exp(min(e.sum(c.Beta, spans)*c.FareSteps.Control(usual, response-usual), c.LargestLogShock)) / c.MeanShock
}
