package ladders

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"farebench/internal/calendar"
	"farebench/internal/schedule"
	"farebench/internal/schedule/ladders/design"
	"farebench/internal/schedule/quote"
	"farebench/pricing"
	"farebench/samples"
	"farebench/samples/simulator"
	"farebench/scenario"
)

const market = "AAA-BBB"

var fenced = pricing.Ladder{{Class: "Y", Price: 259}, {Class: "M", Price: 149, AdvancePurchase: 3}, {Class: "Q", Price: 89, AdvancePurchase: 14}}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func sampleBook(t testing.TB, ladders ...pricing.MarketLadder) *scenario.Book {
	m, err := samples.Model()
	must(t, err)
	return scenario.New(scenario.Source{Model: m}, ladders)
}

func yearOf(t testing.TB, b *scenario.Book) *schedule.Flights {
	year, err := Year(b.Source().Model, market)
	must(t, err)
	return year
}

func run(t testing.TB, basis *Basis, request Request) *Study {
	t.Helper()
	study, err := Run(t.Context(), basis, request)
	must(t, err)
	return study
}

func near(t *testing.T, what string, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got/want-1) <= within) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func TestAReviewOfQueriesAddsUpTheirPrices(t *testing.T) {
	t.Parallel()
	b := sampleBook(t, pricing.MarketLadder{Ladder: fenced})
	must(t, b.Enter(0, scenario.Market, market))
	queries, margin, continuous := "days_to_departure,bidprice\n", 0.0, 0.0
	for days := range 30 {
		queries += fmt.Sprintf("%d,%d\n", days, 9*days)
		must(t, b.Set(0, scenario.DaysToDeparture, scenario.Number(float64(days))))
		must(t, b.Set(0, scenario.Bidprice, scenario.Number(float64(9*days))))
		margin, continuous = margin+b.Result(0).Value(scenario.BestFareMargin).Number, continuous+b.Result(0).Optimum.ExpectedMargin
	}
	basis, err := Queries(t.Context(), b.Sheet, 0, quote.File{Path: "-", Stdin: strings.NewReader(queries + "5,-1\n")})
	must(t, err)
	study := run(t, basis, Request{})
	near(t, "the margin", study.Markets[0].Present.Total.Margin, margin, 1e-9)
	near(t, "the margin of continuous prices", study.Markets[0].Present.Continuous.Margin, continuous, 1e-9)
	if notices := strings.Join(study.Notices, " "); !strings.Contains(notices, "row 32") {
		t.Errorf("the row with no price is not named in %q", notices)
	}
}

// With unlimited seats, the totals of impact are the plain sum over every flight and day.
func TestFlightsAndTheirSampledYearSellWhatTheScheduleSells(t *testing.T) {
	t.Parallel()
	b := sampleBook(t, pricing.MarketLadder{Ladder: fenced})
	year := yearOf(t, b)
	flights := year.Between(year.Today, year.Today+13).With(scenario.Bidprice, scenario.Number(20))
	results, err := schedule.Price(t.Context(), b.Sheet, flights, schedule.Options{})
	must(t, err)
	want := results.Total(0).Sales.Bookings
	near(t, "the bookings of open flights", run(t, OpenFlights(b.Sheet, 0, flights), Request{}).Markets[0].Present.Total.Bookings, want, 1e-6)
	near(t, "the bookings of the sample of days", run(t, TypicalYear(b.Sheet, 0, flights), Request{}).Markets[0].Present.Total.Bookings, want, 0.02)
}

func TestADesignKeepsPinsNamesAndRules(t *testing.T) {
	t.Parallel()
	b := sampleBook(t, pricing.MarketLadder{Ladder: fenced})
	basis := TypicalYear(b.Sheet, 0, yearOf(t, b))
	kept := run(t, basis, Request{Classes: 3, Pins: []string{"m"}}).Markets[0]
	if !slices.Contains(kept.Designed.Ladder(), fenced[1]) || kept.Gain(kept.Designed.Total.Margin) < 0 {
		t.Errorf("the design %v gains %v", kept.Designed.Ladder(), kept.Gain(kept.Designed.Total.Margin))
	}
	free := run(t, basis, Request{Classes: 3, Pins: []string{"149"}, NoAdvancePurchase: true}).Markets[0]
	if free.Designed.Ladder().HasAdvancePurchase() || free.Designed.Total.Margin <= kept.Designed.Total.Margin {
		t.Errorf("with no rules the design is %v", free.Designed.Ladder())
	}
	if _, err := Run(t.Context(), basis, Request{Classes: 3, Pins: []string{"Z"}}); err == nil || !strings.Contains(err.Error(), `AAA-BBB: "Z" is neither`) {
		t.Errorf("pinning a class that is not there gives %v", err)
	}
}

func TestEachSeasonIsStudiedOnItsOwnDepartures(t *testing.T) {
	t.Parallel()
	year := yearOf(t, sampleBook(t))
	second := calendar.Date(year.Today + 100)
	b := sampleBook(t, pricing.MarketLadder{Ladder: fenced}, pricing.MarketLadder{From: second, Ladder: fenced[:1]})
	markets := run(t, TypicalYear(b.Sheet, 0, year), Request{}).Markets
	if len(markets) != 2 || !markets[1].From.Equal(second) || len(markets[0].Classes()) != 3 || len(markets[1].Classes()) != 1 {
		t.Fatalf("the seasons are %v", markets)
	}
	alone := run(t, TypicalYear(b.Sheet, 0, year.Between(year.Today, year.Today+99)), Request{}).Markets[0]
	near(t, "the first season's margin", markets[0].Present.Total.Margin, alone.Present.Total.Margin, 0.05)
}

func TestDesignedFaresAreNamedInOrder(t *testing.T) {
	t.Parallel()
	for want, prices := range map[string][]float64{"YQ": {300, 80}, "M": {140}, "YBMQV": {250, 200, 150, 90, 60}, "BHYMQ": {400, 300, 259, 149, 89}} {
		var designed pricing.Ladder
		for _, price := range prices {
			designed = append(designed, pricing.Fare{Price: price})
		}
		got := ""
		for _, fare := range named(designed, fenced) {
			got += fare.Class
		}
		if got != want {
			t.Errorf("%v are named %s, want %s", prices, got, want)
		}
	}
}

func TestOnTrueDemandFiveDesignedFaresLoseUnderHalfOfFiveEvenOnes(t *testing.T) {
	t.Parallel()
	for seed := range uint64(4) {
		spec, r := simulator.Airline(seed), rand.New(rand.NewPCG(seed, 1))
		truth, fares := simulator.New(spec), simulator.New(spec).Ladder()
		var days []design.Day
		for range 400 {
			departure, left := time.Date(2025, 1, 1+r.IntN(365), 0, 0, 0, 0, time.UTC), r.IntN(spec.Horizon)
			days = append(days, design.Day{Demand: truth.Demand(departure, 6+15*r.Float64(), left).Curve(1), Bidprice: spec.Fare * r.Float64() * r.Float64(), Weight: 1})
		}
		var even pricing.Ladder
		for i := range 5 {
			even = append(even, pricing.Fare{Price: fares[0].Price - (fares[0].Price-fares[len(fares)-1].Price)*float64(i)/4})
		}
		for _, rule := range []pricing.Rule{pricing.NextHighest, pricing.BestMargin} {
			designs, err := design.Best(t.Context(), days, rule, design.Limits{}, 5, 5)
			must(t, err)
			review := design.NewReview(days, even, rule)
			if designed, spread := review.GivenAway(design.Margin(days, designs[4].Ladder, rule)), review.GivenAway(review.Total.Margin); designed > spread/2 {
				t.Errorf("seed %d, %s: designed fares lose %v, and even ones %v", seed, rule, designed, spread)
			}
		}
	}
}

// BenchmarkAMarketsDesign is all that the screen does for one key: a typical year, two reviews and twelve designs.
func BenchmarkAMarketsDesign(b *testing.B) {
	for _, rule := range []pricing.Rule{pricing.NextHighest, pricing.BestMargin} {
		book := sampleBook(b, samples.Ladders()...)
		must(b, book.Enter(0, scenario.Rule, rule.String()))
		b.Run(rule.String(), func(b *testing.B) {
			for b.Loop() {
				run(b, TypicalYear(book.Sheet, 0, yearOf(b, book)), Request{Classes: 5})
			}
		})
	}
}
