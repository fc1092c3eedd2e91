package tui

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"farebench/fit/bookings"
	"farebench/internal/calendar"
	"farebench/internal/numfmt"
	"farebench/samples/simulator"
	"farebench/scenario"
	"farebench/tui/internal/departures"
	"farebench/tui/internal/markets"
)

func asCSV(t *testing.T, table *bookings.Table) []byte {
	var file bytes.Buffer
	if err := simulator.WriteCSV(&file, table); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// fittedShell is the screen on a model that was fitted to a file of the table's bookings.
func fittedShell(t *testing.T, table *bookings.Table) *shell {
	s := shellWith(t, Options{Files: []string{writeFile(t, "bookings.csv", asCSV(t, table))}}, 140, 60)
	frameAfter(s, "esc")
	return s
}

func TestSensitivitiesOpenBesideAFittedModelOrAlone(t *testing.T) {
	t.Parallel()
	spec := simulator.Tiny(1)
	path := writeFile(t, "margins.csv", []byte("market,profit_margin\n"+spec.Name+",55\n"))
	s := fittedShell(t, simulator.New(spec).History())
	fitted := s.session.Book.Source().Model
	answer := func(key string) *scenario.Result {
		frameAfter(s, "esc", "o")
		typeText(s, path)
		frameAfter(s, "enter")
		see(t, s, "These are price sensitivities")
		frameAfter(s, key)
		see(t, s)
		return s.session.Result()
	}
	if answer("esc"); s.session.Book.Source().Model != fitted {
		t.Error("Esc changed the model")
	}
	for _, c := range []struct {
		key       string
		hasDemand bool
	}{{"b", true}, {"a", false}} {
		r := answer(c.key)
		if margin := numfmt.Fixed(r.Value(scenario.ProfitMargin).Number, 2); margin != "55.00" || r.Value(scenario.Demand).Known != c.hasDemand {
			t.Errorf("after %s the profit margin is %s and the demand %v:\n%s", c.key, margin, r.Value(scenario.Demand), see(t, s))
		}
	}
}

func TestSensitivitiesReplaceTheSampleWithNoQuestion(t *testing.T) {
	t.Parallel()
	s := sampleShell(t, 140, 40)
	s.openFile(writeFile(t, "margins.csv", []byte("market,profit_margin\nXXX-YYY,55\n")))
	see(t, s, "Opened margins.csv", "XXX-YYY", "55.00")
}

// The comparison runs in the background, and this test lets the race detector see it.
func TestRecentBookingsAreComparedInTheBackground(t *testing.T) {
	t.Parallel()
	spec := simulator.Tiny(1)
	history := simulator.New(spec).History()
	s := fittedShell(t, history)
	from := calendar.Date(slices.Max(history.Departure) + 1)
	spec.Changes = []simulator.Change{{From: from, Demand: -0.6}}
	recent := writeFile(t, "recent.csv", asCSV(t, simulator.New(spec).Sold(from, from.AddDate(0, 0, 41))))

	s.session.Showing = markets.Title
	frameAfter(s, "a")
	see(t, s, "There are no recent bookings")
	s.session.Recent = []string{writeFile(t, "replaced.csv", nil)}
	frameAfter(s) // starts a comparison that would fail, and which the next one cancels
	s.session.Recent = []string{recent}
	frameAfter(s, "+", "down")
	if screen := see(t, s, "recent.csv: The segment has moved"); strings.Contains(screen, "replaced.csv") {
		t.Errorf("the cancelled comparison shows:\n%s", screen)
	}
	frameAfter(s, "a")
	see(t, s, "[Sheet]", " now: demand -")
	if change := s.session.Result().Value(scenario.DemandAdjustment).Number; change > -0.4 || change < -0.8 {
		t.Errorf("the demand adjustment is %v, want about -0.6", change)
	}
}

func TestAPageSaysOnceWhatAMissingBidpriceAndCostMean(t *testing.T) {
	t.Parallel()
	table := simulator.New(simulator.Tiny(1)).History()
	hideColumns := strings.NewReplacer("bidprice", "unused1", "revenue", "unused2")
	path := writeFile(t, "bookings.csv", []byte(hideColumns.Replace(string(asCSV(t, table)))))
	s := shellWith(t, Options{Files: []string{path}, Today: calendar.Date(slices.Max(table.Departure) - 3)}, 140, 80)
	for _, title := range []string{departures.Title, "Sheet", "Model"} {
		frameAfter(s, "esc")
		s.session.Showing = title
		see(t, s)
		frameAfter(s, "w")
		screen := see(t, s, "No instrument corrects", "The data have no bidprice.", "The data have no revenue.")
		if strings.Contains(screen, "overstates") || title != "Model" && strings.Contains(screen, "alpha1") {
			t.Errorf("%s repeats the verdict or a warning:\n%s", title, screen)
		}
	}
}
