package record

import (
	"hash/crc32"
	"slices"
	"strconv"
	"strings"

	"farebench/xlsx/internal/sheet"
)

// RowMarks are short digests of a table's rows, in no order, so that sorting the table changes nothing.
type RowMarks struct {
	Header int      `json:"header"` // the first row that is marked
	Marks  []uint32 `json:"marks"`
}

// MarkRows marks a sheet's rows from its header on.
func MarkRows(s *sheet.Sheet, header int) *RowMarks {
	rows := make([][]string, s.Rows()+1)
	for at, cell := range s.Cells() {
		if cell.IsNumber {
			cell.Text = sheet.Literal(cell.Number)
		}
		rows[at.Row] = append(rows[at.Row], cell.Text)
	}
	marks := &RowMarks{Header: header}
	for _, row := range rows[header:] {
		marks.Marks = append(marks.Marks, rowMark(row))
	}
	slices.Sort(marks.Marks)
	return marks
}

// Has reports whether a row of values is one that was marked, or is empty.
func (m *RowMarks) Has(values []string) bool {
	_, found := slices.BinarySearch(m.Marks, rowMark(values))
	return found || strings.Join(values, "") == ""
}

// rowMark uses seven digits of a number, since a spreadsheet program saves fewer digits than it was given.
func rowMark(values []string) uint32 {
	var text []byte
	for _, value := range values {
		if x, err := strconv.ParseFloat(value, 64); err == nil {
			text = append(strconv.AppendFloat(text, x, 'e', 6, 64), 0)
		} else if value != "" {
			text = append(append(text, strings.Join(strings.Fields(value), " ")...), 0)
		}
	}
	return crc32.ChecksumIEEE(text)
}
