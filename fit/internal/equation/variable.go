package equation

import (
	"fmt"
	"math"

	"farebench/internal/calendar"
)

// A Kind says where a variable's value comes from.
type Kind string

// The kinds of variable. The paper's names are in the comments.
const (
	DaysToDeparture  Kind = "days_to_departure" // t
	Hour             Kind = "departure_time"    // DTIME
	Season           Kind = "departure_season"  // YDAY
	DepartureWeekday Kind = "departure_weekday" // DDAY
	BookingWeekday   Kind = "booking_weekday"   // BDAY
	SellingDate      Kind = "selling_date"      // SDI
	SellingSeason    Kind = "selling_season"    // BYDAY
	Market           Kind = "market"            // P2P
	Covariate        Kind = "covariate"
	Factor           Kind = "factor"
	AdvancePurchase  Kind = "advance_purchase" // the period between two of its Steps
	Instrument       Kind = "instrument"       // which only a Control reads
)

// Year is the period of a season. Counting day numbers by it keeps dates in place across leap years.
const Year = 365.2425

// A Variable is something that demand can depend on, and the values of it that the data held.
type Variable struct {
	Kind Kind   `json:"kind"`
	Name string `json:"name"`
	// A season runs from From, across New Year if need be, so its To can exceed Year.
	From    float64  `json:"from"`
	To      float64  `json:"to"`
	Typical float64  `json:"typical"`
	Levels  []string `json:"levels,omitempty"` // the value of a variable with levels is an index into them
	Series  *Series  `json:"series,omitempty"`
	// Steps are the last days to departure, rising, before each advance purchase rule raises the price.
	Steps []float64 `json:"steps,omitempty"`
}

// Period is the number of Steps that are still to come or fall on a day.
func (v *Variable) Period(daysToDeparture float64) (period float64) {
	for _, step := range v.Steps {
		if daysToDeparture >= step {
			period++
		}
	}
	return period
}

// PeriodNames names each Period.
func (v *Variable) PeriodNames() []string {
	names := []string{fmt.Sprintf("under %g days", v.Steps[0])}
	for _, step := range v.Steps {
		names = append(names, fmt.Sprintf("from %g days", step))
	}
	return names
}

// A Series is the history of a covariate that follows the selling date alone, such as a case count.
type Series struct {
	First  int32     `json:"first_day"`
	Values []float64 `json:"values"`
}

// On is the value on a day, or on the nearest day that has one.
func (s *Series) On(day int32) float64 {
	return s.Values[min(max(int(day-s.First), 0), len(s.Values)-1)]
}

// DayOfSeason places a day in the variable's season. A day outside the season falls next to its nearer end.
func (v *Variable) DayOfSeason(day int32) float64 {
	gapMiddle := (v.From + v.To - Year) / 2
	since := float64(day) - gapMiddle
	return gapMiddle + since - Year*math.Floor(since/Year)
}

// WeekdayLevel is the level of a day's weekday, and whether the data held that weekday.
func (v *Variable) WeekdayLevel(day int32) (float64, bool) {
	name := calendar.Weekday(day).String()
	for i, level := range v.Levels {
		if level == name {
			return float64(i), true
		}
	}
	return v.Typical, false
}

// Holds reports whether the data reach a value.
func (v *Variable) Holds(x float64) bool {
	slack := 1e-9 * (1 + v.To - v.From)
	if v.Kind == Season || v.Kind == SellingSeason {
		slack = 1 // the same date falls up to a day apart in different years
	}
	return x >= v.From-slack && x <= v.To+slack
}
