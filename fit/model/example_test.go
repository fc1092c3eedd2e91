package model_test

import (
	"fmt"
	"log"

	"farebench/fit/model"
	"farebench/pricing"
)

// Price one flight of a saved model, with the interval.
func ExampleModel_Forecast() {
	m, err := model.Open("testdata/format1.model")
	if err != nil {
		log.Fatal(err)
	}
	flight := m.OpenFlight()
	flight.Market, flight.Hour, flight.DaysToDeparture = "AAA-BBB", 7, 14
	forecast, err := m.Forecast(flight)
	if err != nil {
		log.Fatal(err)
	}
	price := func(demand *model.Curve) float64 {
		return pricing.OptimalPrice(demand, forecast.Segment.Cost(), 20).Price
	}
	fmt.Printf("%.0f (95%%: %.0f to %.0f)\n", price(&forecast.Demand), price(&forecast.Steep), price(&forecast.Flat))
	// Output: 100 (95%: 88 to 118)
}
