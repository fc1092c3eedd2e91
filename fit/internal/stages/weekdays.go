package stages

import (
	"gonum.org/v1/gonum/floats"

	"farebench/fit/internal/spline"
	"farebench/fit/model"
)

// weekdayRank is the number of a curve's smoothest components in which a weekday can depart from the others.
const weekdayRank = 7

// weekdayTerms let each departure weekday depart from the curves that the weekdays share, in the volume and the slope.
func (f *frame) weekdayTerms(p *prices) (terms []term) {
	if !f.SharedWeekdays || !f.departureWeekday.varies() {
		return nil
	}
	weekday := f.basisFor(f.departureWeekday, mainRole)
	levels := weekday.centred(f.departureWeekday.bookings, spline.Steps)
	departure := func(b *basis) term {
		shape := spline.Product(levels, b.centred(b.of.bookings, spline.Steps).Smoothest(weekdayRank))
		return term{name: weekday.of.Name + " × " + b.of.Name, bases: []*basis{weekday, b}, shape: shape}
	}
	for _, v := range varying(f.days, f.hour, f.season, f.bookingWeekday) {
		terms = append(terms, departure(f.basisFor(v, mainRole)))
	}
	for _, v := range varying(f.days, f.hour, f.season) {
		t := departure(f.basisFor(v, slopeRole))
		t.name, t.part, t.by = "price × "+t.name, slopePart, p.scaled
		terms = append(terms, t)
	}
	return terms
}

// byWeekday reports whether a term is a weekday's departure from a shared curve.
func (f *frame) byWeekday(t *term) bool {
	return len(t.bases) == 2 && t.bases[0].of == f.departureWeekday
}

// weekdayShares is each departure weekday's share of the bookings that a key prices.
// It is nil unless the weekdays share their curves.
func (f *frame) weekdayShares(key model.Key) []float64 {
	v := f.departureWeekday
	if !f.SharedWeekdays || !v.varies() {
		return nil
	}
	shares := make([]float64, v.distinct)
	for i, level := range v.values {
		if v.exposure[i] > 0 && departsOn(key, int32(f.departureDate.values[i])) {
			shares[int(level)] += v.bookings[i] + 1e-9 // a weekday may have sold nothing
		}
	}
	floats.Scale(1/max(floats.Sum(shares), 1e-300), shares)
	return shares
}
