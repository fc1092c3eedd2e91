package scenario

import (
	"math"
	"strings"
	"sync"
	"testing"

	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/pricing"
)

// twoPeakModel is steep, flat and steep again, so that its optimum jumps as the bidprice rises.
var twoPeakModel = sync.OnceValue(func() *model.Model {
	table := new(bookings.Table)
	for row := range 2000 {
		price := 40 + float64(row%200)*1.7
		logDemand := 2 - min(price, 125)/40 - (min(max(price, 125), 260)-125)/400 - (max(price, 260)-260)/40
		table.Price, table.Bookings = append(table.Price, price), append(table.Bookings, 20*math.Exp(logDemand))
	}
	return estimate(model.Settings{PriceKnots: 5}, table)
})

// largestJump finds the bidprices, a cent apart, between which the optimal price rises most.
func largestJump(r *Result) (bidprice, from, to float64) {
	last := r.Optimum.Price
	for cents := range 10_000 {
		price := pricing.OptimalPrice(&r.Demand, r.Cost, float64(cents)/100).Price
		if price-last > to-from {
			bidprice, from, to = float64(cents-1)/100, last, price
		}
		last = price
	}
	return bidprice, from, to
}

func TestAnOptimumThatJumps(t *testing.T) {
	t.Parallel()
	b := New(Source{Model: twoPeakModel()}, pricing.Ladders{{Ladder: workedLadder}})
	enter(t, b, 0, "alpha0=0", "bidprice=0")
	bidprice, from, to := largestJump(b.Result(0))
	if to < 1.5*from {
		t.Fatalf("the largest jump is from %v to %v", from, to)
	}
	target := func(price float64) Goal {
		return Goal{OptimalPrice, b.Field(OptimalPrice).Entry(Number(math.Round(price))), Bidprice}
	}
	_, err := b.Seek(0, target((from+to)/2))
	refused(t, err, "It jumps from")
	for _, price := range []float64{from - 2, 420} {
		answer, err := b.Seek(0, target(price))
		must(t, err)
		must(t, b.Set(0, Bidprice, answer.Value))
		near(t, "the price that was sought", b.Result(0).Optimum.Price, math.Round(price), 1e-6)
	}

	must(t, b.Set(0, Bidprice, Number(bidprice)))
	r := b.Result(0)
	if notes := r.Notes(); len(notes) == 0 || !strings.Contains(notes[0].Explain(), "two peaks") || math.Abs(r.secondPeak().Number-to) > 0.02 {
		t.Errorf("just before the jump to %v, the notes are %v", to, r.Value(Notes))
	}
	for _, end := range []string{RangeLow, RangeHigh} {
		near(t, end, pricing.ExpectedMargin(&r.Demand, r.Cost, bidprice, r.Value(end).Number)/r.Optimum.ExpectedMargin, 0.99, 1e-9)
	}
	answer, err := b.SeekClosing(0, r.Value(Class).Text)
	must(t, err)
	near(t, "the bidprice that closes the class", answer.Value.Number, bidprice+0.01, 0.011)

	table, err := b.Table(0, TableSpec{Output: OptimalPrice, X: Axis{Input: Bidprice, Values: "0 to 100 by 5"}})
	must(t, err)
	for k, cell := range table.Cells[0] {
		if (table.Xs[k].Number > bidprice) != (cell.Number > from) {
			t.Errorf("the table has a price of %v at a bidprice of %v, and the jump is at %v", cell.Number, table.Xs[k].Number, bidprice)
		}
	}
}

func TestTheRangeOfAnExponential(t *testing.T) {
	t.Parallel()
	// x·exp(1 − x) is 0.99 at 0.86485 and at 1.14855.
	shows(t, workedBook(t), 0, "near_best_low=106.14", "near_best_high=128.84")
}
