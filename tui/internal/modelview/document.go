package modelview

import (
	"farebench/fit/explain"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/chart"
	"farebench/tui/internal/theme"
)

// A document writes a page from the top down. What is scrolled off the screen is counted, and not drawn.
type document struct {
	canvas.Canvas
	y int // of the next line; below zero while above the canvas
}

// widestText keeps lines short enough to read.
const widestText = 100

func (v *View) drawText(box canvas.Canvas, p page) {
	inside := box.Box(p.title, false)
	measure := document{Canvas: inside.Sub(0, 0, inside.W, 0)}
	p.text(&measure)
	v.scroll = max(min(v.scroll, measure.y-inside.H), 0)
	p.text(&document{inside, -v.scroll})
	box.Scrollbar(v.scroll, inside.H, measure.y)
	box.OnWheel(func(_, dy int) { v.scroll += 3 * dy })
}

// block takes the next lines. It is empty when the first of them is off the screen.
func (d *document) block(lines int) canvas.Canvas {
	if d.y += lines; d.y < lines {
		lines = 0
	}
	return d.Sub(0, d.y-lines, d.W, lines)
}

func (d *document) line() canvas.Canvas { return d.block(1) }

func (d *document) paragraph(text string, style theme.Style) {
	for _, line := range canvas.Wrap(text, min(d.W, widestText)) {
		d.line().Text(0, 0, line, style)
	}
}

func (d *document) heading(text string) { d.line().Text(0, 0, text, d.Theme.Heading) }

func (d *document) bars(bars []chart.Bar) {
	block := d.block(len(bars))
	chart.Bars(block.Sub(0, 0, min(d.W, widestText), block.H), bars)
}

// facts sets labels beside their texts.
func (d *document) facts(facts []explain.Fact) {
	indent := min(20, d.W/3+1)
	for _, fact := range facts {
		if canvas.Width(fact.Label) >= indent {
			d.line().Text(0, 0, fact.Label, d.Theme.Dim)
			fact.Label = ""
		}
		for _, text := range canvas.Wrap(fact.Text, min(d.W-indent, widestText)) {
			line := d.line()
			line.Text(0, 0, fact.Label, d.Theme.Dim)
			line.Text(indent, 0, text, d.Theme.Text)
			fact.Label = ""
		}
	}
}
