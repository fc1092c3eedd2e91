package widget

import (
	"fmt"
	"time"

	"farebench/fit"
	"farebench/internal/numfmt"
	"farebench/tui/internal/canvas"
)

// Progress draws how far a fit has come, on two lines: a bar, and the same in words.
func Progress(c canvas.Canvas, p fit.Progress) {
	track := c.Sub(0, 0, c.W-5, 1)
	track.Fill('░', c.Theme.Border)
	track.Sub(0, 0, int(p.Done*float64(track.W)), 1).Fill('█', c.Theme.Heading)
	c.Number(track.W, 0, 5, fmt.Sprintf("%.0f%%", 100*p.Done), c.Theme.Text)

	rows := numfmt.Count(p.Rows, "row")
	words := fmt.Sprintf("Fitted %s of %s, from %s", numfmt.Fixed(float64(p.Fitted), 0), numfmt.Count(p.Segments, "segment"), rows)
	if p.Reading || p.Segments == 0 {
		words = "Reading: " + rows + " so far"
	}
	if p.Left >= time.Second {
		words += fmt.Sprintf(" · about %s left", p.Left.Round(time.Second))
	}
	c.Text(0, 1, words, c.Theme.Dim)
}
