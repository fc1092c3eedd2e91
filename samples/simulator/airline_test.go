package simulator_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"farebench/fit/bookings"
	"farebench/internal/calendar"
	"farebench/pricing"
	"farebench/samples/simulator"
)

var shapes = []simulator.Shape{simulator.Exponential, simulator.Logistic, simulator.LogNormal, simulator.Power}

func ExampleSales() {
	spec := simulator.Airline(1)
	sales := simulator.New(spec).OpenSales(thursday, thursday.AddDate(0, 0, 7))
	for sales.Today().Before(thursday) {
		sales.Sell(func(d simulator.Day) float64 { return d.Demand.OptimalPrice(d.Bidprice) })
	}
	for _, day := range sales.OnSale()[3:5] {
		fmt.Println(day.Flight, "leaves in", day.DaysToDeparture, "days")
	}
	// Output:
	// XX104 leaves in 0 days
	// XX101 leaves in 7 days
}

// daysOf is every day that a market's history offers for sale, at the usual prices.
func daysOf(spec simulator.Spec) (days []simulator.Day, table *bookings.Table) {
	table = simulator.New(spec).Departing(spec.First, spec.First.AddDate(0, 0, 7*spec.Weeks-1), func(d simulator.Day) float64 {
		days = append(days, d)
		return d.UsualPrice
	})
	return days, table
}

// The totals are those of the first release.
func TestASpecWithoutSeatsSellsWhatItAlwaysDid(t *testing.T) {
	t.Parallel()
	spec := simulator.Tiny(2)
	spec.Mixture, spec.FlightShock = true, 0.2
	table := simulator.New(spec).History()
	if booked, paid := floats.Sum(table.Bookings), floats.Dot(table.Bookings, table.Price); booked != 3159 || paid != 373531 || table.SeatsLeft != nil {
		t.Errorf("%v bookings paid %v", booked, paid)
	}
}

func TestSeatsRunOutAndAreNeverOversold(t *testing.T) {
	t.Parallel()
	for _, transfer := range []float64{0, 0.4} {
		spec := simulator.Airline(1)
		spec.Transfer = transfer
		days, table := daysOf(spec)
		if table.SoldOut == 0 || table.Rows()+table.SoldOut != spec.Weeks*spec.Services*spec.Horizon {
			t.Errorf("transfer %v: %d rows, and %d sold out", transfer, table.Rows(), table.SoldOut)
		}
		if full := table.Uncounted; full.Rows() != table.SoldOut || floats.Sum(full.SeatsLeft)+floats.Sum(full.Bookings) != 0 {
			t.Errorf("transfer %v: the sold-out days are %+v", transfer, full)
		}
		others := 0.0
		for i, day := range days {
			taken := float64(spec.Seats-day.SeatsLeft) - day.Booked
			if day.SeatsLeft < 1 || table.SeatsLeft[i] != float64(day.SeatsLeft) || table.Bookings[i] > table.SeatsLeft[i] || taken < 0 {
				t.Fatalf("transfer %v: %v bookings on %+v", transfer, table.Bookings[i], day)
			}
			others += taken
		}
		if (others > 0) != (transfer > 0) {
			t.Errorf("transfer %v: other passengers held %v seat-days", transfer, others)
		}
	}
}

// Geometric parties of mean m give bookings a variance of 2m − 1 times their mean.
func TestPartiesKeepTheMeanAndWidenTheSpread(t *testing.T) {
	t.Parallel()
	spec := simulator.Airline(2)
	spec.Seats, spec.Party = 0, 1.6
	days, table := daysOf(spec)
	var expected, squares float64
	for i, day := range days {
		mean := day.Demand.Bookings(day.UsualPrice) * day.Shock
		residual := table.Bookings[i] - mean
		expected, squares = expected+mean, squares+residual*residual
	}
	if ratio, dispersion := floats.Sum(table.Bookings)/expected, squares/expected; math.Abs(ratio-1) > 0.02 || math.Abs(dispersion-2.2) > 0.12 {
		t.Errorf("%.3f of the expected bookings, with a dispersion of %.2f", ratio, dispersion)
	}
}

func TestStrengthLastsAndWanders(t *testing.T) {
	t.Parallel()
	spec := simulator.Airline(3)
	spec.Seats, spec.FlightShock, spec.WanderShock, spec.WanderDays = 0, 0.2, 0.3, 10
	days, _ := daysOf(spec)
	for _, lag := range []int{0, 10, 60} {
		var now, later []float64
		for i, day := range days {
			if day.DaysToDeparture >= lag {
				now, later = append(now, math.Log(day.Strength)), append(later, math.Log(days[i+lag].Strength))
			}
		}
		if got, want := stat.Covariance(now, later, nil), 0.04+0.09*math.Exp(-float64(lag)/10); math.Abs(got-want) > 0.012 {
			t.Errorf("the covariance over %d days is %.3f, want %.3f", lag, got, want)
		}
	}
}

func TestTheBidpriceFollowsWhatTheSellerKnowsOfAFlight(t *testing.T) {
	t.Parallel()
	correlation := func(reaction, foresight float64, daysToGo int) float64 {
		spec := simulator.Airline(4)
		spec.Reaction, spec.Foresight = reaction, foresight
		var bidprice, strength []float64
		days, _ := daysOf(spec)
		for _, day := range days {
			if day.DaysToDeparture == daysToGo {
				bidprice, strength = append(bidprice, day.Bidprice), append(strength, day.Strength)
			}
		}
		return stat.Correlation(bidprice, strength, nil)
	}
	if blind, told := correlation(1, 0, 89), correlation(1, 0.7, 89); math.Abs(blind) > 0.15 || told < 0.4 {
		t.Errorf("as sales open, bidprice and strength correlate by %.2f, and by %.2f with foresight", blind, told)
	}
	if slow, quick := correlation(0, 0, 50), correlation(1, 0, 50); quick < 0.4 || quick < slow+0.1 {
		t.Errorf("after 40 days, bidprice and strength correlate by %.2f, and by %.2f with no reaction", quick, slow)
	}
}

func TestTheMarkUpStepsAtTheAdvancePurchaseDays(t *testing.T) {
	t.Parallel()
	spec := simulator.Airline(5)
	spec.Seats, spec.AdvancePurchase = 0, []int{7}
	var markUp [15]float64
	days, _ := daysOf(spec)
	for _, day := range days {
		if day.DaysToDeparture < len(markUp) {
			markUp[day.DaysToDeparture] += (day.UsualPrice - 0.9*day.Bidprice) / float64(spec.Weeks*spec.Services)
		}
	}
	if markUp[6]-markUp[7] < 20 || math.Abs(markUp[0]-markUp[6]) > 3 || math.Abs(markUp[7]-markUp[14]) > 3 {
		t.Errorf("mean mark-ups by days to departure: %.0f", markUp)
	}
}

func csvLines(t *testing.T, table *bookings.Table) []string {
	t.Helper()
	var file strings.Builder
	if err := simulator.WriteCSV(&file, table); err != nil {
		t.Fatal(err)
	}
	return slices.Sorted(strings.Lines(file.String()))
}

func TestSellingDayByDayEqualsSellingFlightByFlight(t *testing.T) {
	t.Parallel()
	market, last := simulator.New(simulator.Airline(6)), thursday.AddDate(0, 0, 28)
	policy := func(d simulator.Day) float64 { return float64(d.DaysToDeparture%9) * 25 } // closed on some days
	sales := market.OpenSales(thursday, last)
	for !sales.Done() {
		var asked []simulator.Day
		offered := sales.OnSale()
		sales.Sell(func(d simulator.Day) float64 { asked = append(asked, d); return policy(d) })
		if !slices.Equal(asked, offered) {
			t.Fatalf("before %s, %d flights were on sale and %d were priced", sales.Today(), len(offered), len(asked))
		}
	}
	want := market.Departing(thursday, last, policy)
	if !slices.Equal(csvLines(t, sales.Table()), csvLines(t, want)) || sales.Table().SoldOut != want.SoldOut || want.Rows() == 0 {
		t.Errorf("%d rows day by day, and %d flight by flight, which differ", sales.Table().Rows(), want.Rows())
	}
}

func TestLaterSalesStartFromTheSeatsThatEarlierOnesLeft(t *testing.T) {
	t.Parallel()
	market := simulator.New(simulator.Airline(7))
	history, day := market.History(), calendar.Day(thursday)
	var rows []int32
	for i, departure := range history.Departure {
		if departure-int32(history.DaysToDeparture[i]) == day {
			rows = append(rows, int32(i))
		}
	}
	sold := market.Sold(thursday, thursday)
	sold.Uncounted = nil
	got, want := csvLines(t, sold), csvLines(t, history.Select(rows))
	if !slices.Equal(got, want) || !strings.HasSuffix(got[len(got)-1], ",seats_left\n") {
		t.Errorf("sold\n%v\nbut the history has\n%v", got, want)
	}
}

func TestShapesMeetAtTheTypicalFareAndBendAwayFromIt(t *testing.T) {
	t.Parallel()
	spec := simulator.Tiny(1)
	straight := simulator.New(spec).Demand(thursday, 8, 20)
	for shape, above := range map[simulator.Shape]bool{simulator.Logistic: false, simulator.LogNormal: false, simulator.Power: true} {
		spec.Shape = shape
		bent := simulator.New(spec).Demand(thursday, 8, 20)
		ratio := func(price float64) float64 { return bent.Bookings(price) / straight.Bookings(price) }
		if math.Abs(ratio(129.9)-1) > 1e-5 || math.Abs(ratio(130.1)-1) > 1e-5 || (ratio(30) > 1) != above || math.Abs(ratio(30)-1) < 0.1 {
			t.Errorf("shape %d sells %v, %v and %v times as much", shape, ratio(30), ratio(129.9), ratio(130.1))
		}
	}
}

func TestEveryShapeHasItsOptimumAndItsCurve(t *testing.T) {
	t.Parallel()
	for seed := range uint64(16) {
		spec := simulator.Tiny(seed)
		spec.Shape, spec.Mixture = shapes[seed%4], seed/4%2 == 1
		market, bidprice := simulator.New(spec), 12*float64(seed)
		demand := market.Demand(thursday, 8, 2*int(seed))
		best := demand.ExpectedMargin(demand.OptimalPrice(bidprice), bidprice)
		for price := 1.0; price < 1500; price += 0.5 {
			if margin := demand.ExpectedMargin(price, bidprice); margin > best*(1+1e-8) {
				t.Fatalf("seed %d: %v earns %v, the optimum %v", seed, price, margin, best)
			}
		}
		if got := pricing.OptimalPrice(demand.Curve(2), market.Cost(), bidprice).ExpectedMargin; math.Abs(got/(2*best)-1) > 0.02 {
			t.Errorf("seed %d: twice the curve earns %v, and the demand %v", seed, got, best)
		}
	}
}

func TestWeekdaysDifferByTheirSpread(t *testing.T) {
	t.Parallel()
	var gaps []float64
	for seed := range uint64(30) {
		spec := simulator.Tiny(seed)
		spec.Weekdays = nil
		alike := simulator.New(spec)
		spec.WeekdaySpread = 0.25
		apart := simulator.New(spec)
		for day := range 7 {
			margin := func(m *simulator.Market) float64 {
				return -1 / m.Demand(thursday.Add(time.Duration(day)*24*time.Hour), 8, 10).Curve(1).Slope(100)
			}
			gaps = append(gaps, math.Log(margin(apart)/margin(alike)))
		}
	}
	if sd := stat.StdDev(gaps, nil); math.Abs(sd-0.25) > 0.04 {
		t.Errorf("log profit margins differ by %.3f, want 0.25", sd)
	}
}
