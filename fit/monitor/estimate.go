package monitor

import (
	"math"
	"math/bits"

	"gonum.org/v1/gonum/floats"

	"farebench/fit/internal/confidence"
)

// Recent prices follow demand just as those of the history did, so bookings cannot simply be regressed on them.
// Instead, with λ the model's demand and z = log λ(price) − log λ(reference price), the ratios A and 1 + δ make
//
//	bookings / (A·λ·exp(δ·z))
//
// average one, whatever the bidprice (Mullahy 1997). That holds under any pricing, the workbench's own included.
// Rows are weighted by demand at the usual price, which the shock does not move. Where the model has one stage,
// the usual price is the price, and this is Poisson regression.

// A row is one flight on one selling day.
type row struct {
	bookings, expected float64
	price, bidprice    float64
	z, slope           float64 // at the price
	daysToGo           int16
	sold, flight       int32
	earlier            bool // sold before the window

	usualZ     float64 // z at the usual price
	instrument float64 // the part of usualZ that is used to estimate the sensitivity
	cell       uint8
}

// The sensitivity is read only within cells of similar days to departure and selling date, so that a flatter booking
// curve or a trend in demand is not mistaken for a change in it.
const (
	bands   = 6 // days to departure: 0-3, 4-7, 8-15, 16-31, 32-63 and the rest
	periods = 4 // at most, of at least a fortnight
	cells   = bands * periods
)

func (r *row) band() int { return min(bits.Len(uint(max(r.daysToGo, 0)/4)), bands-1) }

func setCells(rows []row, firstSold, lastSold int32) {
	days := int(lastSold-firstSold) + 1
	count := min(max(days/14, 1), periods)
	for i := range rows {
		r := &rows[i]
		r.cell = uint8(int(r.sold-firstSold)*count/days*bands + r.band())
	}
}

// An estimate is the rows seen at one δ.
type estimate struct {
	rows []row
	// delta is δ. The rest follow from it, by row:
	delta  float64
	weight []float64 // demand at the usual price, at A = 1
	seen   []float64 // bookings, carried over to the usual price
	carry  []float64 // what carrying them over multiplies by
	fitted []float64 // weight, at the level of the row's cell
	signal []float64 // the instrument, less its cell's mean

	information float64 // how fast the moment falls as δ rises
}

func newEstimate(rows []row) *estimate {
	column := func() []float64 { return make([]float64, len(rows)) }
	e := &estimate{rows: rows, weight: column(), seen: column(), carry: column(), fitted: column(), signal: column()}
	e.moveTo(0)
	return e
}

func (e *estimate) moveTo(delta float64) {
	var weight, seen, instrument [cells]float64
	for i := range e.rows {
		r := &e.rows[i]
		e.carry[i] = math.Exp((1 + delta) * (r.usualZ - r.z))
		e.weight[i], e.seen[i] = r.expected*math.Exp(delta*r.z)*e.carry[i], r.bookings*e.carry[i]
		weight[r.cell] += e.weight[i]
		seen[r.cell] += e.seen[i]
		instrument[r.cell] += e.weight[i] * r.instrument
	}
	e.delta, e.information = delta, 0
	for i := range e.rows {
		r := &e.rows[i]
		e.fitted[i] = e.weight[i] * seen[r.cell] / weight[r.cell]
		e.signal[i] = r.instrument - instrument[r.cell]/weight[r.cell]
		e.information += e.signal[i] * r.z * e.fitted[i]
	}
}

// solve finds δ by Fisher scoring, between no price response and five times the model's. It reports whether it did.
func (e *estimate) solve() bool {
	for range 50 {
		if !(e.information > 1e-9) {
			return false
		}
		step := min(max(floats.Dot(e.signal, e.seen)/e.information, -0.5), 0.5)
		next := min(max(e.delta+step, -1), 4)
		if math.Abs(next-e.delta) < 1e-8 {
			return true
		}
		e.moveTo(next)
	}
	return false
}

func (e *estimate) level() float64 { return floats.Sum(e.seen) / floats.Sum(e.weight) }

// variances are those of δ, which is held at zero unless free, and of √A, which unlike log A is finite with zero bookings.
// Each is the larger of two: for counts of the model's dispersion, and as estimated from the differences between these
// flights.
func (e *estimate) variances(dispersion float64, flights int, free bool) (ofDelta, ofRootLevel float64) {
	level, weight := e.level(), floats.Sum(e.weight)
	meanZ, perInformation := 0.0, 0.0
	if free {
		perInformation = 1 / e.information
	}
	deltaErrors, levelErrors := make([]float64, flights), make([]float64, flights)
	for i := range e.rows {
		r, pull := &e.rows[i], e.signal[i]*perInformation
		meanZ += r.z * e.weight[i] / weight
		ofDelta += dispersion * e.carry[i] * e.fitted[i] * pull * pull
		ofRootLevel += dispersion * e.carry[i] * e.weight[i] / (4 * weight * weight)
		deltaErrors[r.flight] += pull * (e.seen[i] - e.fitted[i])
		levelErrors[r.flight] += (e.seen[i] - level*e.weight[i]) / weight
	}
	ofRootLevel += level * meanZ * meanZ * ofDelta / 4
	if level > 0 {
		floats.AddScaled(levelErrors, -level*meanZ, deltaErrors)
		ofRootLevel = max(ofRootLevel, floats.Dot(levelErrors, levelErrors)/(4*level))
	}
	return max(ofDelta, floats.Dot(deltaErrors, deltaErrors)), ofRootLevel
}

// ratioOf gives an estimate its interval: the values v for which (estimate − v)² ≤ Z95²·(sampling + v²·relative).
// The second variance is the model's own, which scales with the truth.
func ratioOf(estimate, sampling, relative float64) Ratio {
	relative = min(relative, 0.2) // any more, and the interval has no top
	a := 1 - confidence.Z95*confidence.Z95*relative
	reach := confidence.Z95 * math.Sqrt(a*sampling+relative*estimate*estimate)
	return Ratio{
		Known: true, Value: estimate, Low: max(estimate-reach, 0) / a, High: (estimate + reach) / a,
		zScore: math.Abs(estimate-1) / math.Sqrt(sampling+relative),
	}
}

func (r Ratio) squared() Ratio {
	r.Value, r.Low, r.High = r.Value*r.Value, r.Low*r.Low, r.High*r.High
	return r
}
