package scenario

import (
	"fmt"
	"math"

	"farebench/fit/model"
	"farebench/internal/calendar"
	"farebench/internal/numfmt"
)

// forecast asks a model about the flight in r's inputs, and fills in the parts of it that were left open.
func (p *pricer) forecast(r *Result, m *boundModel) (err error) {
	in, f := r.inputs, &r.flight
	value := func(slot int) Value {
		if slot == noSlot {
			return Value{}
		}
		return in[slot]
	}
	*f = model.Flight{Market: in[marketSlot].Text, Hour: in[hourSlot].or(math.NaN()), Covariates: f.Covariates[:0], Factors: f.Factors[:0]}
	for _, slot := range m.covariates {
		f.Covariates = append(f.Covariates, value(slot).or(math.NaN()))
	}
	for _, slot := range m.factors {
		f.Factors = append(f.Factors, value(slot).Text)
	}
	if err = p.setDates(f, in[departureSlot], in[daysSlot], in[sellingSlot]); err != nil {
		return err
	}
	if r.Forecast, err = m.Forecast(*f); err != nil {
		return err
	}
	m.readFlight(in, &r.Forecast.Flight)
	return nil
}

// readFlight puts a flight's values into their slots.
func (m *boundModel) readFlight(in []Value, f *model.Flight) {
	in[marketSlot], in[hourSlot] = Text(f.Market), Number(f.Hour)
	in[departureSlot], in[daysSlot], in[sellingSlot] = dateValue(f.Departure), Number(f.DaysToDeparture), Value{}
	if in[departureSlot].Known {
		in[sellingSlot] = Number(in[departureSlot].Number - math.Round(f.DaysToDeparture))
	}
	for i, slot := range m.covariates {
		if slot != noSlot {
			in[slot] = Number(f.Covariates[i])
		}
	}
	for i, slot := range m.factors {
		if slot != noSlot {
			in[slot] = Text(f.Factors[i])
		}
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
		return 0 // the caller's own forecast reports the error
	}
	if days := dateValue(usual.Flight.Departure).Number - selling; days >= 0 && days <= float64(usual.Segment.Horizon) {
		return days
	}
	return math.Round(Number(usual.Flight.DaysToDeparture).or(0))
}
