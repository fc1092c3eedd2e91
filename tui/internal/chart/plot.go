package chart

import (
	"slices"

	"farebench/tui/internal/canvas"
)

// A Plot is a chart of lines over two axes.
type Plot struct {
	Title  string
	X, Y   Axis
	Series []Series // the first is drawn on top
	Marks  []Mark   // the last is drawn on top
	Strips []Strip
	// Across and Upright are values of y and of x at which to draw a faint line, such as "no effect" and "today".
	Across, Upright []float64
	// Gutter is the least width of the labels at the left, so that plots above each other can line up.
	Gutter int
	// Pick, when set, is told the x of a click.
	Pick func(x float64)
}

// Draw fills the canvas with the plot. It needs about 12 columns and 5 lines, and draws no axes in less.
func (p Plot) Draw(c canvas.Canvas) {
	c = p.drawHeading(c)
	x, y := p.spans()
	rows := c.H - 2 - len(p.Strips)
	if p.X.Name != "" && rows > 6 {
		rows--
	}
	if x.empty() || y.empty() {
		c.Centre(c.H/2, "Nothing to draw", c.Theme.Dim)
		return
	}
	if rows < 2 {
		return
	}
	scale := p.Y.scaleRows(y.widened(), rows)
	left := max(widest(scale.ticks), p.Gutter) + 2
	for _, s := range p.Strips {
		left = max(left, canvas.Width(s.Name)+1)
	}
	f := frame{c.Sub(left, 0, c.W-left, rows), x.widened(), p.X.Reversed, scale}
	if f.W < 4 {
		return
	}
	f.drawAxes(c, left, p.X)
	p.drawData(f)
	for i, s := range p.Strips {
		s.draw(c.Row(f.H+2+i), f, left)
	}
	if canvas.Width(p.X.Name) <= f.W {
		c.Sub(left, f.H+2+len(p.Strips), f.W, 1).Centre(0, p.X.Name, c.Theme.Dim)
	}
	if p.Pick != nil {
		c.Sub(left, 0, f.W, c.H).OnClick(func(column, _ int) { p.Pick(f.valueAt(column)) })
	}
}

func (p Plot) spans() (x, y span) {
	x, y = emptySpan(), emptySpan()
	for _, s := range p.Series {
		x.add(s.X...)
		y.add(s.Y...)
		y.add(s.Low...)
		y.add(s.High...)
	}
	for _, m := range p.Marks {
		x.add(m.X)
		y.add(m.Y)
	}
	if y.empty() {
		return x, y
	}
	x.add(p.X.Include...)
	y.add(p.Y.Include...)
	y.add(p.Across...)
	if p.X.Scale == Level {
		x.add(x.low-0.5, x.high+0.5)
	}
	return x, y
}

func (p Plot) drawData(f frame) {
	// A band is a background colour. Where the theme has none, it is a shade character that the lines cover.
	tinted := f.Theme.Band.Bg != nil
	if !tinted {
		p.paintBands(f, func(c canvas.Canvas) { c.Fill(bandShade(c.Theme), c.Theme.Border) })
	}
	for _, y := range p.Across {
		f.Row(f.row(y)).Fill(either(f.Theme, '┄', '.'), f.Theme.Border)
	}
	for _, x := range p.Upright {
		if x >= f.x.low && x <= f.x.high {
			f.Sub(f.column(x), 0, 1, f.H).Fill('┊', f.Theme.Dim)
		}
	}
	for i, s := range slices.Backward(p.Series) {
		switch {
		case s.Shape == Points:
			s.drawPoints(f, s.pen(i, f.Theme), p.dodge(i))
		case s.Shape == Area && !f.Theme.ASCII:
			s.drawArea(f)
		default:
			s.drawLine(f, s.pen(i, f.Theme))
		}
	}
	drawMarks(f, p.Marks)
	if tinted {
		p.paintBands(f, func(c canvas.Canvas) { c.Tint(c.Theme.Band) })
	}
}

func (p Plot) paintBands(f frame, paint func(canvas.Canvas)) {
	for _, s := range p.Series {
		s.eachBand(f, paint)
	}
}

// dodge is the offset in columns of a series of points, so that those of one level do not hide each other.
func (p Plot) dodge(series int) int {
	if p.X.Scale != Level {
		return 0
	}
	return series - len(p.Series)/2
}

// drawHeading writes the title and the key to the lines, on one line if they fit, and returns the room below.
func (p Plot) drawHeading(c canvas.Canvas) canvas.Canvas {
	const gap = 2
	x, y := 0, 0
	if p.Title != "" {
		x = c.Text(0, 0, p.Title, c.Theme.Text.Strong()) + gap
	}
	keyWidth := -gap
	for _, s := range p.Series {
		if s.Name != "" {
			keyWidth += 3 + canvas.Width(s.Name) + gap
		}
	}
	if keyWidth > 0 && x > 0 {
		if x+keyWidth <= c.W {
			x = c.W - keyWidth
		} else {
			x, y = 0, 1
		}
	}
	for i, s := range p.Series {
		if s.Name == "" {
			continue
		}
		if x > 0 && x+3+canvas.Width(s.Name) > c.W {
			x, y = 0, y+1
		}
		pen := s.pen(i, c.Theme)
		if s.Shape == Points {
			c.Set(x+1, y, pen.point, pen.style)
		} else {
			c.Sub(x, y, 2, 1).Fill(pen.flat, pen.style)
		}
		x = c.Text(x+3, y, s.Name, c.Theme.Dim) + gap
	}
	if x > 0 {
		y++
	}
	_, below := c.SplitY(y)
	return below
}
