package baselines

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"farebench/fit/bookings"
)

// A design is a Poisson regression in which each row adds up a few coefficients, and multiplies one more by its price.
type design struct {
	columns          []int32 // perRow to a row, rising, with the slope's last
	price            []float64
	perRow           int
	firstSlope, size int
}

func (d *design) logMean(row int, coefficients []float64) float64 {
	columns := d.columns[row*d.perRow:][:d.perRow]
	sum := coefficients[columns[d.perRow-1]] * d.price[row]
	for _, c := range columns[:d.perRow-1] {
		sum += coefficients[c]
	}
	return sum
}

// fit maximises the likelihood with no slope above zero.
func (d *design) fit(t *bookings.Table, mean float64) ([]float64, error) {
	// The light ridge settles which multiplier carries the level, and keeps one with no bookings above zero.
	const light, slight, pinned = 1, 1e-3, 1e15
	coefficients, ridge := make([]float64, d.size), make([]float64, d.size)
	coefficients[0] = math.Log(mean)
	floats.AddConst(light, ridge[1:d.firstSlope])
	floats.AddConst(slight, ridge[d.firstSlope:])
	for {
		if err := d.newton(t, coefficients, ridge); err != nil {
			return nil, err
		}
		worst := d.firstSlope + floats.MaxIdx(coefficients[d.firstSlope:])
		if coefficients[worst] <= 1e-6 {
			return coefficients, nil
		}
		coefficients[worst], ridge[worst] = 0, pinned
	}
}

func (d *design) newton(t *bookings.Table, coefficients, ridge []float64) error {
	for range 100 {
		gradient, information := d.derivatives(t, coefficients, ridge)
		var factor mat.Cholesky
		if !factor.Factorize(information) {
			break
		}
		var step mat.VecDense
		// Its only complaint is a high condition number, which a pinned slope causes and which does no harm.
		_ = factor.SolveVecTo(&step, gradient)
		// No multiplier moves more than e-fold at once, since a full step from far away overshoots.
		floats.AddScaled(coefficients, 1/max(1, mat.Norm(&step, math.Inf(1))), step.RawVector().Data)
		if mat.Dot(&step, gradient) < 1e-3 {
			return nil
		}
	}
	return errors.New("the FCST-style baseline did not converge")
}

func (d *design) derivatives(t *bookings.Table, coefficients, ridge []float64) (*mat.VecDense, *mat.SymDense) {
	gradient, upper := make([]float64, d.size), make([]float64, d.size*d.size)
	for c, strength := range ridge {
		gradient[c], upper[c*d.size+c] = -strength*coefficients[c], strength
	}
	for row, price := range d.price {
		mean := exposure(t, row) * math.Exp(d.logMean(row, coefficients))
		residual := t.Bookings[row] - mean
		columns := d.columns[row*d.perRow:][:d.perRow]
		levels, slope := columns[:d.perRow-1], int(columns[d.perRow-1])
		for i, c := range levels {
			gradient[c] += residual
			line := upper[int(c)*d.size:]
			for _, other := range levels[i:] {
				line[other] += mean
			}
			line[slope] += mean * price
		}
		gradient[slope] += residual * price
		upper[slope*d.size+slope] += mean * price * price
	}
	return mat.NewVecDense(d.size, gradient), mat.NewSymDense(d.size, upper)
}
