package stages

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"farebench/fit/internal/equation"
)

// Equation returns the fit as the model keeps it, in the data's currency, but for the slope: see WithSlope.
func (s *Demand) Equation() *equation.Equation {
	e := &equation.Equation{
		ReferencePrice: s.Reference,
		Volume:         s.stored(VolumePart),
		SlopeBound:     FlattestSlope / s.Reference,
		Strength:       s.Process(),
		Dispersion:     s.Fit.Dispersion,
	}
	opening, _ := s.openingSpread()
	e.Volume[0].Coefficients[0] += math.Log(opening)
	if s.Has(BendPart) {
		e.PriceKnots = s.Prices.Bend.edges
		if e.Tails = s.settings.PriceKnots == 0; !e.Tails {
			e.PriceKnots = e.PriceKnots[1 : len(e.PriceKnots)-1]
		} else if s.Days.Varies() {
			e.OfferedUntil = s.offeredUntil(s.Prices)
		}
	}
	for _, v := range s.Variables {
		e.Variables = append(e.Variables, v.Variable)
	}
	for _, b := range s.bases {
		e.Bases = append(e.Bases, equation.Basis{Variable: b.Of.index, Basis: b.Basis})
	}
	if s.betaInSlope() {
		e.Residual = s.paperResidual()
	} else if s.First != nil {
		e.Control = s.control()
		e.Volume[0].Coefficients[0] += math.Log(e.Control.MeanShock)
	}
	return e
}

func (s *Demand) paperResidual() *equation.Residual {
	r := &equation.Residual{
		Beta: s.beta() / s.Reference, InSlope: true, Variance: s.First.Fit.Dispersion, BidpriceScale: s.First.instrument.bidprice,
		LogPrice: s.First.stored(VolumePart), PerInstrument: s.First.stored(instrumentPart),
	}
	r.LogPrice[0].Coefficients[0] += math.Log(s.Reference)
	return r
}

func (s *Demand) control() *equation.Control {
	c := &equation.Control{
		BidpriceScale: s.First.instrument.bidprice, InLevels: s.First.InLevels, FareSteps: s.First.fares,
		Usual: s.First.stored(VolumePart), PerInstrument: s.First.stored(instrumentPart), Beta: s.stored(ControlPart),
	}
	c.LargestLogShock, c.MeanShock = s.shocks()
	return c
}

// WithSlope completes an equation for some departure weekdays. Their own curves are added into the shared ones,
// so that the stored slope is a plain sum of curves.
func (s *Demand) WithSlope(e equation.Equation, weekdayShares []float64) *equation.Equation {
	var all [][]float64
	add := func(bases []*Basis, piece int, rows [][]float64) {
		term := equation.Term{Piece: piece}
		for _, b := range bases {
			term.Bases = append(term.Bases, b.index)
		}
		for _, row := range rows {
			term.Coefficients = append(term.Coefficients, floats.Dot(row, s.Fit.Coefficients)/s.Reference)
		}
		e.Slope, all = append(e.Slope, term), append(all, rows...)
	}
	add(nil, 0, [][]float64{s.MeanSlope()})
	for _, v := range s.SlopeVariables() {
		add([]*Basis{s.BasisFor(v, SlopeRole)}, 0, s.SlopeCoefficients(v, weekdayShares))
	}
	if s.Has(BendPart) {
		first := 1
		if e.Tails {
			first++ // the lower tail has no terms
		}
		for piece := range s.Prices.Bend.Pieces() {
			b, rows := s.pieceCurve(piece)
			add(b, first+piece, rows)
		}
	}
	_, covariance := s.Project(all)
	covariance.SetSym(0, 0, covariance.At(0, 0)+s.unseenBendVariance)
	e.SetSlopeCovariance(func(i, j int) float64 { return covariance.At(i, j) / (s.Reference * s.Reference) })
	return &e
}

// pieceCurve is a piece's bend as one curve in days to departure, or with a nil basis as a constant.
// B-splines sum to one, so a constant is added to a curve by adding it to each coefficient.
func (s *Demand) pieceCurve(piece int) ([]*Basis, [][]float64) {
	constant := s.bendCoefficients(s.firstTerm(BendPart), piece)
	change := slices.IndexFunc(s.Terms, func(t Term) bool { return t.Part == BendPart && t.Bases[0].Of == s.Days })
	if change < 0 {
		return nil, constant
	}
	rows := s.bendCoefficients(change, piece)
	for _, row := range rows {
		floats.Add(row, constant[0])
	}
	return s.Terms[change].Bases[:1], rows
}
