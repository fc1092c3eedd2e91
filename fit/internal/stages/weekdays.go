package stages

import (
	"gonum.org/v1/gonum/floats"

	"farebench/fit/internal/segments"
	"farebench/fit/internal/spline"
	"farebench/fit/model"
)

// weekdayRank is the number of a curve's smoothest components in which a weekday can depart from the others.
const weekdayRank = 7

// weekdayTerms let each departure weekday depart from the curves that the weekdays share, in the volume and the slope.
func (f *frame) weekdayTerms(p *prices) (terms []Term) {
	if !f.SharedWeekdays || !f.DepartureWeekday.Varies() {
		return nil
	}
	weekday := f.BasisFor(f.DepartureWeekday, mainRole)
	levels := weekday.centred(f.DepartureWeekday.Bookings, spline.Steps)
	departure := func(b *Basis) Term {
		shape := spline.Product(levels, b.centred(b.Of.Bookings, spline.Steps).Smoothest(weekdayRank))
		return Term{Name: weekday.Of.Name + " × " + b.Of.Name, Bases: []*Basis{weekday, b}, shape: shape}
	}
	for _, v := range Varying(f.Days, f.Hour, f.Season, f.bookingWeekday) {
		terms = append(terms, departure(f.BasisFor(v, mainRole)))
	}
	for _, v := range Varying(f.Days, f.Hour, f.Season) {
		t := departure(f.BasisFor(v, SlopeRole))
		t.Name, t.Part, t.by = "price × "+t.Name, SlopePart, p.scaled
		terms = append(terms, t)
	}
	return terms
}

// ByWeekday reports whether a term is a weekday's departure from a shared curve.
func (f *frame) ByWeekday(t *Term) bool {
	return len(t.Bases) == 2 && t.Bases[0].Of == f.DepartureWeekday
}

// WeekdayShares is each departure weekday's share of the bookings that a key prices.
// It is nil unless the weekdays share their curves.
func (f *frame) WeekdayShares(key model.Key) []float64 {
	v := f.DepartureWeekday
	if !f.SharedWeekdays || !v.Varies() {
		return nil
	}
	shares := make([]float64, v.Distinct)
	for i, level := range v.Values {
		if v.Exposure[i] > 0 && segments.DepartsOn(key, int32(f.DepartureDate.Values[i])) {
			shares[int(level)] += v.Bookings[i] + 1e-9 // a weekday may have sold nothing
		}
	}
	floats.Scale(1/max(floats.Sum(shares), 1e-300), shares)
	return shares
}
