package scenario

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"farebench/pricing"
)

// eachDay prices the same flight on each selling day up to departure, from today or from when sales open.
func (r *Result) eachDay(fromOpening bool, visit func(*Result)) error {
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
	day := &Result{asked: slices.Clone(r.asked)}
	day.asked[departureSlot], day.asked[sellingSlot] = r.inputs[departureSlot], Value{}
	for days := first; days >= 0; days-- {
		day.asked[daysSlot] = Number(float64(days))
		if r.sheet.price(day, r.ownLadders, nil); day.Err != nil {
			return day.Err
		}
		visit(day)
	}
	return nil
}

// Seats values the seats left by dynamic programming over the selling days from today to departure, each sold at its
// best fare. It looks at this flight alone, and so leaves network effects out.
func (r *Result) Seats() (pricing.SeatValue, error) {
	seats := r.inputs[seatsSlot]
	switch {
	case r.Err != nil:
		return pricing.SeatValue{}, r.Err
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
	if err := r.eachDay(false, func(day *Result) { days = append(days, new(day.Demand)) }); err != nil {
		return nil, err
	}
	return pricing.SeatValues(days, r.Cost, r.Ladder, seats), nil
}

// seatless lists the inputs that the dynamic programme does not depend on.
var seatless = [...]int{bidpriceSlot, seatsSlot, ownPriceSlot, ruleSlot}

func (r *Result) seatsKey(seats int) string {
	asked := slices.Clone(r.asked)
	for _, slot := range seatless {
		asked[slot] = Value{}
	}
	return fmt.Sprint(seats, asked, r.Ladder)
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
