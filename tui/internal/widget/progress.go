package widget

import (
	"fmt"

	"farebench/fit"
	"farebench/tui/internal/canvas"
)

// Progress draws how far a fit has come, on two lines: a bar, and the same in words.
func Progress(c canvas.Canvas, p fit.Progress) {
	track := c.Sub(0, 0, c.W-5, 1)
	track.Fill('░', c.Theme.Border)
	track.Sub(0, 0, int(p.Done*float64(track.W)), 1).Fill('█', c.Theme.Heading)
	c.Number(track.W, 0, 5, fmt.Sprintf("%.0f%%", 100*p.Done), c.Theme.Text)
	c.Text(0, 1, p.String(), c.Theme.Dim)
}
