package pricing

import (
	"math"
	"slices"
)

// A Class is one fare of a ladder under given demand, costs and bidprice.
type Class struct {
	Fare            Fare
	NetRevenue      float64 // per booking
	Demand          float64 // when this is the lowest fare on offer
	ExpectedMargin  float64
	MarginalRevenue float64 // per booking gained by opening this class below the one above (Fiig et al. 2010)
	// Expired is set when the fare's advance purchase day has passed. It then has no demand, and never opens.
	Expired bool
	// The bidprices above which each rule offers only dearer classes. Below zero, the class never opens.
	closesNextHighest, closesBestMargin float64
}

// Closes is the bidprice above which a rule closes the class.
func (c Class) Closes(rule Rule) float64 {
	if rule == BestMargin {
		return c.closesBestMargin
	}
	return c.closesNextHighest
}

// Classes works out every fare of the ladder, in its order. It ignores advance purchase: see ClassesOn.
func (l Ladder) Classes(d Demand, cost VariableCost, bidprice float64) []Class {
	classes := l.bestMarginClasses(d, cost, bidprice)
	setNextHighestClosing(classes, d, cost)
	return classes
}

// bestMarginClasses is Classes without the closing bidprices of the next-highest rule.
func (l Ladder) bestMarginClasses(d Demand, cost VariableCost, bidprice float64) []Class {
	classes := make([]Class, len(l))
	var above Class // a closed flight sells nothing
	for i, fare := range l {
		c := Class{Fare: fare, NetRevenue: fare.NetRevenue(cost), Demand: d.Bookings(fare.Price)}
		c.ExpectedMargin = c.Demand * (c.NetRevenue - bidprice)
		c.MarginalRevenue = c.NetRevenue
		if c.Demand > above.Demand {
			c.MarginalRevenue = marginalRevenue(above, c)
		} else if i > 0 {
			c.MarginalRevenue = above.MarginalRevenue // the same fare again adds nothing
		}
		classes[i], above = c, c
	}
	setBestMarginClosing(classes)
	return classes
}

func marginalRevenue(dearer, cheaper Class) float64 {
	return (cheaper.Demand*cheaper.NetRevenue - dearer.Demand*dearer.NetRevenue) / (cheaper.Demand - dearer.Demand)
}

// setNextHighestClosing keeps a class open while it, or a cheaper one, can be the offer.
func setNextHighestClosing(classes []Class, d Demand, cost VariableCost) {
	topRevenue, atOptimum := math.Inf(-1), costMarginsAtOptimum(d)
	for i, c := range classes {
		closes := c.NetRevenue
		if c.NetRevenue <= topRevenue { // otherwise it is the last resort, once no dearer fare covers the bidprice
			closes = min(closes, cost.Revenue(atOptimum(c.Fare.Price)))
		}
		topRevenue = max(topRevenue, c.NetRevenue)
		classes[i].closesNextHighest = closes
	}
	for i := len(classes) - 2; i >= 0; i-- {
		classes[i].closesNextHighest = max(classes[i].closesNextHighest, classes[i+1].closesNextHighest)
	}
}

// costMarginsAtOptimum returns a function that gives the highest cost margin whose optimal price is no more than a price.
func costMarginsAtOptimum(d Demand) func(price float64) float64 {
	if len(d.Knots()) == 0 {
		return func(price float64) float64 { return price + 1/d.Slope(price) }
	}
	pieces := appendPieces(make([]piece, 0, usualPieces), d)
	lowest, highest := pricesSeen(d)
	envelope := upperEnvelope(discounted(pieces, lowest, highest))
	reaches := func(knot float64) float64 { // the cost margin at which the optimum moves to a piece above the knot
		if at := slices.IndexFunc(envelope, func(w envelopePiece) bool { return w.from >= knot }); at >= 0 {
			return envelope[at].start
		}
		return math.Inf(1)
	}
	return func(price float64) float64 {
		p := pieces[pieceAt(pieces, price)]
		return max(reaches(p.from), min(reaches(p.to), price+1/p.slope))
	}
}

// setBestMarginClosing keeps a class open while it, or a cheaper one, beats every dearer class and closing the flight.
func setBestMarginClosing(classes []Class) {
	cheaper := math.Inf(-1)
	for i := len(classes) - 1; i >= 0; i-- {
		closes := classes[i].NetRevenue
		for _, dearer := range classes[:i] {
			if classes[i].Demand > dearer.Demand {
				closes = min(closes, marginalRevenue(dearer, classes[i]))
			} else if classes[i].NetRevenue < dearer.NetRevenue {
				closes = min(closes, -dearer.Fare.Price) // the same fare for less revenue never opens
			}
		}
		cheaper = max(cheaper, closes)
		classes[i].closesBestMargin = cheaper
	}
}
