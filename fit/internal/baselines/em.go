package baselines

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"farebench/fit/bookings"
)

// marketShare is the share of arrivals who would book with every fare open. The method needs it from outside.
// It sets the scale of the weights, and almost cancels out of a forecast.
const marketShare = 0.5

// EM fits the choice model of Vulcano, van Ryzin and Ratliff (2012) by expectation maximisation. As in Meyer et al.,
// each day to departure is one period, with the flights taken together, so it knows no season or departure time.
func EM(history *bookings.Table) (Forecast, error) {
	mean, err := dailyMean(history)
	if err != nil {
		return nil, err
	}
	fares, days := faresOf(history), levelsOf(history, daysToGo)
	periods, flights := periodsOf(history, fares, days)
	weights := preferenceWeights(periods, marketShare)

	// A flight that offers only fare j sells weight j times its period's rate: arrivals over (Vt + 1), per flight.
	rates, weighted := make([]float64, len(periods)), 0.0
	for i, p := range periods {
		rates[i] = flights[i] * floats.Dot(p.open, weights)
		weighted += rates[i]
	}
	meanRate := mean * floats.Sum(flights) / weighted
	for i, p := range periods {
		rates[i] = shrunkMean(floats.Sum(p.sales), rates[i], meanRate)
	}
	return func(t *bookings.Table) []float64 {
		return eachRow(t, func(row int) float64 {
			return rates[days.nearest(daysToGo(t, row))] * weights[fares.nearest(t.Price[row])]
		})
	}, nil
}

// A period holds, for each fare, its sales and the share of flights on which it was open.
// Shares between 0 and 1 keep a fare that few flights offered from weighing as much as one that most did.
type period struct{ sales, open []float64 }

func periodsOf(t *bookings.Table, fares, days levels) (periods []period, flights []float64) {
	periods, flights = make([]period, len(days)), make([]float64, len(days))
	for i := range periods {
		periods[i] = period{make([]float64, len(fares)), make([]float64, len(fares))}
	}
	for row, price := range t.Price {
		p, fare := periods[days.nearest(daysToGo(t, row))], fares.nearest(price)
		p.sales[fare] += t.Bookings[row]
		p.open[fare] += exposure(t, row)
	}
	for i, p := range periods {
		if flights[i] = floats.Sum(p.open); flights[i] > 0 {
			floats.Scale(1/flights[i], p.open)
		}
	}
	return periods, flights
}

// preferenceWeights estimates each fare's weight v against a no-purchase weight of one.
//
// With V the sum of the weights, Vt that of the open ones, z a fare's sales and m the period's, primary demand is
// z·(Vt+1)/(V+1) for an open fare and v/(V+1)·(Vt+1)/Vt·m for a closed one. The weights follow primary demand.
func preferenceWeights(periods []period, share float64) []float64 {
	fares, total := len(periods[0].sales), share/(1-share)
	weights, primary := make([]float64, fares), make([]float64, fares)
	floats.AddConst(total/float64(fares), weights)
	// A step moves a fare in proportion to how often it was open, so a rare fare takes many.
	for range 5000 {
		for j := range primary {
			primary[j] = priorBookings / (total + 1)
		}
		for _, p := range periods {
			open := floats.Dot(p.open, weights)
			if open == 0 {
				continue
			}
			scale, perWeight := (open+1)/(total+1), floats.Sum(p.sales)/open
			for j, weight := range weights {
				primary[j] += scale * (p.sales[j] + (1-p.open[j])*weight*perWeight)
			}
		}
		floats.Scale(total/floats.Sum(primary), primary)
		moved := floats.Distance(primary, weights, math.Inf(1))
		copy(weights, primary)
		if moved < 1e-8*total {
			break
		}
	}
	return weights
}
