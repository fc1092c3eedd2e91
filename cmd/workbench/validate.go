package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"farebench/fit/validate"
	"farebench/internal/numfmt"
	"farebench/internal/output"
	"farebench/internal/workspace"
)

func newValidateCommand() *cobra.Command {
	var options validate.Options
	cmd := &cobra.Command{
		Use:   "validate FILE...",
		Short: "Cross-validate the model against three baselines",
		Long: `Validate splits each segment's flights into folds. It fits the model and three baselines (FCST-style, EM
and WP) without one fold at a time, and scores their forecasts of that fold: RMSE, MAD, RMSLE and SMAPE
on flight totals, and the Poisson deviance per selling day. Lower is better. It takes the flags of fit.`,
		Example: `  workbench validate demo/markets.xlsx --by market --folds 3 -o ranking.xlsx`,
		Args:    needFiles(1, "the bookings to validate on"),
	}
	flags := cmd.Flags()
	flags.IntVar(&options.Folds, "folds", validate.DefaultFolds, "split the flights into `K` folds")
	flags.Uint64Var(&options.Seed, "seed", 0, "the random seed `N` of the folds")
	flags.BoolVar(&options.WhatIf, "what-if", false, "score the forecasts for a price of your own, without the first-stage residual")
	format, path, fitting := addFormatFlag(cmd), addOutputFlag(cmd, "also write the scores and their charts to `BOOK.xlsx`"), addFitFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if options.Fit, err = fitting.options(); err != nil {
			return err
		}
		switch {
		case options.Folds < 2:
			return usageErrorf("--folds takes 2 or more.")
		case *path != "" && !isWorkbookName(*path):
			return usageErrorf("-o writes a workbook, so its name must end in .xlsx. For CSV, use --format csv.")
		case *path != "":
			if err := checkReportDestination(*path, args); err != nil {
				return err
			}
		}
		if args, options.Fit, err = fitting.reading.takeFares(args, options.Fit); err != nil {
			return err
		}
		for _, file := range args {
			switch kind, err := workspace.Identify(file, workspace.Options{Fit: options.Fit}); {
			case errors.Is(err, workspace.ErrSeries):
				return err
			case kind == workspace.Model, kind == workspace.Scenarios, kind == workspace.Sensitivities:
				return fmt.Errorf("%s holds %s, and validate fits a new model for each fold. Give it the bookings.", file, kind)
			}
		}
		bar := newProgressLine(cmd)
		options.Progress = func(done float64) { bar.show(done, "cross-validating") }
		result, err := validate.Files(cmd.Context(), args, options)
		bar.clear()
		if err != nil {
			return err
		}
		notify(cmd, result.Notices...)
		if *path != "" {
			if err := saveValidation(*path, result, args, options); err != nil {
				return err
			}
		}
		return printValidation(cmd, *format, result)
	}
	return cmd
}

// checkReportDestination lets a report replace an earlier one, and none of the files that an analyst works with.
func checkReportDestination(path string, inputs []string) error {
	if err := checkDestination(path, inputs); err != nil {
		return err
	}
	if kind, err := workspace.Identify(path, workspace.Options{}); err == nil {
		return usageErrorf("-o %s would overwrite %s. Choose another name.", path, kind)
	}
	return nil
}

// eachScore goes through the scores of each segment that has them, and then through their average.
func eachScore(result *validate.Result, visit func(segment string, score validate.Score)) {
	for _, segment := range result.Segments {
		for _, score := range segment.Scores {
			visit(segment.Key.String(), score)
		}
	}
	for _, score := range result.Average {
		visit("average", score)
	}
}

const scoreDecimals = 4

func printValidation(cmd *cobra.Command, format output.Format, result *validate.Result) error {
	columns := []output.Column{{Name: "segment"}, {Name: "model"}}
	for _, m := range validate.Measures() {
		columns = append(columns, output.Column{Name: m.Name, Decimals: scoreDecimals})
	}
	w := output.NewWriter(cmd.OutOrStdout(), format, columns...)
	eachScore(result, func(segment string, score validate.Score) {
		cells := []output.Cell{output.Text(segment), output.Text(score.Model)}
		for _, m := range validate.Measures() {
			cells = append(cells, output.Number(m.Of(score)))
		}
		w.Row(cells...)
	})
	if err := w.Close(); err != nil {
		return err
	}
	if format == output.Table {
		if _, err := io.WriteString(cmd.OutOrStdout(), rankingChart(result.Average)); err != nil {
			return err
		}
	}
	return printSummary(cmd, format, result.Verdict())
}

// rankingChart draws each measure's average as bars from zero, the best first.
func rankingChart(average validate.Scores) string {
	const longest = 40
	var chart strings.Builder
	for _, m := range validate.Measures() {
		ranked, label := average.Ranked(m), m.Label
		chart.WriteString("\n")
		worst := max(m.Of(ranked[len(ranked)-1]), math.SmallestNonzeroFloat64)
		for _, score := range ranked {
			bar := strings.Repeat("#", max(int(math.Round(longest*m.Of(score)/worst)), 0))
			fmt.Fprintf(&chart, "%-9s %-10s %-*s %10s\n", label, score.Model, longest, bar, numfmt.Fixed(m.Of(score), scoreDecimals))
			label = ""
		}
	}
	return chart.String()
}
