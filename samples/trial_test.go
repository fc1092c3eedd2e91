package samples

import (
	"math"
	"testing"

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

// The sample's model stands in for a fresh fit, since seed 0 has the sample's curves.
func TestPoliciesEarnInOrderOfWhatTheyKnow(t *testing.T) {
	a, plan := airlineOf(t, trialMarkets(0), 0), mustPlan(t, 2)
	gains := map[policy]float64{}
	for _, p := range []policy{usual, nextHighest, bestMargin, continuous, perfect} {
		_, gains[p] = a.gain(plan, p)
	}
	// Next-highest need not beat the usual prices: on a coarse ladder, always rounding up costs about what the model gains.
	if gains[usual] != 0 || !(max(0, gains[nextHighest]) < gains[bestMargin] && gains[bestMargin] < gains[continuous] && gains[continuous] < gains[perfect]) {
		t.Errorf("gains in margin: %v", gains)
	}
}

func TestALongTrialMeasuresTheTrueGain(t *testing.T) {
	a, plan := airlineOf(t, network.Calm(), 0), mustPlan(t, 26)
	revenue, margin := a.gain(plan, nextHighest)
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
			const draws = 50 // of bidprices and shocks, over which the true gain is averaged
			var truth, found, covered [2]float64
			for replicate := range uint64(draws) {
				revenue, margin := airlineOf(b, specs, 1<<32+replicate).gain(plan, p)
				truth[0], truth[1] = truth[0]+revenue/draws, truth[1]+margin/draws
			}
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
