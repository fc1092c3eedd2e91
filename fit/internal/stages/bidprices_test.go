package stages

import (
	"math"
	"testing"

	"farebench/fit/model"
)

func TestBidpricesKeepTheirSpreadByDaysToDeparture(t *testing.T) {
	t.Parallel()
	var bidprices []float64
	var days []int16
	for i := range 1000 {
		bidprices, days = append(bidprices, float64(i), 5, math.NaN()), append(days, 2, 40, 40)
	}
	s := &model.Segment{Bidprices: bidpriceBands(bidprices, days)}
	for _, c := range []struct {
		days        int
		share, want float64
	}{{0, 0, 25}, {3, 0.52, 525}, {3, 1, 975}, {40, 0.9, 5}, {300, 0.9, 5}} {
		if got := s.BidpriceQuantile(c.days, c.share); got != c.want {
			t.Errorf("quantile %v at %d days is %v, want %v", c.share, c.days, got, c.want)
		}
	}
	if none := (&model.Segment{Bidprices: bidpriceBands(nil, days)}); !math.IsNaN(none.BidpriceQuantile(3, 0.5)) {
		t.Error("data with no bidprices have a quantile")
	}
}
