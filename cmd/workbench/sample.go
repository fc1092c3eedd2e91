package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"farebench/internal/safetext"
	"farebench/samples"
)

func newSampleCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "sample DIR",
		Short: "Write the sample's files to a folder, to try the other commands on",
		Long: `Write the sample's files to a folder: simulated bookings, a fare ladder, queries,
a model and more. Its README.txt says what each is. No file of yours is replaced.`,
		Example: `  workbench sample demo
  workbench inspect demo/bookings.csv`,
		Args:              cobra.MatchAll(needFiles(1, "the folder to write to"), cobra.MaximumNArgs(1)),
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: func(cmd *cobra.Command, args []string) error {
			paths, err := samples.Write(args[0])
			if err != nil {
				return err
			}
			for _, path := range paths {
				if _, err := fmt.Fprintln(cmd.OutOrStdout(), safetext.Line(path)); err != nil {
					return err
				}
			}
			notify(cmd, "These files are simulated. Nothing in them comes from a real airline.")
			return nil
		},
	}
}
