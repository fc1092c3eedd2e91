package bookings

import (
	"context"
	"fmt"
	"math"
	"slices"

	"farebench/internal/numfmt"
	"farebench/internal/table"
)

// A fileReader gathers one file's rows in one table, which is then cut into markets.
type fileReader struct {
	*table.Reader
	casting
	fields      []table.Field
	covariates  []int  // fields
	factors     []int  // fields
	vacant      []bool // by field
	blankIsZero bool
	size        int64 // of the file, or 0 if not known

	all     Table
	markets marketIndex
	runs    []run
	kept    []int32 // the rows of a block that were on sale
	rows    int     // of data, sold out or not
	sums    sums

	cancelled, blank, offByOne sighting
}

// A run is neighbouring rows of one market.
type run struct{ market, rows int32 }

// A sighting counts the rows with some oddity, and remembers the first.
type sighting struct{ count, row int }

func (s *sighting) add(row int) {
	if s.count++; s.count == 1 {
		s.row = row
	}
}

func newFileReader(r *table.Reader, size int64, o Options) (f *fileReader, err error) {
	f = &fileReader{Reader: r, fields: o.fields(), size: size}
	if f.casting, err = cast(r, o); err != nil {
		return nil, err
	}
	for field := originCases; field < len(f.fields); field++ {
		if f.fields[field].Kind == table.Label {
			f.factors = append(f.factors, field)
		} else if r.Has(field) {
			f.covariates = append(f.covariates, field)
		}
	}
	r.Check = f.check
	return f, nil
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
	f.mendRevenue()
	f.noticeOddities()
	return f.split(), nil
}

func (f *fileReader) take(b *table.Block) error {
	for field, vacant := range f.vacant {
		if !vacant {
			continue
		}
		if row := f.firstFilled(b, field); row >= 0 {
			return fmt.Errorf("%s: the column starts to have values here, and is empty above. Fill it in, or pass it over with --column %s=.",
				f.Place(b.Row(row), field), f.role(field))
		}
	}
	if f.rows == 0 {
		f.shape(b)
	}
	f.rows += b.Len()
	f.sums.add(b.Values(price), b.Values(booked))
	if err := f.sortIntoMarkets(b); err != nil {
		return err
	}
	from := f.all.Rows()
	f.all.extend(len(f.kept), f.expectedRows(b))
	f.copyColumns(b, from)
	f.copyDates(b, from)
	for i, count := range f.all.Bookings[from:] {
		switch {
		case count >= 0:
		case count < 0:
			f.all.Bookings[from+i] = 0
			f.cancelled.add(b.Row(int(f.kept[i])))
		default:
			f.all.Bookings[from+i] = 0
			f.blank.add(b.Row(int(f.kept[i])))
		}
	}
	return nil
}

// expectedRows guesses the file's rows from its size, so that the columns are seldom moved.
func (f *fileReader) expectedRows(b *table.Block) int {
	rows := float64(f.all.Rows() + len(f.kept))
	if f.size == 0 || b.Done() <= 0 {
		return int(1.5 * rows)
	}
	// Room that is never written to takes no real memory.
	return int(1.2 * rows * max(float64(f.size)/float64(b.Done()), 1))
}

// shape gives the table the columns that the file has.
func (f *fileReader) shape(b *table.Block) {
	has := func(field int) bool { return f.values(b, field) != nil }
	t := &f.all
	t.Price, t.Bookings = []float64{}, []float64{}
	t.Departure = emptyIf[int32](has(f.departure) || has(f.sold))
	t.DaysToDeparture = emptyIf[int16](has(daysToDeparture) || has(f.departure) && has(f.sold))
	t.Minute = emptyIf[int16](has(departureTime))
	t.Bidprice, t.Revenue, t.Exposure = emptyIf[float64](has(bidprice)), emptyIf[float64](has(revenue)), emptyIf[float64](has(exposure))
	if f.Has(flight) {
		t.Flight = &Factor{Name: roleNames[flight], Codes: []int32{}}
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

// sortIntoMarkets finds the rows that were on sale, and their markets.
func (f *fileReader) sortIntoMarkets(b *table.Block) error {
	sales := salesOf(b)
	f.kept = slices.Grow(f.kept[:0], b.Len())
	return f.markets.eachRun(f.Reader, b, func(p *part, from, to int) error {
		before := len(f.kept)
		for row := from; row < to; row++ {
			if !sales.closed(row) {
				f.kept = append(f.kept, int32(row))
			}
		}
		kept := f.kept[before:]
		p.SoldOut += to - from - len(kept)
		if last := len(f.runs) - 1; last >= 0 && f.runs[last].market == p.index {
			f.runs[last].rows += int32(len(kept))
		} else if len(kept) > 0 {
			f.runs = append(f.runs, run{p.index, int32(len(kept))})
		}
		return f.learnTraits(p, b, kept)
	})
}

func (f *fileReader) copyColumns(b *table.Block, from int) {
	t := &f.all
	gather(t.Price, from, b.Values(price), f.kept)
	gather(t.Bookings, from, b.Values(booked), f.kept)
	gather(t.Bidprice, from, b.Values(bidprice), f.kept)
	gather(t.Revenue, from, b.Values(revenue), f.kept)
	gather(t.Exposure, from, b.Values(exposure), f.kept)
	gather(t.Minute, from, b.Values(departureTime), f.kept)
	if t.Flight != nil {
		gather(t.Flight.Codes, from, b.Codes(flight), f.kept)
	}
	for i, field := range f.covariates {
		gather(t.Covariates[i].Values, from, b.Values(field), f.kept)
	}
	for i, field := range f.factors {
		gather(t.Factors[i].Codes, from, b.Codes(field), f.kept)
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

// copyDates works out whichever of the departure date and the days to departure the file leaves out.
func (f *fileReader) copyDates(b *table.Block, from int) {
	t := &f.all
	departure, sold, days := f.values(b, f.departure), f.values(b, f.sold), f.values(b, daysToDeparture)
	switch {
	case departure != nil && sold != nil:
		gather(t.Departure, from, departure, f.kept)
		for i, row := range f.kept {
			between := departure[row] - sold[row]
			t.DaysToDeparture[from+i] = int16(between)
			if days != nil && math.Floor(math.Abs(days[row])) != between {
				f.offByOne.add(b.Row(int(row)))
			}
		}
	case sold != nil:
		gather(t.Departure, from, sold, f.kept)
		gather(t.DaysToDeparture, from, days, f.kept)
		for row := from; row < len(t.DaysToDeparture); row++ {
			t.Departure[row] += int32(t.DaysToDeparture[row])
		}
	default:
		gather(t.Departure, from, departure, f.kept)
		gather(t.DaysToDeparture, from, days, f.kept)
	}
}

func (f *fileReader) notice(format string, args ...any) {
	f.notices = append(f.notices, fmt.Sprintf(format, args...))
}

func (f *fileReader) noticeOddities() {
	if s := f.cancelled; s.count > 0 {
		f.notice("%s: negative bookings are cancellations, not demand, and count as 0 (%s in all).",
			f.Place(s.row, booked), numfmt.Count(s.count, "row"))
	}
	if s := f.blank; s.count > 0 {
		f.notice("%s: the column has no zeros, so its empty cells were read as days with no sale (%s in all).",
			f.Place(s.row, booked), numfmt.Count(s.count, "row"))
	}
	if s := f.offByOne; s.count > 0 {
		f.notice("%s: the days to departure are one off the days between the two dates (%s in all). The dates were used.",
			f.Place(s.row, daysToDeparture), numfmt.Count(s.count, "row"))
	}
	for field, vacant := range f.vacant {
		if vacant {
			f.notice("%s: column %q is empty, and was passed over.", f.Name(), f.Header(field))
		}
	}
}
