package chart

import (
	"sort"

	"farebench/tui/internal/canvas"
)

// A Strip is a line below a plot that names the stretches of its horizontal axis, such as the class on offer.
type Strip struct {
	Name   string
	X      []float64 // rising
	Labels []string  // one for each X
	Faint  bool
}

func (s Strip) draw(line canvas.Canvas, f frame, left int) {
	style := line.Theme.Series[0].Strong()
	if s.Faint {
		style = line.Theme.Dim
	}
	line.Text(0, 0, s.Name, line.Theme.Dim)
	for from, to := 0, 1; from < f.W; to++ {
		label := s.at(f, from)
		if to < f.W && s.at(f, to) == label {
			continue
		}
		if stretch := line.Sub(left+from, 0, to-from, 1); label != "" {
			stretch.Fill('╌', line.Theme.Border)
			// A class named by its fare must not run into the next one.
			if width := canvas.Width(label); width < stretch.W || width == 1 {
				stretch.Text(0, 0, label, style)
			}
		}
		from = to
	}
}

// at is the label nearest to a column, or none where the strip does not reach.
func (s Strip) at(f frame, column int) string {
	last := len(s.X) - 1
	if last < 0 || !f.between(column, s.X[0], s.X[last]) {
		return ""
	}
	x := f.valueAt(column)
	i := min(sort.SearchFloat64s(s.X, x), last)
	if i > 0 && x-s.X[i-1] < s.X[i]-x {
		i--
	}
	return s.Labels[i]
}
