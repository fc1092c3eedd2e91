package scenario

import (
	"slices"

	"farebench/pricing"
)

// A Query is a scenario with some inputs replaced. It can be used again and again, by one goroutine at a time.
type Query struct {
	scenario *column
	own      []Value // by slot
}

// NewQuery starts a query that asks what scenario i does.
func (s *Sheet) NewQuery(i int) *Query {
	return &Query{scenario: &s.columns[i], own: make([]Value, s.slots)}
}

// Set replaces one of the sheet's inputs, or says why the value will not do. An empty value puts the scenario's back.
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
	r.asked = inherit(r.asked[:0], q.own, q.scenario.asked)
	s.price(r, q.scenario.ladders, q.scenario.faultUnder(q.own))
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

// A column is a scenario with its entries read, its formulas worked out and the baseline's values filled in.
type column struct {
	asked   []Value // by slot; what is not Known takes a typical value
	faults  []fault
	ladders pricing.Ladders // its own, then the baseline's
	result  Result
}

// A fault is a cell that has no value, such as a formula that divides by zero.
type fault struct {
	slot int
	err  error
}

// faultUnder returns the first fault of a cell that own does not replace.
func (c *column) faultUnder(own []Value) error {
	if at := slices.IndexFunc(c.faults, func(f fault) bool { return own == nil || own[f.slot] == Value{} }); at >= 0 {
		return c.faults[at].err
	}
	return nil
}

func (c *column) faultAt(slot int) error {
	if at := slices.IndexFunc(c.faults, func(f fault) bool { return f.slot == slot }); at >= 0 {
		return c.faults[at].err
	}
	return nil
}
