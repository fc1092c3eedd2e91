package export

import (
	"fmt"
	"strings"

	"farebench/fit/model"
	"farebench/scenario"
	"farebench/xlsx/internal/sheet"
)

// A curve is demand with its slope at the estimate, or at one end of its interval. It starts the names of its rows.
type curve string

const (
	central curve = "Central"
	steep   curve = "Steep"
	flat    curve = "Flat"
)

var curveKinds = []curve{central, steep, flat}

func (k curve) row(name string) string { return string(k) + " " + name }

func (c *scenarioColumn) unadjusted(k curve) *model.Curve {
	switch k {
	case steep:
		return &c.Forecast.Steep
	case flat:
		return &c.Forecast.Flat
	}
	return &c.Forecast.Demand
}

func (c *scenarioColumn) knots() []float64 { return c.Demand.Knots() }

func (c *scenarioColumn) isBent() bool { return len(c.knots()) > 0 }

// addPieceRows appends as many folded rows as the largest number of pieces in any curve.
func (w *workbook) addPieceRows(name, label string) {
	pieces := 1
	for _, c := range w.priced() {
		pieces = max(pieces, len(c.knots())+1)
	}
	w.addWorkings(name, label, pieces)
	w.rows[name] = rowGroup{w.rows[name].first, pieces, true}
}

func (w *workbook) layOutCurves() {
	for _, k := range curveKinds {
		w.addPieceRows(k.row("model slope"), "Model: "+strings.ToLower(string(k))+" slope %d")
		w.addPieceRows(k.row("slope"), k.row("slope %d, adjusted"))
	}
	if w.rows[central.row("slope")].count == 1 {
		return
	}
	w.searches = newSearches()
	w.addPieceRows("piece number", "Piece %d: number")
	w.addPieceRows("piece from", "Piece %d: lowest price")
	w.addPieceRows("piece to", "Piece %d: highest price")
	for _, k := range curveKinds {
		w.addPieceRows(k.row("level"), k.row("piece %d: intercept of log demand"))
		w.addPieceRows(k.row("peak"), k.row("piece %d: profit margin at its peak"))
		w.addPieceRows(k.row("score"), k.row("piece %d: log margin, less 1% outside the data"))
	}
	w.addWorkings("reference level", "Log demand at the reference price", 1)
	w.layOutNearBest()
	if w.ladder != nil {
		w.addPieceRows("piece entered", "Piece %d: cost margin at which the optimum reaches it")
		w.addPieceRows("piece left", "Piece %d: cost margin at which the optimum leaves it")
	}
}

// pieceRows are the cells of the column's current piece: see nth.
func pieceRows(k curve) pieceCells {
	return pieceCells{"{piece from}", "{piece to}", "{" + k.row("slope") + "}", "{" + k.row("level") + "}", "{" + k.row("peak") + "}", "{cost_margin}"}
}

func (c *scenarioColumn) fillCurves() {
	for _, k := range curveKinds {
		if k == central || c.Forecast.HasInterval() {
			c.fillCurve(k)
		}
	}
	if !c.isBent() {
		return
	}
	curve := bend(&c.Demand)
	for i, p := range curve.pieces {
		c.nth(i).set("piece number", sheet.Number(float64(i+1)))
		c.nth(i).set("piece from", sheet.Number(p.from))
		c.nth(i).set("piece to", sheet.Number(p.to))
	}
	c.compute("reference level", c.logDemandAt("{reference price}"), sheet.Number(curve.logDemand(c.Demand.ReferencePrice())))
	c.fillNearBest(curve)
	if c.ladder != nil {
		c.searchJumps(curve)
	}
}

// fillCurve follows pricing.OptimalPrice: each piece has one peak, and the one with the highest score is the optimum.
func (c *scenarioColumn) fillCurve(k curve) {
	curve, cells := bend(new(c.unadjusted(k).Adjusted(1+c.Value(scenario.Sensitivity).Number, 1))), pieceRows(k)
	for i, p := range curve.pieces {
		row := c.nth(i)
		row.set(k.row("model slope"), sheet.Number(c.unadjusted(k).Slope(p.from)))
		// With no slope there is no price, so an input that the workbench would refuse shows as #N/A.
		row.compute(k.row("slope"), "IF({usable inputs}=1,{"+k.row("model slope")+"}*(1+{sensitivity}),NA())", sheet.Number(p.slope))
		if !c.isBent() {
			return
		}
		level := ""
		if i > 0 {
			level = fmt.Sprintf("{%s#%d}+({%s#%[2]d}-%[4]s)*{piece from}", k.row("level"), i-1, k.row("slope"), cells.slope)
		}
		score := curve.score(i, c.Optimum.CostMargin, cells)
		row.compute(k.row("level"), level, sheet.Number(p.level))
		row.compute(k.row("peak"), cells.peakFormula(), sheet.Number(p.peak(c.Optimum.CostMargin)))
		row.compute(k.row("score"), score.Formula, score)
	}
}

func (c *scenarioColumn) profitMargin(k curve) string {
	if !c.isBent() {
		return "-1/{" + k.row("slope") + "}"
	}
	return atHighest("{"+k.row("peak")+":}", "{"+k.row("score")+":}")
}

// ofPieceAt is the cell, in a group of rows, of the piece just above a price.
func (c *scenarioColumn) ofPieceAt(group, price string) string {
	if !c.isBent() {
		return "{" + group + "#0}"
	}
	return fmt.Sprintf("INDEX({%s:},MATCH(%s,{piece from:},1))", group, price)
}

func (c *scenarioColumn) logDemandAt(price string) string {
	return c.ofPieceAt(central.row("level"), price) + "+" + c.ofPieceAt(central.row("slope"), price) + "*" + price
}

// demandAt follows model.Curve.Bookings.
func (c *scenarioColumn) demandAt(price string) string {
	if !c.isBent() {
		return "{adjusted demand}*EXP({" + central.row("slope") + "#0}*(" + price + "-{reference price}))"
	}
	return "{adjusted demand}*EXP(" + c.logDemandAt(price) + "-{reference level})"
}
