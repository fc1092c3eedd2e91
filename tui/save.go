package tui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"farebench/fit"
	"farebench/internal/schedule"
	"farebench/internal/workspace"
	"farebench/scenario"
	"farebench/tui/internal/view"
	"farebench/tui/internal/widget"
	"farebench/xlsx"
)

const workbookExtension, modelExtension = ".xlsx", ".model"

// unlessUnsaved runs an action that would discard the scenarios. If they have unsaved changes, it asks first.
func (s *shell) unlessUnsaved(title string, do func()) {
	if !s.session.Book.Unsaved() {
		do()
		return
	}
	s.session.Open(&widget.Question{
		Session: s.session, Title: title, Text: "The scenarios have changes that are not saved.",
		Answers: []widget.Answer{{Key: "s", Label: "save first", Do: func() { s.save(do) }}, {Key: "d", Label: "discard them", Do: do}},
	})
}

// stem is the name to suggest for a file, without its extension.
func (s *shell) stem() string {
	book := s.session.Book
	if book.Path() != "" {
		return withoutExtension(widget.Nearby(book.Path()))
	}
	return withoutExtension(filepath.Base(cmp.Or(book.Source().Path, "what-if")))
}

func withoutExtension(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }

func (s *shell) askToReplace(text string, replace, rename func()) {
	s.session.Open(&widget.Question{
		Session: s.session, Title: "Replace the file?", Text: text,
		Answers: []widget.Answer{{Key: "y", Label: "replace it", Do: replace}, {Key: "n", Label: "use another name", Do: rename}},
	})
}

// save writes the scenarios to their file, and then calls done, which may be nil.
func (s *shell) save(done func()) {
	if path := s.session.Book.Path(); path != "" {
		s.saveTo(widget.Nearby(path), s.session.Book.Save, done)
	} else {
		s.saveAs(done)
	}
}

func (s *shell) saveAs(done func()) {
	widget.AskPath(s.session, "Save the scenarios", "The commands price and export take this file too.", s.stem()+scenario.Extension, scenario.Extension,
		func(path string) error {
			s.saveTo(path, s.session.Book.Save, done)
			return nil
		})
}

func (s *shell) saveTo(path string, write func(path string) error, done func()) {
	session := s.session
	err := write(path)
	if errors.Is(err, scenario.ErrExists) || errors.Is(err, scenario.ErrChanged) {
		s.askToReplace(view.Sentence(err), func() { s.saveTo(path, session.Book.SaveOver, done) }, func() { s.saveAs(done) })
		return
	}
	said := "Saved " + path + "."
	if source := session.Book.Source(); err == nil && source.Path == "" && !source.Sample {
		// A model fitted on the spot has no file. Save it too, so that the scenarios open without a new fit.
		source.Path = freePath(withoutExtension(path), modelExtension)
		if err = source.Model.Save(source.Path); err == nil {
			session.Book.SetSource(source)
			said, err = fmt.Sprintf("Saved %s, and its model as %s.", path, source.Path), session.Book.Save(path)
		}
	}
	if session.Failed(err) {
		session.Message.Text += " Your work is still here; S saves it under another name."
		return
	}
	if session.Say(said); done != nil {
		done()
	}
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func freePath(stem, extension string) string {
	path := stem + extension
	for n := 2; exists(path); n++ {
		path = fmt.Sprintf("%s-%d%s", stem, n, extension)
	}
	return path
}

func (s *shell) export() { s.exportTo(cmp.Or(s.workbook, s.stem()+workbookExtension)) }

func (s *shell) exportAs() {
	widget.AskPath(s.session, "Export to Excel", "The workbook's prices are live formulas, and it opens here again.",
		freePath(s.stem(), workbookExtension), workbookExtension, func(path string) error {
			s.exportTo(path)
			return nil
		})
}

// writeWorkbook exports the scenarios even when their flights cannot be read, and then says why as noTotals.
func writeWorkbook(ctx context.Context, path string, sheet *scenario.Sheet, selected int, source workspace.FlightSource) (noTotals, err error) {
	flights, noTotals := source.ForWorkbook(ctx, sheet, nil)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case flights == nil:
		return noTotals, xlsx.Export(path, sheet, selected)
	}
	results, err := schedule.Price(ctx, sheet, flights, schedule.Options{})
	if err != nil {
		return nil, err
	}
	return nil, xlsx.ExportDepartures(path, results, selected)
}

// exportTo always asks before it replaces a workbook, since one may have been edited in Excel.
func (s *shell) exportTo(path string) {
	snapshot, selected := s.session.Book.Sheet, s.session.Selected
	var flights workspace.FlightSource
	if s.session.Flights != nil {
		flights = *s.session.Flights
	}
	write := func() {
		s.wait("Writing "+filepath.Base(path), nil, func(ctx context.Context, _ func(fit.Progress)) func() {
			noTotals, err := writeWorkbook(ctx, path, snapshot, selected, flights)
			return func() {
				if s.session.Failed(err) {
					s.session.Message.Text += " X exports under another name."
					return
				}
				s.workbook = path
				if whole, err := filepath.Abs(path); err == nil {
					path = whole
				}
				if s.session.Say("Exported to " + path); noTotals != nil {
					s.session.Warn("Exported to " + path + ", with no totals over flights: " + noTotals.Error())
				}
			}
		})
	}
	if exists(path) {
		s.askToReplace(path+" already exists. Any changes made to it in Excel would be lost.", write, s.exportAs)
	} else {
		write()
	}
}
