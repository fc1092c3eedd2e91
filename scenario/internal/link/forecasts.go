package link

import (
	"math"
	"slices"

	"farebench/fit/model"
)

// Forecasts sums up a model in a few numbers, to compare within rounding. Each is a sum over all segments: of demand
// at the lowest and the highest price seen, on the first, a typical and the last selling day, and of the usual costs.
func Forecasts(m *model.Model) []float64 {
	sums := make([]float64, 7)
	for entry := range m.Entries() {
		segment, err := m.Segment(entry)
		if err != nil {
			continue
		}
		flight := m.FlightOf(entry)
		for k, days := range [...]float64{float64(segment.Horizon), math.NaN(), 0} {
			flight.DaysToDeparture = days
			if forecast, err := m.Forecast(flight); err == nil {
				sums[2*k] += forecast.Demand.Bookings(segment.LowestPrice)
				sums[2*k+1] += forecast.Demand.Bookings(segment.HighestPrice)
			}
		}
		sums[6] += segment.HighestPrice + segment.Cost().CostMargin(segment.TypicalBidprice)
	}
	if slices.ContainsFunc(sums, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
		return nil // JSON cannot hold them
	}
	return sums
}

// SameForecasts reports whether two models differ by no more than two processors' fits of the same bookings do.
func SameForecasts(a, b []float64) bool {
	const rounding = 1e-7
	return len(a) > 0 && slices.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-y) <= rounding*math.Abs(x) })
}
