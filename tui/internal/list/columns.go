package list

import (
	"slices"

	"farebench/tui/internal/canvas"
	"farebench/tui/internal/theme"
)

// A Column holds numbers, at its right, unless it is Text.
type Column struct {
	Header string
	Width  int // it is at least as wide as its header
	Text   bool
	Rising bool // it sorts from the lowest value, unless reversed
	// DropOrder says which columns are left out when there is no room: the highest first, and never one with zero.
	DropOrder int
}

// A Layout places columns across a line, after a first cell that is left for the cursor.
type Layout struct {
	columns []Column
	x       []int
}

// Lay fits columns into a width. A last column of text takes what is left.
func Lay(width int, columns []Column) Layout {
	l := Layout{slices.Clone(columns), make([]int, len(columns))}
	used, shown := 0, len(columns)
	for i := range l.columns {
		l.columns[i].Width = max(l.columns[i].Width, canvas.Width(l.columns[i].Header))
		used += l.columns[i].Width + 1
	}
	for used > width {
		next := -1
		for i, c := range l.columns {
			if c.Width > 0 && c.DropOrder > 0 && (next < 0 || c.DropOrder >= l.columns[next].DropOrder) {
				next = i
			}
		}
		if next < 0 {
			break
		}
		used, shown = used-l.columns[next].Width-1, shown-1
		l.columns[next].Width = 0
	}
	x, gap := 1, 1+min(max(width-used, 0)/max(shown-1, 1), 1)
	for i, c := range l.columns {
		if l.x[i] = x; c.Width > 0 {
			x += c.Width + gap
		}
	}
	if last := len(columns) - 1; last >= 0 && l.columns[last].Text && l.Shows(last) {
		l.columns[last].Width = max(width-l.x[last], 1)
	}
	return l
}

// Shows reports whether a column found room.
func (l Layout) Shows(column int) bool { return l.columns[column].Width > 0 }

// Area is a column's part of a line.
func (l Layout) Area(line canvas.Canvas, column int) canvas.Canvas {
	return line.Sub(l.x[column], 0, l.columns[column].Width, 1)
}

// Cell draws in one column of a line.
func (l Layout) Cell(line canvas.Canvas, column int, text string, style theme.Style) {
	if area := l.Area(line, column); l.columns[column].Text {
		area.Text(0, 0, text, style)
	} else {
		area.Number(0, 0, area.W, text, style)
	}
}

// Row draws one text in each column.
func (l Layout) Row(line canvas.Canvas, style theme.Style, texts ...string) {
	for column, text := range texts {
		l.Cell(line, column, text, style)
	}
}

// Head draws the headers.
func (l Layout) Head(line canvas.Canvas) {
	for i, c := range l.columns {
		if area := l.Area(line, i); c.Text {
			area.Text(0, 0, c.Header, line.Theme.Dim)
		} else {
			area.Right(area.W, 0, c.Header, line.Theme.Dim)
		}
	}
}
