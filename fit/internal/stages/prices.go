package stages

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"farebench/fit/internal/equation"
)

// prices are the price columns of the design.
type prices struct {
	*variable
	scaled []float64   // (price − reference) / reference
	knots  []float64   // in the data's currency
	pieces [][]float64 // the part of scaled that falls between each two knots; nil without knots
}

func (f *frame) newPrices() *prices {
	axis, values := distinctNumbers(f.Price)
	p := &prices{variable: f.newVariable(equation.Covariate, "price", axis, values), scaled: make([]float64, f.Rows())}
	for row, price := range f.Price {
		p.scaled[row] = price/f.reference - 1
	}
	p.placeKnots(f.settings.PriceKnots)
	if len(p.knots) < f.settings.PriceKnots {
		f.notices = append(f.notices, fmt.Sprintf("The bookings have too few different prices for %d price knots, so there are %d.",
			f.settings.PriceKnots, len(p.knots)))
	}
	if p.knots == nil {
		return p
	}
	edges := slices.Concat([]float64{p.From}, p.knots, []float64{p.To})
	for i := range len(edges) - 1 {
		within := func(price float64) float64 { return min(max(price, edges[i]), edges[i+1]) }
		piece := make([]float64, f.Rows())
		for row, price := range f.Price {
			piece[row] = (within(price) - within(f.reference)) / f.reference
		}
		p.pieces = append(p.pieces, piece)
	}
	return p
}

// placeKnots gives each piece about the same number of bookings.
func (p *prices) placeKnots(count int) {
	for i := range count {
		knot := p.quantile(float64(i+1)/float64(count+1), p.bookings)
		if knot > p.From && knot < p.To && !slices.Contains(p.knots, knot) {
			p.knots = append(p.knots, knot)
		}
	}
}

// shares is the share of the bookings on each piece.
func (p *prices) shares(sold float64) []float64 {
	shares := make([]float64, len(p.knots)+1)
	for i, price := range p.values {
		piece, _ := slices.BinarySearch(p.knots, price)
		shares[piece] += p.bookings[i] / sold
	}
	return shares
}

// ladder returns the fares, dearest first, when the prices seen are a ladder: at most one fare for each letter,
// each on offer often, and together nearly all the rows.
func (p *prices) ladder(rows int) (fares []float64) {
	const mostFares, rare, nearlyAll = 26, 0.005, 0.95
	days := floats.Sum(p.exposure)
	var often []int
	for i := range p.values {
		if p.distinct <= mostFares || p.exposure[i] >= rare*days {
			often = append(often, i)
		}
	}
	slices.SortStableFunc(often, func(a, b int) int { return cmp.Compare(p.exposure[b], p.exposure[a]) })
	covered := 0.0
	for _, i := range often[:min(len(often), mostFares)] {
		fares, covered = append(fares, p.values[i]), covered+p.exposure[i]
	}
	if covered < nearlyAll*days || rows < 3*len(fares) {
		return nil
	}
	slices.SortFunc(fares, func(a, b float64) int { return cmp.Compare(b, a) })
	return fares
}
