package frat5_test

import (
	"io"
	"math"
	"path/filepath"
	"testing"

	"farebench/cmd/workbench/internal/frat5"
	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/internal/atomicfile"
	"farebench/internal/output"
	"farebench/internal/workspace"
	"farebench/samples/simulator"
	"farebench/scenario"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestFrat5OutAndInAgainGivesTheSamePrices(t *testing.T) {
	t.Parallel()
	set := new(bookings.Set)
	for i, name := range []string{"AAA-BBB", "AAA-CCC"} {
		spec := simulator.Tiny(uint64(i + 1))
		spec.Name, spec.Horizon, spec.PerFlight = name, 64, 150
		set.Markets = append(set.Markets, simulator.New(spec).History())
	}
	m, err := fit.Estimate(t.Context(), set, fit.Options{Settings: model.Settings{Endogeneity: model.Paper}}) // it is exponential
	must(t, err)
	fitted := scenario.New(scenario.Source{Model: m}, nil)
	curves, err := frat5.Curves(fitted.Sheet, m.Inputs.Markets, frat5.UsualDays, 0)
	must(t, err)
	text, workbook := filepath.Join(t.TempDir(), "frat5.csv"), filepath.Join(t.TempDir(), "frat5.xlsx")
	must(t, atomicfile.Write(text, func(w io.Writer) error { return frat5.Print(w, output.CSV, curves) }))
	must(t, frat5.SaveWorkbook(workbook, curves))

	for _, path := range []string{text, workbook} {
		opened, err := workspace.Open(t.Context(), []string{path}, workspace.Options{}, nil)
		must(t, err)
		for _, curve := range curves {
			for _, point := range curve.Points {
				want, got := priced(t, fitted, curve.Market, point.Days), priced(t, opened.Book, curve.Market, point.Days)
				if math.Abs(got.Optimum.Price/want.Optimum.Price-1) > 1e-12 || math.Abs(got.Optimum.Demand/want.Optimum.Demand-1) > 1e-12 {
					t.Errorf("%s, %s at %d days: %+v, want %+v", filepath.Base(path), curve.Market, point.Days, got.Optimum, want.Optimum)
				}
				if half := want.Demand.Bookings(point.Frat5*point.BaseFare) / point.Demand; math.Abs(half-0.5) > 1e-12 {
					t.Errorf("%s at %d days: %v of the buyers pay FRAT5 times the base fare", curve.Market, point.Days, half)
				}
			}
		}
	}
}

func priced(t *testing.T, b *scenario.Book, market string, days int) *scenario.Result {
	t.Helper()
	must(t, b.Set(0, scenario.Market, scenario.Text(market)))
	must(t, b.Set(0, scenario.DaysToDeparture, scenario.Number(float64(days))))
	must(t, b.Set(0, scenario.Bidprice, scenario.Number(35)))
	must(t, b.Result(0).Err)
	return b.Result(0)
}
