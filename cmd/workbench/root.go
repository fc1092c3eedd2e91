package main

import (
	"github.com/spf13/cobra"

	"farebench/internal/version"
)

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:           "workbench [FILE...]",
		Short:         "Farebench: a what-if workbench for airline prices",
		Version:       version.String(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(commands()...)
	root.SetUsageFunc(printUsage)
	for _, cmd := range root.Commands() {
		cmd.DisableFlagsInUseLine = true
	}
	return root
}
