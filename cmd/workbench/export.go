package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"farebench/internal/numfmt"
	"farebench/internal/schedule"
	"farebench/internal/workspace"
	"farebench/xlsx"
)

func newExportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export [FILE...] [--today DATE] [--set NAME=VALUE]... -o BOOK.xlsx",
		Short: "Write scenarios as an Excel workbook with live formulas",
		Long: `Write scenarios as an Excel workbook that goes on working without Farebench.

A FILE is a model, bookings, a schedule, a fare ladder, saved scenarios or an exported
workbook. With no model and no bookings, the sample is used.

With open flights, the workbook opens on one page of totals, and lists the departures.
With none, several scenarios are compared on the model's timetable, as by impact.

In Excel, the bidprice, the costs, the adjustments, the own price and the fares can be
changed, and the prices follow. The workbook opens here again with those edits.`,
		Example: `  workbench export --set market=AAA-BBB --set bidprice=60 -o tight.xlsx
  workbench export demo/sample.model demo/ladder.csv --set market=AAA-CCC -o leisure.xlsx
  workbench price leisure.xlsx`,
	}
	state, out := &flightFlags{addStateFlags(cmd)}, addOutputFlag(cmd, "write the `BOOK.xlsx`")
	state.addToday()
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		if err := checkDestination(*out, paths); err != nil {
			return err
		}
		if !strings.EqualFold(filepath.Ext(*out), ".xlsx") {
			return usageErrorf("-o %s: Excel opens a workbook only when its name ends in .xlsx. For CSV, use: workbench price --format csv", *out)
		}
		opened, err := state.open(paths)
		if err != nil {
			return err
		}
		book := opened.Book
		var unpriced []string
		for i := range book.Len() {
			if err := book.Result(i).Err; err != nil {
				unpriced = append(unpriced, fmt.Sprintf("%s has no price: %v", book.Name(i), err))
			}
		}
		if len(unpriced) == book.Len() {
			return fmt.Errorf("there is nothing to export. %s", unpriced[0])
		}
		written := numfmt.Count(book.Len(), "scenario")
		flights, err := flightsToExport(state, opened)
		switch {
		case err != nil && (opened.Flights.Asked || cmd.Context().Err() != nil):
			return err
		case err != nil:
			notify(cmd, "The workbook has no totals over flights: "+err.Error())
			fallthrough
		case flights == nil:
			err = xlsx.Export(*out, book.Sheet, book.Baseline())
		default:
			written += " and " + numfmt.Count(len(flights.Flights.List), "flight")
			err = xlsx.ExportDepartures(*out, flights, book.Baseline())
		}
		if err != nil {
			return err
		}
		notify(cmd, append(unpriced, fmt.Sprintf("Wrote %s to %s.", written, *out))...)
		return nil
	}
	return cmd
}

// flightsToExport returns nil when there is nothing to total.
func flightsToExport(flags *flightFlags, state *workspace.State) (*schedule.Results, error) {
	bar := newProgressLine(flags.cmd)
	flights, err := state.Flights.ForWorkbook(flags.cmd.Context(), state.Book.Sheet, bar.reading)
	if bar.clear(); flights == nil {
		return nil, err
	}
	return flags.price(state.Book.Sheet, flights)
}
