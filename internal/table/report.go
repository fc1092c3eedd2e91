package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"farebench/internal/numfmt"
	"farebench/internal/phrase"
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
	faults  []rowError   // the first few
	started bool         // a row of data has been seen
	notes   []nonDataRow // with no data below them so far

	units, totals, pageLines leftOut
	short                    rowCount

	unitsLeft   int // the rows of units that may still follow the latest header
	lastUnitRow int
	titlesSeen  int // since the latest row of data
}

// leftOut counts the rows of one type that hold no data, and keeps the first.
type leftOut struct {
	count int
	first nonDataRow
}

func (l *leftOut) add(rows ...nonDataRow) {
	if l.count == 0 && len(rows) > 0 {
		l.first = rows[0]
	}
	l.count += len(rows)
}

// A rowCount counts the rows of some kind, and keeps the number of the first.
type rowCount struct{ count, first int }

func (s *rowCount) add(count, first int) {
	if s.count == 0 {
		s.first = first
	}
	s.count += count
}

// countNonData counts the rows of a block that hold no data. Notes may stand under a header, at the end of a page
// and at the end of the file. Anywhere else they are bad rows.
func (s *stream) countNonData(b *Block) {
	data := slices.Clip(b.rows) // good or bad
	for _, f := range b.faults {
		data = append(data, int32(f.row))
	}
	if len(b.faults) > 0 {
		slices.Sort(data)
	}
	for _, a := range b.nonData {
		if above, _ := slices.BinarySearch(data, int32(a.row)); above > 0 {
			s.sawData()
			data = data[above:]
		}
		a.row += b.base
		s.countNonDataRow(a)
	}
	if len(data) > 0 {
		s.sawData()
	}
	s.short.add(b.short.count, b.base+b.short.first)
}

func (s *stream) sawData() {
	s.rejectNotes()
	s.started, s.unitsLeft, s.titlesSeen = true, 0, 0
}

func (s *stream) countNonDataRow(a nonDataRow) {
	if a.kind == noteRow {
		s.notices = append(s.notices, truncationWarning(s.Place(a.row+1, -1), a.text)...)
	}
	switch {
	case a.kind == totalRow:
		s.totals.add(a)
	case a.kind == pageRow:
		s.pageLines.add(a)
		s.titlesSeen++
	case a.kind == headerRow:
		// Under another title, such as another market's name, the rows that follow are not of the same table.
		if s.titlesSeen >= len(s.titles) {
			s.pageLines.add(s.notes...)
			s.notes = s.notes[:0]
		}
		if s.started {
			s.unitsLeft = s.units.count
		}
	case s.unitsLeft > 0 && !s.started:
		s.units.add(a)
		s.unitsLeft, s.lastUnitRow = s.unitsLeft-1, a.row
	case s.unitsLeft > 0:
		s.pageLines.add(a)
		s.unitsLeft--
	default:
		if s.notes = append(s.notes, a); len(s.notes) > maxFooter {
			s.rejectNotes()
		}
	}
}

// truncationWarning passes on an export's own notice that it lacks rows. It is empty for any other text.
func truncationWarning(place, text string) []string {
	const longest = 300
	if !celltext.SaysTruncated(text) {
		return nil
	}
	return []string{fmt.Sprintf("%s has a warning that rows may be missing: %q. If they are, export the data again in smaller parts, "+
		"and give all the parts.", place, phrase.Shortened(text, longest))}
}

// readTitles remembers the rows over the header, so that page breaks can be known, and reports what else they hold.
func (r *Reader) readTitles() {
	if i := slices.IndexFunc(r.layout.below, func(row []string) bool { return celltext.CountNumbers(row) > 1 }); i >= 0 {
		r.firstData = r.layout.below[i]
	}
	var data rowCount
	for row, cells := range r.layout.above {
		if r.looksLikeData(cells) {
			data.add(1, row)
		} else if letters := celltext.Letters(cells); letters != "" && !slices.Contains(r.titles, letters) {
			r.titles = append(r.titles, letters)
			r.notices = append(r.notices, truncationWarning(r.Place(row+1, -1), celltext.Join(cells))...)
		}
	}
	if data.count > 0 {
		r.notice("%s: left out %s of numbers above the header. If they are data, move the header to the top.",
			r.Place(data.first+1, -1), numfmt.Count(data.count, "row"))
	}
}

func (s *stream) noticeSum(b *Block) {
	if b.sum > 0 {
		s.notice("%s: left out a total. It has no label, but it is the sum of the rows above.", s.Place(b.base+b.sum, -1))
	}
}

// rejectNotes makes bad rows of the notes that turned out to stand among the data.
func (s *stream) rejectNotes() {
	for _, a := range s.notes {
		faults := slices.Clone(a.faults)
		if len(faults) == 0 {
			faults = []rowError{{field: -1, problem: celltext.Quote(a.text) + " stands among the data, and holds none. Delete the row, or fill it in."}}
		}
		for i := range faults {
			faults[i].row = a.row
		}
		s.countFaults(0, faults)
	}
	s.notes = s.notes[:0]
}

func byRow(a, b rowError) int { return cmp.Compare(a.row, b.row) }

func (r *report) countFaults(base int, faults []rowError) {
	slices.SortStableFunc(faults, byRow)
	for i, f := range faults {
		if i == 0 || f.row != faults[i-1].row {
			r.badRows++
		}
		if i < shownFaults {
			r.faults = append(r.faults, rowError{base + f.row, f.field, f.problem})
		}
	}
	slices.SortStableFunc(r.faults, byRow)
	r.faults = r.faults[:min(len(r.faults), shownFaults)]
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
		lines = append(lines, "Correct the row, or leave it out with --skip-bad-rows.")
	case complete:
		lines = append(lines, fmt.Sprintf("%d rows are bad. Correct them, or leave them out with --skip-bad-rows.", s.badRows))
	default:
		lines = append(lines, fmt.Sprintf("At least %d rows are bad. Correct them, or leave them out with --skip-bad-rows.", s.badRows))
	}
	return errors.New(strings.Join(lines, "\n"))
}

func (s *stream) noticeReport() {
	tell := func(rows leftOut, one, many string) {
		if rows.count == 1 {
			s.notice("%s: left out %s, %s.", s.Place(rows.first.row+1, -1), one, celltext.Quote(rows.first.text))
		} else if rows.count > 1 {
			name, row := s.locate(rows.first.row + 1)
			s.notice("%s: left out %d %s, from %s in row %d on.", name, rows.count, many, celltext.Quote(rows.first.text), row)
		}
	}
	var footer leftOut
	footer.add(s.notes...)
	tell(s.units, "a row with no data under the header", "rows with no data under the header")
	tell(s.totals, "a total", "rows of totals")
	tell(s.pageLines, "a line of a page break", "lines of page breaks")
	tell(footer, "a footer", "rows of a footer")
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
