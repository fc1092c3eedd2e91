package baselines

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"farebench/fit/bookings"
	"farebench/internal/calendar"
)

// FCST fits a forecaster in the style of Fiig et al. (2014), by Poisson maximum likelihood:
//
//	volume(days to departure) × weekday × departure hour × month × exp(−ln 2·(p/p0 − 1)/(FRAT5 − 1))
//
// with p0 the lowest fare. FRAT5, the fare ratio at which half the buyers sell up, has its own value in each of up to
// five stretches of the horizon. The departure weekday and any further factor also get multipliers.
func FCST(history *bookings.Table) (Forecast, error) {
	mean, err := dailyMean(history)
	if err != nil {
		return nil, err
	}
	f := newFCST(history)
	coefficients, err := f.design(history).fit(history, mean)
	if err != nil {
		return nil, err
	}
	return func(t *bookings.Table) []float64 {
		d := f.design(t)
		return eachRow(t, func(row int) float64 { return math.Exp(d.logMean(row, coefficients)) })
	}, nil
}

// fcst lays out the coefficients: the mean, each multiplier's levels, then a sell-up slope for each stretch.
type fcst struct {
	multipliers []multiplier
	stretches   []float64 // the last day to departure of each, but for the earliest
	// The slope is on (p − centre)/centre. That is the same sell-up curve as on p/p0 − 1, and better conditioned.
	centre float64
}

type multiplier struct {
	value  func(*bookings.Table, int) float64
	levels levels
}

func newFCST(t *bookings.Table) *fcst {
	values := []func(*bookings.Table, int) float64{checkpoint}
	if t.Departure != nil {
		values = append(values, month, departureWeekday)
		if t.DaysToDeparture != nil {
			values = append(values, bookingWeekday)
		}
	}
	if t.Minute != nil {
		values = append(values, hour)
	}
	for i := range t.Factors {
		values = append(values, func(t *bookings.Table, row int) float64 { return float64(t.Factors[i].Codes[row]) })
	}
	f := &fcst{stretches: stretchesOf(t), centre: floats.Sum(t.Price) / float64(t.Rows())}
	for _, value := range values {
		if seen := levelsOf(t, value); len(seen) > 1 {
			f.multipliers = append(f.multipliers, multiplier{value, seen})
		}
	}
	return f
}

// checkpoint groups days to departure as revenue management systems do: single days at the end, weeks further out.
func checkpoint(t *bookings.Table, row int) float64 {
	return math.Floor(2 * math.Sqrt(max(daysToGo(t, row), 0)))
}

func month(t *bookings.Table, row int) float64 {
	return float64(calendar.Date(t.Departure[row]).Month())
}

func departureWeekday(t *bookings.Table, row int) float64 {
	return float64(calendar.Weekday(t.Departure[row]))
}

func bookingWeekday(t *bookings.Table, row int) float64 {
	return float64(calendar.Weekday(t.Departure[row] - int32(t.DaysToDeparture[row])))
}

func hour(t *bookings.Table, row int) float64 { return float64(t.Minute[row] / 60) }

// stretchesOf cuts the horizon into parts with about equal bookings, and enough in each to show a price response.
func stretchesOf(t *bookings.Table) []float64 {
	const most, bookingsEach = 5, 500
	days := levelsOf(t, daysToGo)
	booked := make([]float64, len(days))
	for row, n := range t.Bookings {
		booked[days.nearest(daysToGo(t, row))] += n
	}
	floats.CumSum(booked, booked)
	total := booked[len(booked)-1]
	parts := min(most, math.Floor(total/bookingsEach))
	var ends []float64
	for part := 1.0; part < parts; part++ {
		at, _ := slices.BinarySearch(booked, total*part/parts)
		ends = append(ends, days[at])
	}
	return slices.Compact(ends)
}

func (f *fcst) design(t *bookings.Table) *design {
	d := &design{perRow: len(f.multipliers) + 2, firstSlope: 1, price: make([]float64, t.Rows())}
	for _, m := range f.multipliers {
		d.firstSlope += len(m.levels)
	}
	d.size = d.firstSlope + len(f.stretches) + 1
	d.columns = make([]int32, 0, d.perRow*t.Rows())
	for row, price := range t.Price {
		d.columns = append(d.columns, 0)
		first := 1
		for _, m := range f.multipliers {
			d.columns = append(d.columns, int32(first+m.levels.nearest(m.value(t, row))))
			first += len(m.levels)
		}
		stretch, _ := slices.BinarySearch(f.stretches, daysToGo(t, row))
		d.columns = append(d.columns, int32(first+stretch))
		d.price[row] = price/f.centre - 1
	}
	return d
}
