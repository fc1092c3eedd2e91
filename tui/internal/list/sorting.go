package list

import (
	"cmp"
	"math"
	"slices"

	"farebench/tui/internal/canvas"
	"farebench/tui/internal/view"
)

// A Sorting is the column that a table is sorted by.
type Sorting struct {
	By       string // a column's header
	Reversed bool
	// Changed is called when a key or a click has changed the order.
	Changed func()

	shown []string // the headers that were last drawn
}

// Keys choose the column, among those on screen, and the direction.
func (s *Sorting) Keys() []view.Binding {
	return []view.Binding{
		view.LeftRight("sort", "Sort by another column", func(by int) {
			if n := len(s.shown); n > 0 {
				s.sortOn(s.shown[(max(slices.Index(s.shown, s.By), 0)+by+n)%n])
			}
		}),
		{Keys: []string{"r"}, Short: "reverse", Help: "Reverse the order", Do: func() { s.sortOn(s.By) }},
	}
}

// sortOn sorts by a column, or the other way round if the rows are sorted by it already.
func (s *Sorting) sortOn(header string) {
	s.By, s.Reversed = header, header == s.By && !s.Reversed
	s.Changed()
}

// Sort orders row numbers, all below rows, by a key: the lowest first unless reversed, and NaN last either way.
func (s *Sorting) Sort(order []int, rows int, key func(row int) float64) {
	keys := make([]float64, rows)
	for _, i := range order {
		if keys[i] = key(i); math.IsNaN(keys[i]) {
			keys[i] = math.Inf(1)
		} else if s.Reversed {
			keys[i] = -keys[i]
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), a-b) })
}

// Head lays out columns and draws their headers, with an arrow on the one that sorts. A click on a header sorts by it.
func (s *Sorting) Head(line canvas.Canvas, columns []Column) Layout {
	for k := range columns {
		columns[k].Width = max(columns[k].Width, canvas.Width(columns[k].Header)+1) // room for the arrow
	}
	layout := Lay(line.W, columns)
	s.shown = s.shown[:0]
	for k, column := range columns {
		if !layout.Shows(k) || column.Header == "" {
			continue
		}
		header, style := column.Header, line.Theme.Dim
		if header == s.By {
			arrow := "↓"
			if s.Reversed != column.Rising {
				arrow = "↑"
			}
			header, style = header+arrow, line.Theme.Accent
		}
		layout.Cell(line, k, header, style)
		layout.Area(line, k).OnClick(func(int, int) { s.sortOn(column.Header) })
		s.shown = append(s.shown, column.Header)
	}
	return layout
}
