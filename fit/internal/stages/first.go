package stages

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"farebench/fit/internal/design"
	"farebench/fit/internal/equation"
	"farebench/fit/internal/solver"
	"farebench/fit/internal/spline"
	"farebench/fit/model"
)

// A First explains the price by the instrument and the covariates (Eq. 4, 16).
type First struct {
	*Stage
	instrument *instrument
	// InLevels says that the stage explains the price over the reference price, rather than its logarithm.
	InLevels bool
	// Inflation is what correlated errors within a flight add to the variance of the instrument's coefficient.
	Inflation float64
	F         float64   // the instrument's F statistic
	usual     []float64 // the fitted values
	control   []float64 // ξ, in about the unit of the price over the reference price
	fares     equation.FareSteps
}

func (f *frame) fitFirstStage(z *instrument, p *prices) (*First, error) {
	logs := make([]float64, len(p.Values))
	for i, price := range p.Values {
		logs[i] = math.Log(price / f.Reference)
	}
	logPrice := make([]float64, f.Rows())
	for row, i := range p.Axis.Index {
		logPrice[row] = logs[i]
	}
	responses := [][]float64{logPrice}
	if !f.followsPaper() {
		responses = append(responses, p.scaled)
	}
	s := &First{Stage: f.newStage(slices.Concat(f.mainEffects(), f.instrumentTerms(z))), instrument: z}
	fits, err := solver.Gaussian(&s.Problem, responses...)
	if err != nil {
		return nil, err
	}
	// A seller who adds a mark-up to the bidprice is best explained in levels, and one who multiplies in logarithms.
	// The likelihoods differ by the Jacobian (Box and Cox 1964).
	s.InLevels = len(fits) > 1 && math.Log(fits[1].Dispersion/fits[0].Dispersion) < 2*floats.Sum(logPrice)/float64(f.Rows())
	if s.Fit, s.control = fits[0], logPrice; s.InLevels {
		s.Fit = fits[1]
		copy(s.control, p.scaled)
	}
	s.usual = make([]float64, f.Rows())
	s.Design.Predict(s.usual, s.Fit.Coefficients)
	floats.Sub(s.control, s.usual)
	s.measureInstrument(s.usual)
	s.Design.Predict(s.usual, s.Fit.Coefficients) // again, which is cheaper than another column
	s.setControl()
	return s, nil
}

// instrumentTerms are Eq. 4's straight line and, unless the fit is to follow the paper, what a real seller adds to it:
// a curve, its change with each covariate of the slope, and the advance purchase steps. What the first stage misses
// stays in ξ, where it is taken for a demand shock and biases the slope.
func (f *frame) instrumentTerms(z *instrument) []Term {
	terms := []Term{{Name: z.name, Part: instrumentPart, by: z.values, shape: spline.Constant()}}
	if f.followsPaper() {
		return terms
	}
	for _, v := range append(f.SlopeVariables(), Varying(f.AdvancePurchase)...) {
		b := f.BasisFor(v, SlopeRole)
		terms = append(terms, Term{Name: z.name + " × " + v.Name, Part: instrumentPart, Bases: []*Basis{b}, by: z.values, shape: b.centred(v.Exposure, spline.Steps)})
	}
	terms = append(terms, f.advancePurchaseTerm()...)
	axis, values := binned(z.values, equation.InstrumentBins)
	v := f.keep(f.newVariable(equation.Instrument, z.name, axis, values))
	if v.Distinct < 3 {
		return terms
	}
	b := f.BasisFor(v, mainRole)
	return append(terms, Term{Name: z.name + ", curve", Bases: []*Basis{b}, shape: b.withoutLine(v.Exposure)})
}

// binned rounds a column to evenly spaced values.
func binned(column []float64, bins int) (*design.Axis, []float64) {
	least, greatest := floats.Min(column), floats.Max(column)
	axis, perUnit := &design.Axis{Index: make([]int32, len(column)), Size: bins}, float64(bins-1)/(greatest-least)
	for row, x := range column {
		axis.Index[row] = int32((x-least)*perUnit + 0.5)
	}
	return axis, floats.Span(make([]float64, bins), least, greatest)
}

// measureInstrument sets the F statistic, while control still holds the plain residuals. It overwrites influence.
func (s *First) measureInstrument(influence []float64) {
	column := s.column(instrumentPart)
	s.Design.Predict(influence, mat.Row(nil, column, s.Fit.Inverse))
	variance := s.Fit.Dispersion * s.Fit.Inverse.At(column, column)
	s.Inflation = s.designEffect(influence, s.control, variance)
	s.F = s.Fit.Coefficients[column] * s.Fit.Coefficients[column] / (variance * s.Inflation) / float64(max(s.instrument.arms-1, 1))
}

// setControl turns the residuals into ξ.
func (s *First) setControl() {
	if s.followsPaper() {
		for row, usual := range s.usual {
			s.control[row] = s.Price[row]/s.Reference - math.Exp(usual+s.Fit.Dispersion/2)
		}
		return
	}
	s.fares = fitFareSteps(s.usual, s.control)
	s.runner.Each(s.Rows(), func(_, from, to int) {
		for row := from; row < to; row++ {
			if s.control[row] = s.fares.Control(s.usual[row], s.control[row]); !s.instrument.known(row) {
				s.control[row] = 0
			}
		}
	})
}

// controlPerUsual is how far a row's ξ falls as its fitted value rises.
func (s *First) controlPerUsual(row int) float64 {
	if s.followsPaper() {
		return s.Price[row]/s.Reference - s.control[row]
	}
	return s.fares.Control(s.usual[row], 1) - s.fares.Control(s.usual[row], 0)
}

func (f *frame) followsPaper() bool { return f.settings.Endogeneity == model.Paper }

// fewestClusters is the number of flights below which a variance between flights is too noisy to use.
const fewestClusters = 10

// designEffect is how far the variance of an estimate, Σ influence·residual, exceeds the one that independent rows
// would give it, judged by how its parts differ from flight to flight. It is at least 1.
func (f *frame) designEffect(influence, residuals []float64, variance float64) float64 {
	if f.Flights < fewestClusters || f.Flights == f.Rows() {
		return 1
	}
	byFlight := make([]float64, f.Flights)
	for row, flight := range f.FlightOf {
		byFlight[flight] += influence[row] * residuals[row]
	}
	return max(floats.Dot(byFlight, byFlight)/variance, 1)
}
