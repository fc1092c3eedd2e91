package scenario

import (
	"math"
	"slices"
	"strings"
	"sync"

	"farebench/internal/marketname"
	"farebench/pricing"
)

// A LadderOrigin says where a result's ladder came from.
type LadderOrigin int

// The origins of a ladder.
const (
	NoLadder     LadderOrigin = iota
	SeenLadder                // the fares seen in the bookings, under made-up class names
	LoadedLadder              // from a file, or with the sample
	EditedLadder              // the scenario's own, or the baseline's
)

func (s *Sheet) ladderFor(market string, own pricing.Ladders, seen pricing.Ladder) (pricing.Ladder, LadderOrigin) {
	if ladder := exactLadder(own, market); len(ladder) > 0 {
		return ladder, EditedLadder
	}
	if ladder := s.loaded.of(market); len(ladder) > 0 {
		return ladder, LoadedLadder
	}
	if len(seen) > 0 {
		return seen, SeenLadder
	}
	return nil, NoLadder
}

// daysLeft is the days to departure that advance purchase is held against, or NaN when the data have none.
func (r *Result) daysLeft() float64 { return r.inputs[daysSlot].or(math.NaN()) }

// exactLadder returns the first ladder for exactly this market, or nil.
func exactLadder(ladders pricing.Ladders, market string) pricing.Ladder {
	for _, l := range ladders {
		if strings.EqualFold(l.Market, market) {
			return l.Ladder
		}
	}
	return nil
}

// loadedLadders finds a market's ladder once, however many queries ask for it.
type loadedLadders struct {
	loaded, withModel pricing.Ladders
	found             map[string]func() pricing.Ladder
}

func indexLadders(loaded pricing.Ladders, source Source) *loadedLadders {
	l := &loadedLadders{loaded: loaded, withModel: source.Ladders, found: map[string]func() pricing.Ladder{}}
	for _, market := range source.Model.Inputs.Markets {
		l.found[market] = sync.OnceValue(func() pricing.Ladder { return l.search(market) })
	}
	return l
}

func (l *loadedLadders) of(market string) pricing.Ladder {
	if found := l.found[market]; found != nil {
		return found()
	}
	return l.search(market)
}

func (l *loadedLadders) search(market string) pricing.Ladder {
	if ladder := l.loaded.For(market); len(ladder) > 0 {
		return ladder
	}
	return l.withModel.For(market)
}

// mergeLadders returns the earlier ladders, with the later ones in place of those for the same markets.
func mergeLadders(earlier, later pricing.Ladders) pricing.Ladders {
	return append(withoutMarkets(earlier, later), later...)
}

func withoutMarkets(ladders, of pricing.Ladders) pricing.Ladders {
	markets := make(map[string]bool, len(of))
	for _, l := range of {
		markets[marketname.Key(l.Market)] = true
	}
	return slices.DeleteFunc(slices.Clone(ladders), func(l pricing.MarketLadder) bool { return markets[marketname.Key(l.Market)] })
}
