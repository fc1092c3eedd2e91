// Package marketname says when two names mean one market: BOS-AUS, bos/aus and BOSAUS are the same.
package marketname

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Key is equal for two names exactly when they are the Same.
func Key(name string) string {
	return strings.Map(func(r rune) rune {
		if isSeparator(r) {
			return -1
		}
		return unicode.ToUpper(r)
	}, name)
}

// Same compares two names by their letters and digits alone. It allocates nothing, so it suits a search.
func Same(a, b string) bool {
	for {
		a, b = strings.TrimLeftFunc(a, isSeparator), strings.TrimLeftFunc(b, isSeparator)
		if a == "" || b == "" {
			return a == b
		}
		first, firstSize := utf8.DecodeRuneInString(a)
		second, secondSize := utf8.DecodeRuneInString(b)
		if unicode.ToUpper(first) != unicode.ToUpper(second) {
			return false
		}
		a, b = a[firstSize:], b[secondSize:]
	}
}

func isSeparator(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }

// Find returns the place in names of the market that a user means, or -1. A name that differs only in case wins over
// one that differs in punctuation. When punctuation alone tells two names apart, as in 1-12 and 11-2, it must match.
func Find(names []string, name string) int {
	name = strings.TrimSpace(name)
	if at := slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, name) }); at >= 0 {
		return at
	}
	same := func(n string) bool { return Same(n, name) }
	at := slices.IndexFunc(names, same)
	if slices.ContainsFunc(names[at+1:], same) {
		return -1
	}
	return at
}

// Spelt returns the spelling in names of a market, or the name itself when it is not among them.
func Spelt(names []string, name string) string {
	if at := Find(names, name); at >= 0 {
		return names[at]
	}
	return name
}
