// Package strength models how far one flight's demand lies above or below that of flights like it.
//
// A flight's expected bookings are m·μ, with m = 1 + lasting + wandering. The lasting part is constant, and the
// wandering part is a first-order autoregression. A Kalman filter estimates m on each day from the days before it,
// so a price that reacts to the flight's own sales does not bias the fit.
package strength

import (
	"math"
	"slices"
)

// A Process says how strong the two parts are. Variances are divided by the dispersion of the counts.
// The zero value is no strength: m is always 1.
type Process struct {
	Lasting   float64 `json:"lasting"`
	Wandering float64 `json:"wandering"`
	// Memory is the number of days in which the wandering part fades by a factor of e.
	Memory float64 `json:"memory"`
}

// None reports whether m is always 1.
func (p Process) None() bool { return p.Lasting == 0 && p.Wandering == 0 }

// Valid reports whether a process from a file can be filtered.
func (p Process) Valid() bool { return p.None() || p.Lasting >= 0 && p.Wandering >= 0 && p.Memory > 0 }

// Decay is the share of the wandering part that is left after some days.
func (p Process) Decay(days float64) float64 {
	if p.Wandering == 0 && p.Memory == 0 {
		return 0
	}
	return math.Exp(-days / p.Memory)
}

// A Filter is what the bookings so far say of one flight: the two parts' estimates, and their covariance matrix.
type Filter struct {
	lasting, wandering                   float64
	varLasting, covariance, varWandering float64
}

// Start returns the filter before any bookings.
func (p Process) Start() Filter { return Filter{varLasting: p.Lasting, varWandering: p.Wandering} }

// minStrength keeps m positive, which a linear filter does not guarantee.
const minStrength = 0.05

// Mean is the estimate of m.
func (f *Filter) Mean() float64 {
	if m := 1 + f.lasting + f.wandering; m > minStrength {
		return m
	}
	return minStrength
}

// variance is that of the estimate of m.
func (f *Filter) variance() float64 { return f.varLasting + 2*f.covariance + f.varWandering }

// Uncertainty is the variance of Σ m·μ over days to come, as a share of its squared mean. The days follow one another
// from the filter's own, and expected holds their μ. Like the Process, the result is divided by the dispersion.
func (f *Filter) Uncertainty(p Process, expected []float64) float64 {
	decay := p.Decay(1)
	var total, carried, fresh float64 // carried is Σ μ·decayᵗ over a day and those after it
	for _, mu := range slices.Backward(expected) {
		fresh += carried * carried
		total, carried = total+mu, mu+decay*carried
	}
	if !(total > 0) {
		return 0
	}
	share := carried / total
	variance := f.varLasting + 2*f.covariance*share + f.varWandering*share*share + p.Wandering*(1-decay*decay)*fresh/(total*total)
	// The filter's variance is that of an average flight. As with a gamma prior, a flight's own is m times as large.
	return variance / max(1+f.lasting+f.wandering*share, minStrength)
}

// Advance moves on by the days that gave a Decay.
func (f *Filter) Advance(p Process, decay float64) {
	f.wandering *= decay
	f.covariance *= decay
	f.varWandering = p.Wandering + decay*decay*(f.varWandering-p.Wandering)
}

// Observe takes in one day's bookings, and the number μ that a flight with m = 1 would expect.
func (f *Filter) Observe(sold, expected float64) {
	toLasting, toWandering := f.varLasting+f.covariance, f.covariance+f.varWandering
	weight := 1 / (1 + expected*(toLasting+toWandering))
	surprise, seen := weight*(sold-expected*(1+f.lasting+f.wandering)), weight*expected
	f.lasting += toLasting * surprise
	f.wandering += toWandering * surprise
	f.varLasting -= toLasting * toLasting * seen
	f.covariance -= toLasting * toWandering * seen
	f.varWandering -= toWandering * toWandering * seen
}

// A gradient holds the derivatives of some total by each field of a Filter.
type gradient Filter

// backThroughObserve takes the gradient after before.Observe to the gradient before it.
// It returns the total's derivative by expected.
func (g *gradient) backThroughObserve(before *Filter, sold, expected float64) float64 {
	toLasting, toWandering := before.varLasting+before.covariance, before.covariance+before.varWandering
	variance, m := toLasting+toWandering, 1+before.lasting+before.wandering
	weight, missed := 1/(1+expected*variance), sold-expected*m
	surprise, seen := weight*missed, weight*expected

	bySurprise := g.lasting*toLasting + g.wandering*toWandering
	bySeen := -(g.varLasting*toLasting*toLasting + g.covariance*toLasting*toWandering + g.varWandering*toWandering*toWandering)
	byInverseWeight := -(bySurprise*missed + bySeen*expected) * weight * weight
	byToLasting := g.lasting*surprise - seen*(2*g.varLasting*toLasting+g.covariance*toWandering) + byInverseWeight*expected
	byToWandering := g.wandering*surprise - seen*(g.covariance*toLasting+2*g.varWandering*toWandering) + byInverseWeight*expected

	g.addByMean(-bySurprise * seen)
	g.varLasting += byToLasting
	g.covariance += byToLasting + byToWandering
	g.varWandering += byToWandering
	return weight*(bySeen-bySurprise*m) + byInverseWeight*variance
}

// addByMean adds a derivative by m.
func (g *gradient) addByMean(derivative float64) {
	g.lasting += derivative
	g.wandering += derivative
}

func (g *gradient) backThroughAdvance(decay float64) {
	g.wandering *= decay
	g.covariance *= decay
	g.varWandering *= decay * decay
}
