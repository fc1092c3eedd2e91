package export

import (
	"math"
	"slices"

	"farebench/scenario"
	"farebench/xlsx/internal/sheet"
)

// A dayColumn is one column of the Flight sheet.
type dayColumn struct {
	header string
	cell   func(scenario.SellingDay) sheet.Cell
}

// horizon follows the selected scenario's flight to departure. It is nil when the data have no days to go.
func (w *workbook) horizon() *sheet.Sheet {
	c := w.columns[w.selected]
	days, err := c.Horizon()
	if err != nil {
		return nil
	}
	columns := c.dayColumns()
	s := c.startValues("Flight", "The flight's selling horizon",
		"Each day sells at the own price or else the offered fare, with the bidprice held. Known seats left limit the sales from today on.", len(columns))
	s.Landscape = true
	top := s.Rows() + 1
	for i, column := range columns {
		s.Set(sheet.At{Row: top, Column: i + 1}, heading(column.header))
		for j, day := range days {
			s.Set(sheet.At{Row: top + 1 + j, Column: i + 1}, column.cell(day).As(sheet.Body).Aligned(sheet.Right))
		}
	}
	s.Freeze(top, 0)
	chart := func(title string, headers ...string) sheet.Chart {
		chart := sheet.Chart{Title: title, XTitle: "Days to go", Data: s, XReversed: true}
		for colour, header := range headers {
			if at := slices.IndexFunc(columns, func(c dayColumn) bool { return c.header == header }); at >= 0 {
				chart.Series = append(chart.Series, series(top, len(days), 1, at+1, colour, sheet.Solid))
			}
		}
		fitAxis(&chart, scenario.Count, 0, float64(days[0].DaysToDeparture))
		return chart
	}
	placeBeside(s, len(columns), chart("Price", "Optimal price", "Offered fare", "Baseline's price"),
		chart("Margin so far", "Margin so far", "", "Baseline's margin so far"))
	return s
}

func (c *scenarioColumn) dayColumns() []dayColumn {
	type day = scenario.SellingDay
	number := func(header, format string, of func(day) float64) dayColumn {
		return dayColumn{header, func(d day) sheet.Cell { return sheet.Number(of(d)).Formatted(format) }}
	}
	columns := []dayColumn{number("Days to go", "0", func(d day) float64 { return float64(d.DaysToDeparture) })}
	if c.has(scenario.BookingDate) {
		columns = append(columns, dayColumn{"Selling date", func(d day) sheet.Cell { return sheet.Day(d.Date.Number) }})
	}
	columns = append(columns,
		number("Optimal price", c.money, func(d day) float64 { return d.OptimalPrice }),
		number("95% low", c.money, func(d day) float64 { return d.Low }),
		number("95% high", c.money, func(d day) float64 { return d.High }))
	if len(c.Ladder) > 0 {
		columns = append(columns,
			dayColumn{"Offered class", func(d day) sheet.Cell { return sheet.Text(d.Fare.Text) }},
			dayColumn{"Offered fare", func(d day) sheet.Cell {
				return valueCell(c.state.Field(scenario.Fare), scenario.Value{Number: d.Fare.Number, Known: d.Fare.Known})
			}})
	}
	columns = append(columns,
		number("Bookings", demandFormat, func(d day) float64 { return d.Day.Bookings }),
		number("Bookings so far", "#,##0.0", func(d day) float64 { return d.Total.Bookings }),
		number("Revenue so far", c.money, func(d day) float64 { return d.Total.Revenue }),
		number("Margin so far", c.money, func(d day) float64 { return d.Total.Margin }))
	base, err := c.baseline().Horizon()
	if c == c.baseline() || err != nil {
		return columns
	}
	ofBaseline := func(of func(day) float64) func(day) float64 {
		return func(d day) float64 {
			if at := len(base) - 1 - d.DaysToDeparture; at >= 0 {
				return of(base[at])
			}
			return math.NaN()
		}
	}
	columns = append(columns, number("Baseline's price", c.money, ofBaseline(func(d day) float64 { return d.OptimalPrice })))
	if c.salesStart() != c.baseline().salesStart() { // totals over different days cannot be compared
		return columns
	}
	return append(columns, number("Baseline's margin so far", c.money, ofBaseline(func(d day) float64 { return d.Total.Margin })))
}

// salesStart is the days to go from which the horizon counts sales. It is empty when that is the first selling day.
func (c *scenarioColumn) salesStart() scenario.Value {
	if !c.Value(scenario.SeatsLeft).Known {
		return scenario.Value{}
	}
	return c.Value(scenario.DaysToDeparture)
}
