package tui

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"

	"farebench/fit"
	"farebench/internal/calendar"
	"farebench/internal/numfmt"
	"farebench/internal/schedule"
	"farebench/samples/simulator"
	"farebench/scenario"
	"farebench/tui/internal/departures"
)

// A history is a file of bookings, and a day on which some of its flights are open.
type history struct {
	bookings []byte
	today    time.Time
}

// airline is half a year of a simulated market whose seats run out.
var airline = sync.OnceValue(func() history {
	spec := simulator.Airline(1)
	spec.Weeks = 26
	table := simulator.New(spec).History()
	var file bytes.Buffer
	if err := simulator.WriteCSV(&file, table); err != nil {
		panic(err)
	}
	return history{file.Bytes(), calendar.Date(slices.Max(table.Departure) - 50)}
})

func writeFile(tb testing.TB, name string, content []byte) string {
	path := filepath.Join(tb.TempDir(), name)
	if err := os.WriteFile(path, content, 0o666); err != nil {
		tb.Fatal(err)
	}
	return path
}

// worklistShell is the screen on the airline's bookings, with its flights priced.
func worklistShell(t *testing.T, width, height int) *shell {
	t.Parallel()
	a := airline()
	s := shellWith(t, Options{Files: []string{writeFile(t, "bookings.csv", a.bookings)}, Today: a.today}, width, height)
	see(t, s, "[Departures]", "Most to gain first", "Gain: ")
	return s
}

// pricedAnew is what the engine says of the screen's scenarios, with nothing reused.
func pricedAnew(t *testing.T, s *shell) *schedule.Results {
	flights, err := s.session.Flights.Read(t.Context(), s.session.Book.Sheet, nil)
	if err != nil {
		t.Fatal(err)
	}
	results, err := schedule.Price(t.Context(), s.session.Book.Sheet, flights, schedule.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return results
}

func typeText(s *shell, text string) { frameAfter(s, strings.Split(text, "")...) }

func cursorLine(t *testing.T, s *shell) string {
	for line := range strings.Lines(see(t, s)) {
		if strings.Contains(line, "▸") {
			return line
		}
	}
	return ""
}

func TestTheTotalsFollowTheSheet(t *testing.T) {
	s := worklistShell(t, 80, 24)
	frameAfter(s, "shift+tab", "n")
	typeInto(s, scenario.Alpha0, "+10")
	frameAfter(s, "tab")
	// With prices held, 10 more for each passenger is all that changes.
	total := pricedAnew(t, s).Total(1)
	screen := see(t, s, "prices held", "repriced", "Cost per seat α0 =base+10",
		"▼"+numfmt.Fixed(10*total.Base.Bookings, 0), "▼"+numfmt.Fixed(-total.Change.Value, 0), numfmt.Fixed(total.Change.Low, 0)+" to ")
	if strings.Contains(screen, "no price") {
		t.Errorf("repricing lost a flight:\n%s", screen)
	}
	frameAfter(s, "u")
	if screen := see(t, s, "as the baseline"); strings.Contains(screen, "▼") {
		t.Errorf("the undone change still shows:\n%s", screen)
	}
}

func TestTheWorklistIsFilteredSortedAndGrouped(t *testing.T) {
	s := worklistShell(t, 140, 40)
	results := pricedAnew(t, s)
	first, flights := results.Worklist(0)[0], results.Flights.List
	see(t, s, "╭ "+first.String(), "booked", "advised", "price kept", "usual")

	frameAfter(s, "/")
	typeText(s, numfmt.ISODate(first.Departure))
	frameAfter(s, "enter")
	sameDay := slices.DeleteFunc(slices.Clone(results.Departures(0)), func(d *schedule.Departure) bool { return d.Departure != first.Departure })
	see(t, s, fmt.Sprintf("%d of %d flights", len(sameDay), len(flights)), numfmt.Fixed(schedule.Sum(sameDay).Sales.Net, 0))

	frameAfter(s, "esc")
	for tries := 0; tries < 20 && !strings.Contains(see(t, s), "Seats↓"); tries++ {
		frameAfter(s, "left")
	}
	frameAfter(s, "r")
	fewest := slices.MinFunc(flights, func(a, b *schedule.Flight) int { return int(a.SeatsLeft - b.SeatsLeft) })
	see(t, s, "Seats↑", "╭ "+fewest.String())

	frameAfter(s, "g", "g", "end")
	months := schedule.ByMonth.Groups(results.Departures(0))
	last := months[len(months)-1]
	if line := cursorLine(t, s); !strings.Contains(line, last.Group) || !strings.Contains(line, numfmt.Fixed(last.Sales.Net, 0)) {
		t.Errorf("the last month is %q, want %+v", line, last.Total)
	}
	frameAfter(s, "enter")
	see(t, s, fmt.Sprintf("%d of %d flights", len(last.Departures), len(flights)))
	frameAfter(s, "esc")
	see(t, s, "By month")
}

func TestDecisionsAreUndoneAndExported(t *testing.T) {
	s := worklistShell(t, 140, 40)
	list := pricedAnew(t, s).Worklist(0)
	frameAfter(s, "e")
	see(t, s, "No price has been decided yet")
	frameAfter(s, "a", "p", "0", "enter")
	see(t, s, "is not a price")
	frameAfter(s, "backspace", "7", "7", "7", "enter", "space", "a")
	see(t, s, "2 accepted, 1 overridden, 1 skipped", "= 777.00", "unsaved")
	frameAfter(s, "u")
	see(t, s, "1 accepted, 1 overridden, 1 skipped")

	export := func(path string) {
		frameAfter(s, "e")
		s.Update(tea.PasteMsg{Content: path})
		frameAfter(s, "enter")
	}
	export(s.options.Files[0])
	see(t, s, "The flights were read from that file")
	frameAfter(s, "esc")
	path := filepath.Join(t.TempDir(), "prices.csv")
	export(path)
	see(t, s, "Wrote 2 flights")
	content, _ := os.ReadFile(path)
	rows, err := csv.NewReader(bytes.NewReader(content)).ReadAll()
	if err != nil || len(rows) != 3 {
		t.Fatalf("%v in\n%s", err, content)
	}
	price := slices.Index(rows[0], "price")
	for d, want := range map[*schedule.Departure]float64{list[0]: list[0].Advised, list[1]: 777} {
		if !slices.ContainsFunc(rows, func(row []string) bool {
			return slices.Contains(row, numfmt.ISODate(d.Departure)) && row[price] == fmt.Sprint(want)
		}) {
			t.Errorf("%s is not at %v in\n%s", d, want, content)
		}
	}
	export(path)
	see(t, s, "already exists")
}

func TestAdviceThatIsBeingRepricedCannotBeAccepted(t *testing.T) {
	s := worklistShell(t, 80, 24)
	frameAfter(s, ">", "a") // nothing of the new prices arrives before the test takes it
	if see(t, s, "being priced again"); len(s.session.Book.Decisions().List) > 0 {
		t.Error("the old advice was accepted")
	}
	frameAfter(s, "A")
	gaining := slices.DeleteFunc(pricedAnew(t, s).Worklist(0), func(d *schedule.Departure) bool { return d.Unreliable || d.Untried || !(d.Gain > 0) })
	see(t, s, fmt.Sprint(len(gaining), " accepted"))
}

func TestEnterMakesTheFlightAScenario(t *testing.T) {
	s := worklistShell(t, 140, 50)
	first := pricedAnew(t, s).Worklist(0)[0]
	frameAfter(s, "enter")
	see(t, s, "[Sheet]", "Added "+first.String(), "Own price loses")
	if r := s.session.Result(); math.Abs(r.Optimum.Price-first.OptimalPrice) > 0.01 || r.Value(scenario.SeatsLeft).Number != first.SeatsLeft {
		t.Errorf("the Sheet has a price of %v, and the list %v", r.Optimum.Price, first.OptimalPrice)
	}
}

// scheduleShell is the screen on a model of the airline, and a schedule of so many flights over the next 60 days.
func scheduleShell(tb testing.TB, flights int) *shell {
	a := airline()
	m, err := fit.Files(tb.Context(), []string{writeFile(tb, "bookings.csv", a.bookings)}, fit.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	files := []string{filepath.Join(tb.TempDir(), "airline.model")}
	if err := m.Save(files[0]); err != nil {
		tb.Fatal(err)
	}
	rows := bytes.NewBufferString("flight,departure_date,seats_left,price\n")
	for k := range flights {
		fmt.Fprintf(rows, "%d,%s,%d,%d\n", k, a.today.AddDate(0, 0, 50-7*(k%8)).Format(time.DateOnly), 1+k%120, 80+k%200)
	}
	if flights > 0 {
		files = append(files, writeFile(tb, "schedule.csv", rows.Bytes()))
	}
	s := shellWith(tb, Options{Files: files, Today: a.today}, 140, 40)
	s.session.Settle()
	frameAfter(s)
	return s
}

func TestAModelAloneOffersItsTimetableAndTakesAScheduleLater(t *testing.T) {
	t.Parallel()
	s := scheduleShell(t, 0)
	s.session.Showing = departures.Title
	see(t, s, "No flights are open")
	frameAfter(s, "t")
	see(t, s, "seats unlimited, the model's timetable", "╭ Flights · ")
	frameAfter(s, "a")
	see(t, s, "These flights are the model's timetable")

	s.openFile(writeFile(t, "schedule.csv", []byte("flight,departure_date,seats_left\nXY 12,"+airline().today.AddDate(0, 0, 50).Format(time.DateOnly)+",9\n")))
	see(t, s)
	see(t, s, "1 flight, ", "XY 12")
}

// BenchmarkDepartures changes the demand of every flight, and presses further keys until the new totals are drawn.
func BenchmarkDepartures(b *testing.B) {
	for _, flights := range []int{200, 1000, 10_000} {
		b.Run(fmt.Sprint(flights), func(b *testing.B) {
			s := scheduleShell(b, flights)
			keys := strings.Fields("down right r / 1 backspace esc end a g g g g home")
			var repricing, slowestKey time.Duration
			for i := 0; b.Loop(); i++ {
				before, start := frameAfter(s), time.Now()
				frameAfter(s, "><"[i%2:i%2+1])
				s.session.Settle()
				if frameAfter(s) == before {
					b.Fatal("the key changed nothing")
				}
				repricing += time.Since(start)

				frameAfter(s, "+-"[i%2:i%2+1]) // these keys are pressed while the flights are priced
				for _, key := range keys {
					start := time.Now()
					frameAfter(s, key)
					slowestKey = max(slowestKey, time.Since(start))
				}
				s.session.Settle()
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(repricing.Seconds()*1e3/float64(b.N), "ms/key-to-totals")
			b.ReportMetric(slowestKey.Seconds()*1e3, "ms/slowest-key")
		})
	}
}
