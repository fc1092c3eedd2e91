package workspace

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"farebench/fit/bookings"
	"farebench/internal/calendar"
	"farebench/internal/numfmt"
	"farebench/internal/schedule"
	"farebench/internal/table"
	"farebench/samples"
	"farebench/scenario"
)

// A FlightSource says where the open flights are. They are read only when they are wanted.
type FlightSource struct {
	// Asked reports whether the user asked for open flights, with --today, a schedule or saved decisions.
	Asked bool

	schedules, bookings []string
	today               time.Time // zero for the files' last selling date
	sample              bool
	fitted              bool // the model was fitted on these bookings just now
	options             Options
	read                *schedule.Flights // of the bookings, when they had to be read before the fit
}

// None reports whether there is nothing to read flights from.
func (s FlightSource) None() bool { return len(s.schedules)+len(s.bookings) == 0 && !s.sample }

// IsSample reports whether the flights are the sample's.
func (s FlightSource) IsSample() bool { return s.sample }

// FlightsIn gives the source for a file of bookings or a schedule that is opened later. It keeps --today.
func (o Options) FlightsIn(path string, kind Kind) FlightSource {
	s := FlightSource{Asked: true, today: o.Today, options: o}
	s.add(path, kind)
	return s
}

func (s *FlightSource) add(path string, kind Kind) {
	if kind == Schedule {
		s.schedules = append(s.schedules, path)
	} else {
		s.bookings = append(s.bookings, path)
	}
}

// Read reads the flights, as the sheet's model had its bookings read. A schedule lists them if there is one, and
// bookings beside it supply their sales so far. The progress function may be nil.
func (s FlightSource) Read(ctx context.Context, sheet *scenario.Sheet, progress func(bookings.Progress)) (*schedule.Flights, error) {
	if s.None() {
		return nil, errors.New("there are no open flights. Name a file of bookings, or a schedule with departure_date and seats_left.")
	}
	s.options = s.options.Beside(sheet.Source().Model)
	flights, err := s.readAll(ctx, sheet.Inputs(), progress)
	if err != nil {
		return nil, err
	}
	if len(flights.List) == 0 {
		return nil, fmt.Errorf("no flight is open on %s: none departs then or later and has a row by then. Check --today.", numfmt.Date(flights.Today))
	}
	if made := sheet.Decisions(); len(made.List) > 0 && calendar.Day(made.Today) != flights.Today {
		flights.Notices = append(flights.Notices, fmt.Sprintf("The saved decisions are those of another day, and a new decision replaces them. "+
			"To see them, give --today %s.", made.Today.Format(time.DateOnly)))
	}
	return flights, nil
}

func (s FlightSource) readAll(ctx context.Context, inputs []*scenario.Input, progress func(bookings.Progress)) (flights *schedule.Flights, err error) {
	if s.sample {
		today := cmp.Or(s.today, samples.Today())
		return schedule.FromBookings(samples.OpenFlights(today), calendar.Day(today))
	}
	if flights = s.read; flights == nil && len(s.bookings) > 0 {
		if flights, err = s.readBookings(ctx, progress); err != nil {
			return nil, err
		}
	}
	if len(s.schedules) == 0 {
		return schedule.Join(flights), nil
	}
	booked := flights
	if booked != nil {
		s.today = calendar.Date(booked.Today)
	}
	var parts []*schedule.Flights
	for _, path := range s.schedules {
		part, err := s.options.ScheduleFile(path).Read(ctx, inputs, s.today)
		if err != nil {
			return nil, err
		}
		parts, s.today = append(parts, part), calendar.Date(part.Today)
	}
	if flights = schedule.Join(parts...); booked != nil {
		flights.AddSales(booked)
		flights.Files = append(flights.Files, booked.Files...)
	}
	return flights, nil
}

// readBookings reads files that share no market one after another, so that only the largest must fit in memory.
func (s FlightSource) readBookings(ctx context.Context, progress func(bookings.Progress)) (*schedule.Flights, error) {
	reading := s.options.reading(s.options.fitted, s.bookings...)
	reading.Until = s.today
	batches, err := bookings.Batches(ctx, s.bookings, reading, nil)
	if err != nil {
		return nil, err
	}
	var parts []*schedule.Flights
	for _, batch := range batches {
		set, err := batch.Read(ctx, progress)
		if err != nil {
			return nil, err
		}
		today := calendar.Day(s.today)
		if s.today.IsZero() {
			today, err = schedule.LastSellingDay(set)
		}
		part, noDates := schedule.FromBookings(set, today)
		if err := cmp.Or(err, noDates); err != nil {
			return nil, fmt.Errorf("%s: %w", batch.Paths[0], err)
		}
		if parts = append(parts, part); !s.fitted {
			part.Notices = set.Notices // otherwise the fit has given them
		}
	}
	// Files that end on different days are read again, up to the last of those days.
	byToday := func(a, b *schedule.Flights) int { return cmp.Compare(a.Today, b.Today) }
	if last := slices.MaxFunc(parts, byToday).Today; last != slices.MinFunc(parts, byToday).Today {
		s.today = calendar.Date(last)
		return s.readBookings(ctx, progress)
	}
	flights := schedule.Join(parts...)
	flights.Files = s.bookings
	return flights, nil
}

// ScheduleFile says how to read a file as a schedule.
func (o Options) ScheduleFile(path string) schedule.File {
	r := o.Fit.Reading
	reading := table.Options{Decimal: r.Decimal, Dates: r.Dates, Times: r.Times, Encoding: r.Encoding, Sheet: o.Sheet(path), SkipBadRows: r.SkipBadRows}
	for _, c := range slices.Concat(r.Columns, o.ScheduleColumns) {
		reading.Columns = append(reading.Columns, table.Column(c))
	}
	return schedule.File{Path: path, Reading: reading, Fitted: o.fitted.Columns, Wanted: o.wantsFlights()}
}

func (o Options) wantsFlights() bool { return o.ForFlights || !o.Today.IsZero() }

// flightSource settles where the flights are and, for Options.ForFlights, which day is today. That must come before
// a fit, which may see only the days before today.
func (f *Files) flightSource(ctx context.Context, saved *scenario.File) (s FlightSource, err error) {
	o := f.Options
	s = FlightSource{schedules: f.Of(Schedule), bookings: f.Of(Bookings), today: o.Today, options: o}
	if saved != nil && len(saved.Decisions.List) > 0 {
		if s.today.IsZero() && (s.None() || o.AsDecided) {
			s.today = saved.Decisions.Today
		}
		if s.None() {
			s.addDecided(saved, f.Of(Scenarios)[0])
		}
	}
	s.sample = s.None() && len(f.Of(Model))+len(f.Of(Sensitivities)) == 0 && (saved == nil || saved.Model.Sample)
	s.Asked = !s.today.IsZero() || len(s.schedules) > 0
	if !f.Fits() || !s.Asked && !o.ForFlights {
		return s, nil
	}
	s.fitted = true
	if s.today.IsZero() {
		if s.options.fitted, err = o.Fit.ForReading(); err != nil {
			return s, err
		}
		if slices.ContainsFunc(s.bookings, isPipe) {
			return s, errors.New("bookings from a pipe cannot be read for both the fit and the open flights. Save them to a file first.")
		}
		if s.read, err = s.readBookings(ctx, nil); err != nil {
			return s, err
		}
		s.today = calendar.Date(s.read.Today)
	}
	return s, nil
}

func isPipe(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir() && !info.Mode().IsRegular()
}

// addDecided adds the files that saved decisions were made on, from where they were or from beside the scenarios.
func (s *FlightSource) addDecided(saved *scenario.File, scenarios string) {
	for _, was := range saved.Decisions.Files {
		for _, path := range []string{was, filepath.Join(filepath.Dir(scenarios), filepath.Base(was))} {
			if _, err := os.Stat(path); err == nil {
				kind, _ := Identify(path, s.options) // reading it as bookings reports any fault
				s.add(path, kind)
				break
			}
		}
	}
}

// before limits a fit to what was known on the morning of the source's today.
func (s FlightSource) before(o Options) Options {
	if s.today.IsZero() {
		return o
	}
	yesterday := s.today.AddDate(0, 0, -1)
	if o.Fit.Reading.Until = yesterday; o.Fit.Settings.AsOf.IsZero() || o.Fit.Settings.AsOf.After(yesterday) {
		o.Fit.Settings.AsOf = yesterday
	}
	return o
}
