package stages

import (
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"farebench/fit/internal/segments"
	"farebench/fit/model"
	"farebench/internal/calendar"
)

// A rowRange is the rows of one flight.
type rowRange struct{ from, to int }

// flightsOf returns the flights that a key prices. A fit that serves one key gives it all that it learnt from.
func flightsOf(h *segments.History, key model.Key) (flights []rowRange) {
	for from, to := 0, 1; to <= h.Rows(); to++ {
		if to < h.Rows() && h.FlightOf[to] == h.FlightOf[from] {
			continue
		}
		if len(h.Keys) == 1 || departsOn(key, h.Departure[from]) {
			flights = append(flights, rowRange{from, to})
		}
		from = to
	}
	return flights
}

func departsOn(key model.Key, day int32) bool {
	return slices.Contains(key.Weekdays, calendar.Weekday(day))
}

func newEntry(h *segments.History, key model.Key, flights []rowRange, turbulence bool) model.Entry {
	entry := model.Entry{Key: key, Flights: len(flights), TypicalDeparture: typicalDeparture(h, key, turbulence)}
	for _, flight := range flights {
		entry.Rows, entry.Bookings = entry.Rows+flight.to-flight.from, entry.Bookings+floats.Sum(h.Bookings[flight.from:flight.to])
	}
	return entry
}

// typicalDeparture is a date that the segment prices: the middle of its last year, or in turbulence its very last.
func typicalDeparture(h *segments.History, key model.Key, turbulence bool) time.Time {
	var dates []int32
	for _, day := range slices.Backward(h.Departure) {
		if len(dates) > 0 && day < dates[0]-364 {
			break
		}
		if (dates == nil || day != dates[len(dates)-1]) && departsOn(key, day) {
			dates = append(dates, day)
		}
	}
	switch {
	case dates == nil && h.Rows() > 0 && h.Departure != nil:
		return calendar.Date(h.Departure[h.Rows()-1])
	case dates == nil:
		return time.Time{}
	case turbulence:
		return calendar.Date(dates[0])
	}
	return calendar.Date(dates[len(dates)/2])
}

func inputsOf(h *segments.History, settings model.Settings) model.Inputs {
	in := model.Inputs{Departure: h.Departure != nil, Hour: h.Minute != nil, DaysToDeparture: h.DaysToDeparture != nil}
	if h.Key.Market != "" {
		in.Markets = []string{h.Key.Market}
	}
	for _, c := range h.Covariates {
		if len(c.Values) > 0 && !settings.IsInstrument(c.Name) {
			in.Covariates = append(in.Covariates, model.Covariate{Name: c.Name, From: floats.Min(c.Values), To: floats.Max(c.Values)})
		}
	}
	for i, f := range h.Factors {
		if i == 0 && h.MarketIsFactor {
			in.Markets = f.Levels
		} else if !settings.IsInstrument(f.Name) {
			in.Factors = append(in.Factors, model.Factor{Name: f.Name, Levels: f.Levels})
		}
	}
	return in
}
