package stages

import "farebench/fit/model"

// checkBins is the most points of a check.
const checkBins = 30

// checks set observed against fitted bookings, by price and by each covariate of the flight.
func (s *demandStage) checks() []model.Check {
	checks := []model.Check{s.check(s.prices.variable, model.PriceAxis)}
	for _, v := range varying(s.days, s.hour, s.season, s.sellingDate) {
		if v != s.sellingDate || s.days.varies() {
			checks = append(checks, s.check(v, v.chartAxis()))
		}
	}
	return checks
}

func (s *demandStage) check(v *variable, axis model.Axis) model.Check {
	fitted, exposure := make([]float64, v.axis.Size), v.exposure
	for row, i := range v.axis.Index {
		fitted[i] += s.solver.Fitted[row]
	}
	width := (v.To - v.From) / checkBins * (1 + 1e-9)
	if (v == s.days || v == s.sellingDate) && width > 1 {
		width = 7 * float64(int(width/7)+1) // whole weeks, or the booking weekday would show as noise
	}
	var bins [checkBins]struct{ x, exposure, observed, fitted float64 }
	for i, x := range v.values {
		if v.exposure[i] > 0 {
			bin := &bins[int((x-v.From)/width)]
			bin.x, bin.exposure = bin.x+x*exposure[i], bin.exposure+exposure[i]
			bin.observed, bin.fitted = bin.observed+v.bookings[i], bin.fitted+fitted[i]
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
