package fit_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/internal/calendar"
	"farebench/internal/longtest"
	"farebench/samples/simulator"
)

func trueMargin(market *simulator.Market, f model.Flight) float64 {
	return market.Demand(f.Departure, f.Hour, int(f.DaysToDeparture)).OptimalPrice(0) - market.Cost().CostMargin(0)
}

func TestIntervalsCoverTheTruth(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	for name, change := range map[string]func(*simulator.Spec){
		"endogenous prices":            func(*simulator.Spec) {},
		"overdispersed, whole flights": func(s *simulator.Spec) { s.DayShock, s.FlightShock, s.Endogeneity = 0.7, 0.4, 0.1 },
	} {
		covered, asked := 0.0, 0.0
		for seed := range uint64(30) {
			spec := simulator.Tiny(seed)
			change(&spec)
			market := simulator.New(spec)
			table := market.History()
			for _, fc := range forecasts(t, estimate(t, model.Settings{}, table), table) {
				if truth := trueMargin(market, fc.Flight); profitMargin(&fc.Steep) <= truth && truth <= profitMargin(&fc.Flat) {
					covered++
				}
				asked++
			}
		}
		t.Logf("%s: %.1f%% covered", name, 100*covered/asked)
		if covered/asked < 0.88 || covered/asked > 0.99 {
			t.Errorf("%s: 95%% intervals cover the truth %.1f%% of the time", name, 100*covered/asked)
		}
	}
}

// biases are the mean log errors of the profit margin, and of demand at the typical fare.
func biases(t *testing.T, market *simulator.Market, m *model.Model) (margin, demand float64) {
	t.Helper()
	answers := forecasts(t, m, market.History())
	for _, fc := range answers {
		f := fc.Flight
		margin += math.Log(profitMargin(&fc.Demand) / trueMargin(market, f))
		demand += math.Log(fc.Demand.Bookings(130) / market.Demand(f.Departure, f.Hour, int(f.DaysToDeparture)).Bookings(130))
	}
	return margin / float64(len(answers)), demand / float64(len(answers))
}

func busy(seed uint64, endogeneity float64) *simulator.Market {
	spec := simulator.Tiny(seed)
	spec.Weeks, spec.PerFlight, spec.Endogeneity = 104, 150, endogeneity
	return simulator.New(spec)
}

func TestTheCorrectionRemovesTheBias(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	market := busy(1, 0.3)
	table := market.History()
	corrected := estimate(t, model.Settings{}, table)
	plain := estimate(t, model.Settings{Endogeneity: model.OneStage, Strength: model.StrengthOff, Exponential: true}, table)
	if margin, demand := biases(t, market, corrected); math.Abs(margin) > 0.05 || math.Abs(demand) > 0.03 {
		t.Errorf("corrected, the margin is off by %.3f and demand by %.3f", margin, demand)
	}
	if margin, _ := biases(t, market, plain); margin < 0.2 {
		t.Errorf("uncorrected, the margin is off by only %.3f", margin)
	}
	r := report(t, corrected)
	if got, want := r.Uncorrected.Slope.Estimate, report(t, plain).Demand.Slope.Estimate; !near(got, want, 0.02) || r.Uncorrected.AIC <= r.Demand.AIC {
		t.Errorf("Table 2 has an uncorrected slope of %v, and a fit with one stage %v", got, want)
	}
	// Held below zero, β rests at zero where prices rise with demand.
	paper := estimate(t, model.Settings{Endogeneity: model.Paper}, table)
	if got, want := report(t, paper).Demand.Slope, report(t, plain).Demand.Slope; got != want {
		t.Errorf("as printed, the slope is %v; want %v", got, want)
	}
	wantNotice(t, paper, "nothing is corrected")
}

func TestAsPrintedBetaJoinsTheSlope(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	m := estimate(t, model.Settings{Endogeneity: model.Paper}, busy(1, -0.3).History())
	stage := report(t, m).Demand
	price, beta := stage.Coefficients[len(stage.Coefficients)-2], stage.Coefficients[len(stage.Coefficients)-1]
	if beta.Name != "ξ" || beta.Estimate >= 0 || !near(stage.Slope.Estimate, price.Estimate+beta.Estimate, 1e-12) {
		t.Errorf("slope %v from %+v and %+v", stage.Slope.Estimate, price, beta)
	}
}

// A Poisson fit with an intercept gives back the total of its bookings, so this checks the whole stored equation.
func TestForecastsWithTheirShocksAddUpToTheBookings(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	for _, mode := range []model.Endogeneity{model.Structural, model.Paper, model.OneStage} {
		spec := simulator.Tiny(3)
		spec.Endogeneity = -0.3
		table := simulator.New(spec).History()
		m, missed := estimate(t, model.Settings{Endogeneity: mode, PriceKnots: 1}, table), 0.0
		for row, price := range table.Price {
			f := m.OpenFlight()
			f.Departure, f.Hour, f.DaysToDeparture = calendar.Date(table.Departure[row]), float64(table.Minute[row])/60, float64(table.DaysToDeparture[row])
			fc := forecast(t, m, f)
			missed += table.Bookings[row] - fc.Demand.Bookings(price)*fc.Shock(price, table.Bidprice[row])
		}
		if math.Abs(missed) > 0.01 {
			t.Errorf("%s: the forecasts miss the total by %g", mode, missed)
		}
	}
}

func TestAWeakInstrumentGivesOneStage(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	table := simulator.New(simulator.Tiny(1)).History()
	slices.Reverse(table.Bidprice)
	m := estimate(t, model.Settings{}, table)
	if r := report(t, m); r.Uncorrected != nil || r.FirstStage == nil || r.InstrumentF >= model.WeakInstrument {
		t.Errorf("F is %v, and the fit was corrected: %v", r.InstrumentF, r.Uncorrected != nil)
	}
	wantNotice(t, m, "says too little about the price")
}

func TestACovariateMovesVolumeAndSlope(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	table, rival := exact(workedDemand), bookings.Covariate{Name: "rival"}
	truth := func(price, rival float64) float64 {
		return 1e3 * math.Exp(math.Sin(rival/5)-(price-120)*(0.02-rival/2000))
	}
	for row, price := range table.Price {
		rival.Values = append(rival.Values, float64(row%20))
		table.Bookings[row] = truth(price, rival.Values[row])
	}
	table.Covariates = []bookings.Covariate{rival, {Name: "constant", Values: make([]float64, table.Rows())}}
	m := estimate(t, model.Settings{}, table)
	for asked, held := range map[float64]float64{2: 2, 9: 9, 17: 17, 50: 19} {
		f := m.OpenFlight()
		f.Covariates[0] = asked
		fc := forecast(t, m, f)
		if !near(fc.Demand.Bookings(150), truth(150, held), 0.02) || !near(fc.Demand.Slope(0), held/2000-0.02, 0.02) {
			t.Errorf("at %v: demand %v and slope %v", asked, fc.Demand.Bookings(150), fc.Demand.Slope(0))
		}
		if flagged := slices.Contains(fc.Caveats, model.Caveat{Kind: model.OutsideData, Subject: "rival"}); flagged != (asked != held) {
			t.Errorf("at %v: caveats %v", asked, fc.Caveats)
		}
	}
}

func TestTurbulenceFindings(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	shock := time.Date(2025, time.March, 1, 0, 0, 0, 0, time.UTC)
	const same = "no evidence of a change"
	for name, test := range map[string]struct {
		change simulator.Change
		want   [3]string
	}{
		"calm":           {simulator.Change{}, [3]string{same, same, same}},
		"collapse":       {simulator.Change{Demand: -0.75, Flattening: 0.8}, [3]string{"Demand fell", same, "flattened"}},
		"more sensitive": {simulator.Change{Demand: 0.4, Sensitivity: 0.5}, [3]string{"Demand rose", "Price sensitivity rose", same}},
	} {
		spec := simulator.Tiny(1)
		test.change.From, test.change.Days = shock, 14
		spec.Weeks, spec.PerFlight, spec.Changes = 112, 90, []simulator.Change{test.change}
		r := report(t, estimate(t, model.Settings{Turbulence: true}, simulator.New(spec).History()))
		for i, effect := range r.Turbulence {
			if t.Log(effect.Finding); !strings.Contains(effect.Finding, test.want[i]) {
				t.Errorf("%s: %q does not say %q", name, effect.Finding, test.want[i])
			}
		}
		if len(r.Turbulence) != 3 {
			t.Errorf("%s: %d factors", name, len(r.Turbulence))
		}
	}
}

func TestTurbulenceHasTheNineFunctionsOfTable5(t *testing.T) {
	longtest.Simulation(t)
	spec := simulator.Tiny(1)
	spec.Weeks, spec.Epidemic = 110, time.Date(2025, time.March, 1, 0, 0, 0, 0, time.UTC)
	table := simulator.New(spec).History()
	calm := len(report(t, estimate(t, model.Settings{Endogeneity: model.Paper}, simulator.New(simulator.Tiny(1)).History())).Demand.Smooths)
	m := estimate(t, model.Settings{Endogeneity: model.Paper, Turbulence: true}, table)
	if added := len(report(t, m).Demand.Smooths) - calm; added != 9 {
		t.Errorf("%d functions were added", added)
	}
	// Left open, a case count is that of the selling date.
	row, f := slices.Index(table.Covariates[1].Values, slices.Max(table.Covariates[1].Values)), m.OpenFlight()
	f.Departure, f.DaysToDeparture = calendar.Date(table.Departure[row]), float64(table.DaysToDeparture[row])
	if got := forecast(t, m, f).Flight.Covariates[1]; got != table.Covariates[1].Values[row] {
		t.Errorf("dcov is %v, want %v", got, table.Covariates[1].Values[row])
	}
	wantNotice(t, estimate(t, model.Settings{Turbulence: true, HistoryDays: 400}, table), "under two years")
}
