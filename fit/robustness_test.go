package fit_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/internal/longtest"
	"farebench/samples/simulator"
)

// oddHistory draws a market of any size, takes some of its columns away and adds awkward ones.
func oddHistory(r *rand.Rand) (*bookings.Table, model.Settings) {
	spec := simulator.Tiny(r.Uint64())
	spec.Weeks, spec.Services, spec.Horizon = 1+r.IntN(1+r.IntN(70)), 1+r.IntN(4), 1+r.IntN(1+r.IntN(40))
	spec.PerFlight, spec.DayShock = math.Exp(1+6*r.Float64()), r.Float64()
	if r.IntN(4) == 0 {
		spec.Weekdays, spec.Weeks = nil, 1+spec.Weeks/7
	}
	t := simulator.New(spec).History()
	for _, drop := range []func(){
		func() { t.Flight = nil }, func() { t.Minute = nil }, func() { t.DaysToDeparture = nil },
		func() { t.Departure = nil }, func() { t.Bidprice = nil }, func() { t.Revenue = nil },
	} {
		if r.IntN(5) == 0 {
			drop()
		}
	}
	skewed, few, rare := make([]float64, t.Rows()), make([]float64, t.Rows()), make([]int32, t.Rows())
	for row := range skewed {
		skewed[row], few[row] = math.Exp(3*r.NormFloat64()), float64(r.IntN(2+int(spec.Seed%3)))
		if t.Bookings[row] == 0 && r.IntN(20) == 0 {
			rare[row] = 1 // a level that sold nothing
		}
	}
	t.Covariates = []bookings.Covariate{{Name: "skewed", Values: skewed}, {Name: "few", Values: few}, {Name: "twin", Values: few}}[:r.IntN(4)]
	t.Factors = []bookings.Factor{{Name: "rare", Levels: []string{"no", "yes", "unused"}, Codes: rare}}[:r.IntN(2)]
	return t, everySetting[r.IntN(len(everySetting))]
}

func TestAnyHistoryGivesFinitePricesOrACause(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	const histories = 60
	fitted := 0
	for seed := range uint64(histories) {
		table, settings := oddHistory(rand.New(rand.NewPCG(seed, 7)))
		m, err := fit.Estimate(t.Context(), &bookings.Set{Markets: []*bookings.Table{table}}, fit.Options{Settings: settings})
		if err != nil {
			if strings.Contains(err.Error(), "converge") {
				t.Errorf("seed %d, %d rows, %+v: %v", seed, table.Rows(), settings, err)
			}
			continue
		}
		fitted++
		fc := forecast(t, m, m.OpenFlight())
		low, margin, high := profitMargin(&fc.Steep), profitMargin(&fc.Demand), profitMargin(&fc.Flat)
		if !(0 < low && low <= margin && margin <= high && high+fc.Demand.Bookings(margin) < math.Inf(1)) {
			t.Errorf("seed %d: a margin of %v, from %v to %v", seed, margin, low, high)
		}
	}
	if fitted < histories/2 {
		t.Errorf("only %d of %d histories were fitted", fitted, histories)
	}
}
