// Package frat5 works out each market's FRAT5 at the data collection points, and writes it for other systems.
package frat5

import (
	"cmp"
	"errors"
	"math"

	"farebench/internal/sensitivity"
	"farebench/pricing"
	"farebench/scenario"
)

// UsualDays are the usual data collection points, in days to departure.
var UsualDays = []int{63, 56, 49, 42, 35, 31, 28, 24, 21, 17, 14, 10, 7, 5, 3, 1}

// A Curve is one market's FRAT5 over the days.
type Curve struct {
	Market string
	Points []Point
}

// A Point is a FRAT5, with what a table of sensitivities needs to give the same prices. It is NaN where the market has
// no price, and Warnings then says why.
type Point struct {
	Days            int
	Frat5, BaseFare float64
	Demand          float64 // at the base fare
	Cost            pricing.VariableCost
	Warnings        string
}

// Curves moves the baseline's flight to each market and day. A base fare of 0 takes each market's own.
func Curves(sheet *scenario.Sheet, markets []string, days []int, baseFare float64) ([]Curve, error) {
	query := sheet.NewQuery(sheet.Baseline())
	set := func(name string, value scenario.Value) error {
		if in, err := sheet.Input(name); err == nil { // a model may lack markets or days
			return query.Set(in, value)
		}
		return nil
	}
	if len(markets) == 0 {
		markets = []string{""}
	}
	var (
		curves []Curve
		r      scenario.Result
		fault  error
		priced bool
	)
	for _, market := range markets {
		curve, base := Curve{Market: market}, baseFare
		for _, day := range days {
			if err := errors.Join(set(scenario.Market, scenario.Text(market)), set(scenario.DaysToDeparture, scenario.Number(float64(day)))); err != nil {
				return nil, err
			}
			sheet.Price(query, &r)
			fault, priced = cmp.Or(fault, r.Err), priced || r.Err == nil
			base = cmp.Or(base, r.Value(scenario.BaseFare).Number) // one for all days, though a table's can vary
			curve.Points = append(curve.Points, pointOf(&r, day, base))
		}
		curves = append(curves, curve)
	}
	if !priced {
		return nil, fault
	}
	return curves, nil
}

func pointOf(r *scenario.Result, day int, baseFare float64) Point {
	if nan := math.NaN(); r.Err != nil {
		return Point{day, nan, nan, nan, pricing.VariableCost{PerSeat: nan, Share: nan}, r.Err.Error()}
	}
	p := Point{Days: day, Frat5: sensitivity.Frat5Of(&r.Demand, baseFare), BaseFare: baseFare, Demand: r.Demand.Bookings(baseFare), Cost: r.Cost}
	for i, caveat := range r.Forecast.Caveats {
		if i > 0 {
			p.Warnings += "; "
		}
		p.Warnings += caveat.String()
	}
	return p
}
