package pricing

import "slices"

// OnSale reports whether the fare's advance purchase lets it be bought with so many days to departure.
// A 14-day fare sells at 14 days, and not at 13. With NaN, for days that are not known, every fare is on sale.
func (f Fare) OnSale(days float64) bool {
	return f.AdvancePurchase == 0 || !(days < float64(f.AdvancePurchase))
}

// HasAdvancePurchase reports whether any fare must be bought ahead.
func (l Ladder) HasAdvancePurchase() bool {
	return slices.ContainsFunc(l, func(f Fare) bool { return f.AdvancePurchase > 0 })
}

// On returns the fares that are on sale with so many days to departure. It may be empty, and may share l's memory.
func (l Ladder) On(days float64) Ladder {
	expired := func(f Fare) bool { return !f.OnSale(days) }
	first := slices.IndexFunc(l, expired)
	switch {
	case first < 0:
		return l
	case !slices.ContainsFunc(l[first:], func(f Fare) bool { return f.OnSale(days) }):
		return l[:first:first] // the usual ladder, whose cheapest fares expire first, needs no copy
	}
	return slices.DeleteFunc(slices.Clone(l), expired)
}

// OfferOn is Offer among the fares that are on sale with so many days to departure. It returns an index in l, or Closed.
func (l Ladder) OfferOn(days float64, rule Rule, d Demand, cost VariableCost, bidprice float64) int {
	offer := l.On(days).Offer(rule, d, cost, bidprice)
	for i := 0; i <= offer; i++ {
		if !l[i].OnSale(days) {
			offer++
		}
	}
	return offer
}

// ClassesOn is Classes with so many days to departure. It has an element for each fare of l. A fare that is no longer
// on sale is Expired, and the others are worked out as if it were not in the ladder.
func (l Ladder) ClassesOn(days float64, d Demand, cost VariableCost, bidprice float64) []Class {
	classes := l.On(days).Classes(d, cost, bidprice)
	for i, fare := range l {
		if !fare.OnSale(days) {
			classes = slices.Insert(classes, i, Class{
				Fare: fare, NetRevenue: fare.NetRevenue(cost), Expired: true,
				closesNextHighest: -fare.Price, closesBestMargin: -fare.Price,
			})
		}
	}
	return classes
}
