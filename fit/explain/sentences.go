package explain

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"farebench/fit/internal/confidence"
	"farebench/fit/model"
	"farebench/internal/numfmt"
)

// Findings are what an analyst should know of a segment's fit, a sentence or two each, where they apply: price
// sensitivity, the curve's shape, flight strength, the instrument, the correction and dispersion.
// The findings on turbulence are in the report itself, and the verdict is in the segment.
func Findings(report *model.Report, settings model.Settings) []Fact {
	findings := []Fact{{"Sensitivity", sensitivity(report.Demand.Slope)}}
	if report.Bent {
		findings = append(findings, Fact{"Shape", "Demand is not exponential: the sensitivity differs between low and high prices."})
	}
	if report.Strength != nil {
		findings = append(findings, Fact{"Flight strength", strength(report.Strength)})
	}
	if len(report.AdvancePurchase) > 0 {
		findings = append(findings, Fact{"Advance purchase", advancePurchase(report.AdvancePurchase)})
	}
	findings = append(findings, Fact{"Instrument", instrument(report, settings)})
	if report.Uncorrected != nil {
		findings = append(findings, Fact{"Correction", correction(report, settings)})
	}
	return append(findings, Fact{"Dispersion", dispersion(report.Demand.Dispersion)})
}

func strength(s *model.StrengthSize) string {
	const noticeable = 0.02
	var parts []string
	if s.Lasting >= noticeable || s.Wandering < noticeable {
		parts = append(parts, fmt.Sprintf("by %s from its first selling day to its last", numfmt.Percent(s.Lasting, 0)))
	}
	if s.Wandering >= noticeable {
		parts = append(parts, fmt.Sprintf("by %s for about %.0f days at a time", numfmt.Percent(s.Wandering, 0), s.Memory))
	}
	return "A flight's demand typically differs from that of similar flights " + strings.Join(parts, ", and ") + "."
}

func advancePurchase(steps []float64) string {
	var days []string
	for _, step := range slices.Backward(steps) {
		days = append(days, numfmt.Fixed(step, 0))
	}
	return "Prices step up when fewer than " + strings.Join(days, ", then ") + " days are left."
}

func sensitivity(slope model.Coefficient) string {
	steep, flat := slope.Estimate-confidence.Z95*slope.StandardError, slope.Estimate+confidence.Z95*slope.StandardError
	if !(flat < 0) {
		return "The data cannot rule out that bookings ignore the price, so the profit margin means little."
	}
	margin := -1 / slope.Estimate
	rise := numfmt.Step(margin / 10)
	return fmt.Sprintf("A price rise of %s loses %s of bookings, which makes the typical profit margin %s (95%%: %s to %s).",
		numfmt.Significant(rise, 1), numfmt.Percent(-math.Expm1(slope.Estimate*rise), 1),
		amount(margin, margin), amount(-1/steep, margin), amount(-1/flat, margin))
}

func instrument(report *model.Report, settings model.Settings) string {
	const risk = "If prices went up on single days of strong demand, the profit margin is too high."
	f, name := numfmt.Significant(report.InstrumentF, 2), settings.InstrumentName()
	switch {
	case report.FirstStage == nil && settings.Endogeneity == model.OneStage:
		return "The endogeneity correction was turned off, so the fit has one stage. " + risk
	case report.FirstStage == nil:
		return fmt.Sprintf("The data hold no usable %s to serve as the instrument, so the fit has one stage. %s", name, risk)
	case report.InstrumentF < model.WeakInstrument:
		return fmt.Sprintf("The %s hardly moves the price (F = %s, and %d is needed), so the fit has one stage. %s", name, f, model.WeakInstrument, risk)
	case report.Uncorrected == nil:
		return fmt.Sprintf("The %s moves the price (F = %s), but the fit does not use it, and has one stage. %s", name, f, risk)
	case report.BidpriceFollowsSales && settings.Instrument == "":
		return fmt.Sprintf("The bidprice moves the price (F = %s), but it follows each flight's own sales. It can correct only for shocks of one day.", f)
	default:
		return fmt.Sprintf("The %s moves the price (F = %s). That does not show that it is free of this market's own demand.", name, f)
	}
}

func correction(report *model.Report, settings model.Settings) string {
	with, without := -1/report.Demand.Slope.Estimate, -1/report.Uncorrected.Slope.Estimate
	margins := fmt.Sprintf("The typical profit margin is %s with the endogeneity correction and %s without.",
		amount(with, with), amount(without, with))
	beta := residualCoefficient(report)
	clearly := math.Abs(beta.Estimate) > confidence.Z95*beta.StandardError
	switch {
	case (report.BidpriceFollowsSales || report.PriceFollowsSales) && report.Strength != nil:
		return margins + " Prices went up on flights that sold well, so without it customers look less sensitive than they are."
	case report.BidpriceFollowsSales && settings.Instrument == "" && (settings.Strength == model.StrengthOff || settings.Endogeneity == model.Paper):
		return margins + " Neither can be trusted, since the bidprice follows each flight's own sales and flight strength is left out."
	case clearly && with < without && beta.Estimate > 0:
		return margins + " Prices went up when demand was strong, so without it customers look less sensitive than they are."
	case clearly && with > without && beta.Estimate < 0:
		return margins + " Prices went down when demand was strong, so without it customers look more sensitive than they are."
	case clearly:
		return margins + " Prices moved with demand that the data do not show."
	case settings.Endogeneity == model.Paper:
		return margins + " The paper's correction cannot see prices that went up with demand; the structural one can."
	default:
		return margins + " There is no evidence that prices followed demand."
	}
}

// residualCoefficient is β.
func residualCoefficient(report *model.Report) model.Coefficient {
	if i := slices.IndexFunc(report.Demand.Coefficients, func(c model.Coefficient) bool { return c.Name == "ξ" }); i >= 0 {
		return report.Demand.Coefficients[i]
	}
	return model.Coefficient{}
}

func dispersion(d float64) string {
	const nearChance = 1.1
	if d < nearChance {
		return fmt.Sprintf("Bookings vary no more than expected by chance (dispersion %.2f).", d)
	}
	return fmt.Sprintf("Bookings vary %.1f times as much as expected by chance, and the intervals allow for it.", d)
}

// amount writes money as finely as suits a currency in which scale is a usual amount.
func amount(x, scale float64) string {
	return numfmt.Fixed(x, numfmt.Decimals(scale))
}
