package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// The headings under which the help lists flags, so that a command's own few are easy to find among the shared ones.
const (
	ownHeading     = "Flags"
	fittingHeading = "Flags for fitting"
	readingHeading = "Flags for reading tables"
	headingKey     = "heading"
	helpWidth      = 100
)

// groupNewFlags returns a function. The flags that are added before it is called are listed under the heading.
func groupNewFlags(cmd *cobra.Command, heading string) (done func()) {
	flags := cmd.Flags()
	flags.SortFlags = false
	earlier := map[*pflag.Flag]bool{}
	flags.VisitAll(func(flag *pflag.Flag) { earlier[flag] = true })
	return func() {
		flags.VisitAll(func(flag *pflag.Flag) {
			if !earlier[flag] && headingOf(flag) == ownHeading {
				flag.Annotations = map[string][]string{headingKey: {heading}}
			}
		})
	}
}

func headingOf(flag *pflag.Flag) string {
	if heading := flag.Annotations[headingKey]; heading != nil {
		return heading[0]
	}
	return ownHeading
}

func printUsage(cmd *cobra.Command) error {
	var text strings.Builder
	fmt.Fprintf(&text, "Usage:\n  %s\n", cmd.UseLine())
	if cmd.HasAvailableSubCommands() {
		fmt.Fprintf(&text, "  %s COMMAND ...\n\nCommands:\n", cmd.CommandPath())
		for _, sub := range cmd.Commands() {
			if sub.IsAvailableCommand() {
				fmt.Fprintf(&text, "  %-*s %s\n", sub.NamePadding(), sub.Name(), sub.Short)
			}
		}
	}
	if cmd.HasExample() {
		fmt.Fprintf(&text, "\nExamples:\n%s\n", cmd.Example)
		if strings.Contains(cmd.Example, "demo/") && !strings.Contains(cmd.Example, "workbench sample") {
			text.WriteString("  # The files in demo/ come from: workbench sample demo\n")
		}
	}
	for _, heading := range []string{ownHeading, fittingHeading, readingHeading} {
		group := pflag.NewFlagSet(heading, pflag.ContinueOnError)
		group.SortFlags = false
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if headingOf(flag) == heading {
				group.AddFlag(flag)
			}
		})
		if group.HasAvailableFlags() {
			fmt.Fprintf(&text, "\n%s:\n%s", heading, group.FlagUsagesWrapped(helpWidth))
		}
	}
	_, err := fmt.Fprint(cmd.OutOrStderr(), text.String())
	return err
}
