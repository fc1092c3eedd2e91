package fit_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/internal/calendar"
	"farebench/pricing"
)

func estimate(t testing.TB, settings model.Settings, tables ...*bookings.Table) *model.Model {
	t.Helper()
	m, err := fit.Estimate(t.Context(), &bookings.Set{Markets: tables}, fit.Options{Settings: settings})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func report(t testing.TB, m *model.Model) *model.Report {
	t.Helper()
	r, err := m.Report(0)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func forecast(t testing.TB, m *model.Model, f model.Flight) *model.Forecast {
	t.Helper()
	fc, err := m.Forecast(f)
	if err != nil {
		t.Fatal(err)
	}
	return &fc
}

// forecasts asks about a seeded sample of a simulated table's rows.
func forecasts(t testing.TB, m *model.Model, table *bookings.Table) (answers []*model.Forecast) {
	t.Helper()
	r := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		row, f := r.IntN(table.Rows()), m.OpenFlight()
		f.Market, f.Departure = table.Market, calendar.Date(table.Departure[row])
		f.Hour, f.DaysToDeparture = float64(table.Minute[row])/60, float64(table.DaysToDeparture[row])
		answers = append(answers, forecast(t, m, f))
	}
	return answers
}

func profitMargin(c *model.Curve) float64 {
	return pricing.OptimalPrice(c, pricing.VariableCost{}, 0).ProfitMargin
}

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance*math.Abs(want) }

func wantNotice(t *testing.T, m *model.Model, words string) {
	t.Helper()
	notices := slices.Concat(m.Origin.Notices, forecast(t, m, m.FlightOf(0)).Segment.Notices)
	if !strings.Contains(strings.Join(notices, " "), words) {
		t.Errorf("no notice says %q: %q", words, notices)
	}
}

// exact is a table with no noise: each row has the expected bookings at its price.
func exact(demand func(price float64) float64) *bookings.Table {
	table := &bookings.Table{}
	for row := range 260 {
		price := 60 + 10*float64(row%13)
		table.Price, table.Bookings = append(table.Price, price), append(table.Bookings, demand(price))
	}
	return table
}

func workedDemand(price float64) float64 { return 2 * math.Exp(-(price-120)/80) }

// where keeps the rows that pass a test.
func where(table *bookings.Table, keep func(row int) bool) *bookings.Table {
	var rows []int32
	for row := range table.Rows() {
		if keep(row) {
			rows = append(rows, int32(row))
		}
	}
	return table.Select(rows)
}
