package simulator

import (
	"math"
	"slices"
	"time"

	"farebench/fit/bookings"
	"farebench/internal/calendar"
)

// A Day is one flight on one selling day, before its price is set.
type Day struct {
	Departure       time.Time
	Hour            float64
	DaysToDeparture int
	Bidprice        float64
	UsualPrice      float64 // the fare that the airline's usual pricing offers
	Demand          Demand
	Shock           float64 // multiplies Demand, and averages one
	Strength        float64 // the lasting and wandering part of Shock
	Flight          string  // its number
	SeatsLeft       int     // at least 1, or 0 in a market without seats
	Booked          float64 // on the flight's earlier days
}

// A Policy sets a day's price. A price of zero closes the flight for the day.
// It is asked about each flight's days in order, until the flight sells out.
type Policy func(Day) float64

// History is the bookings of the Spec's weeks of departures, whole flights, at the usual prices.
func (m *Market) History() *bookings.Table {
	return m.Departing(m.spec.First, m.spec.First.AddDate(0, 0, 7*m.spec.Weeks-1), nil)
}

// Departing is the bookings of whole flights that depart from first to last, priced by a policy, or as usual with none.
// A flight has the same shocks and random numbers under every policy, and in every table that holds it.
// Without seats, it has the same bidprices too.
func (m *Market) Departing(first, last time.Time, policy Policy) *bookings.Table {
	from, to, flights := calendar.Day(first), calendar.Day(last), 0
	for departure := from; departure <= to; departure++ {
		if m.flies(departure) {
			flights += m.spec.Services
		}
	}
	t := m.newTable()
	m.reserve(t, flights*m.spec.Horizon)
	for f := range m.flights(from, to) {
		for range m.spec.Horizon {
			f.prepare()
			f.sellInto(t, policy)
		}
	}
	return t
}

// Sold is the bookings made from first to last, at the usual prices, on every flight then on sale.
func (m *Market) Sold(first, last time.Time) *bookings.Table {
	t, firstSold, lastSold := m.newTable(), calendar.Day(first), calendar.Day(last)
	for f := range m.flights(firstSold, lastSold+int32(m.spec.Horizon)-1) {
		for f.sellingDay() < min(lastSold, f.departure) {
			if f.prepare(); f.sellingDay() >= firstSold {
				f.sellInto(t, nil)
			} else if m.spec.Seats > 0 && !f.soldOut() {
				f.sell(f.day.UsualPrice)
			}
		}
	}
	return t
}

// Sales sells many flights side by side, one selling day at a time, so that a policy can learn from all that has sold.
// Under the same policy it sells what Departing does.
type Sales struct {
	flights []*flight // that have not left, in order of departure
	today   int32
	table   *bookings.Table
}

// OpenSales starts selling the flights that depart from first to last, on the earliest selling day of any of them.
func (m *Market) OpenSales(first, last time.Time) *Sales {
	s := &Sales{today: calendar.Day(first) - int32(m.spec.Horizon), table: m.newTable()}
	for f := range m.flights(calendar.Day(first), calendar.Day(last)) {
		s.flights = append(s.flights, f)
	}
	s.nextDay()
	return s
}

// Today is the selling day that Sell will sell.
func (s *Sales) Today() time.Time { return calendar.Date(s.today) }

// Done reports whether every flight has left.
func (s *Sales) Done() bool { return len(s.flights) == 0 }

// OnSale is today's flights that have seats left, in the order in which Sell prices them.
func (s *Sales) OnSale() (days []Day) {
	for _, f := range s.open() {
		if !f.soldOut() {
			days = append(days, f.day)
		}
	}
	return days
}

// Table is the bookings of the days before today. Sell adds to it.
func (s *Sales) Table() *bookings.Table { return s.table }

// Sell sells today's flights at a policy's prices, or as usual with none, and moves to the next day.
func (s *Sales) Sell(policy Policy) {
	for _, f := range s.open() {
		f.sellInto(s.table, policy)
	}
	s.nextDay()
}

func (s *Sales) nextDay() {
	s.today++
	for len(s.flights) > 0 && s.flights[0].departure < s.today {
		s.flights = s.flights[1:]
	}
	for _, f := range s.open() {
		f.prepare()
	}
}

// open is the flights that are within the horizon today.
func (s *Sales) open() []*flight {
	for i, f := range s.flights {
		if int(f.departure-s.today) >= f.market.spec.Horizon {
			return s.flights[:i]
		}
	}
	return s.flights
}

func (m *Market) newTable() *bookings.Table {
	t := &bookings.Table{Market: m.spec.Name, Flight: &bookings.Factor{Name: "flight"}}
	for service := range m.spec.Services {
		t.Flight.Levels = append(t.Flight.Levels, flightNumber(service))
	}
	if !m.spec.Epidemic.IsZero() {
		t.Covariates = []bookings.Covariate{{Name: "ocov"}, {Name: "dcov"}}
	}
	return t
}

// reserve makes room for some rows. Growing the columns row by row would take a third of a simulation's time.
func (m *Market) reserve(t *bookings.Table, rows int) {
	t.Flight.Codes, t.Departure = slices.Grow(t.Flight.Codes, rows), slices.Grow(t.Departure, rows)
	t.Minute, t.DaysToDeparture = slices.Grow(t.Minute, rows), slices.Grow(t.DaysToDeparture, rows)
	columns := []*[]float64{&t.Price, &t.Bookings, &t.Bidprice, &t.Revenue}
	if m.spec.Seats > 0 {
		columns = append(columns, &t.SeatsLeft, &t.Capacity)
	}
	for _, column := range columns {
		*column = slices.Grow(*column, rows)
	}
}

// sellInto sells the prepared day, and adds its row to a table. A day that is sold out or closed is counted in SoldOut
// and, where there are seats, listed in Uncounted.
func (f *flight) sellInto(t *bookings.Table, policy Policy) {
	day, price, booked := f.day, 0.0, 0.0
	if f.soldOut() {
		day.Bidprice = math.NaN()
	} else {
		if price = day.UsualPrice; policy != nil {
			price = policy(day)
		}
		booked = f.sell(price)
	}
	if price > 0 {
		f.addRow(t, &day, price, booked)
		return
	}
	if t.SoldOut++; f.market.spec.Seats > 0 {
		if t.Uncounted == nil {
			t.Uncounted = f.market.newTable()
		}
		f.addRow(t.Uncounted, &day, math.NaN(), 0)
	}
}

func (f *flight) addRow(t *bookings.Table, day *Day, price, booked float64) {
	m, revenue := f.market, math.NaN()
	if booked > 0 {
		revenue = math.Round(100*(m.Cost().Revenue(price)/m.spec.Currency+0.01*m.spec.Fare*f.luck.cost)) / 100 * m.spec.Currency
	}
	t.Flight.Codes = append(t.Flight.Codes, int32(f.service))
	t.Departure = append(t.Departure, f.departure)
	t.Minute = append(t.Minute, int16(f.minute))
	t.DaysToDeparture = append(t.DaysToDeparture, int16(day.DaysToDeparture))
	t.Price = append(t.Price, price)
	t.Bookings = append(t.Bookings, booked)
	t.Bidprice = append(t.Bidprice, day.Bidprice)
	t.Revenue = append(t.Revenue, revenue)
	if m.spec.Seats > 0 {
		t.SeatsLeft, t.Capacity = append(t.SeatsLeft, float64(day.SeatsLeft)), append(t.Capacity, float64(m.spec.Seats))
	}
	if t.Covariates != nil {
		origin, destination := m.cases(f.sellingDay())
		t.Covariates[0].Values = append(t.Covariates[0].Values, origin)
		t.Covariates[1].Values = append(t.Covariates[1].Values, destination)
	}
}
