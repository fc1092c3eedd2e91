package validate

import (
	"math"
	"math/bits"

	"farebench/fit/internal/segments"
	"farebench/fit/model"
)

const (
	dayBands   = 7  // days to departure: 0-1, 2-3, 4-7 and so on
	priceBands = 13 // each a sixth of a natural logarithm wide, around the reference price
	// priorBookings draws the ratio of a thin cell to 1.
	priorBookings = 20
	// mostSignalRows is enough rows to fill the cells.
	mostSignalRows = 30_000
)

// A priceSignal is what an airline's price gives away about a flight's strength: bookings over those of an average
// flight, in cells of days to departure and price. A held-out flight's own bookings cannot be used, and the baselines'
// price effects take in the same signal unawares.
type priceSignal [dayBands][priceBands]struct{ booked, expected float64 }

func cellOf(forecast *model.Forecast, price float64) (day, level int) {
	day = min(bits.Len(uint(max(forecast.Flight.DaysToDeparture, 0)/2)), dayBands-1)
	return day, int(min(max(priceBands/2.0+6*math.Log(price/forecast.Demand.ReferencePrice()), 0), priceBands-1))
}

// learnSignal returns nil unless the model has flight strength.
func (r *run) learnSignal(m *model.Model, training *segments.History) (*priceSignal, error) {
	segment, err := m.Segment(0)
	if err != nil || r.WhatIf || segment.NewStrength() == (model.Strength{}) {
		return nil, err
	}
	signal, question, every := new(priceSignal), training.Questions(m), int32(training.Rows()/mostSignalRows+1)
	for row, flight := range training.FlightOf {
		if flight%every != 0 {
			continue
		}
		forecast, expected, err := r.expect(m, training, question(row), row)
		if err != nil {
			return nil, err
		}
		day, level := cellOf(&forecast, training.Price[row])
		signal[day][level].booked += training.Bookings[row]
		signal[day][level].expected += expected
	}
	return signal, nil
}

// strength is 1 for a nil signal.
func (s *priceSignal) strength(forecast *model.Forecast, price float64) float64 {
	if s == nil {
		return 1
	}
	day, level := cellOf(forecast, price)
	return (s[day][level].booked + priorBookings) / (s[day][level].expected + priorBookings)
}
