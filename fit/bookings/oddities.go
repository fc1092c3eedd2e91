package bookings

import (
	"fmt"
	"math"
	"slices"

	"farebench/internal/numfmt"
	"farebench/internal/table"
)

// endsWithSum reports whether a block's last row has the bookings of all rows above, and is no ordinary row:
// it lacks its date or market, or its price is their sum or mean.
func (f *fileReader) endsWithSum(b *table.Block) bool {
	last := b.Len() - 1
	prices, counts := b.Values(price), b.Values(booked)
	above := f.sums
	above.add(prices[:last], counts[:last])
	near := func(a, b float64) bool { return math.Abs(a-b) <= 0.005*math.Abs(b) }
	if above.selling < 3 || !near(counts[last], above.bookings) {
		return false
	}
	for _, field := range []int{f.departure, f.sold, daysToDeparture} {
		if values := f.values(b, field); values != nil {
			return math.IsNaN(values[last])
		}
	}
	unnamed := f.Has(market) && !f.vacant[market] && f.Levels(market)[b.Codes(market)[last]] == ""
	return unnamed || math.IsNaN(prices[last]) || near(prices[last], above.prices) || near(prices[last], above.prices/float64(above.rows))
}

// sums are what a row of totals would hold.
type sums struct {
	prices, bookings float64
	rows             int
	selling          int // rows with bookings, counted up to the 3 that make a sum more than chance
}

func (s *sums) add(prices, counts []float64) {
	sum := *s
	for row, price := range prices {
		if count := counts[row]; price > 0 && !math.IsNaN(count) {
			sum.prices, sum.bookings, sum.rows = sum.prices+price, sum.bookings+count, sum.rows+1
			if sum.selling < 3 && count > 0 {
				sum.selling++
			}
		}
	}
	*s = sum
}

// mendRevenue divides a revenue column that holds each row's total, which shows in its growing with the bookings.
func (f *fileReader) mendRevenue() {
	t := &f.all
	var earned, charged [2]float64 // on rows with one booking, and with more
	for row, value := range t.Revenue {
		if count := t.Bookings[row]; !math.IsNaN(value) && (count == 1 || count >= 2) {
			class := int(min(count, 2)) - 1
			earned[class], charged[class] = earned[class]+value, charged[class]+t.Price[row]
		}
	}
	usual := 0.9
	if earned[0] > 0 {
		usual = earned[0] / charged[0]
	}
	if earned[1] <= 1.6*usual*charged[1] {
		return
	}
	for row, count := range t.Bookings {
		if t.Revenue[row] /= count; count < 1e-6 {
			t.Revenue[row] = math.NaN()
		}
	}
	f.notice("%s: column %q grows with the bookings, so it was taken as each row's total, and divided by them.", f.Name(), f.Header(revenue))
}

// A flightID tells the flights of a market apart.
type flightID struct {
	departure, number int32
	minute            int16
}

func (t *Table) flightOf(row int) flightID {
	id := flightID{departure: t.Departure[row]}
	if t.Flight != nil {
		id.number = t.Flight.Codes[row]
	}
	if t.Minute != nil {
		id.minute = t.Minute[row]
	}
	return id
}

// A survey is what one pass along a market's booking curves shows.
type survey struct {
	orderly      bool // each flight's rows are together, with each selling day once
	rises, falls int  // in whole bookings, from one row of a flight to the next nearer departure
}

func (t *Table) survey() survey {
	s := survey{orderly: true}
	latest := map[flightID]int{} // each flight's last row so far, since daily snapshots list every flight in turn
	var current flightID
	direction := 0
	for row, days := range t.DaysToDeparture {
		settled := s.falls > enoughSteps && s.falls > s.rises/2 // plainly no running total
		if settled && !s.orderly {
			break
		}
		before := row - 1
		if id := t.flightOf(row); row == 0 || id != current {
			if row > 0 {
				latest[current] = row - 1
			}
			var seen bool
			current, direction = id, 0
			if before, seen = latest[id]; !seen {
				continue
			}
			s.orderly = false
		}
		step := int(t.DaysToDeparture[before] - days)
		s.orderly, direction = s.orderly && step != 0 && step*direction >= 0, step
		if settled || !s.orderly && max(step, -step) > longestStep {
			continue
		}
		switch change := (t.Bookings[row] - t.Bookings[before]) * float64(step); {
		case change < 0:
			s.falls++
		case change >= 1:
			s.rises++
		}
	}
	return s
}

const (
	enoughSteps = 100
	longestStep = 7 // days; over more, new bookings too mostly rise towards departure
)

// repeats counts the rows that equal an earlier one in every column.
func (t *Table) repeats() int {
	hashes := make([]uint64, t.Rows())
	c := t.columns()
	hashAll(hashes, c.floats)
	hashAll(hashes, c.ints)
	hashAll(hashes, c.shorts)
	// Open addressing is several times as fast as sorting, or as a map.
	slots, repeats := make([]uint64, 2*len(hashes)), 0
	for _, hash := range hashes {
		hash |= 1
		slot := (hash >> 32) * uint64(len(slots)) >> 32
		for slots[slot] != 0 && slots[slot] != hash {
			if slot++; slot == uint64(len(slots)) {
				slot = 0
			}
		}
		if slots[slot] == hash {
			repeats++
		}
		slots[slot] = hash
	}
	return repeats
}

func hashAll[T cell](hashes []uint64, columns []*[]T) {
	for _, column := range columns {
		for row, value := range *column {
			hash := (hashes[row] + 1) ^ math.Float64bits(float64(value))
			hash = (hash ^ hash>>32) * 0x9e3779b97f4a7c15
			hashes[row] = (hash ^ hash>>29) * 0xbf58476d1ce4e5b9
		}
	}
}

// oddCurves tells of repeated rows and running totals. Only rows that name their flight and day can show either.
func oddCurves(markets []*Table) []string {
	var notices, repeating, cumulative []string
	repeats := 0
	for _, t := range markets {
		if t.Departure == nil || t.DaysToDeparture == nil {
			continue
		}
		s := t.survey()
		if s.rises >= enoughSteps && s.falls <= s.rises/4 {
			cumulative = append(cumulative, t.Market)
		}
		if s.orderly {
			continue
		}
		if count := t.repeats(); count > 0 {
			repeats, repeating = repeats+count, append(repeating, t.Market)
		}
	}
	if repeats > 0 {
		notices = append(notices, fmt.Sprintf("Repeated rows%s: %s of the same flight, day, price and bookings as another. "+
			"They were kept, as separate sales of that day. If data were exported twice, remove the copies.",
			inMarkets(repeating), numfmt.Count(repeats, "row")))
	}
	if len(cumulative) > 0 {
		notices = append(notices, fmt.Sprintf("Bookings%s hardly ever fall from one day to the next, so they look like running totals. "+
			"If they are, prices from them will be wrong: give each day's new bookings.", inMarkets(cumulative)))
	}
	return notices
}

func inMarkets(markets []string) string {
	switch markets = slices.DeleteFunc(markets, func(name string) bool { return name == "" }); len(markets) {
	case 0:
		return ""
	case 1:
		return " in " + named(markets[0])
	}
	return " in " + named(markets[0]) + " and " + numfmt.Count(len(markets)-1, "other")
}
