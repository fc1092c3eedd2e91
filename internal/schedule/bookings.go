package schedule

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"farebench/fit/bookings"
	"farebench/scenario"
)

// ErrNoDates is the error for bookings that do not say when each row was sold, and when its flight departs.
var ErrNoDates = errors.New("open flights need a departure date, and a booking date or the days to departure. " +
	"Name the columns with --column departure_date=HEADER and --column booking_date=HEADER.")

// tablesOf lists the rows with bookings and the rows without, such as sold-out days.
func tablesOf(t *bookings.Table) []*bookings.Table {
	if t.Uncounted == nil {
		return []*bookings.Table{t}
	}
	return []*bookings.Table{t, t.Uncounted}
}

// A row is one row of a table of bookings.
type row struct {
	*bookings.Table
	at      int
	counted bool // it is no sold-out day or last snapshot
}

func (r row) sellingDay() int32 { return r.Departure[r.at] - int32(r.DaysToDeparture[r.at]) }

func (r row) number(column []float64) float64 {
	if column == nil {
		return math.NaN()
	}
	return column[r.at]
}

// eachRow visits all the rows of a market.
func eachRow(market *bookings.Table, visit func(row)) error {
	for _, t := range tablesOf(market) {
		if t.Rows() > 0 && (t.Departure == nil || t.DaysToDeparture == nil) {
			return ErrNoDates
		}
		for at := range t.Rows() {
			visit(row{t, at, t == market})
		}
	}
	return nil
}

// LastSellingDay is the latest selling date of any row.
func LastSellingDay(set *bookings.Set) (last int32, err error) {
	last = math.MinInt32
	for _, market := range set.Markets {
		if err := eachRow(market, func(r row) { last = max(last, r.sellingDay()) }); err != nil {
			return 0, err
		}
	}
	return last, nil
}

// FromBookings finds the open flights: those that have not left, and have a row on or before today. A flight's latest
// such row gives its seats, price and bidprice. Only the days before today count as sold.
func FromBookings(set *bookings.Set, today int32) (*Flights, error) {
	// A flight that has a number keeps it when it is retimed. But one number may fly twice a day.
	type key struct {
		departure, number int32
		minute            int16
	}
	flights := &Flights{Today: today}
	for _, market := range set.Markets {
		rows := map[key][]row{}
		if err := eachRow(market, func(r row) {
			if r.Departure[r.at] >= today && r.sellingDay() <= today {
				k := key{departure: r.Departure[r.at]}
				if r.Flight != nil {
					k.number = r.Flight.Codes[r.at]
				} else if r.Minute != nil {
					k.minute = r.Minute[r.at]
				}
				rows[k] = append(rows[k], r)
			}
		}); err != nil {
			return nil, err
		}
		for _, own := range rows {
			slices.SortFunc(own, compareRows)
			for _, one := range splitByTime(own) {
				flights.List = append(flights.List, flightOf(market.Market, one, today))
			}
		}
	}
	return Join(flights), nil
}

// compareRows puts rows in the order of time, and those of one day in an order that does not depend on the file's.
func compareRows(a, b row) int {
	return cmp.Or(cmp.Compare(a.sellingDay(), b.sellingDay()), cmp.Compare(b.number(b.SeatsLeft), a.number(a.SeatsLeft)),
		cmp.Compare(a.Price[a.at], b.Price[b.at]), cmp.Compare(a.Bookings[a.at], b.Bookings[b.at]))
}

// splitByTime separates the flights of one number and date, if two departure times were on sale on the same day.
func splitByTime(rows []row) (flights [][]row) {
	if rows[0].Minute == nil {
		return [][]row{rows}
	}
	twice := false
	for i, r := range rows[1:] {
		twice = twice || r.sellingDay() == rows[i].sellingDay() && r.Minute[r.at] != rows[i].Minute[rows[i].at]
	}
	if !twice {
		return [][]row{rows}
	}
	byTime := map[int16][]row{}
	for _, r := range rows {
		byTime[r.Minute[r.at]] = append(byTime[r.Minute[r.at]], r)
	}
	for _, own := range byTime {
		flights = append(flights, own)
	}
	return flights
}

// flightOf makes a flight of its rows, which are in the order of time.
func flightOf(market string, rows []row, today int32) *Flight {
	latest := rows[len(rows)-1]
	f := newFlight(market, latest.Departure[latest.at], int(latest.Departure[latest.at]-today))
	f.SeatsLeft, f.Capacity, f.Age = latest.number(latest.SeatsLeft), latest.number(latest.Capacity), int(today-latest.sellingDay())
	f.Price, f.Bidprice = latest.number(latest.Price), latest.number(latest.Bidprice)
	if f.Closed = !(f.Price > 0); f.Closed {
		f.Price = math.NaN()
	}
	if latest.Flight != nil {
		f.Number = latest.Flight.Levels[latest.Flight.Codes[latest.at]]
	}
	if latest.Minute != nil {
		f.Hour = float64(latest.Minute[latest.at]) / 60
	}
	rows = slices.DeleteFunc(rows, func(r row) bool { return !r.counted || r.Price[r.at] == 0 || r.sellingDay()+int32(r.span()) > today })
	f.sales = make([]sale, len(rows))
	for i, r := range rows {
		f.sales[i] = sale{r.DaysToDeparture[r.at], r.span(), r.Price[r.at], r.Bookings[r.at], r.number(r.Bidprice), 1}
		if r.Exposure != nil {
			f.sales[i].exposure = r.Exposure[r.at]
		}
	}
	if math.IsNaN(f.Capacity) {
		f.Capacity = max(f.SeatsLeft, 0) + f.Booked()
	}
	for k, c := range latest.Covariates {
		f.addInput(c.Name, latest, rows, func(r row) scenario.Value { return scenario.Number(r.Covariates[k].Values[r.at]) })
	}
	for k, c := range latest.Factors {
		f.addInput(c.Name, latest, rows, func(r row) scenario.Value { return scenario.Text(r.Factors[k].Levels[r.Factors[k].Codes[r.at]]) })
	}
	return f
}

func (r row) span() int16 {
	if r.Span == nil {
		return 1
	}
	return max(r.Span[r.at], 1)
}

func (f *Flight) addInput(name string, latest row, sold []row, value func(row) scenario.Value) {
	in := input{name: name, value: value(latest), ofBookings: true}
	if slices.ContainsFunc(sold, func(r row) bool { return value(r) != in.value }) {
		for _, r := range sold {
			in.bySale = append(in.bySale, value(r))
		}
	}
	f.inputs = append(f.inputs, in)
}
