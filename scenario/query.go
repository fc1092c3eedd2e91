package scenario

import (
	"math"
	"slices"
)

// A Query is a scenario with some inputs replaced. It can be used again and again, by one goroutine at a time.
type Query struct {
	scenario *parsedScenario
	own      []Value // by slot
	ofFlight bool
}

// NewQuery starts a query that asks what scenario i does. The values that are set replace the scenario's.
func (s *Sheet) NewQuery(i int) *Query {
	return &Query{scenario: &s.columns[i], own: make([]Value, s.slots)}
}

// NewFlightQuery starts a query that applies scenario i to another flight. The values that are set are that flight's:
//
//   - They replace the baseline's values, and a formula such as =base+10 works on them.
//   - A plain entry of any other scenario replaces them, but not the market, the dates or the time.
//   - The seats left, the strength and the own price belong to one flight, so no plain entry supplies them.
func (s *Sheet) NewFlightQuery(i int) *Query {
	q := s.NewQuery(i)
	q.ofFlight = true
	return q
}

// Set replaces one of the sheet's inputs, or says why the value is invalid. An empty value puts the scenario's back.
// Whether the model knows a market or a level shows when the query is priced.
func (q *Query) Set(in *Input, v Value) (err error) {
	if in.Unit != Label || in.slot == ruleSlot {
		if v, err = in.accept(v); err != nil {
			return err
		}
	}
	q.own[in.slot] = v
	return nil
}

// Price answers a query of this sheet, just as the sheet would. It overwrites r and reuses its memory, so a caller
// with many queries keeps one Result. Any number of goroutines may call it at once.
func (s *Sheet) Price(q *Query, r *Result) {
	c := q.scenario
	q.ask(c, r)
	if c.scope != nil && !s.inScope(c, r) {
		flight := [...]Value{r.asked[marketSlot], r.asked[departureSlot], r.asked[daysSlot], r.asked[sellingSlot], r.asked[hourSlot]}
		c = &s.columns[s.Baseline()]
		q.ask(c, r)
		copy(r.asked, flight[:])
	}
	s.price(r, q.faultOf(c))
	r.outOfScope = c != q.scenario
}

// picksFlight reports whether a slot holds the market, a date or the time.
func picksFlight(slot int) bool { return slot <= hourSlot }

// ask puts into r the question that the query asks of a scenario.
func (q *Query) ask(c *parsedScenario, r *Result) {
	r.question = question{asked: inherit(r.asked[:0], q.own, c.given), relative: r.relative[:0], ownLadders: c.ladders, model: c.model, ofFlight: q.ofFlight}
	for _, f := range c.relative {
		if q.ofFlight || q.own[f.input.slot] == (Value{}) {
			r.relative = append(r.relative, relative{input: f.input, formula: f.formula})
		}
	}
	if !q.ofFlight {
		return
	}
	for slot, entered := range c.own {
		switch {
		case slot == seatsSlot, slot == strengthSlot, slot == ownPriceSlot:
			r.asked[slot] = q.own[slot]
		case entered.Known && !picksFlight(slot) && !c.isBaseline:
			r.asked[slot] = entered
		}
	}
}

// faultOf returns the first fault of a scenario that the query does not override.
func (q *Query) faultOf(c *parsedScenario) error {
	at := slices.IndexFunc(c.faults, func(f fault) bool {
		if f.slot == noSlot {
			return true
		}
		if q.ofFlight && !c.isBaseline && !picksFlight(f.slot) {
			_, isRelative := c.baseAt(f.slot)
			return !isRelative
		}
		return !f.ownFlight && q.own[f.slot] == Value{}
	})
	if at < 0 {
		return nil
	}
	return c.faults[at].err
}

// inScope reports whether the flight that r asks about is within a scenario's limits.
func (s *Sheet) inScope(c *parsedScenario, r *Result) bool {
	flight := r.asked
	if !flight[marketSlot].Known || !flight[departureSlot].Known {
		s.start(r)
		if flight = r.inputs; s.forecast(r, s.main) != nil {
			return true // pricing reports it
		}
	}
	return c.scope.Covers(flight[marketSlot].Text, flight[departureSlot].or(math.NaN()))
}

// dateSlots hold three inputs of which any two give the third, in the order in which they are inherited.
var dateSlots = [...]int{departureSlot, daysSlot, sellingSlot}

// inherit appends own to row, with base's values where own has none. It inherits no date that own's dates settle.
func inherit(row, own, base []Value) []Value {
	row = append(row, own...)
	for slot := range own {
		if !own[slot].Known && own[slot].Text == "" {
			row[slot] = base[slot]
		}
	}
	known := 0
	for _, slot := range dateSlots {
		if own[slot].Known {
			known++
		}
	}
	for _, slot := range dateSlots {
		if row[slot].Known && !own[slot].Known {
			if known++; known > 2 {
				row[slot] = Value{}
			}
		}
	}
	return row
}
