//go:build unix

package tui_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"farebench/fit"
	"farebench/fit/validate"
	"farebench/internal/numfmt"
	"farebench/internal/ptytest"
	"farebench/pricing"
	"farebench/samples"
	"farebench/scenario"
)

// An exactMarket has the demand volume·exp(−(price − 120)/margin) on each of ten selling days.
type exactMarket struct {
	name           string
	volume, margin float64
}

func (m exactMarket) Bookings(price float64) float64 {
	return m.volume * math.Exp(-(price-120)/m.margin)
}
func (m exactMarket) Slope(float64) float64 { return -1 / m.margin }
func (m exactMarket) Knots() []float64      { return nil }

var exactMarkets = []exactMarket{{"AAA-BBB", 2, 80}, {"AAA-CCC", 1.5, 60}, {"CCC-DDD", 1, 100}}

// exactFlights are the bookings of some Thursdays, counted from 1 January 2026.
func exactFlights(firstWeek, weeks int, markets ...exactMarket) string {
	rows := new(strings.Builder)
	rows.WriteString("market,departure_date,departure_time,days_to_departure,price,bookings\n")
	for _, m := range markets {
		for flight := range 4 * weeks {
			date := time.Date(2026, 1, 1+7*(firstWeek+flight/4), 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
			for days := range 10 {
				price := workedLadder[(5*flight+flight/4+days*days)%len(workedLadder)].Price
				fmt.Fprintf(rows, "%s,%s,%02d:00,%d,%v,%v\n", m.name, date, 8+4*(flight%4), days, price, m.Bookings(price))
			}
		}
	}
	return rows.String()
}

// openFlights starts at 80×24 on the exact markets with the worked costs and ladder, and goes to a view.
func openFlights(t *testing.T, view string) (s *ptytest.Terminal, dir string) {
	t.Helper()
	t.Parallel()
	dir = t.TempDir()
	m, err := fit.Files(t.Context(), []string{write(t, dir, "flights.csv", exactFlights(0, 52, exactMarkets...))}, fit.Options{})
	must(t, err)
	source := scenario.Source{Model: m, Path: filepath.Join(dir, "flights.model")}
	must(t, m.Save(source.Path))
	cells := map[string]string{"market": "AAA-BBB", "days_to_departure": "4", "bidprice": "20", "alpha0": "14", "alpha1": "8%"}
	book, err := scenario.Restore(source, scenario.Contents{
		Scenarios: []scenario.Scenario{{Name: "Base", Cells: cells}, {Name: "Tight", Cells: map[string]string{"bidprice": "100"}}},
		Ladders:   pricing.Ladders{{Ladder: workedLadder}},
	})
	must(t, err)
	must(t, book.Save(filepath.Join(dir, "work.scenarios")))
	s = open(t, ptytest.Setup{Dir: dir}, "work.scenarios")
	s.Click(view)
	s.See("[" + view + "]")
	return s, dir
}

func TestATableFollowsItsInputsAndItsScenario(t *testing.T) {
	s, _ := openFlights(t, "Table")
	s.SeeLine("08:00", "96.30", "116.96", "203.91") // Fig. 4: bidprices of 1, 20 and 100

	s.Press("d")
	s.Enter("cost per seat")
	s.Press("D")
	s.Enter("0 to 46 by 23")
	s.SeeLine("46.00", "131.09", "151.74", "238.70")
	s.Press(slices.Repeat([]string{">"}, 6)...) // sensitivity up by 60%, so the profit margin is 50
	s.SeeLine("46.00", "101.09", "121.74", "208.70")

	s.Press("t", "r")
	s.Enter("cost margin")
	s.SeeLine("100.00", "108.70", "133.70", "158.70")
	s.Press("y")
	s.SeeClipboard("\t158.6956")

	s.Click("133.70")
	s.Press("v", "v")
	s.See("Bidprice 100.00, Cost per seat α0 23.00: Cost margin 133.70", "v numbers")
	s.Press("enter")
	s.See("[Sheet]", "183.70")
}

func TestAFlightIsFollowedToDepartureAndItsSeatsAreValued(t *testing.T) {
	s, _ := openFlights(t, "Flight")
	// Ten days at V 129 sell 17.87 seats, each for a net 104.68. At a bidprice of 100, U 219 sells 5.80, for 187.48.
	s.SeeLine("Revenue", "1,871")
	s.Press("]")
	s.SeeLine("Bookings", "5.8", "17.9", "▼12.1")
	s.SeeLine("Margin", "508", "1,513", "▼1,006")
	s.See("4 days to go", "optimal 203.91, U 219.00, 0.58 bookings", "Class U", "Base  V")

	s.Press("a")
	s.See("There is no suggestion yet")
	s.Press("n")
	s.Enter("3")
	days := slices.Repeat([]pricing.Demand{exactMarkets[0]}, 5)
	want := pricing.SeatValues(days, pricing.VariableCost{PerSeat: 14, Share: 0.08}, workedLadder, 50)[3]
	s.SeeLine("Suggested bidprice", numfmt.Fixed(want.Bidprice, 2))
	s.SeeLine("Expected load", numfmt.Percent(want.Sold/3, 1))
	s.SeeLine("Chance of selling out", numfmt.Percent(want.SellOut, 1))
	s.See("network")
	s.Press("a")
	s.See("at a bidprice of " + numfmt.Fixed(want.Bidprice, 2))

	s.Press("[", "v", "v", "v", "v")
	s.SeeLine("0", "116.96", "V 129.00", "17.9", "1,871", "1,513")
}

func TestTheModelIsExplainedAndFittedAgain(t *testing.T) {
	s, dir := openFlights(t, "Model")
	s.See("Verdict: can these prices be used?")
	s.Resize(120, 50)
	s.See("the fit has one stage", "80.00")
	s.Resize(80, 24)
	s.SeeNo("Dispersion")
	s.Click("Coefficients")
	s.See("-0.0125")

	s.Press("down", "enter")
	s.See("lower is better")

	write(t, dir, "flights.csv", exactFlights(0, 40, exactMarket{"AAA-BBB", 2, 50}))
	s.Press("f", "down", "down", "down", "right")
	s.SeeLine("Smoothing", "bic")
	s.Press("enter")
	s.See("goes from 116.96 to 86.96", "6,240 to 1,600 rows")
	s.Click("Data and settings")
	s.Press("pgdown")
	s.SeeLine("Smoothing", "BIC,")

	s.Press("u")
	s.See("Undone")
	must(t, os.Remove(filepath.Join(dir, "flights.csv")))
	s.Press("f")
	s.See("Bookings not found", "flights.csv")
}

func TestTheSampleShowsItsEvidence(t *testing.T) {
	t.Parallel()
	s := open(t, ptytest.Setup{Width: 200, Height: 50})
	m, err := samples.Model()
	must(t, err)
	entryOf := func(market string) (entry int) {
		flight := m.OpenFlight()
		flight.Market, flight.Departure = market, time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)
		entry, err := m.Find(flight)
		must(t, err)
		return entry
	}
	calm := entryOf("AAA-BBB")
	report, err := m.Report(calm)
	must(t, err)
	s.Click("Model")
	s.SeeLine("With the correction", numfmt.Fixed(-1/report.Demand.Slope.Estimate, 2))
	s.SeeLine("Without it", numfmt.Fixed(-1/report.Uncorrected.Slope.Estimate, 2))

	s.Press("down", "down", "enter")
	set, _ := samples.Bookings("AAA-BBB")
	result, err := validate.Run(t.Context(), set, validate.Options{Only: &m.Entries()[calm].Key})
	must(t, err)
	best := result.Average.Ranked(validate.Measures()[2])[0]
	s.SeeLine("1 "+best.Model, numfmt.Significant(best.RMSE, 3), numfmt.Significant(best.RMSLE, 3))

	s.Press("tab", "/")
	s.Enter("DDD")
	s.See("[Sheet]", "is now in AAA-DDD")
	s.Click("Model")
	s.Click("Booking curve")
	report, err = m.Report(entryOf("AAA-DDD"))
	must(t, err)
	for _, factor := range report.Turbulence {
		s.See(factor.Title, factor.Finding[:45])
	}
}

func TestMarketsAreSortedFilteredAndOpened(t *testing.T) {
	s, _ := openFlights(t, "Markets")
	s.SeeLine("Segment", "Verdict", "Optimal", "Offered")
	s.Resize(120, 24)
	s.SeeLine("AAA-CCC Thu", "60.00", "36.96", "96.96", "W 109.00")
	s.Press("]")
	s.SeeLine("CCC-DDD Thu", "100.00", "123.91", "223.91", "M 259.00")
	s.Click("Optimal ")
	s.Until("the dearest first", func(screen string) bool {
		return strings.Index(screen, "223.91") < strings.Index(screen, "203.91") && strings.Index(screen, "203.91") < strings.Index(screen, "183.91")
	})
	s.Press("/")
	s.Type("a-c")
	s.See("1 segment shown")
	s.SeeNo("223.91")
	s.Press("enter")
	s.SeeLine("Optimal price", "116.96", "183.91")
}

func TestRecentBookingsBecomeAScenario(t *testing.T) {
	s, dir := openFlights(t, "Markets")
	write(t, dir, "recent.csv", exactFlights(54, 20, exactMarkets[0], exactMarket{"AAA-CCC", 0.75, 60}))
	s.Press("c")
	s.Enter("recent.csv")
	s.See("1 of 2 segments has moved")
	s.SeeLine("AAA-CCC Thu", "demand", "-50%", "0%")
	s.Press("a")
	s.See("[Sheet]", "Added AAA-CCC Thu now")
	s.Resize(140, 40)
	s.SeeLine("Demand adjustment", "-50%")
}
