package simulator

import (
	"math"
	"sort"

	"farebench/pricing"
)

// Demand is the true demand for one flight on one selling day.
type Demand struct {
	fare          float64
	volume, slope [2]float64 // of each kind of buyer, at the typical fare
	shape         Shape
	cost          pricing.VariableCost
}

// Bookings is the expected number of bookings at a price.
func (d Demand) Bookings(price float64) float64 {
	if d.slope[0] == d.slope[1] {
		return (d.volume[0] + d.volume[1]) * d.shape.relative(price, d.fare, d.slope[0])
	}
	return d.volume[0]*d.shape.relative(price, d.fare, d.slope[0]) + d.volume[1]*d.shape.relative(price, d.fare, d.slope[1])
}

// ExpectedMargin is what a price is expected to earn over the true variable cost and the bidprice.
func (d Demand) ExpectedMargin(price, bidprice float64) float64 {
	return d.Bookings(price) * (d.cost.Revenue(price) - bidprice)
}

// OptimalPrice is the price with the highest expected margin.
func (d Demand) OptimalPrice(bidprice float64) float64 {
	// For exponential buyers it lies between the best prices for each kind alone. The margin can peak twice there,
	// so each round scans the whole bracket before narrowing it.
	costMargin := d.cost.CostMargin(bidprice)
	low, high := costMargin-1/min(d.slope[0], d.slope[1]), costMargin-1/max(d.slope[0], d.slope[1])
	steps := 10
	if d.shape != Exponential {
		low, high, steps = costMargin, 2*high+d.fare, 60
	}
	for high-low > 1e-5*d.fare {
		step := (high - low) / float64(steps)
		best, most := low, math.Inf(-1)
		for i := range steps + 1 {
			price := low + float64(i)*step
			if margin := d.ExpectedMargin(price, bidprice); margin > most {
				best, most = price, margin
			}
		}
		low, high, steps = best-step, best+step, 10
	}
	return (low + high) / 2
}

// Curve is this demand times a flight's strength, in the form that package pricing takes. It is exact for exponential
// demand. Any other is exact at knots a fifth apart, from 0.3 to 4.6 times the typical fare, and exponential between.
func (d Demand) Curve(strength float64) pricing.Demand {
	if d.shape == Exponential && d.slope[0] == d.slope[1] {
		return &curve{prices: []float64{d.fare}, bookings: []float64{strength * d.Bookings(d.fare)}, slopes: []float64{d.slope[0]}}
	}
	const ratio, pieces = 1.2, 16
	c := new(curve)
	for price := 0.25 * d.fare; len(c.prices) <= pieces; price *= ratio {
		c.prices, c.bookings = append(c.prices, price), append(c.bookings, strength*d.Bookings(price))
		c.slopes = append(c.slopes, math.Log(d.Bookings(ratio*price)/d.Bookings(price))/((ratio-1)*price))
	}
	return c
}

// A curve is exponential from each price to the next. The first piece also covers all lower prices.
type curve struct{ prices, bookings, slopes []float64 }

func (c *curve) Knots() []float64 { return c.prices[1:] }

func (c *curve) piece(price float64) int {
	return sort.Search(len(c.prices)-1, func(i int) bool { return price < c.prices[i+1] })
}

func (c *curve) Slope(price float64) float64 { return c.slopes[c.piece(price)] }

func (c *curve) Bookings(price float64) float64 {
	i := c.piece(price)
	return c.bookings[i] * math.Exp(c.slopes[i]*(price-c.prices[i]))
}
