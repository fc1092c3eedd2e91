package model

import (
	"math"
	"slices"
)

// A BidpriceBand is the spread of the data's bidprices on the selling days up to some days before departure.
type BidpriceBand struct {
	UpToDays int `json:"up_to_days"`
	// Quantiles cut the band's rows into parts of equal size, and give the middle bidprice of each, rising.
	Quantiles []float64 `json:"quantiles"`
}

// BidpriceQuantile is the bidprice that a share of the data's selling days, at about so many days to departure, stayed
// below. It is NaN when the data have no bidprices.
func (s *Segment) BidpriceQuantile(days int, share float64) float64 {
	if len(s.Bidprices) == 0 {
		return math.NaN()
	}
	at := slices.IndexFunc(s.Bidprices, func(band BidpriceBand) bool { return days <= band.UpToDays })
	if at < 0 {
		at = len(s.Bidprices) - 1
	}
	quantiles := s.Bidprices[at].Quantiles
	if len(quantiles) == 0 {
		return math.NaN()
	}
	return quantiles[min(max(int(share*float64(len(quantiles))), 0), len(quantiles)-1)]
}
