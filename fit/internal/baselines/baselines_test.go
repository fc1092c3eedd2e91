package baselines_test

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"farebench/fit/bookings"
	"farebench/fit/internal/baselines"
	"farebench/internal/calendar"
	"farebench/internal/longtest"
	"farebench/samples/simulator"
)

type fitter func(*bookings.Table) (baselines.Forecast, error)

var all = map[string]fitter{"wp": baselines.WP, "em": baselines.EM, "fcst": baselines.FCST}

func ExampleWP() {
	forecast, err := baselines.WP(&bookings.Table{Price: []float64{99, 99, 149, 149}, Bookings: []float64{50, 70, 35, 25}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f\n", forecast(&bookings.Table{Price: []float64{99, 139}}))
	// Output: [60 30]
}

// ownAssumptions gives each baseline a demand that it can hold exactly.
var ownAssumptions = map[string]func(t *bookings.Table, row int) float64{
	"wp": func(t *bookings.Table, row int) float64 { return 2 + math.Sin(t.Price[row]) },
	"em": func(t *bookings.Table, row int) float64 {
		return (2 + math.Sin(t.Price[row])) * (1.5 + math.Cos(float64(t.DaysToDeparture[row])))
	},
	"fcst": func(t *bookings.Table, row int) float64 {
		const frat5, lowestFare = 2.4, 49
		departure := calendar.Date(t.Departure[row])
		volume := 3 * (1 + float64(departure.Month())/12) * (1 + float64(t.Minute[row]/60%3)/4)
		if t.DaysToDeparture[row] < 9 {
			volume *= 2
		}
		if departure.AddDate(0, 0, -int(t.DaysToDeparture[row])).Weekday() == time.Sunday {
			volume /= 2
		}
		return volume * math.Exp(-math.Ln2*(t.Price[row]/lowestFare-1)/(frat5-1))
	},
}

// sell redraws a table's bookings from a demand, and returns their means.
func sell(t *bookings.Table, r *rand.Rand, demand func(*bookings.Table, int) float64) []float64 {
	means := make([]float64, t.Rows())
	t.Exposure = make([]float64, t.Rows())
	for row := range means {
		t.Exposure[row] = 1 / float64(1+row%2)
		means[row] = t.Exposure[row] * demand(t, row)
		t.Bookings[row] = distuv.Poisson{Lambda: means[row], Src: r}.Rand()
	}
	return means
}

func TestEachRecoversItsOwnAssumptions(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	spec := simulator.Dense(1)
	spec.Horizon = 40
	for name, fit := range all {
		r := rand.New(rand.NewPCG(2, 2))
		spec.Replicate = 0
		history := simulator.New(spec).History()
		spec.Replicate = 1
		fresh := simulator.New(spec).History()
		sell(history, r, ownAssumptions[name])
		truth := sell(fresh, r, ownAssumptions[name])
		forecast, err := fit(history)
		if err != nil {
			t.Fatal(err)
		}
		if miss := floats.Distance(forecast(fresh), truth, 1) / floats.Sum(truth); miss > 0.025 {
			t.Errorf("%s misses its own demand by %.1f%%", name, 100*miss)
		}
	}
}

func TestFCSTLetsSellUpChangeOverTheHorizon(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	history := simulator.New(simulator.Dense(2)).History()
	frat5 := func(daysToGo int16) float64 { return 3 - 1.2*min(float64(daysToGo)/60, 1) }
	sell(history, rand.New(rand.NewPCG(3, 3)), func(t *bookings.Table, row int) float64 {
		return 8 * math.Exp(-math.Ln2*(t.Price[row]/49-1)/(frat5(t.DaysToDeparture[row])-1))
	})
	forecast, err := baselines.FCST(history)
	if err != nil {
		t.Fatal(err)
	}
	for _, daysToGo := range []int16{7, 100} {
		question := history.Select([]int32{0, 0})
		question.DaysToDeparture, question.Price = []int16{daysToGo, daysToGo}, []float64{49, 49 * frat5(daysToGo)}
		if demand := forecast(question); math.Abs(demand[1]/demand[0]-0.5) > 0.03 {
			t.Errorf("%d days out, %.2f sell up to FRAT5, want half", daysToGo, demand[1]/demand[0])
		}
	}
}

func TestFCSTNeverSellsMoreAtAHigherPrice(t *testing.T) {
	forecast, err := baselines.FCST(&bookings.Table{Price: []float64{100, 200}, Bookings: []float64{10, 30}})
	if err != nil {
		t.Fatal(err)
	}
	if got := forecast(&bookings.Table{Price: []float64{100, 200}}); !floats.EqualApprox(got, []float64{20, 20}, 1e-3) {
		t.Errorf("forecasts %v, want the mean at both prices", got)
	}
}

func TestForecastsStayPositiveOnThinDataAndUnseenValues(t *testing.T) {
	history := simulator.New(simulator.Tiny(3)).History()
	for row := range history.Price {
		history.Price[row] += float64(row%97) / 10 // too many prices for a ladder
		if row%400 != 39 {
			history.Bookings[row] = 0
		}
	}
	unseen := simulator.New(simulator.Dense(4)).History()
	for name, fit := range all {
		forecast, err := fit(history)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if slices.ContainsFunc(forecast(unseen), func(x float64) bool { return !(x > 0 && x < 5) }) {
			t.Errorf("%s forecasts from %v to %v", name, floats.Min(forecast(unseen)), floats.Max(forecast(unseen)))
		}
		if _, err := fit(&bookings.Table{Price: []float64{1, 2}, Bookings: []float64{0, 0}}); err == nil {
			t.Errorf("%s fits a table with no bookings", name)
		}
	}
}
