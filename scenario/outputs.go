package scenario

import (
	"slices"
	"strings"

	"farebench/internal/numfmt"
	"farebench/pricing"
)

// The names of the results.
const (
	ProfitMargin      = "profit_margin"
	CostMargin        = "cost_margin"
	VariablePart      = "cost_margin_variable"
	BidpricePart      = "cost_margin_bidprice"
	OptimalPrice      = "optimal_price"
	OptimalPriceLow   = "optimal_price_low"
	OptimalPriceHigh  = "optimal_price_high"
	RangeLow          = "near_best_low"
	RangeHigh         = "near_best_high"
	Demand            = "demand"
	Elasticity        = "elasticity"
	Slope             = "slope"
	Frat5             = "frat5"
	BaseFare          = "base_fare"
	PivotPrice        = "pivot_price"
	ExpectedRevenue   = "expected_revenue"
	ExpectedMargin    = "expected_margin"
	Class             = "class"
	Fare              = "fare"
	FareMargin        = "fare_margin"
	FareDemand        = "fare_demand"
	FareGap           = "fare_gap"
	BestClass         = "best_class"
	BestFare          = "best_fare"
	BestFareMargin    = "best_fare_margin"
	OwnPriceDemand    = "own_price_demand"
	OwnPriceMargin    = "own_price_margin"
	OwnPriceLoss      = "own_price_loss"
	Notes             = "price_notes"
	Warnings          = "warnings"
	SuggestedBidprice = "suggested_bidprice"
	ExpectedLoad      = "expected_load"
	SellOutChance     = "sell_out_chance"
)

// closedLabel stands for the class when no fare's revenue covers the bidprice.
const closedLabel = "closed"

func declareOutputs(scale float64) []*Field {
	money := func(name, label, help string, of func(*Result) float64) *Field {
		return output(name, label, help, Money, numfmt.Decimals(scale), func(r *Result) Value { return Number(of(r)) })
	}
	quantity := func(name, label, help string, decimals int, of func(*Result) float64) *Field {
		return output(name, label, help, Quantity, decimals, func(r *Result) Value { return Number(of(r)) })
	}
	fare := func(name, label, help string, of func(*Result) Value) *Field {
		return output(name, label, help, Money, numfmt.Decimals(scale), of)
	}
	return []*Field{
		money(ProfitMargin, "Profit margin", "What customers will pay above the cost margin: more if less price-sensitive.",
			func(r *Result) float64 { return r.Optimum.ProfitMargin }),
		money(CostMargin, "Cost margin", "The lowest price that covers the variable cost and the bidprice.",
			func(r *Result) float64 { return r.Optimum.CostMargin }),
		money(VariablePart, "Variable part", "The part of the cost margin that covers the variable cost.",
			func(r *Result) float64 { return r.Cost.CostMargin(0) }),
		money(BidpricePart, "Bidprice part", "The part of the cost margin that covers the bidprice.",
			func(r *Result) float64 { return r.Bidprice / (1 - r.Cost.Share) }),
		money(OptimalPrice, "Optimal price", "The price with the highest expected margin: profit margin plus cost margin.",
			func(r *Result) float64 { return r.Optimum.Price }),
		money(OptimalPriceLow, "95% low", "The lower end of the optimal price's 95% interval.",
			func(r *Result) float64 { return r.low }),
		money(OptimalPriceHigh, "95% high", "The upper end of the optimal price's 95% interval.",
			func(r *Result) float64 { return r.high }),
		money(RangeLow, "Keeps 99% from", "The lowest price of the range that keeps 99% of the optimal price's margin.",
			func(r *Result) float64 { return r.nearBest[0] }),
		money(RangeHigh, "Keeps 99% up to", "The highest price of the range that keeps 99% of the optimal price's margin.",
			func(r *Result) float64 { return r.nearBest[1] }),
		quantity(Demand, "Demand", "Expected bookings for this flight on this selling day, at the optimal price.", 2,
			func(r *Result) float64 { return r.Optimum.Demand }),
		quantity(Elasticity, "Elasticity", "The percentage change in bookings when the optimal price rises by 1%.", 2,
			func(r *Result) float64 { return r.slope() * r.Optimum.Price }),
		quantity(Slope, "Price slope", "The share of bookings lost per unit of price. Nearer zero is less sensitive.", numfmt.DecimalsFor(1/scale, 2),
			func(r *Result) float64 { return r.slope() }),
		quantity(Frat5, "FRAT5", "The multiple of the base fare that half of its buyers would pay.", 2,
			(*Result).frat5),
		money(BaseFare, "FRAT5 base fare", "The ladder's lowest fare, or with no ladder the lowest price seen.",
			(*Result).baseFare),
		money(PivotPrice, "Pivot price", "The mean price paid. More sensitivity loses sales above it, and adds below.",
			func(r *Result) float64 { return r.Demand.ReferencePrice() }),
		money(ExpectedRevenue, "Revenue", "The day's expected revenue at the optimal price, net of the variable cost.",
			func(r *Result) float64 { return r.Optimum.Demand * r.Cost.Revenue(r.Optimum.Price) }),
		money(ExpectedMargin, "Expected margin", "The day's revenue at the optimal price, less the bidprice of the seats sold.",
			func(r *Result) float64 { return r.Optimum.ExpectedMargin }),
		output(Class, "Offered class", "The lowest class that the fare rule leaves open.", Label, 0,
			func(r *Result) Value { return Text(r.fare(r.Offer).Text) }),
		fare(Fare, "Offered fare", "The fare that the fare rule picks from the ladder.",
			func(r *Result) Value { return r.fare(r.Offer) }),
		quantity(FareDemand, "Offered fare demand", "The day's expected bookings at the offered fare.", 2,
			(*Result).fareDemand),
		money(FareMargin, "Offered fare margin", "The day's expected margin at the offered fare.",
			func(r *Result) float64 { return r.fareMargin(r.Offer) }),
		output(FareGap, "Gap to best fare", "How much less the offered fare earns than the best fare.", Share, 1,
			(*Result).fareGap),
		output(BestClass, "Best class", "The class with the highest expected margin.", Label, 0,
			func(r *Result) Value { return Text(r.fare(r.Best).Text) }),
		fare(BestFare, "Best fare", "The fare that earns most. It can lie just below the optimal price.",
			func(r *Result) Value { return r.fare(r.Best) }),
		money(BestFareMargin, "Best fare margin", "The day's expected margin at the best fare.",
			func(r *Result) float64 { return r.fareMargin(r.Best) }),
		quantity(OwnPriceDemand, "Own price demand", "The day's expected bookings at your own price.", 2,
			func(r *Result) float64 { return r.demandAt(r.inputs[ownPriceSlot]) }),
		money(OwnPriceMargin, "Own price margin", "The day's expected margin at your own price.",
			(*Result).ownPriceMargin),
		money(OwnPriceLoss, "Own price gives away", "The expected margin that your own price loses against the optimal one.",
			func(r *Result) float64 { return max(r.Optimum.ExpectedMargin-r.ownPriceMargin(), 0) }),
		output(Notes, "Notes", "What the price assumes, and any price far from it that earns nearly the same.", Label, 0, notesOf),
		{Name: Warnings, Label: "Warnings", Group: resultGroup, Unit: Label, of: warningsOf,
			Help: "Reasons to doubt the price, or why there is none."},
	}
}

func declareSeatOutputs(scale float64) []*Field {
	seats := func(name, label, help string, unit Unit, decimals int, of func(pricing.SeatValue, float64) float64) *Field {
		f := output(name, label, help, unit, decimals, func(r *Result) Value {
			value, err := r.Seats()
			if err != nil {
				return Value{}
			}
			return Number(of(value, r.inputs[seatsSlot].Number))
		})
		f.Group = seatGroup
		return f
	}
	return []*Field{
		seats(SuggestedBidprice, "Suggested bidprice", "What one of the seats left is worth to this flight, without network effects.", Money, numfmt.Decimals(scale),
			func(v pricing.SeatValue, _ float64) float64 { return v.Bidprice }),
		seats(ExpectedLoad, "Expected load", "The share of the seats left that should sell, if demand is just as forecast.", Share, 1,
			func(v pricing.SeatValue, seats float64) float64 { return v.Sold / seats }),
		seats(SellOutChance, "Chance of selling out", "The chance that all the seats left sell, if demand is just as forecast.", Share, 1,
			func(v pricing.SeatValue, _ float64) float64 { return v.SellOut }),
	}
}

const (
	resultGroup = "Result"
	seatGroup   = "Seats"
)

func output(name, label, help string, unit Unit, decimals int, of func(*Result) Value) *Field {
	return &Field{Name: name, Label: label, Group: resultGroup, Help: help, Unit: unit, Decimals: decimals, of: func(r *Result) Value {
		if r.Err != nil {
			return Value{}
		}
		return of(r)
	}}
}

func warningsOf(r *Result) Value {
	if r.Err != nil {
		return Text(r.Err.Error())
	}
	var room [4]Warning
	return joined(r.appendWarnings(room[:0]))
}

// notesOf leaves out the gap between the fares, which is a result of its own.
func notesOf(r *Result) Value {
	var room [4]Warning
	return joined(slices.DeleteFunc(r.appendNotes(room[:0]), func(w Warning) bool { return w.Kind == RulesDiffer }))
}

func joined(warnings []Warning) Value {
	texts := make([]string, 0, 4)
	for _, w := range warnings {
		texts = append(texts, w.String())
	}
	return Text(strings.Join(texts, "; "))
}
