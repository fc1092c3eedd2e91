package scenario

import (
	"slices"
	"time"

	"farebench/scenario/internal/link"
	"farebench/scenario/internal/stored"
)

// Decisions are what the analyst decided, on one day, about the advice for open flights.
type Decisions struct {
	Today time.Time
	Files []string // that the flights were read from
	List  []Decision
}

// A Decision is what to do with one flight.
type Decision struct {
	Flight FlightKey
	Action Action
	// Scenario is the name of the one whose advice was accepted or overridden.
	Scenario string
	Price    float64 // 0 for a flight that is closed or skipped
	Class    string  // the lowest open class, or "closed"; empty with no ladder
}

// A FlightKey names a departure. Date is as 2026-01-15, and Time as 07:30. All but the date may be empty.
type FlightKey struct{ Market, Number, Date, Time string }

// An Action says what became of a piece of advice.
type Action string

// The actions.
const (
	Accepted   Action = "accepted"
	Overridden Action = "overridden"
	Skipped    Action = "skipped"
)

// Decisions returns a copy of what was decided.
func (s *Sheet) Decisions() Decisions { return s.contents.Decisions.clone() }

// Decide records decisions as one step to undo. Each replaces the earlier one on its flight, and one with no action
// only removes that. Decisions of another day are dropped.
func (b *Book) Decide(made Decisions, edit Edit) {
	next, replaced := Decisions{Today: made.Today}, map[FlightKey]bool{}
	for _, d := range slices.Backward(made.List) {
		if !replaced[d.Flight] && d.Action != "" {
			next.List = append(next.List, d)
		}
		replaced[d.Flight] = true
	}
	slices.Reverse(next.List)
	if earlier := b.contents.Decisions; earlier.Today.Equal(made.Today) {
		next.List = append(slices.DeleteFunc(slices.Clone(earlier.List), func(d Decision) bool { return replaced[d.Flight] }), next.List...)
	}
	for _, file := range made.Files {
		next.Files = append(next.Files, link.Absolute(file))
	}
	if len(next.List) == 0 {
		next = Decisions{}
	}
	b.commit(b.with(func(c *Contents) { c.Decisions = next }), edit)
}

func (d Decisions) clone() Decisions {
	return Decisions{d.Today, slices.Clone(d.Files), slices.Clone(d.List)}
}

func (d Decisions) equal(other Decisions) bool {
	return d.Today.Equal(other.Today) && slices.Equal(d.Files, other.Files) && slices.Equal(d.List, other.List)
}

func (d Decisions) toStored() stored.Decisions {
	saved := stored.Decisions{Today: d.Today, Files: d.Files}
	for _, one := range d.List {
		saved.List = append(saved.List, stored.Decision{
			Market: one.Flight.Market, Flight: one.Flight.Number, Date: one.Flight.Date, Time: one.Flight.Time,
			Action: string(one.Action), Scenario: one.Scenario, Price: one.Price, Class: one.Class,
		})
	}
	return saved
}

func decisionsOf(saved stored.Decisions) Decisions {
	d := Decisions{Today: saved.Today, Files: saved.Files}
	for _, one := range saved.List {
		d.List = append(d.List, Decision{FlightKey{one.Market, one.Flight, one.Date, one.Time}, Action(one.Action), one.Scenario, one.Price, one.Class})
	}
	return d
}
