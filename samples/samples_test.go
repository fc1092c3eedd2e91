package samples_test

import (
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"farebench/fit/model"
	"farebench/internal/calendar"
	"farebench/internal/longtest"
	"farebench/pricing"
	"farebench/samples"
	"farebench/samples/internal/network"
	"farebench/samples/simulator"
	"farebench/scenario"
)

func Example() {
	m, err := samples.Model()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Inputs.Markets, len(m.Entries()), "segments; simulated:", m.Origin.Simulated)
	fmt.Println("top fare:", samples.Ladders().For("AAA-BBB")[0].Price)
	// Output:
	// [AAA-BBB AAA-CCC AAA-DDD BBB-AAA CCC-AAA] 29 segments; simulated: true
	// top fare: 389
}

func mustModel(t testing.TB) *model.Model {
	t.Helper()
	m, err := samples.Model()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// This fails when the simulator or the markets change and the model is not made again with: make sample
func TestTheModelIsOfTheseBookingsAndPricesThemWell(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	m := mustModel(t)
	fitted := map[string]float64{}
	for _, entry := range m.Entries() {
		fitted[entry.Key.Market] += entry.Bookings
	}
	for _, spec := range append(network.Calm(), network.Turbulent()) {
		set, settings := samples.Bookings(spec.Name)
		table := set.Markets[0]
		// Rounding differs between processors, and can move a booking or two.
		if booked := floats.Sum(table.Bookings); len(set.Markets) != 1 || math.Abs(booked-fitted[spec.Name]) > 5 || settings.Turbulence != (spec.Changes != nil) {
			t.Fatalf("%s has %v bookings and %+v, and its model was fitted to %v", spec.Name, booked, settings, fitted[spec.Name])
		}
		market, flight := simulator.New(spec), m.OpenFlight()
		var earned, possible float64
		for row := 0; row < table.Rows(); row += 97 {
			flight.Market, flight.Departure = spec.Name, calendar.Date(table.Departure[row])
			flight.Hour, flight.DaysToDeparture = float64(table.Minute[row])/60, float64(table.DaysToDeparture[row])
			forecast, err := m.Forecast(flight)
			if err != nil {
				t.Fatal(err)
			}
			truth, bidprice := market.Demand(flight.Departure, flight.Hour, int(flight.DaysToDeparture)), table.Bidprice[row]
			earned += truth.ExpectedMargin(pricing.OptimalPrice(&forecast.Demand, forecast.Segment.Cost(), bidprice).Price, bidprice)
			possible += truth.ExpectedMargin(truth.OptimalPrice(bidprice), bidprice)
		}
		t.Logf("%s: %.2f%% of the margin lost", spec.Name, 100*(1-earned/possible))
		if earned < 0.99*possible {
			t.Fail()
		}
	}
}

func TestTheScenariosOpenWithSoundPrices(t *testing.T) {
	source := scenario.Source{Model: mustModel(t), Sample: true, Ladders: samples.Ladders()}
	book, err := scenario.Restore(source, scenario.Contents{Scenarios: samples.Scenarios()})
	if err != nil {
		t.Fatal(err)
	}
	for i := range book.Len() {
		if r := book.Result(i); r.Err != nil || r.Doubtful() || r.Offer == pricing.Closed {
			t.Fatalf("%s: %v, %v, offer %d", book.Name(i), r.Err, r.Warnings(), r.Offer)
		}
	}
	base := book.Result(0)
	for i, dearer := range map[int]float64{1: 40, 2: 10} {
		if got, want := book.Result(i).Optimum.Price-base.Optimum.Price, dearer/(1-base.Cost.Share); math.Abs(got-want) > 1e-9 {
			t.Errorf("%s adds %v to the price, want %v", book.Name(i), got, want)
		}
	}
}

func TestWriteSparesAFileOfTheSameName(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	own := filepath.Join(dir, "bookings.csv")
	if err := os.WriteFile(own, []byte("price,bookings\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	_, err := samples.Write(dir)
	kept, _ := os.ReadFile(own)
	entries, _ := os.ReadDir(dir)
	if err == nil || !strings.Contains(err.Error(), own) || string(kept) != "price,bookings\n" || len(entries) != 1 {
		t.Errorf("got %v, and %d files, with %q in the user's", err, len(entries), kept)
	}
}

func BenchmarkOpen(b *testing.B) {
	for b.Loop() {
		source := scenario.Source{Model: mustModel(b), Sample: true, Ladders: samples.Ladders()}
		book, err := scenario.Restore(source, scenario.Contents{Scenarios: samples.Scenarios()})
		if err != nil || book.Result(0).Err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	for b.Loop() {
		if _, err := samples.Write(b.TempDir()); err != nil {
			b.Fatal(err)
		}
	}
}
