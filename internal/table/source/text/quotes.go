package text

import (
	"errors"
	"strings"

	"farebench/internal/table/celltext"
)

var (
	errOpenQuote  = errors.New("a quotation mark opens a cell and is not closed at its end. Remove it, or close it.")
	errStrayQuote = errors.New("a quotation mark here and a later one would make one cell of all that stands between them. " +
		"If they are ditto marks, replace them with the value that they stand for. Otherwise remove them.")
)

// checkQuotes finds the first row, counted from 0, in which a quotation mark hides other cells or rows.
// The width is the number of cells that a row should have.
func (r *records) checkQuotes(delimiter byte, width int) (row int, err error) {
	for row := range r.rows() {
		if row+1 == r.broken {
			return row, errOpenQuote
		}
		cells := r.spans[r.firsts[row]:r.firsts[row+1]]
		raw := r.text[cells[0].start:cells[len(cells)-1].end]
		multiline := strings.IndexByte(raw, '\n') >= 0 || strings.IndexByte(raw, '\r') >= 0
		if multiline && holdsRows(raw, delimiter) || (multiline || len(cells) < width) && r.hasDittoPair(row, delimiter) {
			return row, errStrayQuote
		}
	}
	return 0, nil
}

// holdsRows reports whether the lines of one row, cut with no regard to quotes, look like rows of their own.
// The lines of a remark do not: they have no numbers in the columns where the first line has them.
func holdsRows(raw string, delimiter byte) bool {
	var first []string
	for line := range strings.FieldsFuncSeq(raw, func(r rune) bool { return r == '\n' || r == '\r' }) {
		cells := strings.Split(strings.ReplaceAll(line, `"`, ""), string(delimiter))
		if first == nil {
			first = cells
		} else if shared := celltext.SharedNumbers(first, cells); shared >= 3 || shared > 0 && len(cells) == len(first) && len(cells) > 1 {
			return true
		}
	}
	return false
}

// hasDittoPair reports whether a cell's two quotation marks could each be a whole cell.
func (r *records) hasDittoPair(row int, delimiter byte) bool {
	isSeparator := func(b byte) bool { return b == delimiter || b == '\n' || b == '\r' }
	for column := range r.width(row) {
		cell := strings.Trim(r.cell(row, column), " ")
		if strings.IndexByte(cell, delimiter) >= 0 && isSeparator(cell[0]) && isSeparator(cell[len(cell)-1]) {
			return true
		}
	}
	return false
}
