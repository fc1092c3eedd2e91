package segments

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"farebench/fit/bookings"
)

// checkShape guards against a table that a Go caller built wrongly. The readers never make one.
func checkShape(t *bookings.Table) error {
	n := t.Rows()
	fault := func(what string) error {
		return fmt.Errorf("%s: %s. Correct the table, or read it with package bookings.", cmp.Or(t.Market, "the bookings"), what)
	}
	optional := []int{len(t.Departure), len(t.Minute), len(t.DaysToDeparture), len(t.Bidprice), len(t.Revenue), len(t.Exposure),
		len(t.Span), len(t.SeatsLeft), len(t.Capacity)}
	if len(t.Bookings) != n || slices.ContainsFunc(optional, func(size int) bool { return size != 0 && size != n }) {
		return fault("its columns differ in length")
	}
	if !within(t.Price, 0) || !within(t.Bookings, 0) || !within(t.Exposure, math.SmallestNonzeroFloat64) {
		return fault("a price, a number of bookings or an exposure is negative or not a number")
	}
	if len(t.DaysToDeparture) > 0 && slices.Min(t.DaysToDeparture) < 0 {
		return fault("a row is sold after its departure")
	}
	for _, c := range t.Covariates {
		if len(c.Values) != n || !within(c.Values, -math.MaxFloat64) {
			return fault(c.Name + " does not have a number in every row")
		}
	}
	factors := slices.Clone(t.Factors)
	if t.Flight != nil {
		factors = append(factors, *t.Flight)
	}
	for _, f := range factors {
		if len(f.Codes) != n || n > 0 && (slices.Min(f.Codes) < 0 || int(slices.Max(f.Codes)) >= len(f.Levels)) {
			return fault(cmp.Or(f.Name, "flight") + " does not have a label in every row")
		}
	}
	return nil
}

func within(values []float64, lowest float64) bool {
	for _, v := range values {
		if !(v >= lowest && v <= math.MaxFloat64) {
			return false
		}
	}
	return true
}
