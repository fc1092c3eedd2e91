package report

import (
	"farebench/fit/internal/stages"
	"farebench/fit/model"
)

// checkBins is the most points of a check.
const checkBins = 30

// checksOf compares observed with fitted bookings, by price and by each covariate of the flight.
func checksOf(s *stages.Demand) []model.Check {
	checks := []model.Check{checkBy(s, s.Prices.Variable, model.PriceAxis)}
	for _, v := range stages.Varying(s.Days, s.Hour, s.Season, s.SellingDate) {
		if v != s.SellingDate || s.Days.Varies() {
			checks = append(checks, checkBy(s, v, chartAxis(v)))
		}
	}
	return checks
}

func checkBy(s *stages.Demand, v *stages.Variable, axis model.Axis) model.Check {
	fitted, exposure := make([]float64, v.Axis.Size), v.Exposure
	for row, i := range v.Axis.Index {
		fitted[i] += s.Solver.Fitted[row]
	}
	width := (v.To - v.From) / checkBins * (1 + 1e-9)
	if (v == s.Days || v == s.SellingDate) && width > 1 {
		width = 7 * float64(int(width/7)+1) // whole weeks, or the booking weekday would show as noise
	}
	var bins [checkBins]struct{ x, exposure, observed, fitted float64 }
	for i, x := range v.Values {
		if v.Exposure[i] > 0 {
			bin := &bins[int((x-v.From)/width)]
			bin.x, bin.exposure = bin.x+x*exposure[i], bin.exposure+exposure[i]
			bin.observed, bin.fitted = bin.observed+v.Bookings[i], bin.fitted+fitted[i]
		}
	}
	check := model.Check{XName: v.Name, Axis: axis}
	for _, bin := range bins {
		if bin.exposure > 0 {
			check.X = append(check.X, rounded(bin.x/bin.exposure))
			check.Observed = append(check.Observed, rounded(bin.observed/bin.exposure))
			check.Fitted = append(check.Fitted, rounded(bin.fitted/bin.exposure))
		}
	}
	return check
}
