package simulator

import (
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"

	"farebench/fit/bookings"
	"farebench/internal/numfmt"
)

// WriteCSV writes simulated tables as one bookings file. They must all have the same covariates and factors.
// When any of them has seats, the file has the columns capacity and seats_left, and the sold-out days too.
func WriteCSV(w io.Writer, tables ...*bookings.Table) error {
	out := csv.NewWriter(w)
	row := []string{"market", "flight", "departure_date", "departure_time", "booking_date", "price", "bookings", "bidprice", "revenue"}
	seats := slices.ContainsFunc(tables, func(t *bookings.Table) bool { return t.SeatsLeft != nil })
	if seats {
		row = append(row, "capacity", "seats_left")
	}
	if len(tables) > 0 {
		for _, c := range tables[0].Covariates {
			row = append(row, c.Name)
		}
		for _, f := range tables[0].Factors {
			row = append(row, f.Name)
		}
	}
	if err := out.Write(row); err != nil {
		return err
	}
	date := remembered(numfmt.ISODate)
	clock := remembered(func(minute int16) string { return numfmt.Clock(float64(minute) / 60) })
	for _, t := range withUncounted(tables) {
		for i, departure := range t.Departure {
			row = append(row[:0], t.Market, t.Flight.Levels[t.Flight.Codes[i]], date(departure), clock(t.Minute[i]),
				date(departure-int32(t.DaysToDeparture[i])), number(t.Price[i]), number(t.Bookings[i]), number(t.Bidprice[i]), number(t.Revenue[i]))
			if seats {
				row = append(row, numberAt(t.Capacity, i), numberAt(t.SeatsLeft, i))
			}
			for _, c := range t.Covariates {
				row = append(row, number(c.Values[i]))
			}
			for _, f := range t.Factors {
				row = append(row, f.Levels[f.Codes[i]])
			}
			if err := out.Write(row); err != nil {
				return err
			}
		}
	}
	out.Flush()
	return out.Error()
}

func withUncounted(tables []*bookings.Table) (all []*bookings.Table) {
	for _, t := range tables {
		if all = append(all, t); t.Uncounted != nil && t.SeatsLeft != nil {
			all = append(all, t.Uncounted)
		}
	}
	return all
}

func numberAt(column []float64, row int) string {
	if column == nil {
		return ""
	}
	return number(column[row])
}

func remembered[T comparable](format func(T) string) func(T) string {
	known := map[T]string{}
	return func(value T) string {
		text, ok := known[value]
		if !ok {
			text = format(value)
			known[value] = text
		}
		return text
	}
}

func number(x float64) string {
	if math.IsNaN(x) {
		return ""
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}
