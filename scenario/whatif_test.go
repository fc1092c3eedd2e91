package scenario

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"farebench/fit/model"
	"farebench/pricing"
)

func TestGoalSeek(t *testing.T) {
	for _, c := range []struct {
		goal Goal
		want float64
	}{
		{Goal{OptimalPrice, "150", Bidprice}, 0.92*70 - 14},
		{Goal{OptimalPrice, "+10%", Bidprice}, 0.92*(1.1*(80+34/0.92)-80) - 14},
		{Goal{OptimalPrice, "=base+10", Alpha0}, 23.2},
		{Goal{ProfitMargin, "64", Sensitivity}, 0.25},
		{Goal{ProfitMargin, "4000", Sensitivity}, -0.98},
		{Goal{CostMargin, "68", Alpha1}, 0.5},
		{Goal{Demand, "1", Bidprice}, 0.92*(40+80*math.Ln2) - 14},
		{Goal{Class, "H", Bidprice}, 55.01},
		{Goal{Fare, "109", Bidprice}, 12.68},
		{Goal{OwnPriceLoss, "0", OwnPrice}, 80 + 34/0.92},
	} {
		b := workedBook(t)
		enter(t, b, 0, "own_price=200")
		answer, err := b.Seek(0, c.goal)
		if err != nil || strings.HasPrefix(answer.Summary, "At the nearest") {
			t.Errorf("%+v: %+v, %v", c.goal, answer, err)
		}
		near(t, fmt.Sprint(c.goal), answer.Value.Number, c.want, 0.0101)
	}
}

func TestAnAnswerCanBeAdopted(t *testing.T) {
	b := workedBook(t)
	answer, err := b.Seek(0, Goal{OptimalPrice, "150", Bidprice})
	must(t, err)
	if want := "Bidprice 50.40 gives optimal price 150.00."; answer.Summary != want {
		t.Errorf("the summary is %q", answer.Summary)
	}
	must(t, b.Set(0, answer.Input, answer.Value))
	shows(t, b, 0, "optimal_price=150.00")
}

func TestGoalSeekSaysWhenThereIsNoAnswer(t *testing.T) {
	b := workedBook(t)
	for goal, reason := range map[Goal]string{
		{OptimalPrice, "90", Bidprice}:          "At the nearest, bidprice 0.00 gives optimal price 95.22",
		{OptimalPrice, "150", DemandAdjustment}: "does not change",
		{Fare, "140", Bidprice}:                 "gives offered fare V 129.00",
		{OptimalPrice, "150", Rule}:             "not a number",
		{OptimalPrice, "", Bidprice}:            "not a number",
		{OwnPriceLoss, "1", Bidprice}:           "needs an own price",
		{"profit", "1", Bidprice}:               "no result",
	} {
		_, err := b.Seek(0, goal)
		refused(t, err, reason)
	}
}

func TestGoalSeekByWholeDaysTakesTheNearest(t *testing.T) {
	b := networkBook()
	enter(t, b, b.Add(), "days_to_departure=2")
	target := b.Result(1).Optimum.Demand * (1 + 1e-6)
	answer, err := b.Seek(0, Goal{Demand, fmt.Sprint(target), DaysToDeparture})
	must(t, err)
	must(t, b.Set(0, answer.Input, answer.Value))
	if !strings.HasPrefix(answer.Summary, "At the nearest") || math.Abs(b.Result(0).Optimum.Demand/target-1) > 0.15 {
		t.Errorf("for a demand of %v: %+v", target, answer)
	}
}

func TestWhichBidpriceClosesAClass(t *testing.T) {
	b := workedBook(t)
	answer, err := b.SeekClosing(0, "v")
	must(t, err)
	if want := "Class V closes above a bidprice of 31.08, so 31.09 closes it."; answer.Summary != want {
		t.Errorf("the summary is %q", answer.Summary)
	}
	for _, rule := range b.input(Rule).Choices {
		enter(t, b, 0, "rule="+rule)
		for at, fare := range workedLadder[:8] {
			answer, err := b.SeekClosing(0, fare.Class)
			must(t, err)
			for below, open := range []bool{false, true} {
				must(t, b.Set(0, Bidprice, Number(answer.Value.Number-0.02*float64(below))))
				if (b.Result(0).Offer >= at) != open {
					t.Errorf("under %s at %v, class %s should be open: %v", rule, b.Result(0).Bidprice, fare.Class, open)
				}
			}
		}
	}
	_, err = b.SeekClosing(0, "K")
	refused(t, err, "closed at every bidprice")
	_, err = b.SeekClosing(0, "Z")
	refused(t, err, "Choose one of Y, B")
}

func TestATableIsTheClosedForm(t *testing.T) {
	table, err := workedBook(t).Table(0, TableSpec{OptimalPrice, Axis{Input: Bidprice}, Axis{Input: Sensitivity}})
	must(t, err)
	if table.Title != "Optimal price by bidprice and sensitivity" || len(table.Xs) != 21 || len(table.Ys) != 21 {
		t.Fatalf("%s is %d by %d", table.Title, len(table.Xs), len(table.Ys))
	}
	for y, row := range table.Cells {
		for x, cell := range row {
			want := 80/(1+table.Ys[y].Number) + (14+table.Xs[x].Number)/0.92
			if near(t, "a cell", cell.Number, want, 0.001); cell.Doubtful != (want > 379) {
				t.Errorf("a price of %v is doubtful: %v", want, cell.Doubtful)
			}
		}
	}
}

func TestAxes(t *testing.T) {
	b := networkBook()
	for axis, want := range map[Axis]string{
		{Bidprice, "1, 20, 100", 0}:                    "1 20 100",
		{Bidprice, "0,5; 1,5", 0}:                      "0.5 1.5",
		{Bidprice, "0.3 to 0 by 0.1", 0}:               "0.3 0.2 0.1 0",
		{Bidprice, "0..100", 6}:                        "0 20 40 60 80 100",
		{Bidprice, "0 to 90", 4}:                       "0 50 90",
		{Sensitivity, "-10 to 10 by 10", 0}:            "-10% 0% 10%",
		{DepartureTime, "6 to 7 by 0:30", 0}:           "06:00 06:30 07:00",
		{DepartureDate, "2026-01-01 to 2026-01-15", 0}: "2026-01-01 2026-01-08 2026-01-15",
		{DaysToDeparture, "", 4}:                       "0 10 20",
		{Market, "", 0}:                                "AAA-BBB AAA-CCC",
		{Bidprice, "0 to 1000 by 1", 0}:                "Bidprice would have more than 400 values. Take a larger step.",
		{Bidprice, "0 to 1 by 0", 0}:                   "a step of 0 is too small. Enter a larger one.",
	} {
		in, values, err := b.axis(axis, b.Result(0))
		var got []string
		for _, v := range values {
			got = append(got, in.Entry(v))
		}
		if err != nil {
			got = []string{err.Error()}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%+v gives %v, want %s", axis, got, want)
		}
	}
}

func TestEveryPresetAndEveryDefaultAxisGivesATable(t *testing.T) {
	for _, b := range []*Book{workedBook(t), networkBook()} {
		specs := []TableSpec{b.TableSpec()}
		for _, preset := range b.Presets(0) {
			specs = append(specs, preset.Spec)
		}
		for _, in := range b.Inputs() {
			specs = append(specs, TableSpec{Output: OptimalPrice, X: Axis{Input: in.Name}})
		}
		for _, spec := range specs {
			table, err := b.Table(0, spec)
			if err != nil || len(table.Xs) < 2 || slices.ContainsFunc(table.Cells[0], func(c TableCell) bool { return c.Err != nil }) {
				t.Errorf("%+v gives %+v, %v", spec, table, err)
			}
		}
	}
}

func TestThePapersFigure4(t *testing.T) {
	b := networkBook()
	table, err := b.Table(0, b.Presets(0)[0].Spec)
	must(t, err)
	if head, _, _ := strings.Cut(table.Copy(), "\n"); head != "Optimal price by departure time and bidprice\t1\t20\t100" {
		t.Errorf("the table starts %q", head)
	}
	must(t, b.Set(0, DepartureTime, table.Xs[3]))
	enter(t, b, 0, "bidprice=100")
	near(t, "a cell", table.Cells[2][3].Number, b.Result(0).Optimum.Price, 0)
	refused(t, b.SetTable(0, TableSpec{OptimalPrice, Axis{Input: Bidprice}, Axis{Input: Bidprice}}), "both axes")
	refused(t, b.SetTable(0, TableSpec{Output: ExpectedLoad, X: Axis{Input: Bidprice}}), "needs the seats left")
}

func TestTheHorizonAddsUpTheDays(t *testing.T) {
	b := networkBook()
	enter(t, b, 0, "market=AAA-CCC", "bidprice=40", "booking_date="+b.Field(BookingDate).Exact(b.Result(0).Value(BookingDate)))
	horizon, err := b.Result(0).Horizon()
	must(t, err)
	must(t, b.Set(0, DepartureDate, b.Result(0).Value(DepartureDate)))
	var bookings, margin float64
	for _, day := range horizon {
		must(t, b.Set(0, DaysToDeparture, Number(float64(day.DaysToDeparture))))
		r := b.Result(0)
		bookings, margin = bookings+r.Classes()[r.Offer].Demand, margin+r.Value(FareMargin).Number
		if day.OptimalPrice != r.Optimum.Price || day.Fare != r.Value(Fare) || day.Date != r.Value(BookingDate) {
			t.Errorf("the horizon has %+v, and the sheet %v", day, values(r))
		}
	}
	last := horizon[len(horizon)-1]
	near(t, "the days", float64(len(horizon)), 30, 0)
	near(t, "bookings", last.Total.Bookings, bookings, 1e-9)
	near(t, "margin", last.Total.Margin, margin, 1e-6)
	near(t, "revenue", last.Total.Revenue, margin+40*bookings, 1e-6)
	_, err = workedBook(t).Result(0).Horizon()
	refused(t, err, "no days to departure")
}

func TestTheSuggestedBidpriceIsGallegoAndVanRyzins(t *testing.T) {
	// Every day is alike, and prices are too many to be a ladder.
	table := workedTable(1)
	for row := range table.Price {
		table.Price[row] = 40 + float64(row/10)*5.13
		table.Bookings[row] = math.E * math.Exp(-table.Price[row]/80)
		table.DaysToDeparture = append(table.DaysToDeparture, int16(row%10))
	}
	b := New(Source{Model: estimate(model.Settings{}, table)}, nil)
	_, err := b.Result(0).Seats()
	refused(t, err, "needs the seats left")
	enter(t, b, 0, "days_to_departure=9")
	for seats, want := range map[float64]float64{1: 2.3979, 5: 7.2982, 10: 9.4605} {
		must(t, b.Set(0, SeatsLeft, Number(seats)))
		value, err := b.Result(0).Seats()
		must(t, err)
		near(t, fmt.Sprint(seats, " seats"), value.Revenue/80, want, 0.002)
	}
	enter(t, b, 0, "seats_left=1")
	shows(t, b, 0, "suggested_bidprice=191.83", "sell_out_chance=90.9%", "expected_load=90.9%")
	answer, err := b.Seek(0, Goal{SuggestedBidprice, "60", SeatsLeft})
	must(t, err)
	near(t, "the seats at which one is worth 60", answer.Value.Number, 5.5, 0.5)
	must(t, b.SetLadder(0, pricing.Ladder{{Class: "Y", Price: 80}}))
	shows(t, b, 0, "suggested_bidprice=80.00")
	enter(t, b, 0, "seats_left=0")
	shows(t, b, 0, "suggested_bidprice=-", "optimal_price=80.00")
}

func TestAScenarioOfTwoAdjustmentsIsOneStep(t *testing.T) {
	b := networkBook()
	calm := b.AtSegment(0, 2)
	i, err := b.AddAdjusted(2, "", "From recent bookings.", -0.3, 0.25)
	must(t, err)
	shows(t, b, i, "market=AAA-CCC", "demand_adjustment=-30%")
	near(t, "the profit margin", b.Result(i).Optimum.ProfitMargin, calm.Optimum.ProfitMargin/1.25, 1e-9)
	if got := names(b); got != "Base*, AAA-CCC Mon" {
		t.Errorf("the scenarios are %s", got)
	}
	_, err = b.AddAdjusted(2, "", "", 0, -1.5)
	refused(t, err, "below -99%")
	if b.Undo(); b.Unsaved() {
		t.Error("one undo should take it back")
	}
}
