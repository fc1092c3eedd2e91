package pricing

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"farebench/internal/longtest"
)

// decay is demand of level × exp(−price/scale). Its knots change nothing but the way that it is solved.
type decay struct {
	level, scale float64
	knots        []float64
}

func (d decay) Bookings(price float64) float64 { return d.level * math.Exp(-price/d.scale) }
func (d decay) Slope(float64) float64          { return -1 / d.scale }
func (d decay) Knots() []float64               { return d.knots }

var (
	seatCost   = VariableCost{PerSeat: 14, Share: 0.08}
	seatLadder = Ladder{{Price: 379}, {Price: 309}, {Price: 259}, {Price: 219}, {Price: 185}, {Price: 155}, {Price: 129}, {Price: 109}, {Price: 89}, {Price: 59}}
)

// rising is a booking curve on which demand grows, and price matters less, towards departure.
func rising(days int, total float64) (curve []Demand) {
	for day := range days {
		late := float64(day) / float64(days)
		curve = append(curve, decay{level: total / float64(days) * (1 + 3*late), scale: 60 + 60*late})
	}
	return curve
}

// gallegoVanRyzin is J = ln Σ x^i / i! for each number of seats.
func gallegoVanRyzin(x float64, seats int) []float64 {
	revenue, logTerm := []float64{0}, 0.0
	for i := 1; i <= seats; i++ {
		logTerm += math.Log(x / float64(i))
		revenue = append(revenue, revenue[i-1]+math.Log1p(math.Exp(logTerm-revenue[i-1])))
	}
	return revenue
}

func TestSeatValuesGiveThePublishedRevenues(t *testing.T) {
	for _, days := range []int{1, 7, 100} {
		for _, knots := range [][]float64{nil, {1.5}} {
			day := decay{10 * math.E / float64(days), 1, knots}
			values := SeatValues(slices.Repeat([]Demand{day}, days), VariableCost{}, nil, 10)
			for seats, want := range map[int]float64{1: 2.3979, 5: 7.2982, 10: 9.4605} {
				if got := values[seats].Revenue; math.Abs(got-want) > 0.00005 {
					t.Errorf("%d seats over %d days earn %.5f, want %v", seats, days, got, want)
				}
			}
		}
	}
}

func TestSeatValuesMatchTheClosedFormOnLargeFlights(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	for _, x := range []float64{0.5, 400, 1500, 1e7} {
		want := gallegoVanRyzin(x, 400)
		values := SeatValues(slices.Repeat([]Demand{decay{level: x * math.E / 30, scale: 1}}, 30), VariableCost{}, nil, 400)
		for n := 1; n <= 400; n++ {
			if bidprice := want[n] - want[n-1]; math.Abs(values[n].Bidprice-bidprice) > 0.001*max(bidprice, 0.1) {
				t.Fatalf("with %v buyers, seat %d is worth %.6f, want %.6f", x, n, values[n].Bidprice, bidprice)
			}
		}
	}
}

func TestSeatValuesMatchASimulation(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	const days, parts, seats, flights = 6, 20, 12, 20_000
	// The simulated airline reads a fresh bidprice off the programme after every sale, and twenty times a day.
	var curve []Demand
	for _, d := range rising(days, 25) {
		curve = append(curve, slices.Repeat([]Demand{decay{level: d.(decay).level / parts, scale: d.(decay).scale}}, parts)...)
	}
	offers := make([][]int, len(curve))
	for at, d := range curve {
		start, end := SeatValues(curve[at:], seatCost, seatLadder, seats), SeatValues(curve[at+1:], seatCost, seatLadder, seats)
		for left := range start {
			offers[at] = append(offers[at], seatLadder.Offer(BestMargin, d, seatCost, (start[left].Bidprice+end[left].Bidprice)/2))
		}
	}
	r := rand.New(rand.NewPCG(1, 2))
	var got SeatValue
	for range flights {
		left := seats
		for at, d := range curve {
			for clock := 0.0; left > 0 && offers[at][left] != Closed; left-- {
				fare := seatLadder[offers[at][left]]
				if clock += r.ExpFloat64() / d.Bookings(fare.Price); clock > 1 {
					break
				}
				got.Revenue += fare.NetRevenue(seatCost) / flights
			}
		}
		if got.Sold += float64(seats-left) / flights; left == 0 {
			got.SellOut += 1.0 / flights
		}
	}
	want := SeatValues(rising(days, 25), seatCost, seatLadder, seats)[seats]
	if math.Abs(got.Revenue/want.Revenue-1) > 0.01 || math.Abs(got.Sold/want.Sold-1) > 0.01 || math.Abs(got.SellOut-want.SellOut) > 0.015 {
		t.Errorf("simulated flights gave %+v, and the programme %+v", got, want)
	}
	if want.SellOut < 0.2 || want.SellOut > 0.8 {
		t.Errorf("a chance of selling out of %v tests little", want.SellOut)
	}
}

func TestASeatIsWorthLessTheMoreThereAreAndNeverMoreThanTheTopFare(t *testing.T) {
	top := seatLadder[0].NetRevenue(seatCost)
	for _, total := range []float64{0, 3, 400, 1e9} {
		values := SeatValues(rising(40, total), seatCost, seatLadder, 200)
		above := top
		for n, value := range values[1:] {
			if !(value.Bidprice <= above+1e-3*top && value.Bidprice >= 0 && value.Sold <= float64(n+1)) {
				t.Fatalf("with %v buyers, seat %d is %+v after a bidprice of %v", total, n+1, value, above)
			}
			above = min(above, value.Bidprice)
		}
		if last := values[200]; total == 1e9 && (math.Abs(last.Bidprice-top) > 0.01 || last.SellOut < 0.999) {
			t.Errorf("with endless demand the last seat is %+v, want the top fare's %v", last, top)
		}
	}
}

func BenchmarkSeatValues300Days400Seats(b *testing.B) {
	curve := rising(300, 800)
	for name, ladder := range map[string]Ladder{"ladder": seatLadder, "any price": nil} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				SeatValues(curve, seatCost, ladder, 400)
			}
		})
	}
}
