package schedule

import (
	"context"
	"math"
	"runtime"
	"sync"

	"farebench/internal/parallel"
	"farebench/internal/schedule/seats"
	"farebench/pricing"
	"farebench/scenario"
)

// Options steer Price. The zero value serves.
type Options struct {
	// Earlier are results for the same Flights. What a change to the sheet has left the same is taken from them.
	Earlier *Results
	// Progress is told the share done, from 0 to 1, by one goroutine at a time.
	Progress func(done float64)
}

// Price applies each of a sheet's scenarios to each flight, on every core. It fails only when ctx ends.
func Price(ctx context.Context, sheet *scenario.Sheet, flights *Flights, o Options) (*Results, error) {
	const batch = 8
	r := &Results{Sheet: sheet, Flights: flights, byScenario: make([][]*Departure, sheet.Len())}
	for i := range r.byScenario {
		r.byScenario[i] = make([]*Departure, len(flights.List))
	}
	if o.Earlier != nil && o.Earlier.Flights != flights {
		o.Earlier = nil
	}
	cores := runtime.GOMAXPROCS(0)
	idle := make(chan *worker, cores)
	for range cores {
		idle <- newWorker(sheet)
	}
	var progress sync.Mutex
	done := 0
	err := parallel.Each(ctx, (len(flights.List)+batch-1)/batch, cores, func(_ context.Context, n int) error {
		w := <-idle
		defer func() { idle <- w }()
		from, to := n*batch, min((n+1)*batch, len(flights.List))
		for k := from; k < to; k++ {
			for i, d := range w.price(flights.List[k], o.Earlier.ofFlight(k)) {
				r.byScenario[i][k] = d
			}
		}
		progress.Lock()
		defer progress.Unlock()
		if done += to - from; o.Progress != nil {
			o.Progress(float64(done) / float64(len(flights.List)))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return r, nil
}

// ofFlight lists the departures of the kth flight, the baseline's first. There are none in nil results.
func (r *Results) ofFlight(k int) (departures []*Departure) {
	if r == nil {
		return nil
	}
	departures = append(departures, r.byScenario[r.Sheet.Baseline()][k])
	for i := range r.byScenario {
		if i != r.Sheet.Baseline() {
			departures = append(departures, r.byScenario[i][k])
		}
	}
	return departures
}

// A worker prices one flight at a time, and reuses its memory.
type worker struct {
	asker
	horizon        horizon
	basePlan, plan seats.Plan
	baseIsPlanned  bool
}

func newWorker(sheet *scenario.Sheet) *worker { return &worker{asker: newAsker(sheet)} }

// price gives a flight's departure under each scenario. Known are earlier ones, the baseline's first.
func (w *worker) price(f *Flight, known []*Departure) []*Departure {
	departures := make([]*Departure, w.sheet.Len())
	w.horizon.start(f, known)
	w.baseIsPlanned = false
	base := w.departure(f, w.sheet.Baseline(), nil, known)
	if len(known) == 0 || base.Err != nil || known[0].Err != nil || !known[0].question.equal(base.question) {
		known = nil // they were compared with another baseline
	}
	known = append(known, base)
	for i := range departures {
		if departures[i] = base; i != base.Scenario {
			departures[i] = w.departure(f, i, base, known)
			known = append(known, departures[i])
		}
	}
	return departures
}

// departure prices a flight under scenario i. Base is nil for the baseline itself.
func (w *worker) departure(f *Flight, i int, base *Departure, known []*Departure) *Departure {
	d := newDeparture(f, i)
	if base == nil && len(known) > 1 {
		known = known[:1]
	}
	d.question, d.Err = w.ask(f, i, base)
	d.Covered = d.Err != nil || w.covers(i)
	if d.Err == nil && base != nil {
		d.Err = base.Err
	}
	if d.Err == nil && !d.reuse(known) {
		d.Err = w.forecast(d, base)
	}
	if d.Err == nil {
		d.Err = w.advise(d)
	}
	if d.Err == nil {
		return d
	}
	failed := newDeparture(f, i)
	if failed.Err, failed.Covered = d.Err, d.Covered; base != nil && base.Err == nil {
		failed.Outlook = base.Outlook
	}
	return failed
}

// reuse takes the outlook of a departure that asked the same question, and reports whether there was one.
func (d *Departure) reuse(known []*Departure) bool {
	for _, other := range known {
		if other.Err == nil && other.question.equal(d.question) {
			d.Outlook, d.SeatValue, d.Bidprice, d.strength = other.Outlook, other.SeatValue, other.Bidprice, other.strength
			return true
		}
	}
	return false
}

// forecast fills in a departure's strength, bidprice and outlook.
func (w *worker) forecast(d, base *Departure) error {
	plan := &w.plan
	switch {
	case base == nil:
		plan, w.baseIsPlanned = &w.basePlan, true
	case !w.baseIsPlanned && !d.question.holdsSimply(base.question):
		if err := w.solve(&w.basePlan, new(*base)); err != nil {
			return err
		}
		w.baseIsPlanned = true
	}
	if err := w.solve(plan, d); err != nil {
		return err
	}
	demand, cost := &w.horizon.demand, d.question.terms.Cost
	sales := plan.Sell(demand.market(cost))
	certain, ownLimits := demand.sellCertain(plan, cost)
	d.Sales, d.SellOutChance, d.noise, d.limits = salesOf(sales), sales.SellOut, demand.noise, ownLimits
	if math.IsNaN(d.SeatsLeft) || math.IsNaN(sales.Bookings) {
		d.SellOutChance = math.NaN()
	}
	if base == nil {
		d.Base, d.Held, d.heldAtBaseCosts, d.baseLimits, d.heldLimits = d.Sales, d.Sales, sales.Net, d.limits, d.limits
		return nil
	}
	baseCost := base.question.terms.Cost
	if d.Base, d.baseLimits = base.Sales, base.limits; d.question.holdsSimply(base.question) {
		d.Held, d.heldAtBaseCosts, d.heldLimits = d.Base.under(cost), d.Base.Net, limits{base.limits[0].under(cost), base.limits[1].under(cost)}
		if cost == baseCost {
			d.Held, d.heldLimits = d.Base, d.baseLimits // exactly, with no rounding error
		}
	} else {
		held, heldLimits := demand.sellCertain(&w.basePlan, cost)
		lost := lostToNoise(held, certain, sales)
		d.Held, d.heldAtBaseCosts, d.heldLimits = salesOf(held).minus(lost.under(cost)), held.PlannedNet-lost.under(baseCost).Net, heldLimits
	}
	d.seatsFreed = base.question.terms.Floor * (d.Held.Bookings - sales.Bookings)
	return nil
}

// lostToNoise takes from the sales at held prices the same shares that noise takes from the scenario's own plan.
// Both plans are made for a certain demand. Sold under noise, the one with higher prices would earn more,
// even where the scenario calls for lower prices.
func lostToNoise(held, certain, noisy seats.Sales) (lost Sales) {
	if certain.Bookings > 0 {
		lost.Bookings, lost.Gross = held.Bookings*max(1-noisy.Bookings/certain.Bookings, 0), held.Gross*(1-noisy.Gross/certain.Gross)
	}
	return lost
}

// solve plans a departure's prices, sets its strength and bidprice, and leaves its demand in the horizon.
func (w *worker) solve(plan *seats.Plan, d *Departure) (err error) {
	q := d.question
	if d.strength, err = w.horizon.forecast(q); err != nil {
		return err
	}
	plan.Solve(w.horizon.demand.expected, d.seats(), q.terms)
	d.SeatValue = plan.SeatValue()
	if q.bidpriceFormula != "" && d.SeatValue > 0 {
		plan.Markup = max(w.changedBidprice(d.Flight, d.Scenario, d.SeatValue)-d.SeatValue, 0)
	}
	d.Bidprice = max(q.terms.Floor, d.SeatValue+plan.Markup)
	return nil
}

func salesOf(s seats.Sales) Sales { return Sales{s.Bookings, s.Gross, s.Net} }

// sellCertain sells a plan with no noise. The limits leave noise out, since it would make them several times slower.
func (d *demand) sellCertain(plan *seats.Plan, cost pricing.VariableCost) (seats.Sales, limits) {
	sell := func(days []pricing.Demand) seats.Sales { return plan.Sell(seats.Market{Demand: days, Cost: cost}) }
	expected := sell(d.expected)
	return expected, limits{salesOf(sell(d.steep)).minus(salesOf(expected)), salesOf(sell(d.flat)).minus(salesOf(expected))}
}
