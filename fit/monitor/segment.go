package monitor

import (
	"math"
	"slices"

	"farebench/fit/model"
	"farebench/internal/calendar"
)

// A segment is the recent rows of one of the model's segments, and what its report says of the model's own error.
type segment struct {
	index      int
	entry      *model.Entry
	rows       []row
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
	return &segment{
		index: index, entry: &m.Entries()[index], doubted: map[model.Caveat]float64{},
		dated:      m.Inputs.Departure,
		corrected:  report.Uncorrected != nil && m.Origin.Settings.Endogeneity != model.Paper,
		dispersion: max(report.Demand.Dispersion, 1), slopeError: slope.StandardError / slope.Estimate,
		weeklySpread: report.Data.WeeklySpread,
		fittedToSale: calendar.Day(report.Data.LastSale), fittedToDeparture: calendar.Day(report.Data.LastDeparture),
	}, nil
}

// add takes a row of a flight. Rows come flight by flight.
func (s *segment) add(r row, flight int32, caveats []model.Caveat) {
	if len(s.rows) == 0 || flight != s.lastFlight {
		s.flights, s.lastFlight = s.flights+1, flight
	}
	r.flight = int32(s.flights - 1)
	s.rows = append(s.rows, r)
	for _, caveat := range caveats {
		s.doubted[caveat] += r.expected
	}
}

const (
	fewestBookings = 30 // to read a sensitivity from
	// A few weeks of sales meet only a part of the model's curves, whose error is larger than that of their average.
	// These multiply the variances of the average level and slope.
	localLevel, localSlope = 10, 3
)

func (s *segment) shift() Shift {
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
		return shift
	}
	setCells(s.rows, first, last)
	e, obstacle := s.estimate(shift.Bookings)
	ofDelta, ofRootLevel := e.variances(s.dispersion, s.flights, obstacle == "")
	if obstacle == "" {
		shift.Sensitivity = ratioOf(1+e.delta, ofDelta, localSlope*s.slopeError*s.slopeError)
	} else {
		shift.Notes = append(shift.Notes, obstacle)
	}
	// Good and bad weeks come in runs, so they even out more slowly than independent ones would.
	weeks := float64(last-first+1) / 7
	ofLevel := localLevel*s.dispersion/s.entry.Bookings + s.weeklySpread*s.weeklySpread/math.Sqrt(weeks)
	if level := e.level(); level < math.Inf(1) {
		shift.Demand = ratioOf(math.Sqrt(level), ofRootLevel, ofLevel/4).squared()
	}
	for caveat, expected := range s.doubted {
		if expected > shift.Expected/4 && caveat.Kind != model.NoUpperLimit {
			shift.Notes = append(shift.Notes, caveat.String())
		}
	}
	slices.Sort(shift.Notes)
	return shift
}

// listsTickets reports whether the days without a sale seem to be missing, which would pass for a boom.
func (s *segment) listsTickets() bool {
	blankDays, singles := 0.0, 0 // the first as the model expects them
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

// estimate solves for the sensitivity. Where the rows cannot tell it, it stays the model's, and obstacle says why.
func (s *segment) estimate(bookings float64) (e *estimate, obstacle string) {
	strength := math.Inf(1)
	if s.corrected {
		strength = explainPrices(s.rows)
	} else {
		takePricesAsGiven(s.rows)
	}
	e = newEstimate(s.rows)
	switch {
	case bookings < fewestBookings:
		return e, "too few bookings to tell the sensitivity"
	case !(strength >= model.WeakInstrument):
		return e, "no sensitivity without bidprices that move the price"
	}
	if e.solve() {
		if ofDelta, _ := e.variances(s.dispersion, s.flights, true); ofDelta < 1 {
			return e, ""
		}
	}
	e.moveTo(0)
	return e, "prices vary too little to tell the sensitivity"
}
