// Package verdict judges, from a segment's report, whether its prices can be used.
package verdict

import (
	"fmt"
	"math"
	"strings"

	"farebench/fit/internal/confidence"
	"farebench/fit/model"
	"farebench/internal/numfmt"
)

// wideInterval is the half-width of the slope's interval, as a share of the slope, from which it is a reason for care.
const wideInterval = 0.25

const priceTest = "Run a randomised price test (workbench trial plan), and fit with --instrument on its arm."

// A doubt is one reason not to trust a fit.
type doubt struct {
	grade         model.Grade
	cause, remedy string
}

type judge struct {
	*model.Report
	hasFlights bool
	settings   model.Settings
}

// Judge gives the verdict. hasFlights says that the rows could be followed along flights, and strength was looked for.
func Judge(report *model.Report, settings model.Settings, hasFlights bool) model.Verdict {
	j := judge{report, hasFlights, settings}
	verdict := model.Verdict{Grade: model.Usable, Headline: "These prices can be used.", Reasons: j.grounds()}
	for i, d := range j.doubts() {
		switch {
		case i > 0:
			verdict.Reasons = append(verdict.Reasons, d.cause)
		case d.grade == model.Unreliable:
			verdict.Grade, verdict.Headline = d.grade, "Do not set prices from this fit. "+d.cause
		default:
			verdict.Grade, verdict.Headline = d.grade, "Use these prices with care. "+d.cause
		}
		if !strings.Contains(strings.Join(verdict.Reasons, " "), d.remedy) {
			verdict.Reasons = append(verdict.Reasons, d.remedy)
		}
	}
	return verdict
}

func (j judge) instrumented() bool { return j.Uncorrected != nil }

// cleanInstrument reports whether the fit used an instrument that the data give no reason to doubt.
func (j judge) cleanInstrument() bool {
	return j.instrumented() && (j.settings.Instrument != "" || !j.BidpriceFollowsSales)
}

// doubts lists what applies, the gravest first.
func (j judge) doubts() (doubts []doubt) {
	add := func(applies bool, grade model.Grade, cause, remedy string) {
		if applies {
			doubts = append(doubts, doubt{grade, cause, remedy})
		}
	}
	slope := j.Demand.Slope
	reach := confidence.Z95 * slope.StandardError / -slope.Estimate
	responds := reach >= 0 && reach < 1
	add(!responds, model.Unreliable, "The data do not show that bookings fall as the price rises.", priceTest)

	ownInstrument := j.instrumented() && j.settings.Instrument != ""
	ignoresFeedback := (j.BidpriceFollowsSales || j.PriceFollowsSales) && !j.hasFlights && !ownInstrument
	add(ignoresFeedback, model.Unreliable, "Prices here follow each flight's own sales, and the fit leaves flight strength out, so its prices can be far too high.",
		"Flight strength needs at least 10 flights, and neither --strength off nor --endogeneity paper.")

	// A seller would gain by raising any price at which demand is inelastic, so such an estimate is more likely biased than true.
	inelastic := fmt.Sprintf("Demand comes out inelastic at the prices charged (elasticity %.2f): 10%% more would lose only %s of bookings.",
		j.Elasticity, numfmt.Percent(-j.Elasticity/10, 0))
	clearly := j.Elasticity*(1+reach) > -1
	suspect := !j.instrumented() || clearly && !j.cleanInstrument()
	add(responds && j.Elasticity > -1 && suspect, model.Unreliable, inelastic+" That is more likely a bias than the truth.", priceTest)
	add(responds && j.Elasticity > -1 && !suspect, model.UseCare, inelastic+" Raise prices in steps.", priceTest)

	add(!j.instrumented(), model.UseCare, "No instrument corrects for prices that rose on single days of strong demand, so the margin may be too high.",
		"Add a bidprice column, or name another instrument with --instrument.")
	add(j.instrumented() && j.settings.Endogeneity == model.Paper, model.UseCare,
		"The paper's correction cannot see prices that rose with demand.", "Compare with the default fit.")
	add(j.Data.Intervals, model.UseCare, "The snapshots lie days apart and miss the price changes in between, so prices can come out too high, and their intervals too narrow.",
		"Fit on daily snapshots if there are any.")
	add(responds && reach > wideInterval, model.UseCare, fmt.Sprintf("The price sensitivity is known only to within %s.", numfmt.Percent(reach, 0)),
		"Add more history, or more changes of price.")
	return doubts
}

// grounds say what the slope rests on.
func (j judge) grounds() (reasons []string) {
	compared := "similar flights and days"
	if j.Strength != nil {
		compared += ", once each flight's strength is allowed for"
	}
	name := j.settings.InstrumentName()
	if j.instrumented() && j.Correction > 0.5 {
		reasons = append(reasons, fmt.Sprintf("The slope rests on price changes that the %s caused between %s.", name, compared))
	} else {
		reasons = append(reasons, fmt.Sprintf("The slope rests on all price differences between %s.", compared))
	}
	reasons = append(reasons, j.margins()...)
	switch {
	case j.BidpriceFollowsSales:
		reasons = append(reasons, "The bidprice follows each flight's own sales, so by itself it is not a valid instrument, whatever its F statistic.")
	case j.PriceFollowsSales:
		reasons = append(reasons, "Prices follow each flight's own sales, so high prices go with strong flights.")
	}
	if j.cleanInstrument() {
		reasons = append(reasons, fmt.Sprintf("The fit assumes that the %s does not move with this market's own demand. Its F statistic cannot show that.", name))
	}
	return reasons
}

// margins say how far each correction moves the profit margin.
func (j judge) margins() []string {
	var steps []string
	add := func(slope model.Coefficient, with string) {
		if slope.Estimate < 0 {
			margin := -1 / slope.Estimate
			steps = append(steps, numfmt.Fixed(margin, numfmt.Decimals(math.Abs(1/j.Demand.Slope.Estimate)))+" with "+with)
		}
	}
	add(j.OneStageSlope, "one stage")
	add(j.InstrumentSlope, "the instrument")
	switch {
	case j.Strength != nil && j.instrumented():
		add(j.Demand.Slope, "flight strength too")
	case j.Strength != nil:
		add(j.Demand.Slope, "flight strength")
	}
	if len(steps) < 2 {
		return nil
	}
	return []string{"The typical profit margin is " + strings.Join(steps[:len(steps)-1], ", ") + " and " + steps[len(steps)-1] + "."}
}
