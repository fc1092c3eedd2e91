package segments

import (
	"slices"

	"farebench/fit/model"
	"farebench/internal/calendar"
)

// A Flight is the range of a history's rows that one flight has.
type Flight struct{ From, To int }

// AllFlights lists the flights in order.
func (h *History) AllFlights() (flights []Flight) {
	for from, to := 0, 1; to <= h.Rows(); to++ {
		if to == h.Rows() || h.FlightOf[to] != h.FlightOf[from] {
			flights, from = append(flights, Flight{from, to}), to
		}
	}
	return flights
}

// FlightsOf lists the flights of one of the Keys. If the fit has only one key, that is all its flights.
func (h *History) FlightsOf(key model.Key) []Flight {
	return slices.DeleteFunc(h.AllFlights(), func(f Flight) bool { return len(h.Keys) > 1 && !DepartsOn(key, h.Departure[f.From]) })
}

// DepartsOn reports whether a date is one of a key's weekdays.
func DepartsOn(key model.Key, day int32) bool {
	return slices.Contains(key.Weekdays, calendar.Weekday(day))
}
