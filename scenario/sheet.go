// Package scenario holds what-if state and its arithmetic, with no terminal in it.
//
// A Book is a set of scenarios being edited, with undo and a file. At any moment it shows one Sheet, which never
// changes and holds every scenario's Result. Inputs and results are each declared once, as a Field, and the screen,
// the command line and the workbook are made from that list.
//
// Scenarios are known by their place, from 0 to Len()-1, and inputs and results by their names.
package scenario

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"farebench/internal/marketname"
	"farebench/internal/safetext"
)

// A Sheet is a set of scenarios, priced. It never changes, so any number of goroutines can read it while the Book that
// made it moves on.
type Sheet struct {
	*pricer
	contents Contents
	loaded   *loadedLadders
	columns  []parsedScenario
}

func newSheet(p *pricer, contents Contents, loaded *loadedLadders) *Sheet {
	s := &Sheet{pricer: p, contents: contents, loaded: loaded, columns: make([]parsedScenario, len(contents.Scenarios))}
	s.fill(contents.Baseline, &parsedScenario{asked: make([]Value, p.slots)})
	for i := range s.columns {
		if i != contents.Baseline {
			s.fill(i, &s.columns[contents.Baseline])
		}
	}
	return s
}

// Source is the model that the sheet is priced with.
func (s *Sheet) Source() Source { return s.source }

// Contents returns a copy of all that was entered.
func (s *Sheet) Contents() Contents { return s.contents.clone() }

// Inputs lists the inputs that the model's data support, in the order of the sheet.
func (s *Sheet) Inputs() []*Input { return slices.Clone(s.inputs) }

// Outputs lists the results, in the order of the sheet.
func (s *Sheet) Outputs() []*Field { return slices.Clone(s.outputs) }

// SeatOutputs lists the results that need the seats left. They are worked out only when read, and take milliseconds.
func (s *Sheet) SeatOutputs() []*Field { return slices.Clone(s.seatOutputs) }

// Input finds an input by its name, in any case and spacing, or says which inputs there are.
func (s *Sheet) Input(name string) (*Input, error) {
	if in := s.input(name); in != nil {
		return in, nil
	}
	plain := plainName(name)
	if plain == sellingDateAlias {
		plain = BookingDate
	}
	if plain == strengthAlias && s.input(plain) == nil {
		plain = Strength
	}
	if in := s.input(plain); in != nil {
		return in, nil
	}
	if slices.ContainsFunc(builtInInputs(nil, 1), func(in *Input) bool { return in.Name == plain }) {
		return nil, fmt.Errorf("the model's bookings held no %s, so its prices do not depend on it. Leave it out.", plain)
	}
	var names []string
	for _, in := range s.inputs {
		names = append(names, in.Name)
	}
	return nil, fmt.Errorf("there is no input %q. Choose one of %s.", name, strings.Join(names, ", "))
}

func (s *Sheet) input(name string) *Input {
	for _, in := range s.inputs {
		if in.Name == name {
			return in
		}
	}
	return nil
}

// Field finds an input or a result by its exact name, or returns nil.
func (s *Sheet) Field(name string) *Field {
	for _, fields := range [...][]*Field{s.outputs, s.seatOutputs} {
		for _, f := range fields {
			if f.Name == name {
				return f
			}
		}
	}
	if in := s.input(name); in != nil {
		return &in.Field
	}
	return nil
}

// Len is the number of scenarios. There is always one.
func (s *Sheet) Len() int { return len(s.columns) }

// Baseline is the place of the scenario that the others follow and are compared with.
func (s *Sheet) Baseline() int { return s.contents.Baseline }

// Name is scenario i's name, safe for a terminal.
func (s *Sheet) Name(i int) string { return s.contents.Scenarios[i].Name }

// Note is scenario i's note, safe for a terminal but for its line ends.
func (s *Sheet) Note(i int) string { return s.contents.Scenarios[i].Note }

// Result is scenario i, priced. Treat it as read-only.
func (s *Sheet) Result(i int) *Result { return s.columns[i].result }

// A Cell is one input of one scenario.
type Cell struct {
	Value Value
	// Entry is what the cell holds, as one would type it. It is empty in a cell left alone, which follows the baseline.
	Entry   string
	Formula bool
	// Base is what base stands for in a formula that is not for a date: the baseline's value on this scenario's flight.
	Base Value
	// Typical marks a value that no scenario gave: it comes from the model, the other two dates or the seats left.
	Typical bool
	// Err is why the entry gives no value, as when a formula has left the input's bounds.
	Err error
}

// Cell is scenario i's cell for an input. It is empty when there is no such input.
func (s *Sheet) Cell(i int, name string) Cell {
	in := s.input(name)
	if in == nil {
		return Cell{}
	}
	c, entry := &s.columns[i], s.contents.Scenarios[i].Cells[name]
	if err := c.faultAt(in.slot); err != nil {
		return Cell{Entry: safetext.Line(entry), Formula: in.isFormula(entry), Err: err}
	}
	base, _ := c.baseAt(in.slot)
	return Cell{Value: in.Of(c.entered), Entry: in.standard(entry), Formula: in.isFormula(entry), Base: base, Typical: !c.asked[in.slot].Known}
}

// Notices say what of the contents does not fit the model: entries that it has no input for, ladders and limits for
// markets that it lacks, and other models that cannot be opened.
func (s *Sheet) Notices() (notices []string) {
	unused := map[string]bool{}
	for _, scenario := range s.contents.Scenarios {
		for name := range scenario.Cells {
			if s.input(name) == nil {
				unused[name] = true
			}
		}
	}
	if len(unused) > 0 {
		notices = append(notices, fmt.Sprintf("This model has no %s. Those entries are kept, but have no effect.", someOf(slices.Sorted(maps.Keys(unused)))))
	}
	if strays := s.strayLadders(); len(strays) > 0 {
		notices = append(notices, fmt.Sprintf("This model has no market %s, so those ladders are not used.", someOf(strays)))
	}
	return slices.Concat(notices, s.scopeNotices(), s.modelNotices())
}

// strayLadders names the ladders' markets that the model lacks. A network's ladders may well cover more than the
// model, so that matters only while one of its markets has no ladder, and a name could be misspelt.
func (s *Sheet) strayLadders() (strays []string) {
	covered := map[string]bool{}
	for _, market := range s.source.Model.Inputs.Markets {
		covered[marketname.Key(market)] = false
	}
	for _, l := range s.contents.Ladders {
		key := marketname.Key(l.Market)
		if _, known := covered[key]; known {
			covered[key] = true
		} else if l.Market != "" {
			strays = append(strays, l.Market)
		}
	}
	if len(covered) > 0 && !slices.Contains(slices.Collect(maps.Values(covered)), false) {
		return nil
	}
	return strays
}
