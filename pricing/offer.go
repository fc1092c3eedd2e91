package pricing

// A Rule picks the fare to offer from a ladder.
type Rule int

const (
	// NextHighest offers the lowest fare at or above the optimal price, as the paper does.
	NextHighest Rule = iota
	// BestMargin offers the fare with the highest expected margin, which can be the one just below.
	BestMargin
)

// String is the rule's name on the command line and in files.
func (r Rule) String() string {
	if r == BestMargin {
		return "best-margin"
	}
	return "next-highest"
}

// Closed is the offer when no fare's revenue covers the bidprice.
const Closed = -1

// Tie is the relative gap below which two amounts count as equal, so that rounding never picks the fare.
// A tie goes to the lower fare: a class closes above its closing bidprice, not at it.
const Tie = 1e-10

// Offer returns the index of the fare that a rule offers, or Closed. It ignores advance purchase: see OfferOn.
// No rule offers a fare whose revenue falls short of the bidprice.
func (l Ladder) Offer(rule Rule, d Demand, cost VariableCost, bidprice float64) int {
	if rule == BestMargin {
		return l.bestMargin(d, cost, bidprice)
	}
	return l.nextHighest(OptimalPrice(d, cost, bidprice).Price, cost, bidprice)
}

func (f Fare) covers(cost VariableCost, bidprice float64) bool {
	return f.NetRevenue(cost) >= bidprice-Tie*f.Price
}

func (l Ladder) nextHighest(optimalPrice float64, cost VariableCost, bidprice float64) int {
	offer := Closed
	for i, fare := range l {
		// The dearest fare that covers the bidprice is offered when the optimal price is above them all.
		if fare.covers(cost, bidprice) && (offer == Closed || fare.Price >= optimalPrice*(1-Tie)) {
			offer = i
		}
	}
	return offer
}

func (l Ladder) bestMargin(d Demand, cost VariableCost, bidprice float64) int {
	offer, best := Closed, 0.0
	for i, fare := range l {
		if !fare.covers(cost, bidprice) {
			continue
		}
		margin := d.Bookings(fare.Price) * max(fare.NetRevenue(cost)-bidprice, 0)
		if margin >= best*(1-Tie) {
			offer, best = i, max(best, margin)
		}
	}
	return offer
}
