// Package marketname says when a ladder and a model mean one market: BOS-AUS, bos/aus and BOSAUS are the same.
package marketname

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Key is equal for two names just when they are the Same.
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
