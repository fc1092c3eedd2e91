// Package design judges a fare ladder over many selling days, and finds the best ladder for them. It is arithmetic
// alone. Each day's bidprice is held, and a ladder's worth is its expected margin over cost and bidprice.
package design

import (
	"slices"

	"farebench/pricing"
)

// A Day is one flight on one selling day.
type Day struct {
	Demand   pricing.Demand
	Cost     pricing.VariableCost
	Bidprice float64
	DaysLeft float64 // to departure; NaN when not known
	Weight   float64 // the number of such days that it stands for
}

// Sales are expected bookings, their revenue net of the variable cost, and that less the bidprice.
type Sales struct{ Bookings, Revenue, Margin float64 }

func (s *Sales) add(other Sales) {
	*s = Sales{s.Bookings + other.Bookings, s.Revenue + other.Revenue, s.Margin + other.Margin}
}

func (d *Day) salesAt(fare pricing.Fare) Sales {
	bookings, revenue := d.Weight*d.Demand.Bookings(fare.Price), fare.NetRevenue(d.Cost)
	return Sales{bookings, bookings * revenue, bookings * (revenue - d.Bidprice)}
}

// sell returns the index of the fare on offer, or pricing.Closed, and what it sells.
func (d *Day) sell(ladder pricing.Ladder, rule pricing.Rule) (int, Sales) {
	offer := ladder.OfferOn(d.DaysLeft, rule, d.Demand, d.Cost, d.Bidprice)
	if offer == pricing.Closed {
		return offer, Sales{}
	}
	return offer, d.salesAt(ladder[offer])
}

func (d *Day) margin(ladder pricing.Ladder, rule pricing.Rule) float64 {
	_, sales := d.sell(ladder, rule)
	return sales.Margin
}

// Margin is what a ladder is expected to earn over the days.
func Margin(days []Day, ladder pricing.Ladder, rule pricing.Rule) (margin float64) {
	for i := range days {
		margin += days[i].margin(ladder, rule)
	}
	return margin
}

// A Review is what a ladder does over some selling days.
type Review struct {
	Classes []Class // in the ladder's order
	Total   Sales
	// Continuous is what the optimal price of each day would sell, with no ladder and no advance purchase.
	Continuous Sales
	// Closed is the share of the days on which no fare is offered, and Above that whose optimal price is above every fare.
	Closed, Above float64
	// AdvanceCost is the margin gained by lifting every advance purchase rule.
	AdvanceCost float64
}

// A Class is one fare's part in a Review.
type Class struct {
	Fare pricing.Fare
	Sales
	Offered float64 // the share of the days on which it is the fare on offer
	Optimal float64 // the share of the days whose optimal price is at most this fare, and above the next lower one
	// DropCost is the margin lost without the class, and AdvanceCost that gained by lifting its advance purchase alone.
	// Under next-highest either can be negative, since that rule does not always offer the fare that earns most.
	DropCost, AdvanceCost float64
}

// GivenAway is the share of the margin of continuous prices that a ladder with this margin misses.
func (r *Review) GivenAway(margin float64) float64 {
	if r.Continuous.Margin <= 0 {
		return 0
	}
	return 1 - margin/r.Continuous.Margin
}

// NewReview sells each day from the ladder, then again without the class on offer, and without each rule that binds.
func NewReview(days []Day, ladder pricing.Ladder, rule pricing.Rule) *Review {
	r := &Review{Classes: make([]Class, len(ladder))}
	without, lifted, free := make([]pricing.Ladder, len(ladder)), make([]pricing.Ladder, len(ladder)), slices.Clone(ladder)
	for k, fare := range ladder {
		r.Classes[k].Fare = fare
		without[k], lifted[k] = slices.Concat(ladder[:k], ladder[k+1:]), slices.Clone(ladder)
		lifted[k][k].AdvancePurchase, free[k].AdvancePurchase = 0, 0
	}
	weight := 0.0
	for _, day := range days {
		weight += day.Weight
	}
	for i := range days {
		day, share := &days[i], days[i].Weight/weight
		r.addOptimum(day, share)
		offer, sales := day.sell(ladder, rule)
		r.Total.add(sales)
		if offer == pricing.Closed {
			r.Closed += share
		} else {
			class := &r.Classes[offer]
			class.add(sales)
			class.Offered += share
			class.DropCost += sales.Margin - day.margin(without[offer], rule)
		}
		binds := false
		for k, fare := range ladder {
			if !fare.OnSale(day.DaysLeft) {
				r.Classes[k].AdvanceCost += day.margin(lifted[k], rule) - sales.Margin
				binds = true
			}
		}
		if binds {
			r.AdvanceCost += day.margin(free, rule) - sales.Margin
		}
	}
	return r
}

func (r *Review) addOptimum(day *Day, share float64) {
	price := pricing.OptimalPrice(day.Demand, day.Cost, day.Bidprice).Price
	r.Continuous.add(day.salesAt(pricing.Fare{Price: price}))
	for k := len(r.Classes) - 1; k >= 0; k-- {
		if r.Classes[k].Fare.Price >= price*(1-pricing.Tie) {
			r.Classes[k].Optimal += share
			return
		}
	}
	r.Above += share
}

// Ladder is the ladder that was reviewed.
func (r *Review) Ladder() (ladder pricing.Ladder) {
	for _, class := range r.Classes {
		ladder = append(ladder, class.Fare)
	}
	return ladder
}
