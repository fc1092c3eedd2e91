package model_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"farebench/fit/model"
	"farebench/pricing"
)

// format1 is a model of simulated bookings in format 1. It stands for users' files, so it is never made again.
const format1 = "testdata/format1.model"

func storedFile(t *testing.T) []byte {
	t.Helper()
	data, err := os.ReadFile(format1)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestAFormat1FileGivesThePricesThatItAlwaysGave(t *testing.T) {
	m, err := model.Decode(format1, storedFile(t))
	if err != nil {
		t.Fatal(err)
	}
	asked := m.OpenFlight()
	asked.Departure, asked.Hour, asked.DaysToDeparture = time.Date(2024, time.February, 12, 0, 0, 0, 0, time.UTC), 19.5, 3
	asked.Covariates[0], asked.Factors[0] = 40, "large"
	for want, flight := range map[string]model.Flight{
		"87.771974 99.447933 117.060215 0.934951 1.766342":  m.OpenFlight(),
		"99.366182 114.289363 136.680963 2.729355 1.307556": asked,
	} {
		fc, err := m.Forecast(flight)
		if err != nil {
			t.Fatal(err)
		}
		price := func(c *model.Curve) float64 { return pricing.OptimalPrice(c, fc.Segment.Cost(), 20).Price }
		got := fmt.Sprintf("%.6f %.6f %.6f %.6f %.6f", price(&fc.Steep), price(&fc.Demand), price(&fc.Flat), fc.Demand.Bookings(150), fc.Shock(150, 20))
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if r, err := m.Report(0); err != nil || len(r.Turbulence) != 3 || r.FirstStage == nil || len(r.Effects) == 0 || len(r.Checks) == 0 {
		t.Errorf("the report is not whole: %v", err)
	}
	if _, err := m.Segment(1); err == nil || !strings.Contains(err.Error(), "no bookings") {
		t.Errorf("the failed segment gives %v", err)
	}
}

func TestAFormat1FileAsksToBeFittedAgain(t *testing.T) {
	m, err := model.Open(format1)
	if err != nil {
		t.Fatal(err)
	}
	if s, err := m.Segment(0); err != nil || s.Verdict.Grade != model.NotJudged || !strings.Contains(strings.Join(s.Notices, " "), "Fit the model again") {
		t.Errorf("got %+v, %v", s, err)
	}
}

// The file is a model of simulated bookings with flight strength, a bend and a control function. It is never made again.
func TestAFormat2FileGivesThePricesThatItAlwaysGave(t *testing.T) {
	m, err := model.Open("testdata/format2.model")
	if err != nil {
		t.Fatal(err)
	}
	fc, err := m.Forecast(m.OpenFlight())
	if err != nil {
		t.Fatal(err)
	}
	strength, err := m.Strength(m.OpenFlight(), []model.Sale{{DaysToDeparture: 40, Price: 150, Bidprice: math.NaN(), Bookings: 9}})
	if err != nil {
		t.Fatal(err)
	}
	price := func(c *model.Curve) float64 { return pricing.OptimalPrice(c, fc.Segment.Cost(), 20).Price }
	got := fmt.Sprintf("%.6f %.6f %.6f %.6f %.6f %.6f %d %s", price(&fc.Steep), price(&fc.Demand), price(&fc.Flat), fc.Demand.Bookings(150),
		fc.Shock(150, 20), strength.On(30), len(fc.Demand.Knots()), fc.Segment.Verdict.Grade)
	if want := "103.115711 103.554160 118.845235 1.791984 1.002398 1.419141 9 usable"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAnOpenedModelSavesWhole(t *testing.T) {
	m, err := model.Open(format1)
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "copy.model")
	if err := m.Save(path); err != nil {
		t.Fatal(err)
	}
	again, err := model.Open(path)
	if err != nil || again.Fingerprint() != m.Fingerprint() || !again.Origin.Simulated || again.Origin.Settings.PriceKnots != 1 {
		t.Errorf("the copy differs: %v", err)
	}
}

func TestACutOrAlteredFileIsRefused(t *testing.T) {
	data := storedFile(t)
	for at := 50; at < len(data); at += 1 + (len(data)-at)/40 {
		altered := bytes.Clone(data)
		altered[at] ^= 1
		for _, bad := range [][]byte{data[:at], altered} {
			if _, err := model.Decode("a.model", bad); err == nil || !strings.HasPrefix(err.Error(), "a.model is damaged") {
				t.Fatalf("at byte %d of %d: %v", at, len(bad), err)
			}
		}
	}
}

func TestOtherFilesAreRefusedByName(t *testing.T) {
	newer := bytes.ReplaceAll(storedFile(t), []byte("farebench-model-1"), []byte("farebench-model-3"))
	for want, data := range map[string][]byte{"from a newer Farebench": newer, "not a Farebench model": []byte("price,bookings\n")} {
		if _, err := model.Decode("a.model", data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
