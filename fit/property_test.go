package fit_test

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/internal/longtest"
	"farebench/samples/simulator"
)

var everySetting = []model.Settings{
	{},
	{Endogeneity: model.Paper, Smoothing: model.BIC},
	{Endogeneity: model.OneStage, DoubleMonotone: true},
	{PriceKnots: 2, DoubleMonotone: true},
	{Turbulence: true},
}

func TestDemandNeverRisesWithThePrice(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	for seed, settings := range everySetting {
		table := simulator.New(simulator.Tiny(uint64(seed))).History()
		// Late bookings that rise with the price would give a free fit a positive slope.
		for row, days := range table.DaysToDeparture {
			if days < 10 {
				table.Bookings[row] = math.Floor(table.Price[row] / 90)
			}
		}
		flagged := false
		for _, fc := range forecasts(t, estimate(t, settings, table), table) {
			for price := 10.0; price < 900; price *= 1.3 {
				if !(fc.Demand.Bookings(1.3*price) < fc.Demand.Bookings(price)) || !(fc.Flat.Slope(price) < 0) {
					t.Fatalf("%+v: demand does not fall at %g for %+v", settings, price, fc.Flight)
				}
			}
			flagged = flagged || slices.Contains(fc.Caveats, model.Caveat{Kind: model.NoPriceResponse})
		}
		if !flagged {
			t.Errorf("%+v: no slope is flagged as resting on its bound", settings)
		}
	}
}

func TestDoubleMonotonicity(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	table := simulator.New(simulator.Tiny(1)).History()
	// Turned round, buyers are most sensitive at departure.
	for row, days := range table.DaysToDeparture {
		table.DaysToDeparture[row] = 39 - days
	}
	for _, monotone := range []bool{false, true} {
		m := estimate(t, model.Settings{DoubleMonotone: monotone}, table)
		f, slope, holds := m.OpenFlight(), 0.0, true
		for days := range 40 {
			f.DaysToDeparture = float64(days)
			next := forecast(t, m, f).Demand.Slope(100)
			slope, holds = next, holds && next <= slope+1e-10
		}
		if holds != monotone {
			t.Errorf("with the option %v, sensitivity only falls towards departure: %v", monotone, holds)
		}
	}
}

func TestRowOrderAndJobsChangeNothing(t *testing.T) {
	spec := simulator.Tiny(2)
	spec.Weeks, spec.Weekdays = 90, []time.Weekday{time.Monday, time.Friday} // enough rows for a segment to use two cores
	table := simulator.New(spec).History()
	want := ""
	for _, jobs := range []int{1, 2, 8} {
		m, err := fit.Estimate(t.Context(), &bookings.Set{Markets: []*bookings.Table{table}}, fit.Options{Jobs: jobs})
		if err != nil {
			t.Fatal(err)
		}
		if want == "" {
			want = m.Fingerprint()
		} else if m.Fingerprint() != want {
			t.Errorf("%d jobs and shuffled rows give another model", jobs)
		}
		var rows []int32
		for _, row := range rand.New(rand.NewPCG(uint64(jobs), 0)).Perm(table.Rows()) {
			rows = append(rows, int32(row))
		}
		table = table.Select(rows)
	}
	if other := estimate(t, model.Settings{Endogeneity: model.OneStage}, table); other.Fingerprint() == want {
		t.Error("another fit has the same fingerprint")
	}
}

func TestTheCurrencysUnitChangesNothing(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	for seed, settings := range everySetting {
		spec := simulator.Tiny(uint64(seed))
		table := simulator.New(spec).History()
		want := forecasts(t, estimate(t, settings, table), table)
		spec.Currency = []float64{0.0031, 17_000}[seed%2]
		for i, got := range forecasts(t, estimate(t, settings, simulator.New(spec).History()), table) {
			if !near(profitMargin(&got.Demand), spec.Currency*profitMargin(&want[i].Demand), 1e-6) ||
				!near(profitMargin(&got.Steep), spec.Currency*profitMargin(&want[i].Steep), 1e-6) ||
				!near(got.Demand.Bookings(150*spec.Currency), want[i].Demand.Bookings(150), 1e-6) {
				t.Fatalf("%+v: margin %v, want %v", settings, profitMargin(&got.Demand)/spec.Currency, profitMargin(&want[i].Demand))
			}
		}
	}
}

func TestASavedModelPricesAsTheFreshOne(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	for seed, settings := range everySetting {
		table := simulator.New(simulator.Tiny(uint64(seed))).History()
		fresh, path := estimate(t, settings, table), filepath.Join(t.TempDir(), "saved.model")
		if err := fresh.Save(path); err != nil {
			t.Fatal(err)
		}
		saved, err := model.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		want := forecasts(t, fresh, table)
		for i, got := range forecasts(t, saved, table) {
			if got.Flat.Bookings(200) != want[i].Flat.Bookings(200) || got.Shock(200, 30) != want[i].Shock(200, 30) {
				t.Fatalf("%+v: the saved model differs", settings)
			}
		}
	}
}
