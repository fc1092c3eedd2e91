package bookings

import (
	"fmt"
	"math"
	"slices"

	"farebench/internal/numfmt"
	"farebench/internal/table"
)

const (
	longestHorizon = 3660 // days
	largestAmount  = 1e15 // beyond it a cell is a placeholder or a fault, and too large to square in a fit
)

const pivotHint = " In a pivot table, choose Repeat All Item Labels."

// A sales is the columns of a block that say whether a row was on sale. The table may lack any of them.
type sales struct{ price, count, seatsLeft, exposure []float64 }

func (f *fileReader) salesOf(b *table.Block) sales {
	return sales{b.Values(price), b.Values(f.count), b.Values(seatsLeft), b.Values(exposure)}
}

// closed reports whether a row had no seats, no time on sale, or neither a price nor a booking.
func (s *sales) closed(row int) bool {
	return s.seatsLeft != nil && s.seatsLeft[row] <= 0 || s.exposure != nil && s.exposure[row] == 0 ||
		s.lacksPrice(row) && (s.count == nil || !(s.count[row] > 0))
}

func (s *sales) lacksPrice(row int) bool {
	return s.price != nil && (s.price[row] == 0 || math.IsNaN(s.price[row]))
}

const (
	noPriceProblem = "the row has bookings, but no price. Enter the price at which they were sold."
	noCountProblem = "the cell is empty. Enter 0 for a day with no sale: those days count as much as the others."
)

// mayBeEmpty is true for some cells that only plain bookings need, since the form is not yet known.
func (f *fileReader) mayBeEmpty(field int) bool {
	switch field {
	case price:
		return f.shape.curves
	case f.count:
		return f.blankIsZero || f.shape.curves && (field == held || f.shape.available)
	}
	return field == bidprice || field == revenue
}

// check rejects the rows that were on sale and make no sense.
func (f *fileReader) check(b *table.Block) {
	if f.vacant == nil {
		f.findVacant(b)
		f.blankIsZero = f.leavesZerosBlank(b)
	}
	sales := f.salesOf(b)
	atLeast := func(field int, low float64) {
		mayBeEmpty := f.mayBeEmpty(field)
		for row, value := range f.values(b, field) {
			if value >= low && value <= largestAmount || mayBeEmpty && (math.IsNaN(value) || value == 0) || sales.closed(row) {
				continue
			}
			b.Reject(row, field, f.problem(field, value))
		}
	}
	atLeast(price, math.SmallestNonzeroFloat64)
	atLeast(bidprice, 0)
	atLeast(exposure, 0)
	for _, field := range slices.Concat([]int{f.count, revenue, f.departure, f.sold, departureTime, daysToDeparture}, f.covariates) {
		atLeast(field, -largestAmount)
	}
	f.checkHorizon(b, &sales)
	if f.endsWithSum(b) {
		b.MarkSum(b.Len() - 1)
	}
	for _, field := range []int{market, origin, destination} {
		if empty := int32(slices.Index(f.Levels(field), "")); empty >= 0 && !f.vacant[field] {
			for row, code := range b.Codes(field) {
				if code == empty {
					b.Reject(row, field, "the cell is empty. Give every row its "+roleNames[field]+"."+pivotHint)
				}
			}
		}
	}
}

// findVacant finds the optional columns that are empty throughout the first block.
func (f *fileReader) findVacant(b *table.Block) {
	f.vacant = make([]bool, len(f.fields))
	sales := f.salesOf(b)
	onSale := false
	for row := range b.Len() {
		onSale = onSale || !sales.closed(row)
	}
	for _, field := range []int{
		market, origin, destination, f.departure, f.sold, departureTime, daysToDeparture, exposure, originCases, destinationCases,
	} {
		f.vacant[field] = f.Has(field) && onSale && f.firstFilled(b, field) < 0
	}
}

// leavesZerosBlank reports whether days with no sale have no count, as in a pivot table.
// If several days sold just one seat, some days must have sold none.
func (f *fileReader) leavesZerosBlank(b *table.Block) bool {
	const several = 3
	sales := f.salesOf(b)
	var blanks, ones int
	for row, count := range sales.count {
		switch {
		case sales.closed(row):
		case count == 0:
			return false
		case count == 1:
			ones++
		case math.IsNaN(count):
			blanks++
		}
	}
	return min(blanks, ones) >= several
}

func (f *fileReader) firstFilled(b *table.Block, field int) int {
	if f.fields[field].Kind == table.Label {
		return slices.IndexFunc(b.Codes(field), func(code int32) bool { return f.Levels(field)[code] != "" })
	}
	return slices.IndexFunc(b.Values(field), func(value float64) bool { return !math.IsNaN(value) })
}

// values is nil for a column that is missing or vacant.
func (f *fileReader) values(b *table.Block, field int) []float64 {
	if f.vacant[field] {
		return nil
	}
	return b.Values(field)
}

func (f *fileReader) problem(field int, value float64) string {
	switch empty := math.IsNaN(value); {
	case field == price && (empty || value == 0):
		return noPriceProblem
	case field == f.count && empty:
		return noCountProblem
	case empty:
		return "the cell is empty. Fill it in."
	case math.Abs(value) > largestAmount:
		return fmt.Sprintf("%g is too large to be real. Enter the true value.", value)
	case field == price:
		return fmt.Sprintf("the price %g is negative. Enter the price that was on offer, and leave refunds out.", value)
	}
	return fmt.Sprintf("the %s %g is negative. Enter 0 or more.", roleNames[field], value)
}

// checkHorizon rejects a booking after its departure, and days to departure that are not those between the dates.
func (f *fileReader) checkHorizon(b *table.Block, sales *sales) {
	departure, sold, days := f.values(b, f.departure), f.values(b, f.sold), f.values(b, daysToDeparture)
	fewest := 0.0
	if f.shape.curves && (f.count == held || !f.Has(f.count) && f.Has(seatsLeft)) {
		fewest = -1 // a last snapshot is often taken on the day after departure
	}
	if departure == nil || sold == nil {
		for row, count := range days {
			if (count < fewest || count > longestHorizon) && !sales.closed(row) {
				b.Reject(row, daysToDeparture, fmt.Sprintf("%g days to departure is after the departure, or over ten years before it. "+
					"Count the days left, down to 0 on the day itself.", count))
			}
		}
		return
	}
	for row := range departure {
		between := departure[row] - sold[row]
		disagree := days != nil && math.Abs(math.Abs(days[row])-math.Abs(between)) > 1
		if !(between < fewest || between > longestHorizon || disagree) || sales.closed(row) {
			continue
		}
		booking, leaving := numfmt.Date(int32(sold[row])), numfmt.Date(int32(departure[row]))
		switch {
		case between < 0:
			b.Reject(row, f.sold, fmt.Sprintf("the booking on %s is after its departure on %s. Check both dates.", booking, leaving))
		case between > longestHorizon:
			b.Reject(row, f.sold, fmt.Sprintf("the booking on %s is over ten years before its departure on %s. Check both dates.", booking, leaving))
		default:
			b.Reject(row, daysToDeparture, fmt.Sprintf("%g is not the %s from %s to %s. Correct it, or use the dates alone with --column days_to_departure=.",
				days[row], numfmt.Count(int(between), "day"), booking, leaving))
		}
	}
}
