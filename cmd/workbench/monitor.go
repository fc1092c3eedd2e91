package main

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"farebench/fit"
	"farebench/fit/monitor"
	"farebench/internal/numfmt"
	"farebench/internal/output"
	"farebench/internal/workspace"
)

func newMonitorCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "monitor MODEL FILE...",
		Short: "Say whether demand or sensitivity has moved since the fit",
		Long: `Compare recent bookings with a model, segment by segment, the most alarming first.

Each segment gets its change in demand and in price sensitivity, with 95% intervals. An alarm allows for the number
of segments tested: with no real change, at most about one run in twenty raises one. Rows of the period that the model
was fitted on are left out, so the files may hold the whole history. An alarm does not change the exit code.`,
		Example: `  workbench monitor demo/sample.model demo/recent.csv
  workbench monitor demo/sample.model demo/recent.csv --since 2026-03-09 --format csv`,
		Args: needFiles(2, "a model, and then the recent bookings"),
	}
	var since time.Time
	cmd.Flags().Var((*dateValue)(&since), "since", "compare the rows sold on or after this date (default all that the fit did not see)")
	format, reading := addFormatFlag(cmd), addReadingFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		args = modelFirst(args)
		m, notices, err := workspace.Options{}.OpenModel(cmd.Context(), args[0])
		if err != nil {
			return err
		}
		options, err := reading.optionsFrom(m.Origin.Reading)
		if err != nil {
			return err
		}
		files, fitting, err := reading.takeFares(args[1:], fit.Options{Reading: options})
		if err != nil {
			return err
		}
		bar := newProgressLine(cmd)
		report, err := workspace.Options{Fit: fitting}.Compare(cmd.Context(), m, files, since, bar.reading)
		if bar.clear(); err != nil {
			return err
		}
		notify(cmd, append(notices, report.Notices...)...)
		if *format == output.Table {
			err = printShiftsBriefly(cmd, report.Shifts)
		} else {
			err = printShifts(cmd, *format, report.Shifts)
		}
		if err != nil {
			return err
		}
		return printSummary(cmd, *format, report.Summary())
	}
	return cmd
}

// modelFirst lets the files come in any order, as they may for the other commands.
func modelFirst(paths []string) []string {
	at := max(slices.IndexFunc(paths, workspace.HoldsModel), 0)
	return slices.Concat(paths[at:at+1], paths[:at], paths[at+1:])
}

func printShiftsBriefly(cmd *cobra.Command, shifts []monitor.Shift) error {
	w := output.NewWriter(cmd.OutOrStdout(), output.Table, columnsNamed("segment demand sensitivity bookings expected alarm")...)
	for _, s := range shifts {
		remarks := s.Notes
		if alarm := s.Alarm(); alarm != "" {
			remarks = append([]string{strings.ToUpper(alarm)}, remarks...)
		}
		w.Row(output.Text(s.Key.String()), output.Text(s.Demand.String()), output.Text(s.Sensitivity.String()),
			output.Number(s.Bookings), output.Number(s.Expected), output.Text(cmp.Or(strings.Join(remarks, "; "), numfmt.None)))
	}
	return w.Close()
}

func printShifts(cmd *cobra.Command, format output.Format, shifts []monitor.Shift) error {
	w := output.NewWriter(cmd.OutOrStdout(), format, columnsNamed(`segment market alarm
		demand_ratio demand_ratio_low demand_ratio_high demand_p
		sensitivity_change sensitivity_change_low sensitivity_change_high sensitivity_p
		bookings expected first_sale last_sale notes`)...)
	ratio := func(r monitor.Ratio, less float64) []output.Cell {
		if !r.Known {
			return make([]output.Cell, 4)
		}
		return []output.Cell{output.Number(r.Value - less), output.Number(r.Low - less), output.Number(r.High - less), output.Number(r.P)}
	}
	for _, s := range shifts {
		row := []output.Cell{output.Text(s.Key.String()), output.Text(s.Key.Market), output.Text(s.Alarm())}
		row = append(append(row, ratio(s.Demand, 0)...), ratio(s.Sensitivity, 1)...)
		w.Row(append(row, output.Number(s.Bookings), output.Number(s.Expected), output.Text((*dateValue)(&s.FirstSale).String()),
			output.Text((*dateValue)(&s.LastSale).String()), output.Text(strings.Join(s.Notes, "; ")))...)
	}
	return w.Close()
}

func columnsNamed(names string) (columns []output.Column) {
	for name := range strings.FieldsSeq(names) {
		columns = append(columns, output.Column{Name: name})
	}
	return columns
}
