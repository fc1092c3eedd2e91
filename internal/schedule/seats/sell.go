package seats

import (
	"math"
	"slices"

	"farebench/pricing"
)

// Sales are what a flight is expected to sell from today to departure.
type Sales struct {
	Bookings, Gross float64
	Net             float64 // of the variable cost given to Sell
	PlannedNet      float64 // of the variable cost that the plan was made with
	SellOut         float64 // the chance that every seat sells
}

// A seller follows the chance of each number of seats left from day to day.
type seller struct {
	chance, next []float64 // by seats left
	poisson      []float64
	// Booked is, after Sell, the bookings expected up to the end of each day.
	Booked []float64
}

// A number of a day's bookings with a tiny chance, or of seats left with a rare one, is counted with its neighbour.
const tiny, rare = 1e-6, 2e-5

// Sell sells at the plan's prices, under any demand for the same days and any costs. Each day's price follows the seats
// left that morning, and the day's bookings are Poisson, up to those seats.
func (p *Plan) Sell(demand []pricing.Demand, cost pricing.VariableCost) Sales {
	return p.sell(demand, cost, func(day, seats int) (*offer, int) { return p.offerAt(&p.days[day], seats) })
}

// SellAt is Sell with one price on every day. A price of zero keeps the flight closed.
func (p *Plan) SellAt(demand []pricing.Demand, cost pricing.VariableCost, price float64) Sales {
	fixed := offer{price: price, net: p.terms.Cost.Revenue(price)}
	return p.sell(demand, cost, func(int, int) (*offer, int) { return &fixed, 1 })
}

func (p *Plan) sell(demand []pricing.Demand, cost pricing.VariableCost, offerAt func(day, seats int) (*offer, int)) (s Sales) {
	book := func(o *offer, bookings float64) {
		s.Bookings, s.Gross = s.Bookings+bookings, s.Gross+bookings*o.price
		s.Net, s.PlannedNet = s.Net+bookings*o.netUnder(cost), s.PlannedNet+bookings*o.net
	}
	p.Booked = p.Booked[:0]
	if p.seats == Unlimited {
		for day, d := range demand {
			if o, _ := offerAt(day, Unlimited); o.price > 0 {
				book(o, d.Bookings(o.price))
			}
			p.Booked = append(p.Booked, s.Bookings)
		}
		return s
	}
	p.chance, p.next = zeros(p.chance, p.seats+1), zeros(p.next, p.seats+1)
	p.chance[p.seats] = 1
	low, high := p.seats, p.seats // the seats left that have a chance
	for day, d := range demand {
		lowest := low
		for top := high; top >= max(low, 1); {
			o, fewest := offerAt(day, top)
			rate := 0.0
			if fewest = max(fewest, low); o.price > 0 {
				rate = d.Bookings(o.price)
			}
			book(o, p.sellDay(rate, fewest, top))
			lowest, top = min(lowest, fewest-len(p.poisson)+1), fewest-1
		}
		low = max(lowest, 1)
		clear(p.chance[low : high+1])
		p.next[0] += p.chance[0]
		p.chance[0] = 0
		p.chance, p.next = p.next, p.chance
		for ; low < high && p.chance[low] < rare; low++ {
			p.chance[low+1], p.chance[low] = p.chance[low+1]+p.chance[low], 0
		}
		for ; low < high && p.chance[high] < rare; high-- {
			p.chance[high-1], p.chance[high] = p.chance[high-1]+p.chance[high], 0
		}
		p.Booked = append(p.Booked, min(s.Bookings, float64(p.seats)))
	}
	if over := s.Bookings / float64(p.seats); over > 1 { // by a rounding error
		s = Sales{Bookings: float64(p.seats), Gross: s.Gross / over, Net: s.Net / over, PlannedNet: s.PlannedNet / over}
	}
	s.SellOut = min(p.chance[0], 1)
	return s
}

func zeros(room []float64, n int) []float64 {
	room = slices.Grow(room[:0], n)[:n]
	clear(room)
	return room
}

// sellDay sells one day at one rate, for the cases of fewest to most seats left, and returns the expected bookings.
func (s *seller) sellDay(rate float64, fewest, most int) (bookings float64) {
	s.poisson = appendPoisson(s.poisson[:0], rate, most)
	// With at least as many seats as the most bookings that have a chance, the seats set no limit.
	ample := max(fewest, len(s.poisson))
	for seats := fewest; seats < ample && seats <= most; seats++ {
		rest, sold := 1.0, 0.0
		for k, chance := range s.poisson[:seats] {
			s.next[seats-k] += s.chance[seats] * chance
			rest, sold = rest-chance, sold+float64(k)*chance
		}
		s.next[0] += s.chance[seats] * max(rest, 0)
		bookings += s.chance[seats] * (sold + float64(seats)*max(rest, 0))
	}
	if ample > most {
		return bookings
	}
	from := s.chance[ample : most+1]
	for k, chance := range s.poisson {
		to := s.next[ample-k:][:len(from)]
		for n, c := range from {
			to[n] += c * chance
		}
	}
	for _, c := range from {
		bookings += c * rate
	}
	return bookings
}

// appendPoisson appends the chances of 0, 1, 2 ... bookings, up to most or until the rest is tiny. The last element
// takes in the rest, so that they sum to 1.
func appendPoisson(chances []float64, rate float64, most int) []float64 {
	const underflows = 700 // the rate from which exp(−rate) is no float64
	chance, rest := math.Exp(-rate), 1.0
	for k := 0; k < most && rest-chance > tiny; k++ {
		chances, rest = append(chances, chance), rest-chance
		if chance *= rate / float64(k+1); rate > underflows {
			logFactorial, _ := math.Lgamma(float64(k + 2))
			chance = math.Exp(float64(k+1)*math.Log(rate) - rate - logFactorial)
		}
	}
	return append(chances, rest)
}

// Sold is the expected number of a Poisson day's bookings that find a seat.
func Sold(rate float64, seats int) float64 {
	if seats == Unlimited {
		return rate
	}
	chances := appendPoisson(make([]float64, 0, 32), rate, seats)
	if len(chances) <= seats {
		return rate
	}
	sold := 0.0
	for k, chance := range chances {
		sold += float64(k) * chance
	}
	return sold
}
