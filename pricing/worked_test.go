package pricing_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"farebench/pricing"
)

// The worked example of docs/method.md: λ = 2·exp(−(price − 120)/80).
var (
	workedDemand = pieces{level: 2 * math.Exp(120.0/80), slopes: []float64{-1.0 / 80}}
	workedCost   = pricing.VariableCost{PerSeat: 14, Share: 0.08}
)

func workedLadder() (ladder pricing.Ladder) {
	for i, price := range []float64{379, 309, 259, 219, 185, 155, 129, 109, 89, 75, 59, 49} {
		ladder = append(ladder, pricing.Fare{Class: "YBMUHQVWSTLK"[i : i+1], Price: price})
	}
	return ladder
}

func TestWorkedValues(t *testing.T) {
	ladder := workedLadder()
	for bidprice, want := range map[float64]string{
		0:   "15.2174 95.2174 2.7263 200.6526 W 197.9956 S 200.0143",
		20:  "36.9565 116.9565 2.0776 152.9079 V 151.3396 W 152.0996",
		100: "123.9130 203.9130 0.7006 51.5669 U 50.7574 U 50.7574",
		300: "341.3043 421.3043 0.0463 3.4058 Y 2.7232 Y 2.7232",
		340: "384.7826 464.7826 0.0269 1.9778 closed closed",
	} {
		o := pricing.OptimalPrice(workedDemand, workedCost, bidprice)
		got := fmt.Sprintf("%.4f %.4f %.4f %.4f", o.CostMargin, o.Price, o.Demand, o.ExpectedMargin)
		for _, rule := range []pricing.Rule{pricing.NextHighest, pricing.BestMargin} {
			if offer := ladder.Offer(rule, workedDemand, workedCost, bidprice); offer == pricing.Closed {
				got += " closed"
			} else {
				got += fmt.Sprintf(" %s %.4f", ladder[offer].Class, ladder.Classes(workedDemand, workedCost, bidprice)[offer].ExpectedMargin)
			}
		}
		if got != want {
			t.Errorf("bidprice %g:\n got %s\nwant %s", bidprice, got, want)
		}
	}
	v := ladder.Classes(workedDemand, workedCost, 20)[6]
	if got := fmt.Sprintf("%.2f %.2f", v.Closes(pricing.NextHighest), v.MarginalRevenue); got != "31.08 42.39" {
		t.Errorf("V closes at, and has the marginal revenue, %s", got)
	}
}

// listed is demand given fare by fare.
type listed map[float64]float64

func (l listed) Bookings(price float64) float64 { return l[price] }
func (listed) Slope(float64) float64            { return -0.002 }
func (listed) Knots() []float64                 { return nil }

// The figures are those of Fiig, Isler, Hopperstad and Belobaba (2010).
func TestMarginalRevenuesOfFiig(t *testing.T) {
	demand, total := listed{}, 0.0
	var ladder pricing.Ladder
	for i, added := range []float64{31.2, 10.9, 14.8, 19.9} {
		price := 1200 - 200*float64(i)
		total += added
		demand[price], ladder = total, append(ladder, pricing.Fare{Price: price})
	}
	var got []string
	for _, class := range ladder.Classes(demand, pricing.VariableCost{}, 0) {
		got = append(got, fmt.Sprintf("%.2f", class.MarginalRevenue))
	}
	if want := "1200.00 427.52 231.08 28.14"; strings.Join(got, " ") != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestAClassIsStillOpenAtItsClosingBidprice(t *testing.T) {
	ladder := workedLadder()
	for _, rule := range []pricing.Rule{pricing.NextHighest, pricing.BestMargin} {
		for i, class := range ladder.Classes(workedDemand, workedCost, 0) {
			if offer := ladder.Offer(rule, workedDemand, workedCost, class.Closes(rule)); offer != i {
				t.Errorf("%s at %g offers class %d, want %d", rule, class.Closes(rule), offer, i)
			}
		}
	}
}

func TestNewLadderRefusesBadFares(t *testing.T) {
	for want, fares := range map[string][]pricing.Fare{
		"twice":        {{Class: "M", Price: 259}, {Class: "M", Price: 219}},
		"above zero":   {{Class: "M", Price: math.NaN()}},
		"not a number": {{Class: "M", Price: 259, Revenue: math.Inf(1), HasRevenue: true}},
	} {
		if _, err := pricing.NewLadder(fares); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", fares, err, want)
		}
	}
}

func TestAMarketsOwnLadderComesFirst(t *testing.T) {
	ladders := pricing.Ladders{{Ladder: workedLadder()}, {Market: "AAA-BBB", Ladder: workedLadder()[:2]}}
	if own, shared, none := ladders.For("aaa / bbb"), ladders.For("AAA-CCC"), ladders[1:].For("AAA-CCC"); len(own) != 2 || len(shared) != 12 || none != nil {
		t.Errorf("got %d, %d and %d fares", len(own), len(shared), len(none))
	}
}
