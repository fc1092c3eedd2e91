package scenario

import (
	"slices"

	"farebench/pricing"
	"farebench/scenario/internal/stored"
)

// A Book is a set of scenarios being edited, by one goroutine. Each edit is one step to undo, and an edit that returns
// an error has changed nothing.
type Book struct {
	// Sheet is the present state. Each edit puts a new one here, so keeping this pointer is taking a snapshot, and
	// comparing it shows whether anything has changed.
	*Sheet

	past, future []revision
	saved        *state // nil for work that was recovered, and is in no file
	home         stored.Home
}

// A state is all that a sheet is made from.
type state struct {
	pricer   *pricer
	contents Contents
	loaded   *loadedLadders
}

type revision struct {
	state
	edit Edit
}

// An Edit says what one step changed, so that undoing it can say so and show the place.
type Edit struct {
	What     string // such as "set Bidprice in Base"
	Scenario int    // after an undo or a redo, always a scenario that exists
	Input    string // empty unless the step changed one cell
}

// New starts a book with one scenario, in which every input is typical. The ladders, if any, serve all scenarios.
func New(source Source, ladders pricing.Ladders) *Book {
	return newBook(source, Contents{Scenarios: []Scenario{{Name: "Base"}}, Ladders: cloneLadders(ladders)})
}

// Restore starts a book with contents from elsewhere.
// A scenario with an entry that cannot be read has no price, and its result gives the reason.
func Restore(source Source, contents Contents) (*Book, error) {
	contents = contents.clone()
	if err := contents.tidy(); err != nil {
		return nil, err
	}
	return newBook(source, contents), nil
}

func newBook(source Source, contents Contents) *Book {
	b := &Book{Sheet: newSheet(newPricer(source), contents, indexLadders(contents.Ladders, source))}
	b.saved = new(b.state())
	return b
}

func (s *Sheet) state() state { return state{s.pricer, s.contents, s.loaded} }

// with returns the sheet that a change gives. The change may write to the list of scenarios, but to nothing deeper.
func (s *Sheet) with(change func(*Contents)) *Sheet {
	contents := s.contents
	contents.Scenarios = slices.Clone(contents.Scenarios)
	change(&contents)
	return newSheet(s.pricer, contents, s.loaded)
}

// commit makes next the present sheet, unless the two are equal.
func (b *Book) commit(next *Sheet, edit Edit) {
	if next.pricer == b.pricer && next.contents.equal(b.contents) {
		return
	}
	b.past, b.future = append(b.past, revision{b.state(), edit}), nil
	b.Sheet = next
}

// Together makes all the edits of a function one step to undo. When it returns an error, none of them stays.
func (b *Book) Together(edit Edit, edits func() error) error {
	start, past, future := b.Sheet, b.past, b.future
	err := edits()
	end := b.Sheet
	if b.Sheet, b.past, b.future = start, past, future; err == nil {
		b.commit(end, edit)
	}
	return err
}

// Undo takes back the last edit and returns it, or returns false when there is none.
func (b *Book) Undo() (Edit, bool) { return b.restoreRevision(&b.past, &b.future) }

// Redo makes the last undone edit again and returns it, or returns false when there is none.
func (b *Book) Redo() (Edit, bool) { return b.restoreRevision(&b.future, &b.past) }

// CanUndo reports whether there is an edit to undo.
func (b *Book) CanUndo() bool { return len(b.past) > 0 }

// CanRedo reports whether there is an edit to redo.
func (b *Book) CanRedo() bool { return len(b.future) > 0 }

func (b *Book) restoreRevision(from, to *[]revision) (Edit, bool) {
	if len(*from) == 0 {
		return Edit{}, false
	}
	last := (*from)[len(*from)-1]
	*from, *to = (*from)[:len(*from)-1], append(*to, revision{b.state(), last.edit})
	b.Sheet = newSheet(last.pricer, last.contents, last.loaded)
	last.edit.Scenario = min(last.edit.Scenario, b.Len()-1)
	return last.edit, true
}

// Unsaved reports whether closing the book would lose anything. Going back to the saved state, by undo or by hand,
// clears it. Another model counts as a change only when there is a file that names the old one.
func (b *Book) Unsaved() bool {
	if b.saved == nil || !b.contents.equal(b.saved.contents) {
		return true
	}
	return b.home.Path != "" && b.pricer != b.saved.pricer && b.fingerprint() != b.saved.pricer.fingerprint()
}

// SetSource prices the same scenarios, on the same flights, with another model. A market, date or time that was left
// typical, and would now move, is entered as it was. Notices then says what no longer fits.
func (b *Book) SetSource(source Source) {
	next := newSheet(newPricer(source), b.contents, indexLadders(b.contents.Ladders, source))
	b.commit(next.onFlights(b.typicalFlights()), Edit{What: "change the model", Scenario: b.Baseline()})
}
