// Package trialdata lays a trial's plan out as tables, reads it back, and adds up the bookings made under it.
package trialdata

import (
	"fmt"
	"slices"
	"time"

	"farebench/pricing/trial"
	"farebench/xlsx"
)

const influenced, control = "influenced", "control"

// List has one row for each market and departure date. ReadPlan reads it.
func List(plan trial.Plan) []xlsx.Column {
	columns := headed("market", "departure_date", "group", "route", "direction", "iso_week", "weekday")
	for _, d := range plan {
		group := control
		if d.Influenced {
			group = influenced
		}
		addRow(columns, d.Market, d.Date.Format(time.DateOnly), group, d.Route, direction(d), isoWeek(d.Date), d.Date.Format("Mon"))
	}
	return columns
}

// Checkerboard has one row for each market and week of a plan of whole weeks, as in Table 3 of Meyer et al. (2024).
func Checkerboard(plan trial.Plan) []xlsx.Column {
	columns := headed("market", "direction", "iso_week", "monday", "Mo", "Tu", "We", "Th", "Fr", "Sa", "Su")
	for week := range slices.Chunk(plan, 7) {
		row := []string{week[0].Market, direction(week[0]), isoWeek(week[0].Date), week[0].Date.Format(time.DateOnly)}
		for _, d := range week {
			mark := "o"
			if d.Influenced {
				mark = "x"
			}
			row = append(row, mark)
		}
		addRow(columns, row...)
	}
	return columns
}

func headed(headers ...string) []xlsx.Column {
	columns := make([]xlsx.Column, len(headers))
	for i, header := range headers {
		columns[i].Header = header
	}
	return columns
}

func addRow(columns []xlsx.Column, cells ...string) {
	for i, cell := range cells {
		columns[i].Text = append(columns[i].Text, cell)
	}
}

func direction(d trial.Departure) string {
	if d.Inbound {
		return "inbound"
	}
	return "outbound"
}

func isoWeek(date time.Time) string {
	year, week := date.ISOWeek()
	return fmt.Sprintf("%d-W%02d", year, week)
}
