package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"farebench/internal/numfmt"
	"farebench/internal/table/celltext"
)

const (
	shownFaults = 5
	maxUnitRows = 2  // under the header
	maxFooter   = 20 // rows under the data
)

// A report counts the rows that gave no data. Its rows are counted in the whole file, from 0.
type report struct {
	badRows int
	faults  []rowError // the first few
	started bool       // a row of data has been seen
	units   []nonDataRow
	footer  []nonDataRow // notes with no data below them so far
	totals  int
	total   nonDataRow // the first
	short   rowCount
}

// Sightings count the rows of some kind, and remember the first.
type rowCount struct{ count, first int }

func (s *rowCount) add(count, first int) {
	if s.count == 0 {
		s.first = first
	}
	s.count += count
}

// countNonData takes notes above and below the data for units and footers. Among the data they are bad rows.
func (s *stream) countNonData(b *Block) {
	first, last := b.span, -1 // the block's rows of data, good or bad
	if b.Len() > 0 {
		first, last = int(b.rows[0]), int(b.rows[b.Len()-1])
	}
	for _, f := range b.faults {
		first, last = min(first, f.row), max(last, f.row)
	}
	if last >= 0 {
		s.refuseFooter()
	}
	for _, a := range b.nonData {
		local := a.row
		a.row += b.base
		switch {
		case a.kind == totalRow:
			if s.totals++; s.totals == 1 {
				s.total = a
			}
		case a.kind != noteRow:
		case !s.started && local < first && len(s.units) < maxUnitRows:
			s.units = append(s.units, a)
		default:
			if s.footer = append(s.footer, a); local < last || len(s.footer) > maxFooter {
				s.refuseFooter()
			}
		}
	}
	s.short.add(b.short.count, b.base+b.short.first)
	s.started = s.started || last >= 0
}

func (s *stream) noticeSum(b *Block) {
	if b.sum > 0 {
		s.notice("%s: left out a total. It has no label, but it is the sum of the rows above.", s.Place(b.base+b.sum, -1))
	}
}

func (s *stream) refuseFooter() {
	for _, a := range s.footer {
		faults := slices.Clone(a.faults)
		if len(faults) == 0 {
			faults = []rowError{{field: -1, problem: celltext.Quote(a.text) + " stands among the data, and holds none. Delete the row, or fill it in."}}
		}
		for i := range faults {
			faults[i].row = a.row
		}
		s.countFaults(0, faults)
	}
	s.footer = s.footer[:0]
}

func byRow(a, b rowError) int { return cmp.Compare(a.row, b.row) }

func (t *report) countFaults(base int, faults []rowError) {
	slices.SortStableFunc(faults, byRow)
	for i, f := range faults {
		if i == 0 || f.row != faults[i-1].row {
			t.badRows++
		}
		if i < shownFaults {
			t.faults = append(t.faults, rowError{base + f.row, f.field, f.problem})
		}
	}
	slices.SortStableFunc(t.faults, byRow)
	t.faults = t.faults[:min(len(t.faults), shownFaults)]
}

func (s *stream) describe(f rowError) string { return s.Place(f.row+1, f.field) + ": " + f.problem }

// badRowsError lists the first bad cells. The count is complete only at the end of the file.
func (s *stream) badRowsError(complete bool) error {
	var lines []string
	for _, f := range s.faults {
		lines = append(lines, s.describe(f))
	}
	switch {
	case s.badRows == 1:
		lines = append(lines, "Mend the row, or leave it out with --skip-bad-rows.")
	case complete:
		lines = append(lines, fmt.Sprintf("%d rows are bad. Mend them, or leave them out with --skip-bad-rows.", s.badRows))
	default:
		lines = append(lines, fmt.Sprintf("At least %d rows are bad. Mend them, or leave them out with --skip-bad-rows.", s.badRows))
	}
	return errors.New(strings.Join(lines, "\n"))
}

func (s *stream) noticeReport() {
	leftOut := func(count int, one, many string, first nonDataRow) {
		if count == 1 {
			s.notice("%s: left out %s, %s.", s.Place(first.row+1, -1), one, celltext.Quote(first.text))
		} else {
			s.notice("%s: left out %d %s, from %s in row %d on.", s.Name(), count, many, celltext.Quote(first.text), first.row+1)
		}
	}
	if len(s.units) > 0 {
		leftOut(len(s.units), "a row with no data under the header", "rows with no data under the header", s.units[0])
	}
	if s.totals > 0 {
		leftOut(s.totals, "a total", "rows of totals", s.total)
	}
	if len(s.footer) > 0 {
		leftOut(len(s.footer), "a footer", "rows of a footer", s.footer[0])
	}
	if s.short.count > 0 {
		s.notice("%s has fewer cells than the header (%s in all). The missing cells were taken to be the last ones, and empty.",
			s.Place(s.short.first+1, -1), numfmt.Count(s.short.count, "row"))
	}
	switch {
	case s.badRows == 1:
		s.notice("Skipped 1 bad row. %s", s.describe(s.faults[0]))
	case s.badRows > 1:
		s.notice("Skipped %d bad rows. The first is %s", s.badRows, s.describe(s.faults[0]))
	}
}
