package export

import (
	"fmt"
	"math"

	"farebench/scenario"
	"farebench/xlsx/internal/sheet"
)

// frat5Step names the rows that say how much of the way from the base fare to half its demand lies on each piece.
const frat5Step = "frat5 step"

const frat5Formula = "1+SUM({" + frat5Step + ":})/{base_fare}"

// baseFareFormula follows scenario's: the ladder's lowest fare, or else a price of the model.
func (c *scenarioColumn) baseFareFormula() string {
	ofModel := "IF({lowest price}>0,{lowest price},{reference price})"
	if c.ladder == nil {
		return ofModel
	}
	return "IF(MAX({ladder fare:})=0," + ofModel + ",SUMPRODUCT(MIN({ladder fare:}+" + huge + "*({ladder fare:}<=0))))"
}

// fillFrat5Steps follows sensitivity.Frat5Of.
func (c *scenarioColumn) fillFrat5Steps() {
	knots, base := c.knots(), c.Value(scenario.BaseFare).Number
	halved, slope := base*c.Value(scenario.Frat5).Number, central.row("slope")
	for i := range len(knots) + 1 {
		toFall, start, from, to := "LN(2)", "{base_fare}", base, math.Inf(1)
		if i > 0 {
			toFall += fmt.Sprintf("+SUMPRODUCT({%s#0}:{%[1]s#%d},{%s#0}:{%[3]s#%[2]d})", slope, i-1, frat5Step)
			start, from = "MAX({base_fare},{piece from})", max(base, knots[i-1])
		}
		formula := "-(" + toFall + ")/{" + slope + "}"
		if i < len(knots) {
			formula, to = "MIN("+formula+",{piece to}-"+start+")", knots[i]
		}
		c.nth(i).compute(frat5Step, "MAX("+formula+",0)", sheet.Number(max(min(halved, to)-from, 0)))
	}
}
