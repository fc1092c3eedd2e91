package seats_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"farebench/internal/schedule/seats"
	"farebench/pricing"
)

// A curve has one margin for each piece: log demand falls by 1 as the price rises by that much.
type curve struct {
	free           float64 // bookings at a price of zero
	knots, margins []float64
}

func (c curve) Knots() []float64 { return c.knots }

func (c curve) Slope(price float64) float64 {
	piece := 0
	for piece < len(c.knots) && price >= c.knots[piece] {
		piece++
	}
	return -1 / c.margins[piece]
}

func (c curve) Bookings(price float64) float64 {
	fall := price / c.margins[0]
	for i, knot := range c.knots {
		fall += max(price-knot, 0) * (1/c.margins[i+1] - 1/c.margins[i])
	}
	return c.free * math.Exp(-fall)
}

// horizon is 40 days on which demand and willingness to pay grow.
func horizon(volume float64, bent bool) (days []pricing.Demand) {
	for day := range 40 {
		margin := 60 + 2*float64(day)
		c := curve{free: volume * (1 + float64(day)/10), margins: []float64{margin}}
		if bent {
			c.knots, c.margins = []float64{90, 150, 260, 400}, []float64{margin, 0.6 * margin, 2 * margin, margin, 0.5 * margin}
		}
		days = append(days, c)
	}
	return days
}

var (
	cost   = pricing.VariableCost{PerSeat: 12, Share: 0.08}
	ladder = pricing.Ladder{
		{Class: "Y", Price: 480}, {Class: "B", Price: 370}, {Class: "M", Price: 290, Revenue: 240, HasRevenue: true}, {Class: "H", Price: 215},
		{Class: "Q", Price: 160}, {Class: "V", Price: 120, AdvancePurchase: 7}, {Class: "L", Price: 85, AdvancePurchase: 21},
	}
)

func near(t *testing.T, what string, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Errorf("%s is %.5g, want %.5g within %.2g", what, got, want, within)
	}
}

// Gallego and van Ryzin (1994): for demand a·exp(−price), the best revenue is ln Σ (aT/e)^i / i!.
func TestAgainstTheClosedForm(t *testing.T) {
	t.Parallel()
	const days, free = 200, 0.5
	best := func(seats int) float64 {
		sum, term := 1.0, 1.0
		for i := 1; i <= seats; i++ {
			term *= free * days / math.E / float64(i)
			sum += term
		}
		return math.Log(sum)
	}
	var demand []pricing.Demand
	for range days {
		demand = append(demand, curve{free: free, margins: []float64{1}})
	}
	var plan seats.Plan
	for _, n := range []int{1, 2, 10, 30, 45, 200} {
		plan.Solve(demand, n, seats.Terms{})
		near(t, fmt.Sprint("the value of seat ", n), plan.SeatValue(), best(n)-best(n-1), 0.01)
		near(t, fmt.Sprint("the revenue of ", n), plan.Sell(seats.Market{Demand: demand}).Net, best(n), 0.004*best(n))
	}
}

func eachCase(t *testing.T, test func(t *testing.T, demand []pricing.Demand, terms seats.Terms)) {
	for _, bent := range []bool{false, true} {
		for _, l := range []pricing.Ladder{nil, ladder} {
			t.Run(fmt.Sprintf("bent %v, %d fares", bent, len(l)), func(t *testing.T) {
				t.Parallel()
				test(t, horizon(2, bent), seats.Terms{Cost: cost, Ladder: l, Rule: pricing.BestMargin})
			})
		}
	}
}

func TestAgainstTheExactProgramme(t *testing.T) {
	t.Parallel()
	eachCase(t, func(t *testing.T, demand []pricing.Demand, terms seats.Terms) {
		exact := pricing.SeatValues(demand, cost, terms.Ladder, 120)
		var plan seats.Plan
		for _, n := range []int{1, 4, 15, 40, 70, 120} {
			plan.Solve(demand, n, terms)
			sales, want := plan.Sell(seats.Market{Demand: demand, Cost: cost}), exact[n]
			near(t, fmt.Sprint("the value of seat ", n), plan.SeatValue(), want.Bidprice, 0.5+0.01*want.Bidprice)
			// Prices that change once a day earn a little less than prices that change with each sale.
			near(t, fmt.Sprint("the revenue of ", n), sales.Net, 0.99*want.Revenue, 0.0101*want.Revenue)
			near(t, fmt.Sprint("the bookings of ", n), sales.Bookings, want.Sold, 0.04*want.Sold)
		}
	})
}

// The oracle sells flight after flight by the exact seat values and the ladder's own rules, with more demand than planned.
func TestSellingAgainstASimulation(t *testing.T) {
	t.Parallel()
	eachCase(t, func(t *testing.T, demand []pricing.Demand, terms seats.Terms) {
		const capacity, flights, more = 25, 4000, 1.3
		demand = demand[22:]
		terms.Rule, terms.Floor = pricing.NextHighest, 45
		var stronger []pricing.Demand
		prices := make([][capacity + 1]float64, len(demand))
		for day, d := range demand {
			c := d.(curve)
			c.free *= more
			stronger = append(stronger, c)
			for n, v := range pricing.SeatValues(demand[day:], cost, terms.Ladder, capacity) {
				bidprice := max(v.Bidprice, terms.Floor)
				if prices[day][n] = pricing.OptimalPrice(d, cost, bidprice).Price; terms.Ladder != nil {
					prices[day][n] = ladder[ladder.OfferOn(float64(len(demand)-1-day), terms.Rule, d, cost, bidprice)].Price
				}
			}
		}
		var want seats.Sales
		luck := rand.NewPCG(1, 2)
		for range flights {
			left := capacity
			for day := 0; day < len(demand) && left > 0; day++ {
				price := prices[day][left]
				sold := min(distuv.Poisson{Lambda: stronger[day].Bookings(price), Src: luck}.Rand(), float64(left))
				left, want.Bookings, want.Gross = left-int(sold), want.Bookings+sold/flights, want.Gross+sold*price/flights
			}
			if left == 0 {
				want.SellOut += 1.0 / flights
			}
		}
		var plan seats.Plan
		plan.Solve(demand, capacity, terms)
		got := plan.Sell(seats.Market{Demand: stronger, Cost: cost})
		near(t, "bookings", got.Bookings, want.Bookings, 0.01*want.Bookings)
		near(t, "gross revenue", got.Gross, want.Gross, 0.012*want.Gross)
		near(t, "the chance of selling out", got.SellOut, want.SellOut, 0.035)
	})
}

func TestAmpleSeatsSellEachDayAtItsOptimum(t *testing.T) {
	t.Parallel()
	demand, want := horizon(2, true), 0.0
	for _, d := range demand {
		best := pricing.OptimalPrice(d, cost, 30)
		want += best.Demand * cost.Revenue(best.Price)
	}
	var plan seats.Plan
	for _, n := range []int{seats.Unlimited, 1000} {
		plan.Solve(demand, n, seats.Terms{Cost: cost, Floor: 30})
		near(t, "the net revenue", plan.Sell(seats.Market{Demand: demand, Cost: cost}).Net, want, 1e-6*want)
	}
}

func TestNoFlightSellsMoreThanItsSeats(t *testing.T) {
	t.Parallel()
	var plan seats.Plan
	for _, volume := range []float64{1e-9, 1, 300, 1e9} {
		for _, n := range []int{0, 1, 7, 90} {
			for _, l := range []pricing.Ladder{nil, ladder} {
				demand, topPrice := horizon(volume, true), 1e4
				if l != nil {
					topPrice = l[0].Price
				}
				plan.Solve(demand, n, seats.Terms{Cost: cost, Ladder: l, Rule: pricing.BestMargin})
				for _, sales := range []seats.Sales{plan.Sell(seats.Market{Demand: demand, Cost: cost}), plan.SellAt(seats.Market{Demand: demand, Cost: cost}, 50)} {
					if !(sales.Bookings >= 0 && sales.Bookings <= float64(n) && sales.Gross <= 1.0001*float64(n)*topPrice && sales.SellOut <= 1 && sales.Net >= 0) {
						t.Errorf("volume %g, %d seats, %d fares: %+v", volume, n, len(l), sales)
					}
					if volume == 1e9 && l != nil {
						near(t, "the bookings under boundless demand", sales.Bookings, float64(n), 1e-3)
					}
				}
			}
		}
	}
}

func TestSold(t *testing.T) {
	t.Parallel()
	near(t, "one seat", seats.Sold(2, 1), 1-math.Exp(-2), 1e-12)
	near(t, "two seats", seats.Sold(2, 2), 2-4*math.Exp(-2), 1e-12)
	near(t, "ample seats", seats.Sold(2, 50), 2, 0)
	near(t, "a crowd", seats.Sold(900, 800), 800, 0.01)
}
