package estimator

import (
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"farebench/fit/internal/segments"
	"farebench/fit/model"
	"farebench/internal/calendar"
)

func newEntry(h *segments.History, key model.Key, flights []segments.Flight, turbulence bool) model.Entry {
	entry := model.Entry{Key: key, Flights: len(flights), TypicalDeparture: typicalDeparture(h, key, turbulence)}
	for _, flight := range flights {
		entry.Rows, entry.Bookings = entry.Rows+flight.To-flight.From, entry.Bookings+floats.Sum(h.Bookings[flight.From:flight.To])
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
		if (dates == nil || day != dates[len(dates)-1]) && segments.DepartsOn(key, day) {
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
