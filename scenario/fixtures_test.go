package scenario

import (
	"context"
	"math"
	"strings"
	"sync"
	"testing"
	"time"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/pricing"
	"farebench/samples/simulator"
)

var workedLadder = pricing.Ladder{
	{Class: "Y", Price: 379}, {Class: "B", Price: 309}, {Class: "M", Price: 259}, {Class: "U", Price: 219},
	{Class: "H", Price: 185}, {Class: "Q", Price: 155}, {Class: "V", Price: 129}, {Class: "W", Price: 109},
	{Class: "S", Price: 89}, {Class: "T", Price: 75}, {Class: "L", Price: 59}, {Class: "K", Price: 49},
}

// workedTable is noise-free bookings of 2·exp(−(price − 120)/80), in a currency worth 1/unit.
func workedTable(unit float64) *bookings.Table {
	table := new(bookings.Table)
	for range 50 {
		for _, fare := range workedLadder {
			table.Price = append(table.Price, fare.Price*unit)
			table.Bookings = append(table.Bookings, 2*math.Exp(-(fare.Price-120)/80))
		}
	}
	return table
}

func estimate(settings model.Settings, tables ...*bookings.Table) *model.Model {
	m, err := fit.Estimate(context.Background(), &bookings.Set{Markets: tables}, fit.Options{Settings: settings})
	if err != nil {
		panic(err)
	}
	return m
}

var workedModel = sync.OnceValue(func() *model.Model { return estimate(model.Settings{}, workedTable(1)) })

var networkModel = sync.OnceValue(func() *model.Model {
	return estimate(model.Settings{By: []string{"market", "weekday"}}, networkTables()...)
})

// networkTables has two simulated markets on Mondays and Thursdays, a covariate, and a factor whose name is taken.
func networkTables() (tables []*bookings.Table) {
	for seed, name := range []string{"AAA-BBB", "AAA-CCC"} {
		spec := simulator.Tiny(uint64(seed + 1))
		spec.Name, spec.Weekdays, spec.Fare = name, []time.Weekday{time.Monday, time.Thursday}, 120+60*float64(seed)
		spec.Services, spec.Horizon, spec.PerFlight = 3, 30, 90
		table := simulator.New(spec).History()
		fuel, class := bookings.Covariate{Name: "Fuel price"}, bookings.Factor{Name: "Class", Levels: []string{"economy", "premium"}}
		for row := range table.Rows() {
			fuel.Values = append(fuel.Values, 60+float64(table.Departure[row]*37%41))
			class.Codes = append(class.Codes, table.Departure[row]/7%2)
		}
		table.Covariates, table.Factors = []bookings.Covariate{fuel}, []bookings.Factor{class}
		tables = append(tables, table)
	}
	return tables
}

func workedBook(t testing.TB) *Book {
	b := New(Source{Model: workedModel()}, pricing.Ladders{{Ladder: workedLadder}})
	enter(t, b, 0, "alpha0=14", "alpha1=8%", "bidprice=20")
	return b
}

func networkBook() *Book { return New(Source{Model: networkModel()}, nil) }

// enter types entries of the form name=text into a scenario.
func enter(t testing.TB, b *Book, i int, entries ...string) {
	t.Helper()
	for _, entry := range entries {
		name, text, _ := strings.Cut(entry, "=")
		if err := b.Enter(i, name, text); err != nil {
			t.Fatalf("%s: %v", entry, err)
		}
	}
}

// shows checks pairs of the form name=text against what the sheet shows for a scenario.
func shows(t *testing.T, s *Book, i int, pairs ...string) {
	t.Helper()
	for _, pair := range pairs {
		name, want, _ := strings.Cut(pair, "=")
		if got := s.Field(name).Format(s.Result(i).Value(name)); got != want {
			t.Errorf("%s of %s shows %q, want %q (%v)", name, s.Name(i), got, want, s.Result(i).Err)
		}
	}
}

func near(t *testing.T, what string, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Errorf("%s is %.6f, want %.6f", what, got, want)
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func refused(t *testing.T, err error, saying string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), saying) {
		t.Errorf("got %v, want an error saying %q", err, saying)
	}
}

// values lists every input and result but the warnings and the seat values.
func values(r *Result) (all []Value) {
	for _, in := range r.sheet.inputs {
		all = append(all, in.Of(r))
	}
	for _, f := range r.sheet.outputs {
		if f.Name != Warnings {
			all = append(all, f.Of(r))
		}
	}
	return all
}
