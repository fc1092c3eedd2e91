package fit_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/internal/longtest"
	"farebench/pricing"
	"farebench/samples/simulator"
)

// marginLost is the share of the best margin that a model's prices give away, at a bidprice of 20.
func marginLost(t *testing.T, market *simulator.Market, m *model.Model) float64 {
	t.Helper()
	var best, earned float64
	for _, fc := range forecasts(t, m, market.History()) {
		truth := market.Demand(fc.Flight.Departure, fc.Flight.Hour, int(fc.Flight.DaysToDeparture))
		margin := func(price float64) float64 { return truth.Bookings(price) * (market.Cost().Revenue(price) - 20) }
		best, earned = best+margin(truth.OptimalPrice(20)), earned+margin(pricing.OptimalPrice(&fc.Demand, market.Cost(), 20).Price)
	}
	return 1 - earned/best
}

// logit is demand whose willingness to pay rises towards departure.
func logit(days, price float64) float64 { return 3 / (1 + math.Exp((price-220+3*days)/30)) }

func logitTable() *bookings.Table {
	r, table := rand.New(rand.NewPCG(3, 3)), &bookings.Table{}
	for row := range 12_000 {
		days, price := row%30, 60+20*float64(r.IntN(13))
		table.DaysToDeparture, table.Price = append(table.DaysToDeparture, int16(days)), append(table.Price, price)
		table.Bookings = append(table.Bookings, distuv.Poisson{Lambda: logit(float64(days), price), Src: r}.Rand())
	}
	return table
}

func TestTheDefaultFindsABendThatChangesTowardsDeparture(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	table := logitTable()
	bent, straight := estimate(t, model.Settings{}, table), estimate(t, model.Settings{Exponential: true}, table)
	for _, days := range []float64{1, 15, 28} {
		f := bent.OpenFlight()
		f.DaysToDeparture = days
		best, most := 0.0, 0.0
		for price := 60.0; price < 300; price++ {
			if revenue := price * logit(days, price); revenue > most {
				best, most = price, revenue
			}
		}
		fc, plain := forecast(t, bent, f), forecast(t, straight, f)
		price := profitMargin(&fc.Demand)
		if lost := 1 - price*logit(days, price)/most; lost > 0.015 || len(plain.Demand.Knots()) > 0 {
			t.Errorf("%v days out, %.0f loses %.1f%% against %.0f, and the exponential has the knots %v", days, price, 100*lost, best, plain.Demand.Knots())
		}
		knots := fc.Demand.Knots()
		if top := knots[len(knots)-1]; top != 300 || fc.Demand.Slope(top) > fc.Demand.Slope(top-1) {
			t.Errorf("the tail from %v has the slope %v, after %v", top, fc.Demand.Slope(top), fc.Demand.Slope(top-1))
		}
		if slices.ContainsFunc(append([]float64{0}, knots...), func(price float64) bool { return !(fc.Flat.Slope(price) < 0) }) {
			t.Errorf("demand rises with the price: %+v", fc.Flat)
		}
	}
}

func TestLowFaresThatAreNeverOnOfferLateInviteNoLowPriceThen(t *testing.T) {
	t.Parallel()
	// Early on, bargain hunters make the lowest fares steep. They are gone with those fares.
	truth := func(days, price float64) float64 {
		return 2*math.Exp(-price/250) + min(max(days-9, 0), 1)*60*math.Exp(-price/25)
	}
	table, r := logitTable(), rand.New(rand.NewPCG(4, 4))
	for row, price := range table.Price {
		table.Bookings[row] = distuv.Poisson{Lambda: truth(float64(table.DaysToDeparture[row]), price), Src: r}.Rand()
	}
	m := estimate(t, model.Settings{}, where(table, func(row int) bool { return table.DaysToDeparture[row] >= 10 || table.Price[row] >= 200 }))
	f := m.OpenFlight()
	f.DaysToDeparture = 2
	if demand := forecast(t, m, f).Demand; profitMargin(&demand) < 150 || !near(demand.Bookings(240), truth(2, 240), 0.1) {
		t.Errorf("the price is %.0f, and demand at 240 is %.2f, want %.2f", profitMargin(&demand), demand.Bookings(240), truth(2, 240))
	}
}

func TestTheReportsCurvesFollowTheTruthAndTheObservedBookings(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	curves := report(t, estimate(t, model.Settings{}, logitTable())).Curves
	if len(curves) != 3 {
		t.Fatalf("%d curves", len(curves))
	}
	nearest := curves[0] // its bookings are about 3 days out
	for i, price := range nearest.Prices {
		if got := nearest.Bookings.Value[i]; !near(got, logit(3, price), 0.2) || !(nearest.Bookings.Low[i] < got && got < nearest.Bookings.High[i]) {
			t.Errorf("%s, at %v: %v, want %v", nearest.Label, price, got, logit(3, price))
		}
	}
	for i, price := range nearest.ObservedPrices {
		if !near(nearest.Observed[i], logit(3, price), 0.35) {
			t.Errorf("at %v, %v were observed, want about %v", price, nearest.Observed[i], logit(3, price))
		}
	}
}

func TestWeekdaysLearnFromEachOtherAndKeepTheirDifferences(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	for spread, most := range map[float64]float64{0: 0.6, 0.3: 1.1} {
		spec := simulator.Tiny(1)
		spec.Weekdays, spec.WeekdaySpread = nil, spread
		market := simulator.New(spec)
		shared, apart := estimate(t, model.Settings{}, market.History()), estimate(t, model.Settings{By: []string{"market", "weekday"}}, market.History())
		if got, want := marginLost(t, market, shared), most*marginLost(t, market, apart); got > want {
			t.Errorf("with a spread of %v, shared weekdays lose %.2f%%, want at most %.2f%%", spread, 100*got, 100*want)
		}
		if entries := shared.Entries(); len(entries) != 7 || !slices.Equal(entries[3].Key.Weekdays, []time.Weekday{time.Thursday}) {
			t.Errorf("entries %+v", entries)
		}
	}
}

func TestTheInferredLadderKeepsARareTopFareThatSold(t *testing.T) {
	t.Parallel()
	table := &bookings.Table{}
	add := func(price, sold float64, rows int) {
		table.Price = append(table.Price, slices.Repeat([]float64{price}, rows)...)
		table.Bookings = append(table.Bookings, slices.Repeat([]float64{sold}, rows)...)
	}
	for fare := range 27 {
		add(100+3*float64(fare), workedDemand(100+3*float64(fare)), 100)
	}
	add(240, 0.8, 5)
	add(250, 0, 5)
	m := estimate(t, model.Settings{}, table)
	if fares := forecast(t, m, m.OpenFlight()).Segment.Fares; len(fares) != 26 || fares[0] != 240 || fares[25] != 100 {
		t.Errorf("fares %v", fares)
	}
}
