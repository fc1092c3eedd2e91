package modelview

import (
	"cmp"
	"strings"

	"farebench/tui/internal/canvas"
	"farebench/tui/internal/chart"
)

// curvePages draw the fitted demand curve against observed bookings, for each part of the horizon.
func (v *View) curvePages() (pages []page) {
	for _, curve := range v.report.Curves {
		band := curve.Bookings
		p := chart.Plot{X: chart.Axis{Name: "Price"}, Y: chart.Axis{Include: []float64{0}}, Series: []chart.Series{
			{Name: "observed", X: curve.ObservedPrices, Y: curve.Observed, Shape: chart.Points},
			{Name: "fitted, with its 95% band", X: curve.Prices, Y: band.Value, Low: band.Low, High: band.High},
		}}
		pages = append(pages, page{
			group: "Demand curve", label: cmp.Or(curve.Label, "all days"), title: strings.TrimSuffix("Demand by price, "+curve.Label, ", "),
			hint:  "Bookings per flight and day. The points are adjusted for all but the price.",
			chart: func(c canvas.Canvas) { p.Draw(c) },
		})
	}
	return pages
}
