package main

import (
	"context"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"farebench/cmd/workbench/internal/load"
	"farebench/fit"
	"farebench/internal/version"
	"farebench/scenario"
	"farebench/tui"
)

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "workbench [FILE...]",
		Short: "Open the what-if workbench",
		Long: `Farebench is a what-if workbench for airline prices: it estimates demand from bookings,
and shows the optimal price and fare for any bidprice and cost.

With no command, it opens the workbench. A FILE is a model, bookings to fit on the spot,
a fare ladder, saved scenarios or an exported workbook, in any order. Bookings beside a
model are compared with it. With no file, it opens a simulated sample.`,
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
	root.RunE = func(cmd *cobra.Command, paths []string) error {
		_, o, err := flags.sort(paths, "")
		if err != nil {
			return err
		}
		screen.Files, screen.Fit, screen.Ladder = paths, o.Fit, o.Ladder
		screen.Identify, screen.Open = screenFiles(o).identify, screenFiles(o).open
		return tui.Run(cmd.Context(), screen)
	}
	root.AddCommand(commands()...)
	root.SetUsageFunc(printUsage)
	for _, cmd := range root.Commands() {
		cmd.DisableFlagsInUseLine = true
	}
	return root
}

// notAMistypedCommand refuses a first word that is no file, and does not look like the name of one.
func notAMistypedCommand(root *cobra.Command, args []string) error {
	if len(args) == 0 || strings.ContainsAny(args[0], `./\`) {
		return nil
	}
	if _, err := os.Stat(args[0]); err == nil {
		return nil
	}
	if near := root.SuggestionsFor(args[0]); len(near) > 0 {
		return wrongCallf("there is no command or file %q. Did you mean %s?", args[0], strings.Join(near, " or "))
	}
	return wrongCallf("there is no command or file %q.", args[0])
}

// screenFiles opens files for the screen as the commands do.
type screenFiles load.Options

func (s screenFiles) identify(path string) (tui.Kind, error) {
	kind, err := load.Identify(path, load.Options(s))
	return map[load.Kind]tui.Kind{
		load.Model: tui.ModelFile, load.Bookings: tui.BookingsFile, load.Ladder: tui.LadderFile, load.Scenarios: tui.ScenarioFile,
	}[kind], err
}

func (s screenFiles) open(ctx context.Context, paths []string, progress func(fit.Progress)) (*scenario.Book, []string, error) {
	if len(paths) == 0 {
		return load.Sample()
	}
	s.Fit.Progress = progress
	files, err := load.Sort(paths, load.Options(s))
	if err != nil {
		return nil, nil, err
	}
	return files.Open(ctx, load.Options(s))
}
