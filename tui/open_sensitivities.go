package tui

import (
	"context"
	"path/filepath"

	"farebench/fit"
	"farebench/scenario"
	"farebench/tui/internal/widget"
)

// askAboutSensitivities asks whether to combine a table of sensitivities with the open model. If that model is the
// sample or was not fitted, it opens the table alone without asking.
func (s *shell) askAboutSensitivities(path string) {
	alone := func() { s.openBook(path, s.takeModel) }
	source := s.session.Book.Source()
	if source.Sample || len(source.Model.Origin.Sources) == 0 {
		alone()
		return
	}
	beside := func() {
		files := s.session.Files
		s.read(path, func(ctx context.Context, _ func(fit.Progress)) (func(), error) {
			joined, notices, err := files.WithSensitivities(ctx, source, path)
			return func() {
				notices = append(notices, s.takeModel(scenario.New(joined, nil))...)
				s.keepWork()
				s.announce("Opened "+filepath.Base(path)+".", notices)
			}, err
		})
	}
	s.session.Open(&widget.Question{
		Session: s.session, Title: filepath.Base(path),
		Text:    "These are price sensitivities. Use them beside the open model, which then still gives the level of demand, or use them alone as the model?",
		Answers: []widget.Answer{{Key: "b", Label: "beside it", Do: beside}, {Key: "a", Label: "alone", Do: alone}},
	})
}
