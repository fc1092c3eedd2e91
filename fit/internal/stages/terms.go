package stages

import (
	"slices"

	"farebench/fit/internal/design"
	"farebench/fit/internal/equation"
	"farebench/fit/internal/solver"
	"farebench/fit/internal/spline"
)

// A part is where in the equation a term goes.
type part int

const (
	volumePart part = iota
	slopePart
	controlPart    // ξ
	instrumentPart // in the first stage, what multiplies the instrument
	curvaturePart  // and its square
)

// A term is one summand of a stage's predictor.
type term struct {
	name  string
	part  part
	bases []*basis
	by    []float64
	shape spline.Shape
	piece int // from 1, for a slope term that holds on one piece of the prices
}

func (t *term) of(v *variable) bool { return len(t.bases) == 1 && t.bases[0].of == v }

func (t *term) smooth() bool { return t.shape.Penalties != nil }

// lean keeps the slope's curves from vanishing, since the price's interval rests on them.
func (t *term) lean() float64 {
	if t.part == slopePart && t.piece == 0 {
		return 0.4
	}
	return 0
}

// smoothVariables are those whose effects are curves.
func (f *frame) smoothVariables() []*variable {
	variables := slices.Concat([]*variable{f.days, f.hour, f.season}, f.covariates)
	if f.turbulent() {
		variables = append(variables, f.sellingSeason, f.sellingDate)
	}
	return varying(variables...)
}

// mainEffects are the terms that both stages have: the intercept, the factors' levels and a curve for each covariate.
func (f *frame) mainEffects() []term {
	terms := []term{{name: "Intercept", shape: spline.Constant()}}
	for _, v := range varying(slices.Concat([]*variable{f.market, f.departureWeekday, f.bookingWeekday}, f.factors)...) {
		terms = append(terms, term{name: v.Name, bases: []*basis{f.basisFor(v, mainRole)}, shape: spline.Contrasts(v.distinct)})
	}
	for _, v := range f.smoothVariables() {
		b := f.basisFor(v, mainRole)
		terms = append(terms, term{name: v.Name, bases: []*basis{b}, shape: b.centred(v.exposure, spline.Bends).Shrunk()})
	}
	return terms
}

// pairs are the interactions of Eq. 5, and Eq. 9's change in the booking curve.
func (f *frame) pairs() (terms []term) {
	add := func(a, b *variable, weightsOfA []float64) {
		first, second := f.basisFor(a, pairRole), f.basisFor(b, pairRole)
		shape := spline.Tensor(first.centred(weightsOfA, spline.Bends), second.centred(b.exposure, spline.Bends))
		terms = append(terms, term{name: a.Name + " × " + b.Name, bases: []*basis{first, second}, shape: shape.Shrunk()})
	}
	variables := varying(f.days, f.hour, f.season)
	for i, a := range variables {
		for _, b := range variables[i+1:] {
			add(a, b, a.exposure)
		}
	}
	if f.turbulent() && f.days.varies() {
		// Centred on the bookings, this term moves them along the horizon and leaves their total to the selling date.
		add(f.days, f.sellingDate, f.days.bookings)
	}
	return terms
}

// slopeVariables are those that the price slope depends on. Weekdays or markets that share a model keep their own
// sensitivity, as far as the data show one.
func (f *frame) slopeVariables() []*variable {
	return append(f.smoothVariables(), varying(f.market, f.departureWeekday)...)
}

// slopeTerms are the price, and its interaction with each covariate. The curves average zero over the bookings,
// so the first term is the average slope. With knots, each piece of the prices adds its own departure from all that.
func (f *frame) slopeTerms(p *prices) []term {
	terms := []term{{name: "price", part: slopePart, by: p.scaled, shape: spline.Constant()}}
	for _, v := range f.slopeVariables() {
		b := f.basisFor(v, slopeRole)
		// Sensitivity levels off rather than running on in a line, which a season that joins up cannot do anyway.
		shape := b.centred(v.bookings, spline.Steps)
		if v.cyclic {
			shape = b.centred(v.bookings, spline.Bends)
		}
		terms = append(terms, term{name: "price × " + v.Name, part: slopePart, bases: []*basis{b}, by: p.scaled, shape: shape})
	}
	for _, shared := range slices.Clone(terms) {
		shape := spline.Shape{Map: shared.shape.Map, Penalties: [][]float64{{1}}}
		if shared.bases != nil {
			b := shared.bases[0]
			shape = b.centred(b.of.bookings, spline.Steps)
		}
		for i, by := range p.pieces {
			terms = append(terms, term{shared.name + ", between knots", slopePart, shared.bases, by, shape, i + 1})
		}
	}
	return terms
}

// A stage is some terms laid out as a problem for the solver.
type stage struct {
	*frame
	terms   []term
	design  *design.Design
	problem solver.Problem
	fit     *solver.Fit
}

// looseRidge keeps levels that the data cannot tell apart, or that sold nothing, finite. It moves no other estimate.
const looseRidge = 1e-7

func (f *frame) newStage(terms []term) *stage {
	layout := make([]design.Term, len(terms))
	for i, t := range terms {
		layout[i] = design.Term{By: t.by, Map: t.shape.Map}
		for _, b := range t.bases {
			layout[i].Margins = append(layout[i].Margins, b.margin)
		}
	}
	d := design.New(f.Rows(), layout, f.groupings, f.runner)
	s := &stage{frame: f, terms: terms, design: d}
	s.problem = solver.Problem{
		Design: d, Ridge: slices.Repeat([]float64{looseRidge}, d.Columns()), Observations: float64(f.Days), Runner: f.runner,
	}
	for i, t := range terms {
		if t.piece > 1 { // the pieces share one weight
			last := &s.problem.Penalties[len(s.problem.Penalties)-1]
			last.Weights = slices.Concat(last.Weights, t.shape.Penalties[0])
			continue
		}
		from, _ := d.Free(i)
		for _, weights := range t.shape.Penalties {
			if slices.Max(weights) > 0 {
				s.problem.Penalties = append(s.problem.Penalties, solver.Penalty{First: from, Weights: weights, Lean: t.lean()})
			}
		}
	}
	s.problem.BICWeight = f.bicWeight()
	return s
}

// stored returns one part's terms as the equation keeps them, with their coefficients multiplied by a scale.
func (s *stage) stored(p part, scale float64) (terms []equation.Term) {
	raw := s.design.Expand(s.fit.Coefficients)
	for i, t := range s.terms {
		if t.part != p {
			continue
		}
		stored := equation.Term{Piece: t.piece}
		for _, b := range t.bases {
			stored.Bases = append(stored.Bases, b.index)
		}
		from, to := s.design.Raw(i)
		for _, c := range raw[from:to] {
			stored.Coefficients = append(stored.Coefficients, c*scale)
		}
		terms = append(terms, stored)
	}
	return terms
}

// firstTerm returns the index of a part's first term, or -1.
func (s *stage) firstTerm(p part) int {
	return slices.IndexFunc(s.terms, func(t term) bool { return t.part == p })
}

// column returns the free column of a part's first term, which must be a single coefficient.
func (s *stage) column(p part) int {
	from, _ := s.design.Free(s.firstTerm(p))
	return from
}
