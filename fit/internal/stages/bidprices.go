package stages

import (
	"math"
	"slices"

	"farebench/fit/model"
	"farebench/internal/numfmt"
)

// bidpriceBands sums up the rows' bidprices by days to departure, which may be nil. A ladder is designed for their spread.
func bidpriceBands(bidprices []float64, days []int16) (bands []model.BidpriceBand) {
	const parts = 20
	edges := []int{3, 7, 14, 28, 56, math.MaxInt16}
	byBand := make([][]float64, len(edges))
	for row, bidprice := range bidprices {
		band := len(edges) - 1
		if days != nil {
			band, _ = slices.BinarySearch(edges, int(days[row]))
		}
		if bidprice >= 0 {
			byBand[band] = append(byBand[band], bidprice)
		}
	}
	for i, values := range byBand {
		if len(values) == 0 {
			continue
		}
		slices.Sort(values)
		band := model.BidpriceBand{UpToDays: edges[i]}
		for part := range parts {
			band.Quantiles = append(band.Quantiles, numfmt.Tidy(values[(2*part+1)*len(values)/(2*parts)]))
		}
		bands = append(bands, band)
	}
	return bands
}
