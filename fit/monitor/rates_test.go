package monitor_test

import (
	"context"
	"fmt"
	"math"
	"testing"
	"time"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/fit/monitor"
	"farebench/internal/calendar"
	"farebench/internal/longtest"
	"farebench/samples/simulator"
)

func setOf(tables ...*bookings.Table) *bookings.Set { return &bookings.Set{Markets: tables} }

func fitted(tb testing.TB, settings model.Settings, tables ...*bookings.Table) *model.Model {
	tb.Helper()
	m, err := fit.Estimate(context.Background(), setOf(tables...), fit.Options{Settings: settings})
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func compared(tb testing.TB, m *model.Model, tables ...*bookings.Table) *monitor.Report {
	tb.Helper()
	report, err := monitor.Compare(context.Background(), m, setOf(tables...), time.Time{})
	if err != nil {
		tb.Fatal(err)
	}
	return report
}

func history(spec simulator.Spec) *bookings.Table { return simulator.New(spec).History() }

// afterHistory is the first day after a market's history.
func afterHistory(spec simulator.Spec) time.Time { return spec.First.AddDate(0, 0, 7*spec.Weeks) }

// recent is some weeks of sales that follow the history and a change.
func recent(spec simulator.Spec, weeks int, change simulator.Change) *bookings.Table {
	return recentFrom(spec, 0, weeks, change)
}

func recentFrom(spec simulator.Spec, earlierWeeks, weeks int, change simulator.Change) *bookings.Table {
	change.From = afterHistory(spec)
	spec.Changes = []simulator.Change{change}
	return simulator.New(spec).Sold(change.From.AddDate(0, 0, -7*earlierWeeks), change.From.AddDate(0, 0, 7*weeks-1))
}

// rates are shares of runs, but for the last two, which are means.
type rates struct {
	anyAlarm, demandAlarm, sensitivityAlarm float64
	demandCovered, sensitivityCovered       float64
	demand, sensitivity                     float64
}

// A study is markets with their models, whose later sales can be drawn again and again.
type study struct {
	specs  []simulator.Spec
	models []*model.Model
	// earlierWeeks of the fitted period come with the recent sales.
	earlierWeeks int
}

func newStudy(tb testing.TB, markets int, spec func(seed uint64) simulator.Spec) (s study) {
	for seed := range uint64(markets) {
		market := spec(seed + 1)
		market.First = market.First.AddDate(0, 0, 7*int(seed*11%52)) // so that the sales fall in any season
		s.specs, s.models = append(s.specs, market), append(s.models, fitted(tb, model.Settings{}, history(market)))
	}
	return s
}

func (s study) measure(tb testing.TB, draws, weeks int, change simulator.Change) (r rates) {
	share := 1 / float64(draws*len(s.specs))
	count := func(rate *float64, happened bool) {
		if happened {
			*rate += share
		}
	}
	for i, spec := range s.specs {
		demand := trueDemandRatio(tb, spec, s.models[i], weeks, change)
		for draw := range uint64(draws) {
			spec.Replicate = draw + 1
			report, err := monitor.Compare(context.Background(), s.models[i], setOf(recentFrom(spec, s.earlierWeeks, weeks, change)), afterHistory(spec))
			if err != nil {
				tb.Fatal(err)
			}
			shift := report.Shifts[0]
			count(&r.anyAlarm, shift.Alarm() != "")
			count(&r.demandAlarm, shift.Demand.Alarming())
			count(&r.sensitivityAlarm, shift.Sensitivity.Alarming())
			count(&r.demandCovered, covers(shift.Demand, demand))
			count(&r.sensitivityCovered, covers(shift.Sensitivity, 1+change.Sensitivity))
			r.demand, r.sensitivity = r.demand+share*shift.Demand.Value, r.sensitivity+share*shift.Sensitivity.Value
		}
	}
	return r
}

// trueDemandRatio is at the model's reference price. The simulator pivots on another, so there a change in sensitivity
// moves demand too.
func trueDemandRatio(tb testing.TB, spec simulator.Spec, m *model.Model, weeks int, change simulator.Change) float64 {
	forecast, err := m.Forecast(m.OpenFlight())
	if err != nil {
		tb.Fatal(err)
	}
	table := recent(spec, weeks, change)
	total := func(changes ...simulator.Change) (sum float64) {
		spec.Changes = changes
		market := simulator.New(spec)
		for row, day := range table.Departure {
			sum += market.Demand(calendar.Date(day), float64(table.Minute[row])/60, int(table.DaysToDeparture[row])).Bookings(forecast.Demand.ReferencePrice())
		}
		return sum
	}
	change.From = afterHistory(spec)
	return total(change) / total()
}

func covers(r monitor.Ratio, truth float64) bool { return r.Known && r.Low <= truth && truth <= r.High }

func TestPowerAndFalseAlarmsOnADenseSegment(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	s := newStudy(t, 3, simulator.Dense)
	for _, weeks := range []int{1, 8} {
		calm := s.measure(t, 12, weeks, simulator.Change{})
		if calm.anyAlarm > 0.1 || calm.demandCovered < 0.88 || calm.sensitivityCovered < 0.88 {
			t.Errorf("%d calm weeks: %+v", weeks, calm)
		}
	}
	if fall := s.measure(t, 10, 1, simulator.Change{Demand: -0.3}); fall.demandAlarm < 0.9 || math.Abs(fall.demand-0.7) > 0.03 {
		t.Errorf("a week after demand fell: %+v", fall)
	}
	if rise := s.measure(t, 5, 8, simulator.Change{Sensitivity: 0.3}); rise.sensitivityAlarm < 0.8 || math.Abs(rise.sensitivity-1.3) > 0.06 {
		t.Errorf("eight weeks after sensitivity rose: %+v", rise)
	}
}

func TestStrongFlightsAreNoDrift(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	s := newStudy(t, 4, simulator.Airline)
	for _, s.earlierWeeks = range []int{0, 13} {
		calm := s.measure(t, 8, 6, simulator.Change{})
		if calm.anyAlarm > 0.1 || math.Abs(calm.demand-1) > 0.07 || math.Abs(calm.sensitivity-1) > 0.12 {
			t.Errorf("calm, with %d earlier weeks: %+v", s.earlierWeeks, calm)
		}
		fall := s.measure(t, 4, 6, simulator.Change{Demand: -0.4})
		if fall.demandAlarm < 0.8 || math.Abs(fall.demand-0.6) > 0.06 {
			t.Errorf("after demand fell, with %d earlier weeks: %+v", s.earlierWeeks, fall)
		}
	}
}

// BenchmarkRates measures how often the monitor is right, in percent of 500 runs on 50 markets. Run it once:
//
//	go test ./fit/monitor -run '^$' -bench Rates -benchtime 1x
func BenchmarkRates(b *testing.B) {
	variant := func(change func(*simulator.Spec)) func(uint64) simulator.Spec {
		return func(seed uint64) simulator.Spec {
			spec := simulator.Dense(seed)
			change(&spec)
			return spec
		}
	}
	for _, market := range []struct {
		name string
		spec func(uint64) simulator.Spec
	}{
		{"dense", simulator.Dense},
		{"flight-shocks", variant(func(s *simulator.Spec) { s.FlightShock = 0.2 })},
		{"closed-loop", simulator.Airline},
		{"not-exponential", variant(func(s *simulator.Spec) { s.Mixture = true })},
		{"thin", variant(func(s *simulator.Spec) { s.Services, s.PerFlight = 3, 30 })},
	} {
		b.Run(market.name, func(b *testing.B) {
			s := newStudy(b, 50, market.spec)
			for _, c := range []struct {
				name   string
				weeks  int
				change simulator.Change
			}{
				{"calm", 1, simulator.Change{}},
				{"calm", 8, simulator.Change{}},
				{"demand-30", 1, simulator.Change{Demand: -0.3}},
				{"sensitivity+30", 4, simulator.Change{Sensitivity: 0.3}},
				{"sensitivity+30", 8, simulator.Change{Sensitivity: 0.3}},
				{"flatter-curve", 8, simulator.Change{Flattening: 0.5}},
			} {
				b.Run(fmt.Sprintf("%s/%dw", c.name, c.weeks), func(b *testing.B) {
					r := s.measure(b, 10, c.weeks, c.change)
					b.ReportMetric(0, "ns/op")
					b.ReportMetric(100*r.anyAlarm, "%alarm")
					b.ReportMetric(100*r.demandAlarm, "%demand-alarm")
					b.ReportMetric(100*r.sensitivityAlarm, "%sensitivity-alarm")
					b.ReportMetric(100*r.demandCovered, "%demand-covered")
					b.ReportMetric(100*r.sensitivityCovered, "%sensitivity-covered")
					b.ReportMetric(r.demand, "demand")
					b.ReportMetric(r.sensitivity, "sensitivity")
				})
			}
		})
	}
	b.Run("28-segments/calm/4w", func(b *testing.B) {
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(100*networkAlarms(b, 20, 10), "%alarm")
	})
}

// networkAlarms is the share of calm runs with any alarm, on four small markets that fly every day.
func networkAlarms(tb testing.TB, networks, draws uint64) (share float64) {
	for network := range networks {
		tables := func(replicate uint64, of func(simulator.Spec) *bookings.Table) (tables []*bookings.Table) {
			for market := range uint64(4) {
				spec := simulator.Dense(4*network + market)
				spec.Name, spec.Weekdays, spec.Services, spec.Horizon, spec.Replicate = fmt.Sprint("M", market), nil, 4, 60, replicate
				tables = append(tables, of(spec))
			}
			return tables
		}
		m := fitted(tb, model.Settings{By: []string{"market", "weekday"}}, tables(0, history)...)
		for draw := range draws {
			calm := tables(draw+1, func(spec simulator.Spec) *bookings.Table { return recent(spec, 4, simulator.Change{}) })
			if compared(tb, m, calm...).Shifts[0].Alarm() != "" {
				share += 1 / float64(networks*draws)
			}
		}
	}
	return share
}
