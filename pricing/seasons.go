package pricing

import (
	"time"

	"farebench/internal/marketname"
)

// Seasons returns a market's ladders, or those that serve every market when it has none.
// BOS-AUS, bos/aus and BOSAUS are one market.
func (ls Ladders) Seasons(market string) Ladders {
	var exact, alike, shared Ladders
	for _, l := range ls {
		switch {
		case l.Market == market:
			exact = append(exact, l)
		case l.Market == "":
			shared = append(shared, l)
		case marketname.Same(l.Market, market) && (alike == nil || alike[0].Market == l.Market):
			alike = append(alike, l)
		}
	}
	if exact != nil {
		return exact
	} else if alike != nil {
		return alike
	}
	return shared
}

// At picks, from one market's Seasons, the last that has started by a departure date. With none, it gives the zero value.
func (ls Ladders) At(departure time.Time) (season MarketLadder) {
	for i, l := range ls {
		if i == 0 || l.From.After(season.From) && !l.From.After(departure) {
			season = l
		}
	}
	return season
}
