package view

import (
	"context"
	"slices"
	"strings"
	"unicode"

	"farebench/fit/model"
	"farebench/internal/phrase"
	"farebench/internal/workspace"
	"farebench/scenario"
)

// A Session is what the views share. Only the screen's goroutine may use it.
type Session struct {
	// Book is replaced when other scenarios are opened, so do not keep it. Book.Sheet is new after any change.
	Book *scenario.Book
	// Selected is the index of the selected scenario. The shell keeps it within the book.
	Selected int
	// Files opens, compares and refits files, with the options that the workbench was started with.
	Files workspace.Options
	// Recent are files of bookings to compare with the model.
	Recent []string
	// Flights are the open flights, or nil. Another pointer means other flights.
	Flights *workspace.FlightSource
	// Notices come from opening the files, and were too long for the message lines.
	Notices []string

	// Message replaces the hint until the next key.
	Message Message
	// Showing is the title of the view in front.
	Showing string
	// Clipboard is text that the shell has yet to send to the clipboard.
	Clipboard string
	Decimal   DecimalMark

	dialogs []Pane
	ctx     context.Context
	posted  chan func()
	working int
}

// NewSession starts a session whose background work ends with ctx.
func NewSession(ctx context.Context) *Session {
	return &Session{ctx: ctx, posted: make(chan func())}
}

// Result is the selected scenario, priced.
func (s *Session) Result() *scenario.Result { return s.Book.Result(s.Selected) }

// FitNotices are the fit's notices on the selected scenario's segment.
func (s *Session) FitNotices() []string {
	if r := s.Result(); r.Err == nil {
		return r.Forecast.Segment.Notices
	}
	return nil
}

// UseModel prices the scenarios with a refit of their model, as one step to undo.
func (s *Session) UseModel(m *model.Model) {
	s.Book.SetSource(scenario.Source{Model: m, Ladders: s.Book.Source().Ladders})
}

// A Message is a sentence or two for the user.
type Message struct {
	Text  string
	Level Level
}

// A Level says how severe a message is.
type Level int

// The levels.
const (
	News Level = iota
	Caution
	Failure
)

// Say tells what was done.
func (s *Session) Say(text string) { s.Message = Message{text, News} }

// Warn tells why something was not done, or is in doubt.
func (s *Session) Warn(text string) { s.Message = Message{text, Caution} }

// Failed shows the error, if there is one, and reports whether there was.
func (s *Session) Failed(err error) bool {
	if err != nil {
		s.Message = Message{Sentence(err), Failure}
	}
	return err != nil
}

// Sentence gives an error a capital letter, unless it starts with the name of a file.
func Sentence(err error) string {
	text := err.Error()
	first, _, _ := strings.Cut(text, " ")
	if first == "" || strings.ContainsFunc(first, func(r rune) bool { return r > unicode.MaxASCII || !unicode.IsLetter(r) }) {
		return text
	}
	return phrase.Capitalised(text)
}

// Open puts a dialog in front. It is drawn over the view, and gets every key until it is closed.
func (s *Session) Open(dialog Pane) { s.dialogs = append(s.dialogs, dialog) }

// Close takes a dialog away.
func (s *Session) Close(dialog Pane) {
	s.dialogs = slices.DeleteFunc(s.dialogs, func(open Pane) bool { return open == dialog })
}

// Dialog is the dialog in front, or nil.
func (s *Session) Dialog() Pane {
	if len(s.dialogs) == 0 {
		return nil
	}
	return s.dialogs[len(s.dialogs)-1]
}
