package validate_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/fit/validate"
	"farebench/internal/calendar"
	"farebench/internal/longtest"
	"farebench/samples/simulator"
)

func Example() {
	history := simulator.New(simulator.Tiny(1)).History()
	result, err := validate.Run(context.Background(), &bookings.Set{Markets: []*bookings.Table{history}}, validate.Options{Folds: 3})
	if err != nil {
		log.Fatal(err)
	}
	for _, measure := range validate.Measures() {
		if measure.Name == "deviance" {
			fmt.Println(result.Average.Ranked(measure)[0].Model, "is best on", result.Segments[0].Flights, "flights")
		}
	}
	// Output: workbench is best on 90 flights
}

func setOf(tables ...*bookings.Table) *bookings.Set { return &bookings.Set{Markets: tables} }

func mustRun(t *testing.T, set *bookings.Set, options validate.Options) *validate.Result {
	t.Helper()
	result, err := validate.Run(t.Context(), set, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestOursComesCloseToTheTruthAndBeatsTheBaselines(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	spec := simulator.Dense(2)
	spec.Services, spec.Horizon, spec.PerFlight, spec.DayShock = 5, 30, 90, 0
	market := simulator.New(spec)
	table := market.History()
	misses := make([]float64, table.Rows()/spec.Horizon)
	for row, price := range table.Price {
		demand := market.Demand(calendar.Date(table.Departure[row]), float64(table.Minute[row])/60, int(table.DaysToDeparture[row]))
		misses[row/spec.Horizon] += demand.Bookings(price) - table.Bookings[row]
	}
	truthMAD := 0.0
	for _, miss := range misses {
		truthMAD += math.Abs(miss) / float64(len(misses))
	}
	result := mustRun(t, setOf(table), validate.Options{Folds: 4})
	if ratio := result.Average[0].MAD / truthMAD; ratio < 0.98 || ratio > 1.1 {
		t.Errorf("our MAD is %.3f times that of the true demand", ratio)
	}
	if got := result.Verdict(); !strings.HasPrefix(got, "Lowest error: workbench by every measure.") || !strings.Contains(got, "below that of fcst") {
		t.Errorf("%s\n%+v", got, result.Average)
	}
}

func TestWhatIfLeavesOutTheResidualAndTouchesNoBaseline(t *testing.T) {
	spec := simulator.Tiny(3)
	spec.PerFlight, spec.DayShock = 120, 0.5
	set := setOf(simulator.New(spec).History())
	observed, whatIf := mustRun(t, set, validate.Options{Folds: 2}).Average, mustRun(t, set, validate.Options{Folds: 2, WhatIf: true}).Average
	if whatIf[0].Deviance < 1.1*observed[0].Deviance || !slices.Equal(observed[1:], whatIf[1:]) {
		t.Errorf("with the residual %+v\nwithout %+v", observed, whatIf)
	}
}

func TestRowOrderAndJobsChangeNothing(t *testing.T) {
	table := simulator.New(simulator.Tiny(4)).History()
	var rows []int32
	for _, row := range rand.New(rand.NewPCG(1, 1)).Perm(table.Rows()) {
		rows = append(rows, int32(row))
	}
	one, many := validate.Options{Folds: 2}, validate.Options{Folds: 2}
	one.Fit.Jobs, many.Fit.Jobs = 1, 5
	if a, b := mustRun(t, setOf(table), one), mustRun(t, setOf(table.Select(rows)), many); !reflect.DeepEqual(a, b) {
		t.Errorf("%+v\n%+v", a, b)
	}
}

func TestOneBadSegmentDoesNotCostTheOthers(t *testing.T) {
	spec := simulator.Tiny(5)
	good := simulator.New(spec).History()
	spec.Name = "AAA-CCC"
	flat := simulator.New(spec).Departing(spec.First, spec.First.AddDate(0, 6, 0), func(simulator.Day) float64 { return 99 })
	done := 0.0
	result := mustRun(t, setOf(good, flat), validate.Options{Folds: 2, Progress: func(share float64) { done = share }})
	if !strings.Contains(result.Segments[1].Failure, "one price only") || !slices.Equal(result.Average, result.Segments[0].Scores) ||
		!strings.Contains(strings.Join(result.Notices, " "), "AAA-CCC Thu is not scored") || math.Abs(done-1) > 1e-9 {
		t.Errorf("%+v, progress %v", result, done)
	}
	only := mustRun(t, setOf(good, flat), validate.Options{Folds: 2, Only: &result.Segments[0].Key})
	if len(only.Segments) != 1 || !slices.Equal(only.Average, result.Average) {
		t.Errorf("the first segment alone gives %+v", only)
	}
}

func TestAPooledSegmentIsScoredOnlyOnTheWeekdaysItPrices(t *testing.T) {
	spec := simulator.Tiny(6)
	spec.Weekdays = []time.Weekday{time.Monday, time.Thursday}
	table := simulator.New(spec).History()
	var rows []int32
	for row, day := range table.Departure {
		if calendar.Weekday(day) == time.Thursday || day < calendar.Day(spec.First)+28 {
			rows = append(rows, int32(row))
		}
	}
	result := mustRun(t, setOf(table.Select(rows)), validate.Options{Folds: 2, Only: &model.Key{Market: spec.Name, Weekdays: spec.Weekdays[:1]}})
	if len(result.Segments) != 1 || result.Segments[0].Flights != 12 {
		t.Errorf("got %+v, want the 12 Monday flights", result.Segments)
	}
}

func TestAShopsTableWithARareLabel(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	table := &bookings.Table{Factors: []bookings.Factor{{Name: "shop", Levels: []string{"north", "south", "pop-up"}}}}
	for row := range 300 {
		price := 5 + 5*r.Float64()
		table.Price, table.Bookings = append(table.Price, price), append(table.Bookings, math.Round(float64(1+row%2)*90*math.Exp(-price/3)*(0.8+0.4*r.Float64())))
		table.Factors[0].Codes = append(table.Factors[0].Codes, int32(row%2))
	}
	table.Factors[0].Codes[0] = 2
	scores := mustRun(t, setOf(table), validate.Options{Folds: 3}).Average
	if ours, fcst, wp := scores[0].RMSE, scores[1].RMSE, scores[3].RMSE; !(math.Abs(ours/fcst-1) < 0.05 && ours < wp/2) {
		t.Errorf("ours and fcst both hold this demand, and wp does not, but the scores are %+v", scores)
	}
}

func TestRefusals(t *testing.T) {
	set := setOf(simulator.New(simulator.Tiny(8)).History())
	for want, options := range map[string]validate.Options{
		"Give 2 or more":             {Folds: 1},
		"90 flights, too few for 91": {Folds: 91},
		"no rows for XXX":            {Only: &model.Key{Market: "XXX"}},
	} {
		if _, err := validate.Run(t.Context(), set, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := validate.Run(ctx, set, validate.Options{Progress: func(float64) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled run gives %v", err)
	}
	cancel()
}
