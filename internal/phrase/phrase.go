// Package phrase fits names and users' text into the sentences of messages.
package phrase

import (
	"errors"
	"strconv"
	"strings"
	"unicode/utf8"
)

// List writes "a, b and c", with the given conjunction.
func List(items []string, conjunction string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}

// Some writes "a, b, c" or, past the most that it may name, "a, b and 3 more".
func Some(items []string, most int) string {
	if len(items) > most {
		return strings.Join(items[:most], ", ") + " and " + strconv.Itoa(len(items)-most) + " more"
	}
	return strings.Join(items, ", ")
}

// All is Some for a statement about every item, so a short list ends "b and c".
func All(items []string, most int) string {
	if len(items) > most {
		return Some(items, most)
	}
	return List(items, "and")
}

// Capitalised gives text a capital first letter.
func Capitalised(text string) string {
	_, size := utf8.DecodeRuneInString(text)
	return strings.ToUpper(text[:size]) + text[size:]
}

// Shortened cuts text after so many characters, and marks the cut.
func Shortened(text string, longest int) string {
	if runes := []rune(text); len(runes) > longest {
		return string(runes[:longest]) + "…"
	}
	return text
}

// Cause is the innermost error, worded to stand within a sentence: Windows ends its own messages with a full stop.
func Cause(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return clause{err}
}

type clause struct{ error }

func (c clause) Error() string { return strings.TrimSuffix(c.error.Error(), ".") }
func (c clause) Unwrap() error { return c.error }
