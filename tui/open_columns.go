package tui

import (
	"context"

	"farebench/fit"
	"farebench/internal/workspace"
	"farebench/tui/internal/rolepicker"
)

// pickRoles asks which column of a table plays which role, and then opens the files again.
// The failure is that of the roles picked before, or nil.
func (s *shell) pickRoles(table *workspace.Unmatched, failure error, again, cancelled func()) {
	rolepicker.Open(s.session, table, failure, func() {
		s.session.Files = s.session.Files.WithPicked(table)
		again()
	}, cancelled)
}

// withColumns matches the columns of files in the background, asks about any that it cannot match, and then goes on.
func (s *shell) withColumns(paths []string, then func(), cancelled func(why error)) {
	if len(paths) == 0 {
		then()
		return
	}
	files := s.session.Files
	if s.session.Book != nil {
		files = files.Beside(s.session.Book.Source().Model)
	}
	s.wait("Opening "+describeFiles(paths), func() { cancelled(context.Canceled) }, func(context.Context, func(fit.Progress)) func() {
		files, table := files.Unmatched(paths)
		return func() {
			if s.session.Files = s.session.Files.WithPickedOf(files); table == nil {
				then()
				return
			}
			s.pickRoles(table, nil, func() { s.withColumns(paths, then, cancelled) }, func() { cancelled(table.Problem) })
		}
	})
}

// matchAndOpen opens a file while the screen is running.
func (s *shell) matchAndOpen(path string) {
	s.withColumns([]string{path}, func() { s.openFile(path) }, func(error) { s.session.Say("Cancelled. Nothing has changed.") })
}

// orPickAgain runs in the background after files failed to open, and returns the next step. If the user picked column
// roles for those files, that step shows the error in the role picker. Otherwise it gives up.
func (s *shell) orPickAgain(files workspace.Options, paths []string, failure error, again, giveUp func()) func() {
	table := files.PickAgain(paths, nil)
	if table == nil {
		return giveUp
	}
	return func() { s.pickRoles(table, failure, again, giveUp) }
}
