package strength

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"farebench/fit/internal/design"
)

// periods cut the selling horizon into parts with about the same number of bookings. The information matrix takes the
// wandering part as constant within each. That sets the length of a step and the intervals, but not the estimates.
type periods struct {
	ofRow  []uint8
	ofStep []uint8
	shares []float64 // each step's share of its period's bookings
}

func newPeriods(toGo *design.Axis, bookings []float64) periods {
	p := periods{ofRow: make([]uint8, len(bookings)), ofStep: make([]uint8, toGo.Size), shares: make([]float64, toGo.Size)}
	for row, step := range toGo.Index {
		p.shares[step] += bookings[row]
	}
	var totals [design.Periods]float64
	all, before := floats.Sum(p.shares), 0.0
	for step, sold := range p.shares {
		period := min(int(design.Periods*(before+sold/2)/all), design.Periods-1)
		p.ofStep[step], totals[period], before = uint8(period), totals[period]+sold, before+sold
	}
	for step, period := range p.ofStep {
		p.shares[step] /= max(totals[period], math.SmallestNonzeroFloat64)
	}
	for row, step := range toGo.Index {
		p.ofRow[row] = p.ofStep[step]
	}
	return p
}

// prior is the covariance matrix of m's mean over each period.
func (e *Effect) prior() (covariance design.PeriodMatrix) {
	// Each period's weights fade step by step, which sums over all pairs of steps in one pass.
	var earlier [design.Periods]float64
	decay := e.process.Decay(e.step)
	for step, share := range e.periods.shares {
		period := e.periods.ofStep[step]
		for other := range earlier {
			earlier[other] *= decay
			covariance[period][other] += e.process.Wandering * share * earlier[other]
			covariance[other][period] += e.process.Wandering * share * earlier[other]
		}
		covariance[period][period] += e.process.Wandering * share * share
		earlier[period] += share
	}
	for period := range covariance {
		floats.AddConst(e.process.Lasting, covariance[period][:])
	}
	return covariance
}

// Information implements solver.RandomEffect. A flight adds XᵀWX − AᵀCA/m̂, where m̂ is its strength given all its
// bookings, W = m̂·μ, row k of A is Σ W·x over period k, and C is the posterior covariance of m in the periods.
func (e *Effect) Information(mu []float64) *mat.SymDense {
	weights, strengths := e.scratch, make([]float64, e.count())
	variance := e.process.Lasting + e.process.Wandering
	for flight := range strengths {
		from, to := e.rows(flight)
		strengths[flight] = (1 + variance*floats.Sum(e.bookings[from:to])) / (1 + variance*floats.Sum(mu[from:to]))
		floats.ScaleTo(weights[from:to], strengths[flight], mu[from:to])
	}
	prior := e.prior()
	return e.design.InformationLess(weights, design.Downdate{PeriodOf: e.periods.ofRow, Root: func(flight int, root *design.PeriodMatrix) int {
		var expected [design.Periods]float64
		for row, to := e.rows(flight); row < to; row++ {
			expected[e.periods.ofRow[row]] += mu[row]
		}
		return choleskyRows(root, posterior(prior, &expected), 1/strengths[flight])
	}})
}

// posterior is the covariance of m in the periods, once each has been observed with its expected bookings.
func posterior(covariance design.PeriodMatrix, expected *[design.Periods]float64) *design.PeriodMatrix {
	for k, n := range expected {
		subtractOuter(&covariance, covariance[k], n/(1+n*covariance[k][k]))
	}
	return &covariance
}

// choleskyRows sets the first rows of root so that rootᵀ·root = scale·matrix, and returns their number.
// The matrix may be singular, and is overwritten.
func choleskyRows(root, matrix *design.PeriodMatrix, scale float64) (rank int) {
	trace := 0.0
	for k := range matrix {
		trace += matrix[k][k]
	}
	for k := range matrix {
		if pivot := matrix[k][k]; pivot > 1e-9*trace {
			floats.ScaleTo(root[rank][:], math.Sqrt(scale/pivot), matrix[k][:])
			subtractOuter(matrix, matrix[k], 1/pivot)
			rank++
		}
	}
	return rank
}

func subtractOuter(matrix *design.PeriodMatrix, vector [design.Periods]float64, times float64) {
	for i := range matrix {
		scaled := times * vector[i]
		for j := range vector {
			matrix[i][j] -= scaled * vector[j]
		}
	}
}
