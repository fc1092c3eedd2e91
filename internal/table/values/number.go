package values

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"farebench/internal/table/celltext"
)

// The formats of a column of numbers.
const (
	decimalPoint = iota
	decimalComma
)

// PowersOfTen are those that divide a number of up to 15 digits with correct rounding.
var PowersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// plainNumber reads digits with at most one point among them. Up to 15 digits, one division rounds correctly.
func plainNumber(text string) (value float64, pointed, ok bool) {
	if len(text) == 0 || len(text) >= len(PowersOfTen) {
		return 0, false, false
	}
	digits, point := int64(0), -1
	for i := range len(text) {
		switch b := text[i]; {
		case celltext.IsDigit(b):
			digits = digits*10 + int64(b-'0')
		case b == '.' && point < 0 && len(text) > 1:
			point = i
		default:
			return 0, false, false
		}
	}
	if point < 0 {
		return float64(digits), false, true
	}
	return float64(digits) / PowersOfTen[len(text)-1-point], true, true
}

// An amount is a written number taken apart.
type amount struct {
	digits   string // with their marks and exponent
	currency string
	negative bool
	percent  bool
}

var countUnits = []string{"d", "day", "days", "tage", "jours", "días", "pax", "seats", "pcs", "units", "count"}

// plainSigns replaces the typographer's spaces, dashes and apostrophes, and full-width digits.
func plainSigns(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII && r != '€' && r != '£' }) {
		return text
	}
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case r == '−' || r == '–' || r == '—':
			return '-'
		case r == '’':
			return '\''
		}
		return r
	}, width.Fold.String(text))
}

func splitAmount(text string) (a amount, ok bool) {
	text = plainSigns(text)
	if len(text) > 2 && text[0] == '(' && text[len(text)-1] == ')' {
		text, a.negative = text[1:len(text)-1], true
	}
	first := strings.IndexFunc(text, func(r rune) bool { return '0' <= r && r <= '9' })
	if first < 0 {
		return a, false
	}
	end := strings.LastIndexFunc(text, func(r rune) bool { return '0' <= r && r <= '9' }) + 1
	if first > 0 && isMark(text[first-1]) && (first == 1 || !unicode.IsLetter(rune(text[first-2]))) {
		first-- // .5, but not Fr.5
	}
	after := text[end:]
	if len(after) > 0 && isMark(after[0]) { // 129,- is a whole amount, and its comma tells the decimal mark
		end++
		after = strings.TrimLeft(after[1:], "-")
	}
	a.digits = text[first:end]
	return a, a.takeAffix(text[:first], "-") && a.takeAffix(after, "-%")
}

func isMark(b byte) bool { return b == '.' || b == ',' }

// takeAffix reads what stands before or after the digits: some of the given signs, and a currency or unit.
func (a *amount) takeAffix(affix, signs string) bool {
	if affix == "" {
		return true
	}
	word := strings.Trim(affix, signs+" +'")
	if minuses := strings.Count(affix, "-"); minuses > 0 {
		if a.negative || minuses > 1 {
			return false
		}
		a.negative = true
	}
	a.percent = strings.Contains(affix, "%")
	if word == "" || celltext.EqualsAny(word, countUnits) {
		return true
	}
	currency := Currency(word)
	if currency == "" || !SameCurrency(a.currency, currency) {
		return false
	}
	a.currency = currency
	return true
}

// value reads the digits with the given decimal mark. Thousands marks must stand where they belong.
func (a amount) value(mark byte) float64 {
	digits, exponent := a.digits, ""
	if e := strings.IndexAny(digits, "eE"); e >= 0 {
		digits, exponent = digits[:e], digits[e:]
	}
	whole, fraction := digits, ""
	if at := strings.IndexByte(digits, mark); at >= 0 {
		whole, fraction = digits[:at], digits[at+1:]
	}
	var room [40]byte
	plain, ok := appendUngrouped(room[:0], whole)
	if !ok || !allDigits(fraction) || exponent != "" && len(plain) < len(whole) || strings.Contains(exponent, "_") {
		return math.NaN()
	}
	plain = append(append(append(plain, '.'), fraction...), exponent...)
	value, err := strconv.ParseFloat(string(plain), 64)
	if err != nil {
		return math.NaN()
	}
	if a.percent {
		value /= 100
	}
	if a.negative && value != 0 {
		return -value
	}
	return value
}

// appendUngrouped drops the marks of 1,234,567 or, as in India, 12,34,567.
func appendUngrouped(plain []byte, whole string) ([]byte, bool) {
	at := strings.IndexAny(whole, ".,' ")
	if at < 0 {
		return append(plain, whole...), allDigits(whole)
	}
	if at == 0 || at > 3 || whole[0] == '0' {
		return plain, false
	}
	size := 0
	for group := range strings.SplitSeq(whole, whole[at:at+1]) {
		indian := len(group) == 2 && whole[at] == ',' && at < 3
		if !allDigits(group) || size > 0 && len(group) != 3 && !indian {
			return plain, false
		}
		plain, size = append(plain, group...), len(group)
	}
	return plain, size == 3
}

func allDigits(text string) bool {
	for i := range len(text) {
		if !celltext.IsDigit(text[i]) {
			return false
		}
	}
	return true
}

// readNumber reads a cell both ways, and gives its currency.
func readNumber(text string, kind Kind) (Candidates, string) {
	if kind == Number && strings.Contains(text, ":") {
		return inEveryFormat(readInterval(text)), ""
	}
	a, ok := splitAmount(text)
	switch {
	case ok && (kind != Money || !a.percent):
	case kind == Number && celltext.EqualsAny(text, []string{"true", "yes", "wahr", "vrai", "verdadero"}):
		return inEveryFormat(1), ""
	case kind == Number && celltext.EqualsAny(text, []string{"false", "no", "falsch", "faux", "falso"}):
		return inEveryFormat(0), ""
	default:
		return unreadable, ""
	}
	r := unreadable
	r[decimalPoint], r[decimalComma] = a.value('.'), a.value(',')
	if !math.IsNaN(r[decimalPoint]) && strings.Contains(a.digits, ",") && strings.IndexAny(text, "$£¥") == 0 {
		r[decimalComma] = math.NaN() // nobody writes $1,299 for a dollar and 29.9 cents
	}
	return r, a.currency
}
