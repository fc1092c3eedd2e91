package list

import (
	"slices"

	"farebench/tui/internal/canvas"
	"farebench/tui/internal/theme"
)

// A Field is a column that can show a row of type R, and sort by it.
type Field[R any] struct {
	Column
	Show  func(r R, width int) string
	Key   func(R) float64                   // as for Sorting.Sort
	Style func(R, *theme.Theme) theme.Style // nil for plain text
}

// Fields are the columns of a table.
type Fields[R any] []Field[R]

// Columns are the fields' headers and widths.
func (fs Fields[R]) Columns() []Column {
	columns := make([]Column, len(fs))
	for k, f := range fs {
		columns[k] = f.Column
	}
	return columns
}

// Key is that of the field with a header, or else of the first.
func (fs Fields[R]) Key(header string) func(R) float64 {
	return fs[max(slices.IndexFunc(fs, func(f Field[R]) bool { return f.Header == header }), 0)].Key
}

// Draw writes a row's cells on a line.
func (fs Fields[R]) Draw(line canvas.Canvas, layout Layout, r R) {
	for k, f := range fs {
		if !layout.Shows(k) {
			continue
		}
		style := line.Theme.Text
		if f.Style != nil {
			style = f.Style(r, line.Theme)
		}
		layout.Cell(line, k, f.Show(r, layout.Area(line, k).W), style)
	}
}
