package export

import (
	"fmt"
	"math"
	"strings"

	"farebench/fit/model"
	"farebench/scenario"
	"farebench/xlsx/internal/record"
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

func (c *column) unadjusted(k curve) *model.Curve {
	switch k {
	case steep:
		return &c.Forecast.Steep
	case flat:
		return &c.Forecast.Flat
	}
	return &c.Forecast.Demand
}

func (c *column) knots() []float64 { return c.Demand.Knots() }

// addWorkings appends so many folded rows. A %d in the label takes the number of each.
func (w *workbook) addWorkings(name, label string, count int) {
	for i := range count {
		w.scenarios.Fold(w.addRow(name, strings.Replace(label, "%d", fmt.Sprint(i+1), 1), sheet.Quiet))
	}
}

func (w *workbook) layOutWorkings() {
	w.addRow("heading of workings", "WORKINGS (open with + in the margin)", sheet.Section)
	w.addWorkings("exported number", record.NumberLabel, 1)
	w.addWorkings("baseline name", record.BaselineLabel, 1)
	for _, in := range w.state.Inputs() {
		w.addWorkings(exported(in.Name), "As exported: "+w.label(w.rows[in.Name].first), 1)
	}
	w.addWorkings("exported fares", "Sum of the ladder's entries as exported", 1)
	w.addWorkings("usable inputs", "Check: inputs are usable", 1)
	w.addWorkings("flight changed", "Check: a fixed input has changed", 1)
	w.addWorkings("anything changed", "Check: anything has changed", 1)

	knots := 0
	for _, c := range w.priced() {
		knots = max(knots, len(c.knots()))
	}
	w.addWorkings("lowest price", "Model: lowest price seen", 1)
	w.addWorkings("highest price", "Model: highest price seen", 1)
	w.addWorkings("reference price", "Model: reference price", 1)
	w.addWorkings("model demand", "Model: demand at the reference price", 1)
	w.addWorkings("price knot", "Model: price knot %d", knots)
	for _, k := range curveKinds {
		w.addWorkings(k.row("model slope"), "Model: "+strings.ToLower(string(k))+" slope %d", knots+1)
	}
	w.addWorkings("adjusted demand", "Adjusted demand at the reference price", 1)
	for _, k := range curveKinds {
		w.addWorkings(k.row("slope"), k.row("slope %d, adjusted"), knots+1)
		if knots > 0 {
			w.addWorkings(k.row("peak"), k.row("piece %d: profit margin at its peak"), knots+1)
			w.addWorkings(k.row("height"), k.row("piece %d: demand times that margin"), knots+1)
		}
	}
	if w.ladder != nil {
		w.layOutFareWorkings()
	}
}

func (c *column) fillWorkings() {
	c.set("exported number", sheet.Number(float64(c.index+1)))
	c.compute("baseline name", "{$"+nameRow+"}", sheet.Text(c.state.Name(c.state.Baseline())))
	if c.Err != nil {
		return
	}
	c.fillChecks()
	reference := c.Demand.ReferencePrice()
	c.set("lowest price", sheet.Number(c.Forecast.Segment.LowestPrice))
	c.set("highest price", sheet.Number(c.Forecast.Segment.HighestPrice))
	c.set("reference price", sheet.Number(reference))
	c.set("model demand", sheet.Number(c.Forecast.Demand.Bookings(reference)))
	adjusted := "{model demand}*(1+{demand_adjustment})"
	if c.has(scenario.Strength) {
		adjusted += "*{" + scenario.Strength + "}"
	}
	c.compute("adjusted demand", adjusted, sheet.Number(c.Demand.Bookings(reference)))
	for i, knot := range c.knots() {
		c.nth(i).set("price knot", sheet.Number(knot))
	}
	for _, k := range curveKinds {
		c.fillCurve(k)
	}
	if c.ladder != nil {
		c.fillFareWorkings()
	}
}

func (c *column) fillChecks() {
	var usable, fixed, live []string
	for _, in := range c.state.Inputs() {
		changed := fmt.Sprintf("{%s}<>{%s}", in.Name, exported(in.Name))
		switch {
		case isLive(in):
			usable, live = append(usable, withinBounds(in)), append(live, changed)
		case in.Name == scenario.SeatsLeft: // they do not move the price
			live = append(live, changed)
		default:
			fixed = append(fixed, changed)
		}
	}
	if c.ladder != nil {
		usable = append(usable, c.faresAreUsable())
		live = append(live, "ABS(SUM({ladder fare:},{ladder revenue:},{ladder advance:})-{exported fares})>"+tie+"*{reference price}")
	}
	c.compute("usable inputs", "IF(AND("+strings.Join(usable, ",")+"),1,0)", sheet.Number(1))
	c.compute("flight changed", "IF(OR("+strings.Join(append(fixed, "1=0"), ",")+"),1,0)", sheet.Number(0))
	c.compute("anything changed", "IFERROR(IF(OR({flight changed}=1,"+strings.Join(live, ",")+"),1,0),1)", sheet.Number(0))
}

// fillCurve follows pricing.OptimalPrice: each piece between two knots has one peak, and the highest is the optimum.
func (c *column) fillCurve(k curve) {
	reference := c.Demand.ReferencePrice()
	adjusted := c.unadjusted(k).Adjusted(1+c.Value(scenario.Sensitivity).Number, c.Demand.Bookings(reference)/c.Forecast.Demand.Bookings(reference))
	knots, costMargin := c.knots(), c.Optimum.CostMargin
	for i := range len(knots) + 1 {
		piece, from := c.nth(i), math.Inf(-1)
		least, peak := "0", 0.0
		if i > 0 {
			from = knots[i-1]
			least, peak = fmt.Sprintf("MAX({price knot#%d}-{cost_margin},0)", i-1), max(from-costMargin, 0)
		}
		piece.set(k.row("model slope"), sheet.Number(c.unadjusted(k).Slope(from)))
		// With no slope there is no price, so an input that the workbench would refuse shows as #N/A.
		piece.compute(k.row("slope"), "IF({usable inputs}=1,{"+k.row("model slope")+"}*(1+{sensitivity}),NA())", sheet.Number(adjusted.Slope(from)))
		if len(knots) == 0 {
			return
		}
		formula := "MAX(-1/{" + k.row("slope") + "}," + least + ")"
		peak = max(-1/adjusted.Slope(from), peak)
		if i < len(knots) {
			formula, peak = "MIN("+formula+",{price knot}-{cost_margin})", min(peak, knots[i]-costMargin)
		}
		piece.compute(k.row("peak"), formula, sheet.Number(peak))
		piece.compute(k.row("height"), "{"+k.row("peak")+"}*"+c.demandAt(k, "({cost_margin}+{"+k.row("peak")+"})"),
			sheet.Number(peak*adjusted.Bookings(costMargin+peak)))
	}
}

func (c *column) profitMargin(k curve) string {
	if len(c.knots()) == 0 {
		return "-1/{" + k.row("slope") + "}"
	}
	return fmt.Sprintf("INDEX({%s:},MATCH(MAX({%s:}),{%[2]s:},0))", k.row("peak"), k.row("height"))
}

// demandAt follows model.Curve.Bookings.
func (c *column) demandAt(k curve, price string) string {
	slope := func(piece int) string { return fmt.Sprintf("{%s#%d}", k.row("slope"), piece) }
	terms := []string{slope(0) + "*(" + price + "-{reference price})"}
	for i := range c.knots() {
		terms = append(terms, fmt.Sprintf("(%s-%s)*(MAX(%s,{price knot#%d})-MAX({reference price},{price knot#%[4]d}))", slope(i+1), slope(i), price, i))
	}
	return "{adjusted demand}*EXP(" + strings.Join(terms, "+") + ")"
}

// slopeAt is the slope just above a price.
func (c *column) slopeAt(price string) string {
	formula := "{" + central.row("slope") + "#0}"
	for i := range c.knots() {
		formula = fmt.Sprintf("IF(%s>={price knot#%d},{%s#%d},%s)", price, i, central.row("slope"), i+1, formula)
	}
	return formula
}
