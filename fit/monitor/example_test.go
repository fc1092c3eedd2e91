package monitor_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/fit/monitor"
	"farebench/samples/simulator"
)

func ExampleCompare() {
	// A simulated market whose demand halves just after its history ends.
	spec := simulator.Dense(1)
	monday := spec.First.AddDate(0, 0, 7*spec.Weeks)
	spec.Changes = []simulator.Change{{From: monday, Demand: -0.5}}
	market := simulator.New(spec)

	ctx := context.Background()
	m, err := fit.Estimate(ctx, &bookings.Set{Markets: []*bookings.Table{market.History()}}, fit.Options{})
	if err != nil {
		log.Fatal(err)
	}
	lastWeek := &bookings.Set{Markets: []*bookings.Table{market.Sold(monday, monday.AddDate(0, 0, 6))}}
	report, err := monitor.Compare(ctx, m, lastWeek, time.Time{})
	if err != nil {
		log.Fatal(err)
	}
	for _, shift := range report.Shifts {
		fmt.Printf("%s: %s\n", shift.Key, shift.Alarm())
	}
	// Output: AAA-BBB Thu: demand down
}
