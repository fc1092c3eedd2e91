package scenario

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"farebench/fit/bookings"
	"farebench/fit/model"
)

// onFlight applies scenario i to a flight that is given as name=text pairs.
func onFlight(t *testing.T, b *Book, i int, pairs ...string) *Result {
	t.Helper()
	q, r := b.NewFlightQuery(i), new(Result)
	for _, pair := range pairs {
		name, text, _ := strings.Cut(pair, "=")
		v, err := b.input(name).Parse(text)
		must(t, errors.Join(err, q.Set(b.input(name), v)))
	}
	b.Price(q, r)
	return r
}

func TestAFormulaWorksOnEachSegmentsOwnValue(t *testing.T) {
	t.Parallel()
	b := networkBook()
	enter(t, b, b.Add(), "alpha0==base+10", "fuel_price==base+5", "bidprice==base*2", "departure_time==base+1")
	for entry := range b.source.Model.Entries() {
		base, r := b.AtSegment(0, entry), b.AtSegment(1, entry)
		near(t, "the cost", r.Cost.PerSeat, r.Forecast.Segment.Alpha0+10, 1e-9)
		near(t, "the bidprice", r.Bidprice, 2*r.Forecast.Segment.TypicalBidprice, 1e-9)
		near(t, "the fuel price", r.Forecast.Flight.Covariates[0], base.Forecast.Flight.Covariates[0]+5, 1e-9)
		near(t, "the time", r.Forecast.Flight.Hour, base.Forecast.Flight.Hour+1, 1.0/60)
	}
	enter(t, b, 0, "alpha0=7")
	near(t, "the cost over one that is set", b.AtSegment(1, 3).Cost.PerSeat, 17, 0)
}

func TestAScenarioLiesOverAFlightsOwnValues(t *testing.T) {
	t.Parallel()
	b := networkBook()
	enter(t, b, 0, "market=AAA-BBB", "bidprice=20", "alpha0=5", "seats_left=9", "own_price=99", "strength=2")
	enter(t, b, b.Add(), "bidprice==base+10", "seats_left==base+20", "own_price==base*1.1")
	enter(t, b, b.Add(), "market=AAA-BBB", "bidprice=77", "seats_left=3", "strength=3")
	for i, want := range [][3]float64{{40, 50, 5}, {50, 70, 5}, {77, 50, 5}} {
		r := onFlight(t, b, i, "market=AAA-CCC", "bidprice=40", "seats_left=50")
		got := [3]float64{r.Bidprice, r.Value(SeatsLeft).Number, r.Cost.PerSeat}
		if r.Err != nil || got != want || r.Forecast.Flight.Market != "AAA-CCC" || r.Value(OwnPrice).Known || r.Value(Strength).Number != 1 {
			t.Errorf("%s gives %v (%v), want %v", b.Name(i), values(r), r.Err, want)
		}
	}
	enter(t, b, 1, "bidprice==base-15")
	refused(t, onFlight(t, b, 1, "bidprice=10").Err, "Bidprice cannot be below")
}

func TestStrengthMultipliesDemand(t *testing.T) {
	t.Parallel()
	b := networkBook()
	enter(t, b, b.Add(), "strength=1.5", "demand_adjustment=20%")
	near(t, "demand", b.Result(1).Optimum.Demand, 1.8*b.Result(0).Optimum.Demand, 1e-9)
	near(t, "the price", b.Result(1).Optimum.Price, b.Result(0).Optimum.Price, 1e-9)
}

func TestLimitsAreReadAsTyped(t *testing.T) {
	t.Parallel()
	b := networkBook()
	enter(t, b, 0, "departure_date=2026-05-04")
	b.Add()
	for typed, want := range map[string]string{
		"aaa/ccc sat sun":                   "AAA-CCC; Sat, Sun",
		"weekends; AAABBB, aaa-ccc":         "AAA-BBB, AAA-CCC; Sat, Sun",
		"Fri-Mon":                           "Mon, Fri, Sat, Sun",
		"1 Jun to 31 Jul Thursdays":         "2026-06-01 to 2026-07-31; Thu",
		"20 Oct to 5 Jan":                   "2026-10-20 to 2027-01-05",
		"jul to sep, Feb 2028":              "2026-07-01 to 2026-09-30, 2028-02-01 to 2028-02-29",
		"from 2026-06-01, until 2026-01-31": "from 2026-06-01, until 2026-01-31",
		"AAA-BBB 2026-06-01 mon":            "AAA-BBB; 2026-06-01; Mon",
		" ":                                 "",
	} {
		for _, text := range []string{typed, want} {
			if err := b.SetScope(1, text); err != nil || b.Scope(1) != want {
				t.Errorf("%q became %q (%v), want %q", text, b.Scope(1), err, want)
			}
		}
	}
	refused(t, b.SetScope(1, "AAA-BBB Satruday"), `"Satruday" is not a market`)
	refused(t, b.SetScope(1, "2026-07-01 to 2026-06-01"), "ends before it starts")
	refused(t, b.SetScope(0, "Sat"), "the baseline holds for every flight")
	undated := workedBook(t)
	refused(t, undated.SetScope(undated.Add(), "Sat"), "no departure dates")
}

func TestAFlightOutsideTheLimitsIsPricedAsInTheBaseline(t *testing.T) {
	t.Parallel()
	b := networkBook()
	enter(t, b, 0, "market=AAA-BBB", "departure_date=2026-06-01", "bidprice=20")
	enter(t, b, b.Add(), "alpha0==base+10", "bidprice=60")
	must(t, b.SetScope(1, "AAA-CCC; June; Thu"))
	for flight, covered := range map[[2]string]bool{
		{"AAA-CCC", "2026-06-04"}: true, {"AAA-BBB", "2026-06-04"}: false, {"AAA-CCC", "2026-06-01"}: false, {"AAA-CCC", "2026-07-02"}: false,
	} {
		pairs := []string{"market=" + flight[0], "departure_date=" + flight[1]}
		day, _ := time.Parse(time.DateOnly, flight[1])
		if same := slices.Equal(values(onFlight(t, b, 0, pairs...)), values(onFlight(t, b, 1, pairs...))); same == covered || b.Covers(1, flight[0], day) != covered {
			t.Errorf("%v is covered: %v, and priced as in the baseline: %v", flight, b.Covers(1, flight[0], day), same)
		}
	}
	if r := b.Result(1); r.Optimum != b.Result(0).Optimum || !strings.Contains(r.Value(Warnings).Text, "outside the scenario's limits") || b.Cell(1, Bidprice).Value.Number != 60 {
		t.Errorf("its own flight gives %v, with the warnings %v", r.Optimum, r.Value(Warnings))
	}
	b.Undo()
	shows(t, b, 1, "bidprice=60.00")
}

func TestAScenarioCanNameAnotherModel(t *testing.T) {
	t.Parallel()
	b, root := savedBook(t)
	other := filepath.Join(root, "models", "refit.model")
	must(t, estimate(model.Settings{}, workedTable(2)).Save(other))
	refused(t, b.SetModel(b.Add(), other+"s"), "cannot be read")
	must(t, b.SetModel(1, other))
	refused(t, b.SaveOver(other), "holds the model")
	must(t, b.Save(b.Path()))
	moved := filepath.Join(t.TempDir(), "moved")
	must(t, os.Rename(root, moved))
	opened, notices := reopen(t, filepath.Join(moved, "work", "plan.scenarios"))
	shows(t, opened, 0, "profit_margin=80.00")
	shows(t, opened, 1, "profit_margin=160.00", "cost_margin=36.96")
	if notices != "" || opened.Result(1).Model() == opened.Result(0).Model() {
		t.Errorf("one model serves both, or there are notices: %q", notices)
	}

	must(t, estimate(model.Settings{}, workedTable(3)).Save(opened.ModelPath(1)))
	must(t, opened.SetModel(1, opened.ModelPath(1)))
	shows(t, opened, 1, "profit_margin=240.00")
	must(t, os.Remove(opened.ModelPath(1)))
	if opened, notices = reopen(t, opened.Path()); opened.Result(1).Err == nil || !strings.Contains(notices, "refit.model cannot be read") {
		t.Errorf("a lost model gives %v, and the notices %q", opened.Result(1).Err, notices)
	}
}

func TestAnotherModelPricesTheSameFlight(t *testing.T) {
	t.Parallel()
	tables := networkTables()
	for _, table := range tables {
		table.Covariates = nil
		for row := range table.Departure {
			table.Departure[row] += 70
		}
	}
	later, path := estimate(model.Settings{}, tables...), filepath.Join(t.TempDir(), "later.model")
	must(t, later.Save(path))
	b := networkBook()
	enter(t, b, b.Add(), "market=AAA-CCC")
	flight := func(b *Book, i int) []Value { return b.Result(i).inputs[:hourSlot] }
	want := [][]Value{flight(b, 0), flight(b, 1)}
	if slices.Equal(flight(New(Source{Model: later}, nil), 0), want[0]) {
		t.Fatal("the two models should have other typical flights")
	}
	data, err := b.Encode(path)
	must(t, err)
	file, err := Decode(path, data)
	must(t, err)
	opened, notices, err := file.Open(Source{Model: later})
	if must(t, err); len(notices) != 2 {
		t.Errorf("the notices are %q", notices)
	}
	beside := &Book{Sheet: b.Sheet}
	must(t, errors.Join(beside.SetModel(0, path), beside.SetModel(1, path)))
	b.SetSource(Source{Model: later})
	for how, book := range map[string]*Book{"opened": opened, "named": beside, "set": b} {
		for i := range want {
			if !slices.Equal(flight(book, i), want[i]) || book.Result(i).Err != nil {
				t.Errorf("with the model %s, %s went from %v to %v (%v)", how, b.Name(i), want[i], flight(book, i), book.Result(i).Err)
			}
		}
	}
}

func TestRoundingInARefitIsNoChangeOfModel(t *testing.T) {
	t.Parallel()
	fitted := func(unit float64) Source {
		m := estimate(model.Settings{}, workedTable(unit))
		m.Origin.Sources = []bookings.Source{{Path: "sales.csv"}}
		return Source{Model: m}
	}
	data, err := New(fitted(1), nil).Encode("plan")
	must(t, err)
	file, err := Decode("plan", data)
	must(t, err)
	for unit, want := range map[float64]int{1 + 4e-12: 0, 1.0001: 1} {
		source := fitted(unit)
		if _, notices, _ := file.Open(source); len(notices) != want || source.Model.Fingerprint() == file.Model.Fingerprint {
			t.Errorf("prices %v times as high give the notices %q", unit, notices)
		}
	}
}

func kinds(warnings []Warning) (all []WarningKind) {
	for _, w := range warnings {
		all = append(all, w.Kind)
	}
	return all
}

func TestTheSeatsLeftSupplyABidpriceThatIsNotKnown(t *testing.T) {
	t.Parallel()
	tables := networkTables()
	tables[0].Bidprice = nil
	b := New(Source{Model: estimate(model.Settings{}, tables[0])}, nil)
	enter(t, b, 0, "days_to_departure=20")
	shows(t, b, 0, "bidprice=0.00", "price_notes=assumes a flight that will not fill")
	enter(t, b, 0, "seats_left=5")
	value := b.Result(0).Value(SuggestedBidprice).or(math.NaN())
	enter(t, b, b.Add(), "bidprice==base*2")
	must(t, b.Set(b.Add(), Bidprice, Number(value)))
	enter(t, b, b.Add(), "bidprice=1")
	enter(t, b, b.Add(), "seats_left=0")
	shows(t, b, 0, "price_notes=bidprice from the seats left")
	shows(t, b, 2, "price_notes=-")
	near(t, "twice the bidprice", b.Result(1).Bidprice, 2*value, 1e-6)
	if value < 20 || b.Result(0).Optimum != b.Result(2).Optimum {
		t.Errorf("a seat is worth %v, and the price is %v", value, b.Result(0).Optimum)
	}
	for i := range b.Len() {
		if got := kinds(b.Result(i).Warnings()); slices.Contains(got, BidpriceBelowSeatValue) != (i == 3) || slices.Contains(got, SoldOut) != (i == 4) {
			t.Errorf("%s has the warnings %v", b.Name(i), b.Result(i).Value(Warnings))
		}
	}
	_, err := b.Table(0, TableSpec{OptimalPrice, Axis{Input: Alpha0, Values: "0 to 30 by 1"}, Axis{Input: Sensitivity}})
	refused(t, err, "Take fewer values, or set a bidprice")
	horizon, err := b.Result(0).Horizon()
	must(t, err)
	near(t, "today's price in the horizon", horizon[len(horizon)-21].OptimalPrice, b.Result(0).Optimum.Price, 1e-9)
}

func TestTheRecipeForARivalLosesPassengersAtEveryUsualPrice(t *testing.T) {
	t.Parallel()
	b := workedBook(t)
	enter(t, b, b.Add(), "sensitivity=+25%")
	enter(t, b, b.Add(), "sensitivity=+25%", "demand_adjustment=-35%")
	base, steeper, rival := b.Result(0), b.Result(1), b.Result(2)
	for _, fare := range workedLadder {
		usual := base.Demand.Bookings(fare.Price)
		if (steeper.Demand.Bookings(fare.Price) > usual) != (fare.Price < base.Value(PivotPrice).Number) || rival.Demand.Bookings(fare.Price) >= usual {
			t.Errorf("at %v, demand goes from %v to %v, and with a rival to %v", fare.Price, usual, steeper.Demand.Bookings(fare.Price), rival.Demand.Bookings(fare.Price))
		}
	}
	if rival.Optimum.Demand >= base.Optimum.Demand || rival.Optimum.Price >= base.Optimum.Price {
		t.Errorf("a rival takes the optimum from %+v to %+v", base.Optimum, rival.Optimum)
	}
}
