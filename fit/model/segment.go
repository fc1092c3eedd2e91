package model

import (
	"time"

	"farebench/fit/internal/equation"
	"farebench/pricing"
)

// A Segment is the demand model of one market and departure weekday, or of whatever else split the data.
// It is shared, so treat it as read-only.
type Segment struct {
	Key Key `json:"-"`
	// Alpha0 and Alpha1 are the variable cost of Eq. 7, or zero when the data hold no revenue.
	Alpha0 float64 `json:"alpha0"`
	Alpha1 float64 `json:"alpha1"`
	// Fares are the prices seen, dearest first, when they are few enough to be a ladder.
	Fares []float64 `json:"fares,omitempty"`
	// LowestPrice and HighestPrice span the prices seen. They are 0 and +Inf where a table alone gives the segment.
	LowestPrice     float64 `json:"lowest_price"`
	HighestPrice    float64 `json:"highest_price"`
	TypicalBidprice float64 `json:"typical_bidprice"`
	// Bidprices are the spread of the data's bidprices, nearest to departure first. A model of format 1 has none.
	Bidprices []BidpriceBand `json:"bidprices,omitempty"`
	// Horizon is the most days to departure in the data. FirstHour and LastHour span its departure times.
	Horizon   int     `json:"horizon"`
	FirstHour float64 `json:"first_hour"`
	LastHour  float64 `json:"last_hour"`
	// PriceBands, nearest to departure first, and Timetable are missing from a model of format 1.
	PriceBands []PriceBand `json:"price_bands,omitempty"`
	Timetable  []Service   `json:"timetable,omitempty"`
	// Notices are what anyone pricing from this segment should know of its fit, as sentences.
	Notices []string `json:"notices,omitempty"`
	Verdict Verdict  `json:"verdict"`

	equation         *equation.Equation
	typicalDeparture time.Time // zero when the data have no dates
	// inputs holds, for each variable of the equation, its place among the model's covariates or factors.
	inputs    []int
	fromTable bool
}

// Cost is the variable cost that the bookings show.
func (s *Segment) Cost() pricing.VariableCost {
	return pricing.VariableCost{PerSeat: s.Alpha0, Share: s.Alpha1}
}
