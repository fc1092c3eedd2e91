package schedule

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"farebench/fit/bookings"
	"farebench/internal/calendar"
	"farebench/internal/flightcolumns"
	"farebench/internal/marketname"
	"farebench/internal/numfmt"
	"farebench/internal/phrase"
	"farebench/internal/table"
	"farebench/scenario"
)

// A File is a schedule: a table with one row for each flight, which gives its seats left and, if known, its current
// price and bidprice.
type File struct {
	Path    string
	Reading table.Options
	// Fitted are the headers that were named for the model's fit.
	Fitted []bookings.Column
	// Wanted says that the user asked for open flights. A table with no selling date is then a schedule even if it has
	// a column of bookings, which must be those so far.
	Wanted bool
}

// The roles of a schedule's columns, as indexes of its fields. The sheet's further inputs follow them.
const (
	marketRole = iota
	originRole
	destinationRole
	numberRole
	departureRole
	timeRole
	sellingRole
	dateRole
	daysRole
	seatsRole
	capacityRole
	bookedRole
	bookingsRole
	priceRole
	bidpriceRole
	roleCount
)

var roleNames = [roleCount]string{
	"market", "origin", "destination", "flight", "departure_date", "departure_time", "booking_date", "date",
	"days_to_departure", "seats_left", "capacity", "booked", "bookings", "price", "bidprice",
}

// A fileReader reads a schedule's rows as flights.
type fileReader struct {
	*table.Reader
	fields             []table.Field
	inputs             []*scenario.Input // those of the fields from roleCount on
	departure, selling int               // the fields of the two dates
	daily              bool              // it has a price and bookings, as a bookings file has
}

var errNoSchedule = errors.New("a schedule needs the columns departure_date and seats_left. Name them with --column ROLE=HEADER.")

func (f File) open(inputs []*scenario.Input) (*fileReader, error) {
	r := &fileReader{departure: departureRole, selling: sellingRole}
	for _, name := range roleNames {
		r.fields = append(r.fields, table.Role(name))
	}
	r.fields[capacityRole].Kind = table.Number
	r.fields[seatsRole].Vague = append(r.fields[seatsRole].Vague, "seats")
	r.fields[priceRole].Names = append(r.fields[priceRole].Names, "current price", "current fare", "own price")
	r.fields[priceRole].Blanks = []string{ClosedClass, "sold out"}
	for _, in := range inputs {
		if !slices.ContainsFunc(r.fields, hasRole(in.Name)) && in.Name != scenario.OwnPrice {
			r.inputs, r.fields = append(r.inputs, in), append(r.fields, FieldOf(in))
		}
	}
	LearnHeaders(r.fields, f.Fitted)
	f.Reading.Columns = ColumnsFor(r.fields, f.Reading.Columns)
	var err error
	if r.Reader, err = table.Open(f.Path, r.fields, f.Reading); err != nil {
		return nil, err
	}
	if err := r.chooseColumns(f.Reading.Columns); err != nil {
		return nil, errors.Join(err, r.Close())
	}
	return r, nil
}

func (r *fileReader) chooseColumns(named []table.Column) error {
	if flightcolumns.MarketFromAirports(r.Reader, named, marketRole, originRole, destinationRole) {
		r.Omit(marketRole)
	} else if r.Has(marketRole) {
		r.Omit(originRole)
		r.Omit(destinationRole)
	}
	r.OmitGuessedThird()
	has := flightcolumns.Dates{Departure: r.Has(departureRole), Booking: r.Has(sellingRole), DaysToDeparture: r.Has(daysRole)}
	switch role, err := flightcolumns.PlainDate(r.Reader, dateRole, has); {
	case err != nil:
		return err
	case role == flightcolumns.DepartureDate:
		r.departure = dateRole
	case role == flightcolumns.BookingDate:
		r.selling = dateRole
	}
	r.daily = r.Has(priceRole) && r.Has(bookingsRole)
	r.Omit(bookingsRole)
	if !r.Has(r.departure) || !r.Has(seatsRole) && (!r.Has(capacityRole) || !r.Has(bookedRole)) {
		return fmt.Errorf("%s: %w", r.Name(), errNoSchedule)
	}
	r.Check = func(b *table.Block) {
		for i, day := range b.Values(r.departure) {
			if math.IsNaN(day) {
				b.Reject(i, r.departure, "the flight has no departure date. Fill it in.")
			}
		}
	}
	return nil
}

// IsSchedule reports whether the file is a schedule. Bookings and snapshots are not: they have many rows for a flight.
func (f File) IsSchedule() bool {
	f.Reading.SkipBadRows = true // the reading proper reports them
	r, err := f.open(nil)
	if err != nil {
		return false
	}
	defer r.Close() //nolint:errcheck // only read from
	if dated := r.Has(r.selling) || r.Has(daysRole); r.daily || !dated {
		return !r.daily || !dated && f.Wanted
	}
	errHistory := errors.New("a flight has rows of two selling days")
	sold := map[scenario.FlightKey]float64{}
	return !errors.Is(r.each(context.Background(), func(f *Flight, selling float64) error {
		if earlier, seen := sold[f.key()]; seen && earlier != selling {
			return errHistory
		}
		sold[f.key()] = selling
		return nil
	}), errHistory)
}

// each visits each row's flight and selling day, which may be NaN.
func (r *fileReader) each(ctx context.Context, visit func(f *Flight, selling float64) error) error {
	return r.Read(ctx, func(b *table.Block) error {
		for i := range b.Len() {
			if err := visit(r.flight(b, i)); err != nil {
				return err
			}
		}
		return nil
	})
}

func (r *fileReader) flight(b *table.Block, i int) (f *Flight, selling float64) {
	label := func(field int) string {
		if !r.Has(field) {
			return ""
		}
		return r.Levels(field)[b.Codes(field)[i]]
	}
	number := func(field int) float64 {
		if !r.Has(field) {
			return math.NaN()
		}
		return b.Values(field)[i]
	}
	market := cmp.Or(label(marketRole), strings.Trim(label(originRole)+"-"+label(destinationRole), "-"))
	f = newFlight(market, int32(number(r.departure)), 0)
	f.Number, f.Hour, f.Bidprice = label(numberRole), number(timeRole)/60, number(bidpriceRole)
	if f.SeatsLeft, f.Capacity = number(seatsRole), number(capacityRole); math.IsNaN(f.SeatsLeft) {
		f.SeatsLeft = f.Capacity - number(bookedRole)
	} else if math.IsNaN(f.Capacity) {
		f.Capacity = f.SeatsLeft + number(bookedRole)
	}
	if price := number(priceRole); price > 0 {
		f.Price = price
	}
	for k, in := range r.inputs {
		own := input{name: cmp.Or(in.Header, in.Name), ofBookings: in.Header != ""}
		if in.Unit == scenario.Label {
			own.value = scenario.Text(label(roleCount + k))
		} else {
			own.value = scenario.Number(number(roleCount + k))
		}
		if own.value.Known {
			f.inputs = append(f.inputs, own)
		}
	}
	if selling = number(r.selling); math.IsNaN(selling) {
		selling = float64(f.Departure) - math.Floor(math.Abs(number(daysRole)))
	}
	return f, selling
}

// Read finds the flights that are open today. Further columns give the inputs that are named.
//
// With a zero today, it is the file's last selling date. A file with none gets the date of the computer's clock or,
// when all its flights have left by then, that of its first departure.
func (f File) Read(ctx context.Context, inputs []*scenario.Input, today time.Time) (*Flights, error) {
	r, err := f.open(inputs)
	if err != nil {
		return nil, err
	}
	defer r.Close() //nolint:errcheck // only read from
	var list []*Flight
	var sold []float64
	if err := r.each(ctx, func(f *Flight, selling float64) error {
		if today.IsZero() || f.Departure >= calendar.Day(today) {
			list, sold = append(list, f), append(sold, selling)
		}
		return nil
	}); err != nil {
		return nil, err
	}
	flights := &Flights{Today: calendar.Day(today), Files: []string{f.Path}, Notices: r.notices()}
	switch {
	case !today.IsZero():
	case len(list) == 0:
		return nil, fmt.Errorf("%s has a header, but no flights. Export the schedule again.", r.Name())
	case slices.ContainsFunc(sold, func(day float64) bool { return !math.IsNaN(day) }):
		flights.Today = int32(slices.MaxFunc(sold, cmp.Compare))
	default:
		flights.Today = calendar.Day(time.Now())
		if slices.MaxFunc(list, (*Flight).compare).Departure < flights.Today {
			flights.Today = slices.MinFunc(list, (*Flight).compare).Departure
		}
		flights.Notices = append(flights.Notices, fmt.Sprintf("%s has no selling date, so today is taken as %s. If that is wrong, give --today.",
			r.Name(), numfmt.Date(flights.Today)))
	}
	seen, twice := map[scenario.FlightKey]bool{}, 0
	for i, f := range list {
		if f.Departure < flights.Today || sold[i] > float64(flights.Today) {
			continue
		}
		if f.DaysToDeparture = int(f.Departure - flights.Today); !math.IsNaN(sold[i]) {
			f.Age = int(flights.Today) - int(sold[i])
		}
		if seen[f.key()] {
			twice++
		}
		flights.List, seen[f.key()] = append(flights.List, f), true
	}
	if twice > 0 {
		flights.Notices = append(flights.Notices, fmt.Sprintf("%s: the market, flight, date and time are those of an earlier row in %s. "+
			"Each row counts as a flight, and such rows share one decision.", r.Name(), numfmt.Count(twice, "row")))
	}
	return Join(flights), nil
}

func (r *fileReader) notices() []string {
	notices := r.Notices()
	for field, f := range r.fields {
		if r.Has(field) && r.Guessed(field) {
			notices = append(notices, fmt.Sprintf("%s: took column %q as %s. If that is wrong, use --column %[3]s=HEADER, or --column %[3]s= for none.",
				r.Name(), r.Header(field), f.Role))
		}
	}
	if unknown := r.Unknown(); len(unknown) > 0 {
		notices = append(notices, fmt.Sprintf("%s: ignored %s. To use one, give --column ROLE=HEADER.", r.Name(), phrase.All(unknown, 8)))
	}
	if !r.Has(priceRole) {
		notices = append(notices, r.Name()+" gives no current price, so there is no gain to rank by. Add a price column.")
	}
	return notices
}

// AddSales gives the flights of a schedule the sales so far of the same flights in a bookings file.
func (fs *Flights) AddSales(booked *Flights) {
	type key struct {
		market, name string
		departure    int32
	}
	index := map[key]*Flight{}
	for _, f := range booked.List {
		market := marketname.Key(f.Market)
		index[key{market, f.Number, f.Departure}], index[key{market, f.key().Time, f.Departure}] = f, f
	}
	for _, f := range fs.List {
		market := marketname.Key(f.Market)
		same := index[key{market, f.Name(), f.Departure}]
		if time := f.key().Time; time != "" {
			same = cmp.Or(index[key{market, time, f.Departure}], same)
		}
		if same != nil && (f.Name() != "" || same.Name() == "") {
			f.sales, f.inputs = same.sales, slices.Concat(same.inputs, f.inputs)
			if math.IsNaN(f.Hour) {
				f.Hour = same.Hour
			}
			if math.IsNaN(f.Capacity) {
				f.Capacity = same.Capacity
			}
		}
	}
}
