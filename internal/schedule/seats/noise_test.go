package seats_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"farebench/internal/longtest"
	"farebench/internal/schedule/seats"
	"farebench/pricing"
)

// One day at one price sells the smaller of the seats and a negative binomial count.
func TestOneDispersedDayAgainstTheFormula(t *testing.T) {
	t.Parallel()
	const dispersion, price = 2.5, 100
	var plan seats.Plan
	for _, c := range []struct {
		mean  float64
		seats int
	}{{0.2, 1}, {3, 4}, {20, 25}, {20, 200}, {2000, 1990}} {
		size, sold, notFull := c.mean/(dispersion-1), 0.0, 0.0
		for k := range c.seats {
			all, _ := math.Lgamma(size + float64(k))
			none, _ := math.Lgamma(size)
			orders, _ := math.Lgamma(float64(k) + 1)
			chance := math.Exp(all - none - orders - size*math.Log(dispersion) + float64(k)*math.Log(1-1/dispersion))
			sold, notFull = sold+float64(k)*chance, notFull+chance
		}
		sold += float64(c.seats) * (1 - notFull)

		demand := []pricing.Demand{curve{free: c.mean * math.E, margins: []float64{price}}}
		plan.Solve(demand, c.seats, seats.Terms{})
		got := plan.SellAt(seats.Market{Demand: demand, Noise: seats.Noise{Dispersion: dispersion}}, price)
		near(t, fmt.Sprint("the bookings of ", c), got.Bookings, sold, 1e-9*sold)
		near(t, fmt.Sprint("the chance that ", c, " sells out"), got.SellOut, 1-notFull, 1e-9)
	}
}

func TestNoiseCostsNothingWithAmpleSeats(t *testing.T) {
	t.Parallel()
	var plan seats.Plan
	demand := horizon(2, true)
	plan.Solve(demand, 2000, seats.Terms{Cost: cost, Ladder: ladder, Rule: pricing.BestMargin})
	want := plan.Sell(seats.Market{Demand: demand, Cost: cost})
	got := plan.Sell(seats.Market{Demand: demand, Noise: seats.Noise{Dispersion: 3, Strength: 0.3}, Cost: cost})
	near(t, "the net revenue", got.Net, want.Net, 1e-9*want.Net)
	near(t, "the end of the booking curve", plan.Booked[len(demand)-1], want.Bookings, 1e-9*want.Bookings)
}

// sellByDailyAdvice simulates flights with a gamma strength and buyers in parties. Each morning the seller estimates the
// strength from the sales so far, and prices by a new plan.
func sellByDailyAdvice(demand []pricing.Demand, capacity int, terms seats.Terms, noise seats.Noise) (mean seats.Sales) {
	const flights = 1500
	luck, shape := rand.New(rand.NewPCG(1, 2)), 1/noise.Strength
	party := (noise.Dispersion + 1) / 2 // the mean of geometric sizes with this dispersion
	var plan seats.Plan
	for flight := range flights {
		strength := distuv.Gamma{Alpha: shape, Beta: shape}.Quantile((float64(flight) + 0.5) / flights)
		left, usual := capacity, 0.0
		for day := 0; day < len(demand) && left > 0; day++ {
			estimate := (shape*noise.Dispersion + float64(capacity-left)) / (shape*noise.Dispersion + usual)
			var believed []pricing.Demand
			for _, d := range demand[day:] {
				believed = append(believed, curve{free: estimate * d.(curve).free, margins: d.(curve).margins})
			}
			plan.Solve(believed, left, terms)
			price := ladder[ladder.OfferOn(float64(len(believed)-1), terms.Rule, believed[0], cost, plan.SeatValue())].Price
			expected, wanted := demand[day].Bookings(price), 0
			for range int(distuv.Poisson{Lambda: strength * expected / party, Src: luck}.Rand()) {
				for wanted++; luck.Float64() > 1/party; {
					wanted++
				}
			}
			sold := min(wanted, left)
			left, usual = left-sold, usual+expected
			mean.Bookings, mean.Gross = mean.Bookings+float64(sold)/flights, mean.Gross+float64(sold)*price/flights
		}
		if left == 0 {
			mean.SellOut += 1.0 / flights
		}
	}
	return mean
}

func TestTheForecastAgainstDailyAdviceToFlightsOfUnknownStrength(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	terms := seats.Terms{Cost: cost, Ladder: ladder, Rule: pricing.BestMargin}
	for _, c := range []struct {
		days, seats int
		noise       seats.Noise
	}{
		{25, 40, seats.Noise{Dispersion: 2, Strength: 0.1}},
		{25, 25, seats.Noise{Dispersion: 1, Strength: 0.2}},
		{12, 15, seats.Noise{Dispersion: 3, Strength: 0.01}},
		{3, 6, seats.Noise{Dispersion: 2, Strength: 0.03}},
	} {
		demand := horizon(2, false)[40-c.days:]
		want := sellByDailyAdvice(demand, c.seats, terms, c.noise)
		var plan seats.Plan
		plan.Solve(demand, c.seats, terms)
		got, certain := plan.Sell(seats.Market{Demand: demand, Noise: c.noise, Cost: cost}), plan.Sell(seats.Market{Demand: demand, Cost: cost})
		t.Logf("%v: gross revenue %+.2f%%, and %+.2f%% without noise", c, 100*(got.Gross/want.Gross-1), 100*(certain.Gross/want.Gross-1))
		near(t, fmt.Sprint("the gross revenue of ", c), got.Gross, want.Gross, 0.025*want.Gross)
		near(t, fmt.Sprint("the bookings of ", c), got.Bookings, want.Bookings, 0.03*want.Bookings)
		near(t, fmt.Sprint("the chance that ", c, " sells out"), got.SellOut, want.SellOut, 0.06)
		if certain.Gross < 1.04*want.Gross {
			t.Errorf("%v tells little: a forecast without noise is %.0f, against %.0f", c, certain.Gross, want.Gross)
		}
	}
}
