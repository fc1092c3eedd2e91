package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"farebench/pricing"
)

// Add appends a scenario that follows the baseline in everything, and returns its place.
func (b *Book) Add() int {
	return b.insert(b.Len(), Scenario{})
}

// Duplicate puts a copy of scenario i after it, and returns the copy's place. A copy of the baseline follows it.
func (b *Book) Duplicate(i int) int {
	twin := b.contents.Scenarios[i]
	if twin.Name += " copy"; i == b.Baseline() {
		twin.Cells, twin.Ladders, twin.Scope = nil, nil, ""
	}
	return b.insert(i+1, twin)
}

func (b *Book) insert(at int, scenario Scenario) int {
	scenario.Name = freeName(b.contents.Scenarios, scenario.Name)
	b.commit(b.with(func(c *Contents) {
		c.Scenarios = slices.Insert(c.Scenarios, at, scenario)
		if c.Baseline >= at {
			c.Baseline++
		}
	}), Edit{What: "add " + scenario.Name, Scenario: at})
	return at
}

// Rename gives scenario i a name that no other has.
func (b *Book) Rename(i int, name string) error {
	if name = cleanName(name); name == "" {
		return errors.New("a scenario needs a name. Type one.")
	}
	if other := nameIndex(b.contents.Scenarios, name); other >= 0 && other != i {
		return fmt.Errorf("there is already a scenario called %q. Choose another name.", b.Name(other))
	}
	b.commit(b.with(func(c *Contents) { c.Scenarios[i].Name = name }), Edit{What: "rename " + b.Name(i), Scenario: i})
	return nil
}

// SetNote replaces scenario i's note.
func (b *Book) SetNote(i int, note string) {
	b.commit(b.with(func(c *Contents) { c.Scenarios[i].Note = cleanNote(note) }), Edit{What: "change the note of " + b.Name(i), Scenario: i})
}

// Move puts scenario i at another place, or at the nearer end when there is no such place, and returns where it is.
func (b *Book) Move(i, to int) int {
	to = min(max(to, 0), b.Len()-1)
	b.commit(b.with(func(c *Contents) {
		moved := c.Scenarios[i]
		c.Scenarios = slices.Insert(slices.Delete(c.Scenarios, i, i+1), to, moved)
		c.Baseline = nameIndex(c.Scenarios, b.Name(b.Baseline()))
	}), Edit{What: "move " + b.Name(i), Scenario: to})
	return to
}

// Delete removes scenario i. When that is the baseline, the first of the others takes its place, as by SetBaseline.
func (b *Book) Delete(i int) error {
	if b.Len() == 1 {
		return errors.New("this is the only scenario. Add another before deleting it.")
	}
	sheet := b.Sheet
	if i == b.Baseline() {
		heir := 0
		if i == 0 {
			heir = 1
		}
		sheet = b.rebased(heir)
	}
	b.commit(sheet.with(func(c *Contents) {
		c.Scenarios = slices.Delete(c.Scenarios, i, i+1)
		if c.Baseline > i {
			c.Baseline--
		}
	}), Edit{What: "delete " + b.Name(i), Scenario: i})
	return nil
}

// SetBaseline makes scenario i the one that the others follow. No scenario's numbers change: a cell or a formula that
// would move takes the value that it had.
func (b *Book) SetBaseline(i int) {
	if i != b.Baseline() {
		b.commit(b.rebased(i), Edit{What: "make " + b.Name(i) + " the baseline", Scenario: i})
	}
}

func (s *Sheet) rebased(baseline int) *Sheet {
	next := s.with(func(c *Contents) {
		old, heir := c.Scenarios[c.Baseline], &c.Scenarios[baseline]
		for name, entry := range old.Cells {
			if s.input(name) == nil && heir.Cells[name] == "" {
				heir.setCell(name, entry)
			}
		}
		for _, in := range s.inputs {
			if entry := s.fixedEntry(baseline, in); entry != typical.Text {
				heir.setCell(in.Name, entry)
			} else {
				heir.setCell(in.Name, "")
			}
		}
		heir.Ladders = slices.DeleteFunc(mergeLadders(old.Ladders, heir.Ladders), func(l pricing.MarketLadder) bool { return len(l.Ladder) == 0 })
		c.Baseline = baseline
	})
	// The old baseline follows wherever the new one agrees with it, as it would had it been added later.
	next = next.with(func(c *Contents) {
		old := &c.Scenarios[s.Baseline()]
		for _, in := range s.inputs {
			if old.Cells[in.Name] == c.Scenarios[baseline].Cells[in.Name] {
				old.setCell(in.Name, "")
			}
		}
		old.Ladders = nil
	})
	return next.with(func(c *Contents) {
		for i := range c.Scenarios {
			if i != baseline {
				s.keepAsItWas(i, &c.Scenarios[i], &next.columns[i])
			}
		}
	})
}

// keepAsItWas gives scenario i entries of its own wherever it has moved from what it is in this sheet.
func (s *Sheet) keepAsItWas(i int, scenario *Scenario, moved *parsedScenario) {
	was := &s.columns[i]
	differs := func(slot int) bool {
		before, after := was.asked[slot], moved.asked[slot]
		return before != after && (before.Known || after.Known) || (was.faultAt(slot) == nil) != (moved.faultAt(slot) == nil)
	}
	// The dates are inherited together, so they are kept together.
	datesDiffer := slices.ContainsFunc(dateSlots[:], differs)
	for _, in := range s.inputs {
		if differs(in.slot) || datesDiffer && slices.Contains(dateSlots[:], in.slot) {
			scenario.setCell(in.Name, s.fixedEntry(i, in))
		}
	}
	for _, l := range slices.Concat(was.ladders, moved.ladders) {
		if seasons := exactSeasons(was.ladders, l.Market); !equalLadders(seasons, exactSeasons(moved.ladders, l.Market)) {
			if seasons == nil {
				seasons = pricing.Ladders{{Market: l.Market}}
			}
			scenario.Ladders = mergeLadders(scenario.Ladders, seasons)
		}
	}
}

// fixedEntry is an entry that gives scenario i's input whatever the baseline holds.
func (s *Sheet) fixedEntry(i int, in *Input) string {
	c := &s.columns[i]
	if c.faultAt(in.slot) != nil {
		return s.faultyEntry(i, in)
	}
	if !c.asked[in.slot].Known {
		return typical.Text
	}
	return in.Entry(c.asked[in.slot])
}

// faultyEntry is the entry for a cell that has no value.
// Its formula gets a number in place of base, so that a new baseline cannot silently give the cell a value.
func (s *Sheet) faultyEntry(i int, in *Input) string {
	entry := cmp.Or(s.contents.Scenarios[i].Cells[in.Name], s.contents.Scenarios[s.Baseline()].Cells[in.Name])
	if !in.isFormula(entry) {
		return entry
	}
	base := "0/0"
	v, isRelative := s.columns[i].baseAt(in.slot)
	if !isRelative {
		v = in.Of(s.Result(s.Baseline()))
	}
	if v.Known && s.contents.Scenarios[i].Cells[in.Name] != "" {
		base = strconv.FormatFloat(v.Number, 'f', -1, 64)
	}
	return strings.ReplaceAll(in.standard(entry), "base", "("+base+")")
}

// Clear resets all of scenario i but its name and its note.
func (b *Book) Clear(i int) {
	b.commit(b.with(func(c *Contents) { c.Scenarios[i] = Scenario{Name: b.Name(i), Note: b.Note(i)} }), Edit{What: "reset " + b.Name(i), Scenario: i})
}
