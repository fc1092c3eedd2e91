package fit_test

import (
	"flag"
	"math"
	"testing"

	"farebench/fit/bookings"
	"farebench/fit/internal/segments"
	"farebench/fit/model"
)

var nextDayFile = flag.String("bookings", "", "a file of bookings with departure dates, for BenchmarkNextDay")

// BenchmarkNextDay measures the Poisson deviance per row of forecasts one day ahead, on five folds of departure dates.
//
//	go test ./fit -run '^$' -bench NextDay -benchtime 1x -bookings FILE
func BenchmarkNextDay(b *testing.B) {
	if *nextDayFile == "" {
		b.Skip("name a file with -bookings")
	}
	set, err := bookings.Read(b.Context(), []string{*nextDayFile}, bookings.Options{}, nil)
	if err != nil {
		b.Fatal(err)
	}
	for _, table := range set.Markets {
		b.Run(table.Market, func(b *testing.B) {
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(nextDayDeviance(b, table, model.Settings{Endogeneity: model.Paper}), "paper")
			b.ReportMetric(nextDayDeviance(b, table, model.Settings{Strength: model.StrengthOff}), "no-strength")
			b.ReportMetric(nextDayDeviance(b, table, model.Settings{}), "default")
		})
	}
}

func nextDayDeviance(b *testing.B, table *bookings.Table, settings model.Settings) (deviance float64) {
	const folds = 5
	for fold := range int32(folds) {
		m := estimate(b, settings, where(table, func(row int) bool { return table.Departure[row]%folds != fold }))
		held := segments.Whole(where(table, func(row int) bool { return table.Departure[row]%folds == fold }))
		question := held.Questions(m)
		for _, flight := range held.AllFlights() {
			strength := forecast(b, m, question(flight.From)).Segment.NewStrength()
			for row := flight.From; row < flight.To; row++ {
				sold, day := held.Bookings[row], float64(held.DaysToDeparture[row])
				average := forecast(b, m, question(row)).Demand.Bookings(held.Price[row])
				mean := average * strength.On(day)
				deviance += 2 * (mean - sold + sold*math.Log(max(sold, 1e-300)/mean))
				strength.Observe(day, sold, average)
			}
		}
	}
	return deviance / float64(table.Rows())
}
