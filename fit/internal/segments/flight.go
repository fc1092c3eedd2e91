package segments

import (
	"slices"
	"strings"

	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/internal/calendar"
)

// Questions returns a function that converts a row of the history to a model.Flight.
// Inputs that the history lacks are left unset.
// The flights share their slices, so each is valid only until the next call.
func (h *History) Questions(m *model.Model) func(row int) model.Flight {
	flight := m.OpenFlight()
	flight.Market = h.Key.Market
	covariates, factors := make([]int, len(flight.Covariates)), make([]int, len(flight.Factors))
	for i, wanted := range m.Inputs.Covariates {
		covariates[i] = slices.IndexFunc(h.Covariates, func(c bookings.Covariate) bool { return strings.EqualFold(c.Name, wanted.Name) })
	}
	for i, wanted := range m.Inputs.Factors {
		factors[i] = slices.IndexFunc(h.Factors, func(f bookings.Factor) bool { return strings.EqualFold(f.Name, wanted.Name) })
	}
	label := func(factor, row int) string { return h.Factors[factor].Levels[h.Factors[factor].Codes[row]] }
	return func(row int) model.Flight {
		if h.MarketIsFactor {
			flight.Market = label(0, row)
		}
		if h.Departure != nil {
			flight.Departure = calendar.Date(h.Departure[row])
		}
		if h.Minute != nil {
			flight.Hour = float64(h.Minute[row]) / 60
		}
		if h.DaysToDeparture != nil {
			flight.DaysToDeparture = float64(h.DaysToDeparture[row])
		}
		for i, column := range covariates {
			if column >= 0 {
				flight.Covariates[i] = h.Covariates[column].Values[row]
			}
		}
		for i, column := range factors {
			if column >= 0 {
				flight.Factors[i] = label(column, row)
			}
		}
		return flight
	}
}

// Forecast forecasts a row's flight, and returns the bookings that it expects of an average flight at the row's price.
// A row of several days gets their sum, and the forecast of the first, on which its price was set.
func (h *History) Forecast(m *model.Model, question model.Flight, row int) (forecast model.Forecast, expected float64, err error) {
	days := 1
	if h.Span != nil {
		days = int(h.Span[row])
	}
	for later := days - 1; later >= 0; later-- {
		day := question
		day.DaysToDeparture -= float64(later)
		if forecast, err = m.Forecast(day); err != nil {
			return forecast, 0, err
		}
		expected += forecast.Demand.Bookings(h.Price[row]) / float64(days)
	}
	if h.Exposure != nil {
		expected *= h.Exposure[row]
	}
	return forecast, expected, nil
}
