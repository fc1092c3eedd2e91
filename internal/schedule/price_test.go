package schedule_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"farebench/fit/model"
	"farebench/internal/calendar"
	"farebench/internal/schedule"
	"farebench/pricing"
	"farebench/scenario"
)

const fuel, rival = "alpha0==base+10", "sensitivity=25% demand_adjustment=-35%"

func TestTotalsEqualTheSumOfSingleFlights(t *testing.T) {
	t.Parallel()
	book, flights := small().book(t, fuel, rival), small().flights(t)
	all := price(t, book, flights)
	for i := range book.Len() {
		var bookings, gross, net, change, held float64
		for _, f := range flights.List {
			one := price(t, book, flights.Where(func(other *schedule.Flight) bool { return other == f }))
			d, base := one.Departures(i)[0], one.Departures(0)[0]
			must(t, d.Err)
			bookings, gross, net = bookings+d.Sales.Bookings, gross+d.Sales.Gross, net+d.Sales.Net
			change, held = change+d.Sales.Net-base.Sales.Net, held+d.Held.Net-base.Sales.Net
			if d.Sales.Bookings > d.SeatsLeft || d.Held.Bookings > d.SeatsLeft || d.Load() > 1+1e-12 {
				t.Errorf("%s sells %v of %v seats", d, d.Sales.Bookings, d.SeatsLeft)
			}
		}
		total := all.Total(i)
		for what, pair := range map[string][2]float64{
			"bookings": {total.Sales.Bookings, bookings}, "gross": {total.Sales.Gross, gross}, "net": {total.Sales.Net, net},
			"change": {total.Change.Value, change}, "change held": {total.HeldChange.Value, held},
			"bridge": {total.Bridge.Demand + total.Bridge.Costs + total.Bridge.Repricing, change},
		} {
			near(t, book.Name(i)+": "+what, pair[0], pair[1], 1e-6)
		}
		if c := total.Change; i > 0 && (c.Low >= c.Value || c.Value >= c.High || c.High >= 0) {
			t.Errorf("%s changes revenue by %+v", book.Name(i), c)
		}
		for by, count := range map[schedule.Grouping]int{schedule.Ungrouped: 1, schedule.ByMarket: 2, schedule.ByWeekday: 2} {
			groups, sum := by.Groups(all.Departures(i)), 0.0
			for _, g := range groups {
				sum += g.Sales.Net
			}
			near(t, "the groups by "+string(by), float64(len(groups)), float64(count), 0)
			near(t, "their sum", sum, net, 1e-6)
		}
	}
}

func TestPricesHeldAndRepriced(t *testing.T) {
	t.Parallel()
	flights := small().flights(t).With(scenario.Bidprice, scenario.Value{})
	r := price(t, small().book(t, fuel, rival), flights)
	base, dearer, weaker := r.Total(0), r.Total(1), r.Total(2)
	near(t, "bookings at held prices", dearer.Held.Bookings, base.Sales.Bookings, 1e-9)
	near(t, "the cost of fuel", dearer.HeldChange.Value, -10*base.Sales.Bookings, 1e-6)
	near(t, "the bridge's costs", dearer.Bridge.Costs, -10*base.Sales.Bookings, 1e-6)
	near(t, "the rival's costs", weaker.Bridge.Costs, 0, 1e-6)
	if dearer.Bridge.Repricing <= 0 || dearer.Sales.Bookings >= base.Sales.Bookings || weaker.Bridge.Repricing <= 0 || weaker.Bridge.Demand >= 0 {
		t.Errorf("repricing should win some of each loss back: %+v, %+v", dearer.Bridge, weaker.Bridge)
	}
}

// The sheet values seats by the exact programme, and knows nothing of this package.
func TestADepartureAgreesWithTheSheet(t *testing.T) {
	t.Parallel()
	a := small()
	book := a.book(t, fuel)
	r := price(t, book, a.scheduled(t, book, "aaa/bbb,12,9,150,"))
	for i := range 2 {
		d := r.Departures(i)[0]
		added, err := schedule.AddScenario(book, d)
		must(t, err)
		sheet := book.Result(added)
		must(t, sheet.Err)
		near(t, "the seat value", d.SeatValue, sheet.Value(scenario.SuggestedBidprice).Number, 0.01*d.SeatValue)
		near(t, "the optimal price", d.OptimalPrice, sheet.Optimum.Price, 0.01)
		near(t, "the fare", d.Fare, sheet.Value(scenario.Fare).Number, 0)
		near(t, "the gain", d.Gain, sheet.Value(scenario.FareMargin).Number-sheet.Value(scenario.OwnPriceMargin).Number, 0.02*d.Gain)
	}
	// A scenario that only shows one flight changes no total.
	again := price(t, book, a.flights(t).With(scenario.Bidprice, scenario.Value{}))
	near(t, "the change", again.Total(2).Change.Value, 0, 0)
	if book.Undo(); book.Len() != 3 {
		t.Errorf("one undo leaves %d scenarios", book.Len())
	}
}

func TestTheBidpriceIsTheLargerOfTheFilesAndTheSeatValue(t *testing.T) {
	t.Parallel()
	a := small()
	book := a.book(t, "bidprice==base+10", "bidprice=45")
	must(t, book.Enter(0, scenario.Bidprice, "77")) // of the sheet's own flight
	r := price(t, book, a.scheduled(t, book, "AAA-BBB,20,4,150,5", "AAA-BBB,20,900,150,30", "AAA-BBB,20,900,150,", "AAA-BBB,20,0,150,"))
	scarce := named(r, 0, "A").SeatValue
	if scarce < 100 {
		t.Fatalf("the last of four seats is worth only %v", scarce)
	}
	for letter, want := range map[string][3]float64{"A": {scarce, scarce + 10, scarce}, "B": {30, 40, 45}, "C": {0, 10, 45}} {
		for i := range want {
			near(t, fmt.Sprintf("%s in %s", letter, book.Name(i)), named(r, i, letter).Bidprice, want[i], 1e-6)
		}
	}
	if full := r.Worklist(0)[3]; full.Number != "D" || full.Sales != (schedule.Sales{}) || full.SellOutChance != 1 || full.Warning() != "sold out" {
		t.Errorf("the last of the list is %+v", full)
	}
}

func TestTheGainRanksMispricedFlightsFirst(t *testing.T) {
	t.Parallel()
	a := small()
	book := a.book(t)
	first := price(t, book, a.scheduled(t, book, "AAA-BBB,5,3,,", "AAA-BBB,26,60,,"))
	scarce, early := named(first, 0, "A"), named(first, 0, "B")
	if !math.IsNaN(scarce.Gain) {
		t.Errorf("with no current price the gain is %v", scarce.Gain)
	}
	// A is dear because it is nearly full, and B is cheap because it is early. Both are right.
	r := price(t, book, a.scheduled(t, book, fmt.Sprintf("AAA-BBB,5,3,%v,", scarce.Advised), fmt.Sprintf("AAA-BBB,26,60,%v,", early.Advised),
		fmt.Sprintf("AAA-BBB,5,3,%v,", scarce.Advised/3), fmt.Sprintf("AAA-BBB,26,60,%v,", early.Advised*1.6)))
	var order string
	for _, d := range r.Worklist(0) {
		order += d.Number
	}
	if order != "CDAB" || named(r, 0, "A").Gain != 0 || named(r, 0, "B").Gain != 0 || named(r, 0, "D").Gain <= 0 {
		t.Errorf("the order is %s, and the right prices gain %v and %v", order, named(r, 0, "A").Gain, named(r, 0, "B").Gain)
	}
	if c := named(r, 0, "C"); c.Gain > c.SeatsLeft*c.Advised {
		t.Errorf("three seats gain %v", c.Gain)
	}
}

func TestAnUnreliableFlightDoesNotLead(t *testing.T) {
	t.Parallel()
	a := small()
	path := filepath.Join(t.TempDir(), "copy.model")
	must(t, a.model.Save(path))
	var err error
	a.model, err = model.Open(path)
	must(t, err)
	for i, entry := range a.model.Entries() {
		segment, err := a.model.Segment(i)
		must(t, err)
		if segment.Verdict.Grade = model.Usable; entry.Key.Market == "AAA-CCC" {
			segment.Verdict.Grade = model.Unreliable
		}
	}
	book := a.book(t)
	r := price(t, book, a.scheduled(t, book, "AAA-CCC,5,3,20,", "AAA-BBB,26,60,300,", "XXX-YYY,5,3,20,"))
	list := r.Worklist(0)
	if list[0].Number != "B" || !list[1].Unreliable || list[1].Gain <= list[0].Gain || list[2].Err == nil {
		t.Errorf("the list is %v", list)
	}
	near(t, "the total gain", r.Total(0).Gain, list[0].Gain, 0)
	notices := strings.Join(r.Notices(), "\n")
	if r.Total(0).Flights != 2 || !strings.Contains(notices, "unreliable for 1 of 3 flights") || !strings.Contains(notices, `no market "XXX-YYY"`) {
		t.Errorf("%d flights are summed, and the notices are:\n%s", r.Total(0).Flights, notices)
	}
}

func TestAPriceNeverSeenSoNearDepartureIsMarked(t *testing.T) {
	t.Parallel()
	a := small()
	book := a.book(t, "")
	must(t, book.SetLadder(1, pricing.Ladder{{Class: "Sale", Price: 20}}))
	market := book.Result(0).Forecast.Flight.Market
	r := price(t, book, a.scheduled(t, book, market+",2,25,,40"))
	if usual, sale := r.Departures(0)[0], r.Departures(1)[0]; usual.Untried || sale.Class != schedule.ClosedClass || sale.Untried {
		t.Errorf("the usual fare is %+v, and a fare below the bidprice %+v", usual, sale)
	}
	must(t, book.Enter(1, scenario.Alpha0, "0"))
	if sale := price(t, book, a.scheduled(t, book, market+",2,2000,,")).Departures(1)[0]; !sale.Untried || !strings.Contains(sale.Warning(), "untried") {
		t.Errorf("a fare of 20 is %+v", sale)
	}
}

func TestAScenarioChangesOnlyTheFlightsWithinItsLimits(t *testing.T) {
	t.Parallel()
	book := small().book(t, fuel)
	must(t, book.SetScope(1, "AAA-CCC; Sat"))
	for _, d := range price(t, book, small().flights(t)).Departures(1) {
		within := d.Market == "AAA-CCC" && schedule.ByWeekday.Of(d.Flight) == "Sat"
		if d.Covered != within || !d.SoldOut() && (d.Sales != d.Base) != within {
			t.Errorf("%s: covered %v, from %v to %v", d, d.Covered, d.Base, d.Sales)
		}
	}
}

func TestAScenarioWithAnotherModelSellsTheSameFlights(t *testing.T) {
	t.Parallel()
	a, path := small(), filepath.Join(t.TempDir(), "same.model")
	must(t, a.model.Save(path))
	book := a.book(t, "")
	must(t, book.SetModel(1, path))
	r := price(t, book, a.flights(t))
	if r.Total(1).Sales != r.Total(0).Sales || r.Total(1).Unpriced > 0 {
		t.Errorf("a copy of the model gives %+v, and the model %+v", r.Total(1), r.Total(0))
	}
}

func TestEarlierResultsChangeNothing(t *testing.T) {
	t.Parallel()
	book, flights := small().book(t, fuel, rival), small().flights(t)
	earlier := price(t, book, flights)
	for _, edit := range []func() error{
		func() error { return book.Enter(2, scenario.Sensitivity, "5%") },
		func() error { return book.Enter(0, scenario.Alpha1, "12%") },
		func() error { return book.Enter(1, scenario.Rule, "next-highest") },
		func() error { return book.SetFare(0, "Y", "+25") },
		func() error { book.SetBaseline(2); return nil },
		func() error { return book.Delete(0) },
	} {
		must(t, edit())
		reused, err := schedule.Price(t.Context(), book.Sheet, flights, schedule.Options{Earlier: earlier})
		must(t, err)
		fresh := price(t, book, flights)
		for i := range book.Len() {
			if reused.Total(i) != fresh.Total(i) {
				t.Errorf("%s:\nreused %+v\nfresh  %+v", book.Name(i), reused.Total(i), fresh.Total(i))
			}
		}
		earlier = reused
	}
}

func TestProgressAndCancellation(t *testing.T) {
	t.Parallel()
	var seen []float64
	book, flights := small().book(t), small().flights(t)
	_, err := schedule.Price(t.Context(), book.Sheet, flights, schedule.Options{Progress: func(done float64) { seen = append(seen, done) }})
	if err != nil || len(seen) < 2 || !slices.IsSorted(seen) || seen[len(seen)-1] != 1 {
		t.Errorf("progress went %v: %v", seen, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := schedule.Price(ctx, book.Sheet, flights, schedule.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled run gave %v", err)
	}
}

func TestPathsJoinThePastToTheOutlook(t *testing.T) {
	t.Parallel()
	r := price(t, small().book(t), small().flights(t))
	checked := 0
	for _, d := range r.Departures(0) {
		paths, err := r.Paths(d)
		must(t, err)
		if len(paths.Booked) == 0 || d.SoldOut() || d.Closed {
			continue
		}
		checked++
		last := func(points []schedule.Point) schedule.Point { return points[len(points)-1] }
		near(t, "the bookings so far", last(paths.Booked).Bookings, paths.Advised[0].Bookings, 1e-9)
		near(t, "the bookings at departure", last(paths.Advised).Bookings, d.Booked()+d.Sales.Bookings, 1e-4)
		if last(paths.AtCurrent).Bookings > paths.Full+1e-4 || paths.Full != 70 || last(paths.Advised).DaysToDeparture != -1 {
			t.Errorf("%s ends at %v of %v seats", d, last(paths.AtCurrent), paths.Full)
		}
	}
	if checked < 20 {
		t.Errorf("only %d flights have paths", checked)
	}
}

func TestTheTimetableRepeatsTheFlightsOfTheFit(t *testing.T) {
	t.Parallel()
	a := small()
	flights, err := schedule.Timetable(a.model, schedule.Period{From: a.today, To: a.today.AddDate(0, 0, 13)})
	must(t, err)
	if len(flights.List) != 2*2*2*3 || !strings.Contains(flights.Notices[0], "Seats are unlimited") {
		t.Fatalf("two weeks have %s: %v", flights, flights.Notices)
	}
	if seated := flights.With(scenario.SeatsLeft, scenario.Number(50)); strings.Contains(seated.Notices[0], "unlimited") {
		t.Errorf("with 50 seats, the notice is %q", seated.Notices[0])
	}
	history := a.markets[0].History()
	for _, f := range flights.List {
		if f.Market == history.Market && !slices.Contains(history.Minute, int16(math.Round(60*f.Hour))) {
			t.Errorf("no flight of the history leaves at the time of %s", f)
		}
	}
	// With unlimited seats, a flight sells what the sheet gives for each of its days.
	book, f, want := a.book(t), flights.List[0], 0.0
	for name, v := range map[string]scenario.Value{
		scenario.Market: scenario.Text(f.Market), scenario.DepartureDate: scenario.Number(float64(f.Departure)),
		scenario.DepartureTime: scenario.Number(f.Hour), scenario.Bidprice: scenario.Number(0),
	} {
		must(t, book.Set(0, name, v))
	}
	for days := range 30 {
		must(t, book.Set(0, scenario.DaysToDeparture, scenario.Number(float64(days))))
		want += book.Result(0).Value(scenario.BestFareMargin).Number
	}
	near(t, "the first flight's revenue", price(t, book, flights).Departures(0)[0].Sales.Net, want, 1e-6*want)

	if flights, err = schedule.Timetable(a.model, schedule.Period{Today: a.today}); err != nil || len(flights.List) != 13*2*2*3 ||
		flights.List[0].DaysToDeparture != int(flights.List[0].Departure-calendar.Day(a.today)) {
		t.Errorf("from today there are %v: %v", flights, err)
	}
}

// Under noise the dearer of two plans earns more, which must not make cheaper prices for a weaker market look wrong.
func TestRepricingForAChangeInDemandGains(t *testing.T) {
	t.Parallel()
	flights := small().flights(t).With(scenario.Bidprice, scenario.Value{})
	r := price(t, small().book(t, "demand_adjustment=-10%", "demand_adjustment=10%", "sensitivity=10%", "alpha0==base-10"), flights)
	for i := 1; i <= 3; i++ {
		if total := r.Total(i); total.Bridge.Repricing <= 0 {
			t.Errorf("%s: %+v", r.Sheet.Name(i), total.Bridge)
		}
	}
	explained := strings.Contains(strings.Join(r.Notices(), " "), "both choices are equally good")
	if cheaper := r.Total(4).Bridge; explained != (cheaper.Repricing <= -1) || cheaper.Repricing < -0.01*cheaper.Costs {
		t.Errorf("lower costs give %+v, and the notices %q", cheaper, r.Notices())
	}
}
