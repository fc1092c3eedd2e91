package validate

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"farebench/fit/bookings"
	"farebench/fit/internal/segments"
	"farebench/internal/longtest"
	"farebench/samples/simulator"
)

func tinyHistory(t *testing.T, table *bookings.Table) *segments.History {
	t.Helper()
	split, _, err := segments.Split(&bookings.Set{Markets: []*bookings.Table{table}}, Options{}.Fit.Settings)
	if err != nil {
		t.Fatal(err)
	}
	return split[0].History()
}

func TestFoldsAreEvenAndSeeded(t *testing.T) {
	h := tinyHistory(t, simulator.New(simulator.Tiny(1)).History())
	foldOf, dealt := deal(h, 7, 1)
	sizes := make([]int, 7)
	for _, fold := range foldOf {
		sizes[fold]++
	}
	if dealt != 90 || slices.Min(sizes) != 12 || slices.Max(sizes) != 13 {
		t.Errorf("%d flights in folds of %v", dealt, sizes)
	}
	again, _ := deal(h, 7, 1)
	other, _ := deal(h, 7, 2)
	if !slices.Equal(foldOf, again) || slices.Equal(foldOf, other) {
		t.Error("the folds do not follow the seed")
	}
}

// All but one flight of a fold get other bookings, prices and bidprices, and that one gets other bookings. If any of it
// reached a first stage, a demand stage or a baseline, that flight's forecasts would move.
func TestNothingHeldOutReachesAFit(t *testing.T) {
	h := tinyHistory(t, simulator.New(simulator.Tiny(2)).History())
	r, err := newRun(Options{Folds: 3})
	if err != nil {
		t.Fatal(err)
	}
	foldOf, _ := deal(h, r.Folds, r.Seed)
	before, err := r.forecastFolds(t.Context(), h, foldOf, 1)
	if err != nil {
		t.Fatal(err)
	}
	for row, flight := range h.FlightOf {
		if foldOf[flight] == foldOf[0] {
			h.Bookings[row] += float64(row % 3)
		}
		if foldOf[flight] == foldOf[0] && flight != 0 {
			h.Price[row] *= 1.3
			h.Bidprice[row] += 9
		}
	}
	after, err := r.forecastFolds(t.Context(), h, foldOf, 1)
	if err != nil {
		t.Fatal(err)
	}
	rows := slices.Index(h.FlightOf, 1)
	otherFold := slices.IndexFunc(h.FlightOf, func(flight int32) bool { return foldOf[flight] != foldOf[0] })
	for i := range models {
		if !slices.Equal(before[i][:rows], after[i][:rows]) {
			t.Errorf("model %d saw its held-out fold", i)
		}
		if before[i][otherFold] == after[i][otherFold] {
			t.Errorf("model %d did not learn from the changed flights when they were not held out", i)
		}
	}
}

func TestScoresByHand(t *testing.T) {
	// Two flights of two days each. The second flight's first day has two prices.
	h := &segments.History{
		Table:    &bookings.Table{Bookings: []float64{1, 2, 0, 0, 0}, Exposure: []float64{1, 1, 0.5, 0.5, 1}},
		FlightOf: []int32{0, 0, 1, 1, 1},
	}
	forecast := []float64{2, 5, 0.25, 0.25, 0.5}
	var s Segment
	s.score(h, []int{0, 1}, &forecasts{forecast, forecast, forecast, forecast})
	deviance := 2 * (math.Log(0.5) + 1 + 2*math.Log(0.4) + 3 + 1)
	want := Score{"workbench", math.Sqrt(17.0 / 2), 2.5, math.Ln2, 5.0 / 11, deviance / 4}
	for _, m := range Measures() {
		if got := m.Of(s.Scores[0]); math.Abs(got-m.Of(want)) > 1e-12 {
			t.Errorf("%s is %v, want %v", m.Label, got, m.Of(want))
		}
	}
}

func TestTheGapsVarianceIsThatOverRepeatedSamples(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	r := rand.New(rand.NewPCG(1, 1))
	var gaps, variances []float64
	for range 2000 {
		a, b := make([]total, 200), make([]total, 200)
		for i := range a {
			booked := 50 * math.Exp(0.2*r.NormFloat64())
			a[i], b[i] = total{booked: booked, forecast: 50}, total{booked: booked, forecast: 50 * math.Exp(0.1*r.NormFloat64())}
		}
		first, second := scoreOf("a", a, 1).RMSLE, scoreOf("b", b, 1).RMSLE
		gaps, variances = append(gaps, first-second), append(variances, gapVariance(a, b, first, second))
	}
	if ratio := stat.Mean(variances, nil) / stat.Variance(gaps, nil); math.Abs(ratio-1) > 0.1 {
		t.Errorf("the stated variance is %.2f times the real one", ratio)
	}
}

func TestTheVerdictOwnsUpToLosingAndToCloseCalls(t *testing.T) {
	scores := Scores{{ours, 2, 2, 0.22, 2, 1}, {"fcst", 1, 1, 0.3, 1, 2}, {"em", 3, 3, 0.3, 3, 3}, {"wp", 3, 3, 0.2, 3, 3}}
	for variance, want := range map[float64]string{1e-6: "give or take 1.0%: more than chance explains.", 4e-4: "give or take 19.6%: too close to call."} {
		r := Result{Average: scores, Segments: []Segment{{Scores: scores, leadVariance: [models]float64{3: variance}}}}
		want = "Lowest error: workbench by Deviance; fcst by RMSE, MAD, SMAPE; wp by RMSLE. " +
			"The RMSLE of workbench is 10.0% above that of wp, the best baseline, " + want
		if got := r.Verdict(); got != want {
			t.Errorf("got %s", got)
		}
	}
}

func TestAGapTooSmallToPrintIsNoWin(t *testing.T) {
	scores := Scores{{ours, 1, 1, 0.19999, 1, 1}, {"fcst", 2, 2, 0.2, 2, 2}, {"em", 3, 3, 0.3, 3, 3}, {"wp", 3, 3, 0.3, 3, 3}}
	r := Result{Average: scores, Segments: []Segment{{Scores: scores}}}
	want := "Lowest error: workbench by every measure. The RMSLE of workbench is level with that of fcst, the best baseline."
	if got := r.Verdict(); got != want {
		t.Errorf("got %s", got)
	}
}
