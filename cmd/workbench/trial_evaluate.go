package main

import (
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"farebench/cmd/workbench/internal/trialdata"
	"farebench/fit/bookings"
	"farebench/internal/numfmt"
	"farebench/internal/output"
	"farebench/pricing/trial"
)

func newTrialEvaluateCommand() *cobra.Command {
	var soldFrom time.Time
	cmd := &cobra.Command{
		Use:   "evaluate PLAN FILE...",
		Short: "Tell from a trial's bookings whether revenue and margin changed",
		Long: `Evaluate compares each influenced departure day with the control day of the same market and weekday in
the same fortnight. It gives the change in revenue and in margin (revenue less bidprice), for each route
and overall, with a 95% interval and a p-value. Bookings outside the plan are ignored.`,
		Example: `  workbench trial plan AAA-BBB AAA-CCC --start 2026-06-01 --weeks 4 -o plan.csv
  workbench trial evaluate plan.csv demo/trial.csv`,
		Args: needFiles(2, "the plan, and then the bookings made under it"),
	}
	cmd.Flags().Var((*dateValue)(&soldFrom), "sold-from", "count only bookings made from this date, when the new prices went live")
	format, reading := addFormatFlag(cmd), addReadingFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		options, err := reading.optionsFrom(bookings.Options{})
		if err != nil {
			return err
		}
		plan, notices, err := trialdata.ReadPlan(cmd.Context(), args[0], options.Dates)
		if err != nil {
			return err
		}
		notify(cmd, notices...)
		// A fit leaves out the day that sold the last seat, but that day's revenue counts. A --column for the role still wins.
		options.Columns = slices.Insert(options.Columns, 0, bookings.Column{Role: "seats_left"})
		set, err := bookings.Read(cmd.Context(), args[1:], options, nil)
		if err != nil {
			return err
		}
		notify(cmd, set.Notices...)
		ledger, err := trialdata.AddUp(plan, set, soldFrom)
		if err != nil {
			return err
		}
		notify(cmd, ledger.Notices...)
		evaluation, err := trial.Evaluate(plan, ledger.Sales)
		if err != nil {
			return err
		}
		notify(cmd, leftOut(evaluation)...)
		if err := printEvaluation(cmd.OutOrStdout(), *format, evaluation, ledger.HasMargin); err != nil {
			return err
		}
		return printSummary(cmd, *format, trialFindings(evaluation, ledger.HasMargin)...)
	}
	return cmd
}

func leftOut(e *trial.Evaluation) (notices []string) {
	if e.Missing > 0 {
		notices = append(notices, fmt.Sprintf("The bookings have no rows for %s of the plan.", numfmt.Count(e.Missing, "departure day")))
	}
	if e.Unpaired > 0 {
		notices = append(notices, fmt.Sprintf("Left out: %s with no partner on the same weekday of the fortnight.", numfmt.Count(e.Unpaired, "departure day")))
	}
	return notices
}

func printEvaluation(out io.Writer, format output.Format, e *trial.Evaluation, withMargin bool) error {
	w := output.NewWriter(out, format,
		output.Column{Name: "market"}, output.Column{Name: "measure"}, output.Column{Name: "pairs"},
		output.Column{Name: "influenced"}, output.Column{Name: "control"},
		output.Column{Name: "change_pct", Decimals: 2}, output.Column{Name: "low_pct", Decimals: 2}, output.Column{Name: "high_pct", Decimals: 2},
		output.Column{Name: "p_value", Decimals: 3}, output.Column{Name: "finding"})
	overall := e.Overall
	overall.Route = "overall"
	for _, result := range append(e.Routes, overall) {
		row := func(measure string, c trial.Change) {
			w.Row(output.Text(result.Route), output.Text(measure), output.Count(result.Pairs), output.Number(c.Influenced), output.Number(c.Control),
				percentCell(c.Share), percentCell(c.Low), percentCell(c.High), output.Number(c.P), output.Text(c.Finding()))
		}
		row("revenue", result.Revenue)
		if withMargin {
			row("margin", result.Margin)
		}
	}
	return w.Close()
}

func percentCell(share float64) output.Cell { return output.Number(100 * share) }

func trialFindings(e *trial.Evaluation, withMargin bool) []string {
	findings := []string{e.Overall.Revenue.Explain("revenue")}
	if withMargin {
		findings = append(findings, e.Overall.Margin.Explain("margin"))
	}
	if len(e.Routes) > 1 {
		findings = append(findings, "Each route's rows cover all its directions. Judge the trial by the overall rows: one route in twenty shows a change by chance.")
	}
	return findings
}
