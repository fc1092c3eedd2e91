package stages

import (
	"math"
	"slices"
)

// guess is a log rate for each row, from the mean bookings at each value of a few variables.
// It saves about half of the iterations.
func (f *frame) guess() []float64 {
	mean := f.Sold / f.exposed
	guess := slices.Repeat([]float64{math.Log(mean)}, f.Rows())
	for _, v := range Varying(f.bookingWeekday, f.Days, f.Hour) {
		effect := v.roughEffect(mean)
		for row, i := range v.Axis.Index {
			guess[row] += effect[i]
		}
	}
	return guess
}

// roughEffect is the log of bookings per day against their mean, in a few bins of the variable.
func (v *Variable) roughEffect(mean float64) []float64 {
	const bins, prior = 14, 3
	var days, sold [bins]float64
	bin := func(i int) int { return min(max(int(bins*(v.Values[i]-v.From)/(v.To-v.From)), 0), bins-1) }
	for i := range v.Values {
		days[bin(i)], sold[bin(i)] = days[bin(i)]+v.Exposure[i], sold[bin(i)]+v.Bookings[i]
	}
	effect := make([]float64, len(v.Values))
	for i := range effect {
		effect[i] = math.Log((sold[bin(i)] + prior) / (days[bin(i)]*mean + prior))
	}
	return effect
}
