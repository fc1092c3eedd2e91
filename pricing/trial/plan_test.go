package trial_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"farebench/pricing/trial"
)

var week22 = time.Date(2016, time.May, 30, 0, 0, 0, 0, time.UTC)

func mustPlan(t testing.TB, routes []trial.Route, monday time.Time, weeks int) trial.Plan {
	t.Helper()
	plan, err := trial.Checkerboard(routes, monday, weeks)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

// board draws each market and ISO week as the paper does.
func board(plan trial.Plan) map[string]string {
	weeks := map[string]string{}
	for _, d := range plan {
		_, week := d.Date.ISOWeek()
		weeks[fmt.Sprint(d.Market, " ", week)] += map[bool]string{true: "x", false: "o"}[d.Influenced]
	}
	return weeks
}

func TestPlanIsThePapersTable3(t *testing.T) {
	routes := []trial.Route{trial.NewRoute("OD1"), trial.NewRoute("OD2"), trial.NewRoute("OD3"), trial.NewRoute("OD4")}
	routes[2].Opposite = true
	got := board(mustPlan(t, routes, week22, 4))
	for _, row := range []struct{ week, others, od3 string }{
		{"outbound 25", "oxoxoxo", "xoxoxox"},
		{"outbound 24", "xoxoxox", "oxoxoxo"},
		{"outbound 23", "oxoxoxo", "xoxoxox"},
		{"outbound 22", "xoxoxox", "oxoxoxo"},
		{"inbound 25", "xoxoxox", "oxoxoxo"},
		{"inbound 24", "oxoxoxo", "xoxoxox"},
		{"inbound 23", "xoxoxox", "oxoxoxo"},
		{"inbound 22", "oxoxoxo", "xoxoxox"},
	} {
		for route, want := range map[string]string{"OD1": row.others, "OD2": row.others, "OD3": row.od3, "OD4": row.others} {
			if name := route + " " + row.week; got[name] != want {
				t.Errorf("%s is %s, want %s", name, got[name], want)
			}
		}
	}
}

func TestPatternHoldsAcrossAYearOf53Weeks(t *testing.T) {
	got := board(mustPlan(t, []trial.Route{trial.NewRoute("AAA-BBB")}, time.Date(2026, time.December, 21, 0, 0, 0, 0, time.UTC), 4))
	for week, want := range map[string]string{
		"AAA-BBB 52": "xoxoxox", "AAA-BBB 53": "oxoxoxo", "AAA-BBB 1": "xoxoxox", "AAA-BBB 2": "oxoxoxo", "BBB-AAA 1": "oxoxoxo",
	} {
		if got[week] != want {
			t.Errorf("%s is %s, want %s", week, got[week], want)
		}
	}
}

func TestBadPlansNameTheirFault(t *testing.T) {
	one := []trial.Route{trial.NewRoute("AAA-BBB")}
	for _, c := range []struct {
		routes []trial.Route
		start  time.Time
		weeks  int
		want   string
	}{
		{one, week22.AddDate(0, 0, 6), 4, "such as 2016-06-06"},
		{one, week22.AddDate(0, 0, 1), 4, "such as 2016-06-06"},
		{one, week22, 1, "cannot run for 1"},
		{nil, week22, 4, "no departures"},
		{append(one, trial.NewRoute("bbb-aaa")), week22, 4, "twice"},
	} {
		if _, err := trial.Checkerboard(c.routes, c.start, c.weeks); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
