package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"farebench/fit/bookings"
	"farebench/internal/marketname"
	"farebench/internal/numfmt"
	"farebench/internal/schedule"
	"farebench/internal/workspace"
	"farebench/scenario"
)

// flightFlags are the flags of every command that works on open flights.
type flightFlags struct{ *stateFlags }

// addFlightFlags adds --today and the flags of addStateFlags.
func addFlightFlags(cmd *cobra.Command) *flightFlags {
	f := &flightFlags{addStateFlags(cmd)}
	f.forFlights = true
	f.addToday()
	return f
}

// addToday adds --today, and lets --column name the columns of a schedule.
func (f *fitFlags) addToday() {
	f.cmd.Flags().Var((*dateValue)(&f.today), "today", "see the open flights as on the morning of this date (default the file's last selling date)")
	others := f.reading.elsewhere
	f.reading.elsewhere = func(role string) bool { return others(role) || isScheduleRole(role) }
}

// isScheduleRole reports whether a role is one that a schedule has, and bookings have not.
func isScheduleRole(role string) bool {
	return slices.Contains([]string{scenario.Alpha0, scenario.Alpha1, scenario.Sensitivity, scenario.DemandAdjustment, scenario.Strength}, role)
}

// readFlights reads the open flights of the files.
func (f *flightFlags) readFlights(state *workspace.State) (*schedule.Flights, error) {
	bar := newProgressLine(f.cmd)
	defer bar.clear()
	return state.Flights.Read(f.cmd.Context(), state.Book.Sheet, bar.reading)
}

// reading serves as the progress function of bookings.Read.
func (p *progressLine) reading(read bookings.Progress) {
	p.show(float64(read.Bytes)/float64(max(read.Total, read.Bytes, 1)), "read "+numfmt.Count(read.Rows, "row"))
}

// price applies --set to the flights, prices them, and prints the notices. It fails when no flight has a price.
func (f *flightFlags) price(sheet *scenario.Sheet, flights *schedule.Flights) (*schedule.Results, error) {
	flights, err := f.narrow(sheet, flights)
	if err != nil {
		return nil, err
	}
	bar := newProgressLine(f.cmd)
	results, err := schedule.Price(f.cmd.Context(), sheet, flights, schedule.Options{Progress: func(done float64) {
		bar.show(done, "pricing "+numfmt.Count(len(flights.List), "flight"))
	}})
	if bar.clear(); err != nil {
		return nil, err
	}
	if base := results.Departures(sheet.Baseline()); schedule.Sum(base).Flights == 0 {
		return nil, fmt.Errorf("no flight has a price. The first is %s: %w", base[0].Flight, base[0].Err)
	}
	notify(f.cmd, slices.Concat(results.Notices(), results.FitNotices())...)
	return results, nil
}

// narrow applies --set. A market, a date or a time picks flights, and any other input replaces the flights' own.
func (f *flightFlags) narrow(sheet *scenario.Sheet, flights *schedule.Flights) (*schedule.Flights, error) {
	for _, name := range f.fixed(sheet) {
		v := sheet.Cell(sheet.Baseline(), name).Value
		switch name {
		case scenario.Market:
			flights = flights.Where(func(f *schedule.Flight) bool { return f.Market == "" || marketname.Same(f.Market, v.Text) })
		case scenario.DepartureDate:
			flights = flights.Between(int32(v.Number), int32(v.Number))
		case scenario.DepartureTime:
			flights = flights.Where(func(f *schedule.Flight) bool { return numfmt.Clock(f.Hour) == numfmt.Clock(v.Number) })
		case scenario.DaysToDeparture, scenario.BookingDate:
			return nil, usageErrorf("--set %s: each flight has its own. To price on another day, give --today.", name)
		default:
			flights = flights.With(name, v)
		}
	}
	if len(flights.List) == 0 {
		return nil, errors.New("there are no such flights. Check the dates, and any market, date or time given with --set.")
	}
	return flights, nil
}
