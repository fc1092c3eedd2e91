package tui

import (
	"context"
	"path/filepath"

	"farebench/fit"
	"farebench/tui/internal/widget"
)

// saveLadder asks for the name of a workbook, and has write fill it in the background.
func (s *shell) saveLadder(write func(path string) error) {
	widget.AskPath(s.session, "Save the ladder", "The workbook holds the fares and their evidence, and opens here again as a ladder.",
		freePath("ladder", workbookExtension), workbookExtension, func(path string) error {
			save := func() {
				s.wait("Writing "+filepath.Base(path), nil, func(context.Context, func(fit.Progress)) func() {
					err := write(path)
					return func() {
						if !s.session.Failed(err) {
							s.session.Say("Saved " + path + ".")
						}
					}
				})
			}
			if exists(path) {
				s.askToReplace(path+" already exists.", save, func() { s.saveLadder(write) })
			} else {
				save()
			}
			return nil
		})
}
