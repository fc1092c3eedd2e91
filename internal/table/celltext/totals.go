package celltext

import (
	"strings"
	"unicode"
)

var totalWords = []string{
	"total", "totals", "subtotal", "sub-total", "summe", "gesamt", "gesamtsumme", "gesamtergebnis", "zwischensumme",
	"ergebnis", "insgesamt", "sous-total", "totaux", "totales",
}

// summaryWords may also be ordinary labels: a season can be "Average", and SUM is an airport.
var summaryWords = []string{"sum", "somme", "suma", "average", "mean", "mittelwert", "moyenne", "promedio"}

// IsTotal reports whether a label may mark a row of totals, as "Total", "Grand total" and "FRA-LHR Ergebnis" do.
func IsTotal(label string) bool {
	first, last := outerWords(label)
	return EqualsAny(first, totalWords) || EqualsAny(last, totalWords) || EqualsAny(first, summaryWords) && first != "SUM"
}

// IsSurelyTotal is true of "Total" and "FRA Total", and of "Total FRA" under "FRA", but not of "Total Wine" or "Average".
func IsSurelyTotal(label, above string) bool {
	first, last := outerWords(label)
	rest := strings.TrimPrefix(Key(label), Key(first))
	return EqualsAny(last, totalWords) || EqualsAny(first, totalWords) && (rest == "general" || rest == Key(above))
}

func outerWords(label string) (first, last string) {
	label = strings.TrimFunc(label, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	first, _, _ = strings.Cut(label, " ")
	return strings.TrimSuffix(first, ":"), label[strings.LastIndexByte(label, ' ')+1:]
}
