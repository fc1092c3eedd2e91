package table

import (
	"fmt"
	"slices"

	"farebench/internal/numfmt"
	"farebench/internal/phrase"
	"farebench/internal/table/celltext"
	"farebench/internal/table/headers"
	"farebench/internal/table/source"
	"farebench/internal/table/source/workbook"
	"farebench/internal/table/tableerr"
)

// A continuation is a worksheet with no header, whose rows follow those of the sheet before it.
type continuation struct {
	sheet  string
	after  int // the number of the table's last row before it
	offset int // the table's number for a row, less the sheet's own
}

// A headedSheet is a worksheet, and the row that best serves as its header.
type headedSheet struct {
	*Sheet
	header headers.Header
	head   [][]string // the text of its first rows
}

// openSheets finds every visible worksheet with a whole header if o asks for all, and else the one that fits best.
// Every other sheet that holds numbers continues one of these, stops the reading, or is named in a notice.
func openSheets(in *source.Input, m *headers.Matcher, o Options) (layouts []*layout, err error) {
	read, err := workbook.Read(in, o.workbook())
	if err != nil {
		return nil, err
	}
	var sheets, chosen []*headedSheet
	for _, sheet := range read {
		head := sheet.Texts(2 * source.MaxTitleRows)
		s := &headedSheet{sheet, m.FindHeader(head[:min(len(head), source.MaxTitleRows)]), head}
		if sheets = append(sheets, s); o.allSheets && !s.Hidden && m.IsComplete(s.header) {
			chosen = append(chosen, s)
		}
	}
	if chosen == nil {
		best, err := bestSheet(in, m, sheets)
		if err != nil {
			return nil, err
		}
		chosen = append(chosen, best)
	}
	var unread []*headedSheet
	for i := 0; i < len(sheets); i++ {
		if !slices.Contains(chosen, sheets[i]) {
			unread = append(unread, sheets[i])
			continue
		}
		l, err := sheetLayout(in, m, sheets[i], sheets[i+1:])
		if err != nil {
			return nil, err
		}
		layouts, i = append(layouts, l), i+len(l.continued)
	}
	if o.headOnly || !m.IsComplete(layouts[0].Header) {
		return layouts, nil
	}
	return layouts, layouts[0].reportUnread(in, m, unread)
}

// bestSheet finds the one worksheet whose header fits best. A hidden sheet serves only when no other does.
func bestSheet(in *source.Input, m *headers.Matcher, sheets []*headedSheet) (best *headedSheet, err error) {
	var rivals []string
	merit := -1
	for _, s := range sheets {
		complete, own := m.IsComplete(s.header), 2*s.header.Score+min(len(s.Rows), 1)
		if complete && !s.Hidden {
			own += 4 * len(m.Fields)
		}
		if own > merit {
			best, merit, rivals = s, own, nil
		}
		if own == merit && complete {
			rivals = append(rivals, celltext.Quote(s.Name))
		}
	}
	if len(rivals) > 1 {
		return nil, tableerr.Ambiguous("%s: the sheets %s each hold such a table. Choose one with --sheet, or put all rows on one sheet.",
			in.Name, phrase.List(rivals, "and"))
	}
	return best, nil
}

// sheetLayout gives the table on a sheet, with the rows of those of the following sheets that continue it.
func sheetLayout(in *source.Input, m *headers.Matcher, s *headedSheet, following []*headedSheet) (*layout, error) {
	l := &layout{sheet: s.Name, epoch: s.Epoch}
	l.setRows(s.header, s.head[:min(len(s.head), s.header.Row+1+source.MaxTitleRows)])
	if err := l.checkSheet(m, s.Sheet, l.Row+1); err != nil {
		return nil, err
	}
	rows := slices.Clip(s.Rows)
	for _, next := range following {
		first := l.firstRowOn(m, next)
		// With no column for the market, a sheet with another name may well be another market.
		sameName := celltext.Letters([]string{next.Name}) == celltext.Letters([]string{s.Name})
		if first < 0 || !sameName && !l.hasRole(m, "market") && !l.hasRole(m, "origin") {
			break
		}
		if err := l.checkSheet(m, next.Sheet, first); err != nil {
			return nil, err
		}
		l.continued = append(l.continued, continuation{next.Name, len(rows), len(rows) - first})
		rows = append(rows, next.Rows[first:]...)
		l.notices = append(l.notices, fmt.Sprintf("%s has no header, and was read as more rows of sheet %s (%s). If that is wrong, give --sheet %[2]s.",
			source.SheetPlace(in.Name, next.Name), celltext.Quote(s.Name), numfmt.Count(len(next.Rows)-first, "row")))
	}
	l.source = source.FromRows(rows[l.Row+1:], in.Size())
	return l, nil
}

// checkSheet refuses swapped dates, and passes on the notices about a sheet's rows from the given one on.
func (l *layout) checkSheet(m *headers.Matcher, s *Sheet, from int) error {
	for field, columns := range l.Matches {
		if len(columns) == 1 && m.Fields[field].Kind == Date {
			if err := s.CheckSwappedDates(from, columns[0]); err != nil {
				return err
			}
		}
	}
	l.notices = append(l.notices, s.Notices...)
	hidden := slices.DeleteFunc(slices.Clone(s.HiddenRows), func(row int) bool {
		return row < from || row >= len(s.Rows) || len(s.Rows[row]) == 0
	})
	if len(hidden) > 0 {
		l.notices = append(l.notices, fmt.Sprintf("%s: hidden and filtered rows count like the others. There are %d, from row %d on.",
			source.SheetPlace(s.File, s.Name), len(hidden), hidden[0]+1))
	}
	return nil
}

func (l *layout) hasRole(m *headers.Matcher, role string) bool {
	field := slices.Index(headers.RoleNames(m.Fields), role)
	return field >= 0 && len(l.Matches[field]) > 0
}

// firstRowOn is the first row of a visible sheet with no header whose cells fit this table's columns, and else -1.
func (l *layout) firstRowOn(m *headers.Matcher, s *headedSheet) int {
	first := firstDataRow(s.head)
	if first < 0 || s.Hidden || m.IsComplete(s.header) || !m.IsComplete(l.Header) {
		return -1
	}
	row := s.head[first]
	if len(row) > len(l.Names) || l.countUnreadable(m, [][]string{row}, 0) > 0 {
		return -1
	}
	for field, columns := range l.Matches {
		if m.Fields[field].Required && len(columns) > 0 && columns[0] < len(l.Names) &&
			!slices.ContainsFunc(s.head[first:], func(row []string) bool { return columns[0] < len(row) && row[columns[0]] != "" }) {
			return -1
		}
	}
	return first
}

// reportUnread accounts for the sheets that were not read.
func (l *layout) reportUnread(in *source.Input, m *headers.Matcher, unread []*headedSheet) error {
	var names []string
	for _, s := range unread {
		place := source.SheetPlace(in.Name, s.Name)
		if l.firstRowOn(m, s) >= 0 {
			return tableerr.Ambiguous("%s holds rows like those of sheet %s, but has no header. Give it the header, "+
				"or read only the other with --sheet %[2]s.", place, celltext.Quote(l.sheet))
		}
		if slices.ContainsFunc(s.head, func(row []string) bool { return celltext.CountNumbers(row) > 1 }) {
			names = append(names, fmt.Sprintf("%s (%s)", celltext.Quote(s.Name), numfmt.Count(len(s.Rows), "row")))
			continue
		}
		for _, row := range s.head { // a sheet about the export
			l.notices = append(l.notices, truncationWarning(place, celltext.Join(row))...)
		}
	}
	if len(names) > 0 {
		l.notices = append(l.notices, fmt.Sprintf("%s: did not read %s with numbers: %s. To read one in place of %s, name it with --sheet.",
			in.Name, numfmt.Count(len(names), "sheet"), phrase.All(names, 5), celltext.Quote(l.sheet)))
	}
	return nil
}
