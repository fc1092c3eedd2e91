package link

import (
	"context"
	"os"

	"farebench/fit"
	"farebench/fit/model"
	"farebench/internal/sensitivity"
)

// tableOf is the file of a model's table of sensitivities, or nil if it has none or its own file holds the table.
func tableOf(m Model, file string) *sensitivity.File {
	table := m.Table()
	if table == nil || m.Path != "" && !table.Fresh {
		return nil
	}
	source := table.File
	source.Path = Relative(file, source.Path)
	return &source
}

// findWithTable reads the linked table again, so that changes to it reach the scenarios, and joins it to the rest.
func findWithTable(ctx context.Context, l ModelLink, file string, progress func(fit.Progress)) (found Model, err error) {
	source := *l.Sensitivities
	source.Path = Resolve(file, source.Path)
	if _, err := os.Stat(source.Path); err != nil {
		return found, lost(file, "the sensitivities in "+l.Sensitivities.Path+", which has moved or been deleted")
	}
	table, _, err := source.Read(ctx)
	if l.Sensitivities = nil; err == nil && (l.Path != "" || len(l.Bookings) > 0) {
		found, err = Find(ctx, l, file, progress)
	}
	if err == nil {
		found.Model, _, err = model.FromTable(table, found.Model)
	}
	return found, err
}
