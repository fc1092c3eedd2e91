// Package trial plans a field trial of new prices, and tells from its sales whether they earned more
// (Meyer et al. 2024, Tables 3 and 4).
//
// The plan is a checkerboard. Each market's departure days are influenced and control in turn, so the two groups swap
// weekdays every week, and on any day one direction of a route is influenced and the other is not.
package trial

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"farebench/internal/calendar"
)

// A Route is the markets that are tested against each other.
type Route struct {
	Name              string
	Outbound, Inbound string // the markets' names in the bookings; Inbound is empty for a one-way trial
	// Opposite swaps the route's influenced and control days, as on the paper's OD3.
	Opposite bool
}

// NewRoute names both directions: BBB-AAA for the way back of AAA-BBB, or else "OD1 outbound" and "OD1 inbound".
func NewRoute(name string) Route {
	if ends := strings.Split(name, "-"); len(ends) == 2 && ends[0] != "" && ends[1] != "" && ends[0] != ends[1] {
		return Route{Name: name, Outbound: name, Inbound: ends[1] + "-" + ends[0]}
	}
	return Route{Name: name, Outbound: name + " outbound", Inbound: name + " inbound"}
}

// A Departure is all of a market's flights on one day.
type Departure struct {
	Route      string
	Market     string
	Inbound    bool
	Date       time.Time
	Influenced bool // priced the new way; otherwise a control
}

// A Plan lists a trial's departures.
type Plan []Departure

// MostWeeks is the length of the longest trial: ten years.
const MostWeeks = 520

// Checkerboard plans whole ISO weeks from a Monday, on which each route's outbound flights are influenced.
// It alternates by days and not by week numbers, so the pattern holds across a year of 53 weeks.
func Checkerboard(routes []Route, monday time.Time, weeks int) (Plan, error) {
	if monday.Weekday() != time.Monday {
		return nil, fmt.Errorf("%s is a %s, and a trial runs in whole weeks. Start on a Monday, such as %s.", monday.Format(time.DateOnly),
			monday.Weekday(), monday.AddDate(0, 0, int(8-monday.Weekday())%7).Format(time.DateOnly))
	}
	if weeks < 2 || weeks > MostWeeks {
		return nil, fmt.Errorf("a trial cannot run for %d weeks: each weekday needs an influenced and a control week. Give 2 to %d.", weeks, MostWeeks)
	}
	var plan Plan
	for _, route := range routes {
		for direction, market := range []string{route.Outbound, route.Inbound} {
			if market == "" {
				continue
			}
			for day := range 7 * weeks {
				plan = append(plan, Departure{
					Route: route.Name, Market: market, Inbound: direction == 1,
					Date:       calendar.Date(calendar.Day(monday) + int32(day)),
					Influenced: ((day+direction)%2 == 0) != route.Opposite,
				})
			}
		}
	}
	if err := plan.check(); err != nil {
		return nil, err
	}
	return plan, nil
}

// A slot is a market and a departure day.
type slot struct {
	market string
	day    int32
}

func slotOf(market string, date time.Time) slot {
	return slot{strings.ToUpper(market), calendar.Day(date)}
}

// check allows days to be missing, as when a holiday is taken out, but no other break in the pattern:
// the inference rests on it.
func (p Plan) check() error {
	if len(p) == 0 {
		return errors.New("the plan has no departures. Name at least one route.")
	}
	seen, first := map[slot]bool{}, map[string]Departure{}
	for _, d := range p {
		s := slotOf(d.Market, d.Date)
		if seen[s] {
			return fmt.Errorf("the plan has %s on %s twice. Keep each market in one route.", d.Market, d.Date.Format(time.DateOnly))
		}
		seen[s] = true
		start, known := first[s.market]
		if !known {
			first[s.market] = d
		} else if evenGap := (s.day-calendar.Day(start.Date))%2 == 0; evenGap != (d.Influenced == start.Influenced) {
			return fmt.Errorf("the plan is not a checkerboard: %s on %s is out of step with %s. Days may be left out, but the rest must alternate between influenced and control.",
				d.Market, d.Date.Format(time.DateOnly), start.Date.Format(time.DateOnly))
		}
	}
	return nil
}

// routes lists the plan's routes in its order. A departure that names none is a route with its market.
func (p Plan) routes() []string {
	var names []string
	for _, d := range p {
		if !slices.Contains(names, d.route()) {
			names = append(names, d.route())
		}
	}
	return names
}

func (d Departure) route() string { return cmp.Or(d.Route, d.Market) }
