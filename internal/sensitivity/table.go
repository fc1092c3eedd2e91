// Package sensitivity reads tables that give price sensitivities directly, as FRAT5 values, elasticities, profit
// margins or slopes, and looks flights up in them. Demand in such a table is exponential in the price.
package sensitivity

import (
	"cmp"
	"math"
	"slices"
	"time"
)

// Any stands for an empty weekday, departure time or days to departure: the row holds for all of them.
const Any = -1

// A Table is the sensitivities of some markets.
type Table struct {
	File    File     `json:"file"`
	Markets []Market `json:"markets"`
	// Fresh is set when the table was read from File, and not from within a model's file.
	Fresh bool `json:"-"`
}

// A Market is one market's rows.
type Market struct {
	Name string `json:"name"`
	// Alpha0 and Alpha1 are the variable cost, or nil where the table does not give it.
	Alpha0    *float64 `json:"alpha0,omitempty"`
	Alpha1    *float64 `json:"alpha1,omitempty"`
	HasDemand bool     `json:"has_demand,omitempty"`
	Curves    []Curve  `json:"curves"`
}

// A Curve is the rows of one weekday and departure time.
type Curve struct {
	Weekday time.Weekday `json:"weekday"`
	Hour    float64      `json:"hour"`
	Points  []Point      `json:"points"` // by rising days to departure
}

// A Point is one row's values, as they were given.
type Point struct {
	Days    float64 `json:"days"`
	Measure Measure `json:"measure"`
	Value   float64 `json:"value"`
	Price   float64 `json:"price,omitempty"`  // the base fare of a FRAT5, or the price of an elasticity or a demand
	Demand  float64 `json:"demand,omitempty"` // a day's bookings at Price
}

// A Measure is a way to state a sensitivity. It is also the name of its column.
type Measure string

// The measures.
const (
	Frat5        Measure = "frat5"
	Elasticity   Measure = "elasticity"
	ProfitMargin Measure = "profit_margin"
	Slope        Measure = "slope"
)

// Margin is the point's profit margin: −1 over the slope of log demand.
func (p Point) Margin() float64 {
	switch p.Measure {
	case Frat5:
		return p.Price * (p.Value - 1) / math.Ln2
	case Elasticity:
		return -p.Price / p.Value
	case Slope:
		return -1 / p.Value
	}
	return p.Value
}

// A Response is an exponential demand curve.
type Response struct {
	Slope float64
	// Price is the row's price or, where it has none, the profit margin. Demand is the bookings at that price.
	Price, Demand float64
}

func (p Point) response() Response {
	return Response{-1 / p.Margin(), cmp.Or(p.Price, p.Margin()), p.Demand}
}

// At interpolates the values as given, linearly, and holds the nearest point beyond them. Between two different
// measures it interpolates the profit margin.
func (c *Curve) At(days float64) Response {
	next, _ := slices.BinarySearchFunc(c.Points, days, func(p Point, days float64) int { return cmp.Compare(p.Days, days) })
	if next == 0 || next == len(c.Points) {
		return c.Points[max(next-1, 0)].response()
	}
	from, to := c.Points[next-1], c.Points[next]
	share := (days - from.Days) / (to.Days - from.Days)
	between := func(a, b float64) float64 { return (1-share)*a + share*b }
	p := Point{days, from.Measure, between(from.Value, to.Value), between(from.response().Price, to.response().Price), between(from.Demand, to.Demand)}
	if from.Measure != to.Measure {
		p.Measure, p.Value = ProfitMargin, between(from.Margin(), to.Margin())
	}
	return p.response()
}

// LastDay is the most days to departure that the curve lists, or Any.
func (c *Curve) LastDay() float64 { return c.Points[len(c.Points)-1].Days }

// Curve finds the rows for a flight, or nil. Rows of its own weekday outrank those of Any. Among them it takes the
// flight's own departure time, else the rows of Any time, else the nearest time. An hour of NaN takes the first rows.
func (m *Market) Curve(weekday time.Weekday, hour float64) *Curve {
	if !m.lists(weekday) {
		weekday = Any
	}
	const sameTime = 0.5 / 60
	distance := func(c *Curve) float64 {
		if c.Hour == Any {
			return sameTime
		}
		gap := math.Abs(c.Hour - hour)
		return min(gap, 24-gap)
	}
	var best *Curve
	for i := range m.Curves {
		if c := &m.Curves[i]; c.Weekday == weekday && (best == nil || distance(c) < distance(best)) {
			best = c
		}
	}
	return best
}

func (m *Market) lists(weekday time.Weekday) bool {
	return slices.ContainsFunc(m.Curves, func(c Curve) bool { return c.Weekday == weekday })
}

// Week is the weekdays, Monday first.
var Week = []time.Weekday{time.Monday, time.Tuesday, time.Wednesday, time.Thursday, time.Friday, time.Saturday, time.Sunday}

// WeekdayGroups lists each weekday that has rows of its own, and then together those that the rows of Any serve.
func (m *Market) WeekdayGroups() (groups [][]time.Weekday) {
	var rest []time.Weekday
	for _, day := range Week {
		if m.lists(day) {
			groups = append(groups, []time.Weekday{day})
		} else if m.lists(Any) {
			rest = append(rest, day)
		}
	}
	if rest != nil {
		groups = append(groups, rest)
	}
	return groups
}

// Valid reports whether flights can be looked up, for a table that came from a model's file.
func (t *Table) Valid() bool {
	for _, m := range t.Markets {
		for _, c := range m.Curves {
			if len(c.Points) == 0 || slices.ContainsFunc(c.Points, func(p Point) bool { return !(p.Margin() > 0) }) {
				return false
			}
		}
	}
	return true
}
