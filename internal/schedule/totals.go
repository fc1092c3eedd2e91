package schedule

import (
	"cmp"
	"math"
	"slices"

	"farebench/internal/calendar"
)

// A Total sums departures of one scenario.
type Total struct {
	Group    string
	Flights  int // in the sums
	Unpriced int // flights for which the scenario has no price
	// Sales are repriced for the scenario, Held are at the baseline's prices, and Base are the baseline's own.
	Sales, Held, Base Sales
	// The loads are shares of the capacity, over the flights that have one. They are NaN when none has.
	Load, HeldLoad, BaseLoad float64
	// Change and HeldChange are those of the net revenue, from Base to Sales and from Base to Held.
	Change, HeldChange Interval
	Bridge             Bridge
	// SeatsFreed is the worth, at the flights' own bidprices, of the seats that repricing leaves to connecting passengers.
	// No revenue includes it.
	SeatsFreed float64
	// Gain is the sum of today's gains, without those of unreliable flights.
	Gain float64
}

// An Interval is an estimate with its 95% limits. They allow for the error of the price response, taken to err the same
// way on every flight, and for chance in the number of bookings. They do not allow for a change in the market.
type Interval struct{ Value, Low, High float64 }

// A Bridge splits a change in net revenue into three steps, which add up to it.
type Bridge struct {
	Demand    float64 // other bookings, at the baseline's prices and costs
	Costs     float64 // the scenario's costs, on those bookings
	Repricing float64 // the scenario's own prices and fares
}

// Sum adds up departures of one scenario.
func Sum(departures []*Departure) (t Total) {
	var change, heldChange changeSum
	var capacity, passengers, held, base float64
	for _, d := range departures {
		if d.Err != nil {
			if t.Unpriced++; d.Base == (Sales{}) {
				continue
			}
		}
		t.Flights++
		t.Sales, t.Held, t.Base = t.Sales.plus(d.Sales), t.Held.plus(d.Held), t.Base.plus(d.Base)
		t.Bridge.Demand += d.heldAtBaseCosts - d.Base.Net
		t.Bridge.Costs += d.Held.Net - d.heldAtBaseCosts
		t.Bridge.Repricing += d.Sales.Net - d.Held.Net
		t.SeatsFreed += d.seatsFreed
		change.add(d, d.Sales, d.limits)
		heldChange.add(d, d.Held, d.heldLimits)
		if d.Gain > 0 && !d.Unreliable {
			t.Gain += d.Gain
		}
		if !math.IsNaN(d.Load()) {
			capacity, passengers = capacity+d.Capacity, passengers+d.passengers(d.Sales)
			held, base = held+d.passengers(d.Held), base+d.passengers(d.Base)
		}
	}
	t.Load, t.HeldLoad, t.BaseLoad = passengers/capacity, held/capacity, base/capacity
	t.Change, t.HeldChange = change.interval(), heldChange.interval()
	return t
}

type changeSum struct {
	value, variance float64
	limits          [2]float64
}

func (s *changeSum) add(d *Departure, sales Sales, l limits) {
	change := sales.Net - d.Base.Net
	s.value += change
	for end := range l {
		s.limits[end] += l[end].Net - d.baseLimits[end].Net
	}
	// A change of so much per booking, times a random number of bookings.
	if bookings := max(sales.Bookings, d.Base.Bookings); bookings > 0 {
		s.variance += change * change * (d.noise.Dispersion/bookings + d.noise.Strength)
	}
}

func (s *changeSum) interval() Interval {
	const z95 = 1.96
	chance := z95 * math.Sqrt(s.variance)
	below, above := min(0, s.limits[0], s.limits[1]), max(0, s.limits[0], s.limits[1])
	return Interval{s.value, s.value - math.Hypot(below, chance), s.value + math.Hypot(above, chance)}
}

// Total sums all of scenario i's departures.
func (r *Results) Total(i int) Total { return Sum(r.byScenario[i]) }

// A Grouping says which flights are summed together.
type Grouping string

// The groupings. Months and weekdays are those of departure.
const (
	Ungrouped Grouping = "none"
	ByMarket  Grouping = "market"
	ByMonth   Grouping = "month"
	ByWeekday Grouping = "weekday"
)

// Of names a flight's group, as in BOS-SAN, 2012-06, Sat or all.
func (g Grouping) Of(f *Flight) string {
	switch g {
	case ByMarket:
		return cmp.Or(f.Market, "all")
	case ByMonth:
		return calendar.Date(f.Departure).Format("2006-01")
	case ByWeekday:
		return calendar.Weekday(f.Departure).String()[:3]
	}
	return "all"
}

// A Group is some departures and their total.
type Group struct {
	Total
	Departures []*Departure // in the order in which they were given
}

// Groups splits departures of one scenario. The groups are in the order of their names, or from Monday to Sunday.
func (g Grouping) Groups(departures []*Departure) (groups []Group) {
	places := map[string]int{}
	for _, d := range departures {
		name := g.Of(d.Flight)
		if _, known := places[name]; !known {
			places[name], groups = len(groups), append(groups, Group{})
		}
		groups[places[name]].Departures = append(groups[places[name]].Departures, d)
	}
	for name, at := range places {
		groups[at].Total = Sum(groups[at].Departures)
		groups[at].Group = name
	}
	slices.SortFunc(groups, func(a, b Group) int {
		if g == ByWeekday {
			fromMonday := func(g Group) int { return int(calendar.Weekday(g.Departures[0].Departure)+6) % 7 }
			return cmp.Compare(fromMonday(a), fromMonday(b))
		}
		return cmp.Compare(a.Group, b.Group)
	})
	return groups
}
