package scenario

import (
	"fmt"
	"math"
	"strconv"

	"farebench/fit/model"
	"farebench/internal/safetext"
	"farebench/pricing"
)

// A WarningKind sorts warnings and notes.
type WarningKind int

// The kinds of warning. RulesDiffer, AssumesNotFull, BidpriceFromSeats, SecondPeak and NoDemand are notes.
const (
	ModelCaveat WarningKind = iota
	PriceOutsideData
	OwnPriceOutsideData
	FareFarOutsideData
	FlightClosed
	CostsUnknown
	RulesDiffer
	InputWithoutEffect
	BidpriceBelowSeatValue
	SoldOut
	OutOfScope
	AssumesNotFull
	BidpriceFromSeats
	SecondPeak
	NoDemand
	PriceAtTopOfData
	UntriedPrice
)

// A Warning is something to know before using a result. It holds for as long as that result is not overwritten.
type Warning struct {
	Kind   WarningKind
	caveat model.Caveat // for a ModelCaveat
	result *Result
	input  *Input // for an InputWithoutEffect
}

// Warnings lists the reasons to doubt the result, the gravest first. A result with an Err has none.
func (r *Result) Warnings() []Warning { return r.appendWarnings(nil) }

// Doubtful reports whether the data fail to support the optimal price.
func (r *Result) Doubtful() bool {
	return r.Err == nil && (len(r.Forecast.Caveats) > 0 || r.unseen(r.Optimum.Price) || r.atTopOfData())
}

func (r *Result) appendWarnings(warnings []Warning) []Warning {
	if r.Err != nil {
		return warnings
	}
	for _, caveat := range r.Forecast.Caveats {
		warnings = append(warnings, Warning{Kind: ModelCaveat, caveat: caveat, result: r})
	}
	own := r.inputs[ownPriceSlot]
	warnings = r.appendIf(warnings,
		check{BidpriceBelowSeatValue, r.seatsWorthMore()},
		check{SoldOut, r.inputs[seatsSlot] == Number(0)},
		check{PriceOutsideData, r.unseen(r.Optimum.Price)},
		check{PriceAtTopOfData, r.atTopOfData()},
		check{OwnPriceOutsideData, own.Known && r.unseen(own.Number)},
		check{FareFarOutsideData, r.fareIsFarOut()},
		check{FlightClosed, r.closed()},
		check{UntriedPrice, r.untriedPrice().Known},
		check{CostsUnknown, r.Cost == pricing.VariableCost{} && !r.asked[alpha0Slot].Known && !r.asked[alpha1Slot].Known},
		check{OutOfScope, r.outOfScope && !r.ofFlight},
	)
	for _, in := range r.facts.missingInputs {
		if r.asked[in.slot].Known {
			warnings = append(warnings, Warning{Kind: InputWithoutEffect, result: r, input: in})
		}
	}
	return warnings
}

// Notes lists what explains the result, and is no reason to doubt it.
func (r *Result) Notes() []Warning { return r.appendNotes(nil) }

func (r *Result) appendNotes(notes []Warning) []Warning {
	if r.Err != nil {
		return notes
	}
	return r.appendIf(notes,
		check{AssumesNotFull, !r.knowsBidprice() && !r.bidpriceFromSeats && r.Bidprice == 0 && r.inputs[seatsSlot] != Number(0)},
		check{BidpriceFromSeats, r.bidpriceFromSeats},
		check{SecondPeak, r.secondPeak().Known},
		check{NoDemand, !r.Demand.HasVolume()},
		check{RulesDiffer, r.gap > pricing.Tie},
	)
}

type check struct {
	kind    WarningKind
	applies bool
}

func (r *Result) appendIf(warnings []Warning, checks ...check) []Warning {
	for _, c := range checks {
		if c.applies {
			warnings = append(warnings, Warning{Kind: c.kind, result: r})
		}
	}
	return warnings
}

func (r *Result) unseen(price float64) bool {
	return price < r.Forecast.Segment.LowestPrice*(1-pricing.Tie) || price > r.Forecast.Segment.HighestPrice*(1+pricing.Tie)
}

// atTopOfData reports an optimum on the last knot, where only the rule for the upper tail stops it from rising.
// Unless the knots were asked for, the last one is the top of the data.
func (r *Result) atTopOfData() bool {
	knots := r.Demand.Knots()
	return len(knots) > 0 && r.Model().Origin.Settings.PriceKnots == 0 && math.Abs(r.Optimum.Price/knots[len(knots)-1]-1) < pricing.Tie
}

// fareIsFarOut reports an offered fare that is over twice the highest price seen, or under half the lowest.
func (r *Result) fareIsFarOut() bool {
	if len(r.Ladder) == 0 || r.closed() {
		return false
	}
	fare, seen := r.Ladder[r.Offer].Price, r.Forecast.Segment
	return fare > 2*seen.HighestPrice || fare < seen.LowestPrice/2
}

// TriedPrices spans the prices that the data support on the result's day before departure.
// Late fares are mostly dear and early ones cheap, so a price can be common in the data and unknown on this day.
func (r *Result) TriedPrices() (lowest, highest float64) {
	const leeway = 1.1
	lowest, highest = r.pricesSeenToday()
	return lowest / leeway, highest * leeway
}

func (r *Result) pricesSeenToday() (lowest, highest float64) {
	return r.Forecast.Segment.PricesSeenAt(int(math.Round(r.inputs[daysSlot].Number)))
}

// untriedPrice is the offer or else the own price, if the data hold it on other days only. A price outside all the
// data has a warning of its own.
func (r *Result) untriedPrice() Value {
	offer := r.fare(r.Offer)
	if len(r.Ladder) == 0 {
		offer = Number(r.Optimum.Price)
	}
	lowest, highest := r.TriedPrices()
	for _, price := range [...]Value{offer, r.inputs[ownPriceSlot]} {
		if price.Known && !r.unseen(price.Number) && (price.Number < lowest || price.Number > highest) {
			return price
		}
	}
	return Value{}
}

func (r *Result) money(x float64) string { return r.sheet.Field(OptimalPrice).Format(Number(x)) }

// String is the warning in a few words.
func (w Warning) String() string {
	r := w.result
	switch w.Kind {
	case PriceOutsideData:
		if r.Optimum.Price > r.Forecast.Segment.HighestPrice {
			return "optimal price above the prices seen"
		}
		return "optimal price below the prices seen"
	case PriceAtTopOfData:
		return "optimal price at the top of the prices seen"
	case OwnPriceOutsideData:
		return "own price outside the prices seen"
	case FareFarOutsideData:
		return "fare far outside the prices seen"
	case UntriedPrice:
		return "price untried this many days out"
	case FlightClosed:
		return "flight closed"
	case CostsUnknown:
		return "costs unknown"
	case BidpriceBelowSeatValue:
		return "bidprice below the value of the seats left"
	case SecondPeak:
		return r.money(r.secondPeak().Number) + " earns nearly the same"
	case SoldOut:
		return "sold out"
	case OutOfScope:
		return "flight outside the scenario's limits"
	case AssumesNotFull:
		return "assumes a flight that will not fill"
	case NoDemand:
		return "no demand in the table"
	case BidpriceFromSeats:
		return "bidprice from the seats left"
	case RulesDiffer:
		gap := "under 0.1"
		if tenths := int(1000*r.gap + 0.5); tenths > 0 {
			gap = strconv.Itoa(tenths/10) + "." + strconv.Itoa(tenths%10)
		}
		return safetext.Line(r.Ladder[r.nextHighest].Class) + " earns " + gap + "% less than " + safetext.Line(r.Ladder[r.Best].Class)
	case InputWithoutEffect:
		return "no effect of " + w.input.noun() + " here"
	default:
		return safetext.Line(w.caveat.String())
	}
}

// Explain says what the warning means for the price, in a sentence or two.
func (w Warning) Explain() string {
	r := w.result
	money := r.money
	switch w.Kind {
	case PriceOutsideData, OwnPriceOutsideData:
		return fmt.Sprintf("The data hold prices from %s to %s only. Beyond them, demand is extrapolated.",
			money(r.Forecast.Segment.LowestPrice), money(r.Forecast.Segment.HighestPrice))
	case PriceAtTopOfData:
		return "The margin rises up to the highest price in the data. High prices that went with strong demand can give that impression, " +
			"so raise the price in steps, or run a price test."
	case FareFarOutsideData:
		return fmt.Sprintf("The data hold prices from %s to %s only. Check that the ladder is in the bookings' currency, and for this market.",
			money(r.Forecast.Segment.LowestPrice), money(r.Forecast.Segment.HighestPrice))
	case UntriedPrice:
		lowest, highest := r.pricesSeenToday()
		return fmt.Sprintf("This many days before departure, the data hold prices from %s to %s only. Try %s on a few flights first.",
			money(lowest), money(highest), money(r.untriedPrice().Number))
	case FlightClosed:
		if len(r.Ladder.On(r.daysLeft())) == 0 {
			return "Every fare's advance purchase day has passed, so none is on sale. Give the dearest fare no advance purchase."
		}
		return fmt.Sprintf("No fare's net revenue covers the bidprice of %s, so the seat is better kept than sold.", money(r.Bidprice))
	case CostsUnknown:
		return "No variable cost is known, so it counts as zero and the price may be too low. Enter the cost per seat and the cost share."
	case BidpriceBelowSeatValue:
		return fmt.Sprintf("A seat is worth %s to this flight, and the bidprice is %s, so the price is too low. Raise the bidprice.",
			money(r.Value(SuggestedBidprice).Number), money(r.Bidprice))
	case SecondPeak:
		other := r.secondPeak().Number
		text := fmt.Sprintf("The margin has two peaks: %s earns %s, and %s earns %s. A small change can make the optimal price jump between them.",
			money(r.Optimum.Price), money(r.Optimum.ExpectedMargin), money(other), money(pricing.ExpectedMargin(&r.Demand, r.Cost, r.Bidprice, other)))
		if r.unseen(other) && !r.unseen(r.Optimum.Price) {
			text += " The one within the prices seen is preferred."
		}
		return text
	case SoldOut:
		return "There are no seats left, so nothing can be sold at this price."
	case OutOfScope:
		return "The scenario is limited to other flights, so this one is priced as in the baseline. Choose a flight within the limits."
	case AssumesNotFull:
		return "There is no bidprice, so the price assumes a flight that will not fill. If it may fill, give the seats left or a bidprice."
	case NoDemand:
		return "The table of sensitivities gives no demand, so bookings, revenue and seat values are missing. Add a column demand to it, or name the bookings too."
	case BidpriceFromSeats:
		return "No bidprice is set or known, so the value of the seats left is used. It is for this flight alone, without network effects."
	case RulesDiffer:
		if !r.Demand.HasVolume() {
			return safetext.Line(fmt.Sprintf("The next-highest rule offers %s, and the best-margin rule %s.", r.Ladder[r.nextHighest].Class, r.Ladder[r.Best].Class))
		}
		return safetext.Line(fmt.Sprintf("The next-highest rule offers %s, for a margin of %s. The best-margin rule offers %s, for %s.",
			r.Ladder[r.nextHighest].Class, money(r.fareMargin(r.nextHighest)), r.Ladder[r.Best].Class, money(r.fareMargin(r.Best))))
	case InputWithoutEffect:
		return safetext.Line(fmt.Sprintf("The bookings of %s say nothing of %s, so changing it changes nothing.", r.Forecast.Segment.Key, w.input.noun()))
	default:
		return safetext.Line(w.caveat.Explain())
	}
}
