package text

import (
	"fmt"

	"farebench/internal/table/celltext"
	"farebench/internal/table/source"
	"farebench/internal/table/values"
)

// ParseSheet cuts a whole text into cells.
func ParseSheet(name, text string, formats values.Formats) (*source.Sheet, error) {
	if isEmptyText(text) {
		return nil, source.EmptyFile(name)
	}
	s := &source.Sheet{File: name, Formats: formats, Delimiter: delimiters(text)[0], Epoch: values.Epoch1900}
	var r records
	r.split(text, s.Delimiter, source.MaxRows)
	if row, err := r.checkQuotes(s.Delimiter, r.width(0)); err != nil {
		return nil, fmt.Errorf("%s, row %d: %w", name, row+1, err)
	}
	s.Rows = make([][]values.Cell, r.rows())
	for row := range s.Rows {
		if r.width(row) > source.MaxColumns {
			return nil, source.TooManyColumns(name)
		}
		if row == 0 && declaredDelimiter(text) != 0 {
			continue
		}
		s.Rows[row] = make([]values.Cell, r.width(row))
		for column := range s.Rows[row] {
			raw := r.cell(row, column)
			cleaned, legacy := celltext.Clean(raw)
			if legacy && celltext.NotWestern(raw) {
				return nil, fmt.Errorf("%s: %s", s.Place(source.At{Row: row, Column: column}), celltext.UnknownEncoding)
			}
			s.Rows[row][column].Text = cleaned
			if legacy && s.Notices == nil {
				s.Notices = []string{celltext.Windows1252Notice(s.Place(source.At{Row: row, Column: column}), cleaned)}
			}
		}
	}
	return s, nil
}
