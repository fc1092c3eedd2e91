// Package pricing is the arithmetic of Meyer, Kauermann, Alder and Cleophas (2024): variable costs, the optimal
// price, and the fare to offer from a ladder.
package pricing

// Demand is one flight's demand on one selling day. It falls with the price, exponentially between its knots.
type Demand interface {
	// Bookings is the expected number of bookings at a price.
	Bookings(price float64) float64
	// Slope is the derivative of log demand just above a price. It is negative.
	Slope(price float64) float64
	// Knots are the rising prices at which the slope changes. Most demand has none.
	Knots() []float64
}

// ObservedDemand is demand that was fitted to a range of prices, and is extrapolated beyond it.
type ObservedDemand interface {
	Demand
	// PricesSeen are the lowest and the highest price in the data, or zeros when they are not known.
	PricesSeen() (lowest, highest float64)
}
