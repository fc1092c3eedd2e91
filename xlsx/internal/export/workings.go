package export

import (
	"fmt"
	"strings"

	"farebench/scenario"
	"farebench/xlsx/internal/record"
	"farebench/xlsx/internal/sheet"
)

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

	w.addWorkings("lowest price", "Model: lowest price seen", 1)
	w.addWorkings("highest price", "Model: highest price seen", 1)
	w.addWorkings("lowest tried", "Model: lowest price that counts as tried on this day", 1)
	w.addWorkings("highest tried", "Model: highest price that counts as tried on this day", 1)
	w.addWorkings("reference price", "Model: reference price", 1)
	w.addWorkings("model demand", "Model: demand at the reference price, or 1 where none is known", 1)
	w.addWorkings("adjusted demand", "Adjusted demand at the reference price", 1)
	w.layOutCurves()
	w.addPieceRows(frat5Step, "FRAT5: rise in price on piece %d")
	if w.ladder != nil {
		w.layOutFareWorkings()
	}
}

func (c *scenarioColumn) fillWorkings() {
	c.set("exported number", sheet.Number(float64(c.index+1)))
	c.compute("baseline name", "{$"+nameRow+"}", sheet.Text(c.state.Name(c.state.Baseline())))
	if c.Err != nil {
		return
	}
	c.fillChecks()
	reference := c.Demand.ReferencePrice()
	c.set("lowest price", sheet.Number(c.Forecast.Segment.LowestPrice))
	c.set("highest price", sheet.Number(min(c.Forecast.Segment.HighestPrice, 1e99)))
	lowestTried, highestTried := c.TriedPrices()
	c.set("lowest tried", sheet.Number(lowestTried))
	c.set("highest tried", sheet.Number(min(highestTried, 1e99)))
	c.set("reference price", sheet.Number(reference))
	c.set("model demand", sheet.Number(c.Forecast.Demand.Bookings(reference)))
	adjusted := "{model demand}*(1+{demand_adjustment})"
	if c.has(scenario.Strength) {
		adjusted += "*{" + scenario.Strength + "}"
	}
	c.compute("adjusted demand", adjusted, sheet.Number(c.Demand.Bookings(reference)))
	c.fillCurves()
	c.fillFrat5Steps()
	if c.ladder != nil {
		c.fillFareWorkings()
	}
}

func (c *scenarioColumn) fillChecks() {
	var usable, fixed, live []string
	for _, in := range c.state.Inputs() {
		changed := fmt.Sprintf("{%s}<>{%s}", in.Name, exported(in.Name))
		if c.state.Cell(c.index, in.Name).Formula { // the workbench rounds a formula's value to 12 digits
			changed = fmt.Sprintf("ABS(N({%s})-N({%s}))>%s*ABS(N({%[2]s}))", in.Name, exported(in.Name), tie)
		}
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
