package bookings

import (
	"fmt"
	"slices"
	"strings"

	"farebench/fit/bookings/internal/forms"
	"farebench/internal/flightcolumns"
	"farebench/internal/phrase"
	"farebench/internal/table"
)

// The roles, as indexes of the table's fields. Covariates and factors follow them.
const (
	price = iota
	newBookings
	market
	origin
	destination
	flight
	departureDate
	departureTime
	bookingDate
	plainDate
	daysToDeparture
	bidprice
	revenue
	exposure
	seatsLeft
	currency
	originCountry
	destinationCountry
	held
	class
	available
	capacity
	cabin
	ticket
	originCases
	destinationCases
	roleCount
)

var roleNames = [roleCount]string{
	"price", "bookings", "market", "origin", "destination", "flight", "departure_date", "departure_time", "booking_date",
	"date", "days_to_departure", "bidprice", "revenue", "exposure", "seats_left", "currency", "origin_country",
	"destination_country", "booked", "class", "available", "capacity", "cabin", "ticket", "ocov", "dcov",
}

// closedWords stand for the price of a flight that was not on sale.
var closedWords = []string{
	"closed", "sold out", "soldout", "sold-out", "geschlossen", "ausgebucht", "ausverkauft", "fermé", "complet", "cerrado", "agotado",
}

func roleFields() []table.Field {
	fields := make([]table.Field, roleCount)
	for role, name := range roleNames {
		fields[role] = table.Role(name)
	}
	fields[price].Required, fields[newBookings].Required, fields[price].Blanks = true, true, closedWords
	return fields
}

func (o Options) fields() []table.Field {
	fields := roleFields()
	// These forms are let through here, and assignRoles decides on them.
	if !o.names(price) {
		fields[price].Unless = []string{roleNames[class], roleNames[ticket], roleNames[bookingDate]}
	}
	if !o.names(newBookings) {
		fields[newBookings].Unless = []string{roleNames[held], roleNames[seatsLeft], roleNames[available], roleNames[bookingDate], roleNames[daysToDeparture]}
	}
	fields[class].Unless = []string{roleNames[price]} // --column class=HEADER may be meant for a ladder
	for _, role := range []int{held, class, available, capacity, cabin, ticket} {
		fields[role].Spare = true
	}
	var taken []string
	for _, s := range o.Series {
		taken = append(taken, s.Name)
	}
	if o.CaseCounts || o.Cases != "" {
		taken = append(taken, roleNames[originCases], roleNames[destinationCases])
	}
	for i, name := range slices.Concat(o.Covariates, o.Factors) {
		if hasKey(taken, name) {
			continue
		}
		known := table.Role(name) // so that --factor flight finds a column "Flight No"
		field := table.Field{Role: name, Kind: table.Number, Names: known.Names, Vague: known.Vague, Required: true}
		field.Unless = []string{roleNames[bookingDate]} // tickets take theirs from the offers
		if i >= len(o.Covariates) {
			field.Kind = table.Label
		}
		fields, taken = append(fields, field), append(taken, name)
	}
	return fields
}

// fieldRoles says which of a file's columns are used, and for what.
type fieldRoles struct {
	departure, sold int // the fields of the two dates, which the file may lack
	count           int // the field of the bookings, new or held, which it may lack too
	shape           shape
	lacks           error // of a column that only tickets can do without
	notices         []string
}

// assignRoles omits the columns that are not needed, and finds the role of a column that is just called "date".
func assignRoles(r *table.Reader, o Options) (fieldRoles, error) {
	omit := func(roles ...int) {
		for _, role := range roles {
			r.Omit(role)
		}
	}
	if flightcolumns.MarketFromAirports(r, o.reading().Columns, market, origin, destination) {
		omit(market)
	} else if r.Has(market) {
		omit(origin, destination)
	}
	if !o.CaseCounts || o.Cases != "" {
		omit(originCases, destinationCases)
	}
	if o.Cases == "" && len(o.Series) == 0 {
		omit(originCountry, destinationCountry)
	}
	r.OmitGuessedThird()
	c := fieldRoles{departure: departureDate, sold: bookingDate}
	has := flightcolumns.Dates{Departure: r.Has(departureDate), Booking: r.Has(bookingDate), DaysToDeparture: r.Has(daysToDeparture)}
	switch role, err := flightcolumns.PlainDate(r, plainDate, has); {
	case err != nil:
		return c, err
	case role == flightcolumns.BookingDate:
		c.sold = plainDate
	case role == flightcolumns.DepartureDate:
		c.departure = plainDate
	}
	c.findShape(r, o)
	c.noticeGuesses(r)
	c.noticeLacks(r, o)
	return c, nil
}

// role is the name of a field's role.
func (c fieldRoles) role(field int) string {
	switch field {
	case c.departure:
		return roleNames[departureDate]
	case c.sold:
		return roleNames[bookingDate]
	}
	return roleNames[field]
}

func (c *fieldRoles) noticeGuesses(r *table.Reader) {
	var guesses []string
	for field := range roleCount {
		besideAnother := field == plainDate && r.Has(field) && (r.Has(departureDate) || r.Has(bookingDate))
		// Snapshots often come as a file a day, and the date of a snapshot is no guess there.
		ofSnapshots := field == bookingDate && r.Has(field) && c.shape.count != forms.Sales && strings.HasPrefix(table.Key(r.Header(field)), "snapshot")
		if r.Guessed(field) && field != plainDate && !ofSnapshots || besideAnother {
			guesses = append(guesses, fmt.Sprintf("%q as %s", r.Header(field), c.role(field)))
		}
	}
	if len(guesses) > 0 {
		c.notices = append(c.notices, fmt.Sprintf("%s: took column %s. If that is wrong, use --column ROLE=HEADER, or --column ROLE= for none.",
			r.Name(), strings.Join(guesses, ", ")))
	}
}

// noticeLacks reports unused columns when a role that affects the whole model has no column.
// An unknown header would otherwise silently pool the markets, or flatten the booking curve.
func (c *fieldRoles) noticeLacks(r *table.Reader, o Options) {
	var lacking []string
	lacks := func(role int, has bool) {
		if !has && !slices.ContainsFunc(o.Columns, func(c Column) bool { return table.Key(c.Role) == table.Key(roleNames[role]) }) {
			lacking = append(lacking, roleNames[role])
		}
	}
	lacks(market, r.Has(market) || r.Has(origin) || r.Has(destination))
	departs, sells, counts := r.Has(c.departure), r.Has(c.sold), r.Has(daysToDeparture)
	lacks(departureDate, departs || sells && counts)
	lacks(bookingDate, sells || counts)
	lacks(daysToDeparture, counts || departs && sells)
	lacks(bidprice, r.Has(bidprice) || !slices.ContainsFunc(r.Unused(), func(header string) bool {
		return strings.Contains(table.Key(header), roleNames[bidprice])
	}))
	if len(lacking) == 0 {
		return
	}
	if unknown := r.Unknown(); len(unknown) > 0 {
		c.notices = append(c.notices, fmt.Sprintf("%s: found no column for %s, and ignored %s. To use one, give --column ROLE=HEADER, --factor or --covariate.",
			r.Name(), phrase.List(lacking, "or"), phrase.All(unknown, 8)))
	}
}
