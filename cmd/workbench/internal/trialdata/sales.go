package trialdata

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"gonum.org/v1/gonum/stat"

	"farebench/fit/bookings"
	"farebench/internal/calendar"
	"farebench/internal/numfmt"
	"farebench/pricing/trial"
)

// A Ledger is the sales of a plan's markets, by departure day.
type Ledger struct {
	Sales []trial.Sales
	// HasMargin is false when any of the markets has no bidprices.
	HasMargin bool
	Notices   []string
}

// AddUp totals the bookings on a plan's departures. With soldFrom set, it counts none made before that date.
func AddUp(plan trial.Plan, set *bookings.Set, soldFrom time.Time) (*Ledger, error) {
	planned := map[string]map[int32]bool{}
	for _, d := range plan {
		market := strings.ToUpper(d.Market)
		if planned[market] == nil {
			planned[market] = map[int32]bool{}
		}
		planned[market][calendar.Day(d.Date)] = true
	}
	l, found := &Ledger{HasMargin: true}, false
	for _, t := range set.Markets {
		days := planned[strings.ToUpper(t.Market)]
		switch {
		case days == nil:
			continue
		case t.Departure == nil:
			return nil, errors.New("the bookings have no departure dates, and a trial compares departures. Name the column with --column departure_date=HEADER.")
		case t.DaysToDeparture == nil && !soldFrom.IsZero():
			return nil, errors.New("--sold-from needs booking dates, and the bookings have none. Name the column with --column booking_date=HEADER.")
		}
		var rows []int32
		for row, day := range t.Departure {
			if days[day] && (soldFrom.IsZero() || day-int32(t.DaysToDeparture[row]) >= calendar.Day(soldFrom)) {
				rows = append(rows, int32(row))
			}
		}
		found = true
		if len(rows) > 0 {
			l.add(t.Select(rows))
		}
	}
	if !found {
		return nil, fmt.Errorf("the bookings have none of the plan's markets: the plan starts with %q, and the bookings with %q. Use the bookings' names in the plan; --one-way takes a name as it stands.",
			plan[0].Market, set.Markets[0].Market)
	}
	return l, nil
}

func (l *Ledger) add(t *bookings.Table) {
	revenue, bidprice := l.revenueOf(t), l.bidpriceOf(t)
	index := map[int32]int{}
	for row, day := range t.Departure {
		if _, known := index[day]; !known {
			index[day] = len(l.Sales)
			l.Sales = append(l.Sales, trial.Sales{Market: t.Market, Departure: calendar.Date(day)})
		}
		if booked := t.Bookings[row]; booked > 0 {
			sales := &l.Sales[index[day]]
			sales.Revenue += booked * revenue[row]
			sales.Margin += booked * (revenue[row] - bidprice[row])
		}
	}
}

// revenueOf fills the gaps in a revenue column by regression on the price (Eq. 7).
// With no revenue at all, it uses the price.
func (l *Ledger) revenueOf(t *bookings.Table) []float64 {
	prices, revenues, gaps := knownOnBookedRows(t, t.Revenue)
	switch {
	case gaps == 0:
		return t.Revenue
	case len(revenues) == 0:
		l.noticef("%s has no net revenue, so its revenue is the fares paid, before variable costs. That favours whichever group sold more seats.", t.Market)
		return t.Price
	}
	intercept, slope := stat.LinearRegression(prices, revenues, nil, false)
	if math.IsNaN(slope) { // one price only
		intercept, slope = 0, stat.Mean(revenues, nil)/stat.Mean(prices, nil)
	}
	l.noticef("%s has no revenue on %s with bookings; it is estimated from the fare.", t.Market, numfmt.Count(gaps, "row"))
	return filled(t.Revenue, func(row int) float64 { return intercept + slope*t.Price[row] })
}

func (l *Ledger) bidpriceOf(t *bookings.Table) []float64 {
	_, bidprices, gaps := knownOnBookedRows(t, t.Bidprice)
	switch {
	case gaps == 0:
		return t.Bidprice
	case len(bidprices) == 0:
		l.HasMargin = false
		l.noticef("%s has no bidprices, so only revenue is compared.", t.Market)
		return make([]float64, t.Rows())
	}
	mean := stat.Mean(bidprices, nil)
	l.noticef("%s has no bidprice on %s with bookings; the market's mean is used.", t.Market, numfmt.Count(gaps, "row"))
	return filled(t.Bidprice, func(int) float64 { return mean })
}

func (l *Ledger) noticef(format string, args ...any) {
	l.Notices = append(l.Notices, fmt.Sprintf(format, args...))
}

func knownOnBookedRows(t *bookings.Table, column []float64) (prices, values []float64, gaps int) {
	for row, booked := range t.Bookings {
		switch {
		case booked <= 0:
		case column == nil || math.IsNaN(column[row]):
			gaps++
		default:
			prices, values = append(prices, t.Price[row]), append(values, column[row])
		}
	}
	return prices, values, gaps
}

func filled(column []float64, guess func(row int) float64) []float64 {
	for row, x := range column {
		if math.IsNaN(x) {
			column[row] = guess(row)
		}
	}
	return column
}
