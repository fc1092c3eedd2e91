package bookings

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"farebench/fit/bookings/internal/forms"
	"farebench/internal/marketname"
	"farebench/internal/numfmt"
)

// joinTickets gives a market's offers their tickets, and returns the groups that are left to convert.
// Tickets with no offers, and offers with no tickets, are set aside for checkUnpaired.
func (c *converter) joinTickets(groups []*group) (rest []*group, err error) {
	isOffers := func(g *group) bool { return !g.tickets && g.meaning == forms.Unknown }
	hasOffers := slices.ContainsFunc(groups, isOffers)
	var tickets, offers []*group
	for _, g := range groups {
		switch {
		case g.tickets || g.countsTickets(hasOffers):
			tickets = append(tickets, g)
		case isOffers(g):
			offers = append(offers, g)
		default:
			rest = append(rest, g)
		}
	}
	switch {
	case tickets == nil:
		for _, g := range offers {
			if g.SeatsLeft != nil || g.from.shape.available {
				rest = append(rest, g)
			} else {
				c.unpaired = append(c.unpaired, g)
			}
		}
	case offers == nil:
		for _, g := range tickets {
			g.tickets, c.unpaired = true, append(c.unpaired, g)
		}
	case len(offers) > 1:
		return nil, fmt.Errorf("%s and %s both look like the prices on offer%s, and have different columns. Give them the same.",
			offers[0].from.name, offers[1].from.name, inMarkets([]string{offers[0].Market}))
	default:
		return append(rest, offers[0]), c.join(offers[0], tickets)
	}
	return rest, nil
}

// countsTickets reports whether rows with a count of sales are tickets. They are if they need offers, and have them or
// a ticket number: they lack the prices, or the days without a sale.
func (g *group) countsTickets(hasOffers bool) bool {
	s := g.from.shape
	if g.meaning != forms.Sales || !g.hasCurves() {
		return false
	}
	if !s.priced && !s.class {
		return true
	}
	if !hasOffers && !s.ticket {
		return false
	}
	zeros := 0
	for _, count := range g.Bookings {
		if count == 0 {
			zeros++
		}
	}
	return 5*zeros < g.Rows() && hasOffers || zeros == 0 // a refund counts as 0
}

func (c *converter) join(offers *group, tickets []*group) error {
	for _, choice := range c.options.Columns {
		if !slices.ContainsFunc(append(tickets, offers), func(g *group) bool { return slices.Contains(g.from.chosen, choice) }) {
			return offers.from.unchosen
		}
	}
	curves, err := c.dailyCurves(offers)
	if err != nil {
		return err
	}
	var sold []forms.Row
	for _, g := range tickets {
		c.divideRevenue(g)
		rows, err := g.ticketsFor(offers, curves)
		if err != nil {
			return err
		}
		sold, c.voided = append(sold, rows...), c.voided+g.Rows()+g.SoldOut-len(rows)
		c.tickets.add(g.tables)
	}
	c.offers.add(offers.tables)
	var report forms.TicketReport
	forms.JoinTickets(curves, forms.Curves(sold), &report)
	if len(sold) > 0 && (report.Joined == 0 || report.NoFlight > report.Joined/4) {
		stray := sold[0].Flight
		if report.NoFlight > 0 {
			stray = report.Stray
		}
		return fmt.Errorf("%s: only %.0f of %.0f bookings%s have a price in %s. Those of a departure on %s have none. Check that both files name the same flights and dates.",
			tickets[0].from.name, report.Joined, report.Joined+report.NoFlight+report.NoOffer, inMarkets([]string{offers.Market}),
			offers.from.name, numfmt.Date(stray.Departure))
	}
	c.joined.Add(report)
	offers.replaceRows(curves, false)
	return nil
}

// A flightKey names a flight in words that two files share.
type flightKey struct {
	departure     int32
	minute        int16
	number, cabin string
}

// ticketsFor gives the group's rows as tickets of the offers' flights.
func (g *group) ticketsFor(offers *group, curves []forms.Curve) ([]forms.Row, error) {
	byNumber := g.Flight != nil && offers.Flight != nil
	byTime := g.Minute != nil && offers.Minute != nil
	// A flight's time may change while it sells, so the time is used only where the number is not enough.
	flights, clash := g.index(offers, curves, byNumber, byTime && !byNumber)
	if clash != nil && byNumber && byTime {
		flights, clash = g.index(offers, curves, true, true)
	} else {
		byTime = byTime && !byNumber
	}
	if clash != nil {
		return nil, fmt.Errorf("%s does not say whether a ticket is for %s, or for another in %s on that date. Give it the columns that tell them apart: flight, departure_time or cabin.",
			g.from.name, offers.flightName(*clash), offers.from.name)
	}
	keyOf := g.keys(byNumber, byTime, offers.cabin != nil)
	mainCabin := -1
	if g.cabin != nil && offers.cabin == nil && len(g.cabin.Levels) > 1 {
		mainCabin = forms.MainCabin(g.cabin.Levels)
	}
	rows := slices.DeleteFunc(g.formRows(1), func(r forms.Row) bool {
		return r.Price == 0 || r.Count == 0 || mainCabin >= 0 && int(r.Cabin) != mainCabin
	})
	for i := range rows {
		row := &rows[i]
		flight, found := flights[keyOf(row.Flight)]
		if !found {
			flight = forms.Flight{Departure: row.Departure, Number: -1}
		}
		if row.Flight, row.Product = flight, 0; math.IsNaN(row.Count) {
			row.Count = 1
		}
	}
	return rows, nil
}

// index finds the offers' flights by key, or gives one whose key another has too.
func (g *group) index(offers *group, curves []forms.Curve, byNumber, byTime bool) (flights map[flightKey]forms.Flight, clash *forms.Flight) {
	keyOf := offers.keys(byNumber, byTime, g.cabin != nil)
	flights = make(map[flightKey]forms.Flight, len(curves))
	for _, c := range curves {
		key := keyOf(c[0].Flight)
		if _, taken := flights[key]; taken {
			return nil, &c[0].Flight
		}
		flights[key] = c[0].Flight
	}
	return flights, nil
}

func (t *Table) keys(byNumber, byTime, byCabin bool) func(forms.Flight) flightKey {
	var numbers []string
	if byNumber {
		numbers = flightNumbers(t.Flight.Levels)
	}
	return func(id forms.Flight) flightKey {
		key := flightKey{departure: id.Departure}
		if byNumber {
			key.number = numbers[id.Number]
		}
		if byTime {
			key.minute = id.Minute
		}
		if byCabin && t.cabin != nil {
			key.cabin = strings.ToUpper(t.cabin.Levels[id.Cabin])
		}
		return key
	}
}

var carrierAndNumber = regexp.MustCompile(`^(?:[A-Z]{2,3}|[A-Z]\d|\d[A-Z])?0*(\d+[A-Z]?)$`)

// flightNumbers makes one flight of LH 0900, LH900 and 900. Where two carriers share a number, the carriers stay.
func flightNumbers(labels []string) []string {
	whole, bare := make([]string, len(labels)), make([]string, len(labels))
	carriers, shared := map[string]string{}, false
	for i, label := range labels {
		whole[i] = marketname.Key(label)
		bare[i] = carrierAndNumber.ReplaceAllString(whole[i], "$1")
		carrier := strings.TrimRight(strings.TrimSuffix(whole[i], bare[i]), "0")
		if other := carriers[bare[i]]; carrier != "" {
			carriers[bare[i]], shared = carrier, shared || other != "" && other != carrier
		}
	}
	if shared {
		return whole
	}
	return bare
}

// checkUnpaired refuses tickets or offers that lack the other. It only leaves them out if other markets have both, or
// if they are a spare sheet of a workbook.
func (c *converter) checkUnpaired(converted int) error {
	for _, g := range c.unpaired {
		what, lack := "tickets", "prices on offer"
		if !g.tickets {
			what, lack = lack, what
		}
		switch {
		case converted > 0 && (c.offers.tables != nil || g.from.workbook != "" && !g.tickets):
			c.say("%s: left out %s of %s%s, for which there are no %s.", g.from.name, numfmt.Count(g.Rows(), "row"), what, inMarkets([]string{g.Market}), lack)
		case !g.from.shape.ticket && g.from.incomplete != nil:
			return g.from.incomplete
		default:
			return ticketsAlone(g.from.name, g.Market)
		}
	}
	return nil
}
