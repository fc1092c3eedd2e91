package scenario

import "gonum.org/v1/gonum/stat/distuv"

// A SellingDay is one day of a flight's horizon. It sells at the own price if there is one, else at the offered fare
// or, with no ladder, at the optimal price.
type SellingDay struct {
	DaysToDeparture int
	Date            Value // empty when the data have no dates
	OptimalPrice    float64
	Low, High       float64 // the 95% interval of the optimal price
	Fare            Value   // as the result Fare: with its class, "closed", or empty with no ladder
	Doubtful        bool
	Day             Sales // on this day
	Total           Sales // from the first day up to and including this one
}

// Sales are expected bookings, their revenue net of the variable cost, and that less the bidprice.
type Sales struct {
	Bookings, Revenue, Margin float64
}

// Horizon follows the result's flight from the first selling day of the data to departure, with the bidprice and all
// other inputs held. A covariate left typical follows its own history. When the seats left are known, sales start on
// the result's own day and stop when those seats are gone.
func (r *Result) Horizon() ([]SellingDay, error) {
	var horizon []SellingDay
	var total Sales
	var demand float64 // so far, with no limit on seats
	err := r.eachDay(true, func(day *Result) {
		bookings, revenue := day.dayOfSales()
		if seats := r.inputs[seatsSlot]; seats.Known {
			if day.inputs[daysSlot].Number <= r.inputs[daysSlot].Number {
				demand += bookings
			}
			bookings = max(expectedSales(demand, seats.Number)-total.Bookings, 0)
		}
		sales := Sales{bookings, bookings * revenue, bookings * (revenue - day.Bidprice)}
		total = Sales{total.Bookings + sales.Bookings, total.Revenue + sales.Revenue, total.Margin + sales.Margin}
		horizon = append(horizon, SellingDay{
			DaysToDeparture: int(day.inputs[daysSlot].Number), Date: day.inputs[sellingSlot],
			OptimalPrice: day.Optimum.Price, Low: day.low, High: day.high,
			Fare: day.fare(day.Offer), Doubtful: day.Doubtful(), Day: sales, Total: total,
		})
	})
	if err != nil {
		return nil, err
	}
	return horizon, nil
}

// dayOfSales gives a day's expected bookings with no limit on seats, and the net revenue of each.
func (r *Result) dayOfSales() (bookings, revenue float64) {
	switch own := r.inputs[ownPriceSlot]; {
	case own.Known:
		return r.Demand.Bookings(own.Number), r.Cost.Revenue(own.Number)
	case r.closed():
		return 0, 0
	case len(r.Ladder) > 0:
		fare := r.Ladder[r.Offer]
		return r.Demand.Bookings(fare.Price), fare.NetRevenue(r.Cost)
	}
	return r.Optimum.Demand, r.Cost.Revenue(r.Optimum.Price)
}

// expectedSales is E[min(N, seats)], where N is Poisson with mean demand.
func expectedSales(demand, seats float64) float64 {
	if demand <= 0 {
		return 0
	}
	n := distuv.Poisson{Lambda: demand}
	return demand*n.CDF(seats-2) + seats*n.Survival(seats-1)
}
