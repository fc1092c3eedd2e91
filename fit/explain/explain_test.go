package explain

import (
	"slices"
	"strings"
	"testing"
	"time"

	"farebench/fit/model"
)

func coefficient(name string, estimate, standardError float64) model.Coefficient {
	return model.Coefficient{Name: name, Estimate: estimate, StandardError: standardError}
}

// twoStages has the first rows of the paper's Table 2, with a given β.
func twoStages(beta float64) *model.Report {
	return &model.Report{
		InstrumentF: 30625,
		FirstStage: &model.Stage{
			Coefficients: []model.Coefficient{coefficient("Intercept", 4.8223, 0.0022), coefficient("log(IV)", 0.07, 0.0004)},
			Smooths:      []model.Smooth{{Name: "t", DegreesOfFreedom: 7.24}}, AIC: 1457362,
		},
		Demand: model.Stage{
			Coefficients: []model.Coefficient{coefficient("Intercept", -2.0104, 0.3877), coefficient("ξ", beta, 0.0013)},
			Slope:        coefficient("", -0.0125, 0.001), AIC: 106957.9, Dispersion: 1,
		},
		Uncorrected: &model.Stage{
			Coefficients: []model.Coefficient{coefficient("Intercept", -1.8381, 0.1084)},
			Slope:        coefficient("", -0.01, 0.0005), AIC: 107131,
		},
	}
}

func lines(t Table) (text []string) {
	for _, row := range t.Rows {
		line := row.Name
		for stage := range t.Stages {
			line += " | " + row.Text(stage)
		}
		text = append(text, line)
	}
	return text
}

func TestEstimatesLineUpTheStagesByName(t *testing.T) {
	got := lines(Estimates(twoStages(-0.002)))
	want := []string{
		"Intercept | 4.8223 (0.0022) | -2.0104 (0.3877) | -1.8381 (0.1084)",
		"log(IV) | 0.0700 (0.0004) | - | -",
		"ξ | - | -0.0020 (0.0013) | -",
		"Mean price slope | - | -0.0125 (0.0010) | -0.0100 (0.0005)",
		"t | 7.2 | - | -",
	}
	if !slices.Equal(got[:len(want)], want) || !slices.Contains(got, "AIC | 1,457,362.0 | 106,957.9 | 107,131.0") ||
		!slices.Contains(got, "Instrument F | 30,625.0 | - | -") {
		t.Errorf("got:\n%s", strings.Join(got, "\n"))
	}
}

func TestASlopeInASmallCurrencyDoesNotReadAsZero(t *testing.T) {
	got := lines(Estimates(&model.Report{Demand: model.Stage{Slope: coefficient("", -1.2e-6, 1e-7)}}))
	if want := "Mean price slope | -0.0000012 (0.0000001)"; got[0] != want {
		t.Errorf("got %q, want %q", got[0], want)
	}
}

func TestFindingsFollowTheEstimates(t *testing.T) {
	weak, vague, cut := twoStages(0), twoStages(0), twoStages(-0.005)
	reacting := twoStages(-0.005)
	reacting.BidpriceFollowsSales, reacting.AdvancePurchase = true, []float64{7, 14}
	reacting.Strength = &model.StrengthSize{Lasting: 0.3, Wandering: 0.1, Memory: 20}
	cut.Uncorrected.Slope.Estimate = -0.02
	weak.InstrumentF, weak.Uncorrected = 3.2, nil
	vague.Demand.Slope.StandardError = 0.01
	for _, c := range []struct {
		report *model.Report
		mode   model.Endogeneity
		label  string
		want   string
	}{
		{twoStages(0.005), "", "Correction", "80.00 with the endogeneity correction and 100.00 without. Prices went up"},
		{cut, "", "Correction", "Prices went down"},
		{twoStages(-0.005), model.Paper, "Correction", "Prices moved with demand"},
		{twoStages(0.002), "", "Correction", "no evidence"},
		{twoStages(0), model.Paper, "Correction", "cannot see prices that went up"},
		{twoStages(0), "", "Instrument", "(F = 30,625). That does not show that it is free"},
		{reacting, "", "Instrument", "follows each flight's own sales"},
		{reacting, "", "Correction", "Prices went up on flights that sold well"},
		{reacting, "", "Flight strength", "by 30% from its first selling day to its last, and by 10% for about 20 days"},
		{reacting, "", "Advance purchase", "fewer than 14, then 7 days"},
		{weak, "", "Instrument", "hardly moves the price (F = 3.2"},
		{&model.Report{}, model.OneStage, "Instrument", "turned off"},
		{vague, "", "Sensitivity", "means little"},
		{weak, "", "Dispersion", "no more than expected by chance"},
	} {
		findings := Findings(c.report, model.Settings{Endogeneity: c.mode})
		if !slices.ContainsFunc(findings, func(f Fact) bool { return f.Label == c.label && strings.Contains(f.Text, c.want) }) {
			t.Errorf("no %s finding says %q: %q", c.label, c.want, findings)
		}
	}
}

func TestDataWritesEachRangeInItsOwnUnit(t *testing.T) {
	day := time.Date(2026, 1, 15, 0, 0, 0, 0, time.UTC)
	got := Data(model.Entry{Rows: 3600, Flights: 1, Bookings: 45}, &model.Report{Data: model.Data{
		FirstDeparture: day, LastDeparture: day.AddDate(0, 0, 7),
		Ranges: []model.Range{
			{Name: "Time", Axis: model.HourAxis, From: 7.5, To: 21},
			{Name: "Season", Axis: model.SeasonAxis, From: 334, To: 396},
			{Name: "Fuel", Axis: model.NumberAxis, From: 0.04567, To: 1200},
		},
	}})
	want := []Fact{
		{"Data", "3,600 rows, 1 flight, 45 bookings"}, {"Departures", "15 Jan 2026 to 22 Jan 2026"},
		{"Time", "07:30 to 21:00"}, {"Season", "1 Dec to 1 Feb"}, {"Fuel", "0.0457 to 1,200"},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
