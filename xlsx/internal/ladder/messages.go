package ladder

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"farebench/internal/phrase"
	"farebench/internal/safetext"
)

func (r *reader) place(g *grid) string {
	if g.sheet.Name == "" {
		return r.name
	}
	return fmt.Sprintf("%s, sheet %q", r.name, g.sheet.Name)
}

func sentence(place, format string, values ...any) string {
	return safetext.Line(place + ": " + fmt.Sprintf(format, values...))
}

func (r *reader) errorf(g *grid, format string, values ...any) error {
	return errors.New(sentence(r.place(g), format, values...))
}

func (r *reader) errorAt(g *grid, c cell, format string, values ...any) error {
	return errors.New(sentence(g.sheet.Place(c.at), format, values...))
}

func (r *reader) notice(g *grid, format string, values ...any) {
	r.notices = append(r.notices, sentence(r.place(g), format, values...))
}

func (r *reader) noticeAt(g *grid, c cell, format string, values ...any) {
	r.notices = append(r.notices, sentence(g.sheet.Place(c.at), format, values...))
}

func fewNotices(notices []string) []string {
	const few = 12
	if notices = slices.Compact(notices); len(notices) > few {
		return append(notices[:few], fmt.Sprintf("There are %d more notices like these.", len(notices)-few))
	}
	return notices
}

// some writes "a, b and c", or the first few of a long list.
func some(items []string) string { return phrase.All(items, 6) }

func shortened(text string) string { return phrase.Shortened(text, 60) }

// shellWord quotes a header, where a command line would need it.
func shellWord(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return isBreak(r) && r != '_' && r != '-' }) {
		return strconv.Quote(text)
	}
	return text
}
