package model

import (
	"math"

	"farebench/fit/internal/equation"
)

// A Curve is demand by price for one flight on one selling day. It is a pricing.ObservedDemand.
type Curve struct {
	reference float64
	volume    float64    // log demand at the reference price
	seen      [2]float64 // the lowest and the highest price in the data
	knots     []float64
	slopes    [equation.MaxPieces]float64
}

// ReferencePrice is the mean price paid in the segment's data, on which a sensitivity adjustment pivots.
func (c *Curve) ReferencePrice() float64 { return c.reference }

// PricesSeen are the lowest and the highest price in the segment's data. They are zeros in a model of format 1, whose
// prices must stay as they were.
func (c *Curve) PricesSeen() (lowest, highest float64) { return c.seen[0], c.seen[1] }

// Knots are the rising prices at which the slope changes.
func (c *Curve) Knots() []float64 { return c.knots }

// Slope is the derivative of log demand just above a price.
func (c *Curve) Slope(price float64) float64 {
	piece := 0
	for piece < len(c.knots) && price >= c.knots[piece] {
		piece++
	}
	return c.slopes[piece]
}

// Bookings is the expected number of bookings at a price.
func (c *Curve) Bookings(price float64) float64 {
	logDemand := c.volume + c.slopes[0]*(price-c.reference)
	for i, knot := range c.knots {
		logDemand += (c.slopes[i+1] - c.slopes[i]) * (max(price, knot) - max(c.reference, knot))
	}
	return math.Exp(logDemand)
}

// Adjusted multiplies the slope by sensitivity, which must be positive, and demand by volume.
// Sensitivity alone leaves demand at the reference price as it was.
func (c *Curve) Adjusted(sensitivity, volume float64) Curve {
	adjusted := *c
	adjusted.volume += math.Log(volume)
	for i := range adjusted.slopes {
		adjusted.slopes[i] *= sensitivity
	}
	return adjusted
}
