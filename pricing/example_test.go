package pricing_test

import (
	"fmt"
	"math"

	"farebench/pricing"
)

// exponential is demand of two bookings at a price of 120, falling by a factor of e for every 80 more.
type exponential struct{}

func (exponential) Bookings(price float64) float64 { return 2 * math.Exp(-(price-120)/80) }
func (exponential) Slope(float64) float64          { return -1.0 / 80 }
func (exponential) Knots() []float64               { return nil }

func Example() {
	cost, bidprice := pricing.VariableCost{PerSeat: 14, Share: 0.08}, 20.0
	best := pricing.OptimalPrice(exponential{}, cost, bidprice)
	fmt.Printf("%.2f = profit margin %.2f + cost margin %.2f\n", best.Price, best.ProfitMargin, best.CostMargin)

	ladder := pricing.Ladder{{Class: "Q", Price: 155}, {Class: "V", Price: 129}, {Class: "W", Price: 109}}
	for _, rule := range []pricing.Rule{pricing.NextHighest, pricing.BestMargin} {
		fmt.Println(rule, "offers", ladder[ladder.Offer(rule, exponential{}, cost, bidprice)].Class)
	}
	// Output:
	// 116.96 = profit margin 80.00 + cost margin 36.96
	// next-highest offers V
	// best-margin offers W
}
