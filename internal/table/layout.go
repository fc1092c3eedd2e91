package table

import (
	"fmt"
	"slices"

	"farebench/internal/table/celltext"
	"farebench/internal/table/headers"
	"farebench/internal/table/source"
	"farebench/internal/table/source/parquetfile"
	"farebench/internal/table/values"
)

// A layout says where a file's table is.
type layout struct {
	headers.Header
	source    source.Source
	above     [][]string // the rows over the header
	below     [][]string // the first rows under the header
	sheet     string
	continued []continuation // the sheets that follow it with no header
	delimiter byte           // 0 unless the file is text
	epoch     int
	notices   []string
}

// openLayouts finds the tables of one file that is not an archive.
func openLayouts(in *source.Input, m *headers.Matcher, o Options) ([]*layout, error) {
	open := openText
	switch in.Type {
	case source.Workbook:
		return openSheets(in, m, o)
	case source.Parquet:
		open = openParquet
	}
	l, err := open(in, m)
	return []*layout{l}, err
}

// setRows takes a header, and the first rows of the file in which it was found.
func (l *layout) setRows(h headers.Header, rows [][]string) {
	l.Header, l.above, l.below = h, rows[:h.Row], rows[h.Row+1:]
}

// firstDataRow finds rows of data that have nothing but titles above them, and is else -1.
func firstDataRow(rows [][]string) int {
	first := slices.IndexFunc(rows, func(row []string) bool { return celltext.CountFilled(slices.Compact(slices.Clone(row))) > 1 })
	if first < 0 || celltext.CountNumbers(rows[first]) < 2 {
		return -1
	}
	return first
}

// isHeaderless reports whether a file is rows of data from its start, as the later parts of a split export are.
// Years or dates may also be headers, so the first two rows must share a column of dates, or the table must be long.
func (l *layout) isHeaderless() bool {
	rows := slices.Concat(l.above, [][]string{l.Names}, l.below)
	first := firstDataRow(rows)
	if first < 0 || first+1 == len(rows) || celltext.SharedNumbers(rows[first], rows[first+1]) < 2 {
		return false
	}
	for column, cell := range rows[first][:min(len(rows[first]), len(rows[first+1]))] {
		if values.IsDate(cell) && values.IsDate(rows[first+1][column]) {
			return true
		}
	}
	return len(rows) >= source.MaxTitleRows
}

func openParquet(in *source.Input, m *headers.Matcher) (*layout, error) {
	s, err := parquetfile.Open(in)
	if err != nil {
		return nil, err
	}
	l := &layout{Header: m.FindHeader([][]string{s.Headers()}), source: s, epoch: values.Epoch1900}
	l.Row = -1 // the header takes no row
	if l.below, err = s.FirstRows(slices.Concat(l.Matches...)); err != nil {
		return nil, err
	}
	for _, index := range slices.Compact(slices.Concat(l.Matches...)) {
		if !s.InUTC(index) {
			continue
		}
		if at := slices.IndexFunc(l.below, func(row []string) bool { return len(row[index]) > len("2026-01-15") }); at >= 0 {
			l.notices = append(l.notices, fmt.Sprintf("%s: column %s holds timestamps in UTC, such as %s, and was read as UTC. "+
				"If that is another day or hour in local time, export local dates and times.", in.Name, celltext.Quote(l.Names[index]), l.below[at][index]))
		}
	}
	return l, nil
}

// countUnreadable counts the cells that are not of their field's kind, when read that many columns further right.
func (l *layout) countUnreadable(m *headers.Matcher, rows [][]string, shift int) (count int) {
	for field, columns := range l.Matches {
		if len(columns) == 0 || columns[0] >= len(l.Names) {
			continue
		}
		c := values.NewColumn(m.Fields[field].Spec(), values.Formats{}, l.epoch)
		c.Reset(len(rows))
		for i, row := range rows {
			cell := ""
			if index := columns[0] + shift; index < len(row) {
				cell = row[index]
			}
			c.Put(i, cell)
		}
		count += len(c.Errors)
	}
	return count
}
