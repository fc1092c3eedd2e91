package main

import (
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"farebench/cmd/workbench/internal/frat5"
	"farebench/internal/atomicfile"
	"farebench/internal/output"
	"farebench/internal/workspace"
	"farebench/scenario"
)

const passengerSim output.Format = "passengersim"

func newFrat5Command() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "frat5 [FILE...] [--set NAME=VALUE]... [--days 63,56,...] [--base-fare FARE]",
		Short: "Print each market's FRAT5 at the data collection points",
		Long: `Print each market's FRAT5 at the data collection points. FRAT5 is the multiple of the
base fare that half of that fare's buyers would pay.

It is for the baseline's flight, moved to each market; --set market=NAME keeps one.
The base fare is the lowest of the market's ladder. Saved as CSV or a workbook, the
table opens again as a model.`,
		Example: `  workbench frat5 demo/sample.model demo/ladder.csv -o frat5.xlsx
  workbench frat5 --set market=AAA-BBB --days 28,14,7 --base-fare 79
  workbench frat5 demo/sample.model --format passengersim > frat5.yaml`,
	}
	state, format := addStateFlags(cmd), output.Table
	days := cmd.Flags().IntSlice("days", nil, "the data collection points, as `DAYS` to departure (default: the usual 16, from 63 to 1)")
	baseFare := cmd.Flags().Float64("base-fare", 0, "the `FARE` that FRAT5 multiplies, in every market")
	addChoiceFlag(cmd, &format, "format", "how to print the table", output.Table, output.CSV, output.JSON, passengerSim)
	path := addOutputFlag(cmd, "save it as `FILE`: a workbook for .xlsx, PassengerSim's YAML for .yaml, else CSV")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		switch {
		case len(*days) == 0:
			*days = frat5.UsualDays
		case slices.Min(*days) < 0, len(slices.Compact(slices.Sorted(slices.Values(*days)))) < len(*days):
			return usageErrorf("--days takes days to departure from 0 up, each once, such as --days 28,14,7.")
		}
		if cmd.Flags().Changed("base-fare") && !(*baseFare > 0 && *baseFare < math.Inf(1)) {
			return usageErrorf("--base-fare takes a fare above 0, such as --base-fare 79.")
		}
		if err := checkFrat5Destination(*path, paths); err != nil {
			return err
		}
		opened, err := state.open(paths)
		if err != nil {
			return err
		}
		book, fixed := opened.Book, state.fixed(opened.Book.Sheet)
		if slices.Contains(fixed, scenario.DaysToDeparture) {
			return usageErrorf("--set days_to_departure: give the days with --days.")
		}
		markets := book.Source().Model.Inputs.Markets
		if slices.Contains(fixed, scenario.Market) {
			markets = []string{book.Cell(book.Baseline(), scenario.Market).Value.Text}
		}
		curves, err := frat5.Curves(book.Sheet, markets, *days, *baseFare)
		if err != nil {
			return err
		}
		if *path == "" {
			return printFrat5(cmd.OutOrStdout(), format, curves)
		}
		if err := saveFrat5(*path, format, curves); err != nil {
			return err
		}
		notify(cmd, "Wrote "+*path+".")
		return nil
	}
	return cmd
}

// checkFrat5Destination lets the command write over its own earlier table.
func checkFrat5Destination(path string, inputs []string) error {
	if path == "" {
		return nil
	}
	if (workspace.Options{}).HoldsSensitivities(path) {
		return checkDestination(path, inputs)
	}
	return checkReportDestination(path, inputs)
}

func printFrat5(out io.Writer, format output.Format, curves []frat5.Curve) error {
	if format == passengerSim {
		return frat5.PrintPassengerSim(out, curves)
	}
	return frat5.Print(out, format, curves)
}

func saveFrat5(path string, format output.Format, curves []frat5.Curve) error {
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case isWorkbookName(path):
		return frat5.SaveWorkbook(path, curves)
	case format == output.Table && (extension == ".yaml" || extension == ".yml"):
		format = passengerSim
	case format == output.Table:
		format = output.CSV
	}
	return atomicfile.Write(path, func(w io.Writer) error { return printFrat5(w, format, curves) })
}
