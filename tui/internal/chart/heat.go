package chart

import (
	"math"

	"farebench/tui/internal/canvas"
	"farebench/tui/internal/theme"
)

// Heat shades values by their place between the lowest and the highest of a table.
type Heat struct{ Low, High float64 }

// HeatOf spans the finite values of a table. With none, Low is above High.
func HeatOf(rows [][]float64) Heat {
	s := emptySpan()
	for _, row := range rows {
		s.add(row...)
	}
	return Heat{s.low, s.high}
}

// share is NaN for a value that has no place, as in a table of equal values.
func (h Heat) share(v float64) float64 {
	if !finite(v) || h.High-h.Low <= 1e-9*math.Abs(h.High) {
		return math.NaN()
	}
	return min(max((v-h.Low)/(h.High-h.Low), 0), 1)
}

// Cell is how to fill a value's cell: with a coloured blank or, on a terminal with few colours, with a shade.
func (h Heat) Cell(t *theme.Theme, v float64) (rune, theme.Style) {
	share := h.share(v)
	if t.HasHeat() || math.IsNaN(share) {
		return ' ', t.Heat(share)
	}
	shades := [...]rune{'·', '░', '▒', '▓', '█'}
	if t.ASCII {
		shades = [...]rune{'.', ':', '=', '%', '@'}
	}
	return shades[min(int(share*float64(len(shades))), len(shades)-1)], t.Dim
}

// Map stretches or shrinks a whole table over the canvas.
func (h Heat) Map(c canvas.Canvas, rows [][]float64) {
	for y := range c.H {
		row := rows[y*len(rows)/c.H]
		for x := range c.W {
			char, style := h.Cell(c.Theme, row[x*len(row)/c.W])
			c.Set(x, y, char, style)
		}
	}
}

// Key draws the shades from low to high, between the texts for those two values, at the right of the first line.
func (h Heat) Key(c canvas.Canvas, low, high string) {
	const steps = 10
	x := c.W - canvas.Width(low) - steps - canvas.Width(high) - 2
	if x < 0 || math.IsNaN(h.share(h.Low)) {
		return
	}
	x = c.Text(x, 0, low, c.Theme.Dim) + 1
	for i := range steps {
		char, style := h.Cell(c.Theme, h.Low+(h.High-h.Low)*float64(i)/(steps-1))
		if char == ' ' && !c.Theme.ASCII { // half a cell, to stand clear of the table above
			char, style = '▄', theme.Style{Fg: style.Bg}
		}
		c.Set(x+i, 0, char, style)
	}
	c.Text(x+steps+1, 0, high, c.Theme.Dim)
}
