package design

import (
	"slices"

	"farebench/fit/internal/spline"
)

// A link says that, within one group, a basis column is a weight times a strand column.
type link struct {
	column, strand int32
	weight         float64
}

func (l *layer) linksOf(group int) []link { return l.links[l.linkStarts[group]:l.linkStarts[group+1]] }

func (l *layer) link() {
	l.linkStarts = make([]int, l.groups.Size+1)
	for g := range l.groups.Size {
		first := len(l.links) == 0
		if l.links = l.appendLinks(l.links, g); first {
			l.links = slices.Grow(l.links, len(l.links)*(l.groups.Size-g-1)) // every group with a row has as many
		}
		l.linkStarts[g+1] = len(l.links)
	}
}

func (l *layer) appendLinks(links []link, group int) []link {
	rows := l.rowsOf(group)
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
					links = append(links, link{int32(column + s*f.strandStride), int32(f.strand.start + s), first * second})
				}
			}
		}
	}
	return links
}

// unit stands in for a margin that a term does not have.
var unit = spline.Span{Weights: [spline.Width]float64{1}}
