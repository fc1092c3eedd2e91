package ladders

import (
	"cmp"
	"slices"

	"farebench/internal/schedule/ladders/design"
	"farebench/pricing"
)

// A Histogram is the share of the bookings at optimal prices, in bands of price of equal width.
type Histogram struct{ Prices, Shares []float64 }

func newHistogram(days []design.Day) (h Histogram) {
	const bands, tail = 48, 0.002
	type optimum struct{ price, bookings float64 }
	optima, total := make([]optimum, len(days)), 0.0
	for i, day := range days {
		best := pricing.OptimalPrice(day.Demand, day.Cost, day.Bidprice)
		optima[i], total = optimum{best.Price, day.Weight * best.Demand}, total+day.Weight*best.Demand
	}
	// The few highest prices go into the last band, so that they do not squeeze the others into one.
	slices.SortFunc(optima, func(a, b optimum) int { return cmp.Compare(a.price, b.price) })
	last := len(optima) - 1
	for above := optima[last].bookings; last > 0 && above < tail*total; above += optima[last].bookings {
		last--
	}
	low := optima[0].price
	width := max(optima[last].price-low, low/10) / bands
	h.Shares = make([]float64, bands)
	for band := range bands {
		h.Prices = append(h.Prices, low+width*(float64(band)+0.5))
	}
	for _, o := range optima {
		h.Shares[int(min((o.price-low)/width, bands-1))] += o.bookings / total
	}
	return h
}
