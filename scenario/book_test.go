package scenario

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"farebench/internal/numfmt"
)

func TestACellFollowsTheBaselineUntilItIsSet(t *testing.T) {
	b := workedBook(t)
	enter(t, b, b.Add(), "alpha0=24")
	enter(t, b, 0, "bidprice=60", "alpha0=10")
	shows(t, b, 1, "bidprice=60.00", "alpha0=24.00")
	must(t, b.Set(1, Alpha0, Value{}))
	shows(t, b, 1, "alpha0=10.00")
	enter(t, b, 1, "alpha0=typical")
	shows(t, b, 1, "alpha0=0.00")
}

func TestWhatCanBeTyped(t *testing.T) {
	for _, c := range [][3]string{
		{Bidprice, " 60.5 ", "60.5"}, {Bidprice, "+10%", "22"}, {Bidprice, "-10%", "18"}, {Bidprice, "=0.1+0.2", "0.3"},
		{Bidprice, "= Base × 1.2 + 5", "=base*1.2+5"}, {Bidprice, "=base", ""}, {Bidprice, "", ""},
		{Bidprice, "1,234.50", "1234.5"}, {Bidprice, "79,90 €", "79.9"}, {Alpha0, "=-3", "-3"},
		{Bidprice, "+10", "=base+10"}, {Bidprice, "-5", "=base-5"}, {Alpha1, "+2", "=base+0.02"},
		{Alpha1, "8.1", "8.1%"}, {Alpha1, "0.081", "8.1%"}, {Alpha1, "8,1 %", "8.1%"}, {Alpha1, "0.5%", "0.5%"}, {Alpha1, "+50%", "12%"},
		{Sensitivity, "+10%", "10%"}, {Sensitivity, "-20", "-20%"}, {Sensitivity, "0", "0%"},
		{DepartureTime, "7.5", "07:30"}, {DepartureTime, "7:30 PM", "19:30"}, {DepartureTime, "0730", "07:30"}, {DepartureTime, "7", "07:00"},
		{DepartureDate, "15JAN26", "2026-01-15"}, {DepartureDate, "+7", "2025-12-25"}, {DepartureDate, "15 Jan", "2026-01-15"},
		{DepartureDate, "Thu 15 Jan 2026", "2026-01-15"}, {DepartureDate, "Thu 15 Jan", "2026-01-15"}, {DepartureDate, "1 Dec", "2025-12-01"},
		{Market, "aaa ccc", "AAA-CCC"}, {Rule, "b", "best-margin"}, {OwnPrice, "none", "typical"}, {"fuel_price", "yes", "1"},
	} {
		b := networkBook()
		enter(t, b, 0, "bidprice=20", "alpha1=8%", "departure_date=2025-12-18")
		if err := b.Enter(b.Add(), c[0], c[1]); err != nil || b.Cell(1, c[0]).Entry != c[2] {
			t.Errorf("%q in %s became %q (%v), want %q", c[1], c[0], b.Cell(1, c[0]).Entry, err, c[2])
		}
	}
}

func TestAWrongEntryGetsItsReasonAndChangesNothing(t *testing.T) {
	b := networkBook()
	enter(t, b, 0, "bidprice=20", "departure_date=2025-12-18")
	b.Add()
	before := b.Sheet
	for _, c := range [][3]string{
		{Bidprice, "lots", "not a number"}, {Bidprice, "NaN", "not a number"}, {Bidprice, "yes", "not a number"}, {Bidprice, "-25", "below 0.00"}, {Bidprice, "10%", "+10%"},
		{Bidprice, "1,234", "could be"}, {Bidprice, "=base-21", "below 0.00"}, {Bidprice, "=base/0", "divides by zero"},
		{Bidprice, "=base*", "is incomplete"}, {Bidprice, "=fuel", `cannot contain "fuel"`}, {OwnPrice, "=base*2", "empty in the baseline"},
		{Alpha1, "100%", "above 99.0%"}, {Sensitivity, "-100%", "below -99%"}, {DaysToDeparture, "2.5", "whole number"},
		{DepartureDate, "31 Feb 2026", "not a date"}, {DepartureDate, "03/04/2026", "could be"}, {DepartureDate, "15", "not a date"},
		{DepartureTime, "25:00", "not a time"}, {BookingDate, "2025-12-19", "after the departure"},
		{Market, "AAA", "Choose one of AAA-BBB, AAA-CCC"},
	} {
		refused(t, b.Enter(1, c[0], c[1]), c[2])
	}
	refused(t, b.Enter(0, Bidprice, "=base*2"), "this is the baseline")
	if b.Sheet != before {
		t.Error("the sheet changed")
	}
}

func TestParseDoesNotGuessAtShares(t *testing.T) {
	b := workedBook(t)
	_, err := b.input(Sensitivity).Parse("1.2")
	refused(t, err, "per cent sign")
	_, err = b.input(Bidprice).Parse("10%")
	refused(t, err, "not a percentage")
}

func TestAFormulaStaysLive(t *testing.T) {
	b := workedBook(t)
	enter(t, b, b.Add(), "bidprice==base*1.2-5")
	shows(t, b, 1, "bidprice=19.00")
	enter(t, b, 0, "bidprice=50")
	shows(t, b, 1, "bidprice=55.00")
	must(t, b.Nudge(1, Bidprice, 1, true))
	if cell := b.Cell(1, Bidprice); cell.Entry != "=base*1.2+5" || cell.Value.Number != 65 {
		t.Errorf("nudged, the cell is %+v", cell)
	}
	b.Undo()
	enter(t, b, 0, "bidprice=0")
	refused(t, b.Result(1).Err, "below 0.00")
	refused(t, b.Cell(1, Bidprice).Err, "below 0.00")
	shows(t, b, 1, "optimal_price=-")
}

func TestNudging(t *testing.T) {
	b := workedBook(t)
	for range 3 {
		must(t, b.Nudge(0, Sensitivity, 1, true))
	}
	if entry := b.Cell(0, Sensitivity).Entry; entry != "30%" {
		t.Errorf("three big steps gave %q", entry)
	}
	must(t, b.Nudge(0, Bidprice, -3, true))
	refused(t, b.Nudge(0, Bidprice, -1, false), "no further than 0.00")
	must(t, b.Nudge(0, Rule, -1, false))
	must(t, b.Set(0, Sensitivity, Value{}))
	must(t, b.Nudge(0, OwnPrice, 1, false))
	shows(t, b, 0, "bidprice=0.00", "rule=best-margin", "own_price=96.22")
}

func TestTheThreeDatesStayConsistent(t *testing.T) {
	b := networkBook()
	b.Add()
	for _, step := range []struct {
		scenario                int
		entry, dep, days, sells string
	}{
		{0, "booking_date=2020-03-01", "", "", "Sun 1 Mar 2020"},
		{0, "days_to_departure=4", "Thu 5 Mar 2020", "4", "Sun 1 Mar 2020"},
		{0, "departure_date=2026-01-15", "Thu 15 Jan 2026", "4", "Sun 11 Jan 2026"},
		{1, "booking_date=2026-01-01", "Thu 15 Jan 2026", "14", "Thu 1 Jan 2026"},
		{1, "departure_date=2026-01-22", "Thu 22 Jan 2026", "21", "Thu 1 Jan 2026"},
		{1, "days_to_departure=2", "Thu 22 Jan 2026", "2", "Tue 20 Jan 2026"},
		{1, "selling date=2026-01-12", "Thu 22 Jan 2026", "10", "Mon 12 Jan 2026"},
	} {
		enter(t, b, step.scenario, step.entry)
		if shows(t, b, step.scenario, "booking_date="+step.sells); step.dep != "" {
			shows(t, b, step.scenario, "departure_date="+step.dep, "days_to_departure="+step.days)
		}
	}
}

func TestMovingTheSellingDateKeepsATypicalDeparture(t *testing.T) {
	b := networkBook()
	was := b.Result(0)
	must(t, b.Nudge(0, BookingDate, 1, false))
	shows(t, b, 0, "departure_date="+numfmt.Date(int32(was.Value(DepartureDate).Number)))
	near(t, "days to go", b.Result(0).Value(DaysToDeparture).Number, was.Value(DaysToDeparture).Number-1, 0)
}

func names(b *Book) string {
	var names []string
	for i := range b.Len() {
		names = append(names, b.Name(i))
	}
	names[b.Baseline()] += "*"
	return strings.Join(names, ", ")
}

func TestArrangingScenarios(t *testing.T) {
	b := workedBook(t)
	refused(t, b.Delete(0), "only scenario")
	enter(t, b, b.Add(), "bidprice=60")
	must(t, b.Rename(1, " Tight\x1b "))
	refused(t, b.Rename(1, "base"), "already")
	refused(t, b.Rename(1, " "), "needs a name")
	b.Duplicate(1)
	b.Duplicate(1)
	b.Move(0, 99)
	must(t, b.Delete(0))
	b.SetNote(0, "Ask\r\nfinance")
	if got := names(b); got != "Tight? copy 2, Tight? copy, Base*" || b.Note(0) != "Ask\nfinance" {
		t.Errorf("the scenarios are %s, and the note %q", got, b.Note(0))
	}
	shows(t, b, 0, "bidprice=60.00", "alpha0=14.00")
	b.Clear(0)
	shows(t, b, 0, "bidprice=20.00")
}

func TestANewBaselineIsFollowedWhereNothingWouldMove(t *testing.T) {
	b := workedBook(t)
	enter(t, b, b.Add(), "bidprice==base*3", "own_price=150")
	enter(t, b, b.Add(), "alpha0==base+10")
	b.SetBaseline(1)
	shows(t, b, 0, "bidprice=20.00", "own_price=-")
	enter(t, b, 1, "alpha0=20", "bidprice=70")
	shows(t, b, 0, "alpha0=20.00", "bidprice=20.00")
	shows(t, b, 2, "alpha0=30.00", "bidprice=20.00")
}

func TestUndoSaysWhatAndWhere(t *testing.T) {
	b := workedBook(t)
	enter(t, b, b.Add(), "bidprice=60", "bidprice=60")
	if edit, _ := b.Undo(); edit != (Edit{"set Bidprice in Scenario 2", 1, Bidprice}) {
		t.Errorf("undid %+v", edit)
	}
	if edit, _ := b.Undo(); edit != (Edit{"add Scenario 2", 0, ""}) {
		t.Errorf("undid %+v", edit)
	}
	enter(t, b, 0, "bidprice=1")
	if _, ok := b.Redo(); ok || b.CanRedo() || !b.CanUndo() {
		t.Error("an edit should end what can be redone")
	}
}

func TestTogetherIsOneStepOrNone(t *testing.T) {
	b := workedBook(t)
	before := b.Sheet
	refused(t, b.Together(Edit{}, func() error { b.Add(); return errors.New("stop") }), "stop")
	if b.Sheet != before {
		t.Error("a failed step left something behind")
	}
	must(t, b.Together(Edit{}, func() error { return b.Enter(b.Add(), Bidprice, "5") }))
	if b.Undo(); !b.contents.equal(before.contents) {
		t.Errorf("one undo left %+v", b.contents)
	}
}

func TestCopyAndPaste(t *testing.T) {
	b := workedBook(t)
	enter(t, b, b.Add(), "bidprice=100")
	must(t, b.Rename(1, "=1+1"))
	want := "\tBase\t'=1+1\nBidprice\t20\t100\nCost share α1\t8%\t8%\nOffered class\tV\tU\nOffered fare\t129\t219"
	if got := b.Copy([]int{0, 1}, []string{Bidprice, Alpha1, Class, Fare}, true); got != want {
		t.Errorf("copied %q", got)
	}
	before := b.Sheet
	refused(t, b.Paste(1, []string{Bidprice, Alpha0}, "1\t2\n3\tx"), "line 2, cell 2")
	refused(t, b.Paste(1, []string{Bidprice}, "1\n2"), "room for 1")
	if b.Sheet != before {
		t.Error("a refused paste left something behind")
	}
	must(t, b.Paste(1, []string{Bidprice, Alpha1}, "\t=base*2\r\n-2%\t5\r\n"))
	shows(t, b, 1, "bidprice=20.00", "alpha1=-2.0%")
	shows(t, b, 2, "bidprice=40.00", "alpha1=5.0%")
}

func TestACopiedScenarioPastesAsTheSame(t *testing.T) {
	b := networkBook()
	enter(t, b, 0, "market=AAA-CCC", "departure_date=2026-01-15", "days_to_departure=3", "departure_time=7:10", "sensitivity=-5%")
	var inputs []string
	for _, in := range b.Inputs() {
		inputs = append(inputs, in.Name)
	}
	other := networkBook()
	must(t, other.Paste(0, inputs, b.Copy([]int{0}, inputs, false)))
	if !slices.Equal(values(other.Result(0)), values(b.Result(0))) {
		t.Errorf("pasted\n%v, copied\n%v", values(other.Result(0)), values(b.Result(0)))
	}
}

func TestSwappingTheModelKeepsTheScenarios(t *testing.T) {
	b := networkBook()
	enter(t, b, 0, "market=AAA-CCC", "fuel_price=70", "alpha0=14", "alpha1=8%", "bidprice=20")
	was := values(b.Result(0))
	b.SetSource(Source{Model: workedModel()})
	shows(t, b, 0, "optimal_price=116.96")
	if notices := b.Notices(); len(notices) != 1 || !strings.Contains(notices[0], "fuel_price, market") {
		t.Errorf("the notices are %q", notices)
	}
	b.SetSource(Source{Model: networkModel()})
	if !slices.Equal(values(b.Result(0)), was) {
		t.Error("the entries did not outlast the other model")
	}
	if b.Undo(); b.Source().Model != workedModel() {
		t.Error("undo did not bring the other model back")
	}
}

func TestAMarketThatTheModelLacksCostsItsFollowersTheirPrices(t *testing.T) {
	b, err := Restore(Source{Model: networkModel()}, Contents{Scenarios: []Scenario{
		{Cells: map[string]string{Market: "ZZZ"}}, {}, {Cells: map[string]string{Market: "AAA-BBB"}},
	}})
	must(t, err)
	refused(t, b.Result(1).Err, `"ZZZ"`)
	must(t, b.Result(2).Err)
	must(t, b.AtSegment(1, 0).Err)
}
