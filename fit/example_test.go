package fit_test

import (
	"context"
	"fmt"
	"log"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/pricing"
)

// Fit a shop's simulated sales, and price one shop on promotion.
func Example() {
	options := fit.Options{Reading: bookings.Options{Factors: []string{"shop", "promotion"}}}
	m, err := fit.Files(context.Background(), []string{"testdata/shop.csv"}, options)
	if err != nil {
		log.Fatal(err)
	}
	day := m.OpenFlight()
	day.Factors = []string{"west", "yes"}
	forecast, err := m.Forecast(day)
	if err != nil {
		log.Fatal(err)
	}
	best := pricing.OptimalPrice(&forecast.Demand, pricing.VariableCost{PerSeat: 2.50}, 0)
	fmt.Printf("ask %.2f and sell %.0f\n", best.Price, best.Demand)
	// Output: ask 4.22 and sell 19
}
