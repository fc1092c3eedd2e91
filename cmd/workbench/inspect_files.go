package main

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"farebench/internal/output"
	"farebench/internal/safetext"
	"farebench/internal/workspace"
)

// readTogether reports whether files are bookings, perhaps with the ladder that prices their classes.
func readTogether(paths []string, o workspace.Options) bool {
	ladders := 0
	for _, path := range paths {
		switch kind, _ := workspace.Identify(path, o); kind {
		case workspace.Ladder:
			ladders++
		case workspace.Bookings, "": // class rows cannot be identified without their ladder
		default:
			return false
		}
	}
	return ladders < len(paths)
}

// inspectEach shows files one after another, each under its name.
func inspectEach(cmd *cobra.Command, paths []string, o workspace.Options, view modelView, format output.Format) error {
	if format != output.Table {
		return usageErrorf("--format %s gives one table. Name one file, or files of bookings that are read together.", format)
	}
	for _, path := range paths {
		if _, err := fmt.Fprintf(cmd.OutOrStdout(), "\n== %s\n\n", safetext.Line(path)); err != nil {
			return err
		}
		if err := inspect(cmd, []string{path}, o, view, "", format); err != nil {
			return err
		}
	}
	return nil
}

func inspectSchedule(cmd *cobra.Command, path string, o workspace.Options, format output.Format) error {
	flights, err := o.ScheduleFile(path).Read(cmd.Context(), nil, time.Time{})
	if err != nil {
		return err
	}
	defer notify(cmd, flights.Notices...)
	return flights.Print(cmd.OutOrStdout(), format)
}
