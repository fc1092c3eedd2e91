package scenario

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/charmbracelet/x/ansi"

	"farebench/internal/calendar"
	"farebench/internal/numfmt"
	"farebench/internal/safetext"
)

// A Value is the content of one cell. The zero Value is an empty cell.
type Value struct {
	Number float64 // in the field's Unit
	Text   string  // a label, the class of a fare, or a word for why there is no number
	Known  bool
}

// Number makes a value of a number. NaN and infinity make an empty one.
func Number(x float64) Value {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return Value{}
	}
	return Value{Number: x, Known: true}
}

// Text makes a value of a label. Empty text makes an empty value.
func Text(label string) Value { return Value{Text: label, Known: label != ""} }

func dateValue(t time.Time) Value {
	if t.IsZero() {
		return Value{}
	}
	return Number(float64(calendar.Day(t)))
}

func (v Value) or(otherwise float64) float64 {
	if v.Known {
		return v.Number
	}
	return otherwise
}

// A Unit says what a field's values are.
type Unit int

// The units.
const (
	Money      Unit = iota
	Share           // 0.08 is 8%
	Adjustment      // 0.1 is 10% more
	Quantity        // any other number
	Count           // a whole number
	Date            // days since 1 January 1970
	Clock           // hours after midnight
	Label           // text, and no number
)

// A Field is an input or a result: a row of the sheet and of the workbook, and a column of the price command.
// Fields are shared, so treat them as read-only.
type Field struct {
	Name     string // on the command line and in files
	Label    string // on screen
	Group    string // the heading that it stands under
	Help     string
	Unit     Unit
	Decimals int // as shown; a small Quantity gets more

	of func(*Result) Value
}

// Of is the field's value in a result. A scenario that cannot be priced has its inputs, and no results.
func (f *Field) Of(r *Result) Value { return f.of(r) }

// Format writes a value for people, safe for a terminal. A fare has its class before it.
func (f *Field) Format(v Value) string { return f.Fit(v, math.MaxInt) }

// Fit is Format within a width. It shortens a label, but never cuts a number.
func (f *Field) Fit(v Value, width int) string {
	text := safetext.Line(v.Text)
	if f.Unit == Label || !v.Known {
		return ansi.Truncate(cmp.Or(text, numfmt.None), width, "~")
	}
	if room := width - ansi.StringWidth(text) - 1; text != "" && room > 0 {
		if number := f.fitNumber(v.Number, room); number[0] != '#' {
			return text + " " + number
		}
	}
	return f.fitNumber(v.Number, width)
}

func (f *Field) fitNumber(x float64, width int) string {
	var text string
	switch f.Unit {
	case Date:
		return numfmt.FitDate(int32(x), width)
	case Clock:
		text = numfmt.Clock(x)
	case Share:
		text = numfmt.Fit(100*x, f.Decimals, width-1) + "%"
	case Adjustment:
		if text = numfmt.Fit(100*x, f.decimals(x), width-1); len(numfmt.Signed(text)) >= width {
			text = numfmt.Fit(100*x, f.decimals(x), width-2)
		}
		text = numfmt.Signed(text) + "%"
	default:
		return numfmt.Fit(x, f.decimals(x), width)
	}
	if len(text) > width || strings.Contains(text, "#") || text == "%" {
		return strings.Repeat("#", max(width, 0))
	}
	return text
}

func (f *Field) decimals(x float64) int {
	switch {
	case f.Unit == Adjustment && math.Abs(100*x-math.Round(100*x)) < 0.05:
		return 0
	case f.Unit == Quantity && x != 0 && f.Decimals > 0:
		return max(f.Decimals, min(numfmt.DecimalsFor(x, 3), f.Decimals+3))
	}
	return f.Decimals
}

// FormatChange writes how far now lies above was, with its sign. It is empty for labels, where either value is empty,
// and when the change is too little to show.
func (f *Field) FormatChange(now, was Value) string {
	if f.Unit == Label || !now.Known || !was.Known {
		return ""
	}
	change := Number(now.Number - was.Number)
	var text string
	switch f.Unit {
	case Date:
		text = numfmt.Fixed(change.Number, 0) + "d"
	case Clock:
		text = strings.TrimSuffix(strings.TrimRight(numfmt.Fixed(change.Number, 2), "0"), ".") + "h"
	case Quantity:
		text = numfmt.Fixed(change.Number, min(max(f.decimals(now.Number), f.decimals(was.Number)), f.Decimals+1))
	default:
		text = f.Format(change)
	}
	if !change.Known || !strings.ContainsAny(text, "123456789") {
		return ""
	}
	return numfmt.Signed(strings.TrimPrefix(text, "+"))
}

// Exact writes a value in full for files: dates as 2026-01-15, times as 07:30, shares as fractions, none as nothing.
// A label comes as it is.
func (f *Field) Exact(v Value) string {
	switch {
	case !v.Known:
		return ""
	case f.Unit == Label:
		return v.Text
	case f.Unit == Date:
		return numfmt.ISODate(int32(v.Number))
	case f.Unit == Clock:
		return numfmt.Clock(v.Number)
	}
	return strconv.FormatFloat(v.Number+0, 'f', -1, 64)
}

// Entry writes a value as one would type it. Parse reads it back exactly.
func (f *Field) Entry(v Value) string {
	text := f.Exact(v)
	if text == "" || f.Unit != Share && f.Unit != Adjustment {
		return text
	}
	// Moving the point in the text is exact, and multiplying by 100 is not.
	digits, negative := strings.CutPrefix(text, "-")
	whole, fraction, _ := strings.Cut(digits, ".")
	fraction += "00"
	text = cmp.Or(strings.TrimLeft(whole+fraction[:2], "0"), "0") + strings.TrimRight("."+fraction[2:], "0")
	text = strings.TrimSuffix(text, ".") + "%"
	if negative {
		return "-" + text
	}
	return text
}
