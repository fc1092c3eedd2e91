package seats

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"farebench/pricing"
)

// Sales are what a flight is expected to sell from today to departure.
type Sales struct {
	Bookings, Gross float64
	Net             float64 // of the variable cost given to Sell
	PlannedNet      float64 // of the variable cost that the plan was made with
	SellOut         float64 // the chance that every seat sells
}

// A Market is what a flight sells into: the demand on each of the plan's days, its noise, and the costs.
type Market struct {
	Demand []pricing.Demand
	Noise  Noise
	Cost   pricing.VariableCost
}

// A seller follows the chance of each number of seats left from day to day.
type seller struct {
	chance, next []float64 // by seats left
	today        []float64 // the chance of each number of bookings
	// Booked is, after Sell, the bookings expected up to the end of each day.
	Booked []float64
}

// A number of a day's bookings with a tiny chance, or of seats left with a rare one, is counted with its neighbour.
const tiny, rare = 1e-4, 5e-4

// A priceRule returns a day's offer with so many seats left, and the fewest seats with which it is still the offer.
type priceRule func(day, seats int) (o *offer, fewest int)

// Sell sells at the plan's prices, in any market. Each day's price follows the seats left that morning, and the day's
// bookings stop at those seats. The prices do not follow what the bookings show of the flight's strength, so prices
// that are planned anew each day earn a little more.
func (p *Plan) Sell(m Market) Sales {
	return p.sell(m, func(day, seats int) (*offer, int) { return p.offerAt(&p.days[day], seats) })
}

// SellAt is Sell with one price on every day. A price of zero keeps the flight closed.
func (p *Plan) SellAt(m Market, price float64) Sales {
	fixed := offer{price: price, net: p.terms.Cost.Revenue(price)}
	return p.sell(m, func(int, int) (*offer, int) { return &fixed, 1 })
}

func (p *Plan) sell(m Market, offerAt priceRule) (s Sales) {
	p.Booked = zeros(p.Booked, len(m.Demand))
	switch p.seats {
	case 0:
		return Sales{SellOut: 1}
	case Unlimited:
		for day, d := range m.Demand {
			if o, _ := offerAt(day, Unlimited); o.price > 0 {
				s.book(o, d.Bookings(o.price), m.Cost)
			}
			p.Booked[day] = s.Bookings
		}
		return s
	}
	for _, l := range m.Noise.levels() {
		p.sellLevel(m, l, offerAt, &s)
	}
	if over := s.Bookings / float64(p.seats); over > 1 { // by a rounding error
		s.Bookings, s.Gross, s.Net, s.PlannedNet = float64(p.seats), s.Gross/over, s.Net/over, s.PlannedNet/over
	}
	for day, booked := range p.Booked {
		p.Booked[day] = min(booked, s.Bookings)
	}
	s.SellOut = min(s.SellOut, 1)
	return s
}

func (s *Sales) book(o *offer, bookings float64, cost pricing.VariableCost) {
	s.Bookings, s.Gross = s.Bookings+bookings, s.Gross+bookings*o.price
	s.Net, s.PlannedNet = s.Net+bookings*netOf(o.price, o.fare, cost), s.PlannedNet+bookings*o.net
}

// sellLevel adds the sales at one level of demand, times its chance, to s and to Booked.
func (p *Plan) sellLevel(m Market, l level, offerAt priceRule, s *Sales) {
	p.chance, p.next = zeros(p.chance, p.seats+1), zeros(p.next, p.seats+1)
	p.chance[p.seats] = l.chance
	low, high := p.seats, p.seats // the seats left that have a chance
	counts, before := m.Noise.counts(), s.Bookings
	for day, d := range m.Demand {
		lowest := low
		for top := high; top >= max(low, 1); {
			o, fewest := offerAt(day, top)
			mean := 0.0
			if fewest = max(fewest, low); o.price > 0 {
				mean = l.factor * d.Bookings(o.price)
			}
			s.book(o, p.sellDay(counts, mean, fewest, top), m.Cost)
			lowest, top = min(lowest, fewest-len(p.today)+1), fewest-1
		}
		low, high = p.endDay(max(lowest, 1), high)
		p.Booked[day] += s.Bookings - before
	}
	s.SellOut += p.chance[0]
}

// endDay makes tomorrow's chances the current ones, and narrows the range of seats left that they cover.
func (s *seller) endDay(low, high int) (int, int) {
	clear(s.chance[low : high+1])
	s.next[0] += s.chance[0]
	s.chance[0] = 0
	s.chance, s.next = s.next, s.chance
	for ; low < high && s.chance[low] < rare; low++ {
		s.chance[low+1], s.chance[low] = s.chance[low+1]+s.chance[low], 0
	}
	for ; low < high && s.chance[high] < rare; high-- {
		s.chance[high-1], s.chance[high] = s.chance[high-1]+s.chance[high], 0
	}
	return low, high
}

func zeros(room []float64, n int) []float64 {
	room = slices.Grow(room[:0], n)[:n]
	clear(room)
	return room
}

// sellDay sells one day at one mean, for the cases of fewest to most seats left, and returns the expected bookings.
func (s *seller) sellDay(c counts, mean float64, fewest, most int) (bookings float64) {
	likely := floats.Sum(s.chance[fewest : most+1])
	s.today = c.chances(s.today, mean, most, tiny/likely)
	// With at least as many seats as the most bookings that have a chance, the seats set no limit.
	for ; fewest < len(s.today) && fewest <= most; fewest++ {
		rest, sold := 1.0, 0.0
		for k, chance := range s.today[:fewest] {
			s.next[fewest-k] += s.chance[fewest] * chance
			rest, sold = rest-chance, sold+float64(k)*chance
		}
		s.next[0] += s.chance[fewest] * max(rest, 0)
		bookings += s.chance[fewest] * (sold + float64(fewest)*max(rest, 0))
		likely -= s.chance[fewest]
	}
	if fewest > most {
		return bookings
	}
	from := s.chance[fewest : most+1]
	for k, chance := range s.today {
		to := s.next[fewest-k:][:len(from)]
		for n, c := range from {
			to[n] += c * chance
		}
	}
	return bookings + likely*mean
}
