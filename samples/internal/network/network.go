// Package network describes the sample's five simulated markets, and fits their model.
package network

import (
	"context"
	"time"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/samples/simulator"
)

func date(year int, month time.Month, day int) time.Time {
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}

// Today is the Monday after the last departure of the history.
var Today = date(2026, time.January, 26)

func history(name string, seed uint64, weeks int) simulator.Spec {
	spec := simulator.Dense(seed)
	spec.Name, spec.Weeks, spec.First = name, weeks, Today.AddDate(0, 0, -7*weeks)
	return spec
}

// Calm is a business route and a leisure route, both ways and on every weekday, in order of name.
// They are sold as an airline's own system sells: seats run out, and the bidprice follows each flight's sales.
func Calm() []simulator.Spec {
	sold := func(name string, seed uint64) simulator.Spec {
		spec := history(name, seed, 56)
		spec.Weekdays, spec.Party = nil, 1.3
		spec.FlightShock, spec.WanderShock, spec.WanderDays = 0.25, 0.1, 20
		spec.Reaction, spec.Endogeneity, spec.AdvancePurchase = 1, 0, []int{21, 14, 7}
		return spec
	}
	business := func(name string, seed uint64) simulator.Spec {
		spec := sold(name, seed)
		spec.Services, spec.Horizon, spec.Seats, spec.Transfer = 5, 56, 150, 0.3
		spec.PerFlight, spec.Business, spec.Fare = 85, 0.6, 125
		return spec
	}
	leisure := func(name string, seed uint64) simulator.Spec {
		spec := sold(name, seed)
		spec.Services, spec.Horizon, spec.Seats, spec.Transfer = 3, 70, 220, 0.15
		spec.PerFlight, spec.Business, spec.Fare = 110, 0.12, 165
		return spec
	}
	return []simulator.Spec{business("AAA-BBB", 1), leisure("AAA-CCC", 2), business("BBB-AAA", 3), leisure("CCC-AAA", 4)}
}

// Turbulent is three years of a market's Thursdays. In March 2025 an epidemic cuts its demand, flattens its booking
// curve and makes its buyers more sensitive to price; in the autumn demand comes part of the way back.
func Turbulent() simulator.Spec {
	spec := history("AAA-DDD", 5, 156)
	spec.Services, spec.Horizon, spec.PerFlight, spec.Business, spec.Fare = 6, 70, 95, 0.45, 145
	spec.Epidemic = date(2025, time.February, 15)
	spec.Changes = []simulator.Change{
		{From: date(2025, time.March, 3), Days: 14, Demand: -0.6, Sensitivity: 0.35, Flattening: 0.6},
		{From: date(2025, time.September, 15), Days: 60, Demand: 0.6},
	}
	return spec
}

// Histories simulates the bookings of some markets, which are in order of name.
func Histories(specs ...simulator.Spec) *bookings.Set {
	set := new(bookings.Set)
	for _, spec := range specs {
		set.Markets = append(set.Markets, simulator.New(spec).History())
	}
	return set
}

// Fit estimates the sample's model. Only the turbulent market gets the turbulence terms.
func Fit(ctx context.Context) (*model.Model, error) {
	turbulent, err := fit.Estimate(ctx, Histories(Turbulent()), fit.Options{Settings: model.Settings{Turbulence: true}})
	if err != nil {
		return nil, err
	}
	m, err := fit.Estimate(ctx, Histories(Calm()...), fit.Options{Earlier: turbulent})
	if err != nil {
		return nil, err
	}
	m.Origin.Simulated = true
	return m, nil
}
