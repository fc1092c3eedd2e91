package samples

import (
	"time"

	"farebench/fit/bookings"
	"farebench/samples/internal/network"
	"farebench/samples/simulator"
)

// openWeeks keeps the sample's open flights few enough to reprice at once.
const openWeeks = 3

// Today is the sample's current selling day: the day after its history ends.
func Today() time.Time { return network.Today }

// OpenFlights simulates the flights of the four calm markets that leave in the three weeks from a day on, with their
// rows up to and including that day.
func OpenFlights(today time.Time) *bookings.Set {
	set := new(bookings.Set)
	for _, spec := range network.Calm() {
		sales := simulator.New(spec).OpenSales(today, today.AddDate(0, 0, 7*openWeeks-1))
		for !sales.Today().After(today) {
			sales.Sell(nil)
		}
		set.Markets = append(set.Markets, sales.Table())
	}
	return set
}
