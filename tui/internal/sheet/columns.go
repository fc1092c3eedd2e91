package sheet

import (
	"strings"

	"farebench/internal/phrase"
	"farebench/tui/internal/view"
	"farebench/tui/internal/widget"
)

func (v *View) add() {
	s := v.session
	s.Selected = s.Book.Add()
	s.Say(s.Book.Name(s.Selected) + " follows " + s.Book.Name(s.Book.Baseline()) + " until you set a cell. r renames it.")
}

func (v *View) duplicate() { v.session.Selected = v.session.Book.Duplicate(v.session.Selected) }

func (v *View) rename() {
	s := v.session
	widget.Ask(s, "Rename", "The scenario's name heads its column, here and in the workbook.", s.Book.Name(s.Selected),
		func(name string) error { return s.Book.Rename(s.Selected, name) })
}

func (v *View) delete() {
	s := v.session
	name := s.Book.Name(s.Selected)
	if !s.Failed(s.Book.Delete(s.Selected)) {
		s.Selected = min(s.Selected, s.Book.Len()-1)
		s.Say("Deleted " + name + ". Press u to undo.")
	}
}

func (v *View) reorder(by int) {
	s := v.session
	s.Selected = s.Book.Move(s.Selected, s.Selected+by)
}

func (v *View) makeBaseline() {
	s := v.session
	s.Book.SetBaseline(s.Selected)
	s.Say(s.Book.Name(s.Selected) + " is the baseline (◆). No number has changed.")
}

func (v *View) clear() {
	s := v.session
	s.Book.Clear(s.Selected)
	s.Say("Reset every cell and fare of " + s.Book.Name(s.Selected) + ". Press u to undo.")
}

func (v *View) explainWarnings() {
	s := v.session
	var parts []string
	if err := s.Result().Err; err != nil {
		parts = append(parts, view.Sentence(err))
	}
	for _, w := range s.Result().Warnings() {
		parts = append(parts, "! "+w.String()+"\n"+w.Explain())
	}
	for _, note := range s.Result().Notes() {
		parts = append(parts, phrase.Capitalised(note.String())+"\n"+note.Explain())
	}
	if verdict := view.VerdictOn(s.Result()); verdict.Grade != "" {
		parts = append(parts, view.InFull(verdict))
	}
	if notices := view.WithoutRepeats(s.FitNotices(), parts); len(notices) > 0 {
		parts = append(parts, "About the fit\n"+strings.Join(notices, "\n\n"))
	}
	widget.Tell(s, "Warnings for "+s.Book.Name(s.Selected), strings.Join(parts, "\n\n"))
}
