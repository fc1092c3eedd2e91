package pricing

import (
	"math"
	"slices"
)

// A SeatValue is the expected result of a flight's remaining sales with some seats left, when each sale is priced at
// its best.
type SeatValue struct {
	Bidprice float64 // the revenue lost with one seat fewer
	Revenue  float64 // expected, net of the variable cost
	Sold     float64 // expected bookings
	SellOut  float64 // the chance that every seat sells
}

// SeatValues solves the single-leg dynamic programme (Gallego and van Ryzin 1994) over the selling days that remain,
// today first and the day of departure last. Element n of the answer is for n seats left, from none up to seats. With a
// ladder only the fares on sale each day are sold; with none, any price is. Other flights that share the leg,
// cancellations and overbooking are left out.
//
// Backwards from departure, the revenue J grows as dJ(n)/dt = max over prices of demand × (revenue − J(n) + J(n−1)).
func SeatValues(days []Demand, cost VariableCost, ladder Ladder, seats int) []SeatValue {
	p := newProgramme(max(seats, 0))
	for i, demand := range slices.Backward(days) {
		if onSale := ladder.On(float64(len(days) - 1 - i)); len(onSale) > 0 || len(ladder) == 0 {
			p.sellFor(bestSales(demand, cost, onSale))
		}
	}
	values := make([]SeatValue, len(p.now))
	for n, s := range p.now {
		values[n] = SeatValue{Revenue: s.revenue, Sold: min(s.sold, float64(n)), SellOut: min(max(s.sellOut, 0), 1)}
		if n > 0 {
			values[n].Bidprice = max(s.revenue-p.now[n-1].revenue, 0)
		}
	}
	return values
}

// sales gives a day's bookings at the best price for a bidprice, and what each of them earns over it.
type sales func(bidprice float64) (bookings, margin float64)

func bestSales(d Demand, cost VariableCost, ladder Ladder) sales {
	if len(ladder) > 0 {
		return bestFareSales(ladder.bestMarginClasses(d, cost, 0))
	}
	if len(d.Knots()) > 0 {
		return bentSales(d, cost)
	}
	free := OptimalPrice(d, cost, 0)
	margin := (1 - cost.Share) * free.ProfitMargin
	return func(bidprice float64) (float64, float64) { return free.Demand * math.Exp(-bidprice/margin), margin }
}

func bentSales(d Demand, cost VariableCost) sales {
	envelope, scale := upperEnvelope(appendPieces(make([]piece, 0, usualPieces), d)), d.Bookings(d.Knots()[0])
	at := 0 // as in bestFareSales, the search starts where the last one ended
	return func(bidprice float64) (float64, float64) {
		costMargin := cost.CostMargin(bidprice)
		for at+1 < len(envelope) && costMargin > envelope[at+1].start {
			at++
		}
		for costMargin < envelope[at].start {
			at--
		}
		p := &envelope[at]
		margin := p.peak(costMargin)
		return scale * math.Exp(p.level+p.slope*(costMargin+margin)), (1 - cost.Share) * margin
	}
}

func bestFareSales(classes []Class) sales {
	top := classes[0].closesBestMargin
	if top <= 0 {
		return func(float64) (float64, float64) { return 0, 0 }
	}
	lowest := 0 // neighbouring seats have much the same bidprice, so the search starts where the last one ended
	return func(bidprice float64) (float64, float64) {
		// No seat is worth more than the top fare, so only rounding could close it.
		for lowest+1 < len(classes) && (bidprice <= classes[lowest+1].closesBestMargin || classes[lowest+1].closesBestMargin == top) {
			lowest++
		}
		for bidprice > classes[lowest].closesBestMargin && classes[lowest].closesBestMargin < top {
			lowest--
		}
		return classes[lowest].Demand, classes[lowest].NetRevenue - bidprice
	}
}

type expectedTotals struct{ revenue, sold, sellOut float64 }

func (o expectedTotals) plus(step float64, change expectedTotals) expectedTotals {
	return expectedTotals{o.revenue + step*change.revenue, o.sold + step*change.sold, o.sellOut + step*change.sellOut}
}

// A programme integrates the expected totals for each number of seats by Runge-Kutta steps of the fourth order.
type programme struct {
	now, trial []expectedTotals
	slopes     [4][]expectedTotals
	stride     float64 // the most bookings that one step may span
}

func newProgramme(seats int) *programme {
	// With many seats each booking matters less. Steps of more than about 1.4 bookings are unstable.
	p := &programme{now: make([]expectedTotals, seats+1), trial: make([]expectedTotals, seats+1), stride: min(0.02+float64(seats)/300, 1)}
	for i := range p.slopes {
		p.slopes[i] = make([]expectedTotals, seats+1)
	}
	p.now[0].sellOut = 1
	return p
}

// sellFor adds one selling day before those that the programme has.
func (p *programme) sellFor(day sales) {
	for left := 1.0; left > 0; {
		busiest := differentiate(p.now, day, p.slopes[0])
		// Once the last seat is sure to sell at the top fare, more demand changes nothing.
		last, step := len(p.now)-1, min(left, p.stride/busiest)
		change := p.slopes[0][last]
		if !(step > 0) || change.sold <= 1e-9*busiest && change.revenue <= 1e-11*busiest*p.now[last].revenue {
			return
		}
		for stage, share := range [...]float64{0.5, 0.5, 1} {
			for n, change := range p.slopes[stage] {
				p.trial[n] = p.now[n].plus(share*step, change)
			}
			differentiate(p.trial, day, p.slopes[stage+1])
		}
		for n, o := range p.now {
			p.now[n] = o.plus(step/6, p.slopes[0][n]).plus(step/3, p.slopes[1][n]).plus(step/3, p.slopes[2][n]).plus(step/6, p.slopes[3][n])
		}
		left -= step
	}
}

// differentiate fills in how fast the expected totals change, and returns the highest rate of bookings.
func differentiate(at []expectedTotals, day sales, slopes []expectedTotals) (busiest float64) {
	for n := 1; n < len(at); n++ {
		kept, sold := at[n], at[n-1]
		bookings, margin := day(kept.revenue - sold.revenue)
		slopes[n] = expectedTotals{bookings * margin, bookings * (1 + sold.sold - kept.sold), bookings * (sold.sellOut - kept.sellOut)}
		if bookings > busiest {
			busiest = bookings
		}
	}
	return busiest
}
