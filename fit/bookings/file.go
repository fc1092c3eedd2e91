package bookings

import (
	"context"
	"fmt"
	"math"
	"slices"

	"farebench/fit/bookings/internal/forms"
	"farebench/internal/calendar"
	"farebench/internal/numfmt"
	"farebench/internal/table"
)

// A fileReader gathers one file's rows in one table, which is then cut into markets.
type fileReader struct {
	*table.Reader
	fieldRoles
	fields      []table.Field
	covariates  []int  // fields
	factors     []int  // fields
	vacant      []bool // by field
	blankIsZero bool
	size        int64   // of the file, or 0 if not known
	lastDay     float64 // the last selling date to keep
	provenance  *provenance
	capacities  []float64 // by label

	all     Table
	markets marketIndex
	runs    []run
	kept    []int32 // the rows of a block that go into the table
	rows    int     // of data, sold out or not
	sums    sums

	cancelled, blank, offByOne rowCount
}

// A run is neighbouring rows of one market.
type run struct{ market, rows int32 }

// A rowCount counts the rows with some oddity, and remembers the first.
type rowCount struct{ count, row int }

func (s *rowCount) add(row int) {
	if s.count++; s.count == 1 {
		s.row = row
	}
}

func newFileReader(t bookingsTable, size int64, o Options) *fileReader {
	r := t.Reader
	f := &fileReader{Reader: r, fieldRoles: t.fieldRoles, fields: o.fields(), size: size, lastDay: math.Inf(1)}
	f.markets.unnamed, f.provenance = t.market, t.provenance()
	if !o.Until.IsZero() {
		f.lastDay = float64(calendar.Day(o.Until))
	}
	for field := originCases; field < len(f.fields); field++ {
		switch {
		case !r.Has(field):
		case f.fields[field].Kind == table.Label:
			f.factors = append(f.factors, field)
		default:
			f.covariates = append(f.covariates, field)
		}
	}
	r.Check = f.check
	return f
}

// read gives the file's markets. It calls progress with the rows and bytes of this file so far.
func (f *fileReader) read(ctx context.Context, progress func(rows int, bytes int64)) ([]*part, error) {
	err := f.Read(ctx, func(b *table.Block) error {
		if err := f.take(b); err != nil {
			return err
		}
		progress(f.rows, b.Done())
		return nil
	})
	if err != nil {
		return nil, err
	}
	f.notices = append(f.notices, f.Notices()...)
	if f.rows == 0 {
		return nil, nil
	}
	f.provenance.revenueIsTotal = f.all.revenueIsTotal()
	f.provenance.shape.curves = f.all.hasCurves()
	f.noticeOddities()
	return f.split(), nil
}

func (f *fileReader) take(b *table.Block) error {
	for field, vacant := range f.vacant {
		if !vacant {
			continue
		}
		if row := f.firstFilled(b, field); row >= 0 {
			return fmt.Errorf("%s: the column starts to have values here, and is empty above. Fill it in, or ignore it with --column %s=.",
				f.Place(b.Row(row), field), f.role(field))
		}
	}
	if f.rows == 0 {
		f.makeColumns(b)
	}
	f.rows += b.Len()
	f.sums.add(b.Values(price), b.Values(f.count))
	if err := f.sortIntoMarkets(b); err != nil {
		return err
	}
	from := f.all.Rows()
	f.all.extend(len(f.kept), f.expectedRows(b))
	f.copyColumns(b, from)
	f.copyDates(b, from)
	f.mendCounts(b, from)
	return nil
}

// mendCounts makes zeros of negative and of blank counts, and notes the empty cells that plain bookings may not have.
func (f *fileReader) mendCounts(b *table.Block, from int) {
	if f.shape.count == forms.Unknown {
		return
	}
	sales, counts := f.salesOf(b), f.all.Bookings[from:]
	for i, count := range counts {
		row := int(f.kept[i])
		if count >= 0 && !sales.lacksPrice(row) {
			continue
		}
		switch {
		case sales.closed(row):
			counts[i] = max(count, 0)
		case count > 0:
			f.provenance.noteGap(f.Reader, b.Row(row), price, noPriceProblem)
		case count < 0:
			counts[i] = 0
			f.cancelled.add(b.Row(row))
		case f.blankIsZero:
			counts[i] = 0
			f.blank.add(b.Row(row))
		default:
			f.provenance.noteGap(f.Reader, b.Row(row), f.count, noCountProblem)
		}
	}
}

// expectedRows guesses the file's rows from its size, so that the columns are seldom moved.
func (f *fileReader) expectedRows(b *table.Block) int {
	rows := float64(f.all.Rows() + len(f.kept))
	if f.size == 0 || b.Done() <= 0 {
		return int(1.5 * rows)
	}
	// Capacity that is never written to takes no real memory.
	return int(1.2 * rows * max(float64(f.size)/float64(b.Done()), 1))
}

// makeColumns gives the table the columns that the file has.
func (f *fileReader) makeColumns(b *table.Block) {
	has := func(field int) bool { return f.values(b, field) != nil }
	t := &f.all
	t.Price, t.Bookings = []float64{}, []float64{}
	t.Departure = emptyIf[int32](has(f.departure) || has(f.sold))
	t.DaysToDeparture = emptyIf[int16](has(daysToDeparture) || has(f.departure) && has(f.sold))
	t.Minute = emptyIf[int16](has(departureTime))
	t.Bidprice, t.Revenue, t.Exposure = emptyIf[float64](has(bidprice)), emptyIf[float64](has(revenue)), emptyIf[float64](has(exposure))
	t.SeatsLeft, t.Capacity = emptyIf[float64](has(seatsLeft) || f.count != held && has(held)), emptyIf[float64](f.Has(capacity))
	for _, c := range t.labelColumns() {
		if f.Has(c.role) {
			*c.factor = &Factor{Name: roleNames[c.role], Codes: []int32{}}
		}
	}
	f.covariates = slices.DeleteFunc(f.covariates, func(field int) bool { return !has(field) })
	for _, field := range f.covariates {
		t.Covariates = append(t.Covariates, Covariate{f.fields[field].Role, []float64{}})
	}
	for _, field := range f.factors {
		t.Factors = append(t.Factors, Factor{Name: f.fields[field].Role, Codes: []int32{}})
	}
}

func emptyIf[T cell](present bool) []T {
	if present {
		return []T{}
	}
	return nil
}

// sortIntoMarkets finds the rows to keep, and their markets. A closed row is kept if it has a place on a booking curve.
func (f *fileReader) sortIntoMarkets(b *table.Block) error {
	sales, dates := f.salesOf(b), f.datesOf(b)
	f.kept = slices.Grow(f.kept[:0], b.Len())
	return f.markets.eachRun(f.Reader, b, func(p *part, from, to int) error {
		before := len(f.kept)
		for row := from; row < to; row++ {
			switch {
			case !math.IsInf(f.lastDay, 1) && dates.sellingDay(row) > f.lastDay:
			case sales.closed(row) && !dates.onCurve(row):
				p.SoldOut++
			default:
				f.kept = append(f.kept, int32(row))
			}
		}
		kept := f.kept[before:]
		if last := len(f.runs) - 1; last >= 0 && f.runs[last].market == p.index {
			f.runs[last].rows += int32(len(kept))
		} else if len(kept) > 0 {
			f.runs = append(f.runs, run{p.index, int32(len(kept))})
		}
		return f.learnTraits(p, b, kept, &sales)
	})
}

func (f *fileReader) copyColumns(b *table.Block, from int) {
	t := &f.all
	gatherOrEmpty(t.Price, from, b.Values(price), f.kept)
	gatherOrEmpty(t.Bookings, from, b.Values(f.count), f.kept)
	f.copySeats(b, from)
	gather(t.Bidprice, from, b.Values(bidprice), f.kept)
	gather(t.Revenue, from, b.Values(revenue), f.kept)
	gather(t.Exposure, from, b.Values(exposure), f.kept)
	gather(t.Minute, from, b.Values(departureTime), f.kept)
	for _, c := range t.labelColumns() {
		if *c.factor != nil {
			gather((*c.factor).Codes, from, b.Codes(c.role), f.kept)
		}
	}
	for i, field := range f.covariates {
		gather(t.Covariates[i].Values, from, b.Values(field), f.kept)
	}
	for i, field := range f.factors {
		gather(t.Factors[i].Codes, from, b.Codes(field), f.kept)
	}
}

// copySeats reads the capacity from labels, so that a column of aircraft types stops no file.
func (f *fileReader) copySeats(b *table.Block, from int) {
	t := &f.all
	if t.Capacity != nil {
		for _, label := range f.Levels(capacity)[len(f.capacities):] {
			seats, err := table.ParseNumber(label)
			if err != nil || !(seats > 0) {
				seats = math.NaN()
			}
			f.capacities = append(f.capacities, seats)
		}
		codes := b.Codes(capacity)
		for i, row := range f.kept {
			t.Capacity[from+i] = f.capacities[codes[row]]
		}
	}
	if f.Has(seatsLeft) {
		gather(t.SeatsLeft, from, b.Values(seatsLeft), f.kept)
	} else if t.SeatsLeft != nil {
		for i, row := range f.kept {
			t.SeatsLeft[from+i] = t.Capacity[from+i] - b.Values(held)[row]
		}
	}
}

func gatherOrEmpty(column []float64, from int, values []float64, rows []int32) {
	if values != nil {
		gather(column, from, values, rows)
		return
	}
	for i := range rows {
		column[from+i] = math.NaN()
	}
}

// gather copies the given rows of a block's column to the end of a table's, if the table has it.
func gather[To, From cell](column []To, from int, values []From, rows []int32) {
	if column == nil {
		return
	}
	column = column[from:]
	for i, row := range rows {
		column[i] = To(values[row])
	}
}

func (f *fileReader) notice(format string, args ...any) {
	f.notices = append(f.notices, fmt.Sprintf(format, args...))
}

func (f *fileReader) noticeOddities() {
	if s := f.cancelled; s.count > 0 {
		f.notice("%s: negative bookings are cancellations, not demand, and count as 0 (%s in all).",
			f.Place(s.row, f.count), numfmt.Count(s.count, "row"))
	}
	if s := f.blank; s.count > 0 {
		f.notice("%s: the column has no zeros, so its empty cells were read as days with no sale (%s in all).",
			f.Place(s.row, f.count), numfmt.Count(s.count, "row"))
	}
	if s := f.offByOne; s.count > 0 {
		f.notice("%s: the days to departure are one off the days between the two dates (%s in all). The dates were used.",
			f.Place(s.row, daysToDeparture), numfmt.Count(s.count, "row"))
	}
	for field, vacant := range f.vacant {
		if vacant {
			f.notice("%s: column %q is empty, and was ignored.", f.Name(), f.Header(field))
		}
	}
}
