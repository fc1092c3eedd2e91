package samples

import (
	"math"
	"slices"
	"testing"

	"farebench/internal/longtest"
	"farebench/pricing/trial"
	"farebench/samples/internal/network"
	"farebench/samples/simulator"
)

func mustPlan(t testing.TB, weeks int) trial.Plan {
	t.Helper()
	plan, err := planOf(weeks)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func airlineOf(t testing.TB, specs []simulator.Spec, replicate uint64) (a airline) {
	t.Helper()
	m, err := Model()
	if err != nil {
		t.Fatal(err)
	}
	for _, spec := range specs {
		spec.Replicate = replicate
		a = append(a, newSeller(spec, m))
	}
	return a
}

// Each policy prices the days of the usual seller, so that all meet the same bidprices.
// The sample's model stands in for a fresh fit, since seed 0 has the sample's curves.
func TestPoliciesEarnInOrderOfWhatTheyKnow(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	plan, margins := mustPlan(t, 2), map[policy]float64{}
	for _, s := range airlineOf(t, trialMarkets(0), 0) {
		s.market.Departing(plan[0].Date, plan[len(plan)-1].Date, func(day simulator.Day) float64 {
			for _, p := range []policy{usual, nextHighest, bestMargin, continuous, perfect} {
				if price := s.price(p, day); price > 0 {
					margins[p] += day.Demand.ExpectedMargin(price, day.Bidprice)
				}
			}
			return day.UsualPrice
		})
	}
	// Next-highest need not beat the usual prices: on a coarse ladder, always rounding up costs about what the model gains.
	if !slices.IsSorted([]float64{max(margins[usual], margins[nextHighest]), margins[bestMargin], margins[continuous], margins[perfect]}) || margins[perfect] < 1.01*margins[usual] {
		t.Errorf("margins: %v", margins)
	}
}

func TestALongTrialMeasuresTheTrueGain(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	a, plan := airlineOf(t, network.Calm(), 0), mustPlan(t, 26)
	revenue, margin := a.expect(plan, nextHighest).gainOver(a.expect(plan, usual))
	measured, err := a.measure(t.Context(), plan, nextHighest)
	if err != nil {
		t.Fatal(err)
	}
	for truth, c := range map[float64]trial.Change{revenue: measured.Revenue, margin: measured.Margin} {
		if !(math.Abs(c.Share-truth) < 0.75*(c.High-c.Low) && c.High-c.Low < 0.06) { // three standard errors
			t.Errorf("measured %+v, and the truth is %.4f", c, truth)
		}
	}
}

// BenchmarkTrialErrorRates runs one whole trial, booking by booking, per iteration. Give it -benchtime 2000x.
// With the usual prices on both sides there is no effect, so found-% is the rate of false alarms.
func BenchmarkTrialErrorRates(b *testing.B) {
	plan, specs := mustPlan(b, 4), trialMarkets(0)
	for _, p := range []policy{usual, bestMargin} {
		b.Run(string(p), func(b *testing.B) {
			var truth, found, covered [2]float64
			a := airlineOf(b, specs, 0)
			truth[0], truth[1] = a.expect(plan, p).gainOver(a.expect(plan, usual))
			for replicate := uint64(1); b.Loop(); replicate++ {
				measured, err := airlineOf(b, specs, replicate).measure(b.Context(), plan, p)
				if err != nil {
					b.Fatal(err)
				}
				for i, c := range []trial.Change{measured.Revenue, measured.Margin} {
					if c.P < 0.05 {
						found[i]++
					}
					if c.Low <= truth[i] && truth[i] <= c.High {
						covered[i]++
					}
				}
			}
			for i, measure := range []string{"revenue", "margin"} {
				b.ReportMetric(100*truth[i], measure+"-true-%")
				b.ReportMetric(100*found[i]/float64(b.N), measure+"-found-%")
				b.ReportMetric(100*covered[i]/float64(b.N), measure+"-covered-%")
			}
		})
	}
}
