package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/charmbracelet/x/ansi"
	"github.com/spf13/cobra"

	"farebench/internal/output"
	"farebench/internal/safetext"
)

func newTrialCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "trial",
		Short: "Plan, evaluate or simulate a field trial of new prices",
		Long: `A field trial prices some departures the new way (influenced) and the others as usual (control),
in a checkerboard over days and directions. Plan it, run it, then evaluate its bookings.`,
		Example: `  workbench trial plan AAA-BBB AAA-CCC --start 2026-06-01 --weeks 4 -o plan.csv
  workbench trial evaluate plan.csv demo/trial.csv`,
		Args: cobra.ArbitraryArgs,
		RunE: func(*cobra.Command, []string) error {
			return usageErrorf("say what to do with a trial: plan, evaluate or simulate.")
		},
	}
	cmd.AddCommand(newTrialPlanCommand(), newTrialEvaluateCommand(), newTrialSimulateCommand())
	return cmd
}

// printSummary prints what a table means: under it in the table format, and as notices with CSV or JSON.
func printSummary(cmd *cobra.Command, format output.Format, sentences ...string) error {
	if format != output.Table {
		notify(cmd, sentences...)
		return nil
	}
	var text strings.Builder
	for _, sentence := range sentences {
		fmt.Fprintf(&text, "\n%s\n", ansi.Wordwrap(safetext.Line(sentence), 100, ""))
	}
	_, err := io.WriteString(cmd.OutOrStdout(), text.String())
	return err
}
