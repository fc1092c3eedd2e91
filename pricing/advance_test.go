package pricing_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"farebench/pricing"
)

func TestAFareSellsUpToItsAdvancePurchaseDay(t *testing.T) {
	t.Parallel()
	d := pieces{level: 5, slopes: []float64{-1.0 / 80}}
	ladder := pricing.Ladder{{Class: "Y", Price: 389, AdvancePurchase: 1}, {Class: "Q", Price: 149, AdvancePurchase: 14}}
	for days, want := range map[float64]int{15: 1, 14: 1, 13: 0, 1: 0, 0: pricing.Closed, math.NaN(): 1} {
		for _, rule := range []pricing.Rule{pricing.NextHighest, pricing.BestMargin} {
			if got := ladder.OfferOn(days, rule, d, pricing.VariableCost{}, 0); got != want {
				t.Errorf("%s offers fare %d at %v days, want %d", rule, got, days, want)
			}
		}
	}
}

func TestAnExpiredFareIsAsGoodAsAbsent(t *testing.T) {
	t.Parallel()
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 3))
		d, cost, ladder := drawMarket(r)
		days, bidprice, rule := r.IntN(22), 200*r.Float64(), pricing.Rule(r.IntN(2))
		var rest pricing.Ladder
		for i := range ladder {
			if ladder[i].AdvancePurchase = 7 * r.IntN(4); ladder[i].AdvancePurchase <= days {
				rest = append(rest, ladder[i])
			}
		}
		got, want := ladder.OfferOn(float64(days), rule, d, cost, bidprice), rest.Offer(rule, d, cost, bidprice)
		if (got == pricing.Closed) != (want == pricing.Closed) || got != pricing.Closed && ladder[got] != rest[want] {
			t.Fatalf("seed %d: fare %d of %v is offered, want fare %d of %v", seed, got, ladder, want, rest)
		}
		classes := ladder.ClassesOn(float64(days), d, cost, bidprice)
		for i, class := range classes {
			if class.Fare != ladder[i] || class.Expired && (class.Closes(rule) >= 0 || class.Demand != 0) {
				t.Fatalf("seed %d: class %d is %+v", seed, i, class)
			}
		}
		if !slices.Equal(slices.DeleteFunc(classes, func(c pricing.Class) bool { return c.Expired }), rest.Classes(d, cost, bidprice)) {
			t.Fatalf("seed %d: the classes on sale differ from those of %v", seed, rest)
		}
	}
}

func TestSeatsSellOnlyWhileAFareIsOnSale(t *testing.T) {
	t.Parallel()
	d := pieces{level: 0.5, slopes: []float64{-1.0 / 100}}
	ladder := pricing.Ladder{{Class: "Y", Price: 300, AdvancePurchase: 3}, {Class: "Q", Price: 100, AdvancePurchase: 7}}
	// Seats are plenty, so Q sells on days 9 to 7, Y on days 6 to 3, and nothing after that.
	got := pricing.SeatValues(slices.Repeat([]pricing.Demand{d}, 10), pricing.VariableCost{}, ladder, 30)[30]
	if want := 3*100*d.Bookings(100) + 4*300*d.Bookings(300); math.Abs(got.Revenue-want) > 1e-6 {
		t.Errorf("the seats earn %v, want %v", got.Revenue, want)
	}
}
