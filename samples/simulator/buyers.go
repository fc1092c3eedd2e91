package simulator

import (
	"math"
	"math/rand/v2"

	"farebench/internal/calendar"
)

// buyers are one kind of traveller. Their demand at the typical fare is the product of the parts below.
type buyers struct {
	level            float64
	byDaysToGo       []float64  // averages one
	bySellingDay     [7]float64 // Sunday first
	byDepartureDay   [7]float64
	byHour, bySeason []peak
	margin           float64 // −1/slope, as a multiple of the typical fare
}

// A peak raises or lowers demand around a place on a cycle.
type peak struct{ at, sharpness, height float64 }

func onCycle(peaks []peak, x, period float64) float64 {
	sum := 1.0
	for _, p := range peaks {
		sum += p.height * math.Exp(p.sharpness*(math.Cos(2*math.Pi*(x-p.at)/period)-1))
	}
	return sum
}

const daysPerYear = 365.2425

func (b *buyers) onFlight(departure int32, hour float64) float64 {
	// Day numbers start on a New Year's Day, so they serve as the day of the year.
	return b.level * b.byDepartureDay[calendar.Weekday(departure)] *
		onCycle(b.byHour, hour, 24) * onCycle(b.bySeason, float64(departure), daysPerYear)
}

func (b *buyers) onDay(sold int32, daysToGo int, flattening float64) float64 {
	curve := b.byDaysToGo[min(max(daysToGo, 0), len(b.byDaysToGo)-1)]
	return (curve + flattening*(1-curve)) * b.bySellingDay[calendar.Weekday(sold)]
}

func between(r *rand.Rand, low, high float64) float64 { return low + (high-low)*r.Float64() }

// drawBusiness draws buyers who book late and on working days, fly at the ends of the day, and stay away in August.
func drawBusiness(r *rand.Rand, horizon int) buyers {
	onset, decay := between(r, 5, 9), between(r, 1.2, 1.6)
	return buyers{
		level:          1,
		byDaysToGo:     bookingCurve(horizon, func(t float64) float64 { return math.Pow(1+t/onset, -decay) }),
		bySellingDay:   [7]float64{0.35, 1.35, 1.3, 1.3, 1.25, 1.15, 0.3},
		byDepartureDay: [7]float64{0.7, 1.3, 1.1, 1.1, 1.3, 1.1, 0.4},
		byHour:         []peak{{between(r, 7, 8), 5, between(r, 1.2, 2)}, {between(r, 17.5, 19), 4, between(r, 1, 1.8)}},
		bySeason:       []peak{{between(r, 205, 230), 3, -between(r, 0.25, 0.4)}},
		margin:         between(r, 0.8, 1.05),
	}
}

// drawLeisure draws buyers who book weeks ahead on any day, and fly in the daytime, at weekends and in summer.
func drawLeisure(r *rand.Rand, horizon int) buyers {
	busiest := float64(horizon) * between(r, 0.2, 0.35)
	return buyers{
		level:          1,
		byDaysToGo:     bookingCurve(horizon, func(t float64) float64 { return (0.6 + t/busiest) * math.Exp(-t/busiest) }),
		bySellingDay:   [7]float64{1.1, 1.15, 1.05, 1, 1, 0.9, 0.8},
		byDepartureDay: [7]float64{1.25, 0.9, 0.7, 0.75, 0.95, 1.3, 1.15},
		byHour:         []peak{{between(r, 11, 14), 1.5, between(r, 0.4, 0.8)}},
		bySeason:       []peak{{between(r, 185, 215), 1.5, between(r, 0.5, 0.9)}, {between(r, 350, 360), 6, between(r, 0.1, 0.25)}},
		margin:         between(r, 0.36, 0.48),
	}
}

func bookingCurve(horizon int, shape func(daysToGo float64) float64) []float64 {
	curve, sum := make([]float64, horizon), 0.0
	for t := range curve {
		curve[t] = shape(float64(t))
		sum += curve[t]
	}
	for t := range curve {
		curve[t] *= float64(horizon) / sum
	}
	return curve
}

// A weekday is how one departure weekday differs from the market's curves.
type weekday struct {
	volume, willingness float64 // multiples of the market's
	lateness            float64 // the log of the multiple on the day of departure; it is 0 halfway through the horizon
}

func drawWeekdays(r *rand.Rand, spread float64) (weekdays [7]weekday) {
	for i := range weekdays {
		weekdays[i] = weekday{math.Exp(spread * r.NormFloat64()), math.Exp(spread * r.NormFloat64()), spread * r.NormFloat64()}
	}
	return weekdays
}

func (w weekday) onDay(daysToGo, horizon int) float64 {
	return math.Exp(w.lateness * (1 - 2*float64(min(daysToGo, horizon))/float64(horizon)))
}
