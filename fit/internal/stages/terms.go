package stages

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"farebench/fit/internal/spline"
)

// A part is where in the equation a term goes.
type part int

const (
	volumePart part = iota
	slopePart
	controlPart    // ξ
	instrumentPart // in the first stage, what multiplies the instrument
	bendPart       // what makes log demand other than a line in the price
	openingPart    // what the airline knew of a flight before its sales opened
	strengthPart   // the parameters of flight strength
)

// A term is one summand of a stage's predictor.
type term struct {
	name  string
	part  part
	bases []*basis
	by    []float64
	shape spline.Shape
	// For a bend, these take the free coefficients to what it adds to the mean slope, and to each piece's beyond that.
	meanSlopes, pieceSlopes *mat.Dense
}

func (t *term) of(v *variable) bool { return len(t.bases) == 1 && t.bases[0].of == v }

func (t *term) smooth() bool { return t.shape.Penalties != nil }

// prior keeps the slope's curves from vanishing, since the price's interval rests on them.
func (t *term) prior() float64 {
	if t.part == slopePart && len(t.bases) == 1 {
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

// mostSlopeLevels is the most levels that a factor can have, and still give each its own slope.
const mostSlopeLevels = 200

// slopeVariables are those that the price slope depends on. Weekdays, markets and factor levels that share a model keep
// their own sensitivity, as far as the data show one.
func (f *frame) slopeVariables() []*variable {
	variables := append(f.smoothVariables(), varying(f.market, f.departureWeekday)...)
	for _, v := range varying(f.factors...) {
		if !f.followsPaper() && v.distinct <= mostSlopeLevels {
			variables = append(variables, v)
		}
	}
	return variables
}

// slopeTerms are the price, and its interaction with each covariate. The curves average zero over the bookings,
// so the first term is the average slope.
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
	return terms
}
