package scenario

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"farebench/internal/numfmt"
	"farebench/pricing"
	"farebench/scenario/internal/formula"
	"farebench/scenario/internal/scope"
)

// A parsedScenario is a scenario with its entries read. Its lists of values go by slot.
type parsedScenario struct {
	own      []Value    // its plain entries
	given    []Value    // those, and the baseline's values elsewhere; what is not Known takes a typical value
	relative []relative // its formulas, which are worked out for each flight that is priced
	asked    []Value    // given, with the values that the formulas have on the scenario's own flight
	faults   []fault
	ladders  pricing.Ladders // its own, then the baseline's
	scope    *scope.Scope    // nil for every flight
	model    *boundModel     // nil for the sheet's model

	isBaseline bool

	// entered is what the cells show. It differs from result only when the scenario's own flight is outside its scope.
	result, entered *Result
}

// A relative is a formula on the value that the baseline gives to the same flight.
type relative struct {
	input   *Input
	formula formula.Formula
	base    Value // in a Result, what base stood for
}

// A fault is a cell that has no value, such as a formula that divides by zero.
type fault struct {
	slot int
	err  error
	// ownFlight marks a formula that fails on the scenario's own flight, and may give a value on another.
	ownFlight bool
}

// noSlot is the slot of a fault that concerns the whole scenario.
const noSlot = -1

// fill reads scenario i's entries over those of the baseline, and prices it. The baseline is filled first.
func (s *Sheet) fill(i int, base *parsedScenario) {
	scenario, c := &s.contents.Scenarios[i], &s.columns[i]
	c.own, c.isBaseline = make([]Value, s.slots), i == s.Baseline()
	for _, in := range s.inputs {
		err := base.faultAt(in.slot)
		if entry := scenario.Cells[in.Name]; entry != "" {
			err = s.readEntry(i, in, entry)
		}
		if err != nil {
			c.own[in.slot], c.faults = typical, append(c.faults, fault{slot: in.slot, err: err})
		}
	}
	c.given, c.ladders = inherit(nil, c.own, base.asked), slices.Concat(scenario.Ladders, base.ladders)
	if err := s.readScopeAndModel(i); err != nil {
		c.faults = append(c.faults, fault{slot: noSlot, err: err})
	}
	q := s.NewQuery(i)
	c.entered = new(Result)
	q.ask(c, c.entered)
	s.price(c.entered, q.faultOf(c))
	if c.result = c.entered; c.scope != nil {
		c.result = new(Result)
		s.Price(q, c.result)
	}
	s.settleFormulas(c)
}

func (s *Sheet) readScopeAndModel(i int) (err error) {
	c := &s.columns[i]
	if path := s.contents.Scenarios[i].Model; path != "" {
		c.model, err = s.otherModel(path)
	}
	if text := s.Scope(i); text != "" {
		var unreadable error
		c.scope, unreadable = s.parseScope(text, s.Result(s.Baseline()).inputs[departureSlot].Number)
		err = cmp.Or(err, unreadable)
	}
	return err
}

func (in *Input) isFormula(entry string) bool {
	return in.Unit != Label && strings.HasPrefix(entry, "=")
}

// standard rewrites a formula from a file, such as =max(BASE;100), in the spelling that typed formulas get.
func (in *Input) standard(entry string) string {
	if in.isFormula(entry) {
		if f, err := formula.Parse(entry); err == nil {
			return f.Text
		}
	}
	return entry
}

// readEntry puts an entry among scenario i's plain values, or among its formulas. A formula for a date picks another
// flight, so it is worked out once, from the baseline's flight.
func (s *Sheet) readEntry(i int, in *Input, entry string) (err error) {
	c := &s.columns[i]
	if in.isFormula(entry) && i != s.Baseline() && !slices.Contains(dateSlots[:], in.slot) {
		if f, err := formula.Parse(entry); err == nil && f.UsesBase {
			c.relative = append(c.relative, relative{input: in, formula: f})
			_, err = s.baseOf(in, f)
			return err
		}
	}
	c.own[in.slot], err = s.evaluate(i, in, entry)
	return err
}

// evaluate gives the value that an entry of scenario i has on the baseline's flight.
func (s *Sheet) evaluate(i int, in *Input, entry string) (Value, error) {
	if !in.isFormula(entry) {
		return in.Parse(entry)
	}
	f, err := formula.Parse(entry)
	switch {
	case err != nil:
		return Value{}, err
	case !f.UsesBase:
		return in.formulaValue(f, 0)
	case i == s.Baseline():
		return Value{}, fmt.Errorf("this is the baseline, so %s has no base to follow. Enter a value.", f.Text)
	}
	base, err := s.baseOf(in, f)
	if err != nil {
		return Value{}, err
	}
	return in.formulaValue(f, base)
}

func (s *Sheet) baseOf(in *Input, f formula.Formula) (float64, error) {
	base := in.Of(s.Result(s.Baseline()))
	if !base.Known {
		return 0, fmt.Errorf("%s is empty in the baseline, so %s has nothing to work on. Fill that cell, or enter a value here.", in.Label, f.Text)
	}
	return base.Number, nil
}

func (in *Input) formulaValue(f formula.Formula, base float64) (Value, error) {
	x, err := f.Value(base)
	if err != nil {
		return Value{}, err
	}
	return in.checked(numfmt.Tidy(x))
}

// settleFormulas notes the value, or the fault, that each formula has on the scenario's own flight. Where that flight
// has no value to work on, the baseline's serves.
func (s *Sheet) settleFormulas(c *parsedScenario) {
	c.asked = slices.Clone(c.given)
	for k, f := range c.entered.relative {
		if c.faultAt(f.input.slot) != nil {
			continue
		}
		c.relative[k].base = Number(f.base.or(f.input.Of(s.Result(s.Baseline())).Number))
		v, err := f.input.formulaValue(f.formula, c.relative[k].base.Number)
		if err != nil {
			v, c.faults = typical, append(c.faults, fault{f.input.slot, err, true})
		}
		c.asked[f.input.slot] = v
	}
}

// baseAt is what base stands for in the formula at a slot, if there is one.
func (c *parsedScenario) baseAt(slot int) (base Value, isRelative bool) {
	if at := slices.IndexFunc(c.relative, func(f relative) bool { return f.input.slot == slot }); at >= 0 {
		return c.relative[at].base, true
	}
	return Value{}, false
}

func (c *parsedScenario) faultAt(slot int) error {
	if at := slices.IndexFunc(c.faults, func(f fault) bool { return f.slot == slot }); at >= 0 {
		return c.faults[at].err
	}
	return nil
}
