//go:build ignore

// Simulated writes a market of the project's own simulator, in the form that airline.go does. Its curves, its seller
// and its families of demand differ from those of the other generators.
//
//	go run reference/simulated.go -market logistic -seed 1 -out DIR
//
// DIR gets bookings.csv, queries.csv and truth.csv, for score_curves.py.
package main

import (
	"bytes"
	"flag"
	"fmt"
	"log"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"farebench/fit/bookings"
	"farebench/internal/calendar"
	"farebench/internal/numfmt"
	"farebench/samples/simulator"
)

type spec = simulator.Spec

type market struct {
	start  func(seed uint64) spec
	change func(*spec)
}

func unlikeWeekdays(s *spec) { s.Weekdays, s.WeekdaySpread = nil, 0.25 }

var markets = map[string]market{
	"airline":      {simulator.Airline, func(*spec) {}},
	"quick-seller": {simulator.Airline, func(s *spec) { s.Reaction, s.Transfer, s.AdvancePurchase = 3, 0, []int{30, 10, 3} }},
	"foresight":    {simulator.Airline, func(s *spec) { s.Foresight, s.AdvancePurchase = 0.6, nil }},
	"short-memory": {simulator.Airline, func(s *spec) { s.FlightShock, s.WanderShock, s.WanderDays = 0.15, 0.3, 7 }},
	"mark-ups":     {simulator.Airline, func(s *spec) { s.Endogeneity = 0.3 }},
	"mixture":      {simulator.Airline, func(s *spec) { s.Mixture = true }},
	"logistic":     {simulator.Airline, func(s *spec) { s.Shape = simulator.Logistic }},
	"lognormal":    {simulator.Airline, func(s *spec) { s.Shape = simulator.LogNormal }},
	"power":        {simulator.Airline, func(s *spec) { s.Shape = simulator.Power }},
	"unlike-tiny":  {simulator.Tiny, unlikeWeekdays},
	"unlike-dense": {simulator.Dense, unlikeWeekdays},
}

// ask writes questions about rows of the history, and the true demand of each from the lowest fare to the highest.
func ask(m *simulator.Market, history *bookings.Table, r *rand.Rand) (queries, truth *bytes.Buffer) {
	const questions, steps = 1000, 100
	queries = bytes.NewBufferString("market,departure_date,departure_time,days_to_departure,bidprice,alpha0,alpha1\n")
	truth = bytes.NewBufferString("cost_margin,lowest,highest,demand\n")
	ladder, cost := m.Ladder(), m.Cost()
	lowest, highest := ladder[len(ladder)-1].Price, ladder[0].Price
	for range questions {
		row := r.IntN(history.Rows())
		departure, hour := calendar.Date(history.Departure[row]), float64(history.Minute[row])/60
		days, bidprice := int(history.DaysToDeparture[row]), history.Bidprice[row]
		fmt.Fprintf(queries, "%s,%s,%s,%d,%g,%g,%g\n", history.Market, departure.Format(time.DateOnly), numfmt.Clock(hour),
			days, bidprice, cost.PerSeat, cost.Share)
		fmt.Fprintf(truth, "%.4f,%g,%g,", cost.CostMargin(bidprice), lowest, highest)
		demand := m.Demand(departure, hour, days)
		for step := range steps + 1 {
			fmt.Fprintf(truth, " %.5g", demand.Bookings(lowest+(highest-lowest)*float64(step)/steps))
		}
		fmt.Fprintln(truth)
	}
	return queries, truth
}

func main() {
	name := flag.String("market", "airline", "one of "+strings.Join(slices.Sorted(maps.Keys(markets)), ", "))
	seed := flag.Uint64("seed", 1, "draws the true curves and the noise")
	out := flag.String("out", ".", "folder to write to")
	flag.Parse()
	chosen, ok := markets[*name]
	if !ok {
		log.Fatalf("no market %q", *name)
	}
	s := chosen.start(*seed)
	chosen.change(&s)
	m := simulator.New(s)
	table, history := m.History(), new(bytes.Buffer)
	if err := simulator.WriteCSV(history, table); err != nil {
		log.Fatal(err)
	}
	queries, truth := ask(m, table, rand.New(rand.NewPCG(*seed, 2)))
	if err := os.MkdirAll(*out, 0o755); err != nil {
		log.Fatal(err)
	}
	for name, text := range map[string]*bytes.Buffer{"bookings.csv": history, "queries.csv": queries, "truth.csv": truth} {
		if err := os.WriteFile(filepath.Join(*out, name), text.Bytes(), 0o644); err != nil {
			log.Fatal(err)
		}
	}
}
