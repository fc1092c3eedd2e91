package chart

import (
	"cmp"
	"slices"

	"farebench/tui/internal/canvas"
	"farebench/tui/internal/theme"
)

// A Mark is a highlighted point. On an Area it colours its column, and is drawn above it.
type Mark struct {
	X, Y  float64
	Glyph rune   // with none, it only colours an Area, and is a ring on a line
	Label string // written beside the point if there is room
	Style theme.Style
}

func drawMarks(f frame, marks []Mark) {
	marks = slices.DeleteFunc(slices.Clone(marks), func(m Mark) bool { return !finite(m.X) || !finite(m.Y) })
	rows := make([]int, len(marks))
	for i, m := range marks {
		rows[i] = m.draw(f)
	}
	for i, m := range slices.Backward(marks) {
		m.drawLabel(f, rows[i])
	}
}

// draw returns the row that the mark stands in.
func (m Mark) draw(f frame) (row int) {
	column, top := f.column(m.X), f.H
	for char := f.At(column, top-1); char >= '▁' && char <= '█'; char = f.At(column, top-1) {
		top--
	}
	if top == f.H {
		f.Set(column, f.row(m.Y), cmp.Or(m.Glyph, '○'), m.Style)
		return f.row(m.Y)
	}
	f.Sub(column, top, 1, f.H).Restyle(m.Style)
	if row = max(top-1, 0); f.At(column, top) < '▄' {
		row = top // above a thin block it would look like a much higher value
	}
	if m.Glyph != 0 {
		f.Set(column, row, m.Glyph, m.Style)
	}
	return row
}

func (m Mark) drawLabel(f frame, row int) {
	column, width := f.column(m.X), canvas.Width(m.Label)
	centred := max(min(column-width/2, f.W-width), 0)
	for _, at := range [...][2]int{{centred, row - 1}, {centred, row + 1}, {column + 2, row}, {column - width - 1, row}} {
		x, y := at[0], at[1]
		if x >= 0 && x+width <= f.W && y >= 0 && y < f.H && vacant(f.Canvas, x-1, y, width+2) {
			f.Text(x, y, m.Label, m.Style)
			return
		}
	}
}
