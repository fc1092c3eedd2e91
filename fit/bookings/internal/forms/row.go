// Package forms converts the forms in which airlines hold their bookings to rows of sales: snapshots, rows for each
// fare class, and tickets beside offers. It works on one market at a time, and knows nothing of files.
package forms

import (
	"cmp"
	"iter"
	"math"
	"slices"
)

// A Flight tells apart the departures of a market, and their cabins. A part that the data lack is 0.
type Flight struct {
	Departure, Number int32
	Minute, Cabin     int16
}

// Compare orders flights by date, time, number and cabin.
func (f Flight) Compare(g Flight) int {
	return cmp.Or(cmp.Compare(f.Departure, g.Departure), cmp.Compare(f.Minute, g.Minute), cmp.Compare(f.Number, g.Number), cmp.Compare(f.Cabin, g.Cabin))
}

// A Row is what a table says of a flight on one day. A number that it does not give is NaN.
type Row struct {
	Flight
	Days    int16 // to departure
	Span    int16 // the selling days that Count covers, after Difference
	Source  int32 // the table's row that has the other columns
	Product int32 // numbers the combination of the user's factors
	Class   int32

	Count     float64 // the day's sales, or the bookings held before Difference
	Price     float64
	Available float64 // the seats open in the class; +Inf for "open" with no number
	SeatsLeft float64
	Capacity  float64
	Bidprice  float64
	Revenue   float64
	Exposure  float64

	// NoCount marks a row that was on sale, but whose sales the data do not show.
	NoCount bool
}

// SellingDay is the row's date, in days since 1 January 1970.
func (r *Row) SellingDay() int32 { return r.Departure - int32(r.Days) }

// OnSale reports whether the row has a price, and nothing says that it could not be bought.
func (r *Row) OnSale() bool {
	return r.Price > 0 && r.Days >= 0 && !(r.SeatsLeft <= 0) && !(r.Available <= 0) && r.Exposure != 0
}

// A Curve is the rows of one flight, from the earliest selling day to the latest.
type Curve []Row

// Curves sorts rows into curves, in an order that does not depend on theirs. A flight that has several products on one
// day gets a curve for each.
func Curves(rows []Row) []Curve {
	var curves []Curve
	for _, c := range byFlight(rows) {
		slices.SortFunc(c, compareRows)
		if !c.mixesProducts() {
			curves = append(curves, c)
			continue
		}
		slices.SortStableFunc(c, func(a, b Row) int { return cmp.Compare(a.Product, b.Product) })
		curves = slices.AppendSeq(curves, c.runs(func(a, b *Row) bool { return a.Product == b.Product }))
	}
	return curves
}

// byFlight is a counting sort, so that the time grows with the rows and no faster.
func byFlight(rows []Row) []Curve {
	index, of := map[Flight]int{}, make([]int32, len(rows))
	var sizes []int
	together := true
	for i := range rows {
		if i > 0 && rows[i].Flight == rows[i-1].Flight {
			of[i] = of[i-1]
		} else if at, seen := index[rows[i].Flight]; seen {
			of[i], together = int32(at), false
		} else {
			index[rows[i].Flight], of[i], sizes = len(sizes), int32(len(sizes)), append(sizes, 0)
		}
		sizes[of[i]]++
	}
	room, curves := rows, make([]Curve, len(sizes))
	if !together {
		room = make([]Row, len(rows))
	}
	for at, size := range sizes {
		curves[at], room = room[:0:size], room[size:]
	}
	for i := range rows {
		curves[of[i]] = append(curves[of[i]], rows[i])
	}
	slices.SortFunc(curves, func(a, b Curve) int { return a[0].Compare(b[0].Flight) })
	return curves
}

func compareRows(a, b Row) int {
	if a.Days != b.Days {
		return int(b.Days) - int(a.Days)
	}
	if a.Class != b.Class {
		return int(a.Class - b.Class)
	}
	return cmp.Or(cmp.Compare(a.Price, b.Price), cmp.Compare(a.Count, b.Count), cmp.Compare(a.Revenue, b.Revenue))
}

func (c Curve) mixesProducts() bool {
	for i := 1; i < len(c); i++ {
		if c[i].Days == c[i-1].Days && c[i].Product != c[i-1].Product {
			return true
		}
	}
	return false
}

// runs yields the runs of neighbouring rows that belong together.
func (c Curve) runs(together func(a, b *Row) bool) iter.Seq[Curve] {
	return func(yield func(Curve) bool) {
		for from, to := 0, 1; from < len(c); to++ {
			if to < len(c) && together(&c[from], &c[to]) {
				continue
			}
			if !yield(c[from:to:to]) {
				return
			}
			from = to
		}
	}
}

// days yields the rows of each selling day.
func (c Curve) days() iter.Seq[Curve] {
	return c.runs(func(a, b *Row) bool { return a.Days == b.Days })
}

// A Conflict is two rows that say different things of one flight on one day, where only one can be right.
type Conflict struct{ Row Row }

// DropCopies keeps one of the rows that repeat a day and class, as overlapping exports do, and counts the others.
// It stops at two such rows that differ.
func DropCopies(curves []Curve) (copies int, conflict *Conflict) {
	for i, c := range curves {
		kept := c[:1]
		for _, row := range c[1:] {
			switch last := &kept[len(kept)-1]; {
			case row.Days != last.Days || row.Class != last.Class:
				kept = append(kept, row)
			case same(row.Count, last.Count) && same(row.Price, last.Price) && same(row.SeatsLeft, last.SeatsLeft) && same(row.Available, last.Available):
				copies++
			default:
				return copies, &Conflict{row}
			}
		}
		curves[i] = kept
	}
	return copies, nil
}

func same(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }

// firstKnown is a, unless that is NaN.
func firstKnown(a, b float64) float64 {
	if math.IsNaN(a) {
		return b
	}
	return a
}
