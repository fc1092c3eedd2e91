package pricing

import (
	"math"
	"slices"
)

// A piece is demand between two prices, where log demand is level + slope × price. Levels are relative: demand at
// the first knot counts as 1.
type piece struct{ from, to, slope, level float64 }

// usualPieces is enough capacity for any fitted curve, so that its pieces need no allocation.
const usualPieces = 12

func appendPieces(pieces []piece, d Demand) []piece {
	knots := d.Knots()
	p := piece{from: math.Inf(-1), slope: d.Slope(math.Inf(-1))}
	if len(knots) > 0 {
		p.level = -p.slope * knots[0]
	}
	for _, knot := range knots {
		p.to = knot
		pieces = append(pieces, p)
		slope := d.Slope(knot)
		p = piece{from: knot, slope: slope, level: p.level + (p.slope-slope)*knot}
	}
	p.to = math.Inf(1)
	return append(pieces, p)
}

// pieceAt is the index of the piece just above a price.
func pieceAt(pieces []piece, price float64) int {
	i := 0
	for i < len(pieces)-1 && price >= pieces[i].to {
		i++
	}
	return i
}

// peak is the profit margin that earns most within the piece: that of Eq. 8, or else that of the nearer end.
func (p *piece) peak(costMargin float64) float64 {
	margin := -1 / p.slope
	if margin > p.to-costMargin {
		return p.to - costMargin
	} else if margin < p.from-costMargin {
		return p.from - costMargin
	}
	return margin
}

// risesAtEnd reports whether the expected margin is still rising at the piece's highest price.
func (p *piece) risesAtEnd(costMargin float64) bool { return -1/p.slope > p.to-costMargin }

// height is the log of demand × profit margin, on the piece's exponential.
func (p *piece) height(costMargin, profitMargin float64) float64 {
	return math.Log(profitMargin) + p.level + p.slope*(costMargin+profitMargin)
}

// isLocalPeak reports whether piece i's peak is a local maximum of the whole curve. One on a knot counts for the
// piece above it.
func isLocalPeak(pieces []piece, i int, costMargin float64) bool {
	p := &pieces[i]
	return !p.risesAtEnd(costMargin) && (-1/p.slope >= p.from-costMargin || i == 0 || pieces[i-1].risesAtEnd(costMargin))
}

// solveMargin solves x·exp(1 − x) = exp(−gap) for the root above 1 or the one below: a branch of Lambert's W. On an
// exponential, x times the best profit margin earns exp(−gap) of the best expected margin.
func solveMargin(gap float64, above bool) float64 {
	if !(gap > 0) {
		return 1
	}
	// Newton's method in log x, from the series about 1. Four steps reach machine precision.
	y := -math.Sqrt(2*gap) - gap/3
	if above {
		y = math.Log(1 + math.Sqrt(2*gap) + 2*gap/3)
	}
	for range 4 {
		grown := math.Expm1(y)
		y -= (grown - y - gap) / grown
	}
	return math.Exp(y)
}

// crossing is the cost margin above which the peak of b, a piece of higher prices, earns more than that of a.
// It is −Inf when b's always does.
func crossing(a, b *piece) float64 {
	if joined := math.Abs(a.level-b.level+(a.slope-b.slope)*a.to) < Tie; a.to == b.from && joined && b.slope <= a.slope {
		return b.from + 1/b.slope // the optimum rests on the knot until then, and does not jump
	}
	// Between two of these four cost margins, each peak is either inside its piece or fixed at an end.
	low, high := math.Inf(-1), a.to
	for _, c := range [...]float64{a.from + 1/a.slope, a.to + 1/a.slope, b.from + 1/b.slope, b.to + 1/b.slope} {
		switch {
		case c <= low || c >= high:
		case a.height(c, a.peak(c)) >= b.height(c, b.peak(c)):
			low = c
		default:
			high = c
		}
	}
	within := max((low+high)/2, high-1)
	priceA, priceB := within+a.peak(within), within+b.peak(within)
	fixedA, fixedB := a.peak(within) != -1/a.slope, b.peak(within) != -1/b.slope
	logRatio := func(price float64) float64 { return b.level - a.level + (b.slope-a.slope)*price } // of b's exponential to a's
	c := math.Inf(-1)
	switch {
	case fixedA && fixedB: // the marginal revenue between two prices
		if ratio := math.Exp(logRatio(priceB) + a.slope*(priceB-priceA)); ratio < 1 {
			c = (priceA - ratio*priceB) / (1 - ratio)
		}
	case fixedA:
		c = priceA + solveMargin(-logRatio(priceA), false)/b.slope
	case fixedB:
		c = priceB + solveMargin(logRatio(priceB), true)/a.slope
	case a.slope != b.slope:
		c = (b.level - a.level + math.Log(a.slope/b.slope)) / (a.slope - b.slope)
	}
	return min(max(c, low), high)
}

// An envelopePiece is a piece whose peak earns most, from a cost margin up to that of the next one.
type envelopePiece struct {
	piece
	start float64
}

// upperEnvelope lists the pieces that hold the optimum as the cost margin rises. The optimum never falls, so each two
// pieces change places once.
func upperEnvelope(pieces []piece) []envelopePiece {
	envelope := append(make([]envelopePiece, 0, len(pieces)), envelopePiece{pieces[0], math.Inf(-1)})
	for i := 1; i < len(pieces); i++ {
		for {
			last := &envelope[len(envelope)-1]
			if start := crossing(&last.piece, &pieces[i]); start > last.start || len(envelope) == 1 {
				envelope = append(envelope, envelopePiece{pieces[i], start})
				break
			}
			envelope = envelope[:len(envelope)-1]
		}
	}
	return envelope
}

// discounted splits pieces at the ends of the prices seen, and scales those outside by NearBest.
func discounted(pieces []piece, lowest, highest float64) (parts []piece) {
	for _, p := range pieces {
		ends := slices.Compact([]float64{p.from, min(max(lowest, p.from), p.to), min(max(highest, p.from), p.to), p.to})
		for i, from := range ends[:len(ends)-1] {
			part := piece{from, ends[i+1], p.slope, p.level}
			if from < lowest || from >= highest {
				part.level += logNearBest
			}
			parts = append(parts, part)
		}
	}
	return parts
}
