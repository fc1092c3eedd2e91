package forms

import (
	"math"
	"slices"
)

// RepeatsSales reports whether rows with no count often repeat a day, class and price. Tickets do, and offers do not.
func RepeatsSales(curves []Curve) bool {
	var rows, repeats, curvesWithRepeats, wholeCopies int
	for _, c := range curves {
		own := 0
		for i := 1; i < len(c); i++ {
			own += oneIf(c[i].Days == c[i-1].Days && c[i].Class == c[i-1].Class && same(c[i].Price, c[i-1].Price))
		}
		rows, repeats = rows+len(c), repeats+own
		curvesWithRepeats, wholeCopies = curvesWithRepeats+oneIf(own > 0), wholeCopies+oneIf(2*own == len(c))
	}
	return 20*repeats > rows && wholeCopies < curvesWithRepeats // offers that were exported twice repeat every row once
}

// A TicketReport counts what JoinTickets met.
type TicketReport struct {
	Joined    float64 // bookings
	NoOffer   float64 // bookings on a day with no price on offer
	NoFlight  float64 // bookings of a flight with no offers, on a date that has some
	Stray     Flight  // one such flight
	Days      int
	Unsold    int // days with no ticket
	Filled    int // days that keep the price of an earlier one
	Uncovered int // days of offers that the list of tickets does not reach
}

// Add counts another market in.
func (r *TicketReport) Add(o TicketReport) {
	r.Joined, r.NoOffer, r.NoFlight = r.Joined+o.Joined, r.NoOffer+o.NoOffer, r.NoFlight+o.NoFlight
	r.Days, r.Unsold, r.Filled, r.Uncovered = r.Days+o.Days, r.Unsold+o.Unsold, r.Filled+o.Filled, r.Uncovered+o.Uncovered
}

// JoinTickets gives each day of the offers the tickets that were sold on it, or none.
//
// Where the offers are daily, a missing day was not on sale. Otherwise a price holds until the next, and the last one
// until departure or the end of the data.
func JoinTickets(offers, tickets []Curve, report *TicketReport) {
	if !areDaily(offers) {
		last := max(lastSellingDay(offers), lastSellingDay(tickets))
		for i, c := range offers {
			offers[i] = c.filled(last)
			report.Filled += len(offers[i]) - len(c)
		}
	}
	byFlight, dates := map[Flight]Curve{}, map[int32]bool{}
	for _, c := range offers {
		byFlight[c[0].Flight], dates[c[0].Departure] = c, true
		for i := range c {
			c[i].Count = 0
		}
	}
	for _, sold := range tickets {
		switch flight := sold[0].Flight; {
		case byFlight[flight] != nil:
			byFlight[flight].sell(sold, report)
		case dates[flight.Departure]:
			report.NoFlight, report.Stray = report.NoFlight+sold.total(), flight
		default:
			report.NoOffer += sold.total()
		}
	}
	leaveOutUncovered(offers)
	for _, c := range offers {
		for i := range c {
			row := &c[i]
			if i > 0 && row.Source == c[i-1].Source {
				row.SeatsLeft = c[i-1].SeatsLeft - c[i-1].Count
			}
			switch {
			case !row.OnSale():
				report.NoOffer += row.Count
			case row.NoCount:
				report.Uncovered++
			default:
				report.Joined, report.Days, report.Unsold = report.Joined+row.Count, report.Days+1, report.Unsold+oneIf(row.Count == 0)
			}
		}
	}
}

// areDaily reports whether most rows follow the one before by a day. A list of price changes seldom does.
func areDaily(curves []Curve) bool {
	var steps, daily int
	for _, c := range curves {
		for i := 1; i < len(c); i++ {
			steps, daily = steps+1, daily+oneIf(c[i-1].Days-c[i].Days == 1)
		}
	}
	return steps > 0 && 5*daily >= 4*steps
}

func lastSellingDay(curves []Curve) int32 {
	last := int32(math.MinInt32)
	for _, c := range curves {
		last = max(last, c[len(c)-1].SellingDay())
	}
	return last
}

// filled repeats each row until the next, and the last one until departure or the given date.
func (c Curve) filled(last int32) (days Curve) {
	for i, row := range c {
		next := int16(-1)
		if i+1 < len(c) {
			next = c[i+1].Days
		}
		days = append(days, row)
		for row.Days--; row.Days > next && row.SellingDay() <= last; row.Days-- {
			row.Revenue = math.NaN()
			days = append(days, row)
		}
	}
	return days
}

func (c Curve) total() (count float64) {
	for i := range c {
		count += c[i].Count
	}
	return count
}

// sell adds a flight's tickets to its days. A day's revenue is the mean of its tickets'.
func (c Curve) sell(tickets Curve, report *TicketReport) {
	for day := range tickets.days() {
		at, found := slices.BinarySearchFunc(c, day[0].Days, func(r Row, days int16) int { return int(days) - int(r.Days) })
		if !found {
			report.NoOffer += day.total()
			continue
		}
		c[at].Count = day.total()
		var revenue, counted float64
		for _, ticket := range day {
			if !math.IsNaN(ticket.Revenue) {
				revenue, counted = revenue+ticket.Revenue*ticket.Count, counted+ticket.Count
			}
		}
		if counted > 0 {
			c[at].Revenue = revenue / counted
		}
	}
}

// leaveOutUncovered marks the offers that the list of tickets does not reach, since those are not days without a sale:
// the selling dates and departures before its first and after its last, and whole flights. It marks each of those sets
// only if, at the usual pace, a set with no ticket at all is too unlikely to be chance.
func leaveOutUncovered(offers []Curve) {
	const beyondChance = 15
	usual, sales, departures := usualPace(offers)
	leaveOut := func(curves []Curve, outside func(*Row) bool) {
		expected := 0.0
		eachRow(curves, func(r *Row) {
			if r.OnSale() && outside(r) {
				expected += usual[r.Days]
			}
		})
		if expected >= beyondChance {
			eachRow(curves, func(r *Row) { r.NoCount = r.NoCount || outside(r) })
		}
	}
	leaveOut(offers, func(r *Row) bool { return r.SellingDay() < sales.first })
	leaveOut(offers, func(r *Row) bool { return r.SellingDay() > sales.last })
	leaveOut(offers, func(r *Row) bool { return r.Departure < departures.first })
	leaveOut(offers, func(r *Row) bool { return r.Departure > departures.last })
	for i, c := range offers {
		if c.total() == 0 {
			leaveOut(offers[i:i+1], func(r *Row) bool { return !r.NoCount })
		}
	}
}

// A period is the days from the first to the last.
type period struct{ first, last int32 }

func (p *period) include(day int32) { p.first, p.last = min(p.first, day), max(p.last, day) }

// usualPace gives the mean sales by days to departure, and the selling and departure dates that have sales.
func usualPace(offers []Curve) (usual []float64, sales, departures period) {
	sales = period{math.MaxInt32, math.MinInt32}
	departures = sales
	var longest int16
	eachRow(offers, func(r *Row) {
		if longest = max(longest, r.Days); r.Count > 0 {
			sales.include(r.SellingDay())
			departures.include(r.Departure)
		}
	})
	usual = make([]float64, longest+1)
	days := make([]float64, longest+1)
	eachRow(offers, func(r *Row) {
		if r.OnSale() {
			days[r.Days]++
			usual[r.Days] += (r.Count - usual[r.Days]) / days[r.Days]
		}
	})
	return usual, sales, departures
}

func eachRow(curves []Curve, visit func(*Row)) {
	for _, c := range curves {
		for i := range c {
			visit(&c[i])
		}
	}
}
