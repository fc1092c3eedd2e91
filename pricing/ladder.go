package pricing

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"
)

// A Fare is one booking class of a ladder.
type Fare struct {
	Class      string
	Price      float64
	Revenue    float64 // the class's own net revenue, which overrides the variable cost
	HasRevenue bool
	// AdvancePurchase is the fewest days before departure at which the fare can be bought.
	AdvancePurchase int
}

// MaxAdvancePurchase is the longest advance purchase that a ladder may have, in days.
const MaxAdvancePurchase = 365

// NetRevenue is what one booking in this class brings in.
func (f Fare) NetRevenue(cost VariableCost) float64 {
	if f.HasRevenue {
		return f.Revenue
	}
	return cost.Revenue(f.Price)
}

// A Ladder is the fares on sale, dearest first.
type Ladder []Fare

// NewLadder checks fares and puts them in order. Classes with the same fare keep theirs.
func NewLadder(fares []Fare) (Ladder, error) {
	for i, fare := range fares {
		if !(fare.Price > 0) || math.IsInf(fare.Price, 0) {
			return nil, fmt.Errorf("class %q has a fare of %v. Enter a fare above zero.", fare.Class, fare.Price)
		}
		if math.IsNaN(fare.Revenue) || math.IsInf(fare.Revenue, 0) {
			return nil, fmt.Errorf("class %q has a net revenue that is not a number. Enter one, or leave it empty.", fare.Class)
		}
		if fare.AdvancePurchase < 0 || fare.AdvancePurchase > MaxAdvancePurchase {
			return nil, fmt.Errorf("class %q has an advance purchase of %d days. Enter 0 to %d.", fare.Class, fare.AdvancePurchase, MaxAdvancePurchase)
		}
		if slices.ContainsFunc(fares[:i], func(f Fare) bool { return f.Class == fare.Class }) {
			return nil, fmt.Errorf("class %q is there twice. Keep one fare for each class.", fare.Class)
		}
	}
	ladder := slices.Clone(fares)
	slices.SortStableFunc(ladder, func(a, b Fare) int { return cmp.Compare(b.Price, a.Price) })
	return ladder, nil
}

// A MarketLadder is the ladder of one market or, with no Market, of every market that has none of its own.
type MarketLadder struct {
	Market string
	Ladder Ladder
	// From is the first departure date of a season, which lasts until the market's next. It is zero for the first or only one.
	From time.Time
}

// Ladders are the ladders of a network.
type Ladders []MarketLadder

// For returns a market's ladder, that of its first season, or nil when it has none. BOS-AUS, bos/aus and BOSAUS are one market.
func (ls Ladders) For(market string) Ladder { return ls.Seasons(market).At(time.Time{}).Ladder }
