package scenario

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/pricing"
)

func TestWorkedValues(t *testing.T) {
	b := workedBook(t)
	for _, c := range []struct {
		bidprice, costMargin, price, demand, margin float64
		class                                       string
		fareMargin                                  float64
		best                                        string
		bestMargin                                  float64
	}{
		{0, 15.2174, 95.2174, 2.7263, 200.6526, "W", 197.9956, "S", 200.0143},
		{20, 36.9565, 116.9565, 2.0776, 152.9079, "V", 151.3396, "W", 152.0996},
		{100, 123.9130, 203.9130, 0.7006, 51.5669, "U", 50.7574, "U", 50.7574},
		{300, 341.3043, 421.3043, 0.0463, 3.4058, "Y", 2.7232, "Y", 2.7232},
		{340, 384.7826, 464.7826, 0.0269, 1.9778, "closed", 0, "closed", 0},
	} {
		must(t, b.Set(0, Bidprice, Number(c.bidprice)))
		for name, want := range map[string]float64{
			ProfitMargin: 80, CostMargin: c.costMargin, VariablePart: 15.2174, BidpricePart: c.costMargin - 15.2174,
			OptimalPrice: c.price, Demand: c.demand, ExpectedMargin: c.margin, Elasticity: -c.price / 80, Slope: -0.0125,
			FareMargin: c.fareMargin, BestFareMargin: c.bestMargin,
			ExpectedRevenue: 2 * math.Exp(-(c.price-120)/80) * (0.92*c.price - 14),
		} {
			near(t, fmt.Sprint(name, " at ", c.bidprice), b.Result(0).Value(name).or(math.NaN()), want, 0.0002)
		}
		shows(t, b, 0, "class="+c.class, "best_class="+c.best)
	}
	shows(t, b, 0, "fare=closed", "warnings=optimal price above the prices seen; flight closed")
}

func TestTheRulePicksTheOfferAndTheGapIsShown(t *testing.T) {
	b := workedBook(t)
	shows(t, b, 0, "fare=V 129.00", "best_fare=W 109.00", "fare_gap=0.5%", "fare_demand=1.79", "warnings=-")
	if got := b.Result(0).Notes()[0].String(); got != "V earns 0.5% less than W" {
		t.Errorf("the note is %q", got)
	}
	if got := b.Result(0).Notes()[0].Explain(); !strings.Contains(got, "151.34") || !strings.Contains(got, "152.10") {
		t.Errorf("the gap is explained as %q", got)
	}
	enter(t, b, 0, "rule=best")
	shows(t, b, 0, "fare=W 109.00", "rule=best-margin", "fare_gap=0.0%")
	enter(t, b, 0, "bidprice=100")
	shows(t, b, 0, "warnings=-")
}

func TestAdjustments(t *testing.T) {
	b := workedBook(t)
	base := b.Result(0)
	enter(t, b, b.Add(), "sensitivity=+25%")
	enter(t, b, b.Add(), "demand_adjustment=-30%")
	shows(t, b, 1, "profit_margin=64.00", "sensitivity=+25%")
	reference := base.Demand.ReferencePrice()
	near(t, "demand at the reference price", b.Result(1).Demand.Bookings(reference), base.Demand.Bookings(reference), 1e-12)
	near(t, "the interval's lower end", b.Result(1).low-base.Optimum.CostMargin, (base.low-base.Optimum.CostMargin)/1.25, 1e-9)
	shows(t, b, 2, "optimal_price=116.96", "demand=1.45")
	if f := b.Field(OptimalPrice); f.FormatChange(f.Of(b.Result(1)), f.Of(base)) != "-16.00" || f.FormatChange(f.Of(b.Result(2)), f.Of(base)) != "" {
		t.Errorf("from %v, the prices go to %v and %v", f.Of(base), f.Of(b.Result(1)), f.Of(b.Result(2)))
	}
}

func TestTheIntervalIsThatOfTheSlope(t *testing.T) {
	r := networkBook().Result(0)
	near(t, "low", r.low, r.Optimum.CostMargin-1/r.Forecast.Steep.Slope(0), 1e-9)
	near(t, "high", r.high, r.Optimum.CostMargin-1/r.Forecast.Flat.Slope(0), 1e-9)
	if !(r.low < r.Optimum.Price && r.Optimum.Price < r.high) {
		t.Errorf("%v is not inside %v to %v", r.Optimum.Price, r.low, r.high)
	}
}

func TestAnOwnPriceShowsWhatItGivesAway(t *testing.T) {
	b := workedBook(t)
	shows(t, b, 0, "own_price_loss=-")
	enter(t, b, 0, "own_price=129")
	shows(t, b, 0, "own_price_margin=151.34", "own_price_loss=1.57")
	enter(t, b, 0, "own_price=500", "bidprice=100")
	shows(t, b, 0, "warnings=own price outside the prices seen")
}

func TestALadderInAnotherCurrencyIsFlagged(t *testing.T) {
	for price, want := range map[float64]string{30900: "fare far outside the prices seen", 3.09: "fare far outside the prices seen", 400: "-"} {
		b := workedBook(t)
		must(t, b.LoadLadders(pricing.Ladders{{Ladder: pricing.Ladder{{Class: "Y", Price: price}}}}))
		enter(t, b, 0, "alpha0=0", "bidprice=0")
		shows(t, b, 0, "warnings="+want)
	}
}

func TestWithNoLadderTheFaresSeenServe(t *testing.T) {
	b := New(Source{Model: workedModel()}, nil)
	shows(t, b, 0, "fare=#9 89.00", "optimal_price=80.00")
	if r := b.Result(0); r.LadderOrigin != SeenLadder || !strings.Contains(r.Value(Warnings).Text, "costs unknown") {
		t.Errorf("origin %v, warnings %v", r.LadderOrigin, r.Value(Warnings))
	}
	enter(t, b, 0, "alpha0=0")
	if strings.Contains(b.Result(0).Value(Warnings).Text, "costs unknown") {
		t.Error("costs that were entered as zero are not unknown")
	}
}

func TestInputsFollowTheModel(t *testing.T) {
	names := func(b *Book) (names string) {
		for _, in := range b.Inputs() {
			names += in.Name + " "
		}
		return names
	}
	const always = "bidprice seats_left alpha0 alpha1 sensitivity demand_adjustment own_price rule "
	if got := names(workedBook(t)); got != always {
		t.Errorf("a model of prices alone has the inputs %s", got)
	}
	b := networkBook()
	if got := names(b); got != "market departure_date departure_time days_to_departure booking_date fuel_price data_class "+always+"flight_strength " {
		t.Errorf("the network has the inputs %s", got)
	}
	enter(t, b, 0, "Fuel Price=500", "data_class=PREMIUM")
	shows(t, b, 0, "data_class=premium")
	if r := b.Result(0); r.Forecast.Flight.Covariates[0] != 500 || !r.Doubtful() || !strings.Contains(r.Value(Warnings).Text, "Fuel price outside the data") {
		t.Errorf("the model was asked %+v, and warned %v", r.Forecast.Flight, r.Value(Warnings))
	}
	refused(t, workedBook(t).Enter(0, DepartureTime, "7:00"), "held no departure_time")
	refused(t, b.Enter(0, "bid", "1"), "Choose one of market, departure_date")
}

func TestAnInputThatOneSegmentLacksIsFlaggedThere(t *testing.T) {
	with, without := workedTable(1), workedTable(1)
	with.Market, without.Market, with.Covariates = "WITH", "WITHOUT", []bookings.Covariate{{Name: "ocov"}}
	for row := range with.Rows() {
		with.Covariates[0].Values = append(with.Covariates[0].Values, float64(row/12))
	}
	b := New(Source{Model: estimate(model.Settings{}, with, without)}, nil)
	enter(t, b, 0, "market=WITH", "alpha0=14", "alpha1=8%", "bidprice=100")
	enter(t, b, b.Add(), "market=WITHOUT")
	shows(t, b, 1, "warnings=-", "ocov=-")
	enter(t, b, 0, "ocov=7")
	shows(t, b, 0, "warnings=-")
	shows(t, b, 1, "warnings=no effect of cases at origin here")
}

func TestEveryWarningIsExplained(t *testing.T) {
	b := networkBook()
	enter(t, b, 0, "fuel_price=500", "own_price=1", "bidprice=5000")
	warnings := slices.Concat(b.Result(0).Warnings(), New(Source{Model: workedModel()}, nil).Result(0).Warnings())
	for kind, saying := range map[WarningKind]string{
		ModelCaveat: "Fuel price", PriceOutsideData: "The data hold prices from", OwnPriceOutsideData: "demand is extrapolated",
		FlightClosed: "bidprice of 5,000.00", CostsUnknown: "counts as zero",
	} {
		if !slices.ContainsFunc(warnings, func(w Warning) bool { return w.Kind == kind && strings.Contains(w.Explain(), saying) }) {
			t.Errorf("none of %v says %q", warnings, saying)
		}
	}
}

func TestAnOptimumThatOnlyTheTailHoldsBackIsFlagged(t *testing.T) {
	table := workedTable(1)
	for row, price := range table.Price {
		table.Bookings[row] = 50 + 500*math.Exp(-price/30)
	}
	b := New(Source{Model: estimate(model.Settings{}, table)}, nil)
	if r := b.Result(0); r.Optimum.Price != slices.Max(table.Price) || !strings.Contains(r.Value(Warnings).Text, "at the top of the prices seen") {
		t.Errorf("%v warns %v", r.Optimum.Price, r.Value(Warnings))
	}
}

func TestAWeekdayThatWasNeverFlownIsFlagged(t *testing.T) {
	b := networkBook()
	must(t, b.Nudge(0, DepartureDate, 1, false))
	if r := b.Result(0); !r.Doubtful() || !strings.Contains(r.Value(Warnings).Text, "not in the data") {
		t.Errorf("%v warns %v", r.Forecast.Flight.Departure.Weekday(), r.Value(Warnings))
	}
}

func TestTypicalValuesAreThoseOfTheScenariosOwnSegment(t *testing.T) {
	b := networkBook()
	enter(t, b, 0, "market=AAA-BBB")
	enter(t, b, b.Add(), "market=aaa-c")
	for i := range 2 {
		r := b.Result(i)
		if segment := r.Forecast.Segment; r.Cost != segment.Cost() || r.Bidprice != segment.TypicalBidprice || !b.Cell(i, Alpha0).Typical {
			t.Errorf("%s has %+v and a bidprice of %v", segment.Key, r.Cost, r.Bidprice)
		}
	}
	if b.Result(0).Cost == b.Result(1).Cost {
		t.Error("the two markets should differ in cost")
	}
}

func TestStepsAndDigitsSuitTheCurrency(t *testing.T) {
	for _, c := range []struct {
		unit, step float64
		margin     string
	}{{0.0005, 0.0005, "0.0400"}, {1, 1, "80.00"}, {40_000, 50_000, "3,200,000"}} {
		b := New(Source{Model: estimate(model.Settings{}, workedTable(c.unit))}, nil)
		if got := b.Field(ProfitMargin).Format(Number(80 * c.unit)); got != c.margin {
			t.Errorf("a margin of %s shows as %s", c.margin, got)
		}
		near(t, "the margin", b.Result(0).Optimum.ProfitMargin/c.unit, 80, 0.0002)
		must(t, b.Nudge(0, Bidprice, 1, false))
		near(t, "one step", b.Result(0).Bidprice, c.step, 0)
	}
}

func TestAScenarioThatCannotBePricedHasItsReasonAndNoNumber(t *testing.T) {
	good, onePrice := workedTable(1), workedTable(1)
	good.Market, onePrice.Market, onePrice.Price = "GOOD", "FLAT", slices.Repeat([]float64{99}, onePrice.Rows())
	b := New(Source{Model: estimate(model.Settings{}, []*bookings.Table{onePrice, good}...)}, nil)
	enter(t, b, b.Add(), "market=FLAT")
	enter(t, b, b.Add(), "alpha0=-5000")
	for i, reason := range map[int]string{1: "FLAT has no fit", 2: "below zero"} {
		r := b.Result(i)
		refused(t, r.Err, reason)
		for _, f := range slices.Concat(b.Outputs(), b.SeatOutputs()) {
			if v := f.Of(r); v.Known != (f.Name == Warnings) {
				t.Errorf("%s is %+v", f.Name, v)
			}
		}
	}
	shows(t, b, 0, "optimal_price=80.00")
}

func TestQueriesGiveWhatTheSheetDoes(t *testing.T) {
	snapshot := networkBook().Sheet
	departure := snapshot.Field(DepartureDate).Exact(snapshot.Result(0).Value(DepartureDate))
	rows := [][]string{
		{"market=AAA-CCC", "departure_time=07:30", "days_to_departure=3", "bidprice=55", "alpha1=0.1"},
		{},
		{"departure_date=" + departure, "fuel_price=70", "data_class=premium", "rule=best-margin", "own_price=99"},
		{"booking_date=" + departure, "sensitivity=0.2"},
	}
	var group sync.WaitGroup
	for range 3 {
		group.Go(func() {
			r := new(Result)
			for _, row := range rows {
				b, q := networkBook(), snapshot.NewQuery(0)
				for _, pair := range row {
					name, text, _ := strings.Cut(pair, "=")
					v, _ := snapshot.input(name).Parse(text)
					if q.Set(snapshot.input(name), v) != nil || b.Enter(0, name, text) != nil {
						t.Errorf("%s was refused", pair)
					}
				}
				if snapshot.Price(q, r); r.Err != nil || !slices.Equal(values(r), values(b.Result(0))) {
					t.Errorf("%v gives\n%v, and the sheet\n%v (%v)", row, values(r), values(b.Result(0)), r.Err)
				}
			}
		})
	}
	group.Wait()
}

func TestAQueryIsChecked(t *testing.T) {
	b := networkBook()
	q, r := b.NewQuery(0), new(Result)
	refused(t, q.Set(b.input(Alpha1), Number(8)), "above 99.0%")
	refused(t, q.Set(b.input(Rule), Text("cheapest")), "next-highest, best-margin")
	must(t, q.Set(b.input(Market), Text("XXX")))
	b.Price(q, r)
	refused(t, r.Err, `no market "XXX"`)
	must(t, q.Set(b.input(Market), Value{}))
	for name, x := range map[string]float64{DepartureDate: 20010, BookingDate: 20000, DaysToDeparture: 9} {
		must(t, q.Set(b.input(name), Number(x)))
	}
	b.Price(q, r)
	refused(t, r.Err, "is 10 days, not 9")
}

func TestCurvesPeakAtTheOptimalPrice(t *testing.T) {
	b := workedBook(t)
	enter(t, b, 0, "own_price=400")
	c := b.Result(0).Curves(400)
	near(t, "the peak", c.Price[slices.Index(c.Margin, slices.Max(c.Margin))], 116.96, 1)
	near(t, "the first demand", c.Demand[0], 2*math.Exp(-(c.Price[0]-120)/80), 1e-5)
	if c.Price[399] < 400 {
		t.Errorf("the curves stop at %v, short of the own price", c.Price[399])
	}
}

func TestNoWidthCutsANumber(t *testing.T) {
	b := workedBook(t)
	fare := Value{Number: 1299.5, Text: "Y", Known: true}
	for _, c := range []struct {
		name  string
		v     Value
		width int
		want  string
	}{
		{Fare, fare, 10, "Y 1,299.50"}, {Fare, fare, 6, "Y 1300"}, {Fare, fare, 4, "1300"}, {Fare, fare, 2, "##"},
		{Alpha1, Number(0.125), 5, "12.5%"}, {Alpha1, Number(0.125), 2, "##"},
		{Sensitivity, Number(-0.3), 4, "-30%"}, {Sensitivity, Number(0.3), 4, "+30%"}, {Sensitivity, Number(0.3), 3, "###"},
		{Rule, Text("next-highest"), 6, "next-~"}, {Class, Text("\x1b[2J"), 9, "?[2J"},
	} {
		if got := b.Field(c.name).Fit(c.v, c.width); got != c.want {
			t.Errorf("%v in %d columns is %q, want %q", c.v, c.width, got, c.want)
		}
	}
}

func TestFaresCanBeEditedPerScenario(t *testing.T) {
	b := workedBook(t)
	b.Add()
	b.Add()
	must(t, b.SetFare(1, "v", "119"))
	must(t, b.SetFare(0, "V", "+10%"))
	shows(t, b, 0, "fare=V 141.90")
	shows(t, b, 1, "fare=V 119.00")
	shows(t, b, 2, "fare=V 141.90")
	must(t, b.SetFare(1, "X", "=100+18"))
	shows(t, b, 1, "fare=X 118.00")
	must(t, b.SetFare(1, "X", ""))
	refused(t, b.SetFare(1, "V", "0"), "above zero")
	refused(t, b.SetFare(1, "V", "soon"), "not a number")
	shows(t, b, 1, "fare=V 119.00")

	must(t, b.LoadLadders(pricing.Ladders{{Ladder: pricing.Ladder{{Class: "K", Price: 90}, {Class: "J", Price: 150, Revenue: 100, HasRevenue: true}}}}))
	shows(t, b, 2, "fare=J 150.00")
	if !b.OwnLadder(1) || b.OwnLadder(0) {
		t.Error("loading a ladder replaces the baseline's edits, and no other scenario's")
	}
	b.ResetLadder(1)
	must(t, b.SetFare(1, "J", "160"))
	near(t, "the class's own revenue", b.Result(1).Ladder[0].Revenue, 109.2, 1e-9)
}

func TestEditedFaresStayInTheirMarket(t *testing.T) {
	b := networkBook()
	must(t, b.SetLadder(0, workedLadder))
	must(t, b.Nudge(0, Market, 1, false))
	if b.Result(0).LadderOrigin != SeenLadder {
		t.Errorf("the other market has the ladder %v", b.Result(0).Ladder)
	}
	must(t, b.LoadLadders(pricing.Ladders{{Market: "ZZZ", Ladder: workedLadder}, {Market: "aaa/bbb", Ladder: workedLadder}, {Market: "AAACCC", Ladder: workedLadder}}))
	if b.Result(0).LadderOrigin != LoadedLadder {
		t.Error("another spelling of the market was not taken")
	}
	if notices := b.Notices(); notices != nil {
		t.Errorf("a spare ladder got %q, though every market has its own", notices)
	}
	b = networkBook()
	must(t, b.LoadLadders(pricing.Ladders{{Market: "ZZZ", Ladder: workedLadder}, {Market: "AAACCC", Ladder: workedLadder}}))
	if notices := b.Notices(); len(notices) != 1 || !strings.Contains(notices[0], "market ZZZ, so") {
		t.Errorf("the notices are %q", notices)
	}
}

func TestAChangeHasTheDecimalsOfItsValues(t *testing.T) {
	f := workedBook(t).Field(Demand)
	for values, want := range map[[2]float64]string{{2.648, 2.964}: "-0.32", {0.423, 0.205}: "+0.218", {2.961, 2.964}: ""} {
		if got := f.FormatChange(Number(values[0]), Number(values[1])); got != want {
			t.Errorf("from %s to %s is %q, not %q", f.Format(Number(values[1])), f.Format(Number(values[0])), got, want)
		}
	}
}

func TestAPriceSeenOnlyOnOtherDaysIsFlagged(t *testing.T) {
	// The fares are 100 and 120 early, and 200 and 240 in the last days.
	table := &bookings.Table{}
	for row := range 2000 {
		days, price := 40, 100+20*float64(row%2)
		if row/2%2 == 0 {
			days, price = 1, 2*price
		}
		table.DaysToDeparture, table.Price = append(table.DaysToDeparture, int16(days)), append(table.Price, price)
		table.Bookings = append(table.Bookings, 20*math.Exp(-price/100))
	}
	b := New(Source{Model: estimate(model.Settings{}, table)}, nil)
	offer := func(fare float64) { must(t, b.SetLadder(0, pricing.Ladder{{Class: "Y", Price: fare}})) }
	for _, c := range []struct {
		days, price int
		untried     bool
	}{{1, 120, true}, {1, 190, false}, {1, 240, false}, {40, 130, false}, {40, 135, true}, {40, 300, false}} {
		offer(map[int]float64{1: 200, 40: 100}[c.days])
		enter(t, b, 0, fmt.Sprint("days_to_departure=", c.days), fmt.Sprint("own_price=", c.price))
		if r := b.Result(0); slices.Contains(kinds(r.Warnings()), UntriedPrice) != c.untried {
			t.Errorf("%+v warns %v", c, r.Warnings())
		}
	}
	offer(120)
	enter(t, b, 0, "days_to_departure=1", "own_price=240") // a usual own price must not hide the offer
	const saying = "from 200.00 to 240.00 only. Try 120.00"
	if warnings := b.Result(0).Warnings(); !slices.ContainsFunc(warnings, func(w Warning) bool { return strings.Contains(w.Explain(), saying) }) {
		t.Errorf("none of %v says %q", warnings, saying)
	}
}
