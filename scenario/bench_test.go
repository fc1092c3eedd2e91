package scenario

import (
	"fmt"
	"testing"
)

func BenchmarkNudgeAndFormat50Scenarios(b *testing.B) {
	book := networkBook()
	for i := range 49 {
		enter(b, book, book.Add(), fmt.Sprint("days_to_departure=", i%30), "bidprice==base*1.2+5", "alpha1=7%", "departure_date=2026-01-15")
	}
	for step := 1; b.Loop(); step = -step {
		must(b, book.Nudge(0, Bidprice, step, false))
		for i := range 12 { // as many as a wide screen shows
			for _, f := range book.outputs {
				f.Fit(f.Of(book.Result(i)), 14)
				f.FormatChange(f.Of(book.Result(i)), f.Of(book.Result(0)))
			}
		}
	}
}

func BenchmarkTable50By50(b *testing.B) {
	book := networkBook()
	spec := TableSpec{OptimalPrice, Axis{Input: DaysToDeparture, Values: "0 to 49 by 1"}, Axis{Input: DepartureTime, Values: "6 to 18:15 by 0.25"}}
	for b.Loop() {
		_, err := book.Table(0, spec)
		must(b, err)
	}
}

func BenchmarkQuery(b *testing.B) {
	book := networkBook()
	q, r := book.NewQuery(0), new(Result)
	market, departure, hour, days, bidprice := book.input(Market), book.input(DepartureDate), book.input(DepartureTime), book.input(DaysToDeparture), book.input(Bidprice)
	first := book.Result(0).Value(DepartureDate).Number
	b.ReportAllocs()
	for row := 0; b.Loop(); row++ {
		_ = q.Set(market, Text(market.Choices[row%2]))
		_ = q.Set(departure, Number(first-float64(7*(row%9))))
		_ = q.Set(hour, Number(float64(9+row%8)))
		_ = q.Set(days, Number(float64(row%30)))
		_ = q.Set(bidprice, Number(float64(row%100)))
		book.Price(q, r)
		for _, f := range book.outputs {
			f.Of(r)
		}
	}
	must(b, r.Err)
}
