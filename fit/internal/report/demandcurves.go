package report

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"farebench/fit/internal/equation"
	"farebench/fit/internal/segments"
	"farebench/fit/internal/stages"
	"farebench/fit/model"
)

// priceBins is the most observed points on a demand curve.
const priceBins = 14

// A window is the rows within a range of days to departure, in bins of the price.
type window struct {
	from, to, day float64 // day is the mean over the bookings
	bins          []priceBin
}

type priceBin struct{ price, exposure, observed, fitted float64 }

// windowsOf cut the horizon into up to three parts with about the same number of bookings, the nearest to departure first.
func windowsOf(s *stages.Demand) []window {
	windows, windowOf := []window{{}}, func(int) int { return 0 }
	if s.Days.Varies() {
		ends := slices.Compact([]float64{s.Days.Quantile(0.25, s.Days.Bookings), s.Days.Quantile(0.6, s.Days.Bookings), s.Days.To})
		windows = make([]window, len(ends))
		of, sold := make([]int, len(s.Days.Values)), make([]float64, len(ends))
		for i, day := range s.Days.Values {
			of[i], _ = slices.BinarySearch(ends, day)
			windows[of[i]].day, sold[of[i]] = windows[of[i]].day+day*s.Days.Bookings[i], sold[of[i]]+s.Days.Bookings[i]
		}
		from := s.Days.From
		for i, end := range ends {
			windows[i] = window{from: from, to: math.Floor(end), day: windows[i].day / max(sold[i], 1e-9)}
			from = math.Floor(end) + 1
		}
		windowOf = func(row int) int { return of[s.Days.Axis.Index[row]] }
	}
	p, binOf := s.Prices, make([]int, len(s.Prices.Values))
	for i, price := range p.Values {
		binOf[i] = min(int(priceBins*(math.Sqrt(price)-math.Sqrt(p.From))/(math.Sqrt(p.To)-math.Sqrt(p.From))), priceBins-1)
	}
	for i := range windows {
		windows[i].bins = make([]priceBin, priceBins)
	}
	for row, i := range p.Axis.Index {
		bin, exposure := &windows[windowOf(row)].bins[binOf[i]], s.ExposureOf(row)
		*bin = priceBin{bin.price + exposure*s.Price[row], bin.exposure + exposure, bin.observed + s.Bookings[row], bin.fitted + s.Solver.Fitted[row]}
	}
	const fewestExpected = 3 // a point with fewer expected bookings is mostly noise
	for i := range windows {
		windows[i].bins = slices.DeleteFunc(windows[i].bins, func(bin priceBin) bool { return bin.fitted < fewestExpected })
	}
	return slices.DeleteFunc(windows, func(w window) bool { return len(w.bins) == 0 })
}

// demandCurve draws demand by price in a window. Its observed points are partial residuals: the curve, times observed
// over fitted bookings. Plain averages would not do, since high prices go with strong flights.
func demandCurve(s *stages.Demand, w window, slope []float64, weekdayShares []float64) model.DemandCurve {
	curve := model.DemandCurve{}
	if slope = slices.Clone(slope); s.Days.Varies() {
		curve.Label = fmt.Sprintf("%g to %g days out", w.from, w.to)
		s.AddSlopeCurve(slope, s.Days, w.day, weekdayShares)
	}
	// Log demand is a weighted sum of a few rows: the slope, and each piece's bend.
	rows, weights := [][]float64{slope}, func(price float64) []float64 { return []float64{price/s.Reference - 1} }
	if b := s.Prices.Bend; s.Has(stages.BendPart) {
		for piece := range b.Pieces() {
			rows = append(rows, s.BendSlope(piece, w.day))
		}
		weights = func(price float64) []float64 {
			weights := []float64{price/s.Reference - 1}
			for piece := range b.Pieces() {
				weights = append(weights, b.Width(piece, price))
			}
			return weights
		}
	}
	estimates, covariance := s.Project(rows)
	var fitted, relative float64
	for _, bin := range w.bins {
		fitted, relative = fitted+bin.fitted, relative+bin.exposure*math.Exp(floats.Dot(weights(bin.price/bin.exposure), estimates))
	}
	at := func(price float64) interval {
		x := weights(price)
		return interval{math.Log(fitted/relative) + floats.Dot(x, estimates), math.Sqrt(max(floats.Dot(x, stages.Product(covariance, x)), 0) + s.Fit.Dispersion/fitted)}
	}
	var points []interval
	for _, price := range floats.Span(make([]float64, curvePoints), s.Prices.From, s.Prices.To) {
		curve.Prices, points = append(curve.Prices, rounded(price)), append(points, at(price))
	}
	curve.Bookings = band("", points, factor)
	for _, bin := range w.bins {
		price := bin.price / bin.exposure
		curve.ObservedPrices = append(curve.ObservedPrices, rounded(price))
		curve.Observed = append(curve.Observed, rounded(factor(at(price).value)*bin.observed/bin.fitted))
	}
	return curve
}

// elasticity is the mean of price times slope, over an even sample of the bookings in some rows.
func elasticity(s *stages.Demand, e *equation.Equation, rows []segments.Flight, sold float64) float64 {
	const sample = 250
	x, total, taken, passed := make([]float64, len(s.Variables)), 0.0, 0.0, 0.0
	for _, r := range rows {
		for row := r.From; row < r.To; row++ {
			if passed += s.Bookings[row]; passed*sample < (taken+0.5)*sold || s.Bookings[row] == 0 {
				continue
			}
			for i, v := range s.Variables {
				x[i] = v.Values[v.Axis.Index[row]]
			}
			piece, _ := slices.BinarySearch(e.PriceKnots, s.Price[row])
			count := math.Round(passed*sample/sold) - taken
			total, taken = total+count*s.Price[row]*e.At(x).Slopes[piece].Value, taken+count
		}
	}
	return total / max(taken, 1)
}
