package simulator

import (
	"math"

	"farebench/pricing"
)

// Demand is the true demand for one flight on one selling day.
type Demand struct {
	fare          float64
	volume, slope [2]float64 // of each kind of buyer, at the typical fare
	cost          pricing.VariableCost
}

// Bookings is the expected number of bookings at a price.
func (d Demand) Bookings(price float64) float64 {
	if d.slope[0] == d.slope[1] {
		return (d.volume[0] + d.volume[1]) * math.Exp(d.slope[0]*(price-d.fare))
	}
	return d.volume[0]*math.Exp(d.slope[0]*(price-d.fare)) + d.volume[1]*math.Exp(d.slope[1]*(price-d.fare))
}

// ExpectedMargin is what a price is expected to earn over the true variable cost and the bidprice.
func (d Demand) ExpectedMargin(price, bidprice float64) float64 {
	return d.Bookings(price) * (d.cost.Revenue(price) - bidprice)
}

// OptimalPrice is the price with the highest expected margin.
func (d Demand) OptimalPrice(bidprice float64) float64 {
	// It lies between the best prices for each kind of buyer alone. The margin can peak twice there,
	// so each round scans the whole bracket before narrowing it.
	costMargin := d.cost.CostMargin(bidprice)
	low, high := costMargin-1/min(d.slope[0], d.slope[1]), costMargin-1/max(d.slope[0], d.slope[1])
	const steps = 10
	for high-low > 1e-5*d.fare {
		step := (high - low) / steps
		best, most := low, math.Inf(-1)
		for i := range steps + 1 {
			price := low + float64(i)*step
			if margin := d.ExpectedMargin(price, bidprice); margin > most {
				best, most = price, margin
			}
		}
		low, high = best-step, best+step
	}
	return (low + high) / 2
}
