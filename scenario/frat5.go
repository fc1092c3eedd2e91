package scenario

import (
	"cmp"

	"farebench/internal/sensitivity"
)

// baseFare is the fare that FRAT5 multiplies: the ladder's lowest, else the lowest price seen, else a table's own price.
func (r *Result) baseFare() float64 {
	if len(r.Ladder) > 0 {
		return r.Ladder[len(r.Ladder)-1].Price
	}
	return cmp.Or(r.Forecast.Segment.LowestPrice, r.Demand.ReferencePrice())
}

func (r *Result) frat5() float64 { return sensitivity.Frat5Of(&r.Demand, r.baseFare()) }
