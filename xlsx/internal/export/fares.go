package export

import (
	"fmt"
	"math"

	"farebench/pricing"
	"farebench/scenario"
	"farebench/xlsx/internal/record"
	"farebench/xlsx/internal/sheet"
)

// layOutFareWorkings has a slot for each row of a scenario's block of the Ladder sheet. The fares can stand in any order and have gaps, so
// each gets a rank: 1 for the dearest, with equal fares in the order of their rows, and 0 for an empty slot or a fare
// whose advance purchase day has passed.
func (w *workbook) layOutFareWorkings() {
	slots := 0
	for _, c := range w.columns {
		slots = max(slots, c.block.Last.Row-c.block.First.Row+insertedRows)
	}
	w.addWorkings("first class", record.ClassLabel, 1)
	w.addWorkings("ladder fare", "Ladder %d: fare", slots)
	w.addWorkings("ladder revenue", "Ladder %d: net revenue", slots)
	w.addWorkings("ladder advance", "Ladder %d: advance purchase", slots)
	w.addWorkings("ladder on sale", "Ladder %d: fare, while it is on sale", slots)
	w.addWorkings("ladder rank", "Ladder %d: rank", slots)
	w.addWorkings("ladder demand", "Ladder %d: demand", slots)
	w.addWorkings("ladder margin", "Ladder %d: expected margin", slots)
	w.addWorkings("ladder covers", "Ladder %d: covers the bidprice", slots)
	w.addWorkings("ladder takings", "Ladder %d: demand times net revenue", slots)
	w.addWorkings("ladder closing", "Ladder %d: closes at, with no cheaper class", slots)
	w.addWorkings("next rank", "Rank under next-highest", 1)
	w.addWorkings("best rank", "Rank under best-margin", 1)
	w.addWorkings("offered rank", "Rank on offer", 1)
	w.addWorkings("rule gap", "Share of the best margin that next-highest misses", 1)
}

// faresAreUsable fails when an entry is text, a fare is not above zero, an advance purchase is out of range, or there are
// more fares than slots, or than rows to follow the baseline's with.
func (c *scenarioColumn) faresAreUsable() string {
	tests := fmt.Sprintf(`SUMPRODUCT(--(%s<>""))=COUNTIF({ladder fare:},">0"),SUMPRODUCT(--(%s<>""))=COUNT(%[2]s)`,
		c.blockRef(fareColumn), c.blockRef(ownRevenueColumn))
	tests += fmt.Sprintf(`,SUMPRODUCT(--(%s<>""))=COUNT(%[1]s),SUMPRODUCT(--({ladder advance:}<>ABS(ROUND({ladder advance:},0))))=0,MAX({ladder advance:})<=%d`,
		c.blockRef(advanceColumn), pricing.MaxAdvancePurchase)
	if c.followsFares() {
		tests += fmt.Sprintf(",SUMPRODUCT(ISNUMBER(%s)*(ROW(%[1]s)-MIN(ROW(%[1]s))+1>=ROWS(%s)))=0",
			c.baseline().blockRef(fareColumn), c.blockRef(fareColumn))
	}
	return tests
}

// daysLeft is the days to go, or NaN when the data have none.
func (c *scenarioColumn) daysLeft() float64 {
	if days := c.Value(scenario.DaysToDeparture); days.Known {
		return days.Number
	}
	return math.NaN()
}

// rank is the rank of the ladder's fare at an index, which must be on sale. That of pricing.Closed is 0.
func (c *scenarioColumn) rank(index int) sheet.Cell {
	return sheet.Number(float64(len(c.Ladder[:index+1].On(c.daysLeft()))))
}

// fillFareWorkings follows pricing.Ladder.OfferOn, where a tie goes to the higher rank.
func (c *scenarioColumn) fillFareWorkings() {
	classes, sum := c.Classes(), 0.0
	for i := range c.rows["ladder fare"].count {
		var class pricing.Class
		if i < len(classes) {
			class = classes[i]
		}
		c.nth(i).fillSlot(class)
		sum += class.Fare.Price + class.NetRevenue + float64(class.Fare.AdvancePurchase)
	}
	c.set("exported fares", sheet.Number(sum))
	first := ""
	if len(classes) > 0 {
		first = classes[0].Fare.Class
	}
	c.compute("first class", "INDEX("+c.blockRef(classColumn)+`,2)&""`, sheet.Text(first))

	const ranks, covers, last = "{ladder rank:}", "{ladder covers:}", "(1+MAX({ladder rank:}))"
	next := c.Ladder.OfferOn(c.daysLeft(), pricing.NextHighest, &c.Demand, c.Cost, c.Bidprice)
	lowestAbove := "SUMPRODUCT(MAX(" + ranks + "*" + covers + "*({ladder fare:}>={optimal_price}*" + justLess + ")))"
	dearest := last + "-SUMPRODUCT(MAX((" + last + "-" + ranks + ")*" + covers + "))"
	c.compute("next rank", "IF(SUM("+covers+")=0,0,MAX("+lowestAbove+","+dearest+"))", c.rank(next))
	const margins = "{ladder margin:}*({ladder margin:}>0)"
	c.compute("best rank", "SUMPRODUCT(MAX("+ranks+"*"+covers+"*("+margins+">=MAX({ladder margin:},0)*"+justLess+")))", c.rank(c.Best))
	c.compute("offered rank", `IF({rule}="best-margin",{best rank},{next rank})`, c.rank(c.Offer))
	gap, best := 0.0, valueAt("best rank", "ladder margin")
	if next != c.Best && classes[c.Best].ExpectedMargin > 0 {
		gap = 1 - classes[next].ExpectedMargin/classes[c.Best].ExpectedMargin
	}
	c.compute("rule gap", "IF({next rank}={best rank},0,IF("+best+">0,1-"+valueAt("next rank", "ladder margin")+"/"+best+",0))", sheet.Number(gap))
}

func (c *scenarioColumn) fillSlot(class pricing.Class) {
	var onSale, rank, covers float64
	var alone pricing.Class // as it would be with no cheaper class
	if class.Fare.Price > 0 && !class.Expired {
		onSale, rank = class.Fare.Price, c.rank(c.member).Number
		if c.Ladder[c.member:c.member+1].Offer(pricing.BestMargin, &c.Demand, c.Cost, c.Bidprice) != pricing.Closed {
			covers = 1
		}
		alone = c.Ladder[:c.member+1].ClassesOn(c.daysLeft(), &c.Demand, c.Cost, c.Bidprice)[c.member]
	}
	inBlock := func(column int) string { return fmt.Sprintf("INDEX(%s,%d)", c.blockRef(column), c.member+2) }
	filled := func(name, formula string, now float64) {
		c.compute(name, "IF({ladder on sale}>0,"+formula+",0)", sheet.Number(now))
	}
	c.compute("ladder fare", "IFERROR(N("+inBlock(fareColumn)+"),0)", sheet.Number(class.Fare.Price))
	own := inBlock(ownRevenueColumn)
	c.compute("ladder revenue", "IF({ladder fare}>0,IF(ISNUMBER("+own+"),"+own+","+netRevenue("{ladder fare}")+"),0)", sheet.Number(class.NetRevenue))
	c.compute("ladder advance", "IF({ladder fare}>0,N("+inBlock(advanceColumn)+"),0)", sheet.Number(float64(class.Fare.AdvancePurchase)))
	whileOnSale := "{ladder fare}"
	if !math.IsNaN(c.daysLeft()) {
		whileOnSale = "IF({" + scenario.DaysToDeparture + "}<{ladder advance},0,{ladder fare})"
	}
	c.compute("ladder on sale", whileOnSale, sheet.Number(onSale))
	filled("ladder rank", "SUMPRODUCT(--({ladder on sale:}>{ladder fare}))+SUMPRODUCT(--({ladder on sale#0}:{ladder on sale}={ladder fare}))", rank)
	filled("ladder demand", c.demandAt("{ladder fare}"), class.Demand)
	filled("ladder margin", "{ladder demand}*({ladder revenue}-{bidprice})", class.ExpectedMargin)
	filled("ladder covers", "IF({ladder revenue}>={bidprice}-"+tie+"*{ladder fare},1,0)", covers)
	filled("ladder takings", "{ladder demand}*{ladder revenue}", class.Demand*class.NetRevenue)
	filled("ladder closing", `IF({rule}="best-margin",`+bestMarginClosing+","+c.nextHighestClosing()+")", alone.Closes(c.Rule))
}

// The closing bidprices follow pricing.Ladder.Classes. Excel 2016 has no MINIFS, so a huge number masks a slot.
const (
	huge      = "1E+99"
	dearer    = "({ladder rank:}>0)*({ladder rank:}<{ladder rank})"
	sellsLess = dearer + "*({ladder demand:}<{ladder demand})"

	bestMarginClosing = "MIN({ladder revenue}," +
		"SUMPRODUCT(MIN(({ladder takings}-{ladder takings:})/({ladder demand}-{ladder demand:}+({ladder demand:}={ladder demand}))*" + sellsLess + "+" + huge + "*(1-" + sellsLess + ")))," +
		"IF(SUMPRODUCT((" + dearer + "-" + sellsLess + ")*({ladder revenue:}>{ladder revenue}))>0,-{ladder fare}," + huge + "))"
)

func (c *scenarioColumn) nextHighestClosing() string {
	const fare = "{ladder fare}"
	costMargin := fare + "+1/" + c.ofPieceAt(central.row("slope"), fare)
	if c.isBent() { // the optimum may jump into the fare's piece, or out of it
		costMargin = fmt.Sprintf("MAX(%s,MIN(%s,%s))", c.ofPieceAt("piece entered", fare), c.ofPieceAt("piece left", fare), costMargin)
	}
	atOptimum := netRevenue("(" + costMargin + ")")
	return "IF(SUMPRODUCT(" + dearer + "*({ladder revenue:}>={ladder revenue}))>0,MIN({ladder revenue}," + atOptimum + "),{ladder revenue})"
}
