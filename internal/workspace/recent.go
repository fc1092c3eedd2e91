package workspace

import (
	"context"
	"time"

	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/fit/monitor"
)

// Compare reads recent bookings as the model's own were read, and tests the rows sold since a date against the model.
// With a zero date it tests all that the fit did not see. The progress function may be nil.
func (o Options) Compare(ctx context.Context, m *model.Model, paths []string, since time.Time, progress func(bookings.Progress)) (*monitor.Report, error) {
	reading := o.reading(m.Origin.Reading, paths...)
	reading.Until = o.Today
	set, err := bookings.Read(ctx, paths, reading, progress)
	if err != nil {
		return nil, err
	}
	return monitor.Compare(ctx, m, set, since)
}
