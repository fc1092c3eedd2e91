// Package design multiplies by a model matrix X without ever forming it.
//
// Rows are grouped, first by flight. A term with a basis that is constant within groups is that basis times a narrow
// strand that is not, so sums run over the strands and are expanded once per group. The terms left over are treated
// the same way under the next grouping.
package design

import (
	"gonum.org/v1/gonum/mat"

	"farebench/fit/internal/lanes"
	"farebench/fit/internal/spline"
)

// An Axis gives each row one of Size values, or puts it in one of Size groups.
type Axis struct {
	Index []int32
	Size  int

	// Several designs share a grouping, so it keeps its rows by group, and which other axes are constant in a group.
	order, starts []int32
	constant      map[*Axis]bool
}

// A Margin is a basis evaluated at each value of an axis.
type Margin struct {
	Axis  *Axis
	Size  int // basis functions
	Width int // of them non-zero in a row
	Spans []spline.Span
}

// NewMargin evaluates a basis at an axis's values.
func NewMargin(axis *Axis, values []float64, basis spline.Basis) *Margin {
	m := &Margin{Axis: axis, Size: basis.Size, Width: basis.Degree + 1, Spans: make([]spline.Span, len(values))}
	for i, x := range values {
		m.Spans[i] = basis.At(x)
	}
	return m
}

func (m *Margin) at(row int32) *spline.Span { return &m.Spans[m.Axis.Index[row]] }

// A Term is a block of X: the row-wise product of up to two margins and a column, times a map.
type Term struct {
	Margins []*Margin
	By      []float64 // nil stands for ones
	// Map takes the term's free coefficients to those of its basis functions, in which the last margin counts fastest.
	Map *mat.Dense
}

// A Design is the model matrix of some terms. It is not safe for concurrent use.
type Design struct {
	terms []Term
	// Term i has the basis columns from raw[i] to raw[i+1], and likewise the free ones.
	raw, free []int
	layers    []*layer
	rows      int
	runner    lanes.Runner
	sums      [lanes.Count][]float64 // scratch, each a square of the basis columns
}

// New lays out terms. The groupings affect speed alone: those that hold many margins constant should come first.
func New(rows int, terms []Term, groupings []*Axis, runner lanes.Runner) *Design {
	d := &Design{terms: terms, raw: []int{0}, free: []int{0}, rows: rows, runner: runner}
	for i, term := range terms {
		raw, free := term.Map.Dims()
		d.raw, d.free = append(d.raw, d.raw[i]+raw), append(d.free, d.free[i]+free)
	}
	d.layers = d.stack(groupings)
	for lane := range d.sums {
		d.sums[lane] = make([]float64, d.rawColumns()*d.rawColumns())
	}
	return d
}

// Columns is the number of free coefficients.
func (d *Design) Columns() int { return d.free[len(d.terms)] }

func (d *Design) rawColumns() int { return d.raw[len(d.terms)] }

// Free returns the range of a term's free coefficients.
func (d *Design) Free(term int) (from, to int) { return d.free[term], d.free[term+1] }

// Raw returns the range of a term's basis coefficients.
func (d *Design) Raw(term int) (from, to int) { return d.raw[term], d.raw[term+1] }
