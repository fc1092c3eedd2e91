package export

import (
	"fmt"
	"slices"
	"strings"

	"farebench/scenario"
)

// A textList is a formula that joins the texts whose conditions hold.
type textList []string

// add takes the formula of a text, and a condition that is empty when the text always shows.
func (l *textList) add(condition, text string) {
	if text = `"; "&` + text; condition != "" {
		text = "IF(" + condition + "," + text + `,"")`
	}
	*l = append(*l, text)
}

func (l *textList) formula() string {
	if len(*l) == 0 {
		return `""`
	}
	return "MID(" + strings.Join(*l, "&") + ",3,999)"
}

// remarks are the scenario's warnings and notes of one kind.
func (c *scenarioColumn) remarks(kind scenario.WarningKind) []scenario.Warning {
	return slices.DeleteFunc(append(c.Warnings(), c.Notes()...), func(w scenario.Warning) bool { return w.Kind != kind })
}

func (c *scenarioColumn) warns(kind scenario.WarningKind) bool { return len(c.remarks(kind)) > 0 }

// keep adds the remarks of a kind that the scenario has now, to show while a condition holds.
func (c *scenarioColumn) keep(list *textList, kind scenario.WarningKind, condition string) {
	for _, w := range c.remarks(kind) {
		list.add(condition, quoted(w.String()))
	}
}

// warnings copies those that no editable input can change, and writes the others as formulas that match package
// scenario.
func (c *scenarioColumn) warnings() string {
	const above, below = "{highest price}*", "{lowest price}*"
	var list textList
	c.keep(&list, scenario.ModelCaveat, "")
	if c.Value(scenario.SuggestedBidprice).Known {
		list.add("{suggested_bidprice}-{bidprice}>0.01*{optimal_price}", `"bidprice below the value of the seats left"`)
	}
	c.keep(&list, scenario.SoldOut, "")
	list.add("{optimal_price}>"+above+justMore, `"optimal price above the prices seen"`)
	list.add("{optimal_price}<"+below+justLess, `"optimal price below the prices seen"`)
	if c.isBent() && c.Model().Origin.Settings.PriceKnots == 0 {
		list.add(fmt.Sprintf("ABS({optimal_price}/{piece from#%d}-1)<%s", len(c.knots()), tie), `"optimal price at the top of the prices seen"`)
	}
	list.add("AND(ISNUMBER({own_price}),OR({own_price}>"+above+justMore+",{own_price}<"+below+justLess+"))", `"own price outside the prices seen"`)
	if c.ladder != nil {
		list.add("AND(ISNUMBER({fare}),OR({fare}>"+above+"2,{fare}<"+below+"0.5))", `"fare far outside the prices seen"`)
		list.add(`{fare}="closed"`, `"flight closed"`)
	}
	untried := func(price string) string { // N gives 0 for an empty own price and for a closed flight
		return fmt.Sprintf("AND(%[1]s>0,%[1]s>=%[2]s,%[1]s<=%[3]s,OR(%[1]s<{lowest tried},%[1]s>{highest tried}))", "N("+price+")", below+justLess, above+justMore)
	}
	list.add("OR("+untried("{own_price}")+`,IF(OR(ISNUMBER({fare}),{fare}="closed"),`+untried("{fare}")+","+untried("{optimal_price}")+"))",
		`"price untried this many days out"`)
	c.keep(&list, scenario.CostsUnknown, "AND({alpha0}=0,{alpha1}=0)")
	c.keep(&list, scenario.OutOfScope, "")
	c.keep(&list, scenario.InputWithoutEffect, "")
	return list.formula()
}

func (c *scenarioColumn) notes() string {
	var list textList
	c.keep(&list, scenario.AssumesNotFull, "{bidprice}=0")
	for _, w := range c.remarks(scenario.BidpriceFromSeats) { // only Farebench can value the seats again
		list.add("{bidprice}={"+exported(scenario.Bidprice)+"}", quoted(w.String())+`&IF({anything changed}=1,", as exported","")`)
	}
	if c.isBent() {
		list.add("{second peak}>0", fmt.Sprintf(`FIXED({second peak},%d)&" earns nearly the same"`, c.state.Field(scenario.OptimalPrice).Decimals))
	}
	c.keep(&list, scenario.NoDemand, "")
	return list.formula()
}
