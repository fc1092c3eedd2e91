package export

import (
	"fmt"
	"math"

	"farebench/fit/model"
	"farebench/pricing"
	"farebench/xlsx/internal/sheet"
)

// infinity is the number used for ∞ in cells and formulas. The constant huge is the same number.
const infinity = 1e99

// nearBest is the log of pricing.NearBest, in a formula.
var nearBest = "LN(" + sheet.Literal(pricing.NearBest) + ")"

// A piece is part of a bent curve, as in package pricing: from one price to another, log demand is level + slope ×
// price, less a constant. Its methods give the values of the formulas that pieceCells writes.
type piece struct{ from, to, slope, level float64 }

// A bentCurve is the pieces of demand, and the prices within which pricing.OptimalPrice prefers a peak.
type bentCurve struct {
	pieces          []piece
	lowest, highest float64
}

func bend(d *model.Curve) bentCurve {
	const shade = 1e-6 // as in pricing.OptimalPrice
	curve := bentCurve{lowest: -infinity, highest: infinity}
	if lowest, highest := d.PricesSeen(); highest > 0 {
		curve.lowest, curve.highest = lowest*(1-shade), highest*(1+shade)
	}
	p := piece{from: -infinity, slope: d.Slope(-infinity)}
	for _, knot := range d.Knots() {
		curve.pieces = append(curve.pieces, piece{p.from, knot, p.slope, p.level})
		p = piece{from: knot, slope: d.Slope(knot), level: p.level + (p.slope-d.Slope(knot))*knot}
	}
	p.to = infinity
	curve.pieces = append(curve.pieces, p)
	return curve
}

// logDemand is on the scale of the pieces' levels.
func (b bentCurve) logDemand(price float64) float64 {
	at := 0
	for price >= b.pieces[at].to {
		at++
	}
	return b.pieces[at].level + b.pieces[at].slope*price
}

// pieceCells are the references that a piece's formulas need.
type pieceCells struct{ from, to, slope, level, peak, costMargin string }

// peak is the profit margin that earns most within the piece.
func (p piece) peak(costMargin float64) float64 {
	return min(max(-1/p.slope, p.from-costMargin), p.to-costMargin)
}

func (p pieceCells) peakFormula() string {
	return fmt.Sprintf("MIN(MAX(-1/%s,%s-%s),%s-%[3]s)", p.slope, p.from, p.costMargin, p.to)
}

// height is the log of demand × a profit margin.
func (p piece) height(costMargin, margin float64) float64 {
	if margin <= 0 {
		return -infinity
	}
	return math.Log(margin) + p.level + p.slope*(costMargin+margin)
}

func (p pieceCells) height(margin string) string {
	return fmt.Sprintf("IF(%s>0,LN(%[1]s)+%s+%s*(%s+%[1]s),-%[5]s)", margin, p.level, p.slope, p.costMargin, huge)
}

// score ranks the pieces as pricing.OptimalPrice does: by their best height, where a price outside the data counts for
// pricing.NearBest of what it earns.
func (b bentCurve) score(i int, costMargin float64, cells pieceCells) sheet.Cell {
	p := b.pieces[i]
	value, formula := p.height(costMargin, p.peak(costMargin)), cells.height(cells.peak)
	if p.from >= b.lowest && p.to <= b.highest {
		return sheet.Number(value).From(formula)
	}
	value, formula = value+math.Log(pricing.NearBest), formula+"+"+nearBest
	if p.to > b.lowest && p.from <= b.highest {
		seen := fmt.Sprintf("MIN(MAX(%s,%s-%s),%s-%[3]s)", cells.peak, sheet.Literal(b.lowest), cells.costMargin, sheet.Literal(b.highest))
		value = max(value, p.height(costMargin, min(max(p.peak(costMargin), b.lowest-costMargin), b.highest-costMargin)))
		formula = "MAX(" + formula + "," + cells.height(seen) + ")"
	}
	return sheet.Number(value).From(formula)
}

// atHighest is the cell of one range that stands beside the highest of another.
func atHighest(cells, scores string) string {
	return fmt.Sprintf("INDEX(%s,MATCH(MAX(%s),%[2]s,0))", cells, scores)
}
