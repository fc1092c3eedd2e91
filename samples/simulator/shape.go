package simulator

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// A Shape is a family of demand curves. All have the same volume and the same slope at the typical fare.
type Shape int

// The shapes. Log demand is straight for the first, concave for Logistic and convex for Power.
const (
	Exponential Shape = iota
	Logistic          // a logit choice between buying and not
	LogNormal         // willingness to pay is lognormal
	Power             // willingness to pay has a Pareto tail, so a few buyers pay almost anything
)

const (
	buyingShare = 0.4 // of logistic and lognormal buyers, at the typical fare
	tailIndex   = 6   // of Power
)

var (
	buyingQuantile = distuv.UnitNormal.Quantile(1 - buyingShare)
	buyingHazard   = distuv.UnitNormal.Prob(buyingQuantile) / buyingShare
)

// relative is demand at a price, as a multiple of demand at the typical fare, where log demand has the given slope.
func (s Shape) relative(price, fare, slope float64) float64 {
	x := slope * (price - fare)
	switch s {
	case Logistic:
		return 1 / (buyingShare + (1-buyingShare)*math.Exp(-x/(1-buyingShare)))
	case LogNormal:
		z := buyingQuantile - slope*fare*math.Log(max(price, 0)/fare)/buyingHazard
		return math.Erfc(z/math.Sqrt2) / 2 / buyingShare
	case Power:
		return math.Pow(max(1-x/tailIndex, 0.1), -tailIndex) // the floor keeps demand finite near a price of zero
	}
	return math.Exp(x)
}
