package stages

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"farebench/fit/internal/equation"
)

// equation returns the fit as the model keeps it, in the data's currency, but for the slope: see withSlope.
func (s *demandStage) equation() *equation.Equation {
	e := &equation.Equation{
		ReferencePrice: s.reference,
		Volume:         s.stored(volumePart),
		SlopeBound:     flattestSlope / s.reference,
		Strength:       s.process(),
	}
	opening, _ := s.openingSpread()
	e.Volume[0].Coefficients[0] += math.Log(opening)
	if s.has(bendPart) {
		e.PriceKnots = s.prices.bend.edges
		if e.Tails = s.settings.PriceKnots == 0; !e.Tails {
			e.PriceKnots = e.PriceKnots[1 : len(e.PriceKnots)-1]
		}
	}
	for _, v := range s.variables {
		e.Variables = append(e.Variables, v.Variable)
	}
	for _, b := range s.bases {
		e.Bases = append(e.Bases, equation.Basis{Variable: b.of.index, Basis: b.Basis})
	}
	if s.betaInSlope() {
		e.Residual = s.paperResidual()
	} else if s.first != nil {
		e.Control = s.control()
		e.Volume[0].Coefficients[0] += math.Log(e.Control.MeanShock)
	}
	return e
}

func (s *demandStage) paperResidual() *equation.Residual {
	r := &equation.Residual{
		Beta: s.beta() / s.reference, InSlope: true, Variance: s.first.fit.Dispersion, BidpriceScale: s.first.instrument.bidprice,
		LogPrice: s.first.stored(volumePart), PerInstrument: s.first.stored(instrumentPart),
	}
	r.LogPrice[0].Coefficients[0] += math.Log(s.reference)
	return r
}

func (s *demandStage) control() *equation.Control {
	c := &equation.Control{
		BidpriceScale: s.first.instrument.bidprice, InLevels: s.first.inLevels, FareSteps: s.first.fares,
		Usual: s.first.stored(volumePart), PerInstrument: s.first.stored(instrumentPart), Beta: s.stored(controlPart),
	}
	c.LargestLogShock, c.MeanShock = s.shocks()
	return c
}

// withSlope completes an equation for some departure weekdays. Their own curves are added into the shared ones,
// so that the stored slope is a plain sum of curves.
func (s *demandStage) withSlope(e equation.Equation, weekdayShares []float64) *equation.Equation {
	var all [][]float64
	add := func(bases []*basis, piece int, rows [][]float64) {
		term := equation.Term{Piece: piece}
		for _, b := range bases {
			term.Bases = append(term.Bases, b.index)
		}
		for _, row := range rows {
			term.Coefficients = append(term.Coefficients, floats.Dot(row, s.fit.Coefficients)/s.reference)
		}
		e.Slope, all = append(e.Slope, term), append(all, rows...)
	}
	add(nil, 0, [][]float64{s.meanSlope()})
	for _, v := range s.slopeVariables() {
		add([]*basis{s.basisFor(v, slopeRole)}, 0, s.slopeCoefficients(v, weekdayShares))
	}
	if s.has(bendPart) {
		first := 1
		if e.Tails {
			first++ // the lower tail has no terms
		}
		for piece := range s.prices.bend.pieces() {
			b, rows := s.pieceCurve(piece)
			add(b, first+piece, rows)
		}
	}
	_, covariance := s.project(all)
	covariance.SetSym(0, 0, covariance.At(0, 0)+s.shapeDoubt)
	e.SetSlopeCovariance(func(i, j int) float64 { return covariance.At(i, j) / (s.reference * s.reference) })
	return &e
}

// pieceCurve is a piece's bend as one curve in days to departure, or with a nil basis as a constant.
// B-splines sum to one, so a constant is added to a curve by adding it to each coefficient.
func (s *demandStage) pieceCurve(piece int) ([]*basis, [][]float64) {
	constant := s.bendCoefficients(s.firstTerm(bendPart), piece)
	change := slices.IndexFunc(s.terms, func(t term) bool { return t.part == bendPart && t.bases[0].of == s.days })
	if change < 0 {
		return nil, constant
	}
	rows := s.bendCoefficients(change, piece)
	for _, row := range rows {
		floats.Add(row, constant[0])
	}
	return s.terms[change].bases[:1], rows
}
