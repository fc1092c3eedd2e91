package scenario

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"farebench/pricing"
)

var seeds = flag.Int("seeds", 60, "how many random books each property is tried on")

// randomEdit does something that an analyst might. Many of its entries are wrong, and their errors are meant.
func randomEdit(b *Book, r *rand.Rand) {
	i, in := r.IntN(b.Len()), b.inputs[r.IntN(len(b.inputs))]
	switch r.IntN(20) {
	case 0:
		b.Add()
	case 1:
		b.Duplicate(i)
	case 2:
		_ = b.Delete(i)
	case 3:
		b.Move(i, r.IntN(b.Len()))
	case 4:
		b.SetBaseline(i)
	case 5:
		_ = b.Rename(i, fmt.Sprint("N", r.IntN(5)))
		b.SetNote(i, fmt.Sprint("<\"note\">\n", r.IntN(3)))
	case 6:
		_ = b.SetFare(i, []string{"#3", "Y", "Q"}[r.IntN(3)], fmt.Sprint(r.IntN(300)))
	case 7:
		_ = b.LoadLadders(pricing.Ladders{{Market: []string{"", "AAA-CCC"}[r.IntN(2)], Ladder: workedLadder[r.IntN(5):]}})
	case 8:
		_ = b.SetTable(i, b.Presets(i)[r.IntN(5)].Spec)
	case 9:
		b.GoToSegment(i, r.IntN(4))
	case 10:
		_ = b.Set(i, in.Name, Value{})
	case 11, 12, 13, 14:
		_ = b.Nudge(i, in.Name, r.IntN(9)-4, r.IntN(2) == 0)
	default:
		entries := []string{"=base*1.1", "=base-9", "=base+1/3", "=100/base", "+10%", "typical", "0", "0.123456789", "7"}
		_ = b.Enter(i, in.Name, entries[r.IntN(len(entries))])
	}
}

func randomBooks(t *testing.T, check func(b *Book, r *rand.Rand)) {
	t.Helper()
	for seed := range uint64(*seeds) {
		b, r := networkBook(), rand.New(rand.NewPCG(seed, 1))
		b.Add()
		b.Add()
		for range 50 {
			randomEdit(b, r)
		}
		if check(b, r); t.Failed() {
			t.Fatalf("seed %d ends with %+v", seed, b.contents)
		}
	}
}

// samePrices compares the scenarios that two sheets both have.
func samePrices(t *testing.T, before, after *Sheet) {
	t.Helper()
	for i := range after.Len() {
		was, now := before.Result(nameIndex(before.contents.Scenarios, after.Name(i))), after.Result(i)
		if (was.Err == nil) != (now.Err == nil) || was.Err == nil && (!slices.Equal(values(was), values(now)) || !slices.Equal(was.Ladder, now.Ladder)) {
			t.Errorf("%s went from\n%v (%v) to\n%v (%v)", after.Name(i), values(was), was.Err, values(now), now.Err)
		}
	}
}

func TestChoosingOrDeletingTheBaselineChangesNoNumber(t *testing.T) {
	randomBooks(t, func(b *Book, r *rand.Rand) {
		before := b.Sheet
		b.SetBaseline(r.IntN(b.Len()))
		samePrices(t, before, b.Sheet)
		if b.Delete(b.Baseline()) == nil {
			samePrices(t, before, b.Sheet)
		}
	})
}

func TestUndoAndRedoRestoreEveryState(t *testing.T) {
	randomBooks(t, func(b *Book, r *rand.Rand) {
		sheets, contents := []*Sheet{b.Sheet}, []Contents{b.Contents()}
		for len(sheets) < 8 {
			if _ = b.Together(Edit{}, func() error { randomEdit(b, r); return nil }); b.Sheet != sheets[len(sheets)-1] {
				sheets, contents = append(sheets, b.Sheet), append(contents, b.Contents())
			}
		}
		for _, at := range []int{6, 5, 4, 3, 2, 1, 0, -1, -2, -3} {
			if at >= 0 {
				b.Undo()
			} else {
				b.Redo()
				at = -at
			}
			if samePrices(t, sheets[at], b.Sheet); !b.contents.equal(contents[at]) {
				t.Errorf("step %d was %+v", at, contents[at])
			}
		}
		for b.CanUndo() {
			b.Undo()
		}
		if b.Unsaved() {
			t.Error("undoing everything leaves something unsaved")
		}
	})
}

func TestAFileOpensAsItWasSaved(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.scenarios")
	randomBooks(t, func(b *Book, _ *rand.Rand) {
		data, err := b.Encode(path)
		must(t, err)
		file, err := Decode(path, data)
		must(t, err)
		opened, notices, err := file.Open(b.Source())
		must(t, err)
		if samePrices(t, b.Sheet, opened.Sheet); !opened.contents.equal(b.contents) || len(notices) > 0 {
			t.Errorf("opened %+v with the notices %q", opened.contents, notices)
		}
	})
}

func TestPricesNeverFallAsTheBidpriceRises(t *testing.T) {
	randomBooks(t, func(b *Book, r *rand.Rand) {
		i, spec := r.IntN(b.Len()), TableSpec{X: Axis{Input: Bidprice, Values: "0 to 500 by 12.5"}}
		for _, spec.Output = range []string{OptimalPrice, OptimalPriceLow, OptimalPriceHigh, Fare, BestFare} {
			table, err := b.Table(i, spec)
			if err != nil {
				return
			}
			var prices []float64
			for _, cell := range table.Cells[0] {
				if cell.Err == nil {
					prices = append(prices, cell.or(mostMoney)) // a closed flight is dearer than any fare
				}
			}
			if !slices.IsSorted(prices) {
				t.Errorf("%s runs %v", spec.Output, prices)
			}
		}
	})
}

func TestGoingToASegmentGivesWhatWasShownForIt(t *testing.T) {
	randomBooks(t, func(b *Book, r *rand.Rand) {
		i, entry := r.IntN(b.Len()), r.IntN(4)
		shown, key := b.AtSegment(i, entry), b.source.Model.Entries()[entry].Key.String()
		if shown.Err != nil {
			return
		}
		if b.GoToSegment(i, entry); !slices.Equal(values(shown), values(b.Result(i))) || shown.Forecast.Segment.Key.String() != key {
			t.Errorf("%s showed\n%v, and gives\n%v", key, values(shown), values(b.Result(i)))
		}
	})
}

func TestSettingACellGivesWhatAQueryOfItDid(t *testing.T) {
	randomBooks(t, func(b *Book, r *rand.Rand) {
		for range 12 {
			i, in := r.IntN(b.Len()), b.inputs[1+r.IntN(5)] // the dates most of all
			q, asked, v := b.NewQuery(i), new(Result), Number(b.startingPoint(i, in)+float64(r.IntN(5)-2))
			if q.Set(in, v) != nil {
				continue
			}
			if b.Price(q, asked); asked.Err != nil {
				continue
			}
			if err := b.Set(i, in.Name, v); err != nil || !slices.Equal(values(asked), values(b.Result(i))) {
				t.Errorf("%s of %v gave\n%v, and now\n%v (%v)", in.Name, v, values(asked), values(b.Result(i)), err)
			}
		}
	})
}

func FuzzEnter(f *testing.F) {
	for k, text := range []string{"=base*1.2+5", "+10%", "15 Jan", "7:30", "1.234,5", "aaa", "=round(max(base,2)^-1,1)", "0 to 9 by 2", "1e308", "8%"} {
		f.Add(uint8(k), text)
	}
	start := networkBook()
	start.Add()
	f.Fuzz(func(t *testing.T, which uint8, text string) {
		b := &Book{Sheet: start.Sheet}
		in := b.inputs[int(which)%len(b.inputs)]
		_, _ = Axis{Values: text}.values(in, b.Result(0)) // it must return, whatever it says
		if err := b.Enter(1, in.Name, text); err != nil {
			if b.Sheet != start.Sheet {
				t.Fatalf("%v, and yet the sheet changed", err)
			}
			return
		}
		cell, r := b.Cell(1, in.Name), b.Result(1)
		if r.Err == nil && !(r.low <= r.Optimum.Price && r.Optimum.Price <= r.high && r.Value(OptimalPrice).Known && r.Optimum.Price > 0) {
			t.Fatalf("the price is %v, from %v to %v", r.Optimum.Price, r.low, r.high)
		}
		if again, err := b.evaluate(1, in, cell.Entry); cell.Entry != "" && (err != nil || again.Known && again != cell.Value) {
			t.Fatalf("the entry %q reads back as %v (%v), not %v", cell.Entry, again, err, cell.Value)
		}
		if v, err := in.Parse(in.Entry(cell.Value)); !cell.Typical && (err != nil || v != cell.Value) {
			t.Fatalf("%v is written %q, and reads back as %v (%v)", cell.Value, in.Entry(cell.Value), v, err)
		}
	})
}
