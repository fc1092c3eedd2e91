package design

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"farebench/pricing"
)

// curve is demand that is exponential between knots, and 1 at a price of zero.
type curve struct{ knots, slopes []float64 }

func (c *curve) Knots() []float64 { return c.knots }

func (c *curve) Slope(price float64) float64 {
	piece := 0
	for piece < len(c.knots) && price >= c.knots[piece] {
		piece++
	}
	return c.slopes[piece]
}

func (c *curve) Bookings(price float64) float64 {
	logDemand := c.slopes[0] * price
	for i, knot := range c.knots {
		logDemand += (c.slopes[i+1] - c.slopes[i]) * max(price-knot, 0)
	}
	return math.Exp(logDemand)
}

func exponential(markUp float64) *curve { return &curve{slopes: []float64{-1 / markUp}} }

// drawDays gives days whose optimal prices lie below 300. Bent ones often have several peaks.
func drawDays(r *rand.Rand, count int, bent bool) (days []Day) {
	for range count {
		c := exponential(15 + 90*r.Float64())
		for i := 0; bent && i < 3; i++ {
			c.knots, c.slopes = append(c.knots, 45*(float64(i+1)+r.Float64())), append(c.slopes, -1/(20+180*r.Float64()))
		}
		day := Day{Demand: c, Cost: pricing.VariableCost{PerSeat: 10, Share: 0.1}, Bidprice: 70 * r.Float64() * r.Float64(), DaysLeft: float64(r.IntN(30))}
		day.Weight = (0.5 + r.Float64()) / pricing.OptimalPrice(c, day.Cost, day.Bidprice).Demand
		days = append(days, day)
	}
	return days
}

func endings(t testing.TB, texts ...string) (all []Ending) {
	for _, text := range texts {
		e, err := ParseEnding(text)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, e)
	}
	return all
}

func best(t testing.TB, days []Day, rule pricing.Rule, limits Limits, classes int) Design {
	t.Helper()
	designs, err := Best(t.Context(), days, rule, limits, classes, classes)
	if err != nil {
		t.Fatal(err)
	}
	return designs[len(designs)-1]
}

func obeys(ladder pricing.Ladder, limits Limits) bool {
	pinned := 0
	for k, fare := range ladder {
		isPin := slices.Contains(limits.Pins, fare.Price)
		if isPin {
			pinned++
		}
		if k > 0 && ladder[k-1].Price < limits.Gap.above(fare.Price)-1e-9 && (!isPin || !slices.Contains(limits.Pins, ladder[k-1].Price)) {
			return false
		}
	}
	return pinned == len(limits.Pins)
}

// exhaustive tries every ladder of so many more fares from falling prices, and sells from it as the workbench does.
func exhaustive(days []Day, rule pricing.Rule, limits Limits, ladder pricing.Ladder, prices []float64, more int) (most float64) {
	if more == 0 {
		if obeys(ladder, limits) {
			return Margin(days, ladder, rule)
		}
		return 0
	}
	for i, price := range prices {
		fare := pricing.Fare{Price: price, AdvancePurchase: limits.AdvancePurchase(price)}
		most = max(most, exhaustive(days, rule, limits, append(ladder, fare), prices[i+1:], more-1))
	}
	return most
}

func TestTheDesignEqualsExhaustiveSearch(t *testing.T) {
	t.Parallel()
	multimodal := 0
	for seed := range uint64(160) {
		r := rand.New(rand.NewPCG(seed, 1))
		rule, classes, days := pricing.Rule(seed%2), 1+r.IntN(4), drawDays(r, 8, seed%8 > 1)
		limits := Limits{Endings: endings(t, "19", "39", "59", "79", "99"), Gap: []Gap{{}, {Amount: 35}, {Share: 0.3}}[r.IntN(3)]}
		limits.Pins = []float64{125, 139}[:min(r.IntN(5)/2, classes)]
		if r.IntN(3) == 0 {
			limits.Fences = pricing.Ladder{{Price: 210}, {Price: 130, AdvancePurchase: 7}, {Price: 70, AdvancePurchase: 14}}
		}
		prices := slices.Clone(limits.Pins)
		for price := 19.0; price < 440; price += 20 {
			prices = append(prices, price)
		}
		slices.Sort(prices)
		slices.Reverse(prices)
		got, want := best(t, days, rule, limits, classes), exhaustive(days, rule, limits, nil, slices.Compact(prices), classes)
		earned := Margin(days, got.Ladder, rule)
		if len(got.Ladder) != classes || !obeys(got.Ladder, limits) || math.Abs(earned/want-1) > 1e-9 || math.Abs(got.Margin/want-1) > 1e-9 || got.Bound != got.Margin {
			t.Errorf("seed %d, %s: %+v earns %v, but a search finds %v", seed, rule, got, earned, want)
		}
		if rule == pricing.BestMargin && slices.ContainsFunc(days, func(d Day) bool { first, last := d.peaks(); return last > first+40 }) {
			multimodal++
		}
	}
	if multimodal < 30 {
		t.Errorf("only %d cases have a margin with several peaks", multimodal)
	}
}

// With exponential demand, fares whose mark-ups are a ratio r apart give away at most 1 − x·e^(1−x), x = ln r/(r − 1).
// The best ladder can do no worse. On mark-ups spread evenly in ratio it loses about a third of that.
func TestTheDesignKeepsWithinTheClosedFormBound(t *testing.T) {
	t.Parallel()
	const classes = 5
	for ratio, published := range map[float64]float64{1.2: 0.004, 1.5: 0.020} {
		x := math.Log(ratio) / (ratio - 1)
		bound := 1 - x*math.Exp(1-x)
		if math.Abs(bound-published) > 0.0005 {
			t.Fatalf("the bound at %v is %v", ratio, bound)
		}
		var days []Day
		for i := range 401 {
			markUp := 60 * math.Pow(ratio, (classes-1)*float64(i)/400)
			days = append(days, Day{Demand: exponential(markUp), Cost: pricing.VariableCost{PerSeat: 14}, Bidprice: 20, Weight: 1 / markUp})
		}
		design := best(t, days, pricing.BestMargin, Limits{}, classes)
		if lost := NewReview(days, design.Ladder, pricing.BestMargin).GivenAway(design.Margin); lost > bound/3 || lost < bound/6 {
			t.Errorf("at a ratio of %v the design gives away %v, and the bound is %v", ratio, lost, bound)
		}
	}
}

func TestEndings(t *testing.T) {
	t.Parallel()
	days := []Day{{Demand: exponential(123.4), Weight: 1}}
	for text, want := range map[string]float64{"9": 119, "99": 99, "00": 100, "0": 120, ".99": 122.99, "0.99": 122.99, "4.90": 124.9} {
		if got := best(t, days, pricing.BestMargin, Limits{Endings: endings(t, text)}, 1).Ladder[0].Price; got != want {
			t.Errorf("ending %s gives %v, want %v", text, got, want)
		}
	}
	for _, text := range []string{"", "nine", "-9", "9.9999", "."} {
		if _, err := ParseEnding(text); err == nil {
			t.Errorf("%q was taken for an ending", text)
		}
	}
}

func TestFaresSuitTheSizeOfTheCurrency(t *testing.T) {
	t.Parallel()
	for _, optimum := range []float64{1.234, 123.4, 1234567} {
		days := []Day{{Demand: exponential(optimum), Weight: 1}, {Demand: exponential(3 * optimum), Weight: 1}}
		if ladder := best(t, days, pricing.BestMargin, Limits{}, 2).Ladder; math.Abs(ladder[1].Price/optimum-1) > 0.005 || math.Abs(ladder[0].Price/optimum-3) > 0.015 {
			t.Errorf("optimal prices of %v and three times that get %v", optimum, ladder)
		}
	}
}

func TestADesignedFareTakesTheRuleOfItsPriceLevel(t *testing.T) {
	t.Parallel()
	limits := Limits{Fences: pricing.Ladder{{Price: 389}, {Price: 319, AdvancePurchase: 21}, {Price: 264, AdvancePurchase: 7}, {Price: 149, AdvancePurchase: 14}}}
	for price, want := range map[float64]int{99: 14, 149: 14, 263: 14, 264: 7, 330: 7, 389: 0, 500: 0} {
		if got := limits.AdvancePurchase(price); got != want {
			t.Errorf("a fare of %v gets %d days, want %d", price, got, want)
		}
	}
}

func TestImpossibleDesignsSayWhy(t *testing.T) {
	t.Parallel()
	days := []Day{{Demand: exponential(100), Weight: 1}}
	for want, classes := range map[string]int{"Ask for 1 to 26": 27, "2 fares are pinned": 1} {
		if _, err := Best(t.Context(), days, pricing.NextHighest, Limits{Pins: []float64{100, 200}}, classes, 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAReviewWorkedByHand(t *testing.T) {
	t.Parallel()
	ladder := pricing.Ladder{{Class: "Y", Price: 200}, {Class: "Q", Price: 100, AdvancePurchase: 14}}
	days := []Day{
		{Demand: exponential(100), DaysLeft: 20, Weight: 2},               // sells Q at its optimal price
		{Demand: exponential(100), DaysLeft: 5, Weight: 1},                // is too late for Q
		{Demand: exponential(100), DaysLeft: 5, Bidprice: 250, Weight: 1}, // is closed
	}
	atQ, atY := 100/math.E, 200*math.Exp(-2)
	r := NewReview(days, ladder, pricing.NextHighest)
	y, q := r.Classes[0], r.Classes[1]
	for name, pair := range map[string][2]float64{
		"Y offered": {y.Offered, 0.25}, "Q offered": {q.Offered, 0.5}, "closed": {r.Closed, 0.25},
		"optimal up to Q": {q.Optimal, 0.75}, "optimal up to Y": {y.Optimal, 0}, "optimal above": {r.Above, 0.25},
		"Q's bookings": {q.Bookings, 2 / math.E}, "margin": {r.Total.Margin, 2*atQ + atY},
		"dropping Y": {y.DropCost, atY}, "dropping Q": {q.DropCost, 2 * (atQ - atY)},
		"Q's rule": {q.AdvanceCost, atQ - atY}, "all rules": {r.AdvanceCost, atQ - atY},
		"continuous": {r.Continuous.Margin, 3*atQ + 100*math.Exp(-3.5)},
	} {
		if math.Abs(pair[0]-pair[1]) > 1e-9 {
			t.Errorf("%s: %v, want %v", name, pair[0], pair[1])
		}
	}
}

// BenchmarkDesign designs 1 to 12 fares over 10,000 selling days, and reports how far the proof for five fares got.
func BenchmarkDesign(b *testing.B) {
	for _, shape := range []string{"exponential", "bent"} {
		days := drawDays(rand.New(rand.NewPCG(1, 1)), 10_000, shape == "bent")
		for _, rule := range []pricing.Rule{pricing.NextHighest, pricing.BestMargin} {
			b.Run(shape+"/"+rule.String(), func(b *testing.B) {
				for b.Loop() {
					designs, err := Best(b.Context(), days, rule, Limits{}, 5, 12)
					if err != nil {
						b.Fatal(err)
					}
					b.ReportMetric(100*(designs[4].Bound/designs[4].Margin-1), "%unproven")
				}
			})
		}
	}
}
