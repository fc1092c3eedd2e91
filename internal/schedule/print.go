package schedule

import (
	"cmp"
	"io"
	"math"
	"slices"

	"farebench/internal/numfmt"
	"farebench/internal/output"
	"farebench/scenario"
)

// A printedColumn prints one cell of each row of a table.
type printedColumn[Row any] struct {
	output.Column
	cell func(Row) output.Cell
}

func text[Row any](name string, of func(Row) string) printedColumn[Row] {
	return printedColumn[Row]{output.Column{Name: name}, func(row Row) output.Cell {
		if s := of(row); s != "" {
			return output.Text(s)
		}
		return output.Cell{}
	}}
}

func number[Row any](name string, decimals int, of func(Row) float64) printedColumn[Row] {
	return printedColumn[Row]{output.Column{Name: name, Decimals: decimals}, func(row Row) output.Cell { return output.Number(of(row)) }}
}

// printTable prints the rows that each gives.
func printTable[Row any](out io.Writer, format output.Format, columns []printedColumn[Row], each func(emit func(Row))) error {
	heads, cells := make([]output.Column, len(columns)), make([]output.Cell, len(columns))
	for i, c := range columns {
		heads[i] = c.Column
	}
	w := output.NewWriter(out, format, heads...)
	w.FitWidth(output.TerminalWidth(out))
	each(func(row Row) {
		for i, c := range columns {
			cells[i] = c.cell(row)
		}
		w.Row(cells...)
	})
	return w.Close()
}

// A line is a row of a table of departures. The class is set in a table of classes only.
type line struct {
	*Departure
	decision scenario.Decision
	class    Class
}

// moneyDecimals suits one price. Sums of money get two fewer.
func (r *Results) moneyDecimals() int { return r.Sheet.Field(scenario.OptimalPrice).Decimals }

func flightColumns() []printedColumn[line] {
	return []printedColumn[line]{
		text("market", func(l line) string { return l.Market }),
		text("flight", func(l line) string { return l.Number }),
		text("departure_date", func(l line) string { return numfmt.ISODate(l.Departure.Departure) }),
		text("departure_time", func(l line) string { return l.key().Time }),
	}
}

func (r *Results) classColumns() []printedColumn[line] {
	return []printedColumn[line]{
		text("class", func(l line) string { return l.class.Name }),
		number("fare", r.moneyDecimals(), func(l line) float64 { return l.class.Fare }),
		text("state", func(l line) string {
			switch {
			case l.class.Name == "":
				return ""
			case l.class.Open:
				return "open"
			}
			return ClosedClass
		}),
		number("transformed_fare", r.moneyDecimals(), func(l line) float64 { return l.class.Transformed }),
	}
}

// byClass prints a line once for each class, or once with no class when there is no ladder.
func (r *Results) byClass(l line, lowestOpen string, emit func(line)) {
	classes := r.Classes(l.Departure, lowestOpen)
	if len(classes) == 0 {
		classes = []Class{{Fare: math.NaN(), Transformed: math.NaN()}}
	}
	for _, l.class = range classes {
		emit(l)
	}
}

// Print prints the flights as they were read.
func (fs *Flights) Print(out io.Writer, format output.Format) error {
	columns := append(flightColumns(),
		number("seats_left", 0, func(l line) float64 { return l.SeatsLeft }),
		number("capacity", 0, func(l line) float64 { return l.Capacity }),
		number("price", 2, func(l line) float64 { return l.Price }),
		number("bidprice", 2, func(l line) float64 { return l.Flight.Bidprice }))
	return printTable(out, format, columns, func(emit func(line)) {
		for _, f := range fs.List {
			emit(line{Departure: &Departure{Flight: f}})
		}
	})
}

// PrintDepartures prints each scenario's worklist: a row for each flight or, with classes, for each of its classes.
func (r *Results) PrintDepartures(out io.Writer, format output.Format, classes bool) error {
	money, sum := r.moneyDecimals(), max(r.moneyDecimals()-2, 0)
	sales := func(name string, decimals int, of func(line) float64) printedColumn[line] {
		return number(name, decimals, func(l line) float64 {
			if l.Err != nil && l.Base == (Sales{}) {
				return math.NaN()
			}
			return of(l)
		})
	}
	columns := slices.Concat(
		[]printedColumn[line]{text("scenario", func(l line) string { return r.Sheet.Name(l.Scenario) })},
		flightColumns(),
		[]printedColumn[line]{
			number("days_to_departure", 0, func(l line) float64 { return float64(l.DaysToDeparture) }),
			number("seats_left", 0, func(l line) float64 { return l.SeatsLeft }),
			number("strength", 2, func(l line) float64 { return l.Strength }),
			number("current_price", money, func(l line) float64 { return l.Price }),
			number("bidprice", money, func(l line) float64 { return l.Bidprice }),
			number("optimal_price", money, func(l line) float64 { return l.OptimalPrice }),
		})
	if classes {
		columns = append(columns, r.classColumns()...)
	} else {
		columns = append(columns,
			text("class", func(l line) string { return l.Class }),
			number("fare", money, func(l line) float64 { return l.Fare }))
	}
	columns = append(columns,
		number("advised_price", money, func(l line) float64 { return l.Advised }),
		number("gain", money, func(l line) float64 { return l.Gain }),
		sales("bookings", 1, func(l line) float64 { return l.Sales.Bookings }),
		sales("gross_revenue", sum, func(l line) float64 { return l.Sales.Gross }),
		sales("revenue", sum, func(l line) float64 { return l.Sales.Net }),
		number("sell_out_chance", 2, func(l line) float64 { return math.Round(1e4*l.SellOutChance) / 1e4 }),
		text("warnings", func(l line) string { return l.Warning() }))
	decided := r.Flights.Decided(r.Sheet)
	if len(decided) > 0 {
		columns = append(columns, text("decision", func(l line) string { return string(decided.On(l.Flight).Action) }))
	}
	return printTable(out, format, columns, func(emit func(line)) {
		for i := range r.Sheet.Len() {
			for _, d := range r.Worklist(i) {
				if classes {
					r.byClass(line{Departure: d}, d.Class, emit)
				} else {
					emit(line{Departure: d})
				}
			}
		}
	})
}

// PrintDecisions prints the list for the reservation system: the flights whose advice was accepted or overridden,
// with a row for each flight or for each of its classes. It returns the number of flights.
func (r *Results) PrintDecisions(out io.Writer, format output.Format, decided Decided, classes bool) (flights int, err error) {
	columns := append(flightColumns(),
		number("price", r.moneyDecimals(), func(l line) float64 { return cmp.Or(l.decision.Price, math.NaN()) }),
		text("lowest_open_class", func(l line) string { return l.decision.Class }),
		text("decision", func(l line) string { return string(l.decision.Action) }))
	if classes {
		columns = append(columns, r.classColumns()...)
	}
	err = printTable(out, format, columns, func(emit func(line)) {
		for k, f := range r.Flights.List {
			decision := decided.On(f)
			if decision.Action != scenario.Accepted && decision.Action != scenario.Overridden {
				continue
			}
			flights++
			if l := (line{Departure: r.byScenario[r.scenarioNamed(decision.Scenario)][k], decision: decision}); classes {
				r.byClass(l, decision.Class, emit)
			} else {
				emit(l)
			}
		}
	})
	return flights, err
}

// scenarioNamed falls back on the baseline, for a scenario that has been renamed or deleted.
func (r *Results) scenarioNamed(name string) int {
	for i := range r.Sheet.Len() {
		if r.Sheet.Name(i) == name {
			return i
		}
	}
	return r.Sheet.Baseline()
}

// PrintImpact prints a row for each scenario and group.
func (r *Results) PrintImpact(out io.Writer, format output.Format, by Grouping) error {
	type row struct {
		scenario string
		Total
	}
	figure := func(name string, decimals int, of func(row) float64) printedColumn[row] {
		return number(name, decimals, func(t row) float64 {
			if t.Unpriced >= len(r.Flights.List) || t.Flights == 0 {
				return math.NaN()
			}
			return of(t)
		})
	}
	sum := max(r.moneyDecimals()-2, 0)
	columns := []printedColumn[row]{
		text("scenario", func(t row) string { return t.scenario }),
		text("group", func(t row) string { return t.Group }),
		number("flights", 0, func(t row) float64 { return float64(t.Flights) }),
		figure("bookings", 0, func(t row) float64 { return t.Sales.Bookings }),
		figure("load", 3, func(t row) float64 { return t.Load }),
		figure("gross_revenue", sum, func(t row) float64 { return t.Sales.Gross }),
		figure("revenue", sum, func(t row) float64 { return t.Sales.Net }),
		figure("revenue_change", sum, func(t row) float64 { return t.Change.Value }),
		figure("revenue_change_low", sum, func(t row) float64 { return t.Change.Low }),
		figure("revenue_change_high", sum, func(t row) float64 { return t.Change.High }),
		figure("revenue_change_prices_held", sum, func(t row) float64 { return t.HeldChange.Value }),
	}
	further := []printedColumn[row]{
		figure("revenue_change_prices_held_low", sum, func(t row) float64 { return t.HeldChange.Low }),
		figure("revenue_change_prices_held_high", sum, func(t row) float64 { return t.HeldChange.High }),
		figure("bookings_prices_held", 0, func(t row) float64 { return t.Held.Bookings }),
		figure("gross_revenue_prices_held", sum, func(t row) float64 { return t.Held.Gross }),
		figure("load_prices_held", 3, func(t row) float64 { return t.HeldLoad }),
		figure("change_from_demand", sum, func(t row) float64 { return t.Bridge.Demand }),
		figure("change_from_costs", sum, func(t row) float64 { return t.Bridge.Costs }),
		figure("change_from_repricing", sum, func(t row) float64 { return t.Bridge.Repricing }),
		figure("value_of_seats_freed", sum, func(t row) float64 { return t.SeatsFreed }),
	}
	if format != output.Table { // a terminal has no room for them
		columns = append(columns, further...)
	}
	return printTable(out, format, columns, func(emit func(row)) {
		for i := range r.Sheet.Len() {
			for _, g := range by.Groups(r.byScenario[i]) {
				emit(row{r.Sheet.Name(i), g.Total})
			}
		}
	})
}
