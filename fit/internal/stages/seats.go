package stages

import (
	"math"
	"slices"
)

// allowForSeats lowers the exposure of rows whose last few seats cut their bookings short. Such rows have the highest
// bidprices and prices, so their lost bookings would be read as the response to the price.
func (s *Demand) allowForSeats() {
	var exposure []float64
	for row, seats := range s.SeatsLeft {
		mean := s.Solver.Fitted[row] * s.ExposureOf(row)
		if s.Solver.Exposure != nil {
			mean /= s.Solver.Exposure[row]
		}
		// Skip rows whose seats are unknown, or so many that the day's bookings could not reach them.
		if !(seats >= 1 && seats < 4*s.Fit.Dispersion+3*mean && mean > 0) {
			continue
		}
		if exposure == nil {
			if exposure = slices.Clone(s.Exposure); exposure == nil {
				exposure = slices.Repeat([]float64{1}, s.Rows())
			}
		}
		exposure[row] *= servedShare(mean, s.Fit.Dispersion, seats)
	}
	if exposure != nil {
		s.Solver.SetExposure(exposure)
	}
}

// servedShare is E[min(N, seats)]/E[N], for a negative binomial N with a mean and a variance of dispersion times that.
func servedShare(mean, dispersion, seats float64) float64 {
	excess := max(dispersion-1, 1e-9)
	logChance, beyond, served := -mean*math.Log1p(excess)/excess, 1.0, 0.0
	for n := 0.0; n < seats; n++ {
		beyond -= math.Exp(logChance) // the chance of more than n
		served += max(beyond, 0)
		logChance += math.Log((mean + n*excess) / ((n + 1) * (1 + excess)))
	}
	return min(max(served/mean, 1e-3), 1)
}
