package bookings

import (
	"fmt"
	"math"
	"slices"

	"farebench/fit/bookings/internal/forms"
	"farebench/internal/numfmt"
	"farebench/internal/table"
)

// endsWithSum reports whether a block's last row has the bookings of all rows above, and is no ordinary row:
// it lacks its date or market, or its price is their sum or mean.
func (f *fileReader) endsWithSum(b *table.Block) bool {
	last := b.Len() - 1
	prices, counts := b.Values(price), b.Values(f.count)
	if prices == nil || counts == nil {
		return false
	}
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
	if counts == nil {
		return
	}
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

// revenueIsTotal reports whether the revenue is each row's total, which shows in its growing with the bookings.
func (t *Table) revenueIsTotal() bool {
	var earned, charged [2]float64 // on rows with one booking, and with more
	for row, value := range t.Revenue {
		if count := t.Bookings[row]; !math.IsNaN(value) && t.Price[row] > 0 && (count == 1 || count >= 2) {
			class := int(min(count, 2)) - 1
			earned[class], charged[class] = earned[class]+value, charged[class]+t.Price[row]
		}
	}
	usual := 0.9
	if earned[0] > 0 {
		usual = earned[0] / charged[0]
	}
	return earned[1] > 1.6*usual*charged[1]
}

func (t *Table) divideRevenue() {
	for row := range t.Revenue {
		if t.Revenue[row] /= t.Bookings[row]; t.Bookings[row] < 1e-6 {
			t.Revenue[row] = math.NaN()
		}
	}
}

// isOrderly reports whether each flight's rows are together, with each selling day once.
func (t *Table) isOrderly() bool {
	seen, direction := map[forms.Flight]bool{}, 0
	var current forms.Flight
	for row, days := range t.DaysToDeparture {
		if id := t.flightOf(row); row == 0 || id != current {
			if seen[id] {
				return false
			}
			seen[id], current, direction = true, id, 0
			continue
		}
		step := int(t.DaysToDeparture[row-1] - days)
		if step == 0 || step*direction < 0 {
			return false
		}
		direction = step
	}
	return true
}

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

// repeatedRows tells of rows that were perhaps exported twice. Only rows that name their flight and day can show that.
func repeatedRows(markets []*Table) []string {
	var repeating []string
	repeats := 0
	for _, t := range markets {
		if !t.hasCurves() || t.isOrderly() {
			continue
		}
		if count := t.repeats(); count > 0 {
			repeats, repeating = repeats+count, append(repeating, t.Market)
		}
	}
	if repeats == 0 {
		return nil
	}
	return []string{fmt.Sprintf("Repeated rows%s: %s of the same flight, day, price and bookings as another. "+
		"They were kept, as separate sales of that day. If data were exported twice, remove the copies.",
		inMarkets(repeating), numfmt.Count(repeats, "row"))}
}

// checkSeats refuses a flight with more bookings than an aircraft could hold. Bookings that were later cancelled count
// too, so it allows twice a known capacity.
func (p *part) checkSeats() error {
	if p.Departure == nil || p.Flight == nil && p.Minute == nil {
		return nil
	}
	type load struct{ bookings, capacity float64 }
	loads := map[forms.Flight]*load{}
	var current *load
	for row, count := range p.Bookings {
		if row == 0 || p.flightOf(row) != p.flightOf(row-1) {
			if current = loads[p.flightOf(row)]; current == nil {
				current = &load{}
				loads[p.flightOf(row)] = current
			}
		}
		if current.bookings += count; p.Capacity != nil && p.Capacity[row] > current.capacity {
			current.capacity = p.Capacity[row]
		}
	}
	const allowance = 20 // for the cancellations of a very small cabin
	var overfull []forms.Flight
	for id, l := range loads {
		if l.capacity == 0 && l.bookings > forms.MostSeats || l.capacity > 0 && l.bookings > 2*l.capacity+allowance {
			overfull = append(overfull, id)
		}
	}
	if overfull == nil {
		return nil
	}
	first := slices.MinFunc(overfull, forms.Flight.Compare)
	limit := "more than any aircraft holds"
	if seats := loads[first].capacity; seats > 0 {
		limit = fmt.Sprintf("and a capacity of %g", seats)
	}
	return fmt.Errorf("%s: %s has %s bookings, %s (%s in all). If column %q holds the bookings so far, give --column %q, and if the seats left, --column %q. "+
		"If the bookings are right, give the true number of seats in a column headed capacity.",
		p.from.name, p.flightName(first), numfmt.Fixed(loads[first].bookings, 0), limit, numfmt.Count(len(overfull), "such flight"),
		p.from.counts, "booked="+p.from.counts, "seats_left="+p.from.counts)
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
