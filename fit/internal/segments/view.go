package segments

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/internal/calendar"
)

// SellingDay is the day number on which a row was sold. The table must have departure dates.
func SellingDay(t *bookings.Table, row int) int32 {
	if t.DaysToDeparture == nil {
		return t.Departure[row]
	}
	return t.Departure[row] - int32(t.DaysToDeparture[row])
}

// knownOn is the date of the latest data in a row. A difference of snapshots needs the later one.
func knownOn(t *bookings.Table, row int) int32 {
	if t.Span == nil {
		return SellingDay(t, row)
	}
	return SellingDay(t, row) + int32(t.Span[row])
}

// inView returns the rows that the fit may see (the paper's Fig. 6), less those with no price to learn from.
func inView(t *bookings.Table, settings model.Settings) (rows []int32, notices []string, err error) {
	seen, err := viewOf(t, settings)
	if err != nil {
		return nil, nil, err
	}
	rows = make([]int32, 0, t.Rows())
	hidden, free := 0, 0
	for row, price := range t.Price {
		switch {
		case seen != nil && !seen(row):
			hidden++
		case price == 0:
			free++
		default:
			rows = append(rows, int32(row))
		}
	}
	market := cmp.Or(t.Market, "The data")
	if hidden > 0 {
		notices = append(notices, fmt.Sprintf("%s: %d of %d rows lie outside the data view, and are left out.", market, hidden, t.Rows()))
	}
	if free > 0 {
		notices = append(notices, fmt.Sprintf("%s: %d rows have a price of zero, and are left out.", market, free))
	}
	return rows, notices, nil
}

// viewOf returns the test of whether a row is in view, or nil when all are.
func viewOf(t *bookings.Table, settings model.Settings) (func(row int) bool, error) {
	if settings.AsOf.IsZero() && settings.HistoryDays == 0 && settings.View != model.DepartureDates || t.Rows() == 0 {
		return nil, nil
	}
	if t.Departure == nil {
		return nil, errors.New("--as-of, --history and --view need dates, and the bookings have none. " +
			"Name the column with --column departure_date=HEADER.")
	}
	last := calendar.Day(settings.AsOf)
	if settings.AsOf.IsZero() {
		last = math.MinInt32
		for row := range t.Rows() {
			last = max(last, knownOn(t, row))
		}
	}
	return func(row int) bool {
		day := SellingDay(t, row)
		if settings.View == model.DepartureDates {
			day = t.Departure[row]
		}
		return max(day, knownOn(t, row)) <= last && (settings.HistoryDays == 0 || int(last-day) < settings.HistoryDays)
	}, nil
}
