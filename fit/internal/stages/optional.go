package stages

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"farebench/fit/internal/solver"
)

// leastGain is the fall in −2 log likelihood that brings a term into the fit. Chance reaches it about once in 25.
const leastGain = 3

// addEvidentTerms adds those of the optional terms that the data call for. One term can hide another, so the rest get
// a second look once some have been added.
func (s *demandStage) addEvidentTerms(ctx context.Context) error {
	for range 2 {
		optional := slices.DeleteFunc(s.optionalTerms(), func(t term) bool {
			return slices.ContainsFunc(s.terms, func(fitted term) bool { return fitted.name == t.name })
		})
		if len(optional) == 0 {
			return nil
		}
		all := s.layOut(s.frame, slices.Concat(s.terms, optional))
		evidence, err := s.solver.Screen(&all.problem, s.fit, all.problem.Penalties[len(s.problem.Penalties):])
		if err != nil {
			return err
		}
		evident := s.evident(optional, evidence)
		if evident == nil {
			return nil
		}
		if i := slices.IndexFunc(evident, func(t term) bool { return t.part == openingPart }); i >= 0 {
			if err := s.leaveUnexplained(&evident[i]); err != nil {
				return err
			}
		}
		if err := s.extend(ctx, evident); err != nil {
			return err
		}
	}
	return nil
}

// optionalTerms each have one penalty.
func (s *demandStage) optionalTerms() []term {
	terms := slices.Concat(s.advancePurchaseTerm(), s.openingTerm(), s.weekdayTerms(s.prices))
	if s.clearShock() {
		return slices.Concat(terms, s.first.controlChanges(), s.bendTerms(s.prices.bend, smoothBend))
	}
	return append(terms, s.bendTerms(s.prices.bend, defaultPieces)...)
}

// evident picks the terms to add. Where that leaves demand exponential, it sets the doubt about its shape.
func (s *demandStage) evident(optional []term, evidence []solver.Evidence) (terms []term) {
	bent := s.has(bendPart)
	for i, t := range optional {
		bent = bent || t.part == bendPart && evidence[i].Gain > leastGain
	}
	s.shapeDoubt = 0
	for i, t := range optional {
		// A bend that changes towards departure needs the bend itself.
		isBend := t.part == bendPart && len(t.bases) == 1
		if evidence[i].Gain > leastGain || isBend && bent {
			terms = append(terms, t)
		} else if isBend {
			s.shapeDoubt = s.prices.bend.doubt(&t, evidence[i], floats.Dot(s.meanSlope(), s.fit.Coefficients))
		}
	}
	return terms
}
