package main

import (
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"farebench/internal/numfmt"
	"farebench/internal/output"
	"farebench/internal/schedule"
)

func newDeparturesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "departures [FILE...] [--today DATE] [--set NAME=VALUE]... [--classes]",
		Short: "List the open flights, with today's advice and what it gains",
		Long: `List each open flight under each scenario, the largest gain first.

The flights come from a FILE of bookings, or from a schedule: one row for each flight,
with departure_date, seats_left and, if known, price and bidprice. Other FILEs are as
for price. With no file, the sample is used.

The bidprice is the larger of the file's and the value of the seats left. The gain is
what the advised price earns over the current one today, net of costs and the bidprice.
Bookings and revenues are those still to come, if the advice is followed every day.`,
		Example: `  workbench departures
  workbench departures demo/sample.model demo/ladder.csv demo/open.csv --format csv > worklist.csv
  workbench departures --set market=AAA-BBB --classes`,
	}
	flags, format := addFlightFlags(cmd), addFormatFlag(cmd)
	classes := cmd.Flags().Bool("classes", false, "print a row for each class: open or closed, and its transformed fare")
	cmd.Flags().BoolVar(&flags.asDecided, "decided", false, "print the prices that were decided on the screen, from saved scenarios")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		state, err := flags.open(paths)
		if err != nil {
			return err
		}
		flights, err := flags.readFlights(state)
		if err != nil {
			return err
		}
		results, err := flags.price(state.Book.Sheet, flights)
		if err != nil {
			return err
		}
		if flags.asDecided {
			return printDecided(cmd, results, *format, *classes)
		}
		if err := results.PrintDepartures(cmd.OutOrStdout(), *format, *classes); err != nil {
			return err
		}
		summary := fmt.Sprintf("%s. Today is %s.", flights, numfmt.Date(flights.Today))
		if gain := results.Total(results.Sheet.Baseline()).Gain; gain > 0 {
			summary += fmt.Sprintf(" Today's gains add up to %s.", numfmt.Fixed(math.Round(gain), 0))
		}
		return printSummary(cmd, *format, summary, schedule.GainDefinition)
	}
	return cmd
}

func printDecided(cmd *cobra.Command, results *schedule.Results, format output.Format, classes bool) error {
	decided := results.Flights.Decided(results.Sheet)
	if len(decided) == 0 {
		return errors.New("nothing was decided for today. Decide in the Departures view, save the scenarios, and name that file here.")
	}
	flights, err := results.PrintDecisions(cmd.OutOrStdout(), format, decided, classes)
	if rest := len(decided) - flights; rest > 0 {
		notify(cmd, "Left out, as skipped or no longer open: "+numfmt.Count(rest, "flight")+".")
	}
	return err
}
