// Package schedule applies scenarios to many flights: the advice for each open departure, and totals over them.
//
// Flights come from bookings, from a schedule or from a model's own timetable. Price turns them and a scenario.Sheet
// into Results, which the commands, the screen and the workbook all show. Dates are days since 1 January 1970, and a
// number that is not known is NaN.
package schedule

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"farebench/internal/calendar"
	"farebench/internal/numfmt"
	"farebench/internal/schedule/seats"
	"farebench/scenario"
)

// Flights are the departures to price. They do not change once they are priced.
type Flights struct {
	List  []*Flight // by departure, market, time and number
	Today int32     // the first day that is still to be sold
	// Files are those that the flights were read from. There are none for the sample and for a timetable.
	Files []string
	// Timetable marks flights that were made from a model's timetable. They have no sales so far and unlimited seats.
	Timetable bool
	Notices   []string
}

// A Flight is one departure as it stands on the morning of today.
type Flight struct {
	Market, Number  string // either may be empty
	Departure       int32
	Hour            float64 // 7.5 for 07:30
	DaysToDeparture int
	SeatsLeft       float64
	// Capacity is the file's, or else the seats left and the bookings so far together.
	Capacity        float64
	Price, Bidprice float64 // those in force
	Closed          bool    // not on sale, so it has no price
	// Age is how many days before today the flight's latest row was.
	Age int

	inputs []input // further inputs of the sheet, such as covariates
	sales  []sale  // earliest first
}

// An input is one of a flight's own values. The name is that of a scenario.Input.
type input struct {
	name  string
	value scenario.Value
	// ofBookings marks a covariate or a factor of a bookings file. Its name is then the header.
	ofBookings bool
	// bySale holds a covariate's or a factor's value on the day of each sale. It is nil when that never changes.
	bySale []scenario.Value
}

// A sale is the bookings of one selling day, or of the days between two snapshots.
type sale struct {
	daysToDeparture, span               int16
	price, bookings, bidprice, exposure float64
}

// newFlight returns a flight of which only the market and the dates are known.
func newFlight(market string, departure int32, daysToDeparture int) *Flight {
	unknown := math.NaN()
	return &Flight{
		Market: market, Departure: departure, DaysToDeparture: daysToDeparture,
		Hour: unknown, SeatsLeft: unknown, Capacity: unknown, Price: unknown, Bidprice: unknown,
	}
}

// Name is the flight's number or, with none, its time. It may be empty.
func (f *Flight) Name() string {
	if f.Number == "" && !math.IsNaN(f.Hour) {
		return numfmt.Clock(f.Hour)
	}
	return f.Number
}

// String names the departure, as in "BOS-SAN 411, Sun 24 Jun".
func (f *Flight) String() string {
	name, date := strings.TrimSpace(f.Market+" "+f.Name()), calendar.Date(f.Departure).Format("Mon 2 Jan")
	if name == "" {
		return date
	}
	return name + ", " + date
}

// Booked is the bookings before today, as far as the file shows them.
func (f *Flight) Booked() (bookings float64) {
	for _, s := range f.sales {
		bookings += s.bookings
	}
	return bookings
}

// SoldOut reports whether no seat is left.
func (f *Flight) SoldOut() bool { return f.seats() == 0 }

// mostSeats keeps a mistyped number of seats from filling the memory. No flight of that size fills.
const mostSeats = 100_000

func (f *Flight) seats() int {
	if !(f.SeatsLeft <= mostSeats) {
		return seats.Unlimited
	}
	return int(max(f.SeatsLeft, 0))
}

func (f *Flight) compare(other *Flight) int {
	return cmp.Or(cmp.Compare(f.Departure, other.Departure), cmp.Compare(f.Market, other.Market),
		cmp.Compare(f.Hour, other.Hour), cmp.Compare(f.Number, other.Number))
}

// Join puts the flights of several files together. They must share their today.
func Join(parts ...*Flights) *Flights {
	all := &Flights{Today: parts[0].Today}
	for _, part := range parts {
		all.List, all.Files, all.Notices = append(all.List, part.List...), append(all.Files, part.Files...), append(all.Notices, part.Notices...)
	}
	slices.SortStableFunc(all.List, (*Flight).compare)
	return all
}

// Between returns the flights that depart from one day to another, both included.
func (fs *Flights) Between(from, to int32) *Flights {
	return fs.Where(func(f *Flight) bool { return from <= f.Departure && f.Departure <= to })
}

// Where returns the flights that pass a test.
func (fs *Flights) Where(keep func(*Flight) bool) *Flights {
	part := *fs
	part.List = slices.DeleteFunc(slices.Clone(fs.List), func(f *Flight) bool { return !keep(f) })
	return &part
}

// With returns the flights with one value of an input in place of their own, as --set asks.
func (fs *Flights) With(name string, v scenario.Value) *Flights {
	changed := *fs
	changed.List = make([]*Flight, len(fs.List))
	for i, f := range fs.List {
		f = new(*f)
		number := math.NaN()
		if v.Known {
			number = v.Number
		}
		switch name {
		case scenario.Bidprice:
			f.Bidprice = number
		case scenario.SeatsLeft:
			f.SeatsLeft, f.Capacity = number, number+f.Booked()
		case scenario.OwnPrice:
			f.Price, f.Closed = number, false
		default:
			f.inputs = append(slices.Clip(f.inputs), input{name: name, value: v})
		}
		changed.List[i] = f
	}
	if fs.Timetable && name == scenario.SeatsLeft && v.Known {
		changed.Timetable, changed.Notices = false, slices.Clone(fs.Notices)
		changed.Notices[0] = strings.TrimSuffix(fs.Notices[0], unlimitedSeats)
	}
	return &changed
}

// String gives the number of flights and their dates, as in "152 flights, 1 Jun to 31 Jul 2012".
func (fs *Flights) String() string {
	count := numfmt.Count(len(fs.List), "flight")
	if len(fs.List) == 0 {
		return count
	}
	first, last := calendar.Date(fs.List[0].Departure), calendar.Date(fs.List[len(fs.List)-1].Departure)
	const full = "2 Jan 2006"
	switch {
	case first.Equal(last):
		return count + ", " + last.Format(full)
	case first.Year() == last.Year():
		return fmt.Sprintf("%s, %s to %s", count, first.Format("2 Jan"), last.Format(full))
	}
	return fmt.Sprintf("%s, %s to %s", count, first.Format(full), last.Format(full))
}
