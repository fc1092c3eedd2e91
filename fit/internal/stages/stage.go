package stages

import (
	"slices"

	"farebench/fit/internal/design"
	"farebench/fit/internal/equation"
	"farebench/fit/internal/solver"
)

// A Stage is some terms laid out as a problem for the solver.
type Stage struct {
	*frame
	Terms   []Term
	Design  *design.Design
	Problem solver.Problem
	Fit     *solver.Fit
}

// looseRidge keeps levels that the data cannot tell apart, or that sold nothing, finite. It moves no other estimate.
const looseRidge = 1e-7

func (f *frame) newStage(terms []Term) *Stage {
	layout := make([]design.Term, len(terms))
	for i, t := range terms {
		layout[i] = design.Term{By: t.by, Map: t.shape.Map}
		for _, b := range t.Bases {
			layout[i].Margins = append(layout[i].Margins, b.margin)
		}
	}
	d := design.New(f.Rows(), layout, f.groupings, f.runner)
	s := &Stage{frame: f, Terms: terms, Design: d}
	s.Problem = solver.Problem{
		Design: d, Ridge: slices.Repeat([]float64{looseRidge}, d.Columns()), Observations: float64(f.SellingDays), Runner: f.runner,
	}
	for i, t := range terms {
		from, _ := d.Free(i)
		for _, weights := range t.shape.Penalties {
			if slices.Max(weights) > 0 {
				s.Problem.Penalties = append(s.Problem.Penalties, solver.Penalty{First: from, Weights: weights, Prior: t.prior()})
			}
		}
	}
	s.Problem.BICWeight = f.bicWeight()
	return s
}

// stored returns one part's terms as the equation keeps them.
func (s *Stage) stored(p Part) (terms []equation.Term) {
	raw := s.Design.Expand(s.Fit.Coefficients)
	for i, t := range s.Terms {
		if t.Part != p {
			continue
		}
		from, to := s.Design.Raw(i)
		stored := equation.Term{Coefficients: raw[from:to]}
		for _, b := range t.Bases {
			stored.Bases = append(stored.Bases, b.index)
		}
		terms = append(terms, stored)
	}
	return terms
}

// firstTerm returns the index of a part's first term, or -1.
func (s *Stage) firstTerm(p Part) int {
	return slices.IndexFunc(s.Terms, func(t Term) bool { return t.Part == p })
}

// Has reports whether any term is of a part.
func (s *Stage) Has(p Part) bool { return s.firstTerm(p) >= 0 }

// column returns the first free column of a part's first term.
func (s *Stage) column(p Part) int {
	from, _ := s.Design.Free(s.firstTerm(p))
	return from
}
