package stages

import (
	"slices"

	"farebench/fit/internal/design"
	"farebench/fit/internal/equation"
	"farebench/fit/internal/solver"
)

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
		from, _ := d.Free(i)
		for _, weights := range t.shape.Penalties {
			if slices.Max(weights) > 0 {
				s.problem.Penalties = append(s.problem.Penalties, solver.Penalty{First: from, Weights: weights, Prior: t.prior()})
			}
		}
	}
	s.problem.BICWeight = f.bicWeight()
	return s
}

// stored returns one part's terms as the equation keeps them.
func (s *stage) stored(p part) (terms []equation.Term) {
	raw := s.design.Expand(s.fit.Coefficients)
	for i, t := range s.terms {
		if t.part != p {
			continue
		}
		from, to := s.design.Raw(i)
		stored := equation.Term{Coefficients: raw[from:to]}
		for _, b := range t.bases {
			stored.Bases = append(stored.Bases, b.index)
		}
		terms = append(terms, stored)
	}
	return terms
}

// firstTerm returns the index of a part's first term, or -1.
func (s *stage) firstTerm(p part) int {
	return slices.IndexFunc(s.terms, func(t term) bool { return t.part == p })
}

func (s *stage) has(p part) bool { return s.firstTerm(p) >= 0 }

// column returns the first free column of a part's first term.
func (s *stage) column(p part) int {
	from, _ := s.design.Free(s.firstTerm(p))
	return from
}
