package baselines

import "farebench/fit/bookings"

// WP fits the heuristic of Weatherford and Pölt (2002): a fare's demand is its mean bookings over the days on which it
// was on offer, and that mean is imputed to every other day. A price never offered takes the nearest fare's mean.
func WP(history *bookings.Table) (Forecast, error) {
	mean, err := dailyMean(history)
	if err != nil {
		return nil, err
	}
	fares := faresOf(history)
	booked, days := make([]float64, len(fares)), make([]float64, len(fares))
	for row, price := range history.Price {
		fare := fares.nearest(price)
		booked[fare] += history.Bookings[row]
		days[fare] += exposure(history, row)
	}
	return func(t *bookings.Table) []float64 {
		return eachRow(t, func(row int) float64 {
			fare := fares.nearest(t.Price[row])
			return shrunkMean(booked[fare], days[fare], mean)
		})
	}, nil
}
