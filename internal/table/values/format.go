package values

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strconv"

	"farebench/internal/calendar"
	"farebench/internal/numfmt"
	"farebench/internal/phrase"
)

const maxFormats = 4

// Candidates hold a cell's value in each format that its column might have, and NaN in those that it does not fit.
type Candidates [maxFormats]float64

var unreadable = inEveryFormat(math.NaN())

func inEveryFormat(value float64) Candidates { return Candidates{value, value, value, value} }

// A FormatSet has one bit for each format.
type FormatSet uint8

// Has reports whether the set holds a format.
func (s FormatSet) Has(format int) bool { return s&(1<<format) != 0 }

// First is the lowest format in the set.
func (s FormatSet) First() int { return bits.TrailingZeros8(uint8(s)) }

// Single reports whether the set holds exactly one format.
func (s FormatSet) Single() bool { return bits.OnesCount8(uint8(s)) == 1 }

// Fits lists the formats, among the given ones, that give a value, and reports whether their values differ.
func (r *Candidates) Fits(among FormatSet) (fitting FormatSet, differ bool) {
	for format, value := range r {
		if among.Has(format) && !math.IsNaN(value) {
			fitting |= 1 << format
			differ = differ || value != r[fitting.First()]
		}
	}
	return fitting, differ
}

// A Family is the formats that one kind of column can have, and the flag that chooses among them.
type Family struct {
	flag    string
	names   []string // the flag's values
	phrases []string
	noun    string
	remedy  string
	Show    func(float64) string
}

// NumberFormats are the formats of numbers and money.
var NumberFormats = &Family{
	flag: "decimal", names: []string{"point", "comma"}, phrases: []string{"with a decimal point", "with a decimal comma"},
	noun: "a number", remedy: "Enter a number.",
	Show: func(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) },
}

// DateFormats are the formats of dates.
var DateFormats = &Family{
	flag: "dates", names: []string{"dmy", "mdy", "ymd"}, phrases: []string{"day first", "month first", "year first"},
	noun: "a date", remedy: "Write it as 2026-01-15.",
	Show: func(day float64) string { return calendar.Date(int32(day)).Format("2 January 2006") },
}

var timeFormats = &Family{
	flag: "times", names: []string{"hours", "hhmm", "h.mm", "fraction"},
	phrases: []string{"in decimal hours", "as HHMM", "as hours.minutes", "as a fraction of a day"},
	noun:    "a time of day", remedy: "Write it as 07:30.",
	Show: func(minute float64) string { return numfmt.Clock(math.Floor(minute) / 60) },
}

// Family gives the formats that a kind of column can have.
func (k Kind) Family() *Family {
	switch k {
	case Date:
		return DateFormats
	case Time:
		return timeFormats
	}
	return NumberFormats
}

// Formats are the values of --decimal, --dates and --times. An empty one leaves the format to the cells.
type Formats struct{ Decimal, Dates, Times string }

// Check reports a flag that has none of its allowed values.
func (f Formats) Check() error {
	for _, choice := range []struct {
		flag, value string
		allowed     []string
	}{
		{"decimal", f.Decimal, NumberFormats.names},
		{"dates", f.Dates, slices.Concat(DateFormats.names, []string{Serials1904})},
		{"times", f.Times, timeFormats.names},
	} {
		if choice.value != "" && !slices.Contains(choice.allowed, choice.value) {
			return fmt.Errorf("--%s takes %s, not %q.", choice.flag, phrase.List(choice.allowed, "or"), choice.value)
		}
	}
	return nil
}

// Allowed is the formats that the options leave to a kind of column.
func (k Kind) Allowed(o Formats) FormatSet {
	f := k.Family()
	for _, chosen := range []string{o.Decimal, o.Dates, o.Times} {
		if format := slices.Index(f.names, chosen); format >= 0 {
			return 1 << format
		}
	}
	if k == Date {
		return 1<<DayFirst | 1<<MonthFirst
	}
	return f.all()
}

func (f *Family) all() FormatSet { return 1<<len(f.names) - 1 }
