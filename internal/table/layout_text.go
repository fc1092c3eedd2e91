package table

import (
	"fmt"
	"slices"
	"strconv"

	"farebench/internal/table/celltext"
	"farebench/internal/table/headers"
	"farebench/internal/table/source"
	"farebench/internal/table/source/text"
	"farebench/internal/table/values"
)

// openText finds the delimiter and the header, and leaves the source at the row below it.
func openText(in *source.Input, m *headers.Matcher) (*layout, error) {
	s, err := text.Open(in)
	if err != nil {
		return nil, err
	}
	l := &layout{source: s, epoch: values.Epoch1900}
	for i, delimiter := range s.Delimiters() {
		rows := s.FirstRows(delimiter)
		if h := m.FindHeader(rows); i == 0 || h.Score > l.Score || h.Score == l.Score && len(l.Names) == 1 {
			l.delimiter = delimiter
			l.setRows(h, rows)
		}
		if l.Score > len(m.Fields)+1 {
			break
		}
	}
	if !m.IsComplete(l.Header) || len(l.Names) == 1 {
		if err := l.trySpaces(s, m); err != nil {
			return nil, err
		}
	}
	if l.hasRowNames(m) {
		l.Names = slices.Insert(l.Names, 0, "")
		l.Matches = shifted(l.Matches)
		l.notices = append(l.notices, fmt.Sprintf("%s: each row has one cell more than the header. The first was taken for a row name, "+
			"as R writes them, and was not used.", in.Name))
	}
	return l, s.Start(l.delimiter, l.Row, len(l.Names))
}

// trySpaces takes spaces to separate the columns, if that finds more of the fields than any delimiter did.
func (l *layout) trySpaces(s *text.Source, m *headers.Matcher) error {
	byWords := m.FindHeader(s.SpacedRows(text.Spacing{}))
	if byWords.Score <= len(m.Partitions) || byWords.Row == l.Row && celltext.CountFilled(l.Names) > 2 {
		return nil
	}
	var best *text.Spacing
	for _, spacing := range s.Spacings(byWords.Row) {
		rows := s.SpacedRows(spacing)
		if h := m.FindHeader(rows); h.Score > l.Score && (best == nil || !m.IsComplete(l.Header)) {
			best, l.delimiter = &spacing, '\t'
			l.setRows(h, rows)
		}
	}
	if best == nil {
		return nil
	}
	return s.UseSpacing(*best)
}

func shifted(found headers.Matches) headers.Matches {
	moved := make(headers.Matches, len(found))
	for field, columns := range found {
		for _, column := range columns {
			moved[field] = append(moved[field], column+1)
		}
	}
	return moved
}

// hasRowNames reports whether every row starts with a name or number of its own that has no header.
// The header might as well lack its last name, so the cells must fit their fields better when shifted,
// or fit as well and start with the row's number.
func (l *layout) hasRowNames(m *headers.Matcher) bool {
	names, numbered := map[string]bool{}, true
	var rows [][]string
	for _, row := range l.below {
		switch {
		case len(row) < 2:
			continue
		case len(row) != len(l.Names)+1 || row[0] == "" || names[row[0]]:
			return false
		}
		names[row[0]], rows = true, append(rows, row)
		numbered = numbered && row[0] == strconv.Itoa(len(rows))
	}
	if len(rows) == 0 {
		return false
	}
	asWritten, whenShifted := l.countUnreadable(m, rows, 0), l.countUnreadable(m, rows, 1)
	lastIsUsed := slices.ContainsFunc(rows, func(row []string) bool { return row[len(row)-1] != "" })
	return whenShifted < asWritten || whenShifted == asWritten && numbered && lastIsUsed
}
