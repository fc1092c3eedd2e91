package model

import (
	"cmp"
	"slices"

	"farebench/fit/internal/strength"
)

// A Sale is what one flight sold at one price on one selling day.
type Sale struct {
	DaysToDeparture float64
	Price, Bookings float64
	Bidprice        float64 // NaN when it is not known
	Exposure        float64 // the selling days that the sale stands for; 0 stands for its Span
	Span            int     // the days that it covers, from DaysToDeparture on, when it comes from snapshots; 0 stands for 1
	// Covariates and Factors replace the flight's own on this day, unless they are nil.
	Covariates []float64
	Factors    []string
}

// A Strength is how one flight's demand compares with that of flights like it. The zero value is an average flight.
type Strength struct {
	process    strength.Process
	filter     strength.Filter
	dispersion float64
	lastDay    float64 // the days to departure of the last sale
}

// Strength estimates a flight's strength from its sales so far, the days without a booking included, in any order.
// A segment in which the fit found no flight strength gives an average flight.
func (m *Model) Strength(f Flight, sales []Sale) (Strength, error) {
	index, err := m.Find(f)
	if err != nil {
		return Strength{}, err
	}
	segment, err := m.Segment(index)
	if err != nil {
		return Strength{}, err
	}
	s := segment.NewStrength()
	if s.process.None() {
		return s, nil
	}
	earliestFirst := func(a, b Sale) int { return cmp.Compare(b.DaysToDeparture, a.DaysToDeparture) }
	if !slices.IsSortedFunc(sales, earliestFirst) {
		sales = slices.SortedStableFunc(slices.Values(sales), earliestFirst)
	}
	for _, sale := range sales {
		day := f
		day.DaysToDeparture = sale.DaysToDeparture - float64(max(sale.Span, 1)-1)/2
		if sale.Covariates != nil {
			day.Covariates = sale.Covariates
		}
		if sale.Factors != nil {
			day.Factors = sale.Factors
		}
		forecast, err := m.Forecast(day)
		if err != nil {
			return Strength{}, err
		}
		expected := forecast.Demand.Bookings(sale.Price) * forecast.Shock(sale.Price, sale.Bidprice) * cmp.Or(sale.Exposure, float64(sale.Span), 1)
		s.Observe(day.DaysToDeparture, sale.Bookings, expected)
	}
	return s, nil
}

// NewStrength is the strength of one of the segment's flights before it has sold anything.
func (s *Segment) NewStrength() Strength {
	return Strength{process: s.equation.Strength, filter: s.equation.Strength.Start(), dispersion: s.equation.Dispersion}
}

// Observe takes in the bookings of one selling day, and the number that an average flight would have expected.
// Days must come in the order of time.
func (s *Strength) Observe(daysToDeparture, bookings, expected float64) {
	s.filter, s.lastDay = s.on(daysToDeparture), daysToDeparture
	s.filter.Observe(bookings, expected)
}

// On is the factor by which the flight's demand is expected to exceed a Forecast's, on the day of the last sale or a
// later one. Part of a strength fades with time, so it is nearer to 1 on later days.
func (s Strength) On(daysToDeparture float64) float64 {
	filter := s.on(daysToDeparture)
	return filter.Mean()
}

// Noise says how far the flight's bookings may stray, from a day on. Expected holds an average flight's bookings on that
// day and each later one. The dispersion is the variance of a day's bookings over their mean. The variance is that of
// the flight's true demand on all these days, as a multiple of the demand that On gives.
func (s Strength) Noise(daysToDeparture float64, expected []float64) (dispersion, variance float64) {
	filter, dispersion := s.on(daysToDeparture), cmp.Or(s.dispersion, 1)
	return dispersion, dispersion * filter.Uncertainty(s.process, expected)
}

func (s Strength) on(daysToDeparture float64) strength.Filter {
	if days := s.lastDay - daysToDeparture; days > 0 {
		s.filter.Advance(s.process, s.process.Decay(days))
	}
	return s.filter
}
