package fit_test

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/internal/longtest"
)

func TestDataThatCannotAnswerAreRefusedWithTheirCause(t *testing.T) {
	for want, spoil := range map[string]func(*bookings.Table){
		"one price only":   func(t *bookings.Table) { t.Price = slices.Repeat([]float64{99}, t.Rows()) },
		"no bookings":      func(t *bookings.Table) { clear(t.Bookings) },
		"too few rows":     func(t *bookings.Table) { *t = *where(t, func(row int) bool { return row < 8 }) },
		"too few bookings": func(t *bookings.Table) { clear(t.Bookings[10:]); t.Bookings[0] = 1 },
		"these columns need": func(t *bookings.Table) {
			*t = *where(t, func(row int) bool { return row%79 == 0 })
			t.Bookings[0] += 30
		},
		"list of tickets sold": func(t *bookings.Table) { t.Bookings = slices.Repeat([]float64{1}, t.Rows()) },
		"days without a sale are missing": func(t *bookings.Table) {
			for row := range t.Bookings {
				t.Bookings[row] = float64(1 + row%4) // parties of one to four
			}
		},
		"made at one price": func(t *bookings.Table) {
			for row, price := range t.Price {
				if price != t.Price[0] {
					t.Bookings[row] = 0
				}
			}
		},
		"never varies by itself": func(t *bookings.Table) {
			class := bookings.Factor{Name: "class"}
			for _, price := range t.Price {
				name := strconv.Itoa(int(price))
				if !slices.Contains(class.Levels, name) {
					class.Levels = append(class.Levels, name)
				}
				class.Codes = append(class.Codes, int32(slices.Index(class.Levels, name)))
			}
			t.Factors = []bookings.Factor{class}
		},
		"did not converge": func(t *bookings.Table) { t.Bookings[7] = 1e300 },
	} {
		bad := market("A-B", 20, time.Monday)
		spoil(bad)
		_, err := fit.Estimate(t.Context(), &bookings.Set{Markets: []*bookings.Table{bad}}, fit.Options{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
			continue
		}
		// One bad segment does not cost the others, and never gives a price.
		m := estimate(t, model.Settings{}, bad, market("A-C", 20, time.Monday))
		if _, err := m.Forecast(m.FlightOf(0)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("beside a good segment: got %v, want %q", err, want)
		}
		if got := forecast(t, m, m.OpenFlight()).Flight.Market; got != "A-C" {
			t.Errorf("the typical market is %s", got)
		}
	}
}

func TestDoubtfulDataGetANotice(t *testing.T) {
	longtest.Simulation(t)
	for want, spoil := range map[string]func(*bookings.Table){
		"no bidprice":        func(t *bookings.Table) { t.Bidprice = nil },
		"always zero":        func(t *bookings.Table) { clear(t.Bidprice) },
		"the mean one":       func(t *bookings.Table) { t.Bidprice[3] = math.NaN() },
		"no revenue":         func(t *bookings.Table) { t.Revenue = nil },
		"does not rise with": func(t *bookings.Table) { clear(t.Revenue) },
		"price of zero":      func(t *bookings.Table) { t.Price[3] = 0 },
		"each fare class": func(t *bookings.Table) {
			var rows []int32
			for row := range int32(t.Rows()) {
				rows = append(rows, row, row, row)
			}
			*t = *t.Select(rows)
			for row := range t.Price {
				t.Price[row] += float64(30 * (row % 3))
			}
		},
		"Do not set prices": func(t *bookings.Table) {
			for row, price := range t.Price {
				t.Bookings[row] = math.Floor(price / 100)
			}
		},
		"No row has 0 bookings": func(t *bookings.Table) {
			for row := range t.Bookings {
				t.Bookings[row] += 2
			}
		},
	} {
		table := market("A-B", 20, time.Monday)
		spoil(table)
		wantNotice(t, estimate(t, model.Settings{}, table), want)
	}
}

func TestStrayPricesAreLeftOut(t *testing.T) {
	longtest.Simulation(t)
	for name, stray := range map[string]struct {
		price, bookings float64
		every           int
	}{
		"closed days at 9999": {9999, 0, 3},
		"closed days at 999":  {999, 0, 30},
		"cents":               {12900, 1, 500},
		"staff tickets":       {1, 1, 500},
	} {
		table := market("A-B", 20, time.Monday)
		clean := estimate(t, model.Settings{}, where(table, func(row int) bool { return row%stray.every != 0 }))
		for row := 0; row < table.Rows(); row += stray.every {
			table.Price[row], table.Bookings[row] = stray.price, stray.bookings
		}
		m := estimate(t, model.Settings{}, table)
		wantNotice(t, m, "far from all others")
		got, want := forecast(t, m, m.FlightOf(0)).Demand.Bookings(150), forecast(t, clean, m.FlightOf(0)).Demand.Bookings(150)
		if !near(got, want, 1e-9) {
			t.Errorf("%s: demand %g, and %g without those rows", name, got, want)
		}
	}
}

func TestPricesThatRunOnWithoutAGapAreKept(t *testing.T) {
	table := exact(func(price float64) float64 { return math.Floor(workedDemand(price) * math.Exp((60-price)/20)) })
	table.Price[0] = 12.5
	if got := estimate(t, model.Settings{}, table).Entries()[0].Rows; got != table.Rows() {
		t.Errorf("%d of %d rows were fitted", got, table.Rows())
	}
}

func TestWrongOptionsAndTablesAreErrors(t *testing.T) {
	good := func() *bookings.Table { return exact(workedDemand) }
	for want, test := range map[string]struct {
		settings model.Settings
		table    *bookings.Table
	}{
		"--endogeneity":          {model.Settings{Endogeneity: "both"}, good()},
		"--price-knots":          {model.Settings{PriceKnots: 6}, good()},
		"--by cabin":             {model.Settings{By: []string{"cabin"}}, good()},
		"--by weekday":           {model.Settings{By: []string{"weekday"}}, good()},
		"need dates":             {model.Settings{HistoryDays: 30}, good()},
		"--turbulence needs":     {model.Settings{Turbulence: true}, good()},
		"outside the data view":  {model.Settings{AsOf: time.Unix(0, 0)}, market("A-B", 5, time.Monday)},
		"differ in length":       {table: &bookings.Table{Price: []float64{1}}},
		"negative or not a numb": {table: &bookings.Table{Price: []float64{math.NaN()}, Bookings: []float64{1}}},
	} {
		_, err := fit.Estimate(t.Context(), &bookings.Set{Markets: []*bookings.Table{test.table}}, fit.Options{Settings: test.settings})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
