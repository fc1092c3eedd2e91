package values

import (
	"fmt"
	"strings"

	"farebench/internal/table/celltext"
)

// ParseNumber reads one typed number, with either decimal mark, thousands marks, a currency or a per cent sign.
// A lone mark before three digits is a decimal point, or, if a comma, an error.
func ParseNumber(text string) (float64, error) {
	return parseOne(text, Number, "Leave out the comma, or use a decimal point.")
}

// ParseDate reads one typed date, as days since 1 January 1970. 01/02/2026 is an error, and 01.02.2026 is day first.
func ParseDate(text string) (int32, error) {
	day, err := parseOne(text, Date, DateFormats.remedy)
	return int32(day), err
}

// ParseTime reads one typed time of day, as minutes after midnight.
func ParseTime(text string) (int, error) {
	minute, err := parseOne(text, Time, timeFormats.remedy)
	return int(minute), err
}

func parseOne(text string, kind Kind, remedy string) (float64, error) {
	f := kind.Family()
	text, _ = celltext.Clean(text)
	c := NewColumn(Spec{Kind: kind}, Formats{}, Epoch1900)
	c.Reset(1)
	c.Put(0, text)
	if len(c.Errors) > 0 || c.Empty(0) {
		return 0, fmt.Errorf("%s is not %s. %s", celltext.Quote(text), f.noun, f.remedy)
	}
	if !c.Undecided() {
		return c.Values[0], nil
	}
	format, _ := c.ByConvention(kind, 0)
	if kind == Number && strings.Contains(text, ".") {
		format = decimalPoint
	}
	if format >= 0 {
		return c.Ambiguous.Values[format], nil
	}
	first := c.Possible.First()
	second := (c.Possible &^ (1 << first)).First()
	return 0, fmt.Errorf("%s could be %s or %s. %s", celltext.Quote(text), f.Show(c.Ambiguous.Values[first]), f.Show(c.Ambiguous.Values[second]), remedy)
}
