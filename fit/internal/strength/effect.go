package strength

import (
	"math"

	"farebench/fit/internal/design"
	"farebench/fit/internal/solver"
)

// The effect's coefficients, in order. The memory's is the logarithm of its ratio to UsualMemory.
const (
	Lasting = iota
	Wandering
	Memory
	Parameters
)

// UsualMemory is the memory, in days, that a fit starts from and is shrunk towards.
const UsualMemory = 20

// ProcessOf reads the effect's coefficients.
func ProcessOf(coefficients []float64) Process {
	return Process{max(coefficients[Lasting], 0), max(coefficients[Wandering], 0), UsualMemory * math.Exp(coefficients[Memory])}
}

// An Effect is flight strength as a solver.RandomEffect.
//
// With Y and μ a day's totals, and m and P the filter's mean and variance before that day, the day adds
//
//	Σ y·log(μ of the row/μ) + c·(Y·log(m·μ) − m·μ),   c = 1/(1 + μ·P)
//
// to the quasi-log-likelihood. The weight c is held fixed within a Newton step. Without a wandering part, the score is
// exactly that of the marginal likelihood with a gamma-distributed m.
type Effect struct {
	*Flights
	// Columns are the parameters' columns in the design.
	Columns [Parameters][]float64

	design  *design.Design
	first   int // the index of the first parameter among the design's coefficients
	known   bool
	process Process
	decay   []float64 // by gap
	weights []float64 // c, by day
	scratch []float64 // by row
}

// NewEffect returns the effect with no strength.
func NewEffect(flights *Flights) *Effect {
	e := &Effect{Flights: flights}
	for i := range e.Columns {
		e.Columns[i] = make([]float64, len(flights.bookings))
	}
	e.set(Process{Memory: UsualMemory})
	return e
}

// In returns the effect for a design that has its Columns from the coefficient first on.
// The two share their memory, so only one can be in a fit at a time.
func (e *Effect) In(d *design.Design, first int) *Effect {
	other := e.copyFor(d)
	other.first = first
	return other
}

// Known returns the effect for a design without its Columns, with a process that is not to be estimated.
func (e *Effect) Known(d *design.Design, p Process) *Effect {
	other := e.copyFor(d)
	other.known = true
	other.set(p)
	return other
}

func (e *Effect) copyFor(d *design.Design) *Effect {
	if e.scratch == nil { // most fits only test for strength, and never get here
		e.scratch, e.weights = make([]float64, len(e.bookings)), make([]float64, len(e.days))
	}
	other := *e
	other.design = d
	return &other
}

func (e *Effect) set(p Process) { e.process, e.decay = p, e.decays(p) }

// Take implements solver.RandomEffect.
func (e *Effect) Take(coefficients []float64) {
	if e.known {
		return
	}
	own := coefficients[e.first:][:Parameters]
	e.set(ProcessOf(own))
	clear(own)
}

// loss is a day's part of −ℓ + Σ y·log μ.
func loss(sold, expected, m, weight float64) float64 {
	if sold == 0 {
		return weight * m * expected
	}
	return weight*(m*expected-sold*math.Log(m)) + (1-weight)*sold*math.Log(expected)
}

// Deviance implements solver.RandomEffect.
func (e *Effect) Deviance(mu []float64) float64 {
	return 2 * e.runner.Sum(e.count(), func(from, to int) (total float64) {
		for flight := from; flight < to; flight++ {
			filter := e.process.Start()
			for d := e.starts[flight]; d < e.starts[flight+1]; d++ {
				day := &e.days[d]
				expected := day.total(mu)
				filter.Advance(e.process, e.decay[day.gap])
				total += loss(day.sold, expected, filter.Mean(), e.weights[d])
				filter.Observe(day.sold, expected)
			}
		}
		return total
	})
}

// Linearise implements solver.RandomEffect.
func (e *Effect) Linearise(mu []float64, rows solver.Rows) float64 {
	if !e.known {
		e.SetColumns(mu)
	}
	return 2 * e.runner.Sum(e.count(), func(from, to int) (total float64) {
		before := make([]Filter, e.mostDays)
		for flight := from; flight < to; flight++ {
			first := e.starts[flight]
			days, weights := e.days[first:e.starts[flight+1]], e.weights[first:]
			filter := e.process.Start()
			for d := range days {
				expected := days[d].total(mu)
				filter.Advance(e.process, e.decay[days[d].gap])
				before[d], weights[d] = filter, 1/(1+expected*filter.variance())
				total += loss(days[d].sold, expected, filter.Mean(), weights[d])
				filter.Observe(days[d].sold, expected)
			}
			e.differentiate(days, before, weights, mu, rows)
		}
		return total
	})
}

// differentiate fills in one flight's rows, from its last day back, since a day's μ moves every later m.
func (e *Effect) differentiate(days []day, before []Filter, weights, mu []float64, rows solver.Rows) {
	var later gradient
	for d := len(days) - 1; d >= 0; d-- {
		day, filter, weight := &days[d], &before[d], weights[d]
		expected, m, variance := day.total(mu), filter.Mean(), filter.variance()
		perExpected := later.backThroughObserve(filter, day.sold, expected) - weight*(m+variance*day.sold)
		if m > minStrength {
			later.addByMean(weight * (day.sold/m - expected))
		}
		later.backThroughAdvance(e.decay[day.gap])
		for row := day.from; row < day.to; row++ {
			rows.Fitted[row], rows.Residuals[row] = m*mu[row], e.bookings[row]+mu[row]*perExpected
			rows.Precision[row] = 1 / (1 + mu[row]*variance)
		}
	}
}

// SetColumns sets each parameter's column to the change in log μ that moves the fitted means as the parameter does.
// It filters again with the parameter nudged, and with each day's μ changed so that the day's m·μ stays as it was.
func (e *Effect) SetColumns(mu []float64) {
	const nudge = 1e-7
	nudged := [Parameters]Process{e.process, e.process, e.process}
	nudged[Lasting].Lasting += nudge
	nudged[Wandering].Wandering += nudge
	nudged[Memory].Memory *= math.Exp(nudge)
	decays := [Parameters][]float64{e.decay, e.decay, e.decays(nudged[Memory])}
	e.runner.Each(e.count(), func(_, from, to int) {
		for flight := from; flight < to; flight++ {
			filter, others := e.process.Start(), [Parameters]Filter{nudged[0].Start(), nudged[1].Start(), nudged[2].Start()}
			for d := e.starts[flight]; d < e.starts[flight+1]; d++ {
				day := &e.days[d]
				expected := day.total(mu)
				filter.Advance(e.process, e.decay[day.gap])
				m := filter.Mean()
				filter.Observe(day.sold, expected)
				for k := range others {
					other := &others[k]
					other.Advance(nudged[k], decays[k][day.gap])
					ratio := m / other.Mean()
					other.Observe(day.sold, expected*ratio)
					for row := day.from; row < day.to; row++ {
						e.Columns[k][row] = (1 - ratio) * (1 / nudge)
					}
				}
			}
		}
	})
}
