package trial_test

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"farebench/internal/longtest"
	"farebench/pricing/trial"
)

func Example() {
	plan, err := trial.Checkerboard([]trial.Route{trial.NewRoute("AAA-BBB")}, time.Date(2026, time.March, 2, 0, 0, 0, 0, time.UTC), 4)
	if err != nil {
		log.Fatal(err)
	}
	var sales []trial.Sales
	for i, d := range plan {
		revenue := 9000 + float64(i*i%11)*100
		if d.Influenced {
			revenue *= 1.06
		}
		sales = append(sales, trial.Sales{Market: d.Market, Departure: d.Date, Revenue: revenue, Margin: revenue - 3000})
	}
	evaluation, err := trial.Evaluate(plan, sales)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(evaluation.Overall.Pairs, "pairs: the revenue", evaluation.Overall.Revenue.Finding())
	// Output: 28 pairs: the revenue rose
}

func mustEvaluate(t testing.TB, plan trial.Plan, sales []trial.Sales) *trial.Evaluation {
	t.Helper()
	e, err := trial.Evaluate(plan, sales)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func oneWayFortnight(t *testing.T) (trial.Plan, []trial.Sales) {
	plan := mustPlan(t, []trial.Route{{Name: "A-B", Outbound: "A-B"}}, week22, 2)
	influenced, control := []float64{112, 95, 130, 104, 151, 66, 90}, []float64{100, 97, 118, 96, 135, 67, 81}
	var sales []trial.Sales
	for i, d := range plan {
		revenue := control[i%7]
		if d.Influenced {
			revenue = influenced[i%7]
		}
		sales = append(sales, trial.Sales{Market: "a-b", Departure: d.Date, Revenue: revenue, Margin: revenue - 200})
	}
	return plan, sales
}

// The figures are R's: t.test(x, y, paired = TRUE), and uniroot on the p-value of t.test(x - (1 + r) * y).
func TestChangeMatchesThePairedTest(t *testing.T) {
	plan, sales := oneWayFortnight(t)
	overall := mustEvaluate(t, plan, sales).Overall
	c := overall.Revenue
	for i, v := range [][2]float64{{c.Share, 748.0/694 - 1}, {c.P, 0.02396040}, {c.Low, 0.01686727}, {c.High, 0.12590900}} {
		if !(math.Abs(v[0]-v[1]) < 1e-7) {
			t.Errorf("figure %d is %.8f, want %.8f", i, v[0], v[1])
		}
	}
	if text := overall.Margin.Explain("margin"); !strings.Contains(text, "no margin above zero") {
		t.Errorf("a margin below zero gets %q", text)
	}
}

func TestFindingsTellNoChangeFromTooLittleData(t *testing.T) {
	plan, _ := oneWayFortnight(t)
	for _, c := range []struct {
		effect, noise     float64
		finding, sentence string
	}{
		{10, 1, "rose", "revenue rose by 10."},
		{-10, 1, "fell", "revenue fell by 9."},
		{0, 1, "no change found", "large enough"},
		{0, 20, "too small to tell", "weeks"},
	} {
		var sales []trial.Sales
		for i, d := range plan {
			revenue := 100.0
			if d.Influenced {
				revenue += c.effect + c.noise*float64(1-i%4)/2 + c.noise/10
			}
			sales = append(sales, trial.Sales{Market: d.Market, Departure: d.Date, Revenue: revenue})
		}
		if got := mustEvaluate(t, plan, sales).Overall.Revenue; got.Finding() != c.finding || !strings.Contains(got.Explain("revenue"), c.sentence) {
			t.Errorf("%+v: %s: %s", c, got.Finding(), got.Explain("revenue"))
		}
	}
}

func TestMissingDaysTakeTheirPartnersOut(t *testing.T) {
	plan, sales := oneWayFortnight(t)
	e := mustEvaluate(t, plan, sales[4:])
	c := e.Overall.Revenue
	if e.Missing != 4 || e.Unpaired != 4 || e.Overall.Pairs != 3 || c.Influenced != 151+66+90 || c.Control != 135+67+81 {
		t.Errorf("got %+v", e)
	}
	if text := c.Explain("revenue"); !math.IsNaN(c.P) || !strings.Contains(text, "too small to tell") {
		t.Errorf("three pairs give p = %v and %q", c.P, text)
	}
	unflown := slices.Concat(plan, mustPlan(t, []trial.Route{trial.NewRoute("C-D")}, week22, 2))
	if e := mustEvaluate(t, unflown, sales); e.Routes[1].Revenue.Finding() != "no data" || e.Overall.Revenue != e.Routes[0].Revenue {
		t.Errorf("with a route that has no sales, got %+v", e)
	}
	if e := mustEvaluate(t, plan[1:], sales); e.Unpaired != 1 || e.Overall.Pairs != 6 {
		t.Errorf("with a day out of the plan, got %+v", e)
	}
}

func TestEvaluateRefusesWhatItCannotJudge(t *testing.T) {
	plan, sales := oneWayFortnight(t)
	beforeAndAfter := slices.Clone(plan)
	for i := range beforeAndAfter {
		beforeAndAfter[i].Influenced = i >= 7
	}
	for _, c := range []struct {
		plan  trial.Plan
		sales []trial.Sales
		want  string
	}{{plan, nil, "none of the plan's"}, {plan, sales[:7], "two weeks"}, {beforeAndAfter, sales, "not a checkerboard"}} {
		if _, err := trial.Evaluate(c.plan, c.sales); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

// roughSales have all that makes departure days unlike and dependent: routes of very different sizes, weekday patterns
// by direction, a drift, and shocks to a date in all markets, to a date in one direction of all routes, and to a day.
func roughSales(r *rand.Rand, plan trial.Plan, effect float64) []trial.Sales {
	const days = 7 * 52
	var drift [days]float64
	var byDirection [2][days]float64
	for day := range days {
		drift[day] = 0.9*drift[max(day-1, 0)] + 0.05*r.NormFloat64()
		byDirection[0][day], byDirection[1][day] = 0.08*r.NormFloat64(), 0.08*r.NormFloat64()
	}
	var sales []trial.Sales
	for _, d := range plan {
		day, direction := int(d.Date.Sub(week22).Hours()/24), 0
		if d.Inbound {
			direction = 1
		}
		usual := float64(1000*len(d.Route)) * (1 + 0.3*math.Sin(float64(day%7+3*direction)))
		revenue := usual * math.Exp(drift[day]+byDirection[direction][day]+0.1*r.NormFloat64())
		if d.Influenced {
			revenue *= 1 + effect
		}
		sales = append(sales, trial.Sales{Market: d.Market, Departure: d.Date, Revenue: revenue})
	}
	return sales
}

var roughRoutes = []trial.Route{trial.NewRoute("A"), trial.NewRoute("BB"), trial.NewRoute("CCCC")}

// rates runs trials, and gives how often they find a change and how often their interval covers the true one.
func rates(t *testing.T, routes []trial.Route, weeks int, effect float64) (found, covered float64) {
	const trials = 1000
	plan, r := mustPlan(t, routes, week22, weeks), rand.New(rand.NewPCG(uint64(weeks), math.Float64bits(effect)))
	for range trials {
		c := mustEvaluate(t, plan, roughSales(r, plan, effect)).Overall.Revenue
		if (c.P < 0.05) != (c.Finding() == "rose" || c.Finding() == "fell") {
			t.Fatalf("the p-value and the interval disagree: %+v", c)
		}
		if c.P < 0.05 {
			found += 1.0 / trials
		}
		if c.Low <= effect && effect <= c.High {
			covered += 1.0 / trials
		}
	}
	return found, covered
}

func TestSizeAndCoverageUnderDependentShocks(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	for _, weeks := range []int{2, 4} {
		alarms, _ := rates(t, roughRoutes, weeks, 0)
		_, covered := rates(t, roughRoutes, weeks, 0.06)
		t.Logf("%d weeks: %.1f%% false alarms, %.1f%% covered", weeks, 100*alarms, 100*covered)
		if math.Abs(alarms-0.05) > 0.02 || math.Abs(covered-0.95) > 0.02 {
			t.Fail()
		}
	}
}

// With no second direction, a drift does not cancel within a block. It changes sign from one block to the next,
// which widens the interval more than it moves the estimate.
func TestAOneWayTrialErrsOnTheSafeSide(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	alarms, _ := rates(t, []trial.Route{{Name: "A", Outbound: "A"}}, 4, 0)
	t.Logf("%.1f%% false alarms", 100*alarms)
	if alarms > 0.05 {
		t.Fail()
	}
}

func TestWeeksToDetectGiveFourChancesInFive(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	const effect = 0.06
	pilot := mustPlan(t, roughRoutes, week22, 52)
	noise := mustEvaluate(t, pilot, roughSales(rand.New(rand.NewPCG(1, 1)), pilot, effect)).Overall.Revenue
	weeks, ok := noise.WeeksToDetect(effect)
	if !ok {
		t.Fatal("no length of trial will do")
	}
	enough, _ := rates(t, roughRoutes, weeks, effect)
	fewer, _ := rates(t, roughRoutes, weeks-4, effect)
	if enough < 0.76 || fewer > 0.8 {
		t.Errorf("%d weeks find the effect %.0f%% of the time, and four weeks fewer %.0f%%", weeks, 100*enough, 100*fewer)
	}
	if weeks, ok := noise.WeeksToDetect(1e-4); ok {
		t.Errorf("a change of 0.01%% is said to need only %d weeks", weeks)
	}
}
