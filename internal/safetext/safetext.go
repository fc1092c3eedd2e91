// Package safetext keeps text from files and users from acting on the terminal or spreadsheet that shows it.
package safetext

import (
	"strings"
	"unicode"
)

// Line makes text safe for one line of a terminal. Tabs and line ends become spaces; control codes, codes that
// reorder text, and bytes that are not UTF-8 become question marks.
func Line(text string) string {
	return strings.Map(harmless, text)
}

// Lines is Line for text whose line ends are to stay.
func Lines(text string) string {
	return strings.Map(func(r rune) rune {
		if r == '\n' {
			return r
		}
		return harmless(r)
	}, strings.ReplaceAll(text, "\r\n", "\n"))
}

func harmless(r rune) rune {
	switch {
	case r >= ' ' && r <= '~':
		return r
	case r == '\t', r == '\n', r == '\r', r == '\u2028', r == '\u2029':
		return ' '
	case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r), r == unicode.ReplacementChar:
		return '?'
	}
	return r
}

// Cell is Line for a cell of CSV or pasted text. An apostrophe goes before what a spreadsheet would run as a formula.
// It is for text only: it would turn a negative number into text too.
func Cell(text string) string {
	text = Line(text)
	if start := strings.TrimLeft(text, " "); start != "" && strings.IndexByte("=+-@", start[0]) >= 0 {
		return "'" + text
	}
	return text
}
