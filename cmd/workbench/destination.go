package main

import (
	"os"

	"github.com/spf13/cobra"

	"farebench/internal/atomicfile"
)

// addOutputFlag adds -o. The usage names its kind of file in backquotes.
func addOutputFlag(cmd *cobra.Command, usage string) *string {
	return cmd.Flags().StringP("output", "o", "", usage)
}

// checkDestination fails before the work starts if the result could not be saved, or would replace an input.
func checkDestination(path string, inputs []string) error {
	if path == "" || path == "-" {
		return usageErrorf("name the file to write with -o.")
	}
	if target, err := os.Stat(path); err == nil {
		for _, input := range inputs {
			if source, err := os.Stat(input); err == nil && os.SameFile(source, target) {
				return usageErrorf("-o %s would overwrite an input file. Choose another name.", path)
			}
		}
	}
	return atomicfile.Check(path)
}
