package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"farebench/internal/output"
	"farebench/pricing/trial"
	"farebench/samples"
)

func newTrialSimulateCommand() *cobra.Command {
	const mostWeeks = 104
	var (
		seed  uint64
		weeks int
	)
	cmd := &cobra.Command{
		Use:   "simulate",
		Short: "Run a trial on simulated markets, whose true demand is known",
		Long: `Simulate makes up a business and a leisure route, and fits a model to a year of their bookings. It then
runs the checkerboard trial once for each way of pricing, against the markets' usual pricing. It prints
the true gain, what the trial measured, and how many weeks a trial needs to detect the gain.
The true demand is not the fitted model.`,
		Example: `  workbench trial simulate --weeks 4 --seed 1`,
		Args:    cobra.NoArgs,
	}
	cmd.Flags().IntVar(&weeks, "weeks", 4, "run for `N` weeks of departures")
	cmd.Flags().Uint64Var(&seed, "seed", 1, "the random seed `N` of the markets' curves and sales")
	format := addFormatFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if weeks < 2 || weeks > mostWeeks || weeks%2 == 1 {
			return usageErrorf("--weeks takes an even number from 2 to %d.", mostWeeks)
		}
		outcomes, err := samples.SimulateTrial(cmd.Context(), seed, weeks)
		if err != nil {
			return err
		}
		if err := printOutcomes(cmd.OutOrStdout(), *format, outcomes); err != nil {
			return err
		}
		return printSummary(cmd, *format, weeksNeeded(outcomes),
			"Judge by the revenue. Here, as in an airline, higher prices leave more seats and so lower the bidprices, which overstates their margin.",
			"All of this is simulated: the gain depends on how well the made-up airline priced before. In their field trial at one airline, Meyer et al. (2024) report +6.37% revenue and +15.36% margin.")
	}
	return cmd
}

func printOutcomes(out io.Writer, format output.Format, outcomes []samples.Outcome) error {
	w := output.NewWriter(out, format, output.Column{Name: "pricing"}, output.Column{Name: "measure"},
		output.Column{Name: "true_pct", Decimals: 2}, output.Column{Name: "change_pct", Decimals: 2},
		output.Column{Name: "low_pct", Decimals: 2}, output.Column{Name: "high_pct", Decimals: 2},
		output.Column{Name: "p_value", Decimals: 3}, output.Column{Name: "finding"}, output.Column{Name: "weeks_needed"})
	for _, o := range outcomes {
		row := func(measure string, g samples.Gain) {
			var weeks output.Cell
			if g.WeeksNeeded > 0 {
				weeks = output.Count(g.WeeksNeeded)
			}
			c := g.Measured
			w.Row(output.Text(o.Policy), output.Text(measure), percentCell(g.True), percentCell(c.Share), percentCell(c.Low), percentCell(c.High),
				output.Number(c.P), output.Text(c.Finding()), weeks)
		}
		row("revenue", o.Revenue)
		row("margin", o.Margin)
	}
	return w.Close()
}

func weeksNeeded(outcomes []samples.Outcome) string {
	var lengths []string
	for _, o := range outcomes {
		switch {
		case o.Revenue.WeeksNeeded > 0:
			lengths = append(lengths, fmt.Sprintf("%d weeks for %s (%+.1f%%)", o.Revenue.WeeksNeeded, o.Policy, 100*o.Revenue.True))
		case o.Revenue.True != 0:
			lengths = append(lengths, fmt.Sprintf("over %d weeks for %s (%+.1f%%)", trial.MostWeeks, o.Policy, 100*o.Revenue.True))
		}
	}
	return "To detect the true change in revenue four times in five, a real trial on two routes of this size would need " + strings.Join(lengths, ", ") + "."
}
