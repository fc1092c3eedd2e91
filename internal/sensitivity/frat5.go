package sensitivity

import "math"

// A Demand falls exponentially between its knots. Every pricing.Demand is one.
type Demand interface {
	Slope(price float64) float64
	Knots() []float64
}

// Frat5Of is the multiple of a base fare at which demand is half of what it is at that fare.
func Frat5Of(d Demand, baseFare float64) float64 {
	price, toFall := baseFare, math.Ln2
	for _, knot := range d.Knots() {
		if knot <= price {
			continue
		}
		fall := -d.Slope(price) * (knot - price)
		if fall >= toFall {
			break
		}
		price, toFall = knot, toFall-fall
	}
	return (price - toFall/d.Slope(price)) / baseFare
}
