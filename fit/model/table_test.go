package model_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/internal/sensitivity"
	"farebench/samples/simulator"
)

var aThursday = time.Date(2024, time.June, 13, 0, 0, 0, 0, time.UTC)

// withTable joins a table, whose rows are parted by |, to a model or to none. The result has been saved and opened.
func withTable(t *testing.T, text string, fitted *model.Model) (*model.Model, string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "given.csv")
	if err := os.WriteFile(path, []byte(strings.ReplaceAll(text, "|", "\n")), 0o600); err != nil {
		t.Fatal(err)
	}
	table, _, err := sensitivity.File{Path: path}.Read(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	m, notices, err := model.FromTable(table, fitted)
	if err == nil {
		err = m.Save(path)
	}
	if err != nil {
		t.Fatal(err)
	}
	opened, err := model.Open(path)
	if err != nil || opened.Fingerprint() != m.Fingerprint() {
		t.Fatalf("the saved model differs: %v", err)
	}
	return opened, strings.Join(notices, " ")
}

func forecastOf(t *testing.T, m *model.Model, market string, departure time.Time) model.Forecast {
	t.Helper()
	f := m.OpenFlight()
	f.Market, f.Departure, f.DaysToDeparture = market, departure, 10
	forecast, err := m.Forecast(f)
	if err != nil {
		t.Fatal(err)
	}
	return forecast
}

func fitMarkets(t *testing.T, earlier *model.Model, markets ...string) *model.Model {
	t.Helper()
	set := new(bookings.Set)
	for i, name := range markets {
		spec := simulator.Tiny(uint64(i + 1))
		spec.Name = name
		set.Markets = append(set.Markets, simulator.New(spec).History())
	}
	m, err := fit.Estimate(t.Context(), set, fit.Options{Earlier: earlier})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestATableInventsNoIntervalAndNoDemand(t *testing.T) {
	t.Parallel()
	m, _ := withTable(t, "market,weekday,elasticity,price,demand,alpha1|A-B,,-2,100,3,8%|A-B,Sat,-4,100,1,|C-D,Mon,-1.25,100,,", nil)
	with, saturday, without := forecastOf(t, m, "a/b", aThursday), forecastOf(t, m, "A-B", aThursday.AddDate(0, 0, 2)), forecastOf(t, m, "C-D", aThursday)
	if got := with.Demand.Bookings(150); math.Abs(got-3/math.E) > 1e-12 || with.Segment.Alpha1 != 0.08 || len(with.Caveats) > 0 || saturday.Demand.Slope(0) != -0.04 {
		t.Errorf("%v bookings, with %+v; on Saturday %+v", got, with, saturday.Demand)
	}
	if without.Demand.HasVolume() || !math.IsNaN(without.Demand.Bookings(100)) || without.Demand.OrUnitVolume().Bookings(100) != 1 {
		t.Errorf("a table without demand gives %+v", without.Demand)
	}
	if !slices.Equal(without.Caveats, []model.Caveat{{Kind: model.UnseenWeekday, Subject: "departure weekday"}}) {
		t.Errorf("Monday's row serves Thursday with the caveats %v", without.Caveats)
	}
	if _, err := m.Report(0); err == nil || with.HasInterval() || !math.IsNaN(with.Steep.Slope(0)) || with.Segment.Verdict.Grade != model.Given {
		t.Errorf("the report gives %v, the interval %v and the verdict %+v", err, with.Steep, with.Segment.Verdict)
	}
}

func TestATableReplacesTheSensitivityOfTheMarketsThatItLists(t *testing.T) {
	t.Parallel()
	fitted := fitMarkets(t, nil, "AAA-BBB", "AAA-CCC")
	m, notices := withTable(t, "market,profit_margin|aaa/bbb,80|AAA-ZZZ,50", fitted)
	before, after := forecastOf(t, fitted, "AAA-BBB", aThursday), forecastOf(t, m, "AAA-BBB", aThursday)
	pivot := before.Demand.ReferencePrice()
	if ratio := after.Demand.Bookings(pivot+80) / before.Demand.Bookings(pivot); math.Abs(ratio-1/math.E) > 1e-12 {
		t.Errorf("a margin above the pivot, demand is %v of the fitted one at the pivot", ratio)
	}
	if after.HasInterval() || after.Segment.Verdict.Grade != model.Given || after.Segment.Cost() != before.Segment.Cost() || !before.HasInterval() {
		t.Errorf("the listed market has %+v", after.Segment)
	}
	was, other := forecastOf(t, fitted, "AAA-CCC", aThursday), forecastOf(t, m, "AAA-CCC", aThursday)
	if other.Demand.Bookings(200) != was.Demand.Bookings(200) || !other.HasInterval() || other.Segment.Verdict.Grade != was.Segment.Verdict.Grade {
		t.Errorf("the market that is not listed has changed to %+v", other)
	}
	if added := forecastOf(t, m, "AAA-ZZZ", aThursday); added.Demand.HasVolume() || !strings.Contains(notices, "no fit for AAA-ZZZ") {
		t.Errorf("a market that was not fitted has %+v, and the notices are %q", added.Demand, notices)
	}

	// A refit keeps the table, and another table replaces it whole.
	refitted := forecastOf(t, fitMarkets(t, m, "AAA-ZZZ"), "AAA-ZZZ", aThursday)
	if !refitted.Demand.HasVolume() || refitted.Demand.Slope(100) != -0.02 {
		t.Errorf("after its fit, the added market has %+v", refitted.Demand)
	}
	again, _ := withTable(t, "market,profit_margin|AAA-CCC,90", m)
	if restored := forecastOf(t, again, "AAA-BBB", aThursday); restored.Demand.Bookings(200) != before.Demand.Bookings(200) || len(again.Inputs.Markets) != 2 {
		t.Errorf("with another table, the markets are %v, and the first has %+v", again.Inputs.Markets, restored.Demand)
	}
	if m.Fingerprint() == again.Fingerprint() || again.Fingerprint() == fitted.Fingerprint() {
		t.Error("a table does not change the fingerprint")
	}
}
