package table

import (
	"fmt"
	"strings"
)

// ParseNumber reads one typed number, with either decimal mark, thousands marks, a currency or a per cent sign.
// A lone mark before three digits is a decimal point, or, if a comma, an error.
func ParseNumber(text string) (float64, error) {
	return parseOne(text, Number, "Leave out the comma, or use a decimal point.")
}

// ParseDate reads one typed date, as days since 1 January 1970. 01/02/2026 is an error, and 01.02.2026 is day first.
func ParseDate(text string) (int32, error) {
	day, err := parseOne(text, Date, dateFormats.remedy)
	return int32(day), err
}

// ParseTime reads one typed time of day, as minutes after midnight.
func ParseTime(text string) (int, error) {
	minute, err := parseOne(text, Time, timeFormats.remedy)
	return int(minute), err
}

func parseOne(text string, kind Kind, remedy string) (float64, error) {
	f := kind.family()
	text, _ = clean(text)
	c := newColumn(Spec{Kind: kind}, Formats{}, epoch1900)
	c.reset(1)
	c.put(0, text)
	if len(c.faults) > 0 || c.empty(0) {
		return 0, fmt.Errorf("%s is not %s. %s", quote(text), f.noun, f.remedy)
	}
	if !c.open() {
		return c.values[0], nil
	}
	format, _ := c.byConvention(kind, 0)
	if kind == Number && strings.Contains(text, ".") {
		format = decimalPoint
	}
	if format >= 0 {
		return c.doubt.reading[format], nil
	}
	first := c.possible.first()
	second := (c.possible &^ (1 << first)).first()
	return 0, fmt.Errorf("%s could be %s or %s. %s", quote(text), f.show(c.doubt.reading[first]), f.show(c.doubt.reading[second]), remedy)
}
