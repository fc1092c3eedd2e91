// Package list draws long tables: rows that scroll under a cursor, and columns that are dropped as the window narrows.
package list

import (
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/view"
)

// A Cursor is the selected one of some rows.
type Cursor struct {
	At        int
	top, page int
}

// Move shifts the cursor, and keeps it on one of so many rows.
func (k *Cursor) Move(by, rows int) { k.At = max(min(k.At+by, rows-1), 0) }

// Jumps binds the keys that move by a page, and to either end.
func (k *Cursor) Jumps(rows int) []view.Binding {
	return []view.Binding{
		view.Pair("", "", "Move by a page", func(by int) { k.Move(by*max(k.page, 1), rows) }, "pgup", "pgdown"),
		view.Pair("", "", "Go to the first or the last row", func(by int) { k.Move(by*rows, rows) }, "home", "end"),
	}
}

// Draw calls row for each row that shows. A click selects a row, and the wheel moves the cursor.
func (k *Cursor) Draw(c canvas.Canvas, rows int, row func(line canvas.Canvas, i int)) {
	k.Move(0, rows)
	if k.At < k.top-c.H/2 || k.At > k.top+c.H+c.H/2 || k.page == 0 { // after a jump, show what lies around
		k.top = k.At - c.H/2
	}
	k.page, k.top = c.H, canvas.Reveal(k.top, k.At, c.H, rows)
	c.OnWheel(func(_, dy int) { k.Move(3*dy, rows) })
	for y := range min(c.H, rows-k.top) {
		i := k.top + y
		c.Row(y).OnClick(func(int, int) { k.At = i })
		row(c.Row(y), i)
	}
}

// Scrollbar marks on a box's edge which rows were last drawn.
func (k *Cursor) Scrollbar(box canvas.Canvas, rows int) { box.Scrollbar(k.top, k.page, rows) }

// Select marks a line, whose first column is free, as the one under the cursor.
func Select(line canvas.Canvas) {
	line.Set(0, 0, '▸', line.Theme.Text)
	line.Restyle(line.Theme.Cursor)
}
