package scenario

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"farebench/pricing"
)

// knowsBidprice reports whether a bidprice was entered, or the bookings held a typical one.
func (r *Result) knowsBidprice() bool {
	return r.asked[bidpriceSlot].Known || r.Forecast.Segment.TypicalBidprice != 0
}

// supplyBidprice settles the bidprice. Where none is known, it is the value of the seats left.
func (r *Result) supplyBidprice() error {
	if r.hasSeatsToValue() && !r.knowsBidprice() {
		value, err := r.Seats()
		if err != nil {
			return err
		}
		r.inputs[bidpriceSlot], r.bidpriceFromSeats = Number(value.Bidprice), true
	}
	err := r.applyFormulas(func(slot int) bool { return slot == bidpriceSlot })
	r.Bidprice = r.inputs[bidpriceSlot].Number
	return err
}

func (r *Result) hasSeatsToValue() bool {
	return r.inputs[seatsSlot].Number > 0 && r.inputs[daysSlot].Known && r.Demand.HasVolume()
}

// seatsWorthMore reports whether a seat's value exceeds the bidprice by over 1% of the price. Less would not matter.
func (r *Result) seatsWorthMore() bool {
	if !r.hasSeatsToValue() {
		return false
	}
	value, err := r.Seats()
	return err == nil && value.Bidprice-r.Bidprice > 0.01*r.Optimum.Price
}

// Seats values the seats left by dynamic programming over the selling days from today to departure, each sold at its
// best fare. It looks at this flight alone, and so leaves network effects out.
func (r *Result) Seats() (pricing.SeatValue, error) {
	seats := r.inputs[seatsSlot]
	switch {
	case r.Err != nil:
		return pricing.SeatValue{}, r.Err
	case !r.Demand.HasVolume():
		return pricing.SeatValue{}, errors.New("a seat's value needs demand, and the table of sensitivities has none. Add a column demand to it.")
	case !seats.Known:
		return pricing.SeatValue{}, errors.New("a suggested bidprice needs the seats left. Enter them.")
	case seats.Number == 0:
		return pricing.SeatValue{}, errors.New("the flight is sold out, so there is no seat to value.")
	}
	// One programme answers for every smaller number of seats too, so neighbours share it.
	const batch = 50
	most := batch * int(math.Ceil(seats.Number/batch))
	values, err := r.sheet.seats.get(r.seatsKey(most), func() ([]pricing.SeatValue, error) { return r.seatValues(most) })
	if err != nil {
		return pricing.SeatValue{}, err
	}
	return values[int(seats.Number)], nil
}

func (r *Result) seatValues(seats int) ([]pricing.SeatValue, error) {
	var days []pricing.Demand
	if err := r.eachDay(false, func(day *Result) error {
		err := r.sheet.findDemand(day)
		days = append(days, new(day.Demand))
		return err
	}); err != nil {
		return nil, err
	}
	return pricing.SeatValues(days, r.Cost, r.Ladder, seats), nil
}

// slotsOutsideSeatValue lists the inputs that the dynamic programme does not depend on.
var slotsOutsideSeatValue = [...]int{bidpriceSlot, seatsSlot, ownPriceSlot, ruleSlot}

func (r *Result) seatsKey(seats int) string {
	asked := slices.Clone(r.asked)
	for _, slot := range slotsOutsideSeatValue {
		asked[slot] = Value{}
	}
	var formulas []string
	for _, f := range r.relative {
		if !slices.Contains(slotsOutsideSeatValue[:], f.input.slot) {
			formulas = append(formulas, f.input.Name+f.formula.Text)
		}
	}
	return fmt.Sprintf("%d %p %v %v %v", seats, r.model, asked, formulas, r.Ladder)
}

// A seatCache keeps recent dynamic programmes, so that most edits do not run them again.
type seatCache struct {
	mu    sync.Mutex
	known map[string]func() ([]pricing.SeatValue, error)
}

func (c *seatCache) get(key string, solve func() ([]pricing.SeatValue, error)) ([]pricing.SeatValue, error) {
	const most = 512
	c.mu.Lock()
	values := c.known[key]
	if values == nil {
		if c.known == nil || len(c.known) >= most {
			c.known = map[string]func() ([]pricing.SeatValue, error){}
		}
		values = sync.OnceValues(solve)
		c.known[key] = values
	}
	c.mu.Unlock()
	return values()
}
