package tui

import (
	"farebench/scenario"
	"farebench/tui/internal/view"
)

// keys work in every view. The footer shows them in this order, as far as they fit.
func (s *shell) keys() []view.Binding {
	session, book := s.session, s.session.Book
	undo := view.Binding{Keys: []string{"u", "ctrl+z"}, Short: "undo", Help: "Undo", Do: func() { s.stepHistory("Undone: ", book.Undo) }}
	redo := view.Binding{Keys: []string{"U", "ctrl+y", "ctrl+r"}, Short: "redo", Help: "Redo", Do: func() { s.stepHistory("Redone: ", book.Redo) }}
	if !book.CanUndo() {
		undo.Off = "There is nothing to undo."
	}
	if !book.CanRedo() {
		redo.Off = "There is nothing to redo."
	}
	return []view.Binding{
		{Keys: []string{"x"}, Short: "export", Help: "Export the scenarios to Excel", Deliberate: true, Do: s.export},
		view.Pair("tab", "view", "Previous or next view", s.changeView, "shift+tab", "tab"),
		undo, redo,
		{Keys: []string{"s", "ctrl+s"}, Short: "save", Help: "Save the scenarios", Deliberate: true, Do: func() { s.save(nil) }},
		{Keys: []string{"o", "ctrl+o"}, Short: "open", Help: "Open a model, bookings, a schedule, a ladder or scenarios", Do: s.pickFile},
		{Keys: []string{"S"}, Help: "Save under another name", Deliberate: true, Do: func() { s.saveAs(nil) }},
		{Keys: []string{"X"}, Help: "Export under another name", Deliberate: true, Do: s.exportAs},
		view.Pair("", "", "Previous or next scenario", func(by int) {
			session.Selected = (session.Selected + by + book.Len()) % book.Len()
		}, "[", "]"),
		{Keys: []string{"M"}, Help: "Turn the mouse off to select text, or on again", Do: s.toggleMouse},
		{Keys: []string{"?", "f1"}, Short: "keys", Help: "List the keys", Do: s.showKeys},
		{Keys: []string{"q", "ctrl+c"}, Short: "quit", Help: "Quit; it asks only if something is unsaved", Deliberate: book.Unsaved(), Do: s.quit},
	}
}

// lastKeys counts those at the end of keys that the footer always shows.
const lastKeys = 2

const everywhere = "Everywhere"

func (s *shell) showKeys() {
	sections := append(view.Sections(s.front()), view.Section{Title: everywhere, Keys: s.keys()})
	s.session.Open(&help{session: s.session, sections: sections})
}

func (s *shell) changeView(by int) {
	s.session.Showing = s.views[(s.frontIndex()+by+len(s.views))%len(s.views)].Title()
}

// stepHistory undoes or redoes, and moves the cursor to the cell that changed.
func (s *shell) stepHistory(verb string, step func() (scenario.Edit, bool)) {
	if edit, ok := step(); ok {
		s.session.Selected = edit.Scenario
		s.sheet.GoTo(edit.Input)
		s.session.Say(verb + edit.What + ".")
	}
}

func (s *shell) toggleMouse() {
	if s.mouse = !s.mouse; s.mouse {
		s.session.Say("The mouse is on.")
	} else {
		s.session.Say("The mouse is off, so the terminal can select text. M turns it on again.")
	}
}

func (s *shell) quit() {
	s.unlessUnsaved("Quit", func() { s.quitting = true })
}
