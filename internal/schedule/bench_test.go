package schedule_test

import (
	"fmt"
	"sync"
	"testing"

	"farebench/fit/model"
	"farebench/internal/schedule"
	"farebench/samples/simulator"
	"farebench/scenario"
)

// busy has bent demand, 150 seats that run out, and 90 selling days.
var busy = sync.OnceValue(func() airline {
	spec := simulator.Airline(1)
	spec.Mixture, spec.PerFlight, spec.Transfer = true, 150, 0
	return newAirline(model.Settings{}, spec)
})

// repeated gives so many flights, by repeating those that are open.
func repeated(b *testing.B, a airline, count int) *schedule.Flights {
	open := a.flights(b)
	flights := &schedule.Flights{Today: open.Today}
	for i := range count {
		flights.List = append(flights.List, open.List[i%len(open.List)])
	}
	return flights
}

// BenchmarkKey changes the cost per seat of the baseline, so that three scenarios are priced anew on 200 flights.
// The target is 100 ms.
func BenchmarkKey(b *testing.B) {
	for _, fares := range []string{"ladder", "any price"} {
		b.Run(fares, func(b *testing.B) {
			a := busy()
			book, flights := a.book(b, "alpha0==base+10", "demand_adjustment=-20%"), repeated(b, a, 200)
			if fares != "ladder" {
				book = withoutFares(b, a, book)
			}
			results := price(b, book, flights)
			for step := 1; b.Loop(); step = -step {
				must(b, book.Nudge(0, scenario.Alpha0, step, false))
				next, err := schedule.Price(b.Context(), book.Sheet, flights, schedule.Options{Earlier: results})
				must(b, err)
				if next.Total(0).Sales == results.Total(0).Sales {
					b.Fatal("the key changed nothing")
				}
				results = next
			}
		})
	}
}

// withoutFares gives the same scenarios on a model that has seen no ladder.
func withoutFares(b *testing.B, a airline, book *scenario.Book) *scenario.Book {
	for i := range a.model.Entries() {
		segment, err := a.model.Segment(i)
		must(b, err)
		fares := segment.Fares
		segment.Fares = nil
		b.Cleanup(func() { segment.Fares = fares })
	}
	book, err := scenario.Restore(book.Source(), scenario.Contents{Scenarios: book.Contents().Scenarios})
	must(b, err)
	return book
}

// BenchmarkFlights prices one scenario from nothing. The targets are 3 s for 10,000 flights, and at most twelve times
// the time of 1,000.
func BenchmarkFlights(b *testing.B) {
	for _, count := range []int{1000, 10_000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			book, flights := busy().book(b), repeated(b, busy(), count)
			for b.Loop() {
				price(b, book, flights)
			}
		})
	}
}
