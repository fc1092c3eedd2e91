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
	later         []strand // the terms of later layers, whole
	laterColumns  []int    // the basis column of each column of later
	tables        [lanes.Count][]float64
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
	first        int // basis column
	outer        []*Margin
	outerStrides []int
	strand       strand
	strandStride int
}

// stack assigns each term to the first grouping that holds one of its margins constant.
func (d *Design) stack(groupings []*Axis) (layers []*layer) {
	left := make([]int, len(d.terms))
	for i := range left {
		left[i] = i
	}
	var terms [][]int
	add := func(groups *Axis) {
		l := newLayer(groups)
		constant := l.constancy()
		var taken []int
		left = slices.DeleteFunc(left, func(i int) bool {
			if !slices.ContainsFunc(d.terms[i].Margins, constant) {
				return false
			}
			l.take(d.terms[i], d.raw[i], constant)
			taken = append(taken, i)
			return true
		})
		if taken != nil {
			layers, terms = append(layers, l), append(terms, taken)
		}
	}
	for _, groups := range groupings {
		add(groups)
	}
	for i, term := range d.terms {
		if len(term.Margins) == 2 && slices.Contains(left, i) {
			add(term.Margins[0].Axis) // a layer's own strands have one margin at most
		}
	}
	if layers == nil {
		layers, terms = []*layer{newLayer(&Axis{Index: make([]int32, d.rows), Size: 1})}, [][]int{nil}
	}
	last := len(layers) - 1
	for _, i := range left {
		layers[last].take(d.terms[i], d.raw[i], func(*Margin) bool { return false })
	}
	terms[last] = append(terms[last], left...)
	for k, l := range layers {
		for _, i := range slices.Concat(terms[k+1:]...) {
			l.addLater(d.terms[i], d.raw[i], d.raw[i+1])
		}
	}
	return layers
}

func newLayer(groups *Axis) *layer {
	l := &layer{groups: groups, order: make([]int32, len(groups.Index)), starts: make([]int32, groups.Size+1)}
	for _, g := range groups.Index {
		l.starts[g+1]++
	}
	for g := range groups.Size {
		l.starts[g+1] += l.starts[g]
	}
	next := slices.Clone(l.starts)
	for row, g := range groups.Index {
		l.order[next[g]] = int32(row)
		next[g]++
	}
	return l
}

func (l *layer) rowsOf(group int) []int32 { return l.order[l.starts[group]:l.starts[group+1]] }

// constancy returns a test of whether a margin has one value in each group.
func (l *layer) constancy() func(*Margin) bool {
	known := map[*Axis]bool{l.groups: true}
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

func (l *layer) take(term Term, first int, constant func(*Margin) bool) {
	f := factored{first: first, strand: strand{by: term.By, size: 1}}
	stride := 1
	for _, m := range slices.Backward(term.Margins) {
		if constant(m) {
			f.outer, f.outerStrides = append(f.outer, m), append(f.outerStrides, stride)
		} else {
			f.strand.margins, f.strand.size, f.strandStride = []*Margin{m}, m.Size, stride
		}
		stride *= m.Size
	}
	if i := slices.IndexFunc(l.strands, f.strand.same); i >= 0 {
		f.strand = l.strands[i]
	} else {
		f.strand.start = l.width
		l.width += f.strand.size
		l.strands = append(l.strands, f.strand)
	}
	l.own = append(l.own, f)
}

func (s strand) same(other strand) bool {
	sameBy := len(s.by) == len(other.by) && (len(s.by) == 0 || &s.by[0] == &other.by[0])
	return sameBy && slices.Equal(s.margins, other.margins)
}

func (l *layer) addLater(term Term, from, to int) {
	l.later = append(l.later, strand{term.Margins, term.By, l.width + len(l.laterColumns), to - from})
	for column := from; column < to; column++ {
		l.laterColumns = append(l.laterColumns, column)
	}
}

// A link says that, within one group, a basis column is a weight times a strand column.
type link struct {
	column, strand int
	weight         float64
}

// links appends a group's links, in rising order of term. An empty group has none.
func (l *layer) links(links []link, group int) []link {
	rows := l.rowsOf(group)
	if len(rows) == 0 {
		return links
	}
	for i := range l.own {
		f := &l.own[i]
		from := len(links)
		for k := range f.strand.size {
			links = append(links, link{f.first + k*f.strandStride, f.strand.start + k, 1})
		}
		for j, m := range f.outer {
			links = spread(links, from, m, rows[0], f.outerStrides[j])
		}
	}
	return links
}

// spread multiplies the links from an index on by a margin's non-zero functions in one row.
func spread(links []link, from int, m *Margin, row int32, stride int) []link {
	span, to := m.at(row), len(links)
	for k := 1; k < m.Width; k++ {
		for _, base := range links[from:to] {
			links = append(links, link{base.column + (span.First+k)*stride, base.strand, base.weight * span.Weights[k]})
		}
	}
	for i := from; i < to; i++ {
		links[i].column += span.First * stride
		links[i].weight *= span.Weights[0]
	}
	return links
}
