package chart

import (
	"math"
	"sort"

	"farebench/tui/internal/canvas"
	"farebench/tui/internal/theme"
)

// MostSeries is how many lines of one plot have strokes of their own.
const MostSeries = len(strokes)

// A Series is one line of a plot. X rises, and a Y that is NaN leaves a gap.
type Series struct {
	Name      string // for the key; a series with none is left out of it
	X, Y      []float64
	Low, High []float64 // a confidence band, or nil
	Shape     Shape
	// Faint draws a dashed line in grey, for what the others are compared with.
	Faint bool
}

// A Shape says how a series joins its points.
type Shape int

// The shapes.
const (
	Line   Shape = iota
	Steps        // each value holds around its x
	Points       // not joined; a band becomes whiskers
	Area         // filled from below, to an eighth of a row, which suits a low plot
)

// A stroke is the characters of one kind of line. Its corners are named by the two sides that they join.
type stroke struct {
	flat, upright, leftUp, downRight, leftDown, upRight, point rune
}

func dotted(r rune) stroke { return stroke{r, r, r, r, r, r, r} }

var (
	strokes = [...]stroke{
		{'─', '│', '╯', '╭', '╮', '╰', '●'},
		{'━', '┃', '┛', '┏', '┓', '┗', '◆'},
		{'═', '║', '╝', '╔', '╗', '╚', '■'},
		dotted('•'), dotted('×'), dotted('○'),
	}
	asciiStrokes = [MostSeries]stroke{
		{'-', '|', '\'', '.', '.', '\'', '@'},
		dotted('#'), dotted('='), dotted('*'), dotted('x'), dotted('o'),
	}
)

// either chooses between a Unicode and an ASCII character, where the canvas's own ASCII substitute would look like a
// line.
func either(t *theme.Theme, char, ascii rune) rune {
	if t.ASCII {
		return ascii
	}
	return char
}

func bandShade(t *theme.Theme) rune { return either(t, '░', ':') }

type pen struct {
	stroke
	style theme.Style
}

func (s Series) pen(index int, t *theme.Theme) pen {
	index %= MostSeries
	switch {
	case s.Faint && t.ASCII:
		return pen{dotted('.'), t.Dim}
	case s.Faint:
		dashed := strokes[0]
		dashed.flat, dashed.upright = '╌', '╎'
		return pen{dashed, t.Dim}
	case t.ASCII:
		return pen{asciiStrokes[index], t.Series[index]}
	}
	return pen{strokes[index], t.Series[index]}
}

// at reads values, which go with the series' X, at a column. It is NaN where the series does not reach.
func (s Series) at(f frame, values []float64, column int) float64 {
	n := len(s.X)
	if n == 0 || !f.between(column, s.X[0], s.X[n-1]) {
		return math.NaN()
	}
	x := f.valueAt(column)
	right := sort.SearchFloat64s(s.X, x)
	if right == 0 || right == n {
		return values[min(right, n-1)]
	}
	share := (x - s.X[right-1]) / (s.X[right] - s.X[right-1])
	switch before, after := values[right-1], values[right]; {
	case s.Shape != Steps && finite(before) && finite(after):
		return before + share*(after-before)
	case share < 0.5:
		return before
	default:
		return after
	}
}

// eachBand calls paint with each column of the band.
func (s Series) eachBand(f frame, paint func(canvas.Canvas)) {
	if s.Low == nil || s.Shape == Points {
		return
	}
	for column := range f.W {
		if low, high := s.at(f, s.Low, column), s.at(f, s.High, column); finite(low) && finite(high) {
			top := f.row(max(low, high))
			paint(f.Sub(column, top, 1, f.row(min(low, high))-top+1))
		}
	}
}

func (s Series) drawLine(f frame, p pen) {
	previous, joined := 0, false
	for column := range f.W {
		y := s.at(f, s.Y, column)
		if !finite(y) {
			joined = false
			continue
		}
		row := f.row(y)
		if !joined || row == previous {
			f.Set(column, row, p.flat, p.style)
		} else {
			p.turn(f, column, previous, row)
		}
		previous, joined = row, true
	}
}

func (s Series) drawArea(f frame) {
	for column := range f.W {
		if y := s.at(f, s.Y, column); finite(y) {
			eighths := max(nearestCell(8*((y-f.rows.bottom)/f.rows.unit+0.5)), 0) // a row's value lies at its middle
			f.Sub(column, f.H-eighths/8, 1, f.H).Fill('█', f.Theme.Fill)
			if eighths%8 > 0 {
				f.Set(column, f.H-1-eighths/8, '▁'+rune(eighths%8-1), f.Theme.Fill)
			}
		}
	}
}

// turn takes a line from one row to another within a column.
func (p pen) turn(f frame, column, from, to int) {
	leave, arrive := p.leftDown, p.upRight
	if to < from {
		leave, arrive = p.leftUp, p.downRight
	}
	f.Sub(column, min(from, to)+1, 1, max(from, to)-min(from, to)-1).Fill(p.upright, p.style)
	if leave != p.flat { // a dotted line has no corners
		f.Set(column, from, leave, p.style)
	}
	f.Set(column, to, arrive, p.style)
}

func (s Series) drawPoints(f frame, p pen, dodge int) {
	for i, x := range s.X {
		if !finite(x) || !finite(s.Y[i]) {
			continue
		}
		column := f.column(x) + dodge
		if s.Low != nil && finite(s.Low[i]) && finite(s.High[i]) {
			top, bottom := f.row(max(s.Low[i], s.High[i])), f.row(min(s.Low[i], s.High[i]))
			f.Sub(column, top, 1, bottom-top+1).Fill('│', p.style)
			f.Set(column, top, '┬', p.style)
			f.Set(column, bottom, '┴', p.style)
		}
		f.Set(column, f.row(s.Y[i]), p.point, p.style)
	}
}
