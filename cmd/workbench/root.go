package main

import (
	"os"
	"strings"

	"github.com/spf13/cobra"

	"farebench/internal/filepattern"
	"farebench/internal/output"
	"farebench/internal/version"
	"farebench/internal/workspace"
	"farebench/tui"
)

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "workbench [FILE...]",
		Short: "Open the what-if workbench",
		Long: `Farebench is a what-if workbench for airline prices: it estimates demand from bookings,
and shows the optimal price and fare for any bidprice and cost.

With no command, it opens the workbench. A FILE is a model, bookings to fit on the spot,
a fare ladder, a schedule, saved scenarios or an exported workbook, in any order. Bookings
beside a model are compared with it. With --today or a schedule, it opens on the flights
to reprice. With no file, it opens a simulated sample.`,
		Example: `  workbench
  workbench demo/turbulent.csv`,
		Args:                       notAMistypedCommand,
		Version:                    version.String(),
		SuggestionsMinimumDistance: 2,
		DisableFlagsInUseLine:      true,
		SilenceErrors:              true,
		SilenceUsage:               true,
	}
	var screen tui.Options
	addChoiceFlag(root, &screen.Theme, "theme", "the terminal's background (default auto)", "auto", "dark", "light")
	root.Flags().BoolVar(&screen.ASCII, "ascii", false, "draw with ASCII characters only")
	root.Flags().BoolVar(&screen.NoMouse, "no-mouse", false, "leave the mouse to the terminal, for selecting text")
	flags := addFitFlags(root)
	flags.reading.elsewhere = isLadderRole
	flags.addToday()
	root.RunE = func(cmd *cobra.Command, paths []string) error {
		o, err := flags.forFiles()
		if err != nil {
			return err
		}
		// A file that cannot be read is reported here, before the screen takes the terminal, unless the screen can
		// ask about its columns.
		if _, err := workspace.Sort(paths, o); err != nil {
			if picked, table := o.Unmatched(paths); output.TerminalWidth(cmd.OutOrStdout()) == 0 || table == nil && picked.PickedNotices(paths...) == nil {
				return err
			}
		}
		screen.Files, screen.Fit, screen.Ladder, screen.Today = paths, o.Fit, o.Ladder, o.Today
		return tui.Run(cmd.Context(), screen)
	}
	root.AddCommand(commands()...)
	root.SetUsageFunc(printUsage)
	for _, cmd := range root.Commands() {
		cmd.DisableFlagsInUseLine = true
	}
	expandPatterns(root)
	return root
}

// expandPatterns lets a command, and those beneath it, take patterns such as *.csv where the shell expands none.
func expandPatterns(cmd *cobra.Command) {
	if run := cmd.RunE; run != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error { return run(cmd, filepattern.Expand(args)) }
	}
	for _, child := range cmd.Commands() {
		expandPatterns(child)
	}
}

// notAMistypedCommand refuses a first word that is not a file, and does not look like the name of one.
func notAMistypedCommand(root *cobra.Command, args []string) error {
	if len(args) == 0 || strings.ContainsAny(args[0], `./\*?`) {
		return nil
	}
	if _, err := os.Stat(args[0]); err == nil {
		return nil
	}
	if near := root.SuggestionsFor(args[0]); len(near) > 0 {
		return usageErrorf("there is no command or file %q. Did you mean %s?", args[0], strings.Join(near, " or "))
	}
	return usageErrorf("there is no command or file %q.", args[0])
}
