package stages

import (
	"cmp"
	"context"

	"farebench/fit/internal/solver"
	"farebench/fit/internal/spline"
	"farebench/fit/internal/strength"
	"farebench/fit/model"
)

const (
	// Strength is fitted from a score test of this many standard errors. A price that follows a flight's sales hides much of
	// its strength from a fit that has none, so weak evidence is then enough.
	plainSign, faintSign = 3, 1
	// clearStrength is the size, in standard errors, from which it is kept.
	clearStrength = 2
	// memoryRidge is a prior on the logarithm of the memory, and memoryReach its limit on either side.
	memoryRidge, memoryReach = 4, 1.6
	// mostVariance bounds each part's variance over the dispersion.
	mostVariance = 4
)

// addStrength fits flight strength, if the rows belong to flights and show a sign of it.
func (s *Demand) addStrength(ctx context.Context) error {
	if s.settings.Strength == model.StrengthOff || s.Days == nil {
		return nil
	}
	flights := strength.NewFlights(s.FlightOf, s.Days.Axis, s.dayStep, s.Bookings, s.runner)
	if s.HasFlights = flights.HavePast() && s.Flights >= fewestClusters; !s.HasFlights {
		return nil
	}
	effect := strength.NewEffect(flights)
	effect.SetColumns(s.Solver.Means())
	sign := max(s.Solver.ScoreTest(s.Fit, effect.Columns[strength.Lasting]), s.Solver.ScoreTest(s.Fit, effect.Columns[strength.Wandering]))
	if sign < faintSign || sign < plainSign && !s.FollowsSales(s.Price) {
		return nil
	}
	var terms []Term
	for _, column := range effect.Columns {
		terms = append(terms, Term{Name: "flight strength", Part: StrengthPart, by: column, shape: spline.Constant()})
	}
	s.effect = effect
	return s.extend(ctx, terms)
}

// useStrength makes the effect part of the stage's problem, whose terms include its columns.
func (s *Stage) useStrength(effect *strength.Effect) {
	first := s.column(StrengthPart)
	s.Problem.Effect = effect.In(s.Design, first)
	s.Problem.Ridge[first+strength.Memory] = memoryRidge
	between := func(parameter int, least, greatest float64) {
		columns := s.Design.Columns()
		s.Problem.Bounds = append(s.Problem.Bounds, solver.Limit(columns, first+parameter, 1, greatest), solver.Limit(columns, first+parameter, -1, -least))
	}
	between(strength.Lasting, 0, mostVariance)
	between(strength.Wandering, 0, mostVariance)
	between(strength.Memory, -memoryReach, memoryReach)
}

// dropWeakStrength leaves out a strength that chance could explain.
func (s *Demand) dropWeakStrength(context.Context) error {
	if s.effect == nil {
		return nil
	}
	// The two variances are hard to tell apart, so the evidence is for both together.
	a, w := s.column(StrengthPart)+strength.Lasting, s.column(StrengthPart)+strength.Wandering
	x, y, v := s.Fit.Coefficients[a], s.Fit.Coefficients[w], s.Fit.Inverse
	wald := (x*x*v.At(w, w) - 2*x*y*v.At(a, w) + y*y*v.At(a, a)) / (v.At(a, a)*v.At(w, w) - v.At(a, w)*v.At(a, w)) / s.Fit.Dispersion
	if !(wald > clearStrength*clearStrength) {
		s.pin(StrengthPart)
		s.effect = nil
	}
	return nil
}

// Process is the fitted strength. It includes what the opening level showed, which a forecast does not know.
func (s *Demand) Process() (p strength.Process) {
	if s.effect != nil {
		p = strength.ProcessOf(s.Fit.Coefficients[s.column(StrengthPart):])
	}
	if _, variance := s.openingSpread(); variance > 0 {
		p.Lasting, p.Memory = p.Lasting+variance/s.Fit.Dispersion, cmp.Or(p.Memory, strength.UsualMemory)
	}
	return p
}
