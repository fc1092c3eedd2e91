package pricing

import "math"

// An Optimum is the price that earns the most over the bidprice, and what it is made of (Eq. 8).
type Optimum struct {
	Price          float64 // ProfitMargin + CostMargin
	ProfitMargin   float64
	CostMargin     float64
	Demand         float64
	ExpectedMargin float64
}

// ExpectedMargin is what a price is expected to earn over the variable cost and the bidprice (Eq. 6).
func ExpectedMargin(d Demand, cost VariableCost, bidprice, price float64) float64 {
	return d.Bookings(price) * (cost.Revenue(price) - bidprice)
}

// OptimalPrice is exact. Each piece of demand has one peak, at Eq. 8 or else at the nearer end of the piece,
// and the best of those peaks is the optimum.
func OptimalPrice(d Demand, cost VariableCost, bidprice float64) Optimum {
	costMargin := cost.CostMargin(bidprice)
	knots := d.Knots()
	var best Optimum
	from := costMargin // no lower price earns anything
	for piece := range len(knots) + 1 {
		to := math.Inf(1)
		if piece < len(knots) {
			to = knots[piece]
		}
		if to <= from {
			continue
		}
		profitMargin := min(max(-1/d.Slope(from), from-costMargin), to-costMargin)
		peak := Optimum{Price: costMargin + profitMargin, ProfitMargin: profitMargin, CostMargin: costMargin}
		peak.Demand = d.Bookings(peak.Price)
		peak.ExpectedMargin = peak.Demand * (1 - cost.Share) * profitMargin
		if from == costMargin || peak.ExpectedMargin > best.ExpectedMargin {
			best = peak
		}
		from = to
	}
	return best
}
