package values

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"farebench/internal/phrase"
	"farebench/internal/table/celltext"
)

// An Example is a cell that says something about its column's format.
type Example struct {
	Row    int // counted from 1; 0 when there is no such cell
	Text   string
	Values Candidates
}

// keepFirst keeps the first example. The text is copied, because the cell's own bytes will be used again.
func (w *Example) keepFirst(row int, text string, r *Candidates) {
	if w.Row == 0 {
		*w = Example{row, strings.Clone(text), *r}
	}
}

// Evidence is what the cells of a column say about its format.
type Evidence struct {
	Possible   FormatSet
	RuledOutBy [maxFormats]Example // the first cell that rules each format out
	Ambiguous  Example             // the first cell whose value depends on the format
	FirstText  Example             // the first cell that is text
	Currencies [2]Example          // the first currency, and the first that differs from it
	Dash       Example             // the first dash that was read as 0
	NotUTF8    Example             // the first cell that is not UTF-8
	hundreds   bool                // some cell is a whole number from 100 up, with no mark
	padded     bool                // some time has a last 0 that decimal hours would not need, as in 7.30
	offGrid    FormatSet           // formats in which some time is not a multiple of five minutes
	ranges     dateRanges
}

// observe records a cell that fits the given formats.
func (e *Evidence) observe(row int, text string, r *Candidates, fitting FormatSet, differ bool) {
	for format := range maxFormats {
		if e.Possible.Has(format) && !fitting.Has(format) {
			e.RuledOutBy[format].keepFirst(row, text, r)
		}
	}
	e.Possible &= fitting
	if differ {
		e.observeAmbiguous(row, text, r)
	}
}

// observeAmbiguous prefers a cell on which the formats that are still possible differ.
func (e *Evidence) observeAmbiguous(row int, text string, r *Candidates) {
	if _, stillDiffer := e.Ambiguous.Values.Fits(e.Possible); !stillDiffer {
		if _, differ := r.Fits(e.Possible); differ {
			e.Ambiguous = Example{}
		}
	}
	e.Ambiguous.keepFirst(row, text, r)
}

func (e *Evidence) observeCurrency(row int, currency string) {
	e.Currencies[0].keepFirst(row, currency, &unreadable)
	if !SameCurrency(e.Currencies[0].Text, currency) {
		e.Currencies[1].keepFirst(row, currency, &unreadable)
	}
}

// Merge adds the evidence of a later block, whose rows are counted from the given one.
func (e *Evidence) Merge(later *Evidence, base int) {
	adopt := func(own *Example, other Example) {
		if other.Row > 0 {
			own.keepFirst(base+other.Row, other.Text, &other.Values)
		}
	}
	for format := range maxFormats {
		adopt(&e.RuledOutBy[format], later.RuledOutBy[format])
	}
	adopt(&e.FirstText, later.FirstText)
	adopt(&e.Dash, later.Dash)
	adopt(&e.NotUTF8, later.NotUTF8)
	for _, w := range later.Currencies {
		if w.Row > 0 {
			e.observeCurrency(base+w.Row, w.Text)
		}
	}
	if e.Possible &= later.Possible; later.Ambiguous.Row > 0 {
		e.observeAmbiguous(base+later.Ambiguous.Row, later.Ambiguous.Text, &later.Ambiguous.Values)
	}
	e.hundreds, e.padded = e.hundreds || later.hundreds, e.padded || later.padded
	e.offGrid |= later.offGrid
	e.ranges.merge(&later.ranges, base)
}

// Undecided reports whether some cell's value waits for the format.
func (e *Evidence) Undecided() bool { return e.Ambiguous.Row > 0 && !e.Possible.Single() }

// LastRuledOut is the cell that ruled out the last format.
func (e *Evidence) LastRuledOut() Example {
	return slices.MaxFunc(e.RuledOutBy[:], func(a, b Example) int { return a.Row - b.Row })
}

// DescribeConflict describes a column that no one format fits.
func (e *Evidence) DescribeConflict(f *Family, place func(row int) string) string {
	late := e.LastRuledOut()
	fitting, _ := late.Values.Fits(f.all())
	early := e.RuledOutBy[fitting.First()]
	if early.Row == 0 { // other evidence settled the format before this cell was read
		return fmt.Sprintf("%s is written %s, unlike the rows above as they were read. Give --%s %s.",
			celltext.Quote(late.Text), f.phrases[fitting.First()], f.flag, f.names[fitting.First()])
	}
	worded := func(w Example) string {
		fitting, _ := w.Values.Fits(f.all())
		return f.phrases[fitting.First()]
	}
	return fmt.Sprintf("%s is written %s, but %s in %s is written %s. Write the whole column one way, "+
		"or give --%s %s to list the cells that differ.",
		celltext.Quote(late.Text), worded(late), celltext.Quote(early.Text), place(early.Row), worded(early), f.flag, phrase.List(f.names, "or"))
}

// DescribeAmbiguity describes a column that several formats fit.
func (e *Evidence) DescribeAmbiguity(f *Family) string {
	var values, flags []string
	for format, name := range f.names {
		if e.Possible.Has(format) && !math.IsNaN(e.Ambiguous.Values[format]) {
			values = append(values, f.Show(e.Ambiguous.Values[format]))
			flags = append(flags, "--"+f.flag+" "+name)
		}
	}
	return fmt.Sprintf("%s could be %s, and nothing else in the file tells which. Say which with %s.",
		celltext.Quote(e.Ambiguous.Text), phrase.List(values, "or"), phrase.List(flags, "or"))
}

// DescribeDecision says how the column was read, and why.
func (e *Evidence) DescribeDecision(f *Family, format int, reason string) string {
	return fmt.Sprintf("read %s, so %s is %s, because %s. If that is wrong, use --%s.",
		f.phrases[format], celltext.Quote(e.Ambiguous.Text), f.Show(e.Ambiguous.Values[format]), reason, f.flag)
}

// Currency is the first currency that a cell named, if any.
func (e *Evidence) Currency() string { return e.Currencies[0].Text }

// Describe says how the column's cells were written. It is empty for the plain ways.
func (e *Evidence) Describe(kind Kind) string {
	f, example := kind.Family(), e.Ambiguous
	if example.Row == 0 {
		example = e.FirstText
	}
	if example.Row == 0 || e.Possible == 0 {
		return ""
	}
	format := e.Possible.First()
	var parts []string
	if e.Possible.Single() {
		parts = append(parts, f.phrases[format])
	}
	if fitting, _ := example.Values.Fits(1 << format); fitting != 0 && (f != NumberFormats || format == decimalComma || e.Ambiguous.Row > 0) {
		parts = append(parts, celltext.Quote(example.Text)+" is "+f.Show(example.Values[format]))
	}
	if currency := e.Currency(); currency != "" {
		parts = append(parts, "in "+currency)
	}
	return strings.Join(parts, ", ")
}
