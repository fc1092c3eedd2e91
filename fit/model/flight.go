package model

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"farebench/internal/marketname"
	"farebench/internal/phrase"
)

// A Flight is a departure on one selling day. Start from Model.OpenFlight.
// A field that is left open (unset) takes a typical value.
type Flight struct {
	Market          string    // open when empty
	Departure       time.Time // open when zero; only its date counts
	Hour            float64   // the departure time, 7.5 for 07:30; open when NaN
	DaysToDeparture float64   // open when NaN
	Covariates      []float64 // in the order of Inputs.Covariates; open when NaN
	Factors         []string  // in the order of Inputs.Factors; open when empty
}

// OpenFlight returns a flight with everything left open.
func (m *Model) OpenFlight() Flight {
	return Flight{
		Hour:            math.NaN(),
		DaysToDeparture: math.NaN(),
		Covariates:      slices.Repeat([]float64{math.NaN()}, len(m.Inputs.Covariates)),
		Factors:         make([]string, len(m.Inputs.Factors)),
	}
}

// FlightOf returns a flight that the segment at an index of Entries prices, with all else left open.
func (m *Model) FlightOf(index int) Flight {
	entry, f := m.entries[index], m.OpenFlight()
	f.Market, f.Departure = entry.Key.Market, entry.TypicalDeparture
	for _, level := range entry.Key.Levels {
		f.Factors[m.Inputs.factor(level.Factor)] = level.Value
	}
	return f
}

// Find returns the index in Entries of the segment that prices a flight. Where the flight leaves a choice, or departs
// on a weekday that its market never flew, that is the market, and in it the fitted segment, with the most bookings.
func (m *Model) Find(f Flight) (int, error) {
	if len(f.Covariates) != len(m.Inputs.Covariates) || len(f.Factors) != len(m.Inputs.Factors) {
		return 0, fmt.Errorf("the flight does not have this model's covariates and factors. Start from OpenFlight.")
	}
	candidates, err := m.ofMarket(f.Market)
	if err != nil {
		return 0, err
	}
	best, bestServes := -1, false
	for _, i := range candidates {
		entry := &m.entries[i]
		if !m.hasLevels(entry.Key, f) {
			continue
		}
		serves := f.Departure.IsZero() || slices.Contains(entry.Key.Weekdays, f.Departure.Weekday())
		if best < 0 || serves && !bestServes || serves == bestServes && entry.outranks(&m.entries[best]) {
			best, bestServes = i, serves
		}
	}
	if best < 0 {
		return 0, m.noSuchLevels(f, candidates)
	}
	return best, nil
}

func (m *Model) ofMarket(market string) ([]int, error) {
	if market == "" {
		return m.busiest, nil
	}
	if found, ok := m.byMarket[market]; ok {
		return found, nil
	}
	if at := marketname.Find(m.Inputs.Markets, market); at >= 0 {
		return m.byMarket[m.Inputs.Markets[at]], nil
	}
	if len(m.Inputs.Markets) == 0 {
		return nil, fmt.Errorf("the model has no market %q: its bookings named none. Leave the market out.", market)
	}
	return nil, fmt.Errorf("the model has no market %q. Choose one of %s.", market, someOf(m.Inputs.Markets))
}

func (m *Model) hasLevels(key Key, f Flight) bool {
	for _, level := range key.Levels {
		if asked := f.Factors[m.Inputs.factor(level.Factor)]; asked != "" && !strings.EqualFold(asked, level.Value) {
			return false
		}
	}
	return true
}

func (m *Model) noSuchLevels(f Flight, candidates []int) error {
	var asked, known []string
	for _, level := range m.entries[candidates[0]].Key.Levels {
		if value := f.Factors[m.Inputs.factor(level.Factor)]; value != "" {
			asked = append(asked, fmt.Sprintf("%s %q", level.Factor, value))
		}
	}
	for _, i := range candidates {
		known = append(known, m.entries[i].Key.String())
	}
	return fmt.Errorf("the model has no segment for %s. Choose one of %s.", strings.Join(asked, " and "), someOf(known))
}

func someOf(names []string) string { return phrase.Some(names, 8) }
