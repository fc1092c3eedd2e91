package monitor

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"farebench/fit/bookings"
	"farebench/fit/internal/segments"
	"farebench/fit/model"
	"farebench/internal/calendar"
)

// checkColumns refuses bookings that lack a column that every forecast depends on, since a typical value would raise
// false alarms.
func checkColumns(in *model.Inputs, recent *bookings.Set) error {
	lacks := func(what, role string) error {
		return fmt.Errorf("the recent bookings have no %s, which the model needs. Add it, or name its column with --column %s=HEADER.", what, role)
	}
	for _, t := range recent.Markets {
		switch {
		case len(in.Markets) > 1 && t.Market == "":
			return lacks("market", "market")
		case in.Departure && t.Departure == nil:
			return lacks("departure date", "departure_date")
		case in.Hour && t.Minute == nil:
			return lacks("departure time", "departure_time")
		case in.DaysToDeparture && t.DaysToDeparture == nil:
			return lacks("booking date", "booking_date")
		}
	}
	return nil
}

// A window says which rows count.
type window struct {
	since      time.Time
	skipFitted bool
}

// A rowAssigner forecasts rows, and assigns them to their segments.
type rowAssigner struct {
	model    *model.Model
	window   window
	segments map[int]*segment
	flights  int32 // of the tables assigned so far
	tally    tally
}

func (s *rowAssigner) assign(ctx context.Context, t *bookings.Table) error {
	h := segments.Whole(t)
	if len(s.model.Inputs.Markets) == 0 {
		h.Key.Market = ""
	}
	anyFlight := s.model.OpenFlight()
	anyFlight.Market = h.Key.Market
	if _, err := s.model.Find(anyFlight); err != nil {
		s.tally.unknownMarkets = append(s.tally.unknownMarkets, t.Market)
		return nil //nolint:nilerr // one unknown market must not stop the others
	}
	question := h.Questions(s.model)
	for _, flight := range h.AllFlights() {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.assignFlight(h, flight.From, flight.To, question)
	}
	s.flights += int32(h.Flights)
	return nil
}

func cell[T int16 | int32](column []T, row int) T {
	if column == nil {
		return 0
	}
	return column[row]
}

// sortFlight takes one flight's rows. Those before the window come first, and count only towards its strength.
func (s *rowAssigner) assignFlight(h *segments.History, from, to int, question func(row int) model.Flight) {
	first := from
	for first < to && s.beforeWindow(h, first, question(first)) {
		first++
	}
	if first == to {
		return
	}
	if segment, err := s.segmentOf(question(first)); err == nil && !segment.process.None() {
		for i := from; i < first; i++ {
			_ = s.add(h, i, question(i), true) // a row that cannot be forecast says nothing of the strength
		}
	}
	for i := first; i < to; i++ {
		if err := s.add(h, i, question(i), false); err != nil {
			s.tally.refuse(err.Error(), 1)
		}
	}
}

func sellingDay(h *segments.History, i int) int32 {
	if h.Departure == nil {
		return 0
	}
	return segments.SellingDay(h.Table, i)
}

// beforeWindow reports whether a row is left out for its date, and counts it if so.
func (s *rowAssigner) beforeWindow(h *segments.History, i int, flight model.Flight) bool {
	if h.Departure != nil && sellingDay(h, i) < calendar.Day(s.window.since) {
		s.tally.early++
		return true
	}
	if !s.window.skipFitted {
		return false
	}
	segment, err := s.segmentOf(flight)
	if err != nil || !segment.fittedOn(h, i) {
		return false
	}
	s.tally.skipped++
	return true
}

func (s *segment) fittedOn(h *segments.History, i int) bool {
	return s.dated && sellingDay(h, i) <= s.fittedToSale && cell(h.Departure, i) <= s.fittedToDeparture
}

// add gives a row to its segment, or says why the model has nothing to compare it with.
func (s *rowAssigner) add(t *segments.History, i int, flight model.Flight, earlier bool) error {
	r := row{bookings: t.Bookings[i], price: t.Price[i], bidprice: math.NaN(), daysToGo: cell(t.DaysToDeparture, i), sold: sellingDay(t, i), earlier: earlier}
	segment, err := s.segmentOf(flight)
	if err != nil {
		return err
	}
	if !earlier && segment.fittedOn(t, i) {
		s.tally.overlapping++
	}
	forecast, expected, err := t.Forecast(s.model, flight, i)
	if err != nil {
		return err
	}
	demand := &forecast.Demand
	r.expected, r.slope = expected, demand.Slope(r.price)
	r.z = math.Log(demand.Bookings(r.price) / demand.Bookings(demand.ReferencePrice()))
	const negligible = -20
	if !(r.z > negligible && r.expected > 0) {
		return errors.New("the model expects no bookings at all at their prices. Check their currency.")
	}
	if t.Bidprice != nil {
		r.bidprice = t.Bidprice[i]
	}
	if len(segment.rows) == 0 {
		s.noteStandIns(flight, forecast.Flight)
	}
	segment.add(r, s.flights+t.FlightOf[i], forecast.Caveats)
	return nil
}

// noteStandIns finds the covariates and factors that a forecast had to fill in.
func (s *rowAssigner) noteStandIns(asked, filled model.Flight) {
	for k, c := range s.model.Inputs.Covariates {
		if math.IsNaN(asked.Covariates[k]) && !math.IsNaN(filled.Covariates[k]) {
			s.tally.missing = append(s.tally.missing, c.Name)
		}
	}
	for k, f := range s.model.Inputs.Factors {
		if asked.Factors[k] == "" && filled.Factors[k] != "" {
			s.tally.missing = append(s.tally.missing, f.Name)
		}
	}
}

func (s *rowAssigner) segmentOf(flight model.Flight) (*segment, error) {
	index, err := s.model.Find(flight)
	if err != nil {
		return nil, err
	}
	if days := s.model.Entries()[index].Key.Weekdays; len(days) > 0 && !slices.Contains(days, flight.Departure.Weekday()) {
		return nil, fmt.Errorf("the model has no departures on a %s in their market.", flight.Departure.Weekday())
	}
	if s.segments[index] == nil {
		segment, err := newSegment(s.model, index)
		if err != nil {
			return nil, err
		}
		s.segments[index] = segment
	}
	return s.segments[index], nil
}
