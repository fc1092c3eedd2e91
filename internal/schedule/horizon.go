package schedule

import (
	"math"
	"slices"
	"strings"

	"farebench/fit/model"
	"farebench/internal/calendar"
	"farebench/internal/schedule/seats"
	"farebench/pricing"
	"farebench/scenario"
)

// A horizon forecasts one flight on each selling day that remains. It keeps what its scenarios can share.
type horizon struct {
	flight    *Flight
	strengths map[*model.Model]model.Strength
	asked     question      // that the forecasts answer
	forecasts []model.Curve // three for each day, earliest first: expected, steep and flat
	usual     []float64     // each day's bookings at the reference price
	adjusted  []model.Curve
	demand    demand
}

// demand is a flight's demand on each day, and that with the price response at the two ends of its 95% interval.
type demand struct {
	expected, steep, flat []pricing.Demand
	noise                 seats.Noise
}

func (d *demand) market(cost pricing.VariableCost) seats.Market {
	return seats.Market{Demand: d.expected, Noise: d.noise, Cost: cost}
}

// start turns to another flight, and takes its strength from departures that were priced before.
func (h *horizon) start(f *Flight, known []*Departure) {
	h.flight, h.asked, h.strengths = f, question{}, map[*model.Model]model.Strength{}
	for _, d := range known {
		if d.Err == nil && f.Market != "" { // with no market, the baseline picks one
			h.strengths[d.question.model] = d.strength
		}
	}
}

// forecast sets h.demand for a question, and returns the flight's strength.
func (h *horizon) forecast(q question) (strength model.Strength, err error) {
	strength, known := h.strengths[q.model]
	if !known {
		flight, sales := h.flight.history(q)
		if strength, err = q.model.Strength(flight, sales); err != nil {
			return strength, err
		}
		h.strengths[q.model] = strength
	}
	first := q.firstDay
	if !h.asked.sameForecasts(q) {
		h.asked, h.forecasts, h.usual = question{}, h.forecasts[:0], h.usual[:0]
		for flight, days := q.flight, first; days >= 0; days-- {
			flight.DaysToDeparture = float64(days)
			f, err := q.model.Forecast(flight)
			if err != nil {
				return strength, err
			}
			h.forecasts = append(h.forecasts, f.Demand, f.Steep, f.Flat)
			h.usual = append(h.usual, f.Demand.Bookings(f.Demand.ReferencePrice()))
		}
		h.asked = q
	}
	h.adjusted = slices.Grow(h.adjusted[:0], len(h.forecasts))[:len(h.forecasts)]
	d := &h.demand
	d.expected, d.steep, d.flat = d.expected[:0], d.steep[:0], d.flat[:0]
	d.noise.Dispersion, d.noise.Strength = strength.Noise(float64(first), h.usual)
	for day := range first + 1 {
		volume, curves := q.volume*strength.On(float64(first-day)), h.adjusted[3*day:3*day+3]
		for k := range curves {
			curves[k] = h.forecasts[3*day+k].Adjusted(q.sensitivity, volume)
		}
		d.expected, d.steep, d.flat = append(d.expected, &curves[0]), append(d.steep, &curves[1]), append(d.flat, &curves[2])
	}
	return strength, nil
}

// history gives the flight as it really was, whatever the scenario changes, and its sales, in the terms of q's model.
func (f *Flight) history(q question) (model.Flight, []model.Sale) {
	flight, sales := q.model.OpenFlight(), make([]model.Sale, len(f.sales))
	flight.Market, flight.Departure, flight.Hour = q.flight.Market, calendar.Date(f.Departure), f.Hour
	for i, s := range f.sales {
		sales[i] = model.Sale{
			DaysToDeparture: float64(s.daysToDeparture), Span: int(s.span),
			Price: s.price, Bookings: s.bookings, Bidprice: s.bidprice, Exposure: s.exposure,
		}
	}
	number := func(v scenario.Value) float64 {
		if !v.Known {
			return math.NaN()
		}
		return v.Number
	}
	var covariates, factors []*input
	for k, c := range q.model.Inputs.Covariates {
		covariates = append(covariates, f.column(c.Name))
		flight.Covariates[k] = number(covariates[k].value)
	}
	for k, c := range q.model.Inputs.Factors {
		factors = append(factors, f.column(c.Name))
		flight.Factors[k] = factors[k].value.Text
	}
	for i := range sales {
		for _, in := range covariates {
			sales[i].Covariates = append(sales[i].Covariates, number(in.onSale(i)))
		}
		for _, in := range factors {
			sales[i].Factors = append(sales[i].Factors, in.onSale(i).Text)
		}
	}
	return flight, sales
}

// column finds a covariate or a factor of the bookings. One that they lack is empty.
func (f *Flight) column(header string) *input {
	for i := range f.inputs {
		if f.inputs[i].isColumn(header) {
			return &f.inputs[i]
		}
	}
	return new(input)
}

func (in *input) isColumn(header string) bool {
	return in.ofBookings && strings.EqualFold(in.name, header)
}

func (in *input) onSale(i int) scenario.Value {
	if in.bySale == nil {
		return in.value
	}
	return in.bySale[i]
}
