package equation

import "slices"

// Valid reports whether At can be called, for an equation that came from a file.
func (e *Equation) Valid() bool {
	if !(e.SlopeBound < 0) || len(e.PriceKnots) >= MaxPieces || !slices.IsSorted(e.PriceKnots) || !e.Strength.Valid() || e.Dispersion < 0 ||
		e.Tails && (len(e.PriceKnots) < 2 || len(e.Slope) == 0 || len(e.OfferedUntil) >= len(e.PriceKnots)) {
		return false
	}
	for _, v := range e.Variables {
		badSeries := v.Series != nil && len(v.Series.Values) == 0
		if badSeries || v.Levels != nil && !(v.Typical >= 0 && int(v.Typical) < len(v.Levels)) {
			return false
		}
	}
	for _, b := range e.Bases {
		if b.Variable < 0 || b.Variable >= len(e.Variables) || !b.Valid() {
			return false
		}
	}
	if r := e.Residual; r != nil && !e.validTerms(slices.Concat(r.LogPrice, r.PerInstrument, r.Curvature), 1) {
		return false
	}
	if c := e.Control; c != nil {
		steps := len(c.FareSteps.Mean)
		if steps < 2 || len(c.FareSteps.Weight) != steps || !e.validTerms(slices.Concat(c.Usual, c.PerInstrument, c.Beta), 1) {
			return false
		}
	}
	slopes := 0
	for _, term := range e.Slope {
		slopes += len(term.Coefficients)
	}
	return e.validTerms(e.Volume, 2) && e.validTerms(e.Slope, 1) && len(e.SlopeCovariance) == slopes*(slopes+1)/2
}

func (e *Equation) validTerms(terms []Term, maxBases int) bool {
	for _, term := range terms {
		size := 1
		for _, b := range term.Bases {
			if b < 0 || b >= len(e.Bases) {
				return false
			}
			size *= e.Bases[b].Size
		}
		if len(term.Bases) > maxBases || len(term.Coefficients) != size {
			return false
		}
	}
	return true
}
