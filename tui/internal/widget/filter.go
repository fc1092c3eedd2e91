package widget

import (
	"strings"

	"farebench/tui/internal/canvas"
	"farebench/tui/internal/theme"
	"farebench/tui/internal/view"
)

// A Filter is the line above a table in which typed words narrow its rows.
type Filter struct {
	Typing bool
	// Changed is called when the words have changed.
	Changed func()

	field Field
}

// Words are those typed, in lower case.
func (f *Filter) Words() []string { return strings.Fields(strings.ToLower(f.field.String())) }

// Type takes a key while the filter is being typed.
func (f *Filter) Type(key view.Key) bool {
	if !f.Typing {
		return false
	}
	before, took := f.field.String(), f.field.Type(key)
	if f.field.String() != before {
		f.Changed()
	}
	return took
}

// Clear empties the filter. It does not call Changed.
func (f *Filter) Clear() { f.field.Set("") }

// Draw fills a line with the filter, and a status at its right.
func (f *Filter) Draw(c canvas.Canvas, status string, style theme.Style) {
	area := c.Sub(3, 0, c.Right(c.W, 0, canvas.Clip(status, c.W-12), style)-5, 1)
	c.Text(1, 0, "/", c.Theme.Accent)
	switch {
	case f.Typing:
		f.field.Draw(area)
	case f.field.String() == "":
		area.Text(0, 0, "filter", c.Theme.Dim)
	default:
		area.Text(0, 0, f.field.String(), c.Theme.Input)
	}
	c.Sub(0, 0, area.W+3, 1).OnClick(func(int, int) { f.Typing = true })
}
