package scenario

import (
	"math"
	"testing"
)

func TestTheHorizonSellsAtTheOwnPriceWithinTheSeatsLeft(t *testing.T) {
	t.Parallel()
	b := networkBook()
	enter(t, b, 0, "market=AAA-CCC", "bidprice=40", "own_price=90", "days_to_departure=9")
	must(t, b.Set(0, DepartureDate, b.Result(0).Value(DepartureDate)))
	var demand float64
	for days := range 10 {
		must(t, b.Set(0, DaysToDeparture, Number(float64(days))))
		demand += b.Result(0).Demand.Bookings(90)
	}
	for _, seats := range []int{0, 1, int(demand) + 1, int(3*demand) + 20} {
		want, chance := float64(seats), math.Exp(-demand)
		for sold := range seats { // less the seats that stay empty
			want, chance = want-chance*float64(seats-sold), chance*demand/float64(sold+1)
		}
		must(t, b.Set(0, SeatsLeft, Number(float64(seats))))
		horizon, err := b.Result(0).Horizon()
		must(t, err)
		total := horizon[len(horizon)-1].Total
		near(t, "bookings", total.Bookings, want, 1e-9)
		near(t, "revenue", total.Revenue, want*b.Result(0).Cost.Revenue(90), 1e-6)
	}
}
