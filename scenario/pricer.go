package scenario

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"sync"

	"farebench/fit/model"
	"farebench/pricing"
	"farebench/scenario/internal/link"
)

// A Source is the model that scenarios are priced with, and where it is kept.
type Source struct {
	Model *model.Model
	// Path is the model's file. It is empty for the sample, and for a model fitted on the spot.
	Path   string
	Sample bool
	// Ladders come with the model, as the sample's do.
	// They are dropped when the model changes, and loaded ladders take precedence.
	Ladders pricing.Ladders
	// OpenModel opens the other models that scenarios name. Left nil, it is model.Open.
	OpenModel func(path string) (*model.Model, error)
}

// A pricer is all that stays the same while the model does.
type pricer struct {
	source      Source
	main        *boundModel
	others      otherModels
	fingerprint func() string
	forecasts   func() []float64
	inputs      []*Input
	outputs     []*Field
	seatOutputs []*Field
	slots       int
	facts       sync.Map // from *model.Segment to *segmentFacts
	seats       seatCache
}

func newPricer(source Source) *pricer {
	m, scale := source.Model, 100.0
	if usual, err := m.Forecast(m.OpenFlight()); err == nil {
		scale = usual.Demand.ReferencePrice()
	}
	p := &pricer{
		source: source, fingerprint: sync.OnceValue(m.Fingerprint), forecasts: sync.OnceValue(func() []float64 { return link.Forecasts(m) }),
		inputs: declareInputs(m.Inputs, scale), outputs: declareOutputs(scale), seatOutputs: declareSeatOutputs(scale),
		slots: covariateSlots + len(m.Inputs.Covariates) + len(m.Inputs.Factors),
	}
	p.main, p.others.byPath = p.bind(m), map[string]openedModel{}
	return p
}

// A question is all that a result depends on.
type question struct {
	asked      []Value // by slot, before typical values are filled in and formulas applied
	relative   []relative
	ownLadders pricing.Ladders
	model      *boundModel
	ofFlight   bool // asked by a flight query
}

// price answers r's question. With a fault there is no price, but the other inputs still get their typical values.
func (s *Sheet) price(r *Result, fault error) {
	if r.Err = cmp.Or(fault, s.findDemand(r)); r.Err != nil {
		return
	}
	r.facts = s.factsOf(r.model, &r.Forecast)
	r.setLadder()
	if r.Err = r.supplyBidprice(); r.Err == nil {
		r.Err = r.optimise()
	}
}

// start clears r but for its question, and fills in the typical values that need no model.
func (s *Sheet) start(r *Result) {
	*r = Result{
		Offer: pricing.Closed, Best: pricing.Closed,
		sheet: s, question: r.question, inputs: append(r.inputs[:0], r.asked...), flight: r.flight,
	}
	r.model = cmp.Or(r.model, s.main)
	in := r.inputs
	for slot := range in {
		if !in[slot].Known {
			in[slot] = Value{}
		}
	}
	in[sensitivitySlot], in[demandSlot], in[strengthSlot] = Number(in[sensitivitySlot].or(0)), Number(in[demandSlot].or(0)), Number(in[strengthSlot].or(1))
	if in[ruleSlot].Text == pricing.BestMargin.String() {
		r.Rule = pricing.BestMargin
	}
	in[ruleSlot] = Text(r.Rule.String())
}

// findDemand fills in r's inputs, its costs and its demand curve.
func (s *Sheet) findDemand(r *Result) error {
	s.start(r)
	in := r.inputs
	if r.model != s.main { // the sheet's model picks the flight, so that both models price the same one
		if err := s.forecast(r, s.main); err != nil {
			return err
		}
		in[sellingSlot] = Value{}
	}
	if err := s.forecast(r, r.model); err != nil {
		return err
	}
	segment := r.Forecast.Segment
	in[bidpriceSlot] = Number(in[bidpriceSlot].or(segment.TypicalBidprice))
	in[alpha0Slot], in[alpha1Slot] = Number(in[alpha0Slot].or(segment.Alpha0)), Number(in[alpha1Slot].or(segment.Alpha1))
	err := r.applyFormulas(func(slot int) bool { return slot != bidpriceSlot })
	if err == nil && slices.ContainsFunc(r.relative, func(f relative) bool { return f.input.slot == hourSlot || f.input.slot >= covariateSlots }) {
		in[sellingSlot] = Value{}
		err = s.forecast(r, r.model)
	}
	r.Cost = pricing.VariableCost{PerSeat: in[alpha0Slot].Number, Share: in[alpha1Slot].Number}
	r.Demand = r.Forecast.Demand.Adjusted(1+in[sensitivitySlot].Number, (1+in[demandSlot].Number)*in[strengthSlot].Number)
	if err == nil && !(r.Cost.Share < 1) {
		return errors.New("the cost share is 100% or more, so no price earns anything. Set a lower one.")
	}
	return err
}

// applyFormulas replaces inputs by the values of their formulas. An empty input stays empty.
func (r *Result) applyFormulas(to func(slot int) bool) (first error) {
	for k := range r.relative {
		f := &r.relative[k]
		if slot := f.input.slot; to(slot) && r.inputs[slot].Known {
			var err error
			f.base = r.inputs[slot]
			r.inputs[slot], err = f.input.formulaValue(f.formula, f.base.Number)
			first = cmp.Or(first, err)
		}
	}
	return first
}

// optimise works out the price and the fares from the forecast.
func (r *Result) optimise() error {
	sensitivity := 1 + r.inputs[sensitivitySlot].Number
	demand := r.Demand.OrUnitVolume()
	best := pricing.OptimalPrice(demand, r.Cost, r.Bidprice)
	low, high := r.limitingPrice(&r.Forecast.Steep, sensitivity), r.limitingPrice(&r.Forecast.Flat, sensitivity)
	switch {
	case !Number(best.Price + best.ExpectedMargin).Known, r.Forecast.HasInterval() && !Number(low+high).Known:
		return errors.New("these inputs lie too far from the data to give a price. Bring them closer to the typical values.")
	case best.Price <= 0:
		return errors.New("the cost per seat is so far below zero that the optimal price is not above zero. Raise it.")
	}
	r.Optimum, r.low, r.high = best, max(min(low, best.Price), 0), max(high, best.Price)
	low, high = pricing.NearBestRange(demand, best)
	r.nearBest = [2]float64{max(low, 0), high}
	r.Best = r.Ladder.OfferOn(r.daysLeft(), pricing.BestMargin, demand, r.Cost, r.Bidprice)
	r.nextHighest = r.Ladder.OfferOn(r.daysLeft(), pricing.NextHighest, demand, r.Cost, r.Bidprice)
	if r.Offer = r.nextHighest; r.Rule == pricing.BestMargin {
		r.Offer = r.Best
	}
	if r.Best != r.nextHighest {
		r.gap = 1 - r.fareMarginOn(demand, r.nextHighest)/r.fareMarginOn(demand, r.Best)
	}
	if !r.Demand.HasVolume() {
		r.Optimum.Demand, r.Optimum.ExpectedMargin = math.NaN(), math.NaN()
	}
	return nil
}

// limitingPrice is the optimal price for one end of the slope's interval.
func (r *Result) limitingPrice(limit *model.Curve, sensitivity float64) float64 {
	if len(limit.Knots()) == 0 {
		return r.Cost.CostMargin(r.Bidprice) - 1/(sensitivity*limit.Slope(0)) // Eq. 8, which needs no demand
	}
	if sensitivity != 1 {
		limit = new(limit.Adjusted(sensitivity, 1))
	}
	return pricing.OptimalPrice(limit, r.Cost, r.Bidprice).Price
}
