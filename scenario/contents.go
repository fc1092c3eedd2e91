package scenario

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"farebench/internal/safetext"
	"farebench/pricing"
)

// Contents are all that the analyst has entered: what a file saves, and what undo restores.
type Contents struct {
	Scenarios []Scenario
	Baseline  int
	Ladders   pricing.Ladders // those loaded for all scenarios
	Table     TableSpec
	Decisions Decisions
}

// A Scenario is one column of the sheet.
type Scenario struct {
	Name, Note string
	// Cells hold entries by input name: text that Input.Parse reads, or a formula such as =base*1.2+5.
	// An input with no entry follows the baseline, or in the baseline takes a typical value.
	// Entries for inputs that the model lacks are kept, for a model that has them.
	Cells map[string]string
	// Ladders are the scenario's own fares, each for exactly the market that it names. In other markets it follows the
	// baseline. An entry with no fares stands for the loaded ladder, whatever the baseline has.
	Ladders pricing.Ladders
	// Scope limits the scenario to some flights, as Book.SetScope reads it. The baseline's has no effect.
	Scope string
	// Model is the file of another model to price this scenario with.
	Model string
}

func (c Contents) clone() Contents {
	c.Decisions = c.Decisions.clone()
	c.Scenarios, c.Ladders = slices.Clone(c.Scenarios), cloneLadders(c.Ladders)
	for i := range c.Scenarios {
		s := &c.Scenarios[i]
		s.Cells, s.Ladders = maps.Clone(s.Cells), cloneLadders(s.Ladders)
	}
	return c
}

func cloneLadders(ladders pricing.Ladders) pricing.Ladders {
	ladders = slices.Clone(ladders)
	for i := range ladders {
		ladders[i].Ladder = slices.Clone(ladders[i].Ladder)
	}
	return ladders
}

func (c Contents) equal(other Contents) bool {
	return c.Baseline == other.Baseline && c.Table == other.Table && c.Decisions.equal(other.Decisions) && equalLadders(c.Ladders, other.Ladders) &&
		slices.EqualFunc(c.Scenarios, other.Scenarios, func(a, b Scenario) bool {
			return a.Name == b.Name && a.Note == b.Note && a.Scope == b.Scope && a.Model == b.Model &&
				maps.Equal(a.Cells, b.Cells) && equalLadders(a.Ladders, b.Ladders)
		})
}

func equalLadders(a, b pricing.Ladders) bool {
	return slices.EqualFunc(a, b, func(a, b pricing.MarketLadder) bool {
		return a.Market == b.Market && a.From.Equal(b.From) && slices.Equal(a.Ladder, b.Ladder)
	})
}

// setCell changes one entry, and leaves alone the map that earlier sheets share. Empty text empties the cell.
func (s *Scenario) setCell(name, entry string) {
	cells := make(map[string]string, len(s.Cells)+1)
	maps.Copy(cells, s.Cells)
	if cells[name] = entry; entry == "" {
		delete(cells, name)
	}
	s.Cells = cells
}

// tidy checks contents that come from outside, and puts names and ladders in order.
func (c *Contents) tidy() (err error) {
	if len(c.Scenarios) == 0 {
		return errors.New("there are no scenarios. Keep at least one.")
	}
	if c.Baseline < 0 || c.Baseline >= len(c.Scenarios) {
		return errors.New("the baseline is none of the scenarios. Name one of them.")
	}
	for i := range c.Scenarios {
		s := &c.Scenarios[i]
		s.Name, s.Note = freeName(c.Scenarios[:i], cleanName(s.Name)), cleanNote(s.Note)
		s.Scope = cleanName(s.Scope)
		if s.Ladders, err = orderedLadders(s.Ladders); err != nil {
			return fmt.Errorf("scenario %q: %w", s.Name, err)
		}
	}
	c.Ladders, err = orderedLadders(c.Ladders)
	return err
}

func orderedLadders(ladders pricing.Ladders) (ordered pricing.Ladders, err error) {
	for _, l := range ladders {
		if l.Ladder, err = pricing.NewLadder(l.Ladder); err != nil {
			return nil, err
		}
		ordered = append(ordered, l)
	}
	return ordered, nil
}

func cleanName(name string) string { return strings.TrimSpace(safetext.Line(name)) }
func cleanNote(note string) string { return strings.TrimSpace(safetext.Lines(note)) }

func nameIndex(scenarios []Scenario, name string) int {
	return slices.IndexFunc(scenarios, func(s Scenario) bool { return strings.EqualFold(s.Name, name) })
}

// freeName numbers a name that is taken. An empty name gives "Scenario 2", or the next free number.
func freeName(scenarios []Scenario, wanted string) string {
	name, number := wanted, 2
	if wanted == "" {
		wanted, number = "Scenario", len(scenarios)+1
	}
	for ; name == "" || nameIndex(scenarios, name) >= 0; number++ {
		name = fmt.Sprintf("%s %d", wanted, number)
	}
	return name
}
