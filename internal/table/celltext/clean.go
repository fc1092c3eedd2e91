// Package celltext cleans, compares and quotes the text of cells.
package celltext

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"farebench/internal/phrase"
)

// Key is a header without case, accents, spaces and punctuation: "Départ_Date " gives "departdate".
func Key(header string) string {
	var key strings.Builder
	for _, r := range norm.NFKD.String(header) {
		switch {
		case r == 'ß':
			key.WriteString("ss")
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			key.WriteRune(unicode.ToLower(r))
		}
	}
	return key.String()
}

// CountFilled counts the cells that are not empty.
func CountFilled(row []string) (n int) {
	for _, text := range row {
		if text != "" {
			n++
		}
	}
	return n
}

// IsDigit reports whether a byte is 0 to 9.
func IsDigit(b byte) bool { return b-'0' < 10 }

// IsPadding reports whether a character is a space, or invisible.
func IsPadding(r rune) bool {
	return unicode.IsSpace(r) || r == 0 || r == '\ufeff' || r == '\u200b' || r == '\u200e' || r == '\u200f'
}

// Clean turns the raw text of a cell into what its author saw: no padding, no ="…" guard, and valid UTF-8.
// It reports whether it had to read bytes as Windows-1252.
func Clean(text string) (cleaned string, legacy bool) {
	if !utf8.ValidString(text) {
		text, legacy = decodeStrayBytes(text), true
	}
	text = Trim(text)
	if strings.Contains(text, `"`) {
		text = strings.ReplaceAll(text, `""`, `"`)
		if len(text) > 2 && strings.HasPrefix(text, `="`) && strings.HasSuffix(text, `"`) {
			text = Trim(text[2 : len(text)-1])
		}
	}
	return text, legacy
}

// Trim trims text, and joins accents to their letters, which macOS keeps apart.
func Trim(text string) string { return norm.NFC.String(strings.TrimFunc(text, IsPadding)) }

// Quote shows a cell in a message: short, and with no control codes.
func Quote(text string) string {
	const longest = 60
	return strconv.Quote(phrase.Shortened(text, longest))
}

// EqualsAny reports whether text is one of the words, in any case.
func EqualsAny(text string, words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.EqualFold(text, word) })
}

// ColumnName is a column's letters in a spreadsheet: 0 is A, and 26 is AA.
func ColumnName(column int) string {
	name := ""
	for column++; column > 0; column = (column - 1) / 26 {
		name = string(rune('A'+(column-1)%26)) + name
	}
	return name
}
