package ladder

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"farebench/internal/table"
)

// A display is the header of a fare display, as a reservation system prints it. Its columns are often one space apart,
// hold signs among the values, and drift from the header. So each value is the nearest word of the right shape.
type display struct {
	class, advance, carrier []token // each empty, or one
	fares                   []token
	unused                  []string
}

var (
	displayClasses      = words(`b c bk bc rbd cls class`)
	displayRestrictions = words(`pen min max minmax maxfr min/max dates/days travel-ticket seasons`)
	displayAmount       = pattern(`^([0-9]+(?:\.[0-9]{2,3})?)(R?)$`)
	displayCarrier      = pattern(`^[-/*]?([A-Z][A-Z0-9]|[0-9][A-Z])$`)
	displayClass        = pattern(`^[A-Z][‡+]?$`)
	lineNumber          = pattern(`^\s*[0-9]{1,3}[^0-9.,]`)
)

// displayOf reads a header, whose second line may finish "FARE BASIS".
func displayOf(line, next string) (d display, ok bool) {
	words := wordsOf(line)
	for i, w := range words {
		switch key := table.Key(w.text); {
		case displayClasses.has(key):
			d.class = []token{w}
		case key == "ap":
			d.advance = []token{w}
		case key == "cx" || key == "cxr" || key == "al":
			d.carrier = []token{w}
		case key == "ow" || key == "rt" || key == "fare" && (i+1 == len(words) || words[i+1].text != "BASIS"):
			d.fares = append(d.fares, w)
		case displayRestrictions.has(strings.TrimRight(key, ".")):
			d.unused = append(d.unused, strconv.Quote(w.text))
		}
	}
	return d, strings.Contains(line+next, "BASIS") && len(d.fares) > 0
}

// readDisplay turns a fare display into a plain table in the same rows, and reports whether the lines were one.
func (r *reader) readDisplay(s *table.Sheet, lines []string) (bool, error) {
	var d display
	header, ok := -1, false
	for !ok {
		if header++; header+1 >= min(len(lines), searchRows) {
			return false, nil
		}
		if len(s.Rows[header]) == 1 {
			d, ok = displayOf(lines[header], lines[header+1])
		}
	}
	first := header + 1 + slices.IndexFunc(lines[header+1:], lineNumber().MatchString)
	if first == header {
		return false, nil
	}
	rows := make([][]table.Cell, len(lines))
	rows[header] = textCells("Class", "Fare", "OW/RT", "Advance purchase", "Carrier")
	for i := first; i < len(lines); i++ {
		if !lineNumber().MatchString(lines[i]) {
			continue
		}
		var lacking string
		if rows[i], lacking = d.read(lines[i], utf8.RuneCountInString(strings.TrimRight(lines[first], " "))); lacking != "" {
			return true, fmt.Errorf("%s: this looks like a fare display, but this line's %s cannot be told. Copy the classes, fares and advance purchase days into a table.",
				s.Place(table.At{Row: i}), lacking)
		}
	}
	s.Rows = rows
	notice := "this was read as a fare display, which serves every market. Check the fares and their advance purchase."
	if len(d.unused) > 0 {
		notice += " Farebench does not apply the restrictions under " + some(d.unused) + "."
	}
	r.notice(&grid{sheet: s}, "%s", notice)
	return true, nil
}

func textCells(texts ...string) (cells []table.Cell) {
	for _, text := range texts {
		cells = append(cells, table.Cell{Text: text})
	}
	return cells
}

// under returns the word of some shape that is nearest to a header, if it lies within so many places.
func under(words, header []token, within int, fits func(string) bool) (token, bool) {
	words = slices.DeleteFunc(slices.Clone(words), func(w token) bool { return len(header) == 0 || w.distance(header[0]) > within || !fits(w.text) })
	if len(words) == 0 {
		return token{}, false
	}
	return nearest(words, header[0]), true
}

// read returns a line's cells, or the name of the one that it cannot find. The width given is that of a typical line.
func (d display) read(line string, usualWidth int) (cells []table.Cell, lacking string) {
	words := wordsOf(line)
	class, ok := under(words, d.class, 2, displayClass().MatchString)
	if !ok {
		return nil, "class"
	}
	var fare token
	trip := "OW"
	for _, header := range d.fares { // OW stands before RT
		if w, ok := under(words[1:], []token{header}, 1, displayAmount().MatchString); ok && (fare.text == "" || header.text == "OW") {
			if fare, trip = w, "OW"; header.text == "RT" || strings.HasSuffix(w.text, "R") {
				trip = "RT"
			}
		}
	}
	if fare.text == "" {
		return nil, "fare"
	}
	if slices.ContainsFunc(words, func(w token) bool { return w.text == "R" && w.from >= class.to && w.to <= fare.from }) {
		trip = "RT"
	}
	days, ok := d.advanceOf(words, words[len(words)-1].to-usualWidth)
	if !ok {
		return nil, "advance purchase"
	}
	carrier, _ := under(words, d.carrier, 0, displayCarrier().MatchString)
	return textCells(class.text[:1], strings.TrimSuffix(fare.text, "R"), trip, strconv.Itoa(days), strings.TrimLeft(carrier.text, "-/*")), ""
}

// advanceOf finds the advance purchase under its header. In a line that is wider than usual, it also looks that much
// further right. If both places hold a value, they must agree.
func (d display) advanceOf(words []token, shift int) (days int, ok bool) {
	if len(d.advance) == 0 {
		return 0, true
	}
	plain := func(text string) string { return strings.TrimRight(text, "+|‡") }
	var found []int
	for _, by := range []int{0, shift} {
		header := token{span: span{d.advance[0].from + by, d.advance[0].to + by}}
		w, ok := under(words, []token{header}, -1, func(text string) bool { _, ok := parseAdvance(plain(text)); return ok && plain(text) != "" })
		if days, _ := parseAdvance(plain(w.text)); ok {
			found = append(found, days)
		}
	}
	if len(found) == 0 { // an empty column means no rule, and a symbol in it means a rule that is not shown
		_, hasSign := under(words, d.advance, -1, func(string) bool { return true })
		return 0, !hasSign
	}
	return found[0], len(slices.Compact(found)) == 1
}
