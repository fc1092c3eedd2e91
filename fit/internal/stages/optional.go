package stages

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"farebench/fit/internal/solver"
)

// leastGain is the fall in −2 log likelihood that brings a term into the fit. For a term with no effect, that fall
// is at most an equal mixture of 0 and χ²(1), which exceeds 3 about once in 25.
const leastGain = 3

// addEvidentTerms adds those of the optional terms that the data call for. One term can hide another, so the rest get
// a second look once some have been added.
func (s *Demand) addEvidentTerms(ctx context.Context) error {
	for range 2 {
		optional := slices.DeleteFunc(s.optionalTerms(), func(t Term) bool {
			return slices.ContainsFunc(s.Terms, func(fitted Term) bool { return fitted.Name == t.Name })
		})
		if len(optional) == 0 {
			return nil
		}
		all := s.layOut(s.frame, slices.Concat(s.Terms, optional))
		evidence, err := s.Solver.Screen(&all.Problem, s.Fit, all.Problem.Penalties[len(s.Problem.Penalties):])
		if err != nil {
			return err
		}
		evident := s.evident(optional, evidence)
		if evident == nil {
			return nil
		}
		if i := slices.IndexFunc(evident, func(t Term) bool { return t.Part == OpeningPart }); i >= 0 {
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
func (s *Demand) optionalTerms() []Term {
	terms := slices.Concat(s.advancePurchaseTerm(), s.openingTerm(), s.weekdayTerms(s.Prices))
	if s.clearShock() {
		return slices.Concat(terms, s.First.controlChanges(), s.bendTerms(s.Prices.Bend, smoothBend))
	}
	return append(terms, s.bendTerms(s.Prices.Bend, defaultPieces)...)
}

// evident picks the terms to add. Where that leaves demand exponential, it sets the variance for an unseen bend.
func (s *Demand) evident(optional []Term, evidence []solver.Evidence) (terms []Term) {
	bent := s.Has(BendPart)
	for i, t := range optional {
		bent = bent || t.Part == BendPart && evidence[i].Gain > leastGain
	}
	s.unseenBendVariance = 0
	for i, t := range optional {
		// A bend that changes towards departure needs the bend itself.
		isBend := t.Part == BendPart && len(t.Bases) == 1
		if evidence[i].Gain > leastGain || isBend && bent {
			terms = append(terms, t)
		} else if isBend {
			s.unseenBendVariance = s.Prices.Bend.unseenVariance(&t, evidence[i], floats.Dot(s.MeanSlope(), s.Fit.Coefficients))
		}
	}
	return terms
}
