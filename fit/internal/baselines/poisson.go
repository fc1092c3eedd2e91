package baselines

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"farebench/fit/bookings"
	"farebench/fit/internal/solver"
)

// A design is a model matrix in which each row adds up a few coefficients, and multiplies one more by its price.
// It is a solver.Design.
type design struct {
	columns          []int32 // perRow to a row, rising, with the slope's last
	price            []float64
	perRow           int
	firstSlope, size int
}

func (d *design) row(row int) (levels []int32, slope int) {
	columns := d.columns[row*d.perRow:][:d.perRow]
	return columns[:d.perRow-1], int(columns[d.perRow-1])
}

func (d *design) logMean(row int, coefficients []float64) float64 {
	levels, slope := d.row(row)
	sum := coefficients[slope] * d.price[row]
	for _, c := range levels {
		sum += coefficients[c]
	}
	return sum
}

func (d *design) Columns() int { return d.size }

func (d *design) Predict(eta, coefficients []float64) {
	for row := range eta {
		eta[row] = d.logMean(row, coefficients)
	}
}

func (d *design) Score(residuals []float64) []float64 {
	score := make([]float64, d.size)
	for row, residual := range residuals {
		levels, slope := d.row(row)
		for _, c := range levels {
			score[c] += residual
		}
		score[slope] += residual * d.price[row]
	}
	return score
}

func (d *design) Information(weights []float64) *mat.SymDense {
	upper := make([]float64, d.size*d.size)
	for row, weight := range weights {
		levels, slope := d.row(row)
		for i, c := range levels {
			line := upper[int(c)*d.size:]
			for _, other := range levels[i:] {
				line[other] += weight
			}
			line[slope] += weight * d.price[row]
		}
		upper[slope*d.size+slope] += weight * d.price[row] * d.price[row]
	}
	return mat.NewSymDense(d.size, upper)
}

// fit maximises the Poisson likelihood with no slope above zero.
func (d *design) fit(t *bookings.Table, mean float64) ([]float64, error) {
	// A small ridge penalty makes the multipliers identifiable, and keeps one with no bookings above zero.
	const light, slight = 1, 1e-3
	problem := &solver.Problem{Design: d, Ridge: make([]float64, d.size), Observations: float64(t.Rows())}
	floats.AddConst(light, problem.Ridge[1:d.firstSlope])
	floats.AddConst(slight, problem.Ridge[d.firstSlope:])
	for slope := d.firstSlope; slope < d.size; slope++ {
		problem.Bounds = append(problem.Bounds, solver.Limit(d.size, slope, 1, 0))
	}
	poisson := solver.NewPoisson(solver.Counts{Y: t.Bookings, Exposure: t.Exposure}, make([]float64, t.Rows()))
	fit, err := poisson.Continue(context.Background(), problem, &solver.Fit{Coefficients: []float64{math.Log(mean)}, Dispersion: 1}, solver.Converged)
	if err != nil {
		return nil, errors.New("the FCST-style baseline did not converge")
	}
	return fit.Coefficients, nil
}
