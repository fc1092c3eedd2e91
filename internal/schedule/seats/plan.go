// Package seats plans the rest of one flight's sales: a price for each day and each number of seats left, and what those
// prices are expected to sell.
//
// It solves the same dynamic programme as pricing.SeatValues, to about 1% in a small part of the time, so that a whole
// schedule can be priced. Unlike that function, it keeps its prices, and can sell at them under another demand.
package seats

import (
	"math"
	"slices"
	"sort"

	"farebench/pricing"
)

// Unlimited stands for the seats of a flight that cannot fill.
const Unlimited = -1

// Terms are all that sets a flight's prices, apart from its demand and seats.
type Terms struct {
	Cost   pricing.VariableCost
	Ladder pricing.Ladder // with none, any price can be offered
	Rule   pricing.Rule
	// Floor is the least bidprice. It stands for what a seat is worth to other flights' passengers.
	Floor float64
}

// A Plan is the prices of one flight. The zero value is ready for Solve, which reuses its memory.
type Plan struct {
	terms Terms
	seats int
	days  []day
	// Markup is added to every seat value before it sets a price. Solve clears it.
	Markup float64

	offers, samples []offer   // the days' offers lie in the first; the second is room to work in
	values          []float64 // the days' seat values lie here
	now, trial      []float64
	seller
}

// A day is one selling day of a plan.
type day struct {
	atFloor offer     // offered while the seat value is no more than the floor
	best    []offer   // the offers that earn most at some bidprice
	byRule  []offer   // the offers of the fare rule
	values  []float64 // at the start of the day, of the first seat, the second and so on; further seats are worth nothing
}

// Solve plans the selling days that remain, today first and the day of departure last.
func (p *Plan) Solve(demand []pricing.Demand, seats int, terms Terms) {
	p.terms, p.seats, p.Markup = terms, seats, 0
	p.days, p.offers, p.values, p.now = p.days[:0], p.offers[:0], p.values[:0], p.now[:0]
	for i, d := range demand {
		p.days = append(p.days, p.newDay(d, terms.Ladder.On(float64(len(demand)-1-i))))
	}
	if seats <= 0 || !p.mayFill() {
		return
	}
	for i := range slices.Backward(p.days) {
		p.addDay(p.days[i].best)
		p.values = append(p.values, p.now...)
		p.days[i].values = p.values[len(p.values)-len(p.now):]
	}
}

// SeatValue is the net revenue that the flight would lose today with one seat fewer.
func (p *Plan) SeatValue() float64 {
	if values := p.days[0].values; p.seats > 0 && p.seats <= len(values) {
		return max(values[p.seats-1], 0)
	}
	return 0
}

// mayFill reports whether the seats could run out at the lowest prices worth offering.
func (p *Plan) mayFill() bool {
	most := 0.0
	for _, d := range p.days {
		if len(d.best) > 0 {
			most += d.best[len(d.best)-1].bookings
		}
	}
	return float64(p.seats) < most+5*math.Sqrt(most)+5
}

// addDay moves the seat values one day further from departure. With g(b) the day's best margin at a bidprice b, the
// value v of the nth seat grows as dv(n)/dt = g(v(n)) − g(v(n−1)). Heun's method integrates that.
func (p *Plan) addDay(offers []offer) {
	if len(offers) == 0 {
		return
	}
	// A step spans at most one booking, or the method is unstable, and less where each booking matters more.
	stride := min(0.1+float64(p.seats)/50, 1)
	negligible := 1e-5 * offers[len(offers)-1].net
	// After this many steps every seat is sure to sell at the top fare, and more demand changes nothing.
	for left, steps := 1.0, int(float64(20*p.seats+100)/stride); left > 0 && steps > 0; steps-- {
		// A step carries value two seats further.
		for n := len(p.now); n < p.seats && (n < 2 || p.now[n-2] > negligible); n++ {
			p.now = append(p.now, 0)
		}
		busiest := offers[max(lowestOpen(offers, p.now[len(p.now)-1]), 0)].bookings
		step := min(left, stride/busiest)
		p.trial = append(p.trial[:0], p.now...)
		eulerStep(offers, p.now, p.trial, step, 1)
		eulerStep(offers, p.trial, p.now, step, 0.5)
		left -= step
	}
}

// eulerStep takes a step from some values, and moves others a share of the way to the result.
// The values fall from seat to seat, so one pass finds each one's offer.
func eulerStep(offers []offer, from, to []float64, step, share float64) {
	to = to[:len(from)]
	k, rate, net, before := 0, 0.0, 0.0, 0.0 // offer k is the dearest one that is closed
	for n, value := range from {
		for ; k < len(offers) && value <= offers[k].closes; k++ {
			rate, net = step*offers[k].bookings, offers[k].net
		}
		margin := rate * (net - value)
		to[n], before = to[n]+share*(value+margin-before-to[n]), margin
	}
}

// lowestOpen is the place of the cheapest offer that is open at a bidprice, or -1.
func lowestOpen(offers []offer, bidprice float64) int {
	return sort.Search(len(offers), func(k int) bool { return offers[k].closes < bidprice }) - 1
}

// offerAt returns a day's offer with so many seats left, and the fewest seats with which it is still the offer.
func (p *Plan) offerAt(d *day, seats int) (o *offer, fewest int) {
	value := 0.0
	if seats > 0 && seats <= len(d.values) {
		value = d.values[seats-1]
	}
	o, limit := &d.atFloor, p.terms.Floor
	if bidprice := value + p.Markup; bidprice > limit {
		k := lowestOpen(d.byRule, bidprice*(1-pricing.Tie))
		if k < 0 {
			return &closed, 1
		}
		o, limit = &d.byRule[k], d.byRule[k].closes
	}
	dearer := sort.Search(len(d.values), func(n int) bool { return d.values[n]+p.Markup <= limit })
	return o, min(dearer+1, seats)
}
