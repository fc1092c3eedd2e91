package stages

import (
	"slices"

	"farebench/fit/model"
)

// priceBands spans the rows' prices by days to departure, which may be nil.
func priceBands(prices []float64, days []int16) (bands []model.PriceBand) {
	byBand := make([]model.PriceBand, len(bandEdges))
	for row, day := range days {
		at, _ := slices.BinarySearch(bandEdges, int(day))
		if band := &byBand[at]; band.UpToDays == 0 {
			*band = model.PriceBand{UpToDays: bandEdges[at], Lowest: prices[row], Highest: prices[row]}
		} else {
			band.Lowest, band.Highest = min(band.Lowest, prices[row]), max(band.Highest, prices[row])
		}
	}
	return slices.DeleteFunc(byBand, func(band model.PriceBand) bool { return band.UpToDays == 0 })
}
