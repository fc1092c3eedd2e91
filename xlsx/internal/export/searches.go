package export

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"farebench/pricing"
	"farebench/scenario"
	"farebench/xlsx/internal/sheet"
)

// newSearches starts the hidden sheet of the workings that are too wide for a scenario's column.
func newSearches() *sheet.Sheet {
	s := &sheet.Sheet{Name: "Searches", Hidden: true}
	s.Append(sheet.Text("Workings for bent demand curves: the closing bidprices, and the chart of the optimal price").As(sheet.Caption))
	s.SetWidth(1, 60)
	return s
}

// searchOptimum adds a row that finds the optimal price on the curve of another flight, with the scenario's live inputs.
// After its label come the model's slopes, and then the pieces' slopes, levels, peaks and scores. It returns the price.
func (c *scenarioColumn) searchOptimum(r *scenario.Result, label string) sheet.Cell {
	s, curve, costMargin := c.searches, bend(&r.Demand), r.Optimum.CostMargin
	row, pieces := s.Append(sheet.Text(c.state.Name(c.index)+", "+label)), len(curve.pieces)
	const modelSlopes, slopes, levels, peaks, scores = 0, 1, 2, 3, 4
	at := func(group, i int) sheet.At { return sheet.At{Row: row, Column: 2 + group*pieces + i} }
	for i, p := range curve.pieces {
		cells := pieceCells{
			sheet.Literal(p.from), sheet.Literal(p.to), at(slopes, i).String(), at(levels, i).String(), at(peaks, i).String(), c.farFormula("{cost_margin}"),
		}
		level := sheet.Number(p.level)
		if i > 0 {
			level.Formula = fmt.Sprintf("%s+(%s-%s)*%s", at(levels, i-1), at(slopes, i-1), cells.slope, cells.from)
		}
		s.Set(at(modelSlopes, i), sheet.Number(r.Forecast.Demand.Slope(p.from)))
		s.Set(at(slopes, i), sheet.Number(p.slope).From(c.farFormula(at(modelSlopes, i).String()+"*(1+{sensitivity})")))
		s.Set(at(levels, i), level)
		s.Set(at(peaks, i), sheet.Number(p.peak(costMargin)).From(cells.peakFormula()))
		s.Set(at(scores, i), curve.score(i, costMargin, cells))
	}
	across := func(group int) string { return s.Ref(sheet.Across(at(group, 0), pieces).Pinned()) }
	return sheet.Number(r.Optimum.Price).From(c.farFormula("{cost_margin}+") + atHighest(across(peaks), across(scores)))
}

// A part is a piece, or so much of it as lies inside the prices seen or outside them. Its peak rests on its lowest price
// up to the cost margin start, and on its highest from the cost margin end.
type part struct {
	piece
	start, end, middle float64
}

// The columns of a table of parts.
const (
	slopeColumn = iota + 2
	levelColumn
	startColumn
	endColumn
	middleColumn
	toColumn
)

// halvings is the number of bisection steps. It narrows the widest interval to well below a millionth of a cent.
const halvings = 52

// searchJumps finds, for each knot, the cost margin at which the optimum passes it. Package pricing solves for that
// with branches and loops that formulas lack, so here a row of cells halves an interval.
func (c *scenarioColumn) searchJumps(curve bentCurve) {
	s, knots := c.searches, c.knots()
	// Below this cost margin the optimum lies under the first knot. With 2 for 2.5, the first halving could tie.
	least := knots[0] + 2.5/slices.MaxFunc(curve.pieces, func(a, b piece) int { return cmp.Compare(a.slope, b.slope) }).slope
	s.Append()
	s.Append(sheet.Text(c.state.Name(c.index)+": the lowest cost margin to try"),
		sheet.Number(least).From(c.farFormula("{piece to#0}+2.5/MAX({"+central.row("slope")+":})")))
	leastCell := sheet.At{Row: s.Rows(), Column: 2}.Pinned()
	top := s.Append(texts("", "Slope", "Intercept", "Peak leaves the lowest price at", "Peak reaches the highest at", "Middle price", "Highest price")...) + 1
	parts := c.addParts(curve, least, leastCell)

	c.nth(0).set("piece entered", sheet.Number(-infinity))
	c.nth(len(knots)).set("piece left", sheet.Number(infinity))
	for j, knot := range knots {
		split := slices.IndexFunc(parts, func(p part) bool { return p.from >= knot })
		width, widthFormula := knot-least, "("+sheet.Literal(knot)+"-"+leastCell+")"
		costMargin := least + width/2
		at := sheet.At{Row: s.Append(sheet.Text(fmt.Sprintf("Cost margin at which the optimum passes knot %d", j+1))), Column: 2}
		s.Set(at, sheet.Number(costMargin).From(leastCell+"+"+widthFormula+"/2"))
		for step := 2; step <= halvings; step++ {
			below := bestHeight(parts[:split], costMargin, at, top, true)
			above := bestHeight(parts[split:], costMargin, at, top+split, false)
			move := -width / math.Exp2(float64(step))
			if below.Number > above.Number {
				move = -move
			}
			formula := fmt.Sprintf("%s+IF(%s>%s,1,-1)*%s/2^%d", at, below.Formula, above.Formula, widthFormula, step)
			costMargin, at.Column = costMargin+move, at.Column+1
			s.Set(at, sheet.Number(costMargin).From(formula))
		}
		c.nth(j).set("piece left", s.Link(at))
		c.nth(j+1).set("piece entered", s.Link(at))
	}
}

func texts(words ...string) (cells []sheet.Cell) {
	for _, word := range words {
		cells = append(cells, sheet.Text(word))
	}
	return cells
}

// addParts appends a row for each part. The first and the last have no end, so theirs are put beyond the search.
func (c *scenarioColumn) addParts(curve bentCurve, least float64, leastCell string) (parts []part) {
	s, lastKnot := c.searches, c.knots()[len(c.knots())-1]
	for i, whole := range curve.pieces {
		ends := slices.Compact([]float64{whole.from, min(max(curve.lowest, whole.from), whole.to), min(max(curve.highest, whole.from), whole.to), whole.to})
		for k, from := range ends[:len(ends)-1] {
			p := part{piece: piece{from, ends[k+1], whole.slope, whole.level}}
			cell := func(column int) sheet.At { return sheet.At{Row: s.Rows() + 1, Column: column} }
			level := c.nth(i).farFormula("{" + central.row("level") + "}")
			if from < curve.lowest || from >= curve.highest {
				p.level, level = p.level+math.Log(pricing.NearBest), level+"+"+nearBest
			}
			start, end := fmt.Sprintf("%s+1/%s", sheet.Literal(p.from), cell(slopeColumn)), fmt.Sprintf("%s+1/%s", sheet.Literal(p.to), cell(slopeColumn))
			p.start, p.end = p.from+1/p.slope, p.to+1/p.slope
			if p.from == -infinity {
				p.start, start = min(p.end, least), "MIN("+end+","+leastCell+")"
			} else if p.to == infinity {
				p.end, end = max(p.start, lastKnot), "MAX("+start+","+sheet.Literal(lastKnot)+")"
			}
			p.middle = (p.start+p.end)/2 - 1/p.slope
			middle := fmt.Sprintf("(%s+%s)/2-1/%s", cell(startColumn), cell(endColumn), cell(slopeColumn))
			s.Append(sheet.Text(fmt.Sprint("Piece ", i+1)), c.nth(i).link(central.row("slope")), sheet.Number(p.level).From(level),
				sheet.Number(p.start).From(start), sheet.Number(p.end).From(end), sheet.Number(p.middle).From(middle), sheet.Number(p.to))
			parts = append(parts, p)
		}
	}
	return parts
}

// bestHeight is the highest log margin among the parts on one side of a knot, whose rows start at top. A peak on the knot
// itself is left out: it would tie with the other side, and either side may claim it.
func bestHeight(parts []part, costMargin float64, at sheet.At, top int, below bool) sheet.Cell {
	const tiny = 1e-99 // keeps the logarithm finite
	best, beside := math.Inf(-1), 0
	if below {
		beside = len(parts) - 1
	}
	for i, p := range parts {
		price := p.middle + (math.Abs(costMargin-p.start)-math.Abs(costMargin-p.end))/2
		height := math.Log(math.Abs(price-costMargin)+tiny) + p.level + p.slope*price
		if p.to <= costMargin || i == beside && (below && costMargin >= p.end || !below && costMargin <= p.start) {
			height = -infinity
		}
		best = max(best, height)
	}
	column := func(number int) string { return sheet.Down(sheet.At{Row: top, Column: number}, len(parts)).Pinned() }
	// With ABS, a whole column of prices is held within its ends at once. MIN and MAX would give one number.
	price := fmt.Sprintf("(%s+(ABS(%s-%s)-ABS(%[2]s-%[4]s))/2)", column(middleColumn), at, column(startColumn), column(endColumn))
	onKnot := fmt.Sprintf("%s<=%s", at, sheet.At{Row: top, Column: startColumn}.Pinned())
	if below {
		onKnot = fmt.Sprintf("%s>=%s", at, sheet.At{Row: top + beside, Column: endColumn}.Pinned())
	}
	leftOut := fmt.Sprintf("((%s<=%s)+(%[1]s=%[3]s)*(%s)>0)", column(toColumn), at, sheet.At{Row: top + beside, Column: toColumn}.Pinned(), onKnot)
	return sheet.Number(best).From(fmt.Sprintf("SUMPRODUCT(MAX(LN(ABS(%s-%s)+%s)+%s+%s*%[1]s-%[6]s*%s))",
		price, at, sheet.Literal(tiny), column(levelColumn), column(slopeColumn), huge, leftOut))
}
