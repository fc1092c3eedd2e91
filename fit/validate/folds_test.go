package validate

import (
	"math"
	"slices"
	"testing"

	"farebench/fit/bookings"
	"farebench/fit/internal/segments"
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
