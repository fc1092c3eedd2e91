package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"farebench/cmd/workbench/internal/describe"
	"farebench/fit/bookings"
	"farebench/internal/output"
	"farebench/internal/workspace"
)

func newInspectCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "inspect FILE...",
		Short: "Show a model, ladder, bookings or scenario file as it was read",
		Long: `Show a file as it was read.

A model shows its segments, both stages' estimates with standard errors, AIC and BIC,
the data behind them and their warnings. As CSV or JSON it gives the estimates, or the
table that --table names. Bookings show which column has which role, each
market's ranges, and one flight's booking curve; name several files if they are read
together. A ladder shows its fares, a table of sensitivities its profit margins, and
saved scenarios their entries.`,
		Example: `  workbench inspect demo/sample.model --segment "AAA-BBB Thu"
  workbench inspect demo/sample.model --table segments --format csv
  workbench inspect demo/bookings.csv
  workbench inspect demo/tickets.csv demo/offers.csv --flight 2026-01-15
  workbench inspect demo/ladder.csv`,
		Args: needFiles(1, "the file to show"),
	}
	var view modelView
	format := addFormatFlag(cmd)
	cmd.Flags().StringVar(&view.segment, "segment", "", "of a model, show the segments that these `WORDS` name: a market, an airport, a weekday, or all")
	addChoiceFlag(cmd, &view.table, "table", "of a model, print one table alone",
		describe.SegmentsTable, describe.EstimatesTable, describe.FindingsTable, describe.EffectsTable)
	flight := cmd.Flags().String("flight", "", "of bookings, show only the curve of the flight that these `WORDS` name: a market, a number, a date or a time")
	reading := addReadingFlags(cmd)
	reading.elsewhere = isLadderRole
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		o := workspace.Options{Ladder: reading.ladderOptions()}
		if o.Fit.Reading, err = reading.optionsFrom(bookings.Options{CaseCounts: true}); err != nil {
			return err
		}
		return inspect(cmd, args, o, view, *flight, *format)
	}
	return cmd
}

func inspect(cmd *cobra.Command, paths []string, o workspace.Options, view modelView, flight string, format output.Format) error {
	path := paths[0]
	kind, err := workspace.Identify(path, o)
	switch {
	case len(paths) > 1 && (view != modelView{} || !readTogether(paths, o)):
		return inspectEach(cmd, paths, o, view, format)
	case len(paths) > 1, kind == workspace.Bookings && view == modelView{}:
		return inspectBookings(cmd, paths, o, flight, format)
	case err != nil:
		return err
	case flight != "" && kind != workspace.Bookings:
		return usageErrorf("--flight is for bookings, and %s holds %s.", path, kind)
	case kind == workspace.Model, kind == workspace.Sensitivities && view != modelView{}:
		return view.print(cmd, path, o, format)
	case kind == workspace.Sensitivities:
		table, notices, err := o.ReadSensitivities(cmd.Context(), path)
		if err != nil {
			return err
		}
		defer notify(cmd, notices...)
		return describe.Sensitivities(cmd.OutOrStdout(), format, table)
	case view != modelView{}:
		return usageErrorf("--segment and --table are for a model, and %s holds %s.", path, kind)
	case kind == workspace.Schedule:
		return inspectSchedule(cmd, path, o, format)
	case kind == workspace.Ladder:
		reading, err := o.ReadLadders(path)
		if err != nil {
			return err
		}
		defer notify(cmd, append([]string{reading.Layout}, reading.Notices...)...)
		return describe.Ladders(cmd.OutOrStdout(), format, reading.Ladders)
	default:
		file, notices, err := workspace.ReadScenarios(path)
		if err != nil {
			return err
		}
		defer notify(cmd, notices...)
		return describe.Scenarios(cmd.OutOrStdout(), format, file)
	}
}

// A modelView is the part of a model that is asked for.
type modelView struct {
	segment string
	table   describe.ModelTable
}

func (v modelView) print(cmd *cobra.Command, path string, o workspace.Options, format output.Format) error {
	m, _, err := o.OpenModel(cmd.Context(), path)
	if err != nil {
		return err
	}
	segments, err := describe.AllSegments(m).Named(v.segment)
	if err != nil {
		return usageErrorf("--segment: %w", err)
	}
	if v.table == "" && format == output.Table {
		return segments.PrintPage(cmd.OutOrStdout(), v.segment != "")
	}
	return segments.PrintTable(cmd.OutOrStdout(), format, cmp.Or(v.table, describe.EstimatesTable))
}
