package design

import (
	"slices"

	"farebench/fit/internal/lanes"
)

// A layer is one grouping of the rows, and the terms that are summed under it.
type layer struct {
	groups *Axis
	// Group g has the rows order[starts[g]:starts[g+1]].
	order, starts []int32
	own           []factored
	strands       []strand // of the layer's own terms
	width         int      // of those strands together
	laterColumns  []int    // the basis columns of the later layers' terms, which follow the strands' columns
	// bundles covers all those columns, and its first ownBundles the strands.
	bundles    []bundle
	ownBundles int
	// Group g has the links from linkStarts[g] to linkStarts[g+1].
	links      []link
	linkStarts []int
	tables     [lanes.Count][]float64
}

// A strand is the part of a term that changes from row to row.
type strand struct {
	margins []*Margin
	by      []float64
	start   int // its first column among the layer's strands
	size    int
}

// A factored term is a product of margins that are constant in a group, and a strand.
type factored struct {
	term         int
	first        int // basis column
	outer        []*Margin
	outerStrides []int
	strand       strand
	strandStride int
}

// stack assigns each term to the first grouping that holds one of its margins constant, or that has its strand anyway.
func (d *Design) stack(groupings []*Axis) (layers []*layer) {
	left := make([]factored, len(d.terms))
	for i, term := range d.terms {
		left[i] = d.factor(i, func(*Margin) bool { return false })
		left[i].strand.margins = term.Margins
	}
	add := func(groups *Axis) {
		l := newLayer(groups)
		if left = l.take(d, left); l.own != nil || layers == nil { // a Downdate needs the first grouping
			layers = append(layers, l)
		}
	}
	for _, groups := range groupings {
		add(groups)
	}
	for i, term := range d.terms {
		if len(term.Margins) == 2 && slices.ContainsFunc(left, func(f factored) bool { return f.term == i }) {
			add(term.Margins[0].Axis) // a layer's own strands have one margin at most
		}
	}
	if layers == nil {
		layers = append(layers, newLayer(&Axis{Index: make([]int32, d.rows), Size: 1}))
	}
	layers[len(layers)-1].own = append(layers[len(layers)-1].own, left...)
	var later []int
	for _, l := range slices.Backward(layers) {
		l.arrange(d, later)
		l.link()
		for _, f := range l.own {
			later = append(later, f.term)
		}
	}
	return layers
}

// take adds to the layer the terms that it can factor, and returns the others.
func (l *layer) take(d *Design, terms []factored) []factored {
	constant := l.constancy()
	terms = slices.DeleteFunc(terms, func(whole factored) bool {
		f := d.factor(whole.term, constant)
		if f.outer != nil {
			l.own = append(l.own, f)
		}
		return f.outer != nil
	})
	return slices.DeleteFunc(terms, func(whole factored) bool {
		shared := slices.ContainsFunc(l.own, func(f factored) bool { return f.strand.same(whole.strand) })
		if shared {
			l.own = append(l.own, whole)
		}
		return shared
	})
}

func (d *Design) factor(term int, constant func(*Margin) bool) factored {
	f := factored{term: term, first: d.raw[term], strand: strand{by: d.terms[term].By, size: 1}}
	stride := 1
	for _, m := range slices.Backward(d.terms[term].Margins) {
		if constant(m) {
			f.outer, f.outerStrides = append(f.outer, m), append(f.outerStrides, stride)
		} else {
			f.strand.margins, f.strand.size, f.strandStride = []*Margin{m}, m.Size, stride
		}
		stride *= m.Size
	}
	return f
}

// arrange numbers the columns of the layer's strands and of the later terms.
// Single columns come first in each, so that they can be bundled.
func (l *layer) arrange(d *Design, later []int) {
	slices.SortStableFunc(l.own, func(a, b factored) int { return len(a.strand.margins) - len(b.strand.margins) })
	for i := range l.own {
		s := &l.own[i].strand
		if known := slices.IndexFunc(l.strands, s.same); known >= 0 {
			*s = l.strands[known]
			continue
		}
		s.start, l.width = l.width, l.width+s.size
		l.strands = append(l.strands, *s)
	}
	var laterStrands []strand
	for _, i := range slices.SortedStableFunc(slices.Values(later), func(a, b int) int { return len(d.terms[a].Margins) - len(d.terms[b].Margins) }) {
		laterStrands = append(laterStrands, strand{margins: d.terms[i].Margins, by: d.terms[i].By, start: l.width + len(l.laterColumns)})
		for column := d.raw[i]; column < d.raw[i+1]; column++ {
			l.laterColumns = append(l.laterColumns, column)
		}
	}
	own := bundled(l.strands)
	l.bundles, l.ownBundles = slices.Concat(own, bundled(laterStrands)), len(own)
}

func newLayer(groups *Axis) *layer {
	if groups.starts == nil {
		groups.sortRows()
	}
	return &layer{groups: groups, order: groups.order, starts: groups.starts}
}

func (a *Axis) sortRows() {
	a.order, a.starts, a.constant = make([]int32, len(a.Index)), make([]int32, a.Size+1), map[*Axis]bool{a: true}
	for _, g := range a.Index {
		a.starts[g+1]++
	}
	for g := range a.Size {
		a.starts[g+1] += a.starts[g]
	}
	next := slices.Clone(a.starts)
	for row, g := range a.Index {
		a.order[next[g]] = int32(row)
		next[g]++
	}
}

func (l *layer) rowsOf(group int) []int32 { return l.order[l.starts[group]:l.starts[group+1]] }

// constancy returns a test of whether a margin has one value in each group.
func (l *layer) constancy() func(*Margin) bool {
	known := l.groups.constant
	return func(m *Margin) bool {
		constant, ok := known[m.Axis]
		if !ok {
			constant = l.holdsConstant(m.Axis.Index)
			known[m.Axis] = constant
		}
		return constant
	}
}

func (l *layer) holdsConstant(index []int32) bool {
	values := slices.Repeat([]int32{-1}, l.groups.Size)
	for row, g := range l.groups.Index {
		if values[g] != index[row] {
			if values[g] >= 0 {
				return false
			}
			values[g] = index[row]
		}
	}
	return true
}

func (s strand) same(other strand) bool {
	sameBy := len(s.by) == len(other.by) && (len(s.by) == 0 || &s.by[0] == &other.by[0])
	return sameBy && slices.Equal(s.margins, other.margins)
}
