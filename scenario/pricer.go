package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"sync"

	"farebench/fit/model"
	"farebench/internal/calendar"
	"farebench/internal/numfmt"
	"farebench/pricing"
)

// A Source is the model that scenarios are priced with, and where it is kept.
type Source struct {
	Model *model.Model
	// Path is the model's file. It is empty for the sample, and for a model fitted on the spot.
	Path   string
	Sample bool
	// Ladders come with the model, as the sample's do. They go when it goes, and ladders that are loaded outrank them.
	Ladders pricing.Ladders
}

// A pricer is all that stays the same while the model does.
type pricer struct {
	source      Source
	fingerprint func() string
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
	return &pricer{
		source: source, fingerprint: sync.OnceValue(m.Fingerprint),
		inputs: declareInputs(m.Inputs, scale), outputs: declareOutputs(scale), seatOutputs: declareSeatOutputs(scale),
		slots: covariateSlots + len(m.Inputs.Covariates) + len(m.Inputs.Factors),
	}
}

// price fills r in from r.asked.
func (s *Sheet) price(r *Result, own pricing.Ladders, fault error) {
	*r = Result{
		Offer: pricing.Closed, Best: pricing.Closed,
		sheet: s, asked: r.asked, inputs: append(r.inputs[:0], r.asked...), ownLadders: own, flight: r.flight,
	}
	for slot := range r.inputs {
		if !r.inputs[slot].Known {
			r.inputs[slot] = Value{}
		}
	}
	r.inputs[sensitivitySlot] = Number(r.inputs[sensitivitySlot].or(0))
	r.inputs[demandSlot] = Number(r.inputs[demandSlot].or(0))
	if r.inputs[ruleSlot].Text == pricing.BestMargin.String() {
		r.Rule = pricing.BestMargin
	}
	r.inputs[ruleSlot] = Text(r.Rule.String())
	// A faulty cell still lets the others show their typical values.
	if r.Err = cmp.Or(fault, s.forecast(r)); r.Err == nil {
		r.facts = s.factsOf(&r.Forecast)
		r.Ladder, r.LadderOrigin = s.ladderFor(r.Forecast.Flight.Market, own, r.facts.faresSeen)
		r.Err = r.optimise()
	}
}

// forecast asks the model, and fills in the inputs that were left open.
func (p *pricer) forecast(r *Result) (err error) {
	m, in, f := p.source.Model, r.inputs, &r.flight
	factorSlots := covariateSlots + len(m.Inputs.Covariates)
	*f = model.Flight{Market: in[marketSlot].Text, Hour: in[hourSlot].or(math.NaN()), Covariates: f.Covariates[:0], Factors: f.Factors[:0]}
	for _, v := range in[covariateSlots:factorSlots] {
		f.Covariates = append(f.Covariates, v.or(math.NaN()))
	}
	for _, v := range in[factorSlots:] {
		f.Factors = append(f.Factors, v.Text)
	}
	if err = p.setDates(f, in[departureSlot], in[daysSlot], in[sellingSlot]); err != nil {
		return err
	}
	if r.Forecast, err = m.Forecast(*f); err != nil {
		return err
	}
	readFlight(in, &r.Forecast.Flight)
	segment := r.Forecast.Segment
	r.Bidprice = in[bidpriceSlot].or(segment.TypicalBidprice)
	r.Cost = pricing.VariableCost{PerSeat: in[alpha0Slot].or(segment.Alpha0), Share: in[alpha1Slot].or(segment.Alpha1)}
	in[bidpriceSlot], in[alpha0Slot], in[alpha1Slot] = Number(r.Bidprice), Number(r.Cost.PerSeat), Number(r.Cost.Share)
	return nil
}

// readFlight puts a flight's values into their slots.
func readFlight(in []Value, f *model.Flight) {
	in[marketSlot], in[hourSlot] = Text(f.Market), Number(f.Hour)
	in[departureSlot], in[daysSlot], in[sellingSlot] = dateValue(f.Departure), Number(f.DaysToDeparture), Value{}
	if in[departureSlot].Known {
		in[sellingSlot] = Number(in[departureSlot].Number - math.Round(f.DaysToDeparture))
	}
	for i, x := range f.Covariates {
		in[covariateSlots+i] = Number(x)
	}
	for i, level := range f.Factors {
		in[covariateSlots+len(f.Covariates)+i] = Text(level)
	}
}

// A datesError says that a departure date, a selling date and days to go cannot all be true.
type datesError string

func (e datesError) Error() string { return string(e) }

// setDates gives the flight the departure and the days to go that the three date inputs imply.
func (p *pricer) setDates(f *model.Flight, departure, days, selling Value) error {
	f.DaysToDeparture = days.or(math.NaN())
	if selling.Known && !departure.Known {
		if !days.Known {
			days = Number(p.daysBeforeTypicalDeparture(*f, selling.Number))
		}
		departure = Number(selling.Number + days.Number)
	}
	if departure.Known {
		f.Departure = calendar.Date(int32(departure.Number))
	}
	if !selling.Known {
		return nil
	}
	f.DaysToDeparture = departure.Number - selling.Number
	if f.DaysToDeparture >= 0 && f.DaysToDeparture <= mostDays && days.or(f.DaysToDeparture) == f.DaysToDeparture {
		return nil
	}
	sold, departs := numfmt.Date(int32(selling.Number)), numfmt.Date(int32(departure.Number))
	if f.DaysToDeparture < 0 {
		return datesError(fmt.Sprintf("the selling date, %s, is after the departure, %s. Move one of them.", sold, departs))
	}
	if f.DaysToDeparture > mostDays {
		return datesError(fmt.Sprintf("the selling date, %s, is some ten years or more before the departure, %s. Check the years.", sold, departs))
	}
	return datesError(fmt.Sprintf("from %s to %s is %.0f days, not %.0f. Give only two of the three.", sold, departs, f.DaysToDeparture, days.Number))
}

// daysBeforeTypicalDeparture keeps the typical departure for a selling date on which it was on sale.
// Any other date gets the typical days to go.
func (p *pricer) daysBeforeTypicalDeparture(f model.Flight, selling float64) float64 {
	usual, err := p.source.Model.Forecast(f)
	if err != nil {
		return 0 // the forecast proper reports it
	}
	if days := dateValue(usual.Flight.Departure).Number - selling; days >= 0 && days <= float64(usual.Segment.Horizon) {
		return days
	}
	return math.Round(Number(usual.Flight.DaysToDeparture).or(0))
}

// optimise works out the price and the fares from the forecast.
func (r *Result) optimise() error {
	sensitivity, volume := 1+r.inputs[sensitivitySlot].Number, 1+r.inputs[demandSlot].Number
	r.Demand = r.Forecast.Demand.Adjusted(sensitivity, volume)
	best := pricing.OptimalPrice(&r.Demand, r.Cost, r.Bidprice)
	low, high := r.limitingPrice(&r.Forecast.Steep, sensitivity), r.limitingPrice(&r.Forecast.Flat, sensitivity)
	switch {
	case !(r.Cost.Share < 1):
		return errors.New("the cost share is 100% or more, so no price earns anything. Set a lower one.")
	case !Number(best.Price + best.ExpectedMargin + low + high).Known:
		return errors.New("these inputs lie too far from the data to give a price. Bring them closer to the typical values.")
	case best.Price <= 0:
		return errors.New("the cost per seat is so far below zero that the best price is no price at all. Raise it.")
	}
	r.Optimum, r.low, r.high = best, max(min(low, best.Price), 0), max(high, best.Price)
	r.Best = r.Ladder.OfferOn(r.daysLeft(), pricing.BestMargin, &r.Demand, r.Cost, r.Bidprice)
	r.nextHighest = r.Ladder.OfferOn(r.daysLeft(), pricing.NextHighest, &r.Demand, r.Cost, r.Bidprice)
	if r.Offer = r.nextHighest; r.Rule == pricing.BestMargin {
		r.Offer = r.Best
	}
	if r.Best != r.nextHighest {
		r.gap = 1 - r.fareMargin(r.nextHighest)/r.fareMargin(r.Best)
	}
	return nil
}

// limitingPrice is the optimal price for one end of the slope's interval.
func (r *Result) limitingPrice(limit *model.Curve, sensitivity float64) float64 {
	if len(limit.Knots()) == 0 {
		return r.Cost.CostMargin(r.Bidprice) - 1/(sensitivity*limit.Slope(0)) // Eq. 8, which needs no demand
	}
	return pricing.OptimalPrice(new(limit.Adjusted(sensitivity, 1)), r.Cost, r.Bidprice).Price
}
