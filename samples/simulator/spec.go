// Package simulator makes up airline markets whose true demand is known, to try estimators and prices against.
//
// Business and leisure buyers each have their own booking curve, weekdays, hours, season and price sensitivity.
// The airline's usual price follows a fixed mark-up rule, the bidprice, and a demand shock that the bookings do not record.
// Where a Spec has seats, flights sell out, and the bidprice follows each flight's own sales.
package simulator

import "time"

// A Spec describes a market. Start from Tiny, Dense or Airline, and change what matters.
type Spec struct {
	Name string
	// Seed sets the true curves and the random sales. Replicate changes the random sales, and keeps the curves.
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
	// Mixture lets each kind of buyer respond to the price separately, so that demand is not exponential in it.
	// Otherwise the market responds as one, with the buyers' mean sensitivity.
	Mixture bool
	// Shape is how demand falls with the price.
	Shape Shape
	// WeekdaySpread makes the departure weekdays differ further. It is the standard deviation of the logarithms of each
	// weekday's volume, of its willingness to pay, and of its ratio of late to average bookings.
	WeekdaySpread float64
	// Party is the mean number of seats that one buyer books. Up to 1, everyone travels alone.
	Party float64

	// DayShock and FlightShock are standard deviations of log demand, drawn for each row and for each flight.
	DayShock, FlightShock float64
	// WanderShock is the standard deviation of a further part of a flight's log demand, an AR(1) process over its
	// selling days. Its correlation falls to 1/e in WanderDays.
	WanderShock, WanderDays float64
	// Endogeneity is how far the log of the usual price follows the day's shock and, without seats, the flight's.
	Endogeneity float64
	// AdvancePurchase lists days to departure. The usual mark-up then rises in steps as each one passes, not smoothly.
	AdvancePurchase []int

	// Seats is each flight's capacity. With none, seats never run out, the bidprice ignores sales, and the next three
	// fields do nothing.
	Seats int
	// Transfer is the share of the seats that transfer passengers would take at a bidprice of zero.
	// They move the bidprice and the seats left, and are not among the bookings.
	Transfer float64
	// Reaction is how fast the seller revises its forecast of a flight from that flight's sales. At 1, sales count as
	// much as the forecast once a tenth of the seats should have sold. At 0 the bidprice follows only the seats left.
	Reaction float64
	// Foresight is the share of the variance of FlightShock that the seller knows before sales open.
	Foresight float64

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

// Airline is two years of Thursdays, sold as an airline's own system sells them: seats run out, buyers come in parties,
// whole flights are strong or weak, and the bidprice rises when a flight sells well. It has about 37,000 rows.
func Airline(seed uint64) Spec {
	spec := Dense(seed)
	spec.Services, spec.Horizon, spec.PerFlight, spec.Party = 4, 90, 95, 1.4
	spec.FlightShock, spec.WanderShock, spec.WanderDays, spec.Endogeneity = 0.3, 0.15, 20, 0
	spec.AdvancePurchase = []int{21, 14, 7}
	spec.Seats, spec.Transfer, spec.Reaction = 150, 0.25, 1
	return spec
}
