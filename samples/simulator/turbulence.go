package simulator

import (
	"math"
	"time"

	"farebench/internal/calendar"
)

// conditions are the joint effect of the changes and the epidemic on a selling day.
type conditions struct{ volume, sensitivity, flattening float64 }

var calm = conditions{volume: 1, sensitivity: 1}

func (m *Market) conditionsOn(sold int32) conditions {
	c := calm
	for _, change := range m.spec.Changes {
		share := change.shareOn(sold)
		c.volume *= 1 + share*change.Demand
		c.sensitivity *= 1 + share*change.Sensitivity
		c.flattening += share * change.Flattening
	}
	origin, destination := m.cases(sold)
	return conditions{c.volume / (1 + origin/30000 + destination/12000), c.sensitivity, min(c.flattening, 1)}
}

// shareOn is how much of the change has come by a selling day.
func (c Change) shareOn(sold int32) float64 {
	x := min(max(float64(sold-calendar.Day(c.From)+1)/float64(c.Days+1), 0), 1)
	return x * x * (3 - 2*x)
}

// A wave of cases peaks some days into the epidemic.
type wave struct{ day, width, cases float64 }

var (
	originWaves      = []wave{{35, 9, 7000}, {190, 20, 21000}, {340, 14, 12000}}
	destinationWaves = []wave{{50, 11, 9000}, {135, 12, 6000}, {265, 18, 16000}}
)

// Cases are the day's new cases at each end of the market; zero with no epidemic.
func (m *Market) Cases(day time.Time) (origin, destination float64) {
	return m.cases(calendar.Day(day))
}

func (m *Market) cases(day int32) (origin, destination float64) {
	if m.spec.Epidemic.IsZero() {
		return 0, 0
	}
	since := float64(day - calendar.Day(m.spec.Epidemic))
	return casesOf(originWaves, since), casesOf(destinationWaves, since)
}

func casesOf(waves []wave, since float64) float64 {
	if since < 0 {
		return 0
	}
	sum := 0.0
	for _, w := range waves {
		spread := math.Cosh((since - w.day) / (2 * w.width)) // the daily count of a logistic outbreak
		sum += w.cases / (spread * spread)
	}
	return math.Round(sum)
}
