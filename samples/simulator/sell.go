package simulator

import (
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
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
}

// A Policy sets a day's price. A price of zero closes the flight for the day.
type Policy func(Day) float64

// History is the bookings of the Spec's weeks of departures, whole flights, at the usual prices.
func (m *Market) History() *bookings.Table {
	return m.Departing(m.spec.First, m.spec.First.AddDate(0, 0, 7*m.spec.Weeks-1), nil)
}

// Departing is the bookings of whole flights that depart from first to last, priced by a policy, or as usual with none.
// A flight has the same bidprices, shocks and luck under every policy, and in every table that holds it.
func (m *Market) Departing(first, last time.Time, policy Policy) *bookings.Table {
	s := sale{market: m, policy: policy, firstSold: math.MinInt32, lastSold: math.MaxInt32}
	return s.run(calendar.Day(first), calendar.Day(last))
}

// Sold is the bookings made from first to last, at the usual prices, on every flight then on sale.
func (m *Market) Sold(first, last time.Time) *bookings.Table {
	s := sale{market: m, firstSold: calendar.Day(first), lastSold: calendar.Day(last)}
	return s.run(s.firstSold, s.lastSold+int32(m.spec.Horizon)-1)
}

// A sale fills a table with the rows of some selling days.
type sale struct {
	market              *Market
	policy              Policy
	firstSold, lastSold int32
	table               *bookings.Table
}

func (s *sale) run(firstDeparture, lastDeparture int32) *bookings.Table {
	spec := &s.market.spec
	s.table = &bookings.Table{Market: spec.Name, Flight: &bookings.Factor{Name: "flight"}}
	name := fnv.New64a()
	_, _ = fmt.Fprintln(name, spec.Name, spec.Seed, spec.Replicate) // a hash takes any write
	for service := range spec.Services {
		s.table.Flight.Levels = append(s.table.Flight.Levels, fmt.Sprintf("XX%d", 101+service))
	}
	if !spec.Epidemic.IsZero() {
		s.table.Covariates = []bookings.Covariate{{Name: "ocov"}, {Name: "dcov"}}
	}
	seeds := rand.NewPCG(0, 0)
	for departure := firstDeparture; departure <= lastDeparture; departure++ {
		if !s.market.flies(departure) {
			continue
		}
		seeds.Seed(name.Sum64(), uint64(departure)*0x9e3779b97f4a7c15) // spreads neighbouring days apart
		for service := range spec.Services {
			s.flight(rand.New(rand.NewPCG(seeds.Uint64(), seeds.Uint64())), departure, service)
		}
	}
	return s.table
}

func (s *sale) flight(r *rand.Rand, departure int32, service int) {
	m, spec := s.market, &s.market.spec
	minute := m.minute(departure, service)
	day := Day{Departure: calendar.Date(departure), Hour: float64(minute) / 60}
	onFlight := m.onFlight(departure, day.Hour)
	flightShock, transfer := spec.FlightShock*r.NormFloat64(), r.NormFloat64()
	shockVariance := spec.FlightShock*spec.FlightShock + spec.DayShock*spec.DayShock
	for t := spec.Horizon - 1; t >= 0; t-- {
		// Transfer traffic moves the bidprice and not local demand, which makes the bidprice an instrument.
		const persistence = 0.9
		transfer = persistence*transfer + math.Sqrt(1-persistence*persistence)*r.NormFloat64()
		shock := flightShock + spec.DayShock*r.NormFloat64()
		whim, luck, costNoise := r.NormFloat64(), r.Float64(), r.NormFloat64()
		sold := departure - int32(t)
		if sold < s.firstSold || sold > s.lastSold {
			continue
		}
		day.DaysToDeparture, day.Bidprice = t, m.bidprice(transfer)
		day.UsualPrice = m.usualPrice(t, day.Bidprice, spec.Endogeneity*shock+0.07*whim)
		day.Demand, day.Shock = m.demand(onFlight, sold, t), math.Exp(shock-shockVariance/2)
		price := day.UsualPrice
		if s.policy != nil {
			price = s.policy(day)
		}
		if price <= 0 {
			s.table.SoldOut++
			continue
		}
		s.record(service, departure, minute, &day, price, poisson(day.Demand.Bookings(price)*day.Shock, luck), costNoise)
	}
}

func (s *sale) record(service int, departure int32, minute int, day *Day, price, booked, costNoise float64) {
	m, t := s.market, s.table
	revenue := math.NaN()
	if booked > 0 {
		revenue = math.Round(100*(m.Cost().Revenue(price)/m.spec.Currency+0.01*m.spec.Fare*costNoise)) / 100 * m.spec.Currency
	}
	t.Flight.Codes = append(t.Flight.Codes, int32(service))
	t.Departure = append(t.Departure, departure)
	t.Minute = append(t.Minute, int16(minute))
	t.DaysToDeparture = append(t.DaysToDeparture, int16(day.DaysToDeparture))
	t.Price = append(t.Price, price)
	t.Bookings = append(t.Bookings, booked)
	t.Bidprice = append(t.Bidprice, day.Bidprice)
	t.Revenue = append(t.Revenue, revenue)
	if t.Covariates != nil {
		origin, destination := m.cases(departure - int32(day.DaysToDeparture))
		t.Covariates[0].Values = append(t.Covariates[0].Values, origin)
		t.Covariates[1].Values = append(t.Covariates[1].Values, destination)
	}
}

// bidprice is zero on about one day in fifteen, and a quarter of the typical fare on average.
func (m *Market) bidprice(transfer float64) float64 {
	above := max(transfer+1.5, 0)
	return math.Round(m.spec.Fare*(0.09*above+0.035*above*above)) * m.spec.Currency
}

// usualPrice is the fare nearest to a mark-up that rises towards departure, plus most of the bidprice.
// It knows nothing of the hour, the weekday or the season.
func (m *Market) usualPrice(daysToGo int, bidprice, logNudge float64) float64 {
	markUp := 0.5 + (0.15+0.6*m.spec.Business)/(1+float64(daysToGo)/10)
	wanted := (markUp*m.typicalFare() + 0.9*bidprice) * math.Exp(logNudge)
	for i, fare := range m.ladder[:len(m.ladder)-1] {
		if wanted*wanted >= fare.Price*m.ladder[i+1].Price {
			return fare.Price
		}
	}
	return m.ladder[len(m.ladder)-1].Price
}

// poisson inverts the distribution at luck, so that the same luck never sells more at a higher price.
func poisson(mean, luck float64) float64 {
	if mean > 500 { // exp(−mean) nears underflow, and the normal limit serves
		return math.Max(0, math.Round(mean+math.Sqrt(2*mean)*math.Erfinv(2*luck-1)))
	}
	n, mass := 0.0, math.Exp(-mean)
	for luck > mass && mass > 0 {
		luck -= mass
		n++
		mass *= mean / n
	}
	return n
}
