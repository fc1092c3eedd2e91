package main

import (
	"github.com/spf13/cobra"

	"farebench/internal/schedule/quote"
)

func newPriceCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "price [FILE...] [--set NAME=VALUE]... [--queries FILE]",
		Short: "Print optimal prices and fares, for scenarios or for a file of flights",
		Long: `Print optimal prices and fares: one row for each scenario, or for each row of --queries.

A FILE is a model, bookings to fit on the spot, a fare ladder, saved scenarios or an
exported workbook. With no model and no bookings, the sample is used.

--set names and --queries columns are market, departure_date, departure_time,
days_to_departure, booking_date, bidprice, seats_left, alpha0, alpha1, sensitivity,
demand_adjustment, own_price, rule, flight_strength, and the model's own covariates
and factors. What is left out takes a typical value. With seats_left, a bidprice is
suggested.`,
		Example: `  workbench price --set market=AAA-BBB --set days_to_departure=14 --set bidprice=60
  workbench price demo/sample.model demo/ladder.csv --set seats_left=12
  workbench price demo/sample.model --queries demo/queries.csv --format csv > priced.csv`,
	}
	var file quote.File
	var o quote.Options
	state, format := addStateFlags(cmd), addFormatFlag(cmd)
	cmd.Flags().StringVar(&file.Path, "queries", "", "price each row of this `FILE`, or of the standard input for -")
	cmd.Flags().StringSliceVar(&file.Keep, "keep", nil, "also print the queries' own column `HEADER`, such as flight; repeatable, or a,b")
	cmd.Flags().BoolVar(&o.AllScenarios, "all-scenarios", false, "price each query under every scenario, and not only the baseline")
	cmd.Flags().BoolVar(&file.Seats, "seats", false, "suggest bidprices even when the queries are a bookings file")
	cmd.Flags().BoolVar(&o.AllResults, "all", false, "also print the slope, the parts of the cost margin and the fares' margins")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		if state.queries = file.Path; cmd.Flags().Changed("queries") && file.Path == "" {
			return usageErrorf("name a file with --queries, or - for the standard input.")
		}
		if file.Path == "" && len(file.Keep) > 0 {
			return usageErrorf("--keep names a column of --queries. Give that file too.")
		}
		opened, err := state.open(paths)
		if err != nil {
			return err
		}
		book := opened.Book
		o.Out, o.Format = cmd.OutOrStdout(), *format
		var outcome *quote.Outcome
		if file.Path != "" {
			file.Stdin, file.Reading, file.Fixed = cmd.InOrStdin(), state.reading.tableOptions(), state.fixed(book.Sheet)
			file.Reading.Sheet = opened.Options.Sheet(file.Path)
			outcome, err = quote.Queries(cmd.Context(), book.Sheet, file, o)
		} else {
			outcome, err = quote.Scenarios(book.Sheet, o)
		}
		if err != nil {
			return err
		}
		notify(cmd, outcome.Notices()...)
		return outcome.Err()
	}
	return cmd
}
