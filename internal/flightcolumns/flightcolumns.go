// Package flightcolumns decides which columns of a table give a flight's market and dates. Bookings, queries and
// schedules all follow these rules.
package flightcolumns

import (
	"fmt"
	"slices"

	"farebench/internal/table"
)

// MarketFromAirports reports whether the market is the pair of airports rather than the market column. It is when the
// table has both airports, and its market column is missing, only guessed, or outranked by --column.
// Market, origin and destination are fields of the reader.
func MarketFromAirports(r *table.Reader, named []table.Column, market, origin, destination int) bool {
	names := func(role string) bool {
		return slices.ContainsFunc(named, func(c table.Column) bool { return c.Header != "" && table.Key(c.Role) == role })
	}
	return r.Has(origin) && r.Has(destination) && !names("market") &&
		(!r.Has(market) || r.Guessed(market) || names("origin") || names("destination"))
}

// Dates says which of the three date columns a table has. Any two give the third.
type Dates struct{ Departure, Booking, DaysToDeparture bool }

// The roles that a column called just "date" can play.
const (
	DepartureDate = "departure_date"
	BookingDate   = "booking_date"
)

// PlainDate returns the role of the field that is called just "date". When the table does not need it, the role is
// empty and the reader omits the column.
func PlainDate(r *table.Reader, date int, has Dates) (role string, err error) {
	switch {
	case !r.Has(date):
		return "", nil
	case has.Departure && has.Booking, (has.Departure || has.Booking) && has.DaysToDeparture:
		r.Omit(date)
		return "", nil
	case has.DaysToDeparture:
		return "", fmt.Errorf("%s: column %q could hold the date of departure or of booking. Say which with --column %q or --column %q.",
			r.Name(), r.Header(date), DepartureDate+"="+r.Header(date), BookingDate+"="+r.Header(date))
	case has.Departure:
		return BookingDate, nil
	}
	return DepartureDate, nil
}
