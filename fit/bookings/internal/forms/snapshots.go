package forms

import "math"

// A SnapshotReport counts what Difference met.
type SnapshotReport struct {
	Flights, Intervals int
	Long               int // intervals of more than a day
	Repriced           int // of those, the ones that end at another price
	Falls              int // intervals with more cancellations than sales
	Jumps              int // intervals left out as a change of aircraft
}

// Difference turns snapshots, one a day at most, into the sales between each and the next. The meaning is Held or
// SeatsLeft: it says which column is differenced.
//
// A snapshot is taken before its day's sales. So an interval keeps the price of its first day, which was set before
// those sales: a later price reacts to them. A net cancellation counts as no sale. Each interval depends only on its
// own two snapshots and on earlier ones.
func Difference(curves []Curve, meaning Meaning, report *SnapshotReport) {
	totalRevenue := meaning == Held && revenueIsRunningTotal(curves)
	for _, c := range curves {
		report.Flights++
		var start *Row
		var before Row // start, as it was read
		var pace pace
		for i := range c {
			end := c[i]
			c[i].Count, c[i].Span, c[i].NoCount = 0, 1, true
			if totalRevenue {
				c[i].Revenue = math.NaN()
			}
			if meaning == Held && math.IsNaN(end.Count) || meaning == SeatsLeft && math.IsNaN(end.SeatsLeft) {
				continue
			}
			if start != nil && start.OnSale() {
				sold, exact := soldBetween(&before, &end, meaning)
				if days := before.Days - end.Days; exact || !pace.isJump(sold, days) {
					start.Count, start.Span, start.NoCount = max(sold, 0), days, false
					pace.add(start.Count, days)
					report.count(sold, days, end.Price != before.Price)
				} else {
					report.Jumps++
				}
				// Where the price changed, the revenue is not that of the interval's price.
				if totalRevenue && sold > 0 && (start.Span == 1 || before.Price == end.Price) {
					start.Revenue = (end.Revenue - before.Revenue) / sold
				}
			}
			start, before = &c[i], end
		}
	}
}

func (r *SnapshotReport) count(sold float64, days int16, repriced bool) {
	r.Intervals++
	if days > 1 {
		r.Long, r.Repriced = r.Long+1, r.Repriced+oneIf(repriced)
	}
	if sold < 0 {
		r.Falls++
	}
}

// soldBetween is exact unless a change of aircraft could be part of it. Even a known change may not show in the
// seats left on the same day.
func soldBetween(start, end *Row, meaning Meaning) (sold float64, exact bool) {
	if meaning == Held {
		return end.Count - start.Count, true
	}
	added := end.Capacity - start.Capacity
	return start.SeatsLeft - end.SeatsLeft + firstKnown(added, 0), added == 0
}

// A pace is a flight's recent sales, with a memory of about two weeks.
type pace struct{ sold, days float64 }

func (p *pace) add(sold float64, days int16) {
	const memory = 14
	kept := math.Exp(-float64(days) / memory)
	p.sold, p.days = kept*p.sold+sold, kept*p.days+float64(days)
}

// isJump reports whether a change in the seats left is too sudden to be sales or cancellations.
func (p *pace) isJump(sold float64, days int16) bool {
	const (
		seatsAdded   = 10
		seatsRemoved = 20
		timesThePace = 8
		slowestPace  = 0.5 // seats a day; a flight that has sold nothing yet may start to
	)
	if sold < 0 {
		return sold <= -seatsAdded
	}
	return p.days > 0 && sold >= seatsRemoved && sold > timesThePace*float64(days)*max(p.sold/p.days, slowestPace)
}

// revenueIsRunningTotal reports whether the revenue is that of all the bookings held, and not of one booking.
func revenueIsRunningTotal(curves []Curve) bool {
	var revenue, price float64
	for _, c := range curves {
		for i := range c {
			if row := &c[i]; row.Revenue > 0 && row.Price > 0 {
				revenue, price = revenue+row.Revenue, price+row.Price
			}
		}
	}
	return revenue > 2*price && TrendOf(curves, func(r *Row) float64 { return r.Revenue }).Meaning() == Held
}

// SeatsAreCapped reports whether the seats left stop at a small number, as the 9 of an availability display does.
// Their differences would then show only the last few sales.
func SeatsAreCapped(curves []Curve) (limit float64, capped bool) {
	const highestCap, fewestRows = 9, 30
	var rows, atLimit int
	for _, c := range curves {
		for i := range c {
			switch seats := c[i].SeatsLeft; {
			case seats > highestCap, c[i].Capacity <= highestCap:
				return 0, false
			case seats > limit:
				limit, atLimit = seats, 1
			case seats == limit:
				atLimit++
			}
			rows++
		}
	}
	return limit, limit > 0 && rows >= fewestRows && 2*atLimit > rows
}
