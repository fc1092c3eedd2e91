package monitor_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/fit/monitor"
	"farebench/internal/calendar"
	"farebench/internal/longtest"
	"farebench/samples/simulator"
)

// market is small, and busy enough for narrow intervals.
func market() simulator.Spec {
	spec := simulator.Dense(7)
	spec.Weeks, spec.Services, spec.Horizon, spec.PerFlight = 60, 5, 40, 150
	return spec
}

var shared struct {
	once  sync.Once
	model *model.Model
}

func marketModel(t *testing.T) *model.Model {
	shared.once.Do(func() { shared.model = fitted(t, model.Settings{}, history(market())) })
	return shared.model
}

func near(t *testing.T, name string, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Errorf("%s is %v, want %v within %v", name, got, want, within)
	}
}

func says(t *testing.T, sentences []string, want string) {
	t.Helper()
	if text := strings.Join(sentences, "\n"); !strings.Contains(text, want) {
		t.Errorf("no %q in:\n%s", want, text)
	}
}

func TestTheRatiosAreTheScenarioAdjustments(t *testing.T) {
	m, table := marketModel(t), recent(market(), 4, simulator.Change{})
	for row := range table.Rows() {
		flight := m.OpenFlight()
		flight.Departure, flight.Hour, flight.DaysToDeparture = calendar.Date(table.Departure[row]), float64(table.Minute[row])/60, float64(table.DaysToDeparture[row])
		forecast, err := m.Forecast(flight)
		if err != nil {
			t.Fatal(err)
		}
		adjusted := forecast.Demand.Adjusted(1.3, 0.7)
		table.Bookings[row] = adjusted.Bookings(table.Price[row])
	}
	shift := compared(t, m, table).Shifts[0]
	near(t, "demand", shift.Demand.Value, 0.7, 1e-6)
	near(t, "sensitivity", shift.Sensitivity.Value, 1.3, 1e-6)
	if got := shift.Alarm(); got != "demand down, sensitivity up" {
		t.Errorf("alarm %q", got)
	}
}

func TestWithOneStageItIsPoissonRegression(t *testing.T) {
	// Two prices: the estimate is then the ratio of the two mean bookings.
	table := func(cheap, dear float64) *bookings.Table {
		table := new(bookings.Table)
		for range 200 {
			table.Price, table.Bookings = append(table.Price, 80, 160), append(table.Bookings, cheap, dear)
		}
		return table
	}
	shift := compared(t, fitted(t, model.Settings{}, table(4, 2)), table(9, 3)).Shifts[0]
	near(t, "sensitivity", shift.Sensitivity.Value, math.Log(3)/math.Log(2), 1e-3)
	// The reference price is the mean paid, a third of the way from 80 to 160.
	near(t, "demand", shift.Demand.Value, 9/math.Cbrt(3)/(4/math.Cbrt(2)), 1e-3)
}

func TestANewWayOfPricingIsNoAlarm(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	for name, policy := range map[string]simulator.Policy{
		"the optimal price":          func(d simulator.Day) float64 { return d.Demand.OptimalPrice(d.Bidprice) },
		"a fifth dearer":             func(d simulator.Day) float64 { return 1.2 * d.UsualPrice },
		"following demand much more": func(d simulator.Day) float64 { return d.UsualPrice * math.Pow(d.Shock, 0.4) },
	} {
		from := afterHistory(market()).AddDate(0, 0, 40)
		shift := compared(t, marketModel(t), simulator.New(market()).Departing(from, from.AddDate(0, 0, 20*7), policy)).Shifts[0]
		if shift.Alarm() != "" || !covers(shift.Sensitivity, 1) || shift.Sensitivity.High-shift.Sensitivity.Low > 0.4 {
			t.Errorf("%s: demand %s, sensitivity %s", name, shift.Demand, shift.Sensitivity)
		}
	}
}

func TestMoreSegmentsRaiseTheBarAndTheWorstComesFirst(t *testing.T) {
	var histories, recents []*bookings.Table
	for i, name := range []string{"A", "B", "C"} {
		spec := simulator.Tiny(uint64(i))
		spec.Name, spec.Weeks, spec.PerFlight = name, 60, 100
		histories = append(histories, history(spec))
		recents = append(recents, recent(spec, 4, simulator.Change{Demand: []float64{0, -0.5, 0.25}[i]}))
	}
	m := fitted(t, model.Settings{}, histories...)
	all, alone := compared(t, m, recents...), compared(t, m, recents[1])
	if order := all.Shifts[0].Key.Market + all.Shifts[1].Key.Market + all.Shifts[2].Key.Market; order != "BCA" {
		t.Errorf("order %s", order)
	}
	near(t, "six tests over two", all.Shifts[0].Demand.P/alone.Shifts[0].Demand.P, 3, 1e-9)
}

func TestWhichRowsCount(t *testing.T) {
	m, from := marketModel(t), afterHistory(market())
	lastSale := from.AddDate(0, 0, -4) // the history's last Thursday
	both := simulator.New(market()).Sold(lastSale.AddDate(0, 0, -6), from.AddDate(0, 0, 6))
	report := compared(t, m, both)
	says(t, report.Notices, "Left out 35 rows of the period that the model was fitted on.") // five flights, seven days

	report, err := monitor.Compare(context.Background(), m, setOf(both), from)
	if err != nil || !report.Shifts[0].FirstSale.Equal(from) {
		t.Errorf("since %v: %+v, %v", from, report, err)
	}

	report = compared(t, m, history(market()))
	says(t, report.Notices, "Compared 12,000 rows of the period")
	near(t, "demand in the history itself", report.Shifts[0].Demand.Value, 1, 0.02)
	near(t, "sensitivity in the history itself", report.Shifts[0].Sensitivity.Value, 1, 0.04)
}

func TestSeveralPricesOnOneDayShareIt(t *testing.T) {
	table := recent(market(), 2, simulator.Change{})
	var rows []int32
	for row := range int32(table.Rows()) {
		rows = append(rows, row, row)
	}
	twice := table.Select(rows)
	for row := range twice.Bookings {
		twice.Bookings[row] /= 2
	}
	want, got := compared(t, marketModel(t), table).Shifts[0], compared(t, marketModel(t), twice).Shifts[0]
	near(t, "expected", got.Expected, want.Expected, 1e-6)
	near(t, "demand", got.Demand.Value, want.Demand.Value, 1e-6)
}

func TestBookingsThatCannotTellSaySo(t *testing.T) {
	altered := func(alter func(*bookings.Table)) monitor.Shift {
		table := recent(market(), 4, simulator.Change{})
		alter(table)
		return compared(t, marketModel(t), table).Shifts[0]
	}
	none := altered(func(table *bookings.Table) { clear(table.Bookings) })
	if none.Alarm() != "demand down" || none.Demand.Value != 0 || none.Demand.High > 0.01 || none.Sensitivity.Known {
		t.Errorf("no bookings: %+v", none)
	}
	blind := altered(func(table *bookings.Table) { table.Bidprice = nil })
	says(t, blind.Notes, "no sensitivity without bidprices")
	if blind.Sensitivity.Known || !covers(blind.Demand, 1) {
		t.Errorf("no bidprice: %+v", blind)
	}

	thin := simulator.Tiny(1)
	table := recent(thin, 4, simulator.Change{})
	var sold []int32
	for row, n := range table.Bookings {
		if n > 0 {
			sold = append(sold, int32(row))
			table.Bookings[row] = 1
		}
	}
	tickets := compared(t, fitted(t, model.Settings{}, history(thin)), table.Select(sold)).Shifts[0]
	says(t, tickets.Notes, "add the days without a sale")
	if tickets.Demand.Known {
		t.Errorf("a list of tickets: %+v", tickets)
	}
}

func TestBookingsThatDoNotFitTheModelAreRefused(t *testing.T) {
	for want, alter := range map[string]func(*bookings.Table){
		"no departure time, which the model needs": func(table *bookings.Table) { table.Minute = nil },
		"Left out XXX-YYY, which the model lacks":  func(table *bookings.Table) { table.Market = "XXX-YYY" },
		"Check their currency":                     func(table *bookings.Table) { table.Price = slices.Repeat([]float64{15000}, table.Rows()) },
		"no departures on a Friday": func(table *bookings.Table) {
			for row := range table.Departure {
				table.Departure[row]++
			}
		},
	} {
		table := recent(market(), 1, simulator.Change{})
		alter(table)
		if _, err := monitor.Compare(context.Background(), marketModel(t), setOf(table), time.Time{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
