package simulator_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"farebench/internal/calendar"
	"farebench/internal/longtest"
	"farebench/samples/simulator"
)

var (
	firstDay = time.Date(2024, time.January, 1, 0, 0, 0, 0, time.UTC)
	thursday = time.Date(2024, time.June, 13, 0, 0, 0, 0, time.UTC)
)

func Example() {
	spec := simulator.Tiny(1)
	spec.Changes = []simulator.Change{{From: time.Date(2024, time.June, 1, 0, 0, 0, 0, time.UTC), Demand: -0.3}}
	market, calm := simulator.New(spec), simulator.New(simulator.Tiny(1))

	departure := time.Date(2024, time.June, 13, 0, 0, 0, 0, time.UTC)
	fmt.Println(market.History().Rows(), "rows")
	fmt.Printf("%.2f of the calm demand\n", market.Demand(departure, 7.5, 3).Bookings(150)/calm.Demand(departure, 7.5, 3).Bookings(150))
	// Output:
	// 3600 rows
	// 0.70 of the calm demand
}

func TestBookingsFollowTheStatedDemand(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	for _, mixture := range []bool{false, true} {
		spec := simulator.Dense(3)
		spec.Mixture, spec.DayShock = mixture, 0
		m := simulator.New(spec)
		table := m.History()
		var expected, pearson float64
		for i, price := range table.Price {
			mean := m.Demand(calendar.Date(table.Departure[i]), float64(table.Minute[i])/60, int(table.DaysToDeparture[i])).Bookings(price)
			expected += mean
			pearson += (table.Bookings[i] - mean) * (table.Bookings[i] - mean) / mean
		}
		if booked := floats.Sum(table.Bookings); math.Abs(booked-expected) > 4*math.Sqrt(expected) {
			t.Errorf("mixture %v: %v bookings, expected %.0f", mixture, booked, expected)
		}
		if dispersion := pearson / float64(table.Rows()); math.Abs(dispersion-1) > 0.04 {
			t.Errorf("mixture %v: dispersion %.3f without shocks", mixture, dispersion)
		}
	}
}

func TestTheTypicalFareSellsPerFlight(t *testing.T) {
	spec := simulator.Dense(4)
	spec.FlightShock = 0.2
	table := simulator.New(spec).Departing(firstDay, firstDay.AddDate(0, 0, 363), func(simulator.Day) float64 { return spec.Fare })
	if got := floats.Sum(table.Bookings) / (52 * 9); math.Abs(got/spec.PerFlight-1) > 0.04 {
		t.Errorf("%.1f bookings per flight, want %v", got, spec.PerFlight)
	}
}

func TestPricesFollowTheShockAndTheBidpriceDoesNot(t *testing.T) {
	var price, bidprice, shock []float64
	simulator.New(simulator.Dense(5)).Departing(firstDay, thursday, func(d simulator.Day) float64 {
		price, bidprice, shock = append(price, d.UsualPrice), append(bidprice, d.Bidprice), append(shock, d.Shock)
		return 0
	})
	if r := stat.Correlation(price, shock, nil); r < 0.2 {
		t.Errorf("price and shock correlate by %.2f", r)
	}
	if r := stat.Correlation(price, bidprice, nil); r < 0.5 {
		t.Errorf("price and bidprice correlate by %.2f", r)
	}
	if r := stat.Correlation(bidprice, shock, nil); math.Abs(r) > 0.02 {
		t.Errorf("bidprice and shock correlate by %.3f", r)
	}
}

func TestNoPriceBeatsTheOptimum(t *testing.T) {
	for seed := range uint64(8) {
		spec := simulator.Tiny(seed)
		spec.Mixture, spec.Business = seed%2 == 0, 0.1+0.1*float64(seed)
		demand, bidprice := simulator.New(spec).Demand(thursday, 8, 4*int(seed)), 15*float64(seed)
		best := demand.ExpectedMargin(demand.OptimalPrice(bidprice), bidprice)
		for price := 1.0; price < 600; price += 0.25 {
			if margin := demand.ExpectedMargin(price, bidprice); margin > best*(1+1e-8) {
				t.Fatalf("seed %d: %v earns %v, the optimum %v", seed, price, margin, best)
			}
		}
	}
}

func TestChangesStartOnTheirSellingDate(t *testing.T) {
	spec := simulator.Tiny(6)
	calm := simulator.New(spec)
	spec.Changes = []simulator.Change{{From: thursday.AddDate(0, 0, -5), Sensitivity: 0.3, Flattening: 0.6}}
	changed := simulator.New(spec)
	slope := func(d simulator.Demand) float64 { return math.Log(d.Bookings(101) / d.Bookings(100)) }
	if changed.Demand(thursday, 8, 6) != calm.Demand(thursday, 8, 6) {
		t.Error("demand moved on the day before the change")
	}
	if ratio := slope(changed.Demand(thursday, 8, 5)) / slope(calm.Demand(thursday, 8, 5)); math.Abs(ratio-1.3) > 1e-9 {
		t.Errorf("the slope is %v times as steep, want 1.3", ratio)
	}
	later := thursday.AddDate(0, 0, 70)
	steepness := func(m *simulator.Market) float64 {
		return m.Demand(later, 8, 0).Bookings(spec.Fare) / m.Demand(later, 8, 35).Bookings(spec.Fare)
	}
	if steepness(changed) > 0.6*steepness(calm) {
		t.Errorf("the booking curve rises %.1f-fold, and %.1f-fold when calm", steepness(changed), steepness(calm))
	}
}

func TestAFlightIsTheSameInEveryTableAndCurrency(t *testing.T) {
	spec := simulator.Tiny(7)
	history, day := simulator.New(spec).History(), calendar.Day(thursday)-60
	var rows []int32
	for i, departure := range history.Departure {
		if departure-int32(history.DaysToDeparture[i]) == day {
			rows = append(rows, int32(i))
		}
	}
	spec.Currency = 160
	want, got := history.Select(rows), simulator.New(spec).Sold(calendar.Date(day), calendar.Date(day))
	floats.Scale(160, want.Price)
	if len(rows) == 0 || !slices.Equal(got.Bookings, want.Bookings) || !slices.Equal(got.Price, want.Price) {
		t.Errorf("sold %v at %v, but the history has %v at %v", got.Bookings, got.Price, want.Bookings, want.Price)
	}
}

func TestCSVHoldsEveryRowAndTheCases(t *testing.T) {
	spec := simulator.Tiny(8)
	spec.Epidemic = firstDay
	m := simulator.New(spec)
	var file strings.Builder
	if err := simulator.WriteCSV(&file, m.History()); err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.TrimSpace(file.String()), "\n")
	origin, destination := m.Cases(time.Date(2024, time.July, 25, 0, 0, 0, 0, time.UTC))
	last := lines[len(lines)-1]
	if len(lines) != 3601 || origin == 0 || !strings.HasPrefix(last, "AAA-BBB,XX103,2024-07-25,") ||
		!strings.HasSuffix(last, fmt.Sprintf(",%v,%v", origin, destination)) {
		t.Errorf("%d lines, ending with %s", len(lines), last)
	}
}
