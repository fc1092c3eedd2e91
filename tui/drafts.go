package tui

import (
	"context"
	"fmt"
	"strings"

	"farebench/fit"
	"farebench/internal/numfmt"
	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/widget"
)

// offerDrafts asks about work that earlier workbenches left unsaved, the latest first, until one is recovered.
func (s *shell) offerDrafts(drafts []*scenario.Draft) {
	if len(drafts) == 0 {
		return
	}
	draft, names, on := drafts[0], []string{}, ""
	for _, scenario := range draft.File.Scenarios {
		names = append(names, scenario.Name)
	}
	if draft.Path != "" {
		on = " on " + draft.Path
	}
	s.session.Open(&widget.Question{
		Session: s.session, Title: "Unsaved work",
		Text: fmt.Sprintf("A workbench ended without saving its work%s. It was last changed on %s, and has %s: %s",
			on, draft.Time.Format("Mon 2 Jan at 15:04"), numfmt.Count(len(names), "scenario"), canvas.Clip(strings.Join(names, ", ")+".", 120)),
		Answers: []widget.Answer{
			{Key: "r", Label: "recover", Do: func() { s.recoverDraft(draft) }},
			{Key: "d", Label: "discard", Do: func() {
				draft.Discard()
				s.offerDrafts(drafts[1:])
			}},
			{Key: "l", Label: "later", Do: func() { s.offerDrafts(drafts[1:]) }},
		},
	})
}

func (s *shell) recoverDraft(draft *scenario.Draft) {
	open, files := s.session.Book.Source(), s.session.Files
	s.read("the unsaved work", func(ctx context.Context, progress func(fit.Progress)) (func(), error) {
		var warnings []string
		var err error
		source := open
		if draft.File.Model.Fingerprint != open.Model.Fingerprint() {
			source, err = files.SavedSource(ctx, draft.File, progress)
		}
		if err != nil { // recover the entries even without their model
			source, warnings = open, []string{"Its model could not be opened, so it is priced with the one that was open. Open the right one with o."}
		}
		book, notices, err := draft.File.Open(source)
		return func() {
			s.takeBook(book)
			if flights := s.session.Flights; flights == nil || flights.IsSample() {
				s.takeFlights(files.DecidedFlights(draft.File, draft.Path))
			}
			s.keepWork()
			draft.Discard()
			s.announce("Recovered. It is still unsaved: s saves it.", append(warnings, notices...))
		}, err
	})
}
