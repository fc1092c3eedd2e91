package pricing_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"farebench/pricing"
)

type observed struct {
	pieces
	lowest, highest float64
}

func (o observed) PricesSeen() (lowest, highest float64) { return o.lowest, o.highest }

// drawBent draws up to nine knots, with slopes in any order: some equal, some nearly flat, and many such that the
// margin is nearly level, so that peaks compete. The prices seen end on the outer knots, or beyond them.
func drawBent(r *rand.Rand) observed {
	d := observed{pieces: pieces{level: 5, slopes: []float64{-1 / (20 + 150*r.Float64())}}}
	knot := 60.0
	for range 1 + r.IntN(9) {
		knot += float64(10 + 10*r.IntN(6))
		slopes := []float64{-1e-6, d.slopes[len(d.slopes)-1], -1 / (20 + 300*r.Float64()), -(0.6 + 0.8*r.Float64()) / knot}
		d.knots, d.slopes = append(d.knots, knot), append(d.slopes, slopes[min(r.IntN(9), 3)])
	}
	d.slopes[len(d.knots)] = min(d.slopes[len(d.knots)], -1.0/500)
	d.lowest, d.highest = d.knots[0]-float64(20*r.IntN(2)), knot+float64(25*r.IntN(2))
	d.highest = max(d.highest, d.lowest+5)
	return d
}

var bentCost = pricing.VariableCost{PerSeat: 5, Share: 0.05}

// search finds the best margin between two prices, on a grid that holds every knot.
func search(d pricing.Demand, bidprice, from, to float64) (most float64) {
	for price := from; price <= to; price += 0.5 {
		most = max(most, pricing.ExpectedMargin(d, bentCost, bidprice, price))
	}
	return most
}

func TestAPeakWithinTheDataIsPreferredWhenItEarnsNearlyTheSame(t *testing.T) {
	t.Parallel()
	preferred := 0
	for seed := range uint64(600) {
		r := rand.New(rand.NewPCG(seed, 4))
		d, bidprice := drawBent(r), 80*r.Float64()*r.Float64()
		most := search(d, bidprice, 0, 1100)
		mostSeen := search(d, bidprice, d.lowest, d.highest)
		exact, o := pricing.OptimalPrice(d.pieces, bentCost, bidprice), pricing.OptimalPrice(d, bentCost, bidprice)
		if exact.ExpectedMargin < most*(1-1e-12) || o.ExpectedMargin < pricing.NearBest*most || o.ExpectedMargin < mostSeen*(1-1e-12) {
			t.Fatalf("seed %d: %+v and %+v, but a search finds %g, and %g within the data", seed, exact, o, most, mostSeen)
		}
		for _, step := range []float64{-0.01, 0.01} {
			if pricing.ExpectedMargin(d, bentCost, bidprice, o.Price+step) > o.ExpectedMargin {
				t.Fatalf("seed %d: %+v is no peak", seed, o)
			}
		}
		if o.Price == exact.Price {
			continue
		}
		preferred++
		if other, found := pricing.SecondPeak(d, o); math.Abs(exact.Price/o.Price-1) > pricing.FarApart && (!found || other != exact.Price) {
			t.Errorf("seed %d: beside %g, the second peak is %g, want %g", seed, o.Price, other, exact.Price)
		}
		if exact.Price >= d.lowest && exact.Price <= d.highest {
			t.Errorf("seed %d: %g was passed over, though it is within the data", seed, exact.Price)
		}
	}
	if preferred < 5 {
		t.Errorf("a peak within the data was preferred only %d times", preferred)
	}
}

func TestClosingBidpricesOfBentCurvesMatchBisection(t *testing.T) {
	t.Parallel()
	for seed := range uint64(400) {
		d := drawBent(rand.New(rand.NewPCG(seed, 5)))
		var ladder pricing.Ladder
		for fare := 600.0; fare > 40; fare -= 30 { // many are on a knot
			ladder = append(ladder, pricing.Fare{Price: fare})
		}
		for _, d := range []pricing.Demand{d, d.pieces} {
			for _, class := range ladder.Classes(d, bentCost, 0)[1:] {
				low, high := -1.0, 600.0
				for range 36 {
					if middle := (low + high) / 2; pricing.OptimalPrice(d, bentCost, middle).Price <= class.Fare.Price*(1+pricing.Tie) {
						low = middle
					} else {
						high = middle
					}
				}
				if got := max(class.Closes(pricing.NextHighest), -1); math.Abs(got-low) > 1e-4 {
					t.Fatalf("seed %d: %g closes at %g, want %g, in %+v", seed, class.Fare.Price, got, low, d)
				}
			}
		}
	}
}

func TestEveryPriceInTheRangeIsNearTheBest(t *testing.T) {
	t.Parallel()
	for seed := range uint64(400) {
		r := rand.New(rand.NewPCG(seed, 6))
		d, bidprice := drawBent(r), 200*r.Float64()*r.Float64()
		if seed%10 == 0 {
			d.knots, d.slopes = nil, d.slopes[:1]
		}
		o := pricing.OptimalPrice(d, bentCost, bidprice)
		low, high := pricing.NearBestRange(d, o)
		for step := range 101 {
			share := pricing.ExpectedMargin(d, bentCost, bidprice, low+(high-low)*float64(step)/100) / o.ExpectedMargin
			if !(share > 0.99-1e-11) || step%100 == 0 && share > 0.99+1e-11 || low >= o.Price || high <= o.Price {
				t.Fatalf("seed %d: %d%% of the way from %g to %g earns %g of %+v", seed, step, low, high, share, o)
			}
		}
	}
}

// With no ladder, any price is sold, so the seats are worth what they are with a fare at every whole price.
func TestSeatsOnABentCurveAreWorthWhatAFineLadderGives(t *testing.T) {
	t.Parallel()
	var fine pricing.Ladder
	for fare := 1500.0; fare > 0; fare-- {
		fine = append(fine, pricing.Fare{Price: fare})
	}
	for seed := range uint64(10) {
		d := drawBent(rand.New(rand.NewPCG(seed, 7)))
		days := []pricing.Demand{d, d}
		want := pricing.SeatValues(days, bentCost, fine, 4)
		for seats, got := range pricing.SeatValues(days, bentCost, nil, 4) {
			if math.Abs(got.Revenue-want[seats].Revenue) > 1e-4*got.Revenue {
				t.Errorf("seed %d: %d seats earn %g, want %g", seed, seats, got.Revenue, want[seats].Revenue)
			}
		}
	}
}

func BenchmarkBentCurve(b *testing.B) {
	var d pricing.Demand = observed{pieces{5, []float64{80, 100, 130, 160, 200, 240, 290, 350, 420}, []float64{-.02, -.015, -.01, -.012, -.005, -.004, -.006, -.003, -.005, -.008}}, 60, 420}
	ladder := pricing.Ladder{{Price: 420}, {Price: 350}, {Price: 300}, {Price: 250}, {Price: 200}, {Price: 160}, {Price: 120}, {Price: 90}}
	b.Run("optimum", func(b *testing.B) {
		for b.Loop() {
			pricing.OptimalPrice(d, bentCost, 20)
		}
	})
	b.Run("closing bidprices", func(b *testing.B) {
		for b.Loop() {
			ladder.Classes(d, bentCost, 20)
		}
	})
}
