package export

import (
	"fmt"
	"math"

	"farebench/pricing"
	"farebench/xlsx/internal/sheet"
)

// A rangeEnd is one end of the range of prices that keeps 99% of the margin. It starts the names of its rows.
type rangeEnd string

const (
	lowEnd  rangeEnd = "Low end of the 99% range"
	highEnd rangeEnd = "High end of the 99% range"
)

func (e rangeEnd) row(name string) string { return string(e) + ", " + name }

// newtonSteps reach machine precision, as in package pricing.
const newtonSteps = 4

func (w *workbook) layOutNearBest() {
	w.addWorkings("near-best level", "Log of 99% of the optimal price's margin", 1)
	w.addPieceRows("piece short", "Piece %d: its lowest price earns less than that")
	for _, end := range []rangeEnd{lowEnd, highEnd} {
		w.addWorkings(end.row("piece"), end.row("piece"), 1)
		w.addWorkings(end.row("gap"), end.row("log margin below that piece's best"), 1)
		w.addWorkings(end.row("step"), end.row("Newton's method, value %d"), newtonSteps+1)
	}
	w.addPieceRows("piece rival", "Piece %d: log margin of a peak far from the optimum")
	w.addWorkings("second peak", "A far price that earns nearly the same, or 0", 1)
}

// rangeEnd is the formula of one end's price.
func (c *scenarioColumn) rangeEnd(end rangeEnd) string {
	if c.isBent() {
		return fmt.Sprintf("{cost_margin}-EXP({%s#%d})/INDEX({%s:},{%s})", end.row("step"), newtonSteps, central.row("slope"), end.row("piece"))
	}
	low, high := pricing.NearBestRange(&c.Demand, pricing.Optimum{ProfitMargin: 1}) // on an exponential, the same multiples always
	return "{cost_margin}+{profit_margin}*" + sheet.Literal(map[rangeEnd]float64{lowEnd: low, highEnd: high}[end])
}

// fillNearBest follows pricing.NearBestRange.
func (c *scenarioColumn) fillNearBest(curve bentCurve) {
	best, cells := c.Optimum, pieceRows(central)
	least := math.Log(best.ProfitMargin) + curve.logDemand(best.Price) + math.Log(pricing.NearBest)
	c.compute("near-best level", "LN({profit_margin})+"+c.logDemandAt("{optimal_price}")+"+"+nearBest, sheet.Number(least))
	first, last := 0, len(curve.pieces)-1
	for i, p := range curve.pieces {
		short := p.height(best.CostMargin, p.from-best.CostMargin) < least
		c.nth(i).compute("piece short", "IF("+cells.height("({piece from}-{cost_margin})")+"<{near-best level},1,0)", flag(short))
		if short && p.from <= best.Price {
			first = i
		} else if short {
			last = min(last, i-1)
		}
	}
	c.fillRangeEnd(lowEnd, first, "SUMPRODUCT(MAX({piece number:}*{piece short:}*({piece from:}<={optimal_price})))", curve, least)
	c.fillRangeEnd(highEnd, last, fmt.Sprintf("%d-SUMPRODUCT(MAX((%d-{piece number:})*{piece short:}*({piece from:}>{optimal_price})))",
		len(curve.pieces), len(curve.pieces)+1), curve, least)
	c.fillSecondPeak(curve)
}

func flag(set bool) sheet.Cell {
	if set {
		return sheet.Number(1)
	}
	return sheet.Number(0)
}

// fillRangeEnd solves exp(y) − 1 − y = gap, where y is the log of the end's profit margin over that of Eq. 8.
func (c *scenarioColumn) fillRangeEnd(end rangeEnd, at int, pieceFormula string, curve bentCurve, least float64) {
	const leastGap = 1e-12 // Newton's method would divide by zero at none
	of := func(name string) string { return fmt.Sprintf("INDEX({%s:},{%s})", central.row(name), end.row("piece")) }
	p, gapCell := curve.pieces[at], "{"+end.row("gap")+"}"
	gap := max(p.height(c.Optimum.CostMargin, -1/p.slope)-least, leastGap)
	c.compute(end.row("piece"), pieceFormula, sheet.Number(float64(at+1)))
	c.compute(end.row("gap"), fmt.Sprintf("MAX(%s+%s*{cost_margin}-1-LN(-%[2]s)-{near-best level},%s)", of("level"), of("slope"), sheet.Literal(leastGap)), sheet.Number(gap))
	y, formula := -math.Sqrt(2*gap)-gap/3, fmt.Sprintf("-SQRT(2*%s)-%[1]s/3", gapCell)
	if end == highEnd {
		y, formula = math.Log(1+math.Sqrt(2*gap)+2*gap/3), fmt.Sprintf("LN(1+SQRT(2*%s)+2*%[1]s/3)", gapCell)
	}
	for step := range newtonSteps + 1 {
		c.nth(step).compute(end.row("step"), formula, sheet.Number(y))
		y -= (math.Expm1(y) - y - gap) / math.Expm1(y)
		formula = fmt.Sprintf("%s-(EXP(%[1]s)-1-%[1]s-%s)/(EXP(%[1]s)-1)", fmt.Sprintf("{%s#%d}", end.row("step"), step), gapCell)
	}
}

// secondPeak is 0 when there is none.
func (c *scenarioColumn) secondPeak() float64 {
	price, _ := pricing.SecondPeak(&c.Demand, c.Optimum)
	return price
}

// fillSecondPeak follows pricing.SecondPeak.
func (c *scenarioColumn) fillSecondPeak(curve bentCurve) {
	best, cells := c.Optimum, pieceRows(central)
	for i, p := range curve.pieces {
		// A local peak lies within its piece, or on its first knot when the piece before it rises to that knot.
		reach, reachFormula := -1/p.slope, "-1/"+cells.slope
		if i > 0 {
			reach, reachFormula = max(reach, -1/curve.pieces[i-1].slope), fmt.Sprintf("MAX(%s,-1/{%s#%d})", reachFormula, central.row("slope"), i-1)
		}
		height, peak := -infinity, p.peak(best.CostMargin)
		if -1/p.slope <= p.to-best.CostMargin && reach >= p.from-best.CostMargin && math.Abs(peak-best.ProfitMargin) > pricing.FarApart*best.Price {
			height = p.height(best.CostMargin, peak)
		}
		c.nth(i).compute("piece rival", fmt.Sprintf("IF(AND(-1/%s<={piece to}-{cost_margin},%s>={piece from}-{cost_margin},ABS(%s-{profit_margin})>%s*{optimal_price}),%s,-%s)",
			cells.slope, reachFormula, cells.peak, sheet.Literal(pricing.FarApart), cells.height(cells.peak), huge), sheet.Number(height))
	}
	c.compute("second peak", "IF(MAX({piece rival:})>={near-best level},{cost_margin}+"+atHighest("{"+central.row("peak")+":}", "{piece rival:}")+",0)",
		sheet.Number(c.secondPeak()))
}
