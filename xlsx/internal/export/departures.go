package export

import (
	"fmt"
	"math"
	"slices"

	"farebench/internal/calendar"
	"farebench/internal/schedule"
	"farebench/scenario"
	"farebench/xlsx/internal/record"
	"farebench/xlsx/internal/sheet"
)

// The headers of the columns that the totals read.
const (
	scenarioNumber  = "Scenario number"
	gainToday       = "Gain today"
	fitOfFlight     = "Fit"
	passengers      = "Passengers to come"
	grossRevenue    = "Gross revenue"
	netRevenueTotal = "Net revenue"
	heldPassengers  = "Passengers, prices held"
	demandStep      = "Change from demand"
	costsStep       = "Change from costs"
	repricingStep   = "Change from repricing"
	seatsFreed      = "Value of seats freed"
	capacity        = "Capacity"
	seatsSold       = "Seats sold at departure"
)

const (
	unreliable  = "unreliable"
	wholeFormat = "#,##0"
)

// A flightRow is one flight under one scenario, and what it adds to the totals.
type flightRow struct {
	*schedule.Departure
	total    schedule.Total
	decision scenario.Decision
}

// A flightColumn is one column of the Departures sheet.
type flightColumn struct {
	header string
	side   sheet.Side
	summed bool
	cell   func(flightRow) sheet.Cell
}

// departures is the sheet of plain values that the overview adds up.
type departures struct {
	*sheet.Sheet
	columns []flightColumn
	header  int
}

func (w *workbook) flightColumns() []flightColumn {
	type row = flightRow
	text := func(header string, of func(row) string) flightColumn {
		return flightColumn{header, sheet.Left, false, func(r row) sheet.Cell { return sheet.Text(of(r)) }}
	}
	number := func(header, format string, of func(row) float64) flightColumn {
		return flightColumn{header, sheet.Right, false, func(r row) sheet.Cell { return sheet.Number(of(r)).Formatted(format) }}
	}
	sum := func(header, format string, of func(schedule.Total) float64) flightColumn {
		return flightColumn{header, sheet.Right, true, func(r row) sheet.Cell {
			if r.total.Flights == 0 {
				return sheet.Cell{}
			}
			return sheet.Number(of(r.total)).Formatted(format)
		}}
	}
	type total = schedule.Total
	const people = "#,##0.0"
	change := signed(w.money)
	return []flightColumn{
		text("Scenario", func(r row) string { return w.state.Name(r.Scenario) }),
		text("Market", func(r row) string { return r.Market }),
		text("Flight", func(r row) string { return r.Name() }),
		{"Departure", sheet.Right, false, func(r row) sheet.Cell { return sheet.Day(float64(r.Flight.Departure)) }},
		text("Month", func(r row) string { return schedule.ByMonth.Of(r.Flight) }),
		text("Weekday", func(r row) string { return schedule.ByWeekday.Of(r.Flight) }),
		number("Days to go", "0", func(r row) float64 { return float64(r.DaysToDeparture) }),
		number("Seats left", "0", func(r row) float64 { return r.SeatsLeft }),
		number("Strength", "0.00", func(r row) float64 { return r.Strength }),
		number("Current price", w.money, func(r row) float64 { return r.Price }),
		number("Advised price", w.money, func(r row) float64 { return r.Advised }),
		text("Lowest open class", func(r row) string { return r.AdvisedClass }),
		number(gainToday, w.money, func(r row) float64 { return r.Gain }),
		text(fitOfFlight, func(r row) string { return onlyIf(r.Unreliable, unreliable) }),
		text("Decision", func(r row) string { return string(r.decision.Action) }),
		number("Decided price", w.money, func(r row) float64 { return positive(r.decision.Price) }),
		number("Bidprice", w.money, func(r row) float64 { return r.Bidprice }),
		number("Optimal price", w.money, func(r row) float64 { return r.OptimalPrice }),
		sum(passengers, people, func(t total) float64 { return t.Sales.Bookings }),
		sum(grossRevenue, w.money, func(t total) float64 { return t.Sales.Gross }),
		sum(netRevenueTotal, w.money, func(t total) float64 { return t.Sales.Net }),
		sum(demandStep, change, func(t total) float64 { return t.Bridge.Demand }),
		sum(costsStep, change, func(t total) float64 { return t.Bridge.Costs }),
		sum(repricingStep, change, func(t total) float64 { return t.Bridge.Repricing }),
		sum(seatsFreed, w.money, func(t total) float64 { return t.SeatsFreed }),
		sum(heldPassengers, people, func(t total) float64 { return t.Held.Bookings }),
		number(capacity, "0", func(r row) float64 {
			if math.IsNaN(r.total.Load) { // so that the load's numerator and denominator cover the same flights
				return math.NaN()
			}
			return r.Capacity
		}),
		number(seatsSold, people, func(r row) float64 { return r.Capacity * r.total.Load }),
		number("Chance of selling out", "0%", func(r row) float64 { return r.SellOutChance }),
		number(scenarioNumber, "0", func(r row) float64 { return float64(r.Scenario + 1) }),
		text("Warnings", func(r row) string { return r.Warning() }),
	}
}

func onlyIf(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

func positive(x float64) float64 {
	if x > 0 {
		return x
	}
	return math.NaN()
}

// departures lists each scenario's flights, with the most to gain first.
func (w *workbook) departures() (*departures, error) {
	const headerRow, frozenColumns, noteColumns = 4, 4, 14
	flights := w.flights.Flights
	if rows := len(flights.List) * w.state.Len(); rows > sheet.MostRows-headerRow {
		return nil, fmt.Errorf("the Departures sheet would have %d rows, which is more than Excel holds. Export fewer scenarios, or one market.", rows)
	}
	d := &departures{Sheet: &sheet.Sheet{Name: record.DeparturesSheet, Landscape: true, PagesWide: 2}, columns: w.flightColumns(), header: headerRow}
	d.Append(sheet.Text("Departures").As(sheet.Title))
	d.Paragraph(sheet.Text(fmt.Sprintf("%s, as on %s. %s Passengers and revenue are those from today on, if the advice is followed every day.",
		flights, w.today(), schedule.GainDefinition)).As(sheet.Note), noteColumns)
	for i, column := range d.columns {
		d.Set(sheet.At{Row: headerRow, Column: i + 1}, sheet.Text(column.header).As(sheet.Header).Aligned(column.side).Wrapped())
	}
	decided, cells := flights.Decided(w.state), make([]sheet.Cell, len(d.columns))
	for i := range w.state.Len() {
		for _, departure := range w.flights.Worklist(i) {
			row := flightRow{departure, schedule.Sum([]*schedule.Departure{departure}), decided.On(departure.Flight)}
			for k, column := range d.columns {
				cells[k] = column.cell(row).As(sheet.Body).Aligned(column.side)
			}
			d.Append(cells...)
		}
	}
	d.SetWidth(1, 20)
	d.addSubtotals(w.state.Len() == 1)
	d.Freeze(headerRow, frozenColumns)
	d.Filter = sheet.Range{First: sheet.At{Row: headerRow, Column: 1}, Last: sheet.At{Row: d.Rows(), Column: len(d.columns)}}
	return d, nil
}

func (w *workbook) today() string {
	return calendar.Date(w.flights.Flights.Today).Format("Mon 2 Jan 2006")
}

// addSubtotals sums the rows that a filter leaves, unless they are of several scenarios.
func (d *departures) addSubtotals(oneScenario bool) {
	numbers, row := d.column(scenarioNumber).Pinned(), d.header-1
	ofOne := fmt.Sprintf("SUBTOTAL(4,%s)=SUBTOTAL(5,%[1]s)", numbers)
	const label, hint = "Total of the rows shown", "Filter to one scenario for totals"
	d.Set(sheet.At{Row: row, Column: 1}, slices.Repeat([]sheet.Cell{sheet.Cell{}.As(sheet.Section)}, len(d.columns))...)
	d.Span(sheet.Across(sheet.At{Row: row, Column: 1}, 4),
		sheet.Text(onlyIf(oneScenario, label)+onlyIf(!oneScenario, hint)).As(sheet.Section).From(fmt.Sprintf("IF(%s,%q,%q)", ofOne, label, hint)))
	for i, column := range d.columns {
		if !column.summed {
			continue
		}
		cells, total := d.column(column.header), sheet.Cell{}
		if oneScenario {
			total = d.sum(column.header, 0)
		}
		total = total.From(fmt.Sprintf(`IF(%s,SUBTOTAL(9,%s),"")`, ofOne, cells.Pinned()))
		d.Set(sheet.At{Row: row, Column: i + 1}, total.Formatted(d.Get(cells.First).Style.Format).As(sheet.Section).Aligned(sheet.Right))
		d.SetWidth(i+1, 16)
	}
}

func (d *departures) column(header string) sheet.Range {
	at := slices.IndexFunc(d.columns, func(c flightColumn) bool { return c.header == header })
	return sheet.Down(sheet.At{Row: d.header + 1, Column: at + 1}, d.Rows()-d.header)
}

func (d *departures) ref(header string) string { return d.Ref(d.column(header).Pinned()) }

// sum adds up a column over scenario i's rows. It matches the scenario's number, since SUMIF would read a name as a
// pattern.
func (d *departures) sum(header string, i int) sheet.Cell {
	total, numbers := 0.0, d.column(scenarioNumber).First.Column
	for at := d.column(header).First; at.Row <= d.Rows(); at.Row++ {
		if d.Get(sheet.At{Row: at.Row, Column: numbers}).Number == float64(i+1) {
			total += d.Get(at).Number
		}
	}
	return sheet.Number(total).From(fmt.Sprintf("SUMIF(%s,%d,%s)", d.ref(scenarioNumber), i+1, d.ref(header)))
}
