package stages

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"farebench/pricing"
)

const zeroCost = " The variable cost is taken as zero: set alpha0 and alpha1 before you price."

// variableCost is Eq. 7, by least squares on the rows with a booking. Neither part may be negative.
func (f *frame) variableCost() pricing.VariableCost {
	prices, costs := f.costsOfSales()
	if len(prices) == 0 {
		f.notices = append(f.notices, "The data have no revenue."+zeroCost)
		return pricing.VariableCost{}
	}
	var cost pricing.VariableCost
	if floats.Min(prices) < floats.Max(prices) {
		cost.PerSeat, cost.Share = stat.LinearRegression(prices, costs, nil, false)
	}
	mean := stat.Mean(costs, nil)
	switch {
	case mean < -0.005*f.Reference || mean >= stat.Mean(prices, nil) || cost.Share > 0.95:
		f.notices = append(f.notices, fmt.Sprintf("Revenue averages %.4g at a price of %.4g, or does not rise with it, so it is not "+
			"the price less the variable cost.%s", stat.Mean(prices, nil)-mean, stat.Mean(prices, nil), zeroCost))
		return pricing.VariableCost{}
	case cost.Share <= 0:
		return pricing.VariableCost{PerSeat: max(mean, 0)}
	case cost.PerSeat < 0:
		return pricing.VariableCost{Share: max(floats.Dot(prices, costs)/floats.Dot(prices, prices), 0)}
	}
	return cost
}

// costsOfSales returns the price, and the price less the revenue, of each row that has a booking and a revenue.
func (f *frame) costsOfSales() (prices, costs []float64) {
	most := int(min(float64(len(f.Revenue)), f.Sold))
	prices, costs = make([]float64, 0, most), make([]float64, 0, most)
	for row, revenue := range f.Revenue {
		if f.Bookings[row] > 0 && !math.IsNaN(revenue) {
			prices, costs = append(prices, f.Price[row]), append(costs, f.Price[row]-revenue)
		}
	}
	return prices, costs
}
