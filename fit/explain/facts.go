package explain

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"time"

	"farebench/fit/model"
	"farebench/internal/calendar"
	"farebench/internal/numfmt"
)

// A Fact is one labelled line.
type Fact struct {
	Label, Text string
}

// Data describes the rows that a segment was fitted on.
func Data(entry model.Entry, report *model.Report) []Fact {
	size := numfmt.Count(entry.Rows, "row")
	if entry.Flights > 0 {
		size += ", " + numfmt.Count(entry.Flights, "flight")
	}
	facts := []Fact{{"Data", size + ", " + numfmt.Count(int(math.Round(entry.Bookings)), "booking")}}
	d := report.Data
	if !d.FirstDeparture.IsZero() {
		facts = append(facts, Fact{"Departures", date(d.FirstDeparture) + " to " + date(d.LastDeparture)})
	}
	if !d.FirstSale.IsZero() {
		facts = append(facts, Fact{"Selling dates", date(d.FirstSale) + " to " + date(d.LastSale)})
	}
	for _, r := range d.Ranges {
		facts = append(facts, Fact{r.Name, Value(r.Axis, r.From) + " to " + Value(r.Axis, r.To)})
	}
	return facts
}

// Value writes a place on an axis.
func Value(axis model.Axis, x float64) string {
	switch axis {
	case model.PriceAxis:
		return amount(x, x)
	case model.HourAxis:
		return numfmt.Clock(x)
	case model.SeasonAxis:
		const commonYear = 2025
		return time.Date(commonYear, 1, 1+int(math.Round(x)), 0, 0, 0, 0, time.UTC).Format("2 Jan")
	case model.DateAxis:
		return date(calendar.Date(int32(math.Round(x))))
	}
	if x == math.Trunc(x) {
		return numfmt.Fixed(x, 0)
	}
	return numfmt.Significant(x, 3)
}

// Origin says what a model was fitted on, and with which settings.
func Origin(origin model.Origin) []Fact {
	if origin.Version == "" { // a table of sensitivities, which nothing fitted
		return nil
	}
	facts := []Fact{{"Fitted by", "Farebench " + origin.Version}}
	add := func(label, text string, applies bool) {
		if applies {
			facts = append(facts, Fact{label, text})
		}
	}
	s, reading := origin.Settings, origin.Reading
	add("Simulated", "The bookings are made up. Set no real price from this model.", origin.Simulated)
	add("Fitted on", sources(origin), len(origin.Sources) > 0)
	add("Segments by", cmp.Or(strings.Join(s.By, ", "), "market and weekday"), true)
	add("Endogeneity", string(cmp.Or(s.Endogeneity, model.Structural)), true)
	add("Instrument", s.Instrument, s.Instrument != "")
	add("Flight strength", "left out", s.Strength == model.StrengthOff)
	add("Smoothing", "REML", s.Smoothing != model.BIC)
	add("Smoothing", fmt.Sprintf("BIC, gamma %g", cmp.Or(s.Gamma, 1)), s.Smoothing == model.BIC)
	add("Double monotone", "sensitivity only falls towards departure", s.DoubleMonotone)
	add("Price knots", fmt.Sprint(s.PriceKnots), s.PriceKnots > 0)
	add("Price knots", "none: demand is exponential", s.Exponential)
	add("Turbulence", "demand, sensitivity and the booking curve move with the selling date", s.Turbulence)
	add("As of", date(s.AsOf), !s.AsOf.IsZero())
	add("History", numfmt.Count(s.HistoryDays, "day"), s.HistoryDays > 0)
	add("Data view", string(s.View)+" dates", s.View != "")
	add("Covariates", strings.Join(reading.Covariates, ", "), len(reading.Covariates) > 0)
	add("Factors", strings.Join(reading.Factors, ", "), len(reading.Factors) > 0)
	return facts
}

func sources(origin model.Origin) string {
	const mostNamed = 3
	var names []string
	rows := 0
	for _, source := range origin.Sources {
		names, rows = append(names, source.Path), rows+source.Rows
	}
	if len(names) > mostNamed {
		names = append(names[:mostNamed], fmt.Sprintf("and %d more", len(names)-mostNamed))
	}
	return strings.Join(names, ", ") + " (" + numfmt.Count(rows, "row") + ")"
}

func date(t time.Time) string { return t.Format("2 Jan 2006") }
