package sheet

import (
	"path/filepath"

	"farebench/scenario"
	"farebench/tui/internal/view"
	"farebench/tui/internal/widget"
)

// A textRow holds something about a scenario that is neither an input nor a result.
type textRow struct {
	label, help, verb string
	of                func(*scenario.Sheet, int) string
	edit              func(*view.Session)
	reset             func(*scenario.Book, int) error
}

var (
	scopeRow = &textRow{
		label: "Limited to", verb: "limit", help: "The markets, dates or weekdays that the scenario applies to.",
		of: (*scenario.Sheet).Scope, edit: askScope,
		reset: func(b *scenario.Book, i int) error { return b.SetScope(i, "") },
	}
	modelRow = &textRow{
		label: "Other model", verb: "choose", help: "Another model for this scenario, to judge a refit on the same flights.",
		of: modelName, edit: pickModel,
		reset: func(b *scenario.Book, i int) error { return b.SetModel(i, "") },
	}
	noteRow = &textRow{
		label: "Note", verb: "write", help: "What this scenario is for. It is saved and exported with it.",
		of: func(s *scenario.Sheet, i int) string { return oneLine(s.Note(i)) }, edit: askNote,
		reset: func(b *scenario.Book, i int) error {
			b.SetNote(i, "")
			return nil
		},
	}
)

func askScope(s *view.Session) {
	widget.Ask(s, "Limit "+s.Book.Name(s.Selected),
		"Markets, departure dates and weekdays, as in: AAA-BBB; 1 Jun to 31 Jul; Sat, Sun\nOther flights are priced as in the baseline. Leave it empty for all.",
		s.Book.Scope(s.Selected), func(text string) error { return s.Book.SetScope(s.Selected, text) })
}

func modelName(s *scenario.Sheet, i int) string {
	if s.ModelPath(i) == "" {
		return ""
	}
	return filepath.Base(s.ModelPath(i))
}

func pickModel(s *view.Session) {
	widget.PickFile(s, "Model for "+s.Book.Name(s.Selected), "A saved model. The other scenarios keep theirs.", ".", func(path string) {
		if !s.Failed(s.Book.SetModel(s.Selected, path)) {
			s.Say(s.Book.Name(s.Selected) + " is now priced with " + path + ".")
		}
	})
}

func askNote(s *view.Session) {
	before := oneLine(s.Book.Note(s.Selected))
	widget.Ask(s, "Note on "+s.Book.Name(s.Selected), "It is saved and exported with the scenario.", before, func(note string) error {
		if note != before { // a note from a file keeps its lines
			s.Book.SetNote(s.Selected, note)
		}
		return nil
	})
}
