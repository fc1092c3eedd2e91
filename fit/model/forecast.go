package model

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"farebench/fit/internal/confidence"
	"farebench/fit/internal/equation"
	"farebench/internal/calendar"
	"farebench/internal/marketname"
)

// A Forecast is a model's answer for one flight on one selling day.
type Forecast struct {
	// Flight is the question with its open parts filled in. A part that the data lacked stays open.
	Flight  Flight
	Segment *Segment
	Demand  Curve
	// Steep and Flat are Demand with its slope at the two ends of the 95% interval.
	// Their optimal prices are the ends of the price's interval.
	Steep, Flat Curve
	Caveats     []Caveat
}

// Forecast finds a flight's segment and evaluates it.
func (m *Model) Forecast(f Flight) (Forecast, error) {
	index, err := m.Find(f)
	if err != nil {
		return Forecast{}, err
	}
	s, err := m.Segment(index)
	if err != nil {
		return Forecast{}, err
	}
	forecast := Forecast{Flight: m.complete(f, s), Segment: s}
	var room [16]float64
	x, err := forecast.values(room[:0])
	if err != nil {
		return Forecast{}, err
	}
	forecast.setCurves(s.equation.At(x))
	if s.Verdict.Grade != NotJudged {
		seen := [2]float64{s.LowestPrice, s.HighestPrice}
		forecast.Demand.seen, forecast.Steep.seen, forecast.Flat.seen = seen, seen, seen
	}
	if s.Verdict.Grade == Unreliable {
		forecast.Caveats = slices.Insert(forecast.Caveats, 0, Caveat{UnreliableFit, s.Verdict.Headline})
	}
	if m.table != nil {
		m.useTable(&forecast)
	}
	return forecast, nil
}

// Shock says how much stronger than average demand was on a day for which the airline set this price at this bidprice:
// a price above its usual one reveals a demand shock. Multiply Demand by it to compare with bookings that were
// really made, and never for a price of your own. It is 1 for a fit with one stage. The bidprice may be NaN.
func (fc *Forecast) Shock(price, bidprice float64) float64 {
	var room [16]float64
	again := Forecast{Flight: fc.Flight, Segment: fc.Segment}
	x, _ := again.values(room[:0]) // the same call succeeded in Forecast
	return fc.Segment.equation.Shock(x, price, bidprice)
}

// values appends the value of each of the equation's variables.
func (fc *Forecast) values(x []float64) ([]float64, error) {
	variables := fc.Segment.equation.Variables
	for i := range variables {
		value, err := fc.value(&variables[i], fc.Segment.inputs[i])
		if err != nil {
			return nil, err
		}
		x = append(x, value)
	}
	return x, nil
}

// complete fills in what picks the segment and sets the dates, since other typical values depend on those.
func (m *Model) complete(f Flight, s *Segment) Flight {
	f.Covariates, f.Factors = slices.Clone(f.Covariates), slices.Clone(f.Factors)
	if s.Key.Market != "" {
		f.Market = s.Key.Market
	} else {
		f.Market = marketname.Spelt(m.Inputs.Markets, f.Market)
	}
	for _, level := range s.Key.Levels {
		f.Factors[m.Inputs.factor(level.Factor)] = level.Value
	}
	if f.Departure.IsZero() {
		f.Departure = s.typicalDeparture
	}
	for i := range s.equation.Variables {
		if v := &s.equation.Variables[i]; v.Kind == equation.DaysToDeparture && math.IsNaN(f.DaysToDeparture) {
			f.DaysToDeparture = v.Typical
		}
	}
	return f
}

// value reads one variable off the flight, filling it in when it is open.
func (fc *Forecast) value(v *equation.Variable, input int) (x float64, err error) {
	f := &fc.Flight
	switch v.Kind {
	case equation.DaysToDeparture:
		x = f.DaysToDeparture
	case equation.AdvancePurchase:
		return v.Period(f.DaysToDeparture), nil
	case equation.Instrument:
		return v.Typical, nil
	case equation.Hour:
		x = fill(&f.Hour, v.Typical)
	case equation.Season:
		x = v.DayOfSeason(calendar.Day(f.Departure))
	case equation.SellingSeason:
		x = v.DayOfSeason(f.sellingDay())
	case equation.SellingDate:
		x = float64(f.sellingDay())
	case equation.DepartureWeekday:
		return fc.weekday(v, calendar.Day(f.Departure)), nil
	case equation.BookingWeekday:
		return fc.weekday(v, f.sellingDay()), nil
	case equation.Covariate:
		typical := v.Typical
		if v.Series != nil {
			typical = v.Series.On(f.sellingDay())
		}
		x = fill(&f.Covariates[input], typical)
	case equation.Market:
		return fc.level(v, &f.Market)
	case equation.Factor:
		return fc.level(v, &f.Factors[input])
	}
	if !v.Holds(x) {
		fc.Caveats = append(fc.Caveats, Caveat{OutsideData, v.Name})
	}
	return x, nil
}

func fill(value *float64, typical float64) float64 {
	if math.IsNaN(*value) {
		*value = typical
	}
	return *value
}

func (f *Flight) sellingDay() int32 {
	if math.IsNaN(f.DaysToDeparture) {
		return calendar.Day(f.Departure)
	}
	return calendar.Day(f.Departure) - int32(math.Round(f.DaysToDeparture))
}

func (fc *Forecast) weekday(v *equation.Variable, day int32) float64 {
	level, seen := v.WeekdayLevel(day)
	if !seen {
		fc.Caveats = append(fc.Caveats, Caveat{UnseenWeekday, v.Name})
	}
	return level
}

func (fc *Forecast) level(v *equation.Variable, label *string) (float64, error) {
	level := int(v.Typical)
	if *label != "" {
		if level = slices.Index(v.Levels, *label); level < 0 {
			level = slices.IndexFunc(v.Levels, func(l string) bool { return strings.EqualFold(l, strings.TrimSpace(*label)) })
		}
	}
	if level < 0 {
		return 0, fmt.Errorf("%s has no bookings data for %s %q. Choose one of %s.", fc.Segment.Key, v.Name, *label, someOf(v.Levels))
	}
	*label = v.Levels[level]
	return float64(level), nil
}

func (fc *Forecast) setCurves(r equation.Response) {
	e := fc.Segment.equation
	fc.Demand = Curve{reference: e.ReferencePrice, volume: r.Volume, knots: e.PriceKnots}
	fc.Steep, fc.Flat = fc.Demand, fc.Demand
	slopes := r.Slopes[:len(e.PriceKnots)+1]
	for piece, slope := range slopes {
		spread := confidence.Z95 * slope.StandardError
		fc.Demand.slopes[piece] = slope.Value
		fc.Steep.slopes[piece], fc.Flat.slopes[piece] = slope.Value-spread, min(slope.Value+spread, e.SlopeBound)
	}
	if e.Tails {
		fc.coverKinks()
		slopes = []equation.Slope{r.Mean} // one flat piece is part of the curve's shape, and no reason for doubt
	}
	onBound, reachesBound := false, false
	for _, slope := range slopes {
		// A spline only touches the bound that its coefficients rest on, so being near it counts.
		onBound = onBound || slope.Value > 3*e.SlopeBound
		reachesBound = reachesBound || slope.Value+confidence.Z95*slope.StandardError >= e.SlopeBound
	}
	if onBound {
		fc.Caveats = slices.Insert(fc.Caveats, 0, Caveat{Kind: NoPriceResponse})
	} else if reachesBound {
		fc.Caveats = slices.Insert(fc.Caveats, 0, Caveat{Kind: NoUpperLimit})
	}
}

// coverKinks widens the limits of each slope within the data to halfway to its neighbours. True demand turns smoothly
// where the pieces have a kink, so an optimum that rests on a knot is not certain to lie there.
func (fc *Forecast) coverKinks() {
	for piece := 1; piece+1 < len(fc.Demand.knots); piece++ {
		halfway := (fc.Demand.slopes[piece] + fc.Demand.slopes[piece+1]) / 2
		for _, side := range [...]int{piece, piece + 1} {
			fc.Steep.slopes[side], fc.Flat.slopes[side] = min(fc.Steep.slopes[side], halfway), max(fc.Flat.slopes[side], halfway)
		}
	}
}
