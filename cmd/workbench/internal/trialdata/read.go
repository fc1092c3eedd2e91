package trialdata

import (
	"context"
	"errors"
	"fmt"
	"math"

	"farebench/internal/calendar"
	"farebench/internal/table"
	"farebench/pricing/trial"
)

const (
	marketField = iota
	dateField
	groupField
	routeField
)

// ReadPlan reads the table that List lays out, also after a spreadsheet program has saved it.
// dates settles how its dates are written, as --dates does.
func ReadPlan(ctx context.Context, path, dates string) (plan trial.Plan, notices []string, err error) {
	fields := []table.Field{table.Role("market"), table.Role("departure_date"), {Role: "group"}, {Role: "route"}}
	for i := range routeField {
		fields[i].Required = true
	}
	r, err := table.Open(path, fields, table.Options{Dates: dates})
	if errors.Is(err, table.ErrNoHeader) {
		return nil, nil, fmt.Errorf("%s is not a trial's plan, which has the columns market, departure_date and group. Name the plan first, and make one with: workbench trial plan", path)
	}
	if err != nil {
		return nil, nil, err
	}
	defer func() { err = errors.Join(err, r.Close()) }()
	err = r.Read(ctx, func(b *table.Block) error {
		for i := range b.Len() {
			departure, err := departureAt(r, b, i)
			if err != nil {
				return err
			}
			plan = append(plan, departure)
		}
		return nil
	})
	if err == nil && len(plan) == 0 {
		err = fmt.Errorf("%s lists no departures. Make a plan with: workbench trial plan", path)
	}
	return plan, r.Notices(), err
}

func departureAt(r *table.Reader, b *table.Block, i int) (d trial.Departure, err error) {
	label := func(field int) string { return r.Levels(field)[b.Codes(field)[i]] }
	day := b.Values(dateField)[i]
	if math.IsNaN(day) {
		return d, fmt.Errorf("%s: the date is empty. Enter one, or delete the row.", r.Place(b.Row(i), dateField))
	}
	d.Market, d.Date = label(marketField), calendar.Date(int32(day))
	if r.Has(routeField) {
		d.Route = label(routeField)
	}
	switch table.Key(label(groupField)) {
	case influenced, "x":
		d.Influenced = true
	case control, "o":
	default:
		return d, fmt.Errorf("%s: %q is not a group. Enter %s or %s, or delete the row to leave the day out.",
			r.Place(b.Row(i), groupField), label(groupField), influenced, control)
	}
	return d, nil
}
