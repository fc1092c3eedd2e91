package design

import "farebench/fit/internal/spline"

// A link says that, within one group, a basis column is a weight times a strand column.
type link struct {
	column, strand int
	weight         float64
}

// links returns a group's links, in the room given. An empty group has none.
func (l *layer) links(room []link, group int) []link {
	links, rows := room[:0], l.rowsOf(group)
	if len(rows) == 0 {
		return links
	}
	for i := range l.own {
		f := &l.own[i]
		outer := [2]struct {
			span          *spline.Span
			width, stride int
		}{{&unit, 1, 0}, {&unit, 1, 0}}
		for j, m := range f.outer {
			outer[j].span, outer[j].width, outer[j].stride = m.at(rows[0]), m.Width, f.outerStrides[j]
		}
		a, b := &outer[0], &outer[1]
		for j, first := range a.span.Weights[:a.width] {
			for k, second := range b.span.Weights[:b.width] {
				column := f.first + (a.span.First+j)*a.stride + (b.span.First+k)*b.stride
				for s := range f.strand.size {
					links = append(links, link{column + s*f.strandStride, f.strand.start + s, first * second})
				}
			}
		}
	}
	return links
}

// unit stands in for a margin that a term does not have.
var unit = spline.Span{Weights: [spline.Width]float64{1}}
