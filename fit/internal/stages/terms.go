package stages

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"farebench/fit/internal/spline"
)

// A Part is where in the equation a term goes.
type Part int

// The parts.
const (
	VolumePart Part = iota
	SlopePart
	ControlPart    // ξ
	instrumentPart // in the first stage, what multiplies the instrument
	BendPart       // what makes log demand other than a line in the price
	OpeningPart    // what the airline knew of a flight before its sales opened
	StrengthPart   // the parameters of flight strength
)

// A Term is one summand of a stage's predictor.
type Term struct {
	Name  string
	Part  Part
	Bases []*Basis
	by    []float64
	shape spline.Shape
	// For a bend, these take the free coefficients to what it adds to the mean slope, and to each piece's beyond that.
	meanSlopes, pieceSlopes *mat.Dense
}

// Of reports whether the term is a curve in one variable alone.
func (t *Term) Of(v *Variable) bool { return len(t.Bases) == 1 && t.Bases[0].Of == v }

// Smooth reports whether the term is penalised.
func (t *Term) Smooth() bool { return t.shape.Penalties != nil }

// prior keeps the slope's curves from vanishing, since the price's interval rests on them.
func (t *Term) prior() float64 {
	if t.Part == SlopePart && len(t.Bases) == 1 {
		return 0.4
	}
	return 0
}

// smoothVariables are those whose effects are curves.
func (f *frame) smoothVariables() []*Variable {
	variables := slices.Concat([]*Variable{f.Days, f.Hour, f.Season}, f.CovariateVariables)
	if f.Turbulent() {
		variables = append(variables, f.SellingSeason, f.SellingDate)
	}
	return Varying(variables...)
}

// mainEffects are the terms that both stages have: the intercept, the factors' levels and a curve for each covariate.
func (f *frame) mainEffects() []Term {
	terms := []Term{{Name: "Intercept", shape: spline.Constant()}}
	for _, v := range Varying(slices.Concat([]*Variable{f.market, f.DepartureWeekday, f.bookingWeekday}, f.factors)...) {
		terms = append(terms, Term{Name: v.Name, Bases: []*Basis{f.BasisFor(v, mainRole)}, shape: spline.Contrasts(v.Distinct)})
	}
	for _, v := range f.smoothVariables() {
		b := f.BasisFor(v, mainRole)
		terms = append(terms, Term{Name: v.Name, Bases: []*Basis{b}, shape: b.centred(v.Exposure, spline.Bends).Shrunk()})
	}
	return terms
}

// pairs are the interactions of Eq. 5, and Eq. 9's change in the booking curve.
func (f *frame) pairs() (terms []Term) {
	add := func(a, b *Variable, weightsOfA []float64) {
		first, second := f.BasisFor(a, pairRole), f.BasisFor(b, pairRole)
		shape := spline.Tensor(first.centred(weightsOfA, spline.Bends), second.centred(b.Exposure, spline.Bends))
		terms = append(terms, Term{Name: a.Name + " × " + b.Name, Bases: []*Basis{first, second}, shape: shape.Shrunk()})
	}
	variables := Varying(f.Days, f.Hour, f.Season)
	for i, a := range variables {
		for _, b := range variables[i+1:] {
			add(a, b, a.Exposure)
		}
	}
	if f.Turbulent() && f.Days.Varies() {
		// Centred on the bookings, this term moves them along the horizon and leaves their total to the selling date.
		add(f.Days, f.SellingDate, f.Days.Bookings)
	}
	return terms
}

// mostSlopeLevels is the most levels that a factor can have, and still give each its own slope.
const mostSlopeLevels = 200

// SlopeVariables are those that the price slope depends on. Weekdays, markets and factor levels that share a model keep
// their own sensitivity, as far as the data show one.
func (f *frame) SlopeVariables() []*Variable {
	variables := append(f.smoothVariables(), Varying(f.market, f.DepartureWeekday)...)
	for _, v := range Varying(f.factors...) {
		if !f.followsPaper() && v.Distinct <= mostSlopeLevels {
			variables = append(variables, v)
		}
	}
	return variables
}

// slopeTerms are the price, and its interaction with each covariate. The curves average zero over the bookings,
// so the first term is the average slope.
func (f *frame) slopeTerms(p *prices) []Term {
	terms := []Term{{Name: "price", Part: SlopePart, by: p.scaled, shape: spline.Constant()}}
	for _, v := range f.SlopeVariables() {
		b := f.BasisFor(v, SlopeRole)
		// Where data are few, sensitivity should level off, not continue in a line. A cyclic season has no line.
		shape := b.centred(v.Bookings, spline.Steps)
		if v.cyclic {
			shape = b.centred(v.Bookings, spline.Bends)
		}
		terms = append(terms, Term{Name: "price × " + v.Name, Part: SlopePart, Bases: []*Basis{b}, by: p.scaled, shape: shape})
	}
	return terms
}
