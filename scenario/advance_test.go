package scenario

import (
	"slices"
	"testing"
	"time"

	"farebench/pricing"
)

func advanceBook(t *testing.T) *Book {
	b := New(Source{Model: networkModel()}, pricing.Ladders{{Ladder: pricing.Ladder{{Class: "Y", Price: 900}, {Class: "Q", Price: 400}}}})
	must(t, b.SetAdvancePurchase(0, "q", "14"))
	return b
}

func TestAdvancePurchaseIsObeyedOnEveryDay(t *testing.T) {
	t.Parallel()
	b := advanceBook(t)
	enter(t, b, 0, "bidprice=0", "days_to_departure=2")
	shows(t, b, 0, "class=Y")
	_, err := b.SeekClosing(0, "Q")
	refused(t, err, "must be bought 14 days ahead")
	horizon, err := b.Result(0).Horizon()
	must(t, err)
	for _, day := range horizon {
		if (day.Fare.Text == "Q") != (day.DaysToDeparture >= 14) {
			t.Errorf("class %s is offered at %d days", day.Fare.Text, day.DaysToDeparture)
		}
	}
	must(t, b.SetAdvancePurchase(0, "Q", ""))
	shows(t, b, 0, "class=Q")
	for _, text := range []string{"2.5", "400", "=base-1"} {
		refused(t, b.SetAdvancePurchase(0, "Q", text), "whole number")
	}
}

func TestAdvancePurchaseIsSaved(t *testing.T) {
	t.Parallel()
	b := advanceBook(t)
	data, err := b.Encode("a.scenarios")
	must(t, err)
	f, err := Decode("a.scenarios", data)
	must(t, err)
	if got := f.Scenarios[0].Ladders[0].Ladder; !slices.Equal(got, b.Result(0).Ladder) || got[1].AdvancePurchase != 14 {
		t.Errorf("the ladder came back as %v", got)
	}
}

func TestEachDepartureGetsTheLadderOfItsSeason(t *testing.T) {
	t.Parallel()
	winter := time.Date(2031, 11, 1, 0, 0, 0, 0, time.UTC)
	b := New(Source{Model: networkModel()}, pricing.Ladders{
		{Ladder: pricing.Ladder{{Class: "Y", Price: 900}}}, {From: winter, Ladder: pricing.Ladder{{Class: "Y", Price: 800}}},
	})
	enter(t, b, 0, "market=AAA-BBB", "departure_date=2031-11-01")
	shows(t, b, 0, "fare=Y 800.00")
	must(t, b.SetFare(0, "Y", "850"))
	data, err := b.Encode("a.scenarios")
	must(t, err)
	f, err := Decode("a.scenarios", data)
	must(t, err)
	b, err = Restore(b.Source(), f.Contents)
	must(t, err)
	shows(t, b, 0, "fare=Y 850.00")
	enter(t, b, 0, "departure_date=2031-10-31")
	shows(t, b, 0, "fare=Y 900.00")
}
