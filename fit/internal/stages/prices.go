package stages

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"farebench/fit/internal/equation"
)

// prices are the price columns of the design.
type prices struct {
	*Variable
	scaled []float64 // (price − reference) / reference
	Bend   *bend     // nil where demand is to be exponential
}

func (f *frame) newPrices() *prices {
	axis, values := distinctNumbers(f.Price)
	p := &prices{Variable: f.newVariable(equation.Covariate, "price", axis, values), scaled: make([]float64, f.Rows())}
	for row, price := range f.Price {
		p.scaled[row] = price/f.Reference - 1
	}
	p.Bend = f.newBend(p)
	return p
}

// mostFares is one fare for each letter.
const mostFares = 26

// ladder returns the fares, dearest first, when the prices seen are a ladder: a few, each on offer often,
// that together make up nearly all the rows. Rare fares that sold are part of it too.
func (p *prices) ladder(rows int) (fares []float64) {
	const rare, nearlyAll, fewestSold = 0.005, 0.95, 3
	all := floats.Sum(p.Exposure)
	var often, days []float64
	for i, price := range p.Values {
		isOften := p.Distinct <= mostFares || p.Exposure[i] >= rare*all
		if isOften {
			often = append(often, p.Exposure[i])
		}
		if isOften || p.Bookings[i] >= fewestSold {
			fares, days = append(fares, price), append(days, p.Exposure[i])
		}
	}
	slices.Sort(often)
	often = often[max(len(often)-mostFares, 0):]
	if floats.Sum(often) < nearlyAll*all || rows < 3*len(often) {
		return nil
	}
	fares = thinned(fares, days)
	slices.Reverse(fares)
	return fares
}

// thinned drops rising fares until mostFares are left, each time the one whose days would lose the least margin if they
// were sold one fare up. That loss grows with the square of the gap. The lowest and the highest fare stay.
func thinned(fares, days []float64) []float64 {
	for len(fares) > mostFares {
		losses := make([]float64, len(fares)-2)
		for i := range losses {
			gap := math.Log(fares[i+2] / fares[i+1])
			losses[i] = days[i+1] * gap * gap
		}
		drop := 1 + floats.MinIdx(losses)
		days[drop+1] += days[drop]
		fares, days = slices.Delete(fares, drop, drop+1), slices.Delete(days, drop, drop+1)
	}
	return fares
}
