package scenario

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// A SellingDay is one day of a flight's horizon.
type SellingDay struct {
	DaysToDeparture int
	Date            Value // empty when the data have no dates
	OptimalPrice    float64
	Low, High       float64 // the 95% interval of the optimal price
	Fare            Value   // as the result Fare: with its class, "closed", or empty with no ladder
	// Price is what the day is sold at: the own price, or else the offered fare, or with no ladder the optimal price.
	// It is empty on a day when the flight is closed.
	Price    Value
	Doubtful bool
	Day      Sales // on this day
	Total    Sales // from the first day up to and including this one
}

// Sales are expected bookings, their revenue net of the variable cost, and that less the bidprice.
// They are NaN when the model has no demand.
type Sales struct {
	Bookings, Revenue, Margin float64
}

// Horizon follows the result's flight from the first selling day of the data to departure, with the bidprice and all
// other inputs held. A covariate left typical follows its own history. The seats left, when given, limit the sales.
// They are today's seats, so the days before today then have prices and no sales.
func (r *Result) Horizon() ([]SellingDay, error) {
	var horizon []SellingDay
	var total Sales
	seats, demand := r.inputs[seatsSlot], 0.0
	err := r.eachDay(true, func(day *Result) error {
		if r.sheet.price(day, nil); day.Err != nil {
			return day.Err
		}
		days := day.inputs[daysSlot].Number
		price, revenue := day.sellingPrice()
		bookings := Number(day.demandAt(price)).Number
		switch {
		case !day.Demand.HasVolume():
			bookings = math.NaN()
		case seats.Known && days > math.Round(r.inputs[daysSlot].Number):
			bookings = 0
		case seats.Known:
			demand += bookings
			bookings = max(expectedSales(demand, seats.Number)-total.Bookings, 0)
		}
		sales := Sales{bookings, bookings * revenue, bookings * (revenue - r.Bidprice)}
		total = Sales{total.Bookings + sales.Bookings, total.Revenue + sales.Revenue, total.Margin + sales.Margin}
		horizon = append(horizon, SellingDay{
			DaysToDeparture: int(days), Date: day.inputs[sellingSlot], OptimalPrice: day.Optimum.Price, Low: day.low, High: day.high,
			Fare: day.fare(day.Offer), Price: price, Doubtful: day.Doubtful(), Day: sales, Total: total,
		})
		return nil
	})
	if err != nil {
		return nil, err
	}
	return horizon, nil
}

// expectedSales is E[min(N, seats)] for a Poisson N with mean demand.
func expectedSales(demand, seats float64) float64 {
	if demand == 0 {
		return 0
	}
	n := distuv.Poisson{Lambda: demand}
	return min(demand*n.CDF(seats-2)+seats*n.Survival(seats-1), seats)
}

// sellingPrice gives SellingDay.Price, and the net revenue of a booking at that price.
func (r *Result) sellingPrice() (price Value, revenue float64) {
	switch own := r.inputs[ownPriceSlot]; {
	case own.Known:
		return own, r.Cost.Revenue(own.Number)
	case r.closed():
		return Value{}, 0
	case len(r.Ladder) > 0:
		return Number(r.Ladder[r.Offer].Price), r.Ladder[r.Offer].NetRevenue(r.Cost)
	}
	return Number(r.Optimum.Price), r.Cost.Revenue(r.Optimum.Price)
}

// eachDay asks r's question for each selling day up to departure, from today or from when sales open. The bidprice is
// held at r's. The visit function must price each day's question itself.
func (r *Result) eachDay(fromOpening bool, visit func(day *Result) error) error {
	if r.Err != nil {
		return r.Err
	}
	if !r.inputs[daysSlot].Known {
		return errors.New("the bookings hold no days to departure, so there is no selling horizon. Fit bookings that have them.")
	}
	first := int(math.Round(r.inputs[daysSlot].Number))
	if fromOpening {
		first = max(first, r.Forecast.Segment.Horizon)
	}
	day := &Result{question: r.question}
	day.asked = slices.Clone(r.asked)
	day.relative = slices.DeleteFunc(slices.Clone(r.relative), func(f relative) bool { return f.input.slot == bidpriceSlot })
	day.asked[departureSlot], day.asked[sellingSlot], day.asked[bidpriceSlot] = r.inputs[departureSlot], Value{}, Number(r.Bidprice)
	for days := first; days >= 0; days-- {
		day.asked[daysSlot] = Number(float64(days))
		if err := visit(day); err != nil {
			return err
		}
	}
	return nil
}
