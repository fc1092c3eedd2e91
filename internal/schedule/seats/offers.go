package seats

import (
	"math"
	"slices"

	"farebench/pricing"
)

// An offer is one price on one day. Lists of offers run from the dearest to the cheapest.
type offer struct {
	price, bookings, net float64
	closes               float64       // the bidprice above which a dearer offer takes its place
	fare                 *pricing.Fare // nil for a price that is on no ladder
}

// closed is the offer of a flight that is not on sale.
var closed offer

// netOf is the net revenue of one booking. A fare may have its own.
func netOf(price float64, fare *pricing.Fare, cost pricing.VariableCost) float64 {
	if fare != nil {
		return fare.NetRevenue(cost)
	}
	return cost.Revenue(price)
}

func (p *Plan) offerOf(d pricing.Demand, price float64, fare *pricing.Fare) offer {
	return offer{price: price, bookings: d.Bookings(price), net: netOf(price, fare, p.terms.Cost), fare: fare}
}

func (p *Plan) newDay(d pricing.Demand, onSale pricing.Ladder) (today day) {
	terms, limited := p.terms, p.seats != Unlimited
	switch {
	case len(terms.Ladder) == 0:
		today.atFloor = p.offerOf(d, pricing.OptimalPrice(d, terms.Cost, terms.Floor).Price, nil)
		if limited {
			today.best = p.keep(efficient(p.samplePrices(d)))
			today.byRule = today.best
		}
	case len(onSale) > 0:
		p.samples = p.samples[:0]
		for i := range onSale {
			p.samples = append(p.samples, p.offerOf(d, onSale[i].Price, &onSale[i]))
		}
		fares := p.keep(p.samples)
		today.best = p.keep(efficient(p.samples))
		if today.byRule = today.best; terms.Rule == pricing.NextHighest {
			today.byRule = p.nextHighest(d, fares)
		}
		if k := lowestOpen(today.byRule, terms.Floor*(1-pricing.Tie)); k >= 0 {
			today.atFloor = today.byRule[k]
		}
	}
	return today
}

// keep copies offers to the plan's own memory.
func (p *Plan) keep(offers []offer) []offer {
	p.offers = append(p.offers, offers...)
	return p.offers[len(p.offers)-len(offers):]
}

// samplePrices stands in for a continuous price. It starts at the optimum for a bidprice of zero, takes in each knot,
// and ends where almost nothing sells. Mark-ups that are 12% apart give away under 0.2% of the margin (Eq. 8).
func (p *Plan) samplePrices(d pricing.Demand) []offer {
	const ratio, most, thinnest = 1.12, 64, 1e-4
	free, knots := pricing.OptimalPrice(d, p.terms.Cost, 0), d.Knots()
	least := thinnest * min(free.Demand, 1)
	p.samples = p.samples[:0]
	for price := free.Price; len(p.samples) < most; {
		p.samples = append(p.samples, p.offerOf(d, price, nil))
		if p.samples[len(p.samples)-1].bookings < least {
			break
		}
		for len(knots) > 0 && knots[0] <= price {
			knots = knots[1:]
		}
		if price = free.CostMargin + ratio*(price-free.CostMargin); len(knots) > 0 {
			price = min(price, knots[0])
		}
	}
	slices.Reverse(p.samples)
	return p.samples
}

// efficient keeps the offers that earn most at some bidprice of zero or more: the upper convex hull of revenue against
// bookings (Fiig et al. 2010). Each closes at its marginal revenue. It writes over its argument.
func efficient(offers []offer) []offer {
	hull := offers[:0]
	for _, o := range offers {
		for {
			var above offer
			if len(hull) > 0 {
				above = hull[len(hull)-1]
			}
			gain := o.bookings*o.net - above.bookings*above.net
			if !(gain > 0) {
				break
			}
			if o.closes = gain / (o.bookings - above.bookings); len(hull) == 0 || o.closes < above.closes {
				hull = append(hull, o)
				break
			}
			hull = hull[:len(hull)-1]
		}
	}
	return hull
}

// nextHighest sets where each fare closes under the next-highest rule: at the bidprice that moves the optimal price
// above it. That is the marginal revenue just above the fare, on the hull of the whole demand curve.
func (p *Plan) nextHighest(d pricing.Demand, fares []offer) []offer {
	const above = 1 + 1e-6
	knots := d.Knots()
	p.samples = p.samples[:0]
	for _, f := range fares {
		for ; len(knots) > 0 && knots[len(knots)-1] > above*f.price; knots = knots[:len(knots)-1] {
			p.samples = append(p.samples, p.offerOf(d, knots[len(knots)-1], nil))
		}
		f.net = p.terms.Cost.Revenue(f.price) // the optimal price knows no fare's own revenue
		near := offer{price: above * f.price, net: p.terms.Cost.Revenue(above * f.price)}
		near.bookings = f.bookings * (1 + d.Slope(f.price)*(near.price-f.price))
		p.samples = append(p.samples, near, f)
	}
	hull, topRevenue := efficient(p.samples), math.Inf(-1)
	for i := range fares {
		f := &fares[i]
		for len(hull) > 0 && hull[0].price > f.price {
			hull = hull[1:]
		}
		switch {
		case f.net > topRevenue: // the last resort, once no dearer fare covers the bidprice
			f.closes, topRevenue = f.net, f.net
		case len(hull) > 0:
			f.closes = min(f.net, hull[0].closes)
		default:
			f.closes = math.Inf(-1)
		}
	}
	for i := len(fares) - 2; i >= 0; i-- {
		fares[i].closes = max(fares[i].closes, fares[i+1].closes)
	}
	return fares
}
