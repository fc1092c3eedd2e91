package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"reflect"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"farebench/cmd/workbench/internal/describe"
	"farebench/fit"
	"farebench/fit/model"
	"farebench/internal/atomicfile"
	"farebench/internal/numfmt"
	"farebench/internal/output"
	"farebench/internal/safetext"
	"farebench/internal/workspace"
)

func newFitCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "fit FILE... -o MODEL",
		Short: "Estimate demand from bookings, and save the model",
		Long: `Estimate demand from bookings, and save the model.

A FILE is CSV, xlsx or Parquet, or a folder of them, with one row for each flight
and selling day, the days without a sale included. Only price and bookings are
needed. Also used: market, flight, departure_date, departure_time, booking_date or
days_to_departure, bidprice, revenue, exposure and seats_left.

It also reads snapshots of the bookings held or the seats left, a row for each fare
class (name a ladder too if it has no fares), tickets beside a file of the prices on
offer, and a sheet for each market.

Each market and departure weekday is a segment. A segment that cannot be fitted
is named with the reason, and the others are still fitted.

A FILE can also be a table of sensitivities. Alone, it is saved as a model. Beside
bookings or a model, it replaces the fitted sensitivity in the markets that it lists.`,
		Example: `  workbench fit demo/bookings.csv -o demo.model
  workbench fit demo/bookings.csv demo/recent.csv -o demo.model --update --history 1y
  workbench fit demo/turbulent.csv --turbulence --cases demo/cases.csv -o crisis.model`,
		Args: needFiles(1, "the bookings to fit. To try it out, write some with: workbench sample demo"),
	}
	path := addOutputFlag(cmd, "save the model as `MODEL`")
	update := cmd.Flags().Bool("update", false, "refit the segments in these files, and keep MODEL's others and its settings")
	flags, format := addFitFlags(cmd), addFormatFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, files []string) error {
		started := time.Now()
		prepareHeap(files)
		m, err := fitAndSave(cmd, files, *path, *update, flags)
		if err != nil {
			return err
		}
		return summariseFit(cmd, m, *path, *format, time.Since(started))
	}
	return cmd
}

func fitAndSave(cmd *cobra.Command, files []string, path string, update bool, flags *fitFlags) (*model.Model, error) {
	if err := checkDestination(path, append(flags.reading.files(), files...)); err != nil {
		return nil, err
	}
	if kind, err := workspace.Identify(path, workspace.Options{}); err == nil && kind != workspace.Model {
		return nil, usageErrorf("-o %s would overwrite %s. Choose another name.", path, kind)
	}
	if isWorkbookName(path) {
		return nil, usageErrorf("-o %s: fit writes a model, which Excel cannot open. Name it my.model, and then use: workbench export my.model -o %[1]s", path)
	}
	// The lock is held from reading the earlier model to saving the new one. Otherwise one of two updates would be lost.
	unlock, err := atomicfile.Lock(cmd.Context(), path, func() {
		notify(cmd, "Another fit is writing "+path+". Waiting for it to finish.")
	})
	if err != nil {
		return nil, err
	}
	defer unlock()

	var earlier *model.Model
	var origin model.Origin
	if _, err := os.Stat(path); update && errors.Is(err, fs.ErrNotExist) {
		notify(cmd, "There is no "+path+" to update, so this fit creates it.")
	} else if update {
		if earlier, err = model.Open(path); err != nil {
			return nil, err
		}
		origin = earlier.Origin
	}
	options, err := flags.optionsFrom(origin)
	if err != nil {
		return nil, err
	}
	if earlier != nil && !sameSettings(options.Settings, origin.Settings) {
		notify(cmd, "These settings differ from the model's. The segments that are kept stay as they were fitted.")
	}
	if files, options, err = flags.reading.takeFares(files, options); err != nil {
		return nil, err
	}
	progress := newProgressLine(cmd)
	options.Earlier, options.Progress = earlier, progress.fit
	m, err := fitFiles(cmd, files, options)
	progress.clear()
	if err != nil && cmd.Context().Err() == nil {
		return nil, cmp.Or(wrongKindError(files, options), err)
	}
	if err := cmd.Context().Err(); err != nil {
		return nil, err
	}
	return m, m.Save(path)
}

// wrongKindError reports a file that was given as bookings and is of another kind, and says where it belongs.
func wrongKindError(files []string, options fit.Options) error {
	for _, file := range files {
		switch kind, err := workspace.Identify(file, workspace.Options{Fit: options}); {
		case errors.Is(err, workspace.ErrSeries):
			return err
		case kind == workspace.Model && !slices.ContainsFunc(files, workspace.Options{Fit: options}.HoldsSensitivities):
			return fmt.Errorf("%s holds a model, and fit takes bookings. To refit part of it, use: workbench fit BOOKINGS --update -o %[1]s", file)
		case kind == workspace.Scenarios, kind == workspace.Ladder && len(files) > 1: // alone, it is more likely bookings that lack a column
			return fmt.Errorf("%s holds %s, and fit takes only bookings. Name it later, beside the model: workbench price MODEL %[1]s", file, kind)
		}
	}
	return nil
}

func sameSettings(a, b model.Settings) bool {
	a.AsOf = b.AsOf
	return reflect.DeepEqual(a, b)
}

func summariseFit(cmd *cobra.Command, m *model.Model, path string, format output.Format, took time.Duration) error {
	const mostListed = 28
	all := describe.AllSegments(m)
	listed := all
	if format == output.Table {
		listed = all.First(mostListed)
	}
	err := listed.PrintList(cmd.OutOrStdout(), format)
	if more := len(all.Indices) - len(listed.Indices); more > 0 {
		cmd.PrintErrf("... and %d more. List them all with: workbench inspect MODEL --table segments\n", more)
	}
	notify(cmd, slices.Concat(m.Origin.Notices, all.Notices(), all.Verdicts())...)
	rows := 0
	for _, entry := range m.Entries() {
		rows += entry.Rows
	}
	size := numfmt.Count(rows, "row") + " in " + numfmt.Count(len(all.Fitted().Indices), "segment")
	if table := m.Table(); table != nil && rows == 0 {
		size = "the sensitivities of " + numfmt.Count(len(table.Markets), "market")
	}
	if failed := len(all.Indices) - len(all.Fitted().Indices); failed > 0 {
		size += fmt.Sprintf(", and %d with no fit", failed)
	}
	cmd.PrintErrf("Saved %s in %.1f s: %s.\n", safetext.Line(path), took.Seconds(), size)
	return err
}
