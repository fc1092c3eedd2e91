package stages

import (
	"math"
	"slices"

	"farebench/fit/model"
	"farebench/internal/numfmt"
)

// bandEdges are the most days to departure of each band.
var bandEdges = []int{3, 7, 14, 28, 56, math.MaxInt16}

// bidpriceBands sums up the rows' bidprices by days to departure, which may be nil. A ladder is designed for their spread.
func bidpriceBands(bidprices []float64, days []int16) (bands []model.BidpriceBand) {
	const parts = 20
	byBand := make([][]float64, len(bandEdges))
	for row, bidprice := range bidprices {
		band := len(bandEdges) - 1
		if days != nil {
			band, _ = slices.BinarySearch(bandEdges, int(days[row]))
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
		band := model.BidpriceBand{UpToDays: bandEdges[i]}
		for part := range parts {
			band.Quantiles = append(band.Quantiles, numfmt.Tidy(values[(2*part+1)*len(values)/(2*parts)]))
		}
		bands = append(bands, band)
	}
	return bands
}
