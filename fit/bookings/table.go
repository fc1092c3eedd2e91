// Package bookings reads booking histories, and gives them as rows of sales: one per flight and selling day, the days
// without a sale included. Snapshots, rows for each fare class, and tickets beside offers are converted to such rows.
package bookings

// A Set is a booking history, market by market.
type Set struct {
	Markets []*Table // in order of name
	Sources []Source
	Notices []string // what the reader assumed, skipped or found odd, as sentences
}

// A Source is one file that went into a Set.
type Source struct {
	Path string `json:"path"`
	Rows int    `json:"rows"`
}

// A Table holds one market's rows, column by column and in no particular order.
// Price and Bookings are always there; any other column is nil when the data lack it.
// Dates are days since 1 January 1970.
type Table struct {
	Market          string // empty when the data name no market
	Flight          *Factor
	Departure       []int32
	Minute          []int16 // departure time, in minutes after midnight
	DaysToDeparture []int16
	Price           []float64
	Bookings        []float64
	Bidprice        []float64 // NaN where the cell was empty
	Revenue         []float64 // net, per booking; NaN where the cell was empty
	Exposure        []float64 // the selling days that the row stands for: a share of one, or several
	SeatsLeft       []float64 // at the start of the row's day; NaN where not known
	Capacity        []float64 // NaN where not known
	Covariates      []Covariate
	Factors         []Factor
	SoldOut         int // sold-out and closed rows, which say nothing of demand and are left out

	// Span is nil unless rows were made from snapshots. Such a row holds the bookings of Span days from its selling day
	// on, which are known only on the day after the last. All its other columns are those of its first day.
	Span []int16
	// Uncounted holds the rows that give a flight's price and seats, but no bookings to learn from: sold-out and closed
	// days, whose price may be NaN, and each flight's last snapshot. Its Flight has the same levels. It may be nil.
	Uncounted *Table

	class, available, cabin *Factor // only while the rows are being read
}

// A Covariate is a further numeric column.
type Covariate struct {
	Name   string
	Values []float64
}

// A Factor is a column of labels: row i has the label Levels[Codes[i]].
type Factor struct {
	Name   string
	Levels []string
	Codes  []int32
}

// Rows is the number of rows.
func (t *Table) Rows() int { return len(t.Price) }

// sellingDay needs departure dates.
func (t *Table) sellingDay(row int) int32 {
	if t.DaysToDeparture == nil {
		return t.Departure[row]
	}
	return t.Departure[row] - int32(t.DaysToDeparture[row])
}

// hasCurves reports whether each row has a departure date and a selling day.
func (t *Table) hasCurves() bool { return t.Departure != nil && t.DaysToDeparture != nil }

// Select returns a new table of the given rows, in the given order. It has no sold-out or uncounted rows.
func (t *Table) Select(rows []int32) *Table {
	part := &Table{
		Market:          t.Market,
		Departure:       pick(t.Departure, rows),
		Minute:          pick(t.Minute, rows),
		DaysToDeparture: pick(t.DaysToDeparture, rows),
		Price:           pick(t.Price, rows),
		Bookings:        pick(t.Bookings, rows),
		Bidprice:        pick(t.Bidprice, rows),
		Revenue:         pick(t.Revenue, rows),
		Exposure:        pick(t.Exposure, rows),
		SeatsLeft:       pick(t.SeatsLeft, rows),
		Capacity:        pick(t.Capacity, rows),
		Span:            pick(t.Span, rows),
	}
	part.Flight, part.class, part.available, part.cabin = t.Flight.pick(rows), t.class.pick(rows), t.available.pick(rows), t.cabin.pick(rows)
	for _, c := range t.Covariates {
		part.Covariates = append(part.Covariates, Covariate{c.Name, pick(c.Values, rows)})
	}
	for _, f := range t.Factors {
		part.Factors = append(part.Factors, *f.pick(rows))
	}
	return part
}

func (f *Factor) pick(rows []int32) *Factor {
	if f == nil {
		return nil
	}
	return &Factor{f.Name, f.Levels, pick(f.Codes, rows)}
}

func pick[T cell | bool](column []T, rows []int32) []T {
	if column == nil {
		return nil
	}
	picked := make([]T, len(rows))
	for i, row := range rows {
		picked[i] = column[row]
	}
	return picked
}
