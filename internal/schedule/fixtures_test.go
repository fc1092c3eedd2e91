package schedule_test

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/internal/calendar"
	"farebench/internal/schedule"
	"farebench/pricing"
	"farebench/samples/simulator"
	"farebench/scenario"
)

// An airline is simulated markets, a model of their history, and the sales of later flights up to today.
type airline struct {
	markets []*simulator.Market
	model   *model.Model
	ladders pricing.Ladders
	today   time.Time
	recent  *bookings.Set
}

func newAirline(settings model.Settings, specs ...simulator.Spec) (a airline) {
	history := new(bookings.Set)
	a.today, a.recent = specs[0].First.AddDate(0, 0, 7*specs[0].Weeks+specs[0].Horizon), new(bookings.Set)
	for _, spec := range specs {
		m := simulator.New(spec)
		a.markets, history.Markets = append(a.markets, m), append(history.Markets, m.History())
		a.recent.Markets = append(a.recent.Markets, m.Sold(a.today.AddDate(0, 0, -spec.Horizon), a.today))
		a.ladders = append(a.ladders, pricing.MarketLadder{Market: spec.Name, Ladder: m.Ladder()})
	}
	var err error
	if a.model, err = fit.Estimate(context.Background(), history, fit.Options{Settings: settings}); err != nil {
		panic(err)
	}
	return a
}

// small has two markets, each with three flights on Thursdays and Saturdays that sell for 30 days.
var small = sync.OnceValue(func() airline {
	var specs []simulator.Spec
	for seed, name := range []string{"AAA-BBB", "AAA-CCC"} {
		spec := simulator.Airline(uint64(seed + 1))
		spec.Name, spec.Weekdays, spec.Fare = name, []time.Weekday{time.Thursday, time.Saturday}, 120+60*float64(seed)
		spec.Weeks, spec.Services, spec.Horizon, spec.PerFlight, spec.Seats, spec.Transfer = 40, 3, 30, 70, 70, 0
		specs = append(specs, spec)
	}
	return newAirline(model.Settings{}, specs...)
})

func (a airline) flights(t testing.TB) *schedule.Flights {
	t.Helper()
	flights, err := schedule.FromBookings(a.recent, calendar.Day(a.today))
	must(t, err)
	return flights
}

// book has Base, and a scenario for each list of entries such as "alpha0==base+10".
func (a airline) book(t testing.TB, scenarios ...string) *scenario.Book {
	t.Helper()
	b := scenario.New(scenario.Source{Model: a.model}, a.ladders)
	for _, entries := range scenarios {
		i := b.Add()
		for entry := range strings.FieldsSeq(entries) {
			name, text, _ := strings.Cut(entry, "=")
			must(t, b.Enter(i, name, text))
		}
	}
	return b
}

func price(t testing.TB, b *scenario.Book, flights *schedule.Flights) *schedule.Results {
	t.Helper()
	r, err := schedule.Price(t.Context(), b.Sheet, flights, schedule.Options{})
	must(t, err)
	return r
}

func scheduleFile(t testing.TB, text string) schedule.File {
	t.Helper()
	path := filepath.Join(t.TempDir(), "schedule.csv")
	must(t, os.WriteFile(path, []byte(text), 0o666))
	return schedule.File{Path: path}
}

// scheduled reads rows of market, days to departure, seats left, price and bidprice, for flights at 08:00.
func (a airline) scheduled(t testing.TB, b *scenario.Book, rows ...string) *schedule.Flights {
	t.Helper()
	text := "flight,departure_date,departure_time,market,seats_left,price,bidprice\n"
	for i, row := range rows {
		cells := strings.Split(row, ",")
		days, err := time.ParseDuration(cells[1] + "h")
		must(t, err)
		text += strings.Join(append([]string{string(rune('A' + i)), a.today.Add(24 * days).Format(time.DateOnly), "08:00", cells[0]}, cells[2:]...), ",") + "\n"
	}
	flights, err := scheduleFile(t, text).Read(t.Context(), b.Inputs(), a.today)
	must(t, err)
	return flights
}

// named finds a flight of scheduled by its letter.
func named(r *schedule.Results, i int, letter string) *schedule.Departure {
	for _, d := range r.Departures(i) {
		if d.Number == letter {
			return d
		}
	}
	return nil
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func near(t testing.TB, what string, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Errorf("%s is %.8g, want %.8g within %.2g", what, got, want, within)
	}
}
