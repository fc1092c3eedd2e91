package pricing

import "math"

// An Optimum is the price that earns the most over the bidprice, and what it is made of (Eq. 8).
type Optimum struct {
	Price          float64 // ProfitMargin + CostMargin
	ProfitMargin   float64
	CostMargin     float64
	Demand         float64
	ExpectedMargin float64
}

// ExpectedMargin is what a price is expected to earn over the variable cost and the bidprice (Eq. 6).
func ExpectedMargin(d Demand, cost VariableCost, bidprice, price float64) float64 {
	return d.Bookings(price) * (cost.Revenue(price) - bidprice)
}

// NearBest is the share of the best expected margin from which a price counts as earning nearly the same.
const NearBest = 0.99

var logNearBest = math.Log(NearBest)

// OptimalPrice is exact. Each piece of demand has one peak, at Eq. 8 or else at the nearer end of the piece, and the
// best of those peaks is the optimum. A tie goes to the lower price.
//
// ObservedDemand has one exception. When the best peak lies outside the prices seen, and a price among them earns
// NearBest of it, the answer is the peak of that price's piece. So the price still never falls as the bidprice rises.
func OptimalPrice(d Demand, cost VariableCost, bidprice float64) Optimum {
	costMargin := cost.CostMargin(bidprice)
	if len(d.Knots()) == 0 {
		return optimumAt(d, cost, costMargin, -1/d.Slope(costMargin))
	}
	var room, seenRoom [usualPieces]piece
	pieces := appendPieces(room[:0], d)
	best := &pieces[highestPeak(pieces, costMargin)]
	margin := best.peak(costMargin)
	if lowest, highest := pricesSeen(d); (costMargin+margin < lowest || costMargin+margin > highest) && highest > costMargin {
		first := pieceAt(pieces, lowest)
		seen := append(seenRoom[:0], pieces[first:pieceAt(pieces, highest)+1]...)
		seen[0].from, seen[len(seen)-1].to = lowest, highest
		if i := highestPeak(seen, costMargin); seen[i].height(costMargin, seen[i].peak(costMargin)) >= best.height(costMargin, margin)+logNearBest-Tie {
			margin = pieces[first+i].peak(costMargin)
		}
	}
	return optimumAt(d, cost, costMargin, margin)
}

func optimumAt(d Demand, cost VariableCost, costMargin, profitMargin float64) Optimum {
	o := Optimum{Price: costMargin + profitMargin, ProfitMargin: profitMargin, CostMargin: costMargin}
	o.Demand = d.Bookings(o.Price)
	o.ExpectedMargin = o.Demand * (1 - cost.Share) * profitMargin
	return o
}

// highestPeak is the index of the piece whose peak earns most.
func highestPeak(pieces []piece, costMargin float64) int {
	best := -1
	for i := range pieces {
		p := &pieces[i]
		switch last := i == len(pieces)-1; {
		case !isLocalPeak(pieces, i, costMargin) && !(last && p.risesAtEnd(costMargin)):
		case best < 0, p.height(costMargin, p.peak(costMargin)) > pieces[best].height(costMargin, pieces[best].peak(costMargin))+Tie:
			best = i
		}
	}
	return max(best, 0) // there is none only for a cost margin of NaN
}

// pricesSeen is slightly wider than the prices seen. Where a knot lies on one of their ends, the piece beyond it then
// has some of them, so that an optimum just outside the data is not held at the knot.
func pricesSeen(d Demand) (lowest, highest float64) {
	const shade = 1e-6
	if observed, ok := d.(ObservedDemand); ok {
		if lowest, highest = observed.PricesSeen(); highest > 0 {
			return lowest * (1 - shade), highest * (1 + shade)
		}
	}
	return math.Inf(-1), math.Inf(1)
}

var exponentialRange = [2]float64{solveMargin(-logNearBest, false), solveMargin(-logNearBest, true)}

// NearBestRange is the range around an optimum of d in which every price earns NearBest of its expected margin.
func NearBestRange(d Demand, o Optimum) (low, high float64) {
	c := o.CostMargin
	if len(d.Knots()) == 0 {
		return c + o.ProfitMargin*exponentialRange[0], c + o.ProfitMargin*exponentialRange[1]
	}
	var room [usualPieces]piece
	pieces := appendPieces(room[:0], d)
	first := pieceAt(pieces, o.Price)
	last, least := first, pieces[first].height(c, o.ProfitMargin)+logNearBest
	// A piece has one peak, so it is all within the range when both its ends are.
	for first > 0 && pieces[first].from > c && pieces[first].height(c, pieces[first].from-c) >= least {
		first--
	}
	for last < len(pieces)-1 && pieces[last].height(c, pieces[last].to-c) >= least {
		last++
	}
	end := func(p *piece, above bool) float64 {
		return c - solveMargin(p.height(c, -1/p.slope)-least, above)/p.slope
	}
	return end(&pieces[first], false), end(&pieces[last], true)
}

// FarApart is the share of the optimal price by which another must differ to count as a second peak.
const FarApart = 0.1

// SecondPeak finds another local peak of d's expected margin, FarApart from an optimum, that earns NearBest of it or
// more. Of several it returns the one that earns most.
func SecondPeak(d Demand, o Optimum) (price float64, found bool) {
	if len(d.Knots()) == 0 {
		return 0, false
	}
	var room [usualPieces]piece
	pieces, c := appendPieces(room[:0], d), o.CostMargin
	most := math.Inf(-1)
	for i := range pieces {
		if margin := pieces[i].peak(c); isLocalPeak(pieces, i, c) && math.Abs(margin-o.ProfitMargin) > FarApart*o.Price {
			if height := pieces[i].height(c, margin); height > most {
				price, most = c+margin, height
			}
		}
	}
	if price == 0 || most < pieces[pieceAt(pieces, o.Price)].height(c, o.ProfitMargin)+logNearBest {
		return 0, false
	}
	return price, true
}
