package tui

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/internal/numfmt"
	"farebench/samples/simulator"
	"farebench/scenario"
	"farebench/tui/internal/markets"
)

func frameAfter(s *shell, keys ...string) string {
	for _, name := range keys {
		s.press(keyNamed(name))
	}
	s.Update(nil)
	return s.View().Content
}

func TestATablesChartIsHeadedByItsResult(t *testing.T) {
	s := sampleShell(t, 140, 40)
	frameAfter(s, "tab", "tab", "v")
	see(t, s, "│ Optimal price  ", "── Bidprice 1.00  ━━ 20.00")
}

func TestMarketsSayWhichFlightEachSegmentIsPricedFor(t *testing.T) {
	s := sampleShell(t, 80, 24)
	frameAfter(s, "shift+tab")
	frameAfter(s, "down")
	see(t, s, "Priced for Fri 16 Jan 2026, 07:00, 14 days to go. Fitted on")
}

func TestAFlightBeyondTheDataSaysSoBesideItsFigures(t *testing.T) {
	s := sampleShell(t, 80, 24)
	typeInto(s, scenario.SeatsLeft, "40")
	s.session.Showing = "Flight"
	if screen := see(t, s, "Suggested bidprice"); strings.Contains(screen, "!") {
		t.Errorf("a flight within the data has a warning:\n%s", screen)
	}
	s.session.Showing = "Sheet"
	typeInto(s, scenario.DaysToDeparture, "100")
	s.session.Showing = "Flight"
	see(t, s, "! 45 of 101 days beyond the data", "! days to departure outside", "Q 154.00 ! beyond the data")
	frameAfter(s, "a")
	see(t, s, "effects out. Warning:", "days to departure outside the data.")
}

// Nothing of the fit arrives before the test takes it, so the cancel is in time on any machine.
func TestACancelledRefitLeavesTheModel(t *testing.T) {
	s := sampleShell(t, 80, 24)
	before := s.session.Book.Source().Model
	frameAfter(s, "shift+tab", "shift+tab", "f", "enter")
	if !strings.Contains(s.screen.Plain(), "Fitting again") {
		t.Errorf("no fit is running:\n%s", s.screen.Plain())
	}
	frameAfter(s, "esc")
	if see(t, s, "Cancelled. The model is as it was."); s.session.Book.Source().Model != before {
		t.Error("the model has changed")
	}
}

// BenchmarkTable50x50 changes an input, which works the whole table out anew, and draws the frame.
func BenchmarkTable50x50(b *testing.B) {
	for _, display := range []string{"numbers", "lines", "heat-map"} {
		b.Run(display, func(b *testing.B) {
			s := sampleShell(b, 200, 50)
			s.session.Showing = "Table"
			if err := s.session.Book.SetTable(0, scenario.TableSpec{
				Output: scenario.OptimalPrice,
				X:      scenario.Axis{Input: scenario.DaysToDeparture, Values: "0 to 49 by 1"},
				Y:      scenario.Axis{Input: scenario.DepartureTime, Values: "07:00 to 19:15 by 0.25"},
			}); err != nil {
				b.Fatal(err)
			}
			before := frameAfter(s, map[string][]string{"lines": {"v"}, "heat-map": {"v", "v"}}[display]...)
			for i := 0; b.Loop(); i++ {
				frame := frameAfter(s, "><"[i%2:i%2+1])
				if frame == before {
					b.Fatal("the key changed nothing")
				}
				before = frame
			}
		})
	}
}

// networkFile is the file of a model with seven segments to a market.
func networkFile(tb testing.TB, count int) string {
	set := new(bookings.Set)
	for i := range count {
		spec := simulator.Tiny(uint64(i))
		spec.Name, spec.Weekdays, spec.Weeks, spec.Horizon = fmt.Sprintf("AAA-%03d", i), nil, 16, 20
		set.Markets = append(set.Markets, simulator.New(spec).History())
	}
	m, err := fit.Estimate(tb.Context(), set, fit.Options{Settings: model.Settings{By: []string{"market", "weekday"}}})
	if err != nil {
		tb.Fatal(err)
	}
	path := tb.TempDir() + "/network.model"
	if err := m.Save(path); err != nil {
		tb.Fatal(err)
	}
	return path
}

// marketsShell shows the Markets view of a model that has just been opened, so that no segment has been read yet.
func marketsShell(tb testing.TB, path string) *shell {
	s := sampleShell(tb, 200, 50)
	m, err := model.Open(path)
	if err != nil {
		tb.Fatal(err)
	}
	s.session.Book, s.session.Selected, s.session.Showing = scenario.New(scenario.Source{Model: m}, nil), 0, markets.Title
	return s
}

func TestMarketsAnswerKeysBeforeAnySegmentIsPriced(t *testing.T) {
	s := marketsShell(t, networkFile(t, 3))
	frameAfter(s)
	if frame := frameAfter(s, "/", "0", "0", "2"); !strings.Contains(frame, "7 segments shown") || !strings.Contains(frame, "…") {
		t.Errorf("with nothing delivered yet:\n%s", s.screen.Plain())
	}
	frameAfter(s, "esc", ">") // overtakes the pricing under way
	s.session.Settle()
	frameAfter(s)
	book := s.session.Book
	for entry := 14; entry < 21; entry++ {
		if price := book.Field(scenario.OptimalPrice).Format(book.AtSegment(0, entry).Value(scenario.OptimalPrice)); !strings.Contains(s.screen.Plain(), price) {
			t.Errorf("no price %s in\n%s", price, s.screen.Plain())
		}
	}
}

// BenchmarkMarkets5040 opens the view on a whole network, and presses keys while its segments are read and priced.
func BenchmarkMarkets5040(b *testing.B) {
	path := networkFile(b, 720)
	keys := strings.Fields("end right right pgup r / 7 1 backspace backspace esc home")
	var screenful, all, slowestKey, allKeys time.Duration
	pressed := 0
	for b.Loop() {
		s := marketsShell(b, path)
		start := time.Now()
		for frameAfter(s); strings.Contains(s.screen.Plain(), " … "); frameAfter(s) {
			(<-s.session.Posted())()
		}
		screenful += time.Since(start)
		for ; s.session.Busy(); pressed++ {
			posted := <-s.session.Posted()
			before := time.Now()
			posted() // a key may have to wait for this too
			frameAfter(s, keys[pressed%len(keys)])
			slowestKey, allKeys = max(slowestKey, time.Since(before)), allKeys+time.Since(before)
		}
		all += time.Since(start)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(screenful.Seconds()*1e3/float64(b.N), "ms/first-screenful")
	b.ReportMetric(all.Seconds()*1e3/float64(b.N), "ms/all-priced")
	b.ReportMetric(allKeys.Seconds()*1e3/float64(pressed), "ms/key")
	b.ReportMetric(slowestKey.Seconds()*1e3, "ms/slowest-key")
}

func TestTheFlightViewSellsAtTheOwnPriceWithinTheSeats(t *testing.T) {
	t.Parallel()
	s := sampleShell(t, 100, 30)
	frameAfter(s, "n")
	typeInto(s, scenario.SeatsLeft, "3")
	typeInto(s, scenario.OwnPrice, "50")
	s.session.Showing = "Flight"
	revenue := numfmt.Fixed(3*s.session.Result().Cost.Revenue(50), 0) // at that price the seats are sure to go
	screen := see(t, s, "From today, within the seats left", "own 50.00", "Own price")
	if !regexp.MustCompile(`Bookings +3\.0 +[0-3]\.\d .*\n.*Revenue +` + revenue + ` `).MatchString(screen) {
		t.Errorf("no 3 bookings for %s in\n%s", revenue, screen)
	}
}
