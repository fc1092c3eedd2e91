package pricing_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"farebench/pricing"
)

// pieces is demand that is exponential between knots, from its level at a price of zero.
type pieces struct {
	level         float64
	knots, slopes []float64
}

func (p pieces) Knots() []float64 { return p.knots }

func (p pieces) Slope(price float64) float64 {
	piece, onKnot := slices.BinarySearch(p.knots, price)
	if onKnot {
		piece++
	}
	return p.slopes[piece]
}

func (p pieces) Bookings(price float64) float64 {
	demand, from := p.level, 0.0
	for i, knot := range p.knots {
		if price > knot {
			demand, from = demand*math.Exp(p.slopes[i]*(knot-from)), knot
		}
	}
	return demand * math.Exp(p.Slope(math.Nextafter(price, 0))*(price-from))
}

func drawMarket(r *rand.Rand) (pieces, pricing.VariableCost, pricing.Ladder) {
	d := pieces{level: 1 + 10*r.Float64(), slopes: []float64{-1 / (20 + 150*r.Float64())}}
	for i := range r.IntN(4) {
		d.knots, d.slopes = append(d.knots, 80*(float64(i+1)+r.Float64())), append(d.slopes, -1/(20+150*r.Float64()))
	}
	ownRevenue := r.IntN(3) == 0
	var fares []pricing.Fare
	for i := range 1 + r.IntN(10) {
		price := float64(30 + 20*r.IntN(22)) // coarse, so that some classes share a fare
		fares = append(fares, pricing.Fare{Class: strconv.Itoa(i), Price: price, Revenue: price * (0.6 + 0.4*r.Float64()), HasRevenue: ownRevenue})
	}
	ladder, _ := pricing.NewLadder(fares)
	return d, pricing.VariableCost{PerSeat: 25 * r.Float64(), Share: 0.2 * r.Float64()}, ladder
}
