package segments

import (
	"cmp"
	"fmt"
	"slices"

	"farebench/fit/bookings"
	"farebench/fit/model"
)

// A History is a segment's rows made ready for a fit: flight by flight, in an order that does not depend on the file's,
// and with the exposures of Eq. 18. Its columns may be the source's own, so they are read-only.
type History struct {
	*bookings.Table
	Key            model.Key
	Keys           []model.Key // as in Segment
	SharedWeekdays bool
	MarketIsFactor bool    // the rows are of several markets, which the first factor tells apart
	FlightOf       []int32 // numbers each row's flight, from 0
	Flights        int
	SellingDays    int // flights times their selling days; fewer than the rows when a day has several prices
	Notices        []string
}

// History gathers the segment's rows.
func (s *Segment) History() *History {
	rows, strays := withoutStrays(s.source.Table, s.rows)
	h := newHistory(s.source, rows)
	h.Key, h.Notices = s.Key, slices.Concat(s.Notices, strays, h.Notices)
	h.Keys, h.SharedWeekdays = s.Keys, s.SharedWeekdays
	return h
}

// Whole makes a history of all of a table's rows.
func Whole(t *bookings.Table) *History {
	rows := make([]int32, t.Rows())
	for i := range rows {
		rows[i] = int32(i)
	}
	h := newHistory(&source{Table: t}, rows)
	h.Key.Market = t.Market
	return h
}

// Select makes a history of some of this one's rows, which should be whole flights.
func (h *History) Select(rows []int32) *History {
	part := newHistory(&source{h.Table, h.MarketIsFactor}, rows)
	part.Key, part.Keys, part.SharedWeekdays = h.Key, h.Keys, h.SharedWeekdays
	return part
}

func newHistory(src *source, rows []int32) *History {
	order, table := newOrder(src), *src.Table
	rows = order.sorted(rows)
	if len(rows) < src.Rows() || !slices.IsSorted(rows) {
		table = *src.Select(rows)
	}
	h := &History{Table: &table, MarketIsFactor: src.marketIsFactor}
	order.Table = h.Table
	h.numberFlights(order)
	h.shareDays(order)
	return h
}

func (h *History) numberFlights(o order) {
	h.FlightOf = make([]int32, h.Rows())
	for row := range int32(h.Rows()) {
		if row == 0 || h.Departure == nil && h.Flight == nil || o.flights(row-1, row) != 0 {
			h.Flights++
		}
		h.FlightOf[row] = int32(h.Flights - 1)
	}
}

// shareDays gives each of a day's n rows the exposure 1/n (Eq. 18), unless the data have their own.
func (h *History) shareDays(o order) {
	h.SellingDays = h.Rows()
	if h.Departure == nil {
		return
	}
	var shared [][2]int
	oneBookingEach := true
	for from, to := 0, 1; to <= h.Rows(); to++ {
		if to < h.Rows() && h.FlightOf[from] == h.FlightOf[to] && o.days(int32(from), int32(to)) == 0 {
			continue
		}
		if to-from > 1 {
			shared = append(shared, [2]int{from, to})
			oneBookingEach = oneBookingEach && !slices.ContainsFunc(h.Bookings[from:to], func(y float64) bool { return y != 1 })
		}
		from = to
	}
	// Where nothing names the flight, rows of one day may be different flights, or rooms, or shops.
	named := (h.Flight != nil || h.Minute != nil) && h.DaysToDeparture != nil
	if shared == nil || !named && !oneBookingEach {
		return
	}
	for _, day := range shared {
		h.SellingDays -= day[1] - day[0] - 1
	}
	if h.Exposure != nil {
		return
	}
	h.Exposure = slices.Repeat([]float64{1}, h.Rows())
	for _, day := range shared {
		for row := day[0]; row < day[1]; row++ {
			h.Exposure[row] = 1 / float64(day[1]-day[0])
		}
	}
	h.Notices = append(h.Notices, fmt.Sprintf("%d selling days have several rows for one flight, so each row counts as its share "+
		"of the day. If those rows are different products, name their column with --factor.", len(shared)))
	if h.listsClasses(shared) {
		h.Notices = append(h.Notices, "Most selling days have three prices or more, as if each fare class had a row. If so, do not set "+
			"prices from this model: give one row a day, with the lowest fare that was open and the bookings of all classes.")
	}
}

// listsClasses reports whether most days have more prices than a flight's price changes in a day.
func (h *History) listsClasses(shared [][2]int) bool {
	crowded := 0
	for _, day := range shared {
		prices := h.Price[day[0]:day[1]] // in rising order
		if slices.ContainsFunc(prices, func(price float64) bool { return price > prices[0] && price < prices[len(prices)-1] }) {
			crowded++
		}
	}
	return 2*crowded > h.SellingDays
}

// An order compares a table's rows by what they hold. Labels count by their names, since codes follow the file.
type order struct {
	*bookings.Table
	marketIsFactor bool
	flightRanks    []int
	factorRanks    [][]int
}

func newOrder(src *source) order {
	o := order{Table: src.Table, marketIsFactor: src.marketIsFactor}
	if src.Flight != nil {
		o.flightRanks = ranks(src.Flight.Levels)
	}
	for _, f := range src.Factors {
		o.factorRanks = append(o.factorRanks, ranks(f.Levels))
	}
	return o
}

// sorted returns rows in order. Most files have each flight's rows together and in order, so it first sorts whole flights.
func (o *order) sorted(rows []int32) []int32 {
	if slices.IsSortedFunc(rows, o.rows) {
		return rows
	}
	var runs [][]int32
	for from, to := 0, 1; to <= len(rows); to++ {
		if to == len(rows) || o.flights(rows[from], rows[to]) != 0 {
			runs, from = append(runs, rows[from:to]), to
		}
	}
	slices.SortFunc(runs, func(a, b []int32) int { return o.rows(a[0], b[0]) })
	rows = slices.Concat(runs...)
	slices.SortFunc(rows, o.rows) // one pass, if that was all
	return rows
}

func ranks(labels []string) []int {
	sorted, rank := slices.Sorted(slices.Values(labels)), make([]int, len(labels))
	for i, label := range labels {
		rank[i], _ = slices.BinarySearch(sorted, label)
	}
	return rank
}

func (o *order) factor(i int, a, b int32) int {
	codes := o.Factors[i].Codes
	return o.factorRanks[i][codes[a]] - o.factorRanks[i][codes[b]]
}

func (o *order) flights(a, b int32) int {
	switch {
	case o.Departure != nil && o.Departure[a] != o.Departure[b]:
		return cmp.Compare(o.Departure[a], o.Departure[b])
	case o.Minute != nil && o.Minute[a] != o.Minute[b]:
		return cmp.Compare(o.Minute[a], o.Minute[b])
	case o.Flight != nil && o.Flight.Codes[a] != o.Flight.Codes[b]:
		return o.flightRanks[o.Flight.Codes[a]] - o.flightRanks[o.Flight.Codes[b]]
	case o.marketIsFactor:
		return o.factor(0, a, b)
	}
	return 0
}

// days compares two rows of one flight.
func (o *order) days(a, b int32) int {
	if o.DaysToDeparture != nil && o.DaysToDeparture[a] != o.DaysToDeparture[b] {
		return cmp.Compare(o.DaysToDeparture[b], o.DaysToDeparture[a])
	}
	for i := range o.Factors {
		if c := o.factor(i, a, b); c != 0 {
			return c
		}
	}
	return 0
}

func (o *order) rows(a, b int32) int {
	if c := o.flights(a, b); c != 0 {
		return c
	}
	if c := o.days(a, b); c != 0 {
		return c
	}
	for _, column := range [...][]float64{o.Price, o.Bookings, o.Bidprice, o.Revenue, o.Exposure} {
		if column != nil && cmp.Compare(column[a], column[b]) != 0 {
			return cmp.Compare(column[a], column[b])
		}
	}
	for _, covariate := range o.Covariates {
		if c := cmp.Compare(covariate.Values[a], covariate.Values[b]); c != 0 {
			return c
		}
	}
	return 0
}
