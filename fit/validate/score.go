package validate

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"farebench/fit/internal/segments"
)

// A Score is one model's errors on flights that it had not seen. Lower is better.
type Score struct {
	Model string // "workbench", "fcst", "em" or "wp"
	// These four are on each flight's total bookings (Meyer et al. 2024, Eq. 20 to 23).
	RMSE, MAD, RMSLE, SMAPE float64
	// Deviance is the Poisson deviance per flight and selling day. Flight totals hide the price response; it does not.
	Deviance float64
}

// Scores are those of the four models, Farebench's own first.
type Scores []Score

// A Measure is one of the errors in a Score.
type Measure struct {
	Name, Label, Help string
	Of                func(Score) float64
}

// Measures lists the errors in a Score.
func Measures() []Measure {
	return []Measure{
		{"rmse", "RMSE", "Root mean squared error of a flight's total bookings.", func(s Score) float64 { return s.RMSE }},
		{"mad", "MAD", "Mean absolute error of a flight's total bookings.", func(s Score) float64 { return s.MAD }},
		{"rmsle", "RMSLE", "Root mean squared error of the logarithm of a flight's total, plus one.", func(s Score) float64 { return s.RMSLE }},
		{"smape", "SMAPE", "Absolute errors of flight totals, as a share of bookings plus forecasts.", func(s Score) float64 { return s.SMAPE }},
		{"deviance", "Deviance", "Poisson deviance per flight and selling day, which shows the price response.", func(s Score) float64 { return s.Deviance }},
	}
}

// Ranked returns the scores with the best by a measure first.
func (s Scores) Ranked(m Measure) Scores {
	ranked := slices.Clone(s)
	slices.SortStableFunc(ranked, func(a, b Score) int { return cmp.Compare(m.Of(a), m.Of(b)) })
	return ranked
}

// A total is a flight's bookings, one model's forecast of them, and the deviance of its days.
type total struct{ booked, forecast, deviance float64 }

func (t *total) add(booked, forecast float64) {
	t.booked += booked
	t.forecast += forecast
	t.deviance += 2 * (forecast - booked)
	if booked > 0 {
		t.deviance += 2 * booked * math.Log(booked/max(forecast, math.SmallestNonzeroFloat32))
	}
}

func (t total) squaredLogError() float64 {
	e := math.Log1p(t.forecast) - math.Log1p(t.booked)
	return e * e
}

func (s *Segment) score(h *segments.History, foldOf []int, expected *forecasts) {
	var totals [models][]total
	days := 0.0
	for row, flight := range h.FlightOf {
		if foldOf[flight] == neverHeldOut {
			continue
		}
		if h.Exposure == nil {
			days++
		} else {
			days += h.Exposure[row]
		}
		for i := range totals {
			if row == 0 || flight != h.FlightOf[row-1] {
				totals[i] = append(totals[i], total{})
			}
			totals[i][len(totals[i])-1].add(h.Bookings[row], expected[i][row])
		}
	}
	s.Scores = Scores{scoreOf(ours, totals[0], days)}
	for i, rival := range rivals {
		s.Scores = append(s.Scores, scoreOf(rival.name, totals[1+i], days))
		s.leadVariance[1+i] = gapVariance(totals[0], totals[1+i], s.Scores[0].RMSLE, s.Scores[1+i].RMSLE)
	}
}

// gapVariance is the variance of the gap between two RMSLEs on the same flights, by the delta method.
func gapVariance(a, b []total, rmsleA, rmsleB float64) float64 {
	gaps := make([]float64, len(a))
	for i := range gaps {
		gaps[i] = a[i].squaredLogError()/(2*rmsleA) - b[i].squaredLogError()/(2*rmsleB)
	}
	return stat.Variance(gaps, nil) / float64(len(gaps))
}

// scoreOf takes the flights of all folds together. With a root for each fold, RMSE would shrink as folds were added.
func scoreOf(model string, flights []total, days float64) Score {
	var squared, absolute, squaredLog, both, deviance float64
	for _, f := range flights {
		miss := f.forecast - f.booked
		squared += miss * miss
		absolute += math.Abs(miss)
		squaredLog += f.squaredLogError()
		both += f.forecast + f.booked
		deviance += f.deviance
	}
	n := float64(len(flights))
	return Score{model, math.Sqrt(squared / n), absolute / n, math.Sqrt(squaredLog / n), absolute / both, deviance / days}
}

func average(all []Scores) Scores {
	mean, n := make(Scores, len(all[0])), float64(len(all))
	for _, scores := range all {
		for i, s := range scores {
			m := mean[i]
			mean[i] = Score{s.Model, m.RMSE + s.RMSE/n, m.MAD + s.MAD/n, m.RMSLE + s.RMSLE/n, m.SMAPE + s.SMAPE/n, m.Deviance + s.Deviance/n}
		}
	}
	return mean
}
