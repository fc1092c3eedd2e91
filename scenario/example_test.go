package scenario_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/scenario"
)

func Example() {
	// Made-up bookings that fall by a factor of e for every 80 of price.
	table := new(bookings.Table)
	for row := range 500 {
		price := 50 + 25*float64(row%10)
		table.Price, table.Bookings = append(table.Price, price), append(table.Bookings, 9*math.Exp(-price/80))
	}
	m, err := fit.Estimate(context.Background(), &bookings.Set{Markets: []*bookings.Table{table}}, fit.Options{})
	if err != nil {
		log.Fatal(err)
	}

	book := scenario.New(scenario.Source{Model: m}, nil)
	tight := book.Add()
	if err := book.Enter(tight, scenario.Bidprice, "=base*2+5"); err != nil {
		log.Fatal(err)
	}
	if err := book.Enter(book.Baseline(), scenario.Bidprice, "20"); err != nil {
		log.Fatal(err)
	}
	price := book.Field(scenario.OptimalPrice)
	for i := range book.Len() {
		fmt.Printf("%s: %s\n", book.Name(i), price.Format(price.Of(book.Result(i))))
	}

	answer, err := book.Seek(tight, scenario.Goal{Output: scenario.OptimalPrice, Target: "150", Input: scenario.Bidprice})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer.Summary)
	// Output:
	// Base: 100.00
	// Scenario 2: 125.00
	// Bidprice 70.00 gives optimal price 150.00.
}
