package trialdata_test

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"farebench/cmd/workbench/internal/trialdata"
	"farebench/fit/bookings"
	"farebench/internal/calendar"
	"farebench/pricing/trial"
	"farebench/xlsx"
)

var monday = time.Date(2026, time.December, 28, 0, 0, 0, 0, time.UTC)

func fortnight(t *testing.T) trial.Plan {
	t.Helper()
	plan, err := trial.Checkerboard([]trial.Route{trial.NewRoute("AAA-BBB"), trial.NewRoute("=1+1")}, monday, 2)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestAPlanComesBackFromItsWorkbook(t *testing.T) {
	plan, path := fortnight(t), filepath.Join(t.TempDir(), "plan.xlsx")
	err := xlsx.SaveTables(path, xlsx.Table{Name: "Board", Title: "Trial", Columns: trialdata.Checkerboard(plan)},
		xlsx.Table{Name: "List", Title: "Trial", Columns: trialdata.List(plan)})
	if err != nil {
		t.Fatal(err)
	}
	read, _, err := trialdata.ReadPlan(t.Context(), path, "")
	if err != nil || !slices.EqualFunc(plan, read, func(a, b trial.Departure) bool { a.Inbound = false; return a == b }) {
		t.Errorf("got %v, %v", read, err)
	}
}

// fourRows are three selling days of the plan's first departure, and a departure before the plan.
func fourRows() *bookings.Table {
	day, nan := calendar.Day(monday), math.NaN()
	return &bookings.Table{
		Market: "aaa-bbb", Departure: []int32{day, day, day, day - 1}, DaysToDeparture: []int16{30, 10, 2, 2},
		Price: []float64{100, 200, 150, 999}, Bookings: []float64{2, 1, 4, 9},
		Revenue: []float64{80, 170, nan, 900}, Bidprice: []float64{10, nan, 30, 0},
	}
}

func TestAddUp(t *testing.T) {
	for name, c := range map[string]struct {
		change          func(*bookings.Table)
		soldFrom        time.Time
		revenue, margin float64
		notice          string
	}{
		"gaps":        {func(*bookings.Table) {}, time.Time{}, 160 + 170 + 4*125, 830 - 20 - 20 - 120, "no revenue on 1 row"},
		"no revenue":  {func(t *bookings.Table) { t.Revenue = nil }, time.Time{}, 1000, 840, "fares paid"},
		"no bidprice": {func(t *bookings.Table) { t.Bidprice = nil }, time.Time{}, 830, 830, "only revenue"},
		"sold from":   {func(*bookings.Table) {}, monday.AddDate(0, 0, -10), 170 + 4*127.5, 680 - 150, "no bidprice on 1 row"},
	} {
		table := fourRows()
		c.change(table)
		l, err := trialdata.AddUp(fortnight(t), &bookings.Set{Markets: []*bookings.Table{table}}, c.soldFrom)
		if err != nil {
			t.Fatal(err)
		}
		if len(l.Sales) != 1 || !(math.Abs(l.Sales[0].Revenue-c.revenue)+math.Abs(l.Sales[0].Margin-c.margin) < 1e-9) ||
			l.HasMargin != (table.Bidprice != nil) || !strings.Contains(strings.Join(l.Notices, " "), c.notice) {
			t.Errorf("%s: got %+v", name, l)
		}
	}
}

func TestAddUpSaysWhatTheBookingsLack(t *testing.T) {
	for want, change := range map[string]func(*bookings.Table){
		"none of the plan's markets": func(t *bookings.Table) { t.Market = "AAABBB" },
		"no departure dates":         func(t *bookings.Table) { t.Departure = nil },
		"needs booking dates":        func(t *bookings.Table) { t.DaysToDeparture = nil },
	} {
		table := fourRows()
		change(table)
		if _, err := trialdata.AddUp(fortnight(t), &bookings.Set{Markets: []*bookings.Table{table}}, monday); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
