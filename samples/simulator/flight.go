package simulator

import (
	"fmt"
	"hash/fnv"
	"iter"
	"math"
	"math/rand/v2"

	"farebench/internal/calendar"
)

// A flight is one departure on sale. For each selling day, call prepare and then sell.
// It draws the same random numbers whatever its prices, so that policies can be compared with common random numbers.
type flight struct {
	market    *Market
	departure int32
	service   int
	minute    int
	onFlight  [2]float64
	// more is a second generator, for seats, parties and wandering, so that they leave the other draws of a seed as
	// they are.
	r, more *rand.Rand

	lasting          float64 // log shock
	wander, transfer float64 // standard normal AR(1) processes
	forecast         forecast

	day  Day
	luck luck
}

// luck is a day's random draws.
type luck struct {
	buyers, transfers float64 // uniform
	cost              float64 // standard normal
	parties           uint64  // a seed
}

func flightNumber(service int) string { return fmt.Sprintf("XX%d", 101+service) }

// flights opens the flights that depart from first to last, in order.
func (m *Market) flights(first, last int32) iter.Seq[*flight] {
	name := fnv.New64a()
	_, _ = fmt.Fprintln(name, m.spec.Name, m.spec.Seed, m.spec.Replicate) // a hash takes any write
	return func(yield func(*flight) bool) {
		seeds := rand.NewPCG(0, 0)
		for departure := first; departure <= last; departure++ {
			if !m.flies(departure) {
				continue
			}
			seeds.Seed(name.Sum64(), uint64(departure)*0x9e3779b97f4a7c15) // spreads neighbouring days apart
			for service := range m.spec.Services {
				if !yield(m.newFlight(departure, service, seeds.Uint64(), seeds.Uint64())) {
					return
				}
			}
		}
	}
}

func (m *Market) newFlight(departure int32, service int, seed1, seed2 uint64) *flight {
	spec := &m.spec
	f := &flight{
		market: m, departure: departure, service: service, minute: m.minute(departure, service),
		r: rand.New(rand.NewPCG(seed1, seed2)), more: rand.New(rand.NewPCG(^seed2, seed1)),
	}
	f.day = Day{
		Flight: flightNumber(service), Departure: calendar.Date(departure), Hour: float64(f.minute) / 60,
		DaysToDeparture: spec.Horizon, SeatsLeft: spec.Seats,
	}
	f.onFlight = m.onFlight(departure, f.day.Hour)
	f.lasting, f.transfer, f.wander = spec.FlightShock*f.r.NormFloat64(), f.r.NormFloat64(), f.more.NormFloat64()
	// The part of the lasting shock that the seller foresees, drawn given the whole.
	share := spec.Foresight
	known := share*f.lasting + spec.FlightShock*math.Sqrt(share*(1-share))*f.more.NormFloat64()
	if spec.Seats > 0 {
		f.forecast = m.newForecast(departure, f.onFlight, meanOne(known, share*spec.FlightShock*spec.FlightShock))
	}
	return f
}

// meanOne turns a normal draw with mean zero into a lognormal one with mean one.
func meanOne(draw, variance float64) float64 { return math.Exp(draw - variance/2) }

// autoregress moves a standard normal AR(1) process on by one step.
func autoregress(x, persistence float64, r *rand.Rand) float64 {
	return persistence*x + math.Sqrt(1-persistence*persistence)*r.NormFloat64()
}

// sellingDay is the date of the day that was last prepared.
func (f *flight) sellingDay() int32 { return f.departure - int32(f.day.DaysToDeparture) }

func (f *flight) soldOut() bool { return f.market.spec.Seats > 0 && f.day.SeatsLeft == 0 }

// transferLevel multiplies transfer demand. It moves the bidprice and not local demand.
func (f *flight) transferLevel() float64 {
	const sd = 0.4
	return meanOne(sd*f.transfer, sd*sd)
}

// prepare moves to the next selling day, and sets its demand, bidprice and usual price.
func (f *flight) prepare() {
	m, spec, day := f.market, &f.market.spec, &f.day
	day.DaysToDeparture--
	f.transfer = autoregress(f.transfer, 0.9, f.r)
	f.wander = autoregress(f.wander, math.Exp(-1/spec.WanderDays), f.more)
	today, whim := spec.DayShock*f.r.NormFloat64(), f.r.NormFloat64()
	f.luck = luck{buyers: f.r.Float64(), cost: f.r.NormFloat64(), transfers: f.more.Float64(), parties: f.more.Uint64()}
	if f.soldOut() {
		return
	}

	strength := f.lasting + spec.WanderShock*f.wander
	variance := spec.FlightShock*spec.FlightShock + spec.WanderShock*spec.WanderShock
	day.Strength, day.Shock = meanOne(strength, variance), meanOne(strength+today, variance+spec.DayShock*spec.DayShock)
	day.Demand = m.demand(f.onFlight, f.sellingDay(), day.DaysToDeparture)
	followed := today
	if spec.Seats > 0 {
		day.Bidprice = m.seatBidprice(&f.forecast, day.DaysToDeparture, day.SeatsLeft, f.transferLevel())
	} else {
		day.Bidprice = m.networkBidprice(f.transfer)
		followed += f.lasting
	}
	day.UsualPrice = m.usualPrice(day.DaysToDeparture, day.Bidprice, spec.Endogeneity*followed+0.07*whim)
}

// sell sells the prepared day at a price, or to transfer passengers alone at a price of zero.
func (f *flight) sell(price float64) (booked float64) {
	m, day := f.market, &f.day
	if price > 0 {
		booked = f.book(day.Demand.Bookings(price) * day.Shock)
		day.Booked += booked
	}
	if m.spec.Seats == 0 {
		return booked
	}
	if price > 0 {
		f.forecast.observe(day.DaysToDeparture, price, booked)
	}
	day.SeatsLeft -= int(booked)
	transfers := m.transfersToCome(day.DaysToDeparture+1) - m.transfersToCome(day.DaysToDeparture)
	transfers *= f.transferLevel() * math.Exp(-day.Bidprice/m.bidpriceScale())
	day.SeatsLeft -= min(int(poisson(transfers, f.luck.transfers)), day.SeatsLeft)
	return booked
}

// book draws a day's bookings from their mean. Party sizes are geometric, and a party that does not fit books nothing.
func (f *flight) book(mean float64) (booked float64) {
	party, room := f.market.spec.Party, math.Inf(1)
	if f.market.spec.Seats > 0 {
		room = float64(f.day.SeatsLeft)
	}
	if party <= 1 {
		return min(poisson(mean, f.luck.buyers), room)
	}
	sizes := rand.New(rand.NewPCG(f.luck.parties, 0))
	for range int(poisson(mean/party, f.luck.buyers)) {
		if size := 1 + math.Floor(sizes.ExpFloat64()/-math.Log1p(-1/party)); booked+size <= room {
			booked += size
		}
	}
	return booked
}

// poisson is the Poisson quantile of a uniform draw, so that the same draw never sells more at a higher price.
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
