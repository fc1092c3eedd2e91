package stages

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"farebench/fit/internal/equation"
)

// equation returns the fit as the model keeps it, in the data's currency. covariance is of the basis coefficients.
func (s *demandStage) equation(covariance *mat.SymDense) *equation.Equation {
	e := &equation.Equation{
		ReferencePrice: s.reference,
		PriceKnots:     s.prices.knots,
		Volume:         s.stored(volumePart, 1),
		Slope:          s.stored(slopePart, 1/s.reference),
		SlopeBound:     flattestSlope / s.reference,
	}
	for _, v := range s.variables {
		e.Variables = append(e.Variables, v.Variable)
	}
	for _, b := range s.bases {
		e.Bases = append(e.Bases, equation.Basis{Variable: b.of.index, Basis: b.Basis})
	}
	if s.first != nil {
		s.storeResidual(e)
	}
	e.SlopeCovariance = s.slopeCovariance(covariance)
	return e
}

func (s *demandStage) storeResidual(e *equation.Equation) {
	first := s.first
	e.Residual = &equation.Residual{
		Beta:         s.beta() / s.reference,
		RelativeBeta: s.relativeBeta(),
		InSlope:      s.betaInSlope(),
		LogPrice:     first.stored(volumePart, 1),
		Instrument:   first.stored(instrumentPart, 1),
		Curvature:    first.stored(curvaturePart, 1),
		Variance:     first.fit.Dispersion,
		Shift:        first.shift,
		MeanBidprice: first.meanBidprice,
	}
	e.Residual.LogPrice[0].Coefficients[0] += math.Log(s.reference)
	if s.betaInSlope() {
		e.Slope[0].Coefficients[0] += e.Residual.Beta
	} else {
		e.Residual.MeanShock = s.meanShock()
		e.Volume[0].Coefficients[0] += math.Log(e.Residual.MeanShock)
	}
}

func (s *demandStage) slopeCovariance(covariance *mat.SymDense) (triangle []float64) {
	// Each stored coefficient is the sum of some basis columns: its own, and for the constant perhaps β's.
	var sums [][]int
	for i, t := range s.terms {
		for from, to := s.design.Raw(i); t.part == slopePart && from < to; from++ {
			sums = append(sums, []int{from})
		}
	}
	if s.betaInSlope() {
		beta, _ := s.design.Raw(s.firstTerm(controlPart))
		sums[0] = append(slices.Clone(sums[0]), beta)
	}
	for i, rows := range sums {
		for _, columns := range sums[:i+1] {
			total := 0.0
			for _, row := range rows {
				for _, column := range columns {
					total += covariance.At(row, column)
				}
			}
			triangle = append(triangle, total/(s.reference*s.reference))
		}
	}
	return triangle
}
