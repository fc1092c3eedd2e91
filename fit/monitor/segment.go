package monitor

import (
	"context"
	"math"
	"slices"

	"farebench/fit/internal/strength"
	"farebench/fit/model"
	"farebench/internal/calendar"
)

// A segment is the recent rows of one of the model's segments, and what its report says of the model's own error.
type segment struct {
	index      int
	entry      *model.Entry
	rows       []row
	earlier    []row // of the same flights before the window, kept only where the model has flight strength
	process    strength.Process
	flights    int
	lastFlight int32
	dated      bool
	// corrected is set when the model's slope is free of the endogeneity of prices.
	corrected                            bool
	dispersion, slopeError, weeklySpread float64
	fittedToSale, fittedToDeparture      int32
	// doubted is the expected bookings whose forecasts carry each caveat.
	doubted map[model.Caveat]float64
}

func newSegment(m *model.Model, index int) (*segment, error) {
	report, err := m.Report(index)
	if err != nil {
		return nil, err
	}
	slope := report.Demand.Slope
	var process strength.Process
	if size := report.Strength; size != nil {
		process = strength.Process{
			Lasting: size.Lasting * size.Lasting / report.Demand.Dispersion, Wandering: size.Wandering * size.Wandering / report.Demand.Dispersion, Memory: size.Memory,
		}
	}
	return &segment{
		process: process,
		index:   index, entry: &m.Entries()[index], doubted: map[model.Caveat]float64{},
		dated:      m.Inputs.Departure,
		corrected:  report.Uncorrected != nil && m.Origin.Settings.Endogeneity != model.Paper && (process.None() || report.Correction > 0.5),
		dispersion: max(report.Demand.Dispersion, 1), slopeError: slope.StandardError / slope.Estimate,
		weeklySpread: report.Data.WeeklySpread,
		fittedToSale: calendar.Day(report.Data.LastSale), fittedToDeparture: calendar.Day(report.Data.LastDeparture),
	}, nil
}

// add takes a row of a flight. Rows come flight by flight.
func (s *segment) add(r row, flight int32, caveats []model.Caveat) {
	if s.flights == 0 || flight != s.lastFlight {
		s.flights, s.lastFlight = s.flights+1, flight
	}
	r.flight = int32(s.flights - 1)
	if r.earlier {
		s.earlier = append(s.earlier, r)
		return
	}
	s.rows = append(s.rows, r)
	for _, caveat := range caveats {
		s.doubted[caveat] += r.expected
	}
}

const (
	fewestBookings = 30 // to read a sensitivity from
	// A few weeks of sales cover only a part of the model's curves, whose error is larger than that of their average.
	// These multiply the variances of the average level and slope.
	localLevel, localSlope = 10, 3
)

func (s *segment) shift(ctx context.Context) (Shift, error) {
	shift := Shift{Entry: s.index, Key: s.entry.Key}
	first, last := s.rows[0].sold, s.rows[0].sold
	for i := range s.rows {
		r := &s.rows[i]
		shift.Bookings, shift.Expected = shift.Bookings+r.bookings, shift.Expected+r.expected
		first, last = min(first, r.sold), max(last, r.sold)
	}
	if s.dated {
		shift.FirstSale, shift.LastSale = calendar.Date(first), calendar.Date(last)
	}
	if s.listsTickets() {
		shift.Notes = []string{"every row has a booking: add the days without a sale"}
		return shift, nil
	}
	setCells(s.rows, first, last)
	m, err := s.measure(ctx, shift.Bookings)
	if err != nil {
		return shift, err
	}
	if m.obstacle == "" {
		shift.Sensitivity = ratioOf(1+m.delta, m.ofDelta, localSlope*s.slopeError*s.slopeError)
	} else {
		shift.Notes = append(shift.Notes, m.obstacle)
	}
	// Good and bad weeks come in runs, so they even out more slowly than independent ones would.
	weeks := float64(last-first+1) / 7
	perFlight := (s.process.Lasting + s.process.Wandering) / float64(s.entry.Flights)
	ofLevel := localLevel*s.dispersion*(1/s.entry.Bookings+perFlight) + s.weeklySpread*s.weeklySpread/math.Sqrt(weeks)
	if m.level < math.Inf(1) {
		shift.Demand = ratioOf(math.Sqrt(m.level), m.ofRootLevel, ofLevel/4).squared()
	}
	for caveat, expected := range s.doubted {
		if expected > shift.Expected/4 && caveat.Kind != model.NoUpperLimit {
			shift.Notes = append(shift.Notes, caveat.String())
		}
	}
	slices.Sort(shift.Notes)
	return shift, nil
}

// listsTickets reports whether the days without a sale seem to be missing, which would look like a rise in demand.
func (s *segment) listsTickets() bool {
	blankDays, singles := 0.0, 0 // blankDays is the expected number of days with no sale
	for i := range s.rows {
		if s.rows[i].bookings < 1 {
			return false
		}
		if s.rows[i].bookings == 1 {
			singles++
		}
		blankDays += math.Exp(-s.rows[i].expected)
	}
	return blankDays > 5 && singles > len(s.rows)/4
}

// measured are the ratios A and 1 + δ, with the sampling variances of √A and δ.
type measured struct {
	level, delta         float64
	ofRootLevel, ofDelta float64
	// obstacle is why the sensitivity cannot be estimated from the rows. It then stays the model's.
	obstacle string
}

const pricesVaryTooLittle = "prices vary too little to tell the sensitivity"

func (s *segment) measure(ctx context.Context, bookings float64) (measured, error) {
	f, obstacle := math.Inf(1), ""
	if s.corrected {
		f = explainPrices(s.rows)
	} else {
		takePricesAsGiven(s.rows)
	}
	switch {
	case bookings < fewestBookings:
		obstacle = "too few bookings to tell the sensitivity"
	case !(f >= model.WeakInstrument):
		obstacle = "no sensitivity without bidprices that move the price"
	}
	if s.process.None() {
		return s.withoutStrength(obstacle), nil
	}
	return s.withStrength(ctx, obstacle)
}

// withoutStrength measures the ratios, and the sensitivity only if there is no obstacle.
func (s *segment) withoutStrength(obstacle string) measured {
	e := newEstimate(s.rows)
	if obstacle == "" {
		obstacle = pricesVaryTooLittle
		if e.solve() {
			if ofDelta, ofRootLevel := e.variances(s.dispersion, s.flights, true); ofDelta < 1 {
				return measured{level: e.level(), delta: e.delta, ofRootLevel: ofRootLevel, ofDelta: ofDelta}
			}
		}
		e.moveTo(0)
	}
	_, ofRootLevel := e.variances(s.dispersion, s.flights, false)
	return measured{level: e.level(), ofRootLevel: ofRootLevel, obstacle: obstacle}
}
