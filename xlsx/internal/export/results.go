package export

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"farebench/pricing"
	"farebench/scenario"
	"farebench/xlsx/internal/sheet"
)

// The factors by which two amounts may differ and still count as equal.
var (
	tie      = sheet.Literal(pricing.Tie)
	justLess = "(1-" + tie + ")"
	justMore = "(1+" + tie + ")"
)

// fareFormulas read the ladder's workings, where a rank of 0 stands for a closed flight.
var fareFormulas = map[string]string{
	scenario.Class:          ofRank("offered rank", `"closed"`, classAt("offered rank")),
	scenario.Fare:           ofRank("offered rank", `"closed"`, valueAt("offered rank", "ladder fare")),
	scenario.FareDemand:     ofRank("offered rank", "0", valueAt("offered rank", "ladder demand")),
	scenario.FareGap:        `IF(MAX({ladder fare:})=0,"",IF({offered rank}={best rank},0,{rule gap}))`,
	scenario.FareMargin:     ofRank("offered rank", "0", valueAt("offered rank", "ladder margin")),
	scenario.BestClass:      ofRank("best rank", `"closed"`, classAt("best rank")),
	scenario.BestFare:       ofRank("best rank", `"closed"`, valueAt("best rank", "ladder fare")),
	scenario.BestFareMargin: ofRank("best rank", "0", valueAt("best rank", "ladder margin")),
}

func ofRank(rank, closed, open string) string {
	return fmt.Sprintf(`IF(MAX({ladder fare:})=0,"",IF({%s}=0,%s,%s))`, rank, closed, open)
}

func valueAt(rank, group string) string {
	return fmt.Sprintf("INDEX({%s:},MATCH({%s},{ladder rank:},0))", group, rank)
}

// classAt has CLASSES where the scenario's block of the Ladder sheet goes.
func classAt(rank string) string {
	return fmt.Sprintf(`INDEX(CLASSES,1+MATCH({%s},{ladder rank:},0))&""`, rank)
}

func (c *scenarioColumn) resultFormula(name string) string {
	const atOwnPrice = `IF(ISNUMBER({own_price}),%s,"")`
	switch name {
	case scenario.ProfitMargin:
		return c.profitMargin(central)
	case scenario.CostMargin:
		return "({alpha0}+{bidprice})/(1-{alpha1})"
	case scenario.VariablePart:
		return "{alpha0}/(1-{alpha1})"
	case scenario.BidpricePart:
		return "{bidprice}/(1-{alpha1})"
	case scenario.OptimalPrice:
		return "{profit_margin}+{cost_margin}"
	case scenario.OptimalPriceLow:
		return "MAX(MIN({cost_margin}+(" + c.profitMargin(steep) + "),{optimal_price}),0)"
	case scenario.OptimalPriceHigh:
		return "MAX({cost_margin}+(" + c.profitMargin(flat) + "),{optimal_price})"
	case scenario.RangeLow:
		return "MAX(" + c.rangeEnd(lowEnd) + ",0)"
	case scenario.RangeHigh:
		return c.rangeEnd(highEnd)
	case scenario.Demand:
		return c.demandAt("{optimal_price}")
	case scenario.Elasticity:
		return "{slope}*{optimal_price}"
	case scenario.Slope:
		return c.ofPieceAt(central.row("slope"), "{optimal_price}*"+justMore)
	case scenario.ExpectedRevenue:
		return "{demand}*" + netRevenue("{optimal_price}")
	case scenario.ExpectedMargin:
		return "{demand}*(1-{alpha1})*{profit_margin}"
	case scenario.Frat5:
		return frat5Formula
	case scenario.BaseFare:
		return c.baseFareFormula()
	case scenario.PivotPrice:
		return "{reference price}"
	case scenario.Notes:
		return c.notes()
	case scenario.OwnPriceDemand:
		return fmt.Sprintf(atOwnPrice, c.demandAt("{own_price}"))
	case scenario.OwnPriceMargin:
		return fmt.Sprintf(atOwnPrice, c.marginAt("{own_price}"))
	case scenario.OwnPriceLoss:
		return fmt.Sprintf(atOwnPrice, "MAX({expected_margin}-{own_price_margin},0)")
	case scenario.Warnings:
		return c.warnings()
	}
	if c.ladder == nil {
		return ""
	}
	return strings.ReplaceAll(fareFormulas[name], "CLASSES", c.blockRef(classColumn))
}

func netRevenue(price string) string { return "((1-{alpha1})*" + price + "-{alpha0})" }

func (c *scenarioColumn) marginAt(price string) string {
	return c.demandAt(price) + "*(" + netRevenue(price) + "-{bidprice})"
}

func (c *scenarioColumn) fillResults() {
	for _, f := range c.outputs() {
		shown, formula := valueCell(f, f.Of(c.Result)), ""
		if !c.lacks(f.Name) {
			formula = c.resultFormula(f.Name)
		}
		if f.Name == scenario.Warnings || f.Name == scenario.Notes {
			shown = shown.As(sheet.Quiet).Wrapped()
		} else if f.Name == scenario.Fare && c.ladder == nil {
			shown = sheet.Text("no ladder").As(sheet.Quiet)
		}
		c.compute(f.Name, formula, shown)
	}
	for _, f := range c.state.SeatOutputs() {
		if c.has(f.Name) {
			c.set(f.Name, valueCell(f, f.Of(c.Result)))
		}
	}
	if c.Err != nil {
		c.set(statusRow, sheet.Text("No price"))
		return
	}
	c.compute(statusRow, `IF({usable inputs}=0,"Check inputs and fares",IF({flight changed}=1,"Reopen in Farebench",IF({optimal_price}>0,"","No price")))`, sheet.Cell{})
}

// asExported is a warning for a sheet of plain values. It shows when the scenario was edited after the export.
func (c *scenarioColumn) asExported() sheet.Cell {
	return sheet.Cell{}.As(sheet.Warning).From(c.farFormula(
		`IF({anything changed}=1,"The scenario has changed since these values were worked out. Open the workbook in Farebench and export it again.","")`))
}

// flight describes the inputs that need the model, as in "AAA-BBB, Thu 15 Jan 2026, 07:00, days to go 14".
func (c *scenarioColumn) flight(include func(*scenario.Input) bool) string {
	var parts []string
	for _, in := range c.state.Inputs() {
		value := in.Of(c.Result)
		if isLive(in) || !value.Known || !include(in) {
			continue
		}
		text := in.Format(value)
		if !slices.Contains([]string{scenario.Market, scenario.DepartureDate, scenario.DepartureTime}, in.Name) {
			text = in.Label + " " + text
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, ", ")
}

// title names the scenario and its flight.
func (c *scenarioColumn) title() string {
	flight := c.flight(func(in *scenario.Input) bool { return in.Name != scenario.BookingDate && in.Name != scenario.SeatsLeft })
	return c.state.Name(c.index) + " (" + cmp.Or(flight, "all data") + ")"
}
