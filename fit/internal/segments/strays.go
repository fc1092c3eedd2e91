package segments

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"farebench/fit/bookings"
	"farebench/internal/numfmt"
)

// A stray price lies beyond a gap in the prices. It is a placeholder for a closed day, such as 9999, or a mistake in
// the unit. A fit would take it for a huge demand shock, and a few such rows spoil the slope, the demand and the cost.
const (
	unsoldGap  = 2    // as a ratio of neighbouring prices, when nothing above it was sold
	strayGap   = 5    // when something beyond it was sold,
	strayShare = 0.02 // but no more than this share of the bookings
)

// withoutStrays leaves out the rows with a stray price, and says so.
func withoutStrays(t *bookings.Table, rows []int32) (kept []int32, notices []string) {
	low, high := usualPrices(t, rows)
	if low == 0 && math.IsInf(high, 1) {
		return rows, nil
	}
	example := 0.0
	for _, row := range rows {
		if price := t.Price[row]; price >= low && price <= high {
			kept = append(kept, row)
		} else {
			example = max(example, price)
		}
	}
	return kept, []string{fmt.Sprintf("Left out for a price far from all others, such as %g: %s. That looks like a placeholder for "+
		"a closed day, or a mistake. If it is another product's price, split the data with --by.", example, numfmt.Count(len(rows)-len(kept), "row"))}
}

// usualPrices returns the prices between the gaps: from 0, and to infinity, where there is none.
func usualPrices(t *bookings.Table, rows []int32) (low, high float64) {
	low, high = 0, math.Inf(1)
	lowest, highest, highestPaid, sold, paid := math.Inf(1), 0.0, 0.0, 0.0, 0.0
	for _, row := range rows {
		price, count := t.Price[row], t.Bookings[row]
		lowest, highest, sold, paid = min(lowest, price), max(highest, price), sold+count, paid+count*price
		if count > 0 {
			highestPaid = max(highestPaid, price)
		}
	}
	// Most histories are too narrow to hold a gap, and need no sorting.
	const narrow = strayGap - 1
	if mean := paid / sold; sold == 0 || highest <= unsoldGap*highestPaid && highest <= narrow*mean && mean <= narrow*lowest {
		return low, high
	}
	atPrice := map[float64]float64{}
	for _, row := range rows {
		atPrice[t.Price[row]] += t.Bookings[row]
	}
	prices, soldBelow := slices.Sorted(maps.Keys(atPrice)), 0.0
	for i, above := range prices[1:] {
		below := prices[i]
		soldBelow += atPrice[below]
		switch wide := above > strayGap*below; {
		case wide && soldBelow <= strayShare*sold:
			low = above
		case wide && sold-soldBelow <= strayShare*sold, above > unsoldGap*below && below >= highestPaid && i > 0:
			return low, below
		}
	}
	return low, high
}
