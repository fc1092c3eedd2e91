package scenario

import (
	"math"

	"farebench/fit/model"
	"farebench/pricing"
)

// A Result is a scenario or a query, priced. Fields read their values from it.
type Result struct {
	// Err is why there is no price. With one, the other fields mean nothing.
	Err error
	// Forecast is the model's own answer, with the flight filled in. Demand is its curve after the adjustments and the flight's strength.
	Forecast model.Forecast
	Demand   model.Curve
	Cost     pricing.VariableCost
	Bidprice float64
	Rule     pricing.Rule

	Optimum pricing.Optimum

	Ladder       pricing.Ladder // shared, so read-only
	LadderOrigin LadderOrigin
	// Offer and Best are places in Ladder, or pricing.Closed: the rule's fare, and the one that earns most.
	Offer, Best int

	question
	sheet             *Sheet
	inputs            []Value // by slot, as priced
	outOfScope        bool
	bidpriceFromSeats bool
	facts             *segmentFacts
	seasons           pricing.Ladders // those of its market, of which Ladder is one
	low, high         float64         // the 95% interval of the optimal price
	nearBest          [2]float64      // the prices that keep 99% of its margin
	nextHighest       int
	gap               float64      // the share of the best fare's margin that the next-highest fare misses
	flight            model.Flight // room to work in, kept from one query to the next
}

// Value is the value of the input or result with a name. It is empty when there is no such field.
func (r *Result) Value(name string) Value {
	if f := r.sheet.Field(name); f != nil {
		return f.Of(r)
	}
	return Value{}
}

// closed reports whether there is a ladder, and no fare on sale covers the bidprice.
func (r *Result) closed() bool { return r.Err == nil && len(r.Ladder) > 0 && r.Offer == pricing.Closed }

// Classes works out each fare of the ladder: its demand, margin, marginal revenue and closing bidprices.
// Those up to and including Offer are open, unless they are Expired.
func (r *Result) Classes() []pricing.Class {
	if r.Err != nil {
		return nil
	}
	classes := r.Ladder.ClassesOn(r.daysLeft(), r.Demand.OrUnitVolume(), r.Cost, r.Bidprice)
	if !r.Demand.HasVolume() {
		for i := range classes {
			classes[i].Demand, classes[i].ExpectedMargin = math.NaN(), math.NaN()
		}
	}
	return classes
}

func (r *Result) fare(at int) Value {
	switch {
	case len(r.Ladder) == 0:
		return Value{}
	case at == pricing.Closed:
		return Value{Text: closedLabel}
	}
	return Value{Number: r.Ladder[at].Price, Text: r.Ladder[at].Class, Known: true}
}

func (r *Result) fareMargin(at int) float64 { return r.fareMarginOn(&r.Demand, at) }

func (r *Result) fareMarginOn(demand *model.Curve, at int) float64 {
	switch {
	case len(r.Ladder) == 0:
		return math.NaN()
	case at == pricing.Closed:
		return 0
	}
	return demand.Bookings(r.Ladder[at].Price) * (r.Ladder[at].NetRevenue(r.Cost) - r.Bidprice)
}

// slope is that just above the optimal price, even when rounding has put the price slightly below a knot.
func (r *Result) slope() float64 { return r.Demand.Slope(r.Optimum.Price * (1 + pricing.Tie)) }

// secondPeak is a price far from the optimal one that earns nearly the same, if there is one.
func (r *Result) secondPeak() Value {
	price, found := pricing.SecondPeak(&r.Demand, r.Optimum)
	return Value{Number: price, Known: found}
}

// fareDemand is the day's bookings at the offered fare.
func (r *Result) fareDemand() float64 {
	if r.closed() {
		return 0
	}
	return r.demandAt(r.fare(r.Offer))
}

func (r *Result) fareGap() Value {
	switch {
	case len(r.Ladder) == 0:
		return Value{}
	case r.Offer == r.Best:
		return Number(0)
	}
	return Number(Number(r.gap).Number)
}

func (r *Result) demandAt(price Value) float64 { return r.Demand.Bookings(price.or(math.NaN())) }

func (r *Result) ownPriceMargin() float64 {
	if !r.inputs[ownPriceSlot].Known {
		return math.NaN()
	}
	return pricing.ExpectedMargin(&r.Demand, r.Cost, r.Bidprice, r.inputs[ownPriceSlot].Number)
}

// Curves are demand and expected margin over evenly spaced prices.
type Curves struct {
	Price, Demand, Margin []float64
}

// Curves samples demand and margin at two or more prices, over a range that includes the optimal price, the own price,
// any second peak and the offered and best fares. It starts at the cost margin, below which every sale loses money.
func (r *Result) Curves(points int) (c Curves) {
	if r.Err != nil || points < 2 {
		return c
	}
	best := r.Optimum
	from, to := max(best.CostMargin, 0), best.Price+2.5*best.ProfitMargin
	for _, marked := range []Value{r.inputs[ownPriceSlot], r.fare(r.Offer), r.fare(r.Best), r.secondPeak()} {
		if marked.Known {
			from, to = min(from, marked.Number), max(to, 1.05*marked.Number)
		}
	}
	for i := range points {
		price := from + (to-from)*float64(i)/float64(points-1)
		if margin := pricing.ExpectedMargin(&r.Demand, r.Cost, r.Bidprice, price); Number(margin).Known {
			c.Price, c.Demand, c.Margin = append(c.Price, price), append(c.Demand, r.Demand.Bookings(price)), append(c.Margin, margin)
		}
	}
	return c
}
