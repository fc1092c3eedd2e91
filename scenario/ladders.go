package scenario

import (
	"math"
	"slices"
	"strings"
	"sync"
	"time"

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

// setLadder gives the result the fares of its market and season.
func (r *Result) setLadder() {
	flight := &r.Forecast.Flight
	if r.seasons, r.LadderOrigin = exactSeasons(r.ownLadders, flight.Market), EditedLadder; len(r.seasons.At(flight.Departure).Ladder) == 0 {
		r.seasons, r.LadderOrigin = r.sheet.loaded.of(flight.Market), LoadedLadder
	}
	if r.Ladder = r.seasons.At(flight.Departure).Ladder; len(r.Ladder) > 0 {
		return
	}
	if r.Ladder, r.LadderOrigin = r.facts.faresSeen, SeenLadder; len(r.Ladder) == 0 {
		r.LadderOrigin = NoLadder
	}
}

// Season is the first departure date of the season whose ladder the result has. It is zero for the first or only one.
func (r *Result) Season() time.Time { return r.seasons.At(r.Forecast.Flight.Departure).From }

// daysLeft is the days to departure that an advance purchase is compared with, or NaN when the data have none.
func (r *Result) daysLeft() float64 { return r.inputs[daysSlot].or(math.NaN()) }

// exactSeasons returns the first ladder for exactly this market, with its later seasons, which follow it.
func exactSeasons(ladders pricing.Ladders, market string) pricing.Ladders {
	isFor := func(l pricing.MarketLadder) bool { return strings.EqualFold(l.Market, market) }
	from := slices.IndexFunc(ladders, isFor)
	if from < 0 {
		return nil
	}
	to := from + 1
	for to < len(ladders) && isFor(ladders[to]) && ladders[to].From.After(ladders[to-1].From) {
		to++
	}
	return ladders[from:to:to]
}

// exactLadder is the first of exactSeasons, or nil.
func exactLadder(ladders pricing.Ladders, market string) pricing.Ladder {
	return exactSeasons(ladders, market).At(time.Time{}).Ladder
}

// loadedLadders finds a market's seasons once, however many queries ask for it.
type loadedLadders struct {
	loaded, withModel pricing.Ladders
	found             map[string]func() pricing.Ladders
}

func indexLadders(loaded pricing.Ladders, source Source) *loadedLadders {
	l := &loadedLadders{loaded: loaded, withModel: source.Ladders, found: map[string]func() pricing.Ladders{}}
	for _, market := range source.Model.Inputs.Markets {
		l.found[market] = sync.OnceValue(func() pricing.Ladders { return l.search(market) })
	}
	return l
}

func (l *loadedLadders) of(market string) pricing.Ladders {
	if found := l.found[market]; found != nil {
		return found()
	}
	return l.search(market)
}

func (l *loadedLadders) search(market string) pricing.Ladders {
	if seasons := l.loaded.Seasons(market); len(seasons.At(time.Time{}).Ladder) > 0 {
		return seasons
	}
	return l.withModel.Seasons(market)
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
