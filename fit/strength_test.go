package fit_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/internal/calendar"
	"farebench/internal/longtest"
	"farebench/samples/simulator"
)

// closedLoop is a year of a market whose bidprice follows nothing but each flight's own sales.
func closedLoop(seed uint64) *simulator.Market {
	spec := simulator.Airline(seed)
	spec.Weeks, spec.Transfer = 52, 0
	return simulator.New(spec)
}

func wantVerdict(t *testing.T, m *model.Model, grade model.Grade, words ...string) {
	t.Helper()
	fc := forecast(t, m, m.FlightOf(0))
	verdict := fc.Segment.Verdict
	text := verdict.Headline + " " + strings.Join(verdict.Reasons, " ")
	if verdict.Grade != grade || slices.ContainsFunc(words, func(w string) bool { return !strings.Contains(text, w) }) {
		t.Errorf("the verdict is %q: %s\nwant %q with %q", verdict.Grade, text, grade, words)
	}
	if warned := len(fc.Caveats) > 0 && fc.Caveats[0].Kind == model.UnreliableFit; warned != (grade == model.Unreliable) {
		t.Errorf("a fit that is %s has the caveats %v", grade, fc.Caveats)
	}
}

func TestWithoutStrengthAClosedLoopIsPricedFarTooHigh(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	market := closedLoop(1)
	table := market.History()
	right, wrong := estimate(t, model.Settings{}, table), estimate(t, model.Settings{Strength: model.StrengthOff}, table)
	if margin, demand := biases(t, market, right); math.Abs(margin) > 0.15 || math.Abs(demand) > 0.1 {
		t.Errorf("with strength, the margin is off by %.3f and demand by %.3f", margin, demand)
	}
	if margin, _ := biases(t, market, wrong); margin < 0.5 {
		t.Errorf("without strength, the margin is off by only %.3f", margin)
	}
	r := report(t, right)
	if got, want := math.Hypot(r.Strength.Lasting, r.Strength.Wandering), math.Hypot(0.3, 0.15); !near(got, want, 0.2) {
		t.Errorf("strength %+v, want %.2f in all", r.Strength, want)
	}
	if !slices.Equal(r.AdvancePurchase, []float64{7, 14, 21}) {
		t.Errorf("advance purchase steps %v", r.AdvancePurchase)
	}
	wantVerdict(t, right, model.Usable, "follows each flight's own sales", "with one stage", "with the instrument", "with flight strength")
	wantVerdict(t, wrong, model.Unreliable, "--strength off")

	table.Bidprice = nil
	blind := estimate(t, model.Settings{}, table)
	if margin, _ := biases(t, market, blind); math.Abs(margin) > 0.15 {
		t.Errorf("with no bidprice, the margin is off by %.3f", margin)
	}
	wantVerdict(t, blind, model.UseCare, "Prices follow each flight's own sales", "Add a bidprice column")
}

func TestStrengthWorksWithOtherSettingsAndTables(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	market := closedLoop(2)
	table := market.History()
	var twice []int32
	for row := range int32(table.Rows()) {
		twice = append(twice, row, row)
	}
	// Two prices a day, and a hotel's two kinds of room, each with about half of a day's bookings.
	halves, r := table.Select(twice), rand.New(rand.NewPCG(1, 1))
	room := bookings.Factor{Name: "room", Levels: []string{"single", "double"}, Codes: make([]int32, len(twice))}
	for row := 0; row < len(twice); row += 2 {
		first := distuv.Binomial{N: halves.Bookings[row], P: 0.5, Src: r}.Rand()
		halves.Bookings[row], halves.Bookings[row+1], room.Codes[row+1] = first, halves.Bookings[row]-first, 1
	}
	hotel := *halves
	hotel.Flight, hotel.SeatsLeft, hotel.Factors = nil, nil, []bookings.Factor{room}
	for name, c := range map[string]struct {
		settings model.Settings
		table    *bookings.Table
	}{
		"turbulence": {model.Settings{Turbulence: true}, table}, "price knots": {model.Settings{PriceKnots: 2}, table},
		"two rows a day": {table: halves}, "hotel": {table: &hotel},
	} {
		m := estimate(t, c.settings, c.table)
		if margin, _ := biases(t, market, m); math.Abs(margin) > 0.15 || report(t, m).Strength == nil {
			t.Errorf("%s: the margin is off by %.3f, with strength %+v", name, margin, report(t, m).Strength)
		}
	}
}

func TestStrengthAndTheCorrectionShrinkAwayWhereThereIsNone(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	if r := report(t, estimate(t, model.Settings{}, busy(2, 0).History())); r.Strength != nil || r.Correction > 0.3 || r.BidpriceFollowsSales || r.Bent {
		t.Errorf("strength %+v, correction %.2f, feedback %v, bent %v", r.Strength, r.Correction, r.BidpriceFollowsSales, r.Bent)
	}
}

func TestAnOpenFlightsStrengthForecastsItsLaterBookings(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	const today = 25 // days to departure
	table := closedLoop(3).History()
	m := estimate(t, model.Settings{}, table)
	var sales []model.Sale
	var strength model.Strength
	var with, without []float64
	var booked, own, average float64
	for row, price := range table.Price {
		f := m.OpenFlight()
		f.Departure, f.Hour, f.DaysToDeparture = calendar.Date(table.Departure[row]), float64(table.Minute[row])/60, float64(table.DaysToDeparture[row])
		if f.DaysToDeparture > today {
			sales = append(sales, model.Sale{DaysToDeparture: f.DaysToDeparture, Price: price, Bidprice: table.Bidprice[row], Bookings: table.Bookings[row]})
			continue
		}
		if sales != nil {
			with, without = append(with, booked-own), append(without, booked-average)
			slices.Reverse(sales) // any order will do
			var err error
			if strength, err = m.Strength(f, sales); err != nil {
				t.Fatal(err)
			}
			sales, booked, own, average = nil, 0, 0, 0
		}
		expected := forecast(t, m, f).Demand.Bookings(price)
		booked, own, average = booked+table.Bookings[row], own+strength.On(f.DaysToDeparture)*expected, average+expected
	}
	if len(with) < 100 || stat.Variance(with, nil) > 0.8*stat.Variance(without, nil) {
		t.Errorf("over %d flights the errors' variance is %.0f with strength, and %.0f without", len(with), stat.Variance(with, nil), stat.Variance(without, nil))
	}
}

func TestAPriceTestsArmOrANumberServesAsTheInstrument(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	r, table := rand.New(rand.NewPCG(1, 2)), &bookings.Table{}
	arm := bookings.Factor{Name: "Arm", Levels: []string{"low", "control", "high"}}
	for range 6000 {
		shock, code := 0.4*r.NormFloat64(), r.IntN(3)
		price := 120 * math.Exp(0.15*float64(code-1)+0.4*shock)
		table.Price, arm.Codes = append(table.Price, price), append(arm.Codes, int32(code))
		table.Bookings = append(table.Bookings, distuv.Poisson{Lambda: workedDemand(price) * math.Exp(shock), Src: r}.Rand())
	}
	wantVerdict(t, estimate(t, model.Settings{}, table), model.Unreliable, "price test")
	numbers := arm
	numbers.Levels = []string{"0,5", "1", "2"}
	for _, column := range []bookings.Factor{arm, numbers} {
		table.Factors = []bookings.Factor{column}
		m := estimate(t, model.Settings{Instrument: "arm"}, table)
		if got := profitMargin(&forecast(t, m, m.OpenFlight()).Demand); !near(got, 80, 0.1) || len(m.Inputs.Factors) > 0 {
			t.Errorf("with the levels %v the margin is %.1f, and the inputs are %v", column.Levels, got, m.Inputs.Factors)
		}
		wantVerdict(t, m, model.Usable, "price changes that the arm caused")
	}
}

func TestInelasticDemandWithNoInstrumentIsUnreliable(t *testing.T) {
	t.Parallel()
	m := estimate(t, model.Settings{}, exact(func(price float64) float64 { return 20 * math.Exp(-price/200) }))
	if got, want := report(t, m).Elasticity, -forecast(t, m, m.OpenFlight()).Demand.ReferencePrice()/200; !near(got, want, 0.01) {
		t.Errorf("elasticity %v, want %v", got, want)
	}
	wantVerdict(t, m, model.Unreliable, "inelastic", "price test")
}
