package schedule

import (
	"cmp"
	"math"
	"slices"

	"farebench/fit/model"
	"farebench/internal/schedule/seats"
	"farebench/pricing"
	"farebench/scenario"
)

// A question is what a scenario comes to for one flight: all that its sales depend on, apart from the flight's state.
type question struct {
	model               *model.Model
	flight              model.Flight // today
	firstDay            int          // the days to departure from which sales are counted
	sensitivity, volume float64      // as factors
	terms               seats.Terms
	bidpriceFormula     string // such as =base+10
}

func (q question) equal(other question) bool {
	return q.sameForecasts(other) && q.sensitivity == other.sensitivity && q.volume == other.volume &&
		q.bidpriceFormula == other.bidpriceFormula && q.terms.Cost == other.terms.Cost && q.terms.Rule == other.terms.Rule &&
		q.terms.Floor == other.terms.Floor && slices.Equal(q.terms.Ladder, other.terms.Ladder)
}

// holdsSimply reports whether the baseline's prices would sell just the baseline's bookings here, with a net revenue
// that follows from the costs alone.
func (q question) holdsSimply(base question) bool {
	return q.sameForecasts(base) && q.sensitivity == base.sensitivity && q.volume == base.volume &&
		!slices.ContainsFunc(base.terms.Ladder, func(f pricing.Fare) bool { return f.HasRevenue })
}

// sameForecasts reports whether the two ask the same of the same model.
func (q question) sameForecasts(other question) bool {
	a, b := q.flight, other.flight
	return q.model == other.model && a.Market == b.Market && cmp.Compare(a.Hour, b.Hour) == 0 &&
		slices.Compare(a.Covariates, b.Covariates) == 0 && slices.Equal(a.Factors, b.Factors)
}

// defaultRule serves where no scenario names a rule. The sheet's own default, the next-highest fare, would advise fares
// that are known to earn less, and repricing could then lose against holding prices.
var defaultRule = scenario.Text(pricing.BestMargin.String())

// An asker applies scenarios to flights, for one goroutine.
type asker struct {
	sheet  *scenario.Sheet
	inputs []*scenario.Input
	// result is the answer to the last call of ask: today's price for an average flight, before seats are valued.
	result, spare scenario.Result
}

func newAsker(sheet *scenario.Sheet) asker { return asker{sheet: sheet, inputs: sheet.Inputs()} }

// ask applies scenario i to a flight. Base is the flight under the baseline, or nil for the baseline itself.
func (a *asker) ask(f *Flight, i int, base *Departure) (question, error) {
	r, bidprice := &a.result, f.Bidprice
	if math.IsNaN(bidprice) && f.seats() != seats.Unlimited {
		bidprice = 0 // the seats supply it, and not the baseline's flight
	}
	if err := a.price(f, i, bidprice, r); err != nil {
		return question{}, err
	}
	q := question{
		model: r.Model(), flight: r.Forecast.Flight, sensitivity: 1 + r.Value(scenario.Sensitivity).Number,
		volume: 1 + r.Value(scenario.DemandAdjustment).Number,
		terms:  seats.Terms{Cost: r.Cost, Ladder: r.Ladder, Rule: r.Rule, Floor: r.Bidprice},
	}
	// The data say nothing of earlier days, and carrying the first day's demand back would invent bookings.
	if q.firstDay = f.DaysToDeparture; q.model.Inputs.DaysToDeparture {
		q.firstDay = min(q.firstDay, r.Forecast.Segment.Horizon)
	}
	if strength := r.Value(scenario.Strength); strength.Known {
		q.volume *= strength.Number
	}
	switch entry := a.sheet.Cell(i, scenario.Bidprice); {
	case base == nil, !a.covers(i):
	case entry.Formula:
		q.bidpriceFormula = entry.Entry
	case a.sheet.Cell(i, scenario.SeatsLeft).Entry != "":
		q.terms.Floor = base.question.terms.Floor // a bidprice beside seats left is the value of one flight's seats
	}
	return q, nil
}

// covers reports whether the flight of the last call of ask is within scenario i's limits.
func (a *asker) covers(i int) bool {
	f := &a.result.Forecast.Flight
	return a.sheet.Covers(i, f.Market, f.Departure)
}

// changedBidprice is what scenario i's formula makes of a bidprice.
func (a *asker) changedBidprice(f *Flight, i int, bidprice float64) float64 {
	if a.price(f, i, bidprice, &a.spare) != nil {
		return bidprice
	}
	return a.spare.Bidprice
}

// price leaves the seats out of the query, since the sheet's own way to value them is too slow for a schedule.
func (a *asker) price(f *Flight, i int, bidprice float64, r *scenario.Result) error {
	query := a.sheet.NewFlightQuery(i)
	for _, in := range a.inputs {
		v := f.value(in)
		switch {
		case in.Name == scenario.Bidprice:
			v = scenario.Number(bidprice)
		case in.Name == scenario.Rule && a.sheet.Cell(a.sheet.Baseline(), in.Name).Entry == "":
			v = defaultRule
		}
		if err := query.Set(in, v); err != nil {
			return err
		}
	}
	a.sheet.Price(query, r)
	return r.Err
}

// value is the flight's own value of an input, apart from its seats, price and bidprice. It may be empty.
func (f *Flight) value(in *scenario.Input) scenario.Value {
	switch in.Name {
	case scenario.Market:
		return scenario.Text(f.Market)
	case scenario.DepartureDate:
		return scenario.Number(float64(f.Departure))
	case scenario.DepartureTime:
		return scenario.Number(f.Hour)
	case scenario.DaysToDeparture:
		return scenario.Number(float64(f.DaysToDeparture))
	}
	for _, own := range slices.Backward(f.inputs) {
		if own.ofBookings && own.isColumn(in.Header) || !own.ofBookings && own.name == in.Name {
			return own.value
		}
	}
	return scenario.Value{}
}
