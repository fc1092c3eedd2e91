package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"farebench/internal/output"
	"farebench/internal/schedule"
	"farebench/internal/schedule/ladders"
	"farebench/internal/schedule/ladders/design"
	"farebench/internal/schedule/quote"
	"farebench/internal/workspace"
)

// ladderFlags are the flags of the ladder command.
type ladderFlags struct {
	*flightFlags
	request    ladders.Request
	gap, table string
	endings    []string
	year       bool
}

func newLadderCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "ladder [FILE...] [--set NAME=VALUE]... [--queries FILE] [--design N] [-o FILE]",
		Short: "Review a fare ladder, or design the best one",
		Long: `Review each market's fare ladder: how often a class is offered, what it sells, and what
dropping it or its advance purchase rule is worth. With --design, the fares are the best N.

The ladder is judged on the rows of --queries, or else on the open flights of a FILE of
bookings or a schedule, or else on a typical year. FILEs are as for price.

A margin is net of the variable cost and the bidprice. A designed fare keeps the advance
purchase that its price level has in the present ladder.`,
		Example: `  workbench ladder --set market=AAA-BBB
  workbench ladder demo/sample.model demo/ladder.csv --design 5 --ending 9 --gap 20 -o five.xlsx
  workbench ladder demo/sample.model --queries demo/queries.csv --design 5 --table gains`,
	}
	f, flags := &ladderFlags{flightFlags: addFlightFlags(cmd)}, cmd.Flags()
	format, path := addFormatFlag(cmd), addOutputFlag(cmd, "also save the ladders as `FILE`, a workbook or CSV that opens again")
	flags.StringVar(&f.queries, "queries", "", "judge on the rows of this `FILE`, or of the standard input for -")
	flags.BoolVar(&f.year, "year", false, "judge on a typical year, even when there are open flights")
	flags.IntVar(&f.request.Classes, "design", 0, "design the best ladder of `N` fares")
	flags.StringSliceVar(&f.request.Pins, "pin", nil, "keep this `FARE`, an amount or a class, in the design; repeatable, or a,b")
	flags.StringVar(&f.gap, "gap", "", "keep designed fares this `AMOUNT` apart, as 20 or 10%")
	flags.StringSliceVar(&f.endings, "ending", nil, "end designed fares in these `DIGITS`, as 9 or .99; repeatable, or a,b")
	flags.BoolVar(&f.request.NoAdvancePurchase, "no-advance-purchase", false, "design fares with no advance purchase rule")
	addChoiceFlag(cmd, &f.table, "table", "print only this table: a row for each class, market or size of design", "classes", "markets", "gains")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		if err := f.check(*path, paths); err != nil {
			return err
		}
		state, err := f.open(paths)
		if err != nil {
			return err
		}
		basis, err := f.basis(state)
		if err != nil {
			return err
		}
		study, err := ladders.Run(cmd.Context(), basis, f.request)
		if err != nil {
			return err
		}
		if !slices.ContainsFunc(study.Markets, func(m *ladders.Market) bool { return len(m.Shown().Classes) > 0 }) {
			return errors.New("there is no fare ladder to review. Name a file with one, or design one with --design N.")
		}
		notify(cmd, study.AllNotices()...)
		if err := f.print(study, *format); err != nil || *path == "" {
			return err
		}
		if err := workspace.SaveLadders(*path, study, state.Book.Source().Model.Origin.Simulated); err != nil {
			return err
		}
		notify(cmd, "Saved "+*path+".")
		return nil
	}
	return cmd
}

// check finishes the request, and finds a usage error before any file is read.
func (f *ladderFlags) check(path string, inputs []string) (err error) {
	given := f.cmd.Flags().Changed
	for _, name := range []string{"pin", "gap", "ending", "no-advance-purchase"} {
		if given(name) && !given("design") {
			return usageErrorf("--%s is for a design. Add --design N.", name)
		}
	}
	switch {
	case given("design") && (f.request.Classes < 1 || f.request.Classes > design.MaxClasses):
		return usageErrorf("--design %d: give a number of fares from 1 to %d.", f.request.Classes, design.MaxClasses)
	case f.table == "gains" && !given("design"):
		return usageErrorf("--table gains is for a design. Add --design N.")
	case given("queries") && (f.queries == "" || f.year):
		return usageErrorf("name a file with --queries, or give --year, but not both.")
	}
	if f.request.Gap, err = ladders.ParseGap(f.gap); err != nil {
		return usageErrorf("--gap: %w", err)
	}
	if f.request.Endings, err = ladders.ParseEndings(f.endings); err != nil {
		return usageErrorf("--ending: %w", err)
	}
	if !given("output") {
		return nil
	}
	if extension := strings.ToLower(filepath.Ext(path)); extension != ".xlsx" && extension != ".csv" {
		return usageErrorf("-o %s: end the name in .xlsx or .csv.", path)
	}
	return checkDestination(path, append(inputs, f.queries))
}

// basis gives the selling days to judge on. They are the baseline's, or those of the scenario that a formula of --set made.
func (f *ladderFlags) basis(state *workspace.State) (*ladders.Basis, error) {
	sheet, judged := state.Book.Sheet, state.Book.Baseline()
	if slices.ContainsFunc(f.set, func(p pair) bool { return isFormula(p.value) }) {
		judged = sheet.Len() - 1
	} else if sheet.Len() > 1 {
		notify(f.cmd, "The ladders are those of the baseline scenario, "+sheet.Name(judged)+".")
	}
	if f.queries != "" {
		file := quote.File{Path: f.queries, Stdin: f.cmd.InOrStdin(), Reading: f.reading.tableOptions(), Fixed: f.fixed(sheet)}
		return ladders.Queries(f.cmd.Context(), sheet, judged, file)
	}
	over := ladders.OpenFlights
	flights, err := f.openFlights(state)
	if err == nil && flights == nil {
		over = ladders.TypicalYear
		flights, err = ladders.Year(sheet.Source().Model, "")
	}
	if err == nil {
		flights, err = f.narrow(sheet, flights)
	}
	if err != nil {
		return nil, err
	}
	return over(sheet, judged, flights), nil
}

// openFlights gives nil when the ladder is to be judged on a typical year.
// That is so with --year, and when the user did not ask for open flights and the files have too few.
func (f *ladderFlags) openFlights(state *workspace.State) (*schedule.Flights, error) {
	if f.year || state.Flights.None() && !state.Flights.Asked {
		return nil, nil
	}
	flights, err := f.readFlights(state)
	switch {
	case state.Flights.Asked || f.cmd.Context().Err() != nil:
		return flights, err
	case err != nil:
		notify(f.cmd, "A typical year is used, since no open flights could be read: "+err.Error())
	case ladders.AreFew(flights):
		notify(f.cmd, "A typical year is used, since few flights are open. To judge on those of some day, give --today.")
	default:
		return flights, nil
	}
	return nil, nil
}

// print writes one table or, in the table format, the classes and then a summary.
func (f *ladderFlags) print(study *ladders.Study, format output.Format) error {
	out, table := f.cmd.OutOrStdout(), study.ClassTable()
	switch f.table {
	case "markets":
		table = study.MarketTable()
	case "gains":
		table = study.GainTable()
	}
	if err := table.Write(out, format); err != nil {
		return err
	}
	summary := []string{"Judged on " + study.Basis + "."}
	if f.table == "" && format == output.Table && f.request.Classes > 0 && len(study.Markets) == 1 {
		if _, err := fmt.Fprintln(out); err != nil {
			return err
		}
		if err := study.GainTable().Write(out, format); err != nil {
			return err
		}
	}
	const fewMarkets = 8
	for _, m := range study.Markets {
		if text := m.Summary(); text != "" && len(study.Markets) <= fewMarkets {
			summary = append(summary, m.String()+": "+text)
		}
	}
	return printSummary(f.cmd, format, summary...)
}
