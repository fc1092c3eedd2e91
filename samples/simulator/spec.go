// Package simulator makes up airline markets whose true demand is known, to try estimators and prices against.
//
// Business and leisure buyers each have their own booking curve, weekdays, hours, season and price sensitivity.
// The airline's usual price follows a habit, the bidprice, and a demand shock that the bookings do not record.
package simulator

import "time"

// A Spec describes a market. Start from Tiny or Dense, and change what matters.
type Spec struct {
	Name string
	// Seed draws the true curves and the luck. Replicate draws the luck afresh, and leaves the curves.
	Seed, Replicate uint64

	First    time.Time      // the first day of the history's departures
	Weeks    int            // of departures in the history
	Weekdays []time.Weekday // on which the market is flown; all seven when empty
	Services int            // flights a day
	Horizon  int            // selling days per flight

	PerFlight float64 // mean bookings per flight at the typical fare
	Business  float64 // the share of them that business buyers make
	Fare      float64 // the typical fare, which sets the ladder, the costs and the buyers' willingness to pay
	Currency  float64 // multiplies every amount of money, and changes nothing else
	// Mixture lets each kind of buyer answer the price separately, so that demand is not exponential in it.
	// Otherwise the market answers as one, with the buyers' mean sensitivity.
	Mixture bool

	// DayShock and FlightShock are standard deviations of log demand, drawn for each row and for each flight.
	DayShock, FlightShock float64
	// Endogeneity is how far the log of the usual price follows the shocks.
	Endogeneity float64

	Changes []Change
	// Epidemic, when set, is the date from which waves of cases hold demand down.
	// The bookings then have the covariates ocov and dcov.
	Epidemic time.Time
}

// A Change moves demand from a selling date on. A zero part changes nothing.
type Change struct {
	From        time.Time
	Days        int     // that it takes to come in full; 0 is at once
	Demand      float64 // −0.3 is a fall of 30%
	Sensitivity float64 // 0.3 is a slope 30% steeper, with demand at the typical fare as it was
	Flattening  float64 // 1 spreads bookings evenly over the horizon
}

// Dense is two years of a busy market's Thursdays: 99,216 rows, as on the paper's OD8.
func Dense(seed uint64) Spec {
	return Spec{
		Name: "AAA-BBB", Seed: seed,
		First: time.Date(2024, time.January, 1, 0, 0, 0, 0, time.UTC), Weeks: 104, Weekdays: []time.Weekday{time.Thursday},
		Services: 9, Horizon: 106,
		PerFlight: 45, Business: 0.5, Fare: 130, Currency: 1,
		DayShock: 0.3, Endogeneity: 0.3,
	}
}

// Tiny is 30 Thursdays of a small market: 3,600 rows.
func Tiny(seed uint64) Spec {
	spec := Dense(seed)
	spec.Weeks, spec.Services, spec.Horizon, spec.PerFlight = 30, 3, 40, 30
	return spec
}
