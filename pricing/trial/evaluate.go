package trial

import (
	"errors"
	"slices"
	"time"

	"farebench/internal/calendar"
)

// Sales are what a market's flights of one departure day earned. Several for the same day are added up.
type Sales struct {
	Market    string
	Departure time.Time
	Revenue   float64
	Margin    float64 // revenue less the bidprice of each booking
}

// A Result compares influenced with control departures, on one route or on all.
type Result struct {
	Route           string // empty for all routes together
	Pairs           int    // of an influenced and a control departure day
	Revenue, Margin Change
}

// An Evaluation is the outcome of a trial (the paper's Table 4).
type Evaluation struct {
	Routes  []Result // in the plan's order
	Overall Result
	// Missing counts the plan's departure days that the sales lack.
	// Unpaired counts those left out because the same weekday in the other week of their fortnight is missing.
	Missing, Unpaired int
}

// Evaluate compares each influenced departure day with the control day of the same market and weekday in the same
// fortnight. Sales outside the plan are passed over.
//
// Prices were assigned to whole days, so bookings and flights are not independent evidence. Nor are the routes, since a
// holiday moves them together. The unit of evidence is therefore the block: all the pairs of one weekday and fortnight.
// Within it, whatever belongs to a market's weekday cancels, and so does whatever both directions share on a date.
func Evaluate(plan Plan, sales []Sales) (*Evaluation, error) {
	if err := plan.check(); err != nil {
		return nil, err
	}
	e := new(Evaluation)
	pairs := e.pair(plan, sales)
	if e.Missing == len(plan) {
		return nil, errors.New("the bookings hold none of the plan's departures. Check that both name the same markets and dates.")
	}
	if len(pairs) == 0 {
		return nil, errors.New("no influenced day has its control, the same market and weekday in the other week of its fortnight. Give the bookings of the trial's first two weeks of departures at least.")
	}
	for _, route := range plan.routes() {
		result := compare(slices.DeleteFunc(slices.Clone(pairs), func(p pair) bool { return p.route != route }))
		result.Route = route
		e.Routes = append(e.Routes, result)
	}
	e.Overall = compare(pairs)
	return e, nil
}

type pair struct {
	route               string
	block               int // seven to a fortnight, from the plan's first day
	influenced, control Sales
}

func (e *Evaluation) pair(plan Plan, sales []Sales) []pair {
	sold := map[slot]Sales{}
	for _, s := range sales {
		at := slotOf(s.Market, s.Departure)
		sum := sold[at]
		sum.add(s)
		sold[at] = sum
	}
	first, planned := calendar.Day(plan[0].Date), map[slot]bool{}
	for _, d := range plan {
		first, planned[slotOf(d.Market, d.Date)] = min(first, calendar.Day(d.Date)), true
	}
	first -= int32(calendar.Weekday(first)+6) % 7 // fortnights start on a Monday

	var pairs []pair
	for _, d := range plan {
		at := slotOf(d.Market, d.Date)
		day := int(at.day - first)
		partner := slot{at.market, at.day + 7 - 14*int32(day/7%2)}
		own, hasOwn := sold[at]
		other, hasOther := sold[partner]
		switch {
		case !hasOwn:
			e.Missing++
		case !hasOther || !planned[partner]:
			e.Unpaired++
		case d.Influenced:
			pairs = append(pairs, pair{d.route(), day/14*7 + day%7, own, other})
		}
	}
	return pairs
}

func (s *Sales) add(other Sales) {
	s.Revenue += other.Revenue
	s.Margin += other.Margin
}

func compare(pairs []pair) Result {
	slices.SortStableFunc(pairs, func(a, b pair) int { return a.block - b.block })
	var revenue, margin blocks
	fortnights := 0
	for i, p := range pairs {
		if i == 0 || p.block != pairs[i-1].block {
			revenue, margin = append(revenue, block{}), append(margin, block{})
		}
		if i == 0 || p.block/7 != pairs[i-1].block/7 {
			fortnights++
		}
		revenue[len(revenue)-1].add(p.influenced.Revenue, p.control.Revenue)
		margin[len(margin)-1].add(p.influenced.Margin, p.control.Margin)
	}
	return Result{Pairs: len(pairs), Revenue: revenue.change(fortnights), Margin: margin.change(fortnights)}
}
