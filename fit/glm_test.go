package fit_test

import (
	"math"
	"slices"
	"testing"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/samples/simulator"
)

// The figures are R's, from testdata/glm.R.
func TestThePapersModelOfFactorsAloneIsAPoissonGLM(t *testing.T) {
	m, err := fit.Files(t.Context(), []string{"testdata/shop.csv"}, fit.Options{
		Settings: model.Settings{Endogeneity: model.Paper}, Reading: bookings.Options{Factors: []string{"shop", "promotion"}},
	})
	if err != nil {
		t.Fatal(err)
	}
	const dispersion = 2.883582544
	stage := report(t, m).Demand
	if !near(stage.AIC, 609.4707604, 1e-7) || !near(stage.BIC, 621.9698087, 1e-7) || !near(stage.Dispersion, dispersion, 1e-6) {
		t.Errorf("AIC %v, BIC %v, dispersion %v", stage.AIC, stage.BIC, stage.Dispersion)
	}
	for i, want := range []model.Coefficient{
		{Name: "Intercept", Estimate: 2.25764699161, StandardError: 0.06546297679},
		{Name: "shop = north", Estimate: -0.07672114607, StandardError: 0.08578683560},
		{Name: "shop = west", Estimate: 0.23360710414, StandardError: 0.07049381275},
		{Name: "promotion = yes", Estimate: 0.49615402777, StandardError: 0.06302100997},
		{Name: "price", Estimate: -0.60149022816, StandardError: 0.04501897827},
	} {
		got := stage.Coefficients[i]
		if got.Name != want.Name || !near(got.Estimate, want.Estimate, 1e-6) || !near(got.StandardError, want.StandardError*math.Sqrt(dispersion), 1e-5) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
	f := m.OpenFlight()
	f.Factors = []string{"West", "yes"}
	demand := forecast(t, m, f).Demand
	if got, want := demand.Bookings(demand.ReferencePrice()), math.Exp(2.25764699161+0.23360710414+0.49615402777); !near(got, want, 1e-6) {
		t.Errorf("demand %v, want %v", got, want)
	}
}

func TestExactDemandComesBack(t *testing.T) {
	table := exact(workedDemand)
	for _, price := range table.Price {
		table.Revenue = append(table.Revenue, 0.92*price-14)
	}
	m := estimate(t, model.Settings{}, table)
	fc := forecast(t, m, m.OpenFlight())
	if s := fc.Segment; !near(profitMargin(&fc.Demand), 80, 1e-7) || !near(fc.Demand.Bookings(120), 2, 1e-7) || !near(s.Alpha0, 14, 1e-9) || !near(s.Alpha1, 0.08, 1e-9) {
		t.Errorf("margin %v, demand %v, cost %+v", profitMargin(&fc.Demand), fc.Demand.Bookings(120), s.Cost())
	}
	if fares := fc.Segment.Fares; len(fares) != 13 || fares[0] != 180 || fares[12] != 60 {
		t.Errorf("fares %v", fares)
	}
	adjusted, pivot := fc.Demand.Adjusted(2, 1.5), fc.Demand.ReferencePrice()
	if !near(profitMargin(&adjusted), 40, 1e-7) || !near(adjusted.Bookings(pivot), 1.5*workedDemand(pivot), 1e-7) {
		t.Errorf("adjusted, the margin is %v and demand %v", profitMargin(&adjusted), adjusted.Bookings(pivot))
	}
}

func TestAFactorsLevelsGetTheirOwnSlope(t *testing.T) {
	hotel := func(suiteMargin float64) *bookings.Table {
		table, suites := exact(workedDemand), exact(func(price float64) float64 { return 3 * math.Exp(-(price-120)/suiteMargin) })
		codes := slices.Concat(make([]int32, table.Rows()), slices.Repeat([]int32{1}, suites.Rows()))
		table.Price, table.Bookings = append(table.Price, suites.Price...), append(table.Bookings, suites.Bookings...)
		table.Factors = []bookings.Factor{{Name: "room", Levels: []string{"standard", "suite"}, Codes: codes}}
		return table
	}
	for _, c := range []struct {
		by        []string
		tolerance float64
	}{{nil, 0.06}, {[]string{"room"}, 1e-6}} {
		m := estimate(t, model.Settings{By: c.by}, hotel(200))
		for room, want := range map[string]float64{"standard": 80, "suite": 200} {
			f := m.OpenFlight()
			f.Factors = []string{room}
			if got := profitMargin(&forecast(t, m, f).Demand); !near(got, want, c.tolerance) {
				t.Errorf("by %v, %s: a margin of %v, want %v", c.by, room, got, want)
			}
		}
	}
}

func TestPriceKnotsFindAKink(t *testing.T) {
	kinked := func(price float64) float64 { return 1e4 * math.Exp(-min(price, 90)/100-max(price-90, 0)/40) }
	m := estimate(t, model.Settings{PriceKnots: 1}, exact(kinked))
	demand := forecast(t, m, m.OpenFlight()).Demand
	if !slices.Equal(demand.Knots(), []float64{90}) {
		t.Fatalf("knots %v", demand.Knots())
	}
	for _, price := range []float64{60, 90, 180} {
		if !near(demand.Bookings(price), kinked(price), 1e-3) {
			t.Errorf("demand at %v is %v, want %v", price, demand.Bookings(price), kinked(price))
		}
	}
	if got := profitMargin(&demand); got != 90 {
		t.Errorf("the best price is %v, want the kink", got)
	}
}

// Eq. 18: a day's bookings, a row each, have the likelihood of the day's count.
func TestARowPerBookingFitsAsARowPerDay(t *testing.T) {
	days := simulator.New(simulator.Tiny(1)).History()
	var rows []int32
	for row, sold := range days.Bookings {
		rows = append(rows, slices.Repeat([]int32{int32(row)}, max(int(sold), 1))...)
	}
	split := days.Select(rows)
	for row := range split.Bookings {
		split.Bookings[row] = min(split.Bookings[row], 1)
	}
	settings := model.Settings{Endogeneity: model.OneStage, Exponential: true}
	byDay, byBooking := estimate(t, settings, days), estimate(t, settings, split)
	want := forecasts(t, byDay, days)
	for i, got := range forecasts(t, byBooking, days) {
		if !near(got.Demand.Bookings(150), want[i].Demand.Bookings(150), 0.01) || !near(profitMargin(&got.Flat), profitMargin(&want[i].Flat), 0.02) {
			t.Fatalf("%+v: the flat curve is %v, want %v", got.Flight, got.Flat, want[i].Flat)
		}
	}
	wantNotice(t, byBooking, "several rows for one flight")

	split.Exposure = slices.Repeat([]float64{1}, split.Rows())
	if got := forecasts(t, estimate(t, settings, split), days)[0]; near(got.Demand.Bookings(150), want[0].Demand.Bookings(150), 0.05) {
		t.Error("an exposure column did not override the shares")
	}
}

func TestThePricesSeenAreALadderWhenFewMakeUpNearlyAllRows(t *testing.T) {
	for prices, want := range map[int]int{27: 26, 40: 0} {
		table := &bookings.Table{}
		for row := range 10 * prices {
			price := 60 + 5*float64(row%prices)
			table.Price, table.Bookings = append(table.Price, price), append(table.Bookings, workedDemand(price))
		}
		m := estimate(t, model.Settings{}, table)
		if got := len(forecast(t, m, m.OpenFlight()).Segment.Fares); got != want {
			t.Errorf("%d prices give %d fares, want %d", prices, got, want)
		}
	}
}
