package table

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"farebench/internal/calendar"
	"farebench/internal/numfmt"
	"farebench/internal/phrase"
)

const maxFormats = 4

// A reading is a cell's value in each format that its column might have, and NaN in those that it does not fit.
type reading [maxFormats]float64

var unreadable = certain(math.NaN())

func certain(value float64) reading { return reading{value, value, value, value} }

// A formatSet has one bit for each format.
type formatSet uint8

func (s formatSet) has(format int) bool { return s&(1<<format) != 0 }
func (s formatSet) first() int          { return bits.TrailingZeros8(uint8(s)) }
func (s formatSet) single() bool        { return bits.OnesCount8(uint8(s)) == 1 }

// fits lists the formats, among the given ones, that give a value, and reports whether their values differ.
func (r *reading) fits(among formatSet) (fitting formatSet, differ bool) {
	for format, value := range r {
		if among.has(format) && !math.IsNaN(value) {
			fitting |= 1 << format
			differ = differ || value != r[fitting.first()]
		}
	}
	return fitting, differ
}

// A family is the formats that one kind of column can have, and the flag that chooses among them.
type family struct {
	flag    string
	names   []string // the flag's values
	phrases []string
	noun    string
	remedy  string
	show    func(float64) string
}

var numberFormats = &family{
	flag: "decimal", names: []string{"point", "comma"}, phrases: []string{"with a decimal point", "with a decimal comma"},
	noun: "a number", remedy: "Enter a number.",
	show: func(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) },
}

var dateFormats = &family{
	flag: "dates", names: []string{"dmy", "mdy"}, phrases: []string{"day first", "month first"},
	noun: "a date", remedy: "Write it as 2026-01-15.",
	show: func(day float64) string { return calendar.Date(int32(day)).Format("2 January 2006") },
}

var timeFormats = &family{
	flag: "times", names: []string{"hours", "hhmm", "h.mm", "fraction"},
	phrases: []string{"in decimal hours", "as HHMM", "as hours.minutes", "as a fraction of a day"},
	noun:    "a time of day", remedy: "Write it as 07:30.",
	show: func(minute float64) string { return numfmt.Clock(math.Floor(minute) / 60) },
}

func (k Kind) family() *family {
	switch k {
	case Date:
		return dateFormats
	case Time:
		return timeFormats
	}
	return numberFormats
}

// Formats are the values of --decimal, --dates and --times. An empty one leaves the format to the cells.
type Formats struct{ Decimal, Dates, Times string }

// Check reports a flag that has none of its allowed values.
func (f Formats) Check() error {
	for _, choice := range []struct {
		flag, value string
		allowed     []string
	}{
		{"decimal", f.Decimal, numberFormats.names},
		{"dates", f.Dates, slices.Concat(dateFormats.names, []string{serials1904})},
		{"times", f.Times, timeFormats.names},
	} {
		if choice.value != "" && !slices.Contains(choice.allowed, choice.value) {
			return fmt.Errorf("--%s takes %s, not %q.", choice.flag, phrase.List(choice.allowed, "or"), choice.value)
		}
	}
	return nil
}

// allowed is the formats that the options leave to a kind of column.
func (k Kind) allowed(o Formats) formatSet {
	f := k.family()
	for _, chosen := range []string{o.Decimal, o.Dates, o.Times} {
		if format := slices.Index(f.names, chosen); format >= 0 {
			return 1 << format
		}
	}
	return 1<<len(f.names) - 1
}

// A witness is a cell that says something about its column's format.
type witness struct {
	row     int // counted from 1; 0 when there is no such cell
	text    string
	reading reading
}

// testify keeps the first witness. The text is copied, because the cell's own bytes will be used again.
func (w *witness) testify(row int, text string, r *reading) {
	if w.row == 0 {
		*w = witness{row, strings.Clone(text), *r}
	}
}

// Evidence is what the cells of a column say about its format.
type evidence struct {
	possible   formatSet
	against    [maxFormats]witness // the first cell that rules each format out
	doubt      witness             // the first cell whose value depends on the format
	sample     witness             // the first cell that is text
	currencies [2]witness          // the first currency, and the first that differs from it
	dash       witness             // the first dash that was read as 0
	legacy     witness             // the first cell that is not UTF-8
	hundreds   bool                // some cell is a whole number from 100 up, with no mark
	padded     bool                // some time has a last 0 that decimal hours would not need, as in 7.30
	offGrid    formatSet           // formats in which some time is not a multiple of five minutes
}

// weigh takes in a cell that fits the given formats.
func (e *evidence) weigh(row int, text string, r *reading, fitting formatSet, differ bool) {
	for format := range maxFormats {
		if e.possible.has(format) && !fitting.has(format) {
			e.against[format].testify(row, text, r)
		}
	}
	e.possible &= fitting
	if differ {
		e.weighDoubt(row, text, r)
	}
}

// weighDoubt prefers a cell on which the formats that are still possible differ.
func (e *evidence) weighDoubt(row int, text string, r *reading) {
	if _, stillDiffer := e.doubt.reading.fits(e.possible); !stillDiffer {
		if _, differ := r.fits(e.possible); differ {
			e.doubt = witness{}
		}
	}
	e.doubt.testify(row, text, r)
}

func (e *evidence) weighCurrency(row int, currency string) {
	e.currencies[0].testify(row, currency, &unreadable)
	if !SameCurrency(e.currencies[0].text, currency) {
		e.currencies[1].testify(row, currency, &unreadable)
	}
}

// add takes in the evidence of a later block, whose rows are counted from the given one.
func (e *evidence) add(later *evidence, base int) {
	adopt := func(own *witness, other witness) {
		if other.row > 0 {
			own.testify(base+other.row, other.text, &other.reading)
		}
	}
	for format := range maxFormats {
		adopt(&e.against[format], later.against[format])
	}
	adopt(&e.sample, later.sample)
	adopt(&e.dash, later.dash)
	adopt(&e.legacy, later.legacy)
	for _, w := range later.currencies {
		if w.row > 0 {
			e.weighCurrency(base+w.row, w.text)
		}
	}
	if e.possible &= later.possible; later.doubt.row > 0 {
		e.weighDoubt(base+later.doubt.row, later.doubt.text, &later.doubt.reading)
	}
	e.hundreds, e.padded = e.hundreds || later.hundreds, e.padded || later.padded
	e.offGrid |= later.offGrid
}

// open reports whether some cell's value waits for the format.
func (e *evidence) open() bool { return e.doubt.row > 0 && !e.possible.single() }

// lastWitness is the cell that ruled out the last format.
func (e *evidence) lastWitness() witness {
	return slices.MaxFunc(e.against[:], func(a, b witness) int { return a.row - b.row })
}

// conflict describes a column that no one format fits.
func (e *evidence) conflict(f *family, place func(row int) string) string {
	late := e.lastWitness()
	fitting, _ := late.reading.fits(1<<len(f.names) - 1)
	early := e.against[fitting.first()]
	if early.row == 0 { // other evidence settled the format before this cell was read
		return fmt.Sprintf("%s is written %s, unlike the rows above as they were read. Give --%s %s.",
			quote(late.text), f.phrases[fitting.first()], f.flag, f.names[fitting.first()])
	}
	worded := func(w witness) string {
		fitting, _ := w.reading.fits(1<<len(f.names) - 1)
		return f.phrases[fitting.first()]
	}
	return fmt.Sprintf("%s is written %s, but %s in %s is written %s. Write the whole column one way, "+
		"or give --%s %s to list the cells that differ.",
		quote(late.text), worded(late), quote(early.text), place(early.row), worded(early), f.flag, phrase.List(f.names, "or"))
}

// ambiguity describes a column that several formats fit.
func (e *evidence) ambiguity(f *family) string {
	var values, flags []string
	for format, name := range f.names {
		if e.possible.has(format) && !math.IsNaN(e.doubt.reading[format]) {
			values = append(values, f.show(e.doubt.reading[format]))
			flags = append(flags, "--"+f.flag+" "+name)
		}
	}
	return fmt.Sprintf("%s could be %s, and nothing else in the file tells which. Say which with %s.",
		quote(e.doubt.text), phrase.List(values, "or"), phrase.List(flags, "or"))
}

// decision says how the column was read, and why.
func (e *evidence) decision(f *family, format int, reason string) string {
	return fmt.Sprintf("read %s, so %s is %s, because %s. If that is wrong, use --%s.",
		f.phrases[format], quote(e.doubt.text), f.show(e.doubt.reading[format]), reason, f.flag)
}

// byConvention chooses a format that the values alone leave open, where custom leaves no real doubt.
// It gives -1 where there is doubt, and no reason where the choice needs no notice.
func (e *evidence) byConvention(kind Kind, delimiter byte) (format int, reason string) {
	pointed := strings.Contains(e.doubt.text, ".")
	switch {
	case kind == Time:
		return e.timeByConvention()
	case kind == Date && pointed:
		return dayFirst, "dates with dots put the day first"
	case kind == Date:
	case delimiter == ',' && pointed && !e.hundreds:
		return decimalPoint, ""
	case delimiter == ',':
		return decimalPoint, "commas separate the columns"
	case delimiter == ';' && pointed == e.hundreds: // 1.299 beside 649, or 45,500 beside others like it
		return decimalComma, "semicolons separate the columns"
	case kind == Money:
		return e.bySize()
	}
	return -1, ""
}

// bySize takes the mark in 1.299 or 1,299 for one of thousands when whole amounts such as 649 stand beside it.
func (e *evidence) bySize() (format int, reason string) {
	point, comma := e.doubt.reading[decimalPoint], e.doubt.reading[decimalComma]
	if !e.hundreds || !(min(point, comma) < 10) {
		return -1, ""
	}
	if format = decimalPoint; comma > point {
		format = decimalComma
	}
	return format, "other amounts are in the hundreds"
}

func (e *evidence) timeByConvention() (format int, reason string) {
	onGrid := e.possible &^ e.offGrid
	switch {
	case e.possible.has(dayFraction):
		return dayFraction, "every value is below 1"
	case e.possible.has(hhmm):
		return decimalHours, "no value is above 24"
	case onGrid == 1<<hDotMM || onGrid.has(decimalHours) && (onGrid.single() || !e.padded): // 7.50 may be either
		return onGrid.first(), "all times then fall on a multiple of five minutes"
	}
	return -1, ""
}

// Currency is the first currency that a cell named, if any.
func (e *evidence) Currency() string { return e.currencies[0].text }

// Describe says how the column's cells were written. It is empty for the plain ways.
func (e *evidence) Describe(kind Kind) string {
	f, example := kind.family(), e.doubt
	if example.row == 0 {
		example = e.sample
	}
	if example.row == 0 || e.possible == 0 {
		return ""
	}
	format := e.possible.first()
	var parts []string
	if e.possible.single() {
		parts = append(parts, f.phrases[format])
	}
	if fitting, _ := example.reading.fits(1 << format); fitting != 0 && (f != numberFormats || format == decimalComma || e.doubt.row > 0) {
		parts = append(parts, quote(example.text)+" is "+f.show(example.reading[format]))
	}
	if currency := e.Currency(); currency != "" {
		parts = append(parts, "in "+currency)
	}
	return strings.Join(parts, ", ")
}
