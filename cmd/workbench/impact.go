package main

import (
	"math"

	"github.com/spf13/cobra"

	"farebench/internal/calendar"
	"farebench/internal/schedule"
	"farebench/internal/workspace"
)

func newImpactCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "impact [FILE...] [--today DATE] [--from DATE] [--to DATE] [--group market|month|weekday|none]",
		Short: "Total each scenario over many flights, with its change from the baseline",
		Long: `Total passengers and revenue for each scenario, with the change from the baseline.

The flights are the open ones of a FILE of bookings or of a schedule, as for departures.
With no such file they are the model's own timetable, and their seats are unlimited.

Revenue is net of the variable cost, and is that still to come. Its change is given both
repriced, with a 95% interval, and with the baseline's prices held.`,
		Example: `  workbench impact
  workbench impact demo/sample.model --set alpha0==base+10 --from 2026-04-01 --to 2026-04-30
  workbench impact demo/sample.model demo/open.csv --set alpha0==base+10 --group market`,
	}
	var period schedule.Period
	by := schedule.Ungrouped
	flags, format := addFlightFlags(cmd), addFormatFlag(cmd)
	cmd.Flags().Var((*dateValue)(&period.From), "from", "count the flights that depart on or after this date")
	cmd.Flags().Var((*dateValue)(&period.To), "to", "count the flights that depart on or before this date (a timetable's default is 13 weeks)")
	addChoiceFlag(cmd, &by, "group", "print a row for each of these", schedule.ByMarket, schedule.ByMonth, schedule.ByWeekday, schedule.Ungrouped)
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		if !period.To.IsZero() && period.To.Before(period.From) {
			return usageErrorf("--to is before --from. Swap them.")
		}
		state, err := flags.open(paths)
		if err != nil {
			return err
		}
		period.Today = flags.today
		flights, err := flightsIn(period, flags, state)
		if err != nil {
			return err
		}
		results, err := flags.price(state.Book.Sheet, flights)
		if err != nil {
			return err
		}
		if state.Book.Len() == 1 {
			notify(cmd, "There is only the baseline. To compare a change with it, name saved scenarios, or add one as in --set alpha0==base+10")
		}
		if err := results.PrintImpact(cmd.OutOrStdout(), *format, by); err != nil {
			return err
		}
		return printSummary(cmd, *format, results.Flights.String()+".")
	}
	return cmd
}

// flightsIn gives the open flights that depart in a period or, with no file of flights, those of the timetable.
func flightsIn(period schedule.Period, flags *flightFlags, state *workspace.State) (*schedule.Flights, error) {
	dated := !period.From.IsZero() || !period.To.IsZero()
	if state.Flights.None() || state.Flights.IsSample() && dated {
		return schedule.Timetable(state.Book.Source().Model, period)
	}
	flights, err := flags.readFlights(state)
	if err != nil || !dated {
		return flights, err
	}
	last := int32(math.MaxInt32)
	if !period.To.IsZero() {
		last = calendar.Day(period.To)
	}
	if part := flights.Between(calendar.Day(period.From), last); len(part.List) > 0 {
		return part, nil
	}
	return nil, usageErrorf("--from and --to leave none of the open flights (%s). For other dates, fit a model and name only that.", flights)
}
