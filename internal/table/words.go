package table

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"

	"farebench/internal/phrase"
)

func isDigit(b byte) bool { return b-'0' < 10 }

func isPadding(r rune) bool {
	return unicode.IsSpace(r) || r == 0 || r == '\ufeff' || r == '\u200b' || r == '\u200e' || r == '\u200f'
}

// clean turns the raw text of a cell into what its author saw: no padding, no ="…" guard, and valid UTF-8.
// It reports whether it had to read bytes as Windows-1252.
func clean(text string) (cleaned string, legacy bool) {
	if !utf8.ValidString(text) {
		text, legacy = decodeStrayBytes(text), true
	}
	text = tidy(text)
	if strings.Contains(text, `"`) {
		text = strings.ReplaceAll(text, `""`, `"`)
		if len(text) > 2 && strings.HasPrefix(text, `="`) && strings.HasSuffix(text, `"`) {
			text = tidy(text[2 : len(text)-1])
		}
	}
	return text, legacy
}

// tidy trims text, and joins accents to their letters, which macOS keeps apart.
func tidy(text string) string { return norm.NFC.String(strings.TrimFunc(text, isPadding)) }

// decodeStrayBytes reads whatever is not UTF-8 as Windows-1252, which also mends a file that mixes the two.
func decodeStrayBytes(text string) string {
	var decoded strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(text[0])
		}
		decoded.WriteRune(r)
		text = text[size:]
	}
	return decoded.String()
}

// notWestern reports whether text that is not UTF-8 has more accented letters in a row than Windows-1252 would explain.
func notWestern(raw string) bool {
	run := 0
	for i := range len(raw) {
		if run++; raw[i] < utf8.RuneSelf || raw[i] == 0xA0 {
			run = 0
		}
		if run > 3 {
			return true
		}
	}
	return false
}

// quote shows a cell in a message: short, and with no control codes.
func quote(text string) string {
	const longest = 60
	return strconv.Quote(phrase.Shortened(text, longest))
}

func equalsAny(text string, words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.EqualFold(text, word) })
}

// blanks are what databases and statistics programs write for a missing value.
var blanks = []string{"", "na", "n/a", "n.a.", "nan", "nat", "null", "(null)", "none", "<na>", `\n`, "."}

// IsDash reports whether a cell is a dash, alone or with the currency that Excel's accounting formats put beside it.
func IsDash(text string) bool {
	rest := strings.Trim(text, "-–—")
	return rest != text && !strings.Contains(text, "---") && (rest == "" || Currency(strings.TrimSpace(rest)) != "")
}

var totalWords = []string{
	"total", "totals", "subtotal", "sub-total", "summe", "gesamt", "gesamtsumme", "gesamtergebnis", "zwischensumme",
	"ergebnis", "insgesamt", "sous-total", "totaux", "totales",
}

// summaryWords may also be labels in their own right: a season can be "Average", and SUM is an airport.
var summaryWords = []string{"sum", "somme", "suma", "average", "mean", "mittelwert", "moyenne", "promedio"}

// IsTotal reports whether a label may mark a row of totals, as "Total", "Grand total" and "FRA-LHR Ergebnis" do.
func IsTotal(label string) bool {
	first, last := outerWords(label)
	return equalsAny(first, totalWords) || equalsAny(last, totalWords) || equalsAny(first, summaryWords) && first != "SUM"
}

// surelyTotal is true of "Total" and "FRA Total", and of "Total FRA" under "FRA", but not of "Total Wine" or "Average".
func surelyTotal(label, above string) bool {
	first, last := outerWords(label)
	rest := strings.TrimPrefix(Key(label), Key(first))
	return equalsAny(last, totalWords) || equalsAny(first, totalWords) && (rest == "general" || rest == Key(above))
}

func outerWords(label string) (first, last string) {
	label = strings.TrimFunc(label, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	first, _, _ = strings.Cut(label, " ")
	return strings.TrimSuffix(first, ":"), label[strings.LastIndexByte(label, ' ')+1:]
}

// isUnit reports whether a cell under the header only says what the column is counted in.
func isUnit(text string) bool {
	return Currency(text) != "" || equalsAny(text, countUnits) || strings.Trim(text, "-=:%#") == "" ||
		strings.HasPrefix(text, "(") || strings.HasPrefix(text, "[")
}

// columnName is a column's letters in a spreadsheet: 0 is A, and 26 is AA.
func columnName(column int) string {
	name := ""
	for column++; column > 0; column = (column - 1) / 26 {
		name = string(rune('A'+(column-1)%26)) + name
	}
	return name
}
