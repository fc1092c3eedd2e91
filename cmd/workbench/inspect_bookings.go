package main

import (
	"github.com/spf13/cobra"

	"farebench/cmd/workbench/internal/describe"
	"farebench/fit/bookings"
	"farebench/internal/output"
	"farebench/internal/workspace"
)

// inspectBookings shows the columns, the markets and one booking curve. With words for a flight, it shows only its curve.
func inspectBookings(cmd *cobra.Command, paths []string, o workspace.Options, flight string, format output.Format) error {
	paths, o, err := o.TakeFares(paths)
	if err != nil {
		return err
	}
	for _, path := range paths {
		if kind, _ := workspace.Identify(path, o); kind != workspace.Bookings && kind != "" {
			return usageErrorf("%s holds %s. Name one file, or files of bookings that are read together.", path, kind)
		}
	}
	summary, err := bookings.Inspect(cmd.Context(), paths, o.Fit.Reading)
	if err != nil {
		return err
	}
	defer notify(cmd, summary.Notices...)
	curve, err := describe.FindCurve(summary.Set, flight)
	switch {
	case err != nil:
		return usageErrorf("--flight: %w", err)
	case flight != "":
		return curve.Print(cmd.OutOrStdout(), format, true)
	}
	if err := describe.Bookings(cmd.OutOrStdout(), format, summary); err != nil || curve == nil || format != output.Table {
		return err
	}
	return curve.Print(cmd.OutOrStdout(), format, false)
}
