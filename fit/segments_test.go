package fit_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/internal/calendar"
	"farebench/samples/simulator"
)

func market(name string, weeks int, weekdays ...time.Weekday) *bookings.Table {
	spec := simulator.Tiny(1)
	spec.Name, spec.Weeks, spec.Weekdays = name, weeks, weekdays
	return simulator.New(spec).History()
}

func wantSegments(t *testing.T, m *model.Model, want string) {
	t.Helper()
	var names []string
	for i, entry := range m.Entries() {
		names = append(names, entry.Key.String())
		if found, err := m.Find(m.FlightOf(i)); err != nil || found != i {
			t.Errorf("%s's own flight finds segment %d, %v", entry.Key, found, err)
		}
	}
	if got := strings.Join(names, ", "); got != want {
		t.Errorf("segments %s, want %s", got, want)
	}
}

func TestThinWeekdaysArePooled(t *testing.T) {
	table := market("A-B", 20, time.Monday, time.Saturday, time.Sunday)
	table = where(table, func(row int) bool {
		return calendar.Weekday(table.Departure[row]) == time.Monday || table.Flight.Codes[row] == 0
	})
	m := estimate(t, model.Settings{}, table)
	wantSegments(t, m, "A-B Mon, A-B Sat+Sun")
	if rows := m.Entries()[0].Rows + m.Entries()[1].Rows; rows != table.Rows() {
		t.Errorf("the entries count %d of %d rows", rows, table.Rows())
	}
	paper := estimate(t, model.Settings{Endogeneity: model.Paper}, table)
	wantSegments(t, paper, "A-B Mon, A-B Sat+Sun")
	if pooled, _ := paper.Segment(1); !strings.Contains(pooled.Notices[0], "pooled") || paper.Entries()[1].Rows != table.Rows() {
		t.Errorf("the pooled segment has %d rows and says %q", paper.Entries()[1].Rows, pooled.Notices)
	}
	f := m.FlightOf(0)
	f.Departure = f.Departure.AddDate(0, 0, 1)
	if got := forecast(t, m, f).Caveats; !slices.Contains(got, model.Caveat{Kind: model.UnseenWeekday, Subject: "departure weekday"}) {
		t.Errorf("a Tuesday gets the caveats %v", got)
	}
	wantSegments(t, estimate(t, model.Settings{By: []string{"market", "weekday"}}, table), "A-B Mon, A-B Sat, A-B Sun")
	wantSegments(t, estimate(t, model.Settings{By: []string{"market"}}, table), "A-B Mon+Sat+Sun")
}

func TestSplittingByOtherColumns(t *testing.T) {
	first, second := market("A-B", 20, time.Monday), market("A-C", 20, time.Monday)
	for row := range second.Bookings {
		second.Bookings[row] *= 3
	}
	together := estimate(t, model.Settings{By: []string{"none"}}, first, second)
	wantSegments(t, together, "Mon")
	demand := func(market string) float64 {
		f := together.OpenFlight()
		f.Market = market
		return forecast(t, together, f).Demand.Bookings(130)
	}
	if ratio := demand("A-C") / demand("a-b"); !near(ratio, 3, 0.1) {
		t.Errorf("the second market has %v times the demand", ratio)
	}

	first.Factors = []bookings.Factor{{Name: "service", Levels: first.Flight.Levels, Codes: first.Flight.Codes}}
	m := estimate(t, model.Settings{By: []string{"market", "Service"}}, first)
	wantSegments(t, m, "A-B Mon XX101, A-B Mon XX102, A-B Mon XX103")
	for want, change := range map[string]func(*model.Flight){
		`no segment for service "XX9"`: func(f *model.Flight) { f.Factors[0] = "XX9" },
		`no market "A-Z"`:              func(f *model.Flight) { f.Market = "A-Z" },
	} {
		f := m.OpenFlight()
		change(&f)
		if _, err := m.Forecast(f); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestNoRowAfterTheAsOfDateReachesTheFit(t *testing.T) {
	table, asOf := market("A-B", 30, time.Thursday), time.Date(2024, time.June, 1, 0, 0, 0, 0, time.UTC)
	last := calendar.Day(asOf)
	for view, day := range map[model.View]func(row int) int32{
		model.SellingDates:   func(row int) int32 { return table.Departure[row] - int32(table.DaysToDeparture[row]) },
		model.DepartureDates: func(row int) int32 { return table.Departure[row] },
	} {
		got := estimate(t, model.Settings{AsOf: asOf, HistoryDays: 120, View: view}, table)
		want := estimate(t, model.Settings{}, where(table, func(row int) bool { return day(row) <= last && day(row) > last-120 }))
		if got.Fingerprint() != want.Fingerprint() || report(t, got).Data.LastSale.After(asOf) {
			t.Errorf("the %s view is not a fit of its rows alone", view)
		}
	}
}

func TestAWinterIsOneSeason(t *testing.T) {
	spec := simulator.Tiny(1)
	spec.First, spec.Weeks = time.Date(2023, time.November, 1, 0, 0, 0, 0, time.UTC), 20
	m := estimate(t, model.Settings{}, simulator.New(spec).History())
	for date, outside := range map[string]bool{"2024-01-04": false, "2026-12-31": false, "2027-02-11": false, "2024-07-04": true} {
		f := m.OpenFlight()
		f.Departure, _ = time.Parse(time.DateOnly, date)
		if got := forecast(t, m, f).Caveats; slices.Contains(got, model.Caveat{Kind: model.OutsideData, Subject: "departure season"}) != outside {
			t.Errorf("%s gets the caveats %v", date, got)
		}
	}
}

func TestAnUpdateKeepsWhatTheNewDataDoNotCover(t *testing.T) {
	earlier := estimate(t, model.Settings{}, market("A-B", 10, time.Monday, time.Friday), market("A-C", 20, time.Monday), market("A-D", 20, time.Monday))
	wantSegments(t, earlier, "A-B Mon+Fri, A-C Mon, A-D Mon")
	unfit := market("A-D", 20, time.Monday)
	clear(unfit.Bookings)
	fresh := []*bookings.Table{market("A-A", 20, time.Monday), market("A-B", 30, time.Friday), unfit}
	m, err := fit.Estimate(t.Context(), &bookings.Set{Markets: fresh}, fit.Options{Earlier: earlier})
	if err != nil {
		t.Fatal(err)
	}
	wantSegments(t, m, "A-A Mon, A-B Mon, A-B Fri, A-C Mon, A-D Mon")
	for _, kept := range []int{1, 3, 4} {
		if got, want := forecast(t, m, m.FlightOf(kept)), forecast(t, earlier, m.FlightOf(kept)); got.Demand.Bookings(99) != want.Demand.Bookings(99) {
			t.Errorf("%s changed", m.Entries()[kept].Key)
		}
	}
	if m.Entries()[2].Flights != 90 {
		t.Errorf("Friday was not refitted: %+v", m.Entries()[2])
	}
	wantNotice(t, m, "earlier fit of it is kept")
}

func TestProgressEndsWholeAndACancelStopsTheFit(t *testing.T) {
	set := &bookings.Set{Markets: []*bookings.Table{market("A-B", 20, time.Monday, time.Friday)}}
	var last fit.Progress
	if _, err := fit.Estimate(t.Context(), set, fit.Options{Progress: func(p fit.Progress) { last = p }}); err != nil || last.Fitted != 2 || last.Done < 0.99 {
		t.Errorf("%+v, %v", last, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := fit.Estimate(ctx, set, fit.Options{Progress: func(fit.Progress) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
