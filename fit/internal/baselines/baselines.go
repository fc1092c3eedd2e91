// Package baselines holds the three demand forecasters that Meyer et al. (2024, Appendix 4) compare their model with.
//
// Each takes a table with at least one booking. A table with no Exposure counts every row as a whole selling day,
// and a forecaster does without any other optional column that the table lacks.
package baselines

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"farebench/fit/bookings"
)

// A Forecast gives the expected bookings, always above zero, of each row of a table.
// The table must have the columns that the forecaster was fitted on. Its bookings are not read.
type Forecast func(*bookings.Table) []float64

var errNoBookings = errors.New("the data hold no bookings, so there is nothing to forecast from")

func exposure(t *bookings.Table, row int) float64 {
	if t.Exposure == nil {
		return 1
	}
	return t.Exposure[row]
}

func daysToGo(t *bookings.Table, row int) float64 {
	if t.DaysToDeparture == nil {
		return 0
	}
	return float64(t.DaysToDeparture[row])
}

// dailyMean is the mean bookings per flight and selling day.
func dailyMean(t *bookings.Table) (float64, error) {
	booked, days := floats.Sum(t.Bookings), float64(t.Rows())
	if t.Exposure != nil {
		days = floats.Sum(t.Exposure)
	}
	if !(booked > 0 && days > 0) {
		return 0, errNoBookings
	}
	return booked / days, nil
}

// priorBookings shrinks a cell with few data towards the mean, so that a cell with no sales is not forecast as zero.
const priorBookings = 0.5

func shrunkMean(booked, days, mean float64) float64 {
	return (booked + priorBookings) / (days + priorBookings/mean)
}

func eachRow(t *bookings.Table, perDay func(row int) float64) []float64 {
	expected := make([]float64, t.Rows())
	for row := range expected {
		expected[row] = exposure(t, row) * perDay(row)
	}
	return expected
}

// levels are the distinct values of a column, rising.
type levels []float64

func levelsOf(t *bookings.Table, value func(*bookings.Table, int) float64) levels {
	var seen levels
	for row := range t.Rows() {
		x := value(t, row)
		if at, found := slices.BinarySearch(seen, x); !found {
			seen = slices.Insert(seen, at, x)
		}
	}
	return seen
}

func (l levels) nearest(x float64) int {
	at, _ := slices.BinarySearch(l, x)
	if at == len(l) || at > 0 && x-l[at-1] <= l[at]-x {
		return at - 1
	}
	return at
}

// mostFares is the number of booking classes that the alphabet allows.
const mostFares = 26

// faresOf gives the prices seen or, when they are too many for a ladder, the middles of equally common price bands.
func faresOf(t *bookings.Table) levels {
	days := map[float64]int{}
	for _, price := range t.Price {
		days[price]++
	}
	var prices levels
	for price := range days {
		prices = append(prices, price)
	}
	slices.Sort(prices)
	if len(prices) <= mostFares {
		return prices
	}
	const bands = 12
	var middles levels
	below, band := 0, 0.0
	for _, price := range prices {
		below += days[price]
		if reached := math.Floor(bands*float64(below)/float64(t.Rows()) + 0.5); reached > band {
			middles, band = append(middles, price), reached
		}
	}
	return middles
}
