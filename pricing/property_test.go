package pricing_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"farebench/pricing"
)

func TestOptimalPriceMatchesASearch(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 0))
		d, cost, _ := drawMarket(r)
		bidprice := 200 * r.Float64()
		best, most := 0.0, 0.0
		try := func(price float64) {
			if margin := d.Bookings(price) * (price - cost.PerSeat - cost.Share*price - bidprice); margin > most {
				best, most = price, margin
			}
		}
		for i := range 8000 {
			try(float64(i) / 10)
		}
		for _, knot := range d.knots {
			try(knot)
		}
		o := pricing.OptimalPrice(d, cost, bidprice)
		if math.Abs(o.Price-best) > 0.1 || math.Abs(o.ExpectedMargin/most-1) > 1e-5 || o.Price != o.ProfitMargin+o.CostMargin {
			t.Fatalf("seed %d: %+v, but a search finds %g at %g", seed, o, most, best)
		}
	}
}

func TestPricesNeverFallAsTheBidpriceRises(t *testing.T) {
	for seed := range uint64(200) {
		d, cost, ladder := drawMarket(rand.New(rand.NewPCG(seed, 1)))
		price, offers := 0.0, [2]int{len(ladder), len(ladder)}
		for bidprice := 0.0; bidprice < 480; bidprice += 3 {
			next := pricing.OptimalPrice(d, cost, bidprice).Price
			if next < price-1e-9 {
				t.Fatalf("seed %d: the price falls from %g to %g at a bidprice of %g", seed, price, next, bidprice)
			}
			price = next
			for rule, earlier := range offers {
				offer := ladder.Offer(pricing.Rule(rule), d, cost, bidprice)
				// Where a cheaper class brings in more, it can be all that is left to offer.
				if offer > earlier && !ladder[0].HasRevenue {
					t.Fatalf("seed %d: %s goes down the ladder at a bidprice of %g", seed, pricing.Rule(rule), bidprice)
				}
				offers[rule] = offer
			}
		}
	}
}

func TestAClassIsOpenUpToItsClosingBidprice(t *testing.T) {
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 2))
		d, cost, ladder := drawMarket(r)
		classes := ladder.Classes(d, cost, 0)
		// A cheaper class that brings in more than a dearer one can open again as the last resort.
		reopens := !slices.IsSortedFunc(classes, func(a, b pricing.Class) int { return cmp.Compare(b.NetRevenue, a.NetRevenue) })
		for range 40 {
			bidprice, rule := 450*r.Float64()*r.Float64(), pricing.Rule(r.IntN(2))
			offer := ladder.Offer(rule, d, cost, bidprice)
			for i, class := range classes {
				if open := offer >= i; open != (bidprice <= class.Closes(rule)) && (open || !reopens || rule == pricing.BestMargin) {
					t.Fatalf("seed %d, %s, bidprice %g: class %d is offered, but class %d closes at %g", seed, rule, bidprice, offer, i, class.Closes(rule))
				}
			}
		}
	}
}
