package stages

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"farebench/fit/internal/solver"
	"farebench/fit/internal/spline"
	"farebench/fit/model"
)

// A firstStage explains log price by the bidprice and the covariates (Eq. 4, 16).
type firstStage struct {
	*stage
	// The instrument is log((bidprice + shift) / (meanBidprice + shift)), since real bidprices are often zero.
	meanBidprice, shift float64
	// inflation is what errors that run together within a flight add to the variance of the instrument's coefficient.
	inflation float64
	strength  float64   // the instrument's F statistic
	residual  []float64 // ξ, over the reference price
	relative  []float64 // what the residual of log price has beyond that
}

// mostMissingBidprices is the share of rows that may lack a bidprice. Each counts as having the mean one.
const mostMissingBidprices = 0.1

const uncorrected = " The fit has one stage, so where prices followed demand it understates the sensitivity and overstates the margin."

// meanBidprice also counts the rows that have none.
func (f *frame) meanBidprice() (mean float64, missing int) {
	for _, bidprice := range f.Bidprice {
		if math.IsNaN(bidprice) {
			missing++
		} else {
			mean += max(bidprice, 0)
		}
	}
	return mean / float64(max(len(f.Bidprice)-missing, 1)), missing
}

// fitFirstStage returns nil, with a notice, when the bidprice cannot serve as an instrument.
func (f *frame) fitFirstStage(p *prices) (*firstStage, error) {
	mean, missing := f.meanBidprice()
	switch {
	case f.settings.Endogeneity == model.OneStage:
		return nil, nil
	case f.Bidprice == nil:
		f.notices = append(f.notices, "The data have no bidprice."+uncorrected)
		return nil, nil
	case float64(missing) > mostMissingBidprices*float64(f.Rows()):
		f.notices = append(f.notices, fmt.Sprintf("%d of %d rows have no bidprice.%s", missing, f.Rows(), uncorrected))
		return nil, nil
	case mean == 0:
		f.notices = append(f.notices, "The bidprice is always zero."+uncorrected)
		return nil, nil
	case missing > 0:
		f.notices = append(f.notices, fmt.Sprintf("%d rows have no bidprice, and count as having the mean one.", missing))
	}
	first := &firstStage{meanBidprice: mean, shift: mean * 0.25}
	logPrices := make([]float64, len(p.values))
	for i, price := range p.values {
		logPrices[i] = math.Log(price / f.reference)
	}
	instrument, logPrice := make([]float64, f.Rows()), make([]float64, f.Rows())
	f.runner.Each(f.Rows(), func(_, from, to int) {
		for row := from; row < to; row++ {
			logPrice[row] = logPrices[p.axis.Index[row]]
			if bidprice := f.Bidprice[row]; !math.IsNaN(bidprice) {
				instrument[row] = math.Log((max(bidprice, 0) + first.shift) / (mean + first.shift))
			}
		}
	})
	first.stage = f.newStage(append(f.mainEffects(), f.instrumentTerms(instrument)...))
	var err error
	if first.fit, err = solver.Gaussian(&first.problem, logPrice); err != nil {
		return nil, err
	}
	first.measure(logPrice)
	return first, nil
}

// instrumentTerms are Eq. 4's straight line and, unless the fit is to follow the paper, a bend in it and its change
// with each covariate of the slope. A bidprice that is added to a mark-up moves a low price by a larger share than
// a high one; left in ξ, that passes for a demand shock and biases the slope.
func (f *frame) instrumentTerms(instrument []float64) []term {
	terms := []term{{name: "log(bidprice)", part: instrumentPart, by: instrument, shape: spline.Constant()}}
	if f.settings.Endogeneity == model.Paper {
		return terms
	}
	for _, v := range f.slopeVariables() {
		b := f.basisFor(v, slopeRole)
		terms = append(terms, term{"log(bidprice) × " + v.Name, instrumentPart, []*basis{b}, instrument, b.centred(v.exposure, spline.Steps), 0})
	}
	squared := floats.MulTo(make([]float64, len(instrument)), instrument, instrument)
	return append(terms, term{name: "log(bidprice)²", part: curvaturePart, by: squared, shape: spline.Constant().Shrunk()})
}

// measure sets the instrument's strength and the residuals. They take the place of logPrice and of the fitted values.
func (s *firstStage) measure(logPrice []float64) {
	column, fit := s.column(instrumentPart), s.fit
	floats.Sub(logPrice, fit.Fitted)
	s.residual, s.relative = fit.Fitted, logPrice
	s.design.Predict(s.residual, mat.Row(nil, column, fit.Inverse))
	variance := fit.Dispersion * fit.Inverse.At(column, column)
	s.inflation = s.designEffect(s.residual, func(row int) float64 { return logPrice[row] }, variance)
	s.strength = fit.Coefficients[column] * fit.Coefficients[column] / (variance * s.inflation)
	s.runner.Each(s.Rows(), func(_, from, to int) {
		for row := from; row < to; row++ {
			s.residual[row] = s.Price[row] / s.reference * (1 - math.Exp(fit.Dispersion/2-logPrice[row]))
			s.relative[row] -= s.residual[row]
		}
	})
}

// fewestClusters is the number of flights below which their spread says too little to go by.
const fewestClusters = 10

// designEffect is how far the variance of an estimate, Σ influence·residual, exceeds the one that independent rows
// would give it, judged by how its parts differ from flight to flight. It is at least 1.
func (f *frame) designEffect(influence []float64, residual func(row int) float64, variance float64) float64 {
	if f.Flights < fewestClusters || f.Flights == f.Rows() {
		return 1
	}
	byFlight := make([]float64, f.Flights)
	for row, flight := range f.FlightOf {
		byFlight[flight] += influence[row] * residual(row)
	}
	return max(floats.Dot(byFlight, byFlight)/variance, 1)
}
