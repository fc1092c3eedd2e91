package explain

import (
	"fmt"
	"math"
	"slices"

	"farebench/fit/internal/confidence"
	"farebench/fit/model"
	"farebench/internal/numfmt"
)

// Findings are what an analyst should know of a segment's fit, a sentence or two each: price sensitivity, the
// instrument, the correction and dispersion, where they apply. The findings on turbulence are in the report itself.
func Findings(report *model.Report, settings model.Settings) []Fact {
	findings := []Fact{{"Sensitivity", sensitivity(report.Demand.Slope)}, {"Instrument", instrument(report, settings)}}
	if report.Uncorrected != nil {
		findings = append(findings, Fact{"Correction", correction(report, settings)})
	}
	return append(findings, Fact{"Dispersion", dispersion(report.Demand.Dispersion)})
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
	const risk = "If prices went up when demand was strong, the profit margin is too high."
	f := numfmt.Significant(report.InstrumentF, 2)
	switch {
	case report.FirstStage == nil && settings.Endogeneity == model.OneStage:
		return "The endogeneity correction was turned off, so the fit has one stage. " + risk
	case report.FirstStage == nil:
		return "The data hold no usable bidprice to serve as the instrument, so the fit has one stage. " + risk
	case report.InstrumentF < model.WeakInstrument:
		return fmt.Sprintf("The bidprice hardly moves the price (F = %s, and %d is needed), so the fit has one stage. %s",
			f, model.WeakInstrument, risk)
	default:
		return fmt.Sprintf("The bidprice moves the price enough to serve as the instrument (F = %s, and %d is needed).",
			f, model.WeakInstrument)
	}
}

func correction(report *model.Report, settings model.Settings) string {
	with, without := -1/report.Demand.Slope.Estimate, -1/report.Uncorrected.Slope.Estimate
	margins := fmt.Sprintf("The typical profit margin is %s with the endogeneity correction and %s without.",
		amount(with, with), amount(without, with))
	beta := residualCoefficient(report)
	clearly := math.Abs(beta.Estimate) > confidence.Z95*beta.StandardError
	switch {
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

// residualCoefficient is β, the one coefficient that the uncorrected stage lacks.
func residualCoefficient(report *model.Report) model.Coefficient {
	for _, c := range report.Demand.Coefficients {
		if !slices.ContainsFunc(report.Uncorrected.Coefficients, func(u model.Coefficient) bool { return u.Name == c.Name }) {
			return c
		}
	}
	return model.Coefficient{}
}

func dispersion(d float64) string {
	const nearChance = 1.1
	if d < nearChance {
		return fmt.Sprintf("Bookings vary no more than chance would have them (dispersion %.2f).", d)
	}
	return fmt.Sprintf("Bookings vary %.1f times as much as chance would have them, and the intervals allow for it.", d)
}

// amount writes money as finely as suits a currency in which scale is a usual amount.
func amount(x, scale float64) string {
	return numfmt.Fixed(x, numfmt.Decimals(scale))
}
