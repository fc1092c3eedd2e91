package describe

import (
	"cmp"
	"io"
	"slices"

	"farebench/internal/output"
	"farebench/internal/schedule/ladders"
	"farebench/pricing"
)

// Ladders prints fares by market and season, and then from the dearest down.
func Ladders(out io.Writer, format output.Format, all pricing.Ladders) error {
	byMarket := func(a, b pricing.MarketLadder) int { return cmp.Compare(a.Market, b.Market) }
	return ladders.FareTable(slices.SortedStableFunc(slices.Values(all), byMarket)).Write(out, format)
}
