package fit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"farebench/fit/bookings"
	"farebench/fit/internal/estimator"
	"farebench/fit/internal/segments"
	"farebench/fit/model"
	"farebench/internal/parallel"
	"farebench/internal/version"
)

// Estimate fits a model to bookings in memory. A segment that cannot be fitted is listed in the model with its cause,
// and it is an error only when that is true of them all.
func Estimate(ctx context.Context, set *bookings.Set, options Options) (*model.Model, error) {
	r, err := newRun(options)
	if err != nil {
		return nil, err
	}
	if err := r.fit(ctx, set, 1); err != nil {
		return nil, err
	}
	return r.model()
}

// A run gathers the segments of one or more sets of bookings into a model.
type run struct {
	Options
	reading  bookings.Options
	origin   model.Origin
	parts    []model.Part
	progress *tracker
}

func newRun(options Options) (*run, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	if options.Jobs == 0 {
		options.Jobs = runtime.GOMAXPROCS(0)
	}
	reading, err := options.ForReading()
	if err != nil {
		return nil, err
	}
	origin := model.Origin{Version: version.String(), Reading: reading, Settings: options.Settings}
	// Only a fit needs the instrument. Other files that are read as this model's were may lack it.
	origin.Reading.Factors = slices.DeleteFunc(slices.Clone(reading.Factors), options.Settings.IsInstrument)
	return &run{Options: options, reading: reading, origin: origin, progress: newTracker(options.Progress)}, nil
}

// fit fits a set's segments, which are the given share of the whole work.
func (r *run) fit(ctx context.Context, set *bookings.Set, share float64) error {
	split, notices, err := segments.Split(set, r.Settings)
	if err != nil {
		return err
	}
	r.origin.Sources = append(r.origin.Sources, set.Sources...)
	r.origin.Notices = slices.Concat(r.origin.Notices, set.Notices, notices)
	// The largest go first, so that no core is left with one at the end.
	slices.SortStableFunc(split, func(a, b *segments.Segment) int { return cmp.Compare(b.Rows(), a.Rows()) })
	rows, entries := 0, 0
	for _, segment := range split {
		rows, entries = rows+segment.Rows(), entries+len(segment.Keys)
	}
	r.progress.found(entries)

	parts := make([][]model.Part, len(split))
	options := estimator.Options{Settings: r.Settings, Cores: r.Jobs / max(len(split), 1)}
	err = parallel.Each(ctx, len(split), r.Jobs, func(ctx context.Context, i int) (err error) {
		if parts[i], err = estimator.Fit(ctx, split[i].History(), options); err == nil {
			r.progress.fitted(len(parts[i]), share*float64(split[i].Rows())/float64(max(rows, 1)))
		}
		return err
	})
	r.parts = append(r.parts, slices.Concat(parts...)...)
	return err
}

func (r *run) model() (*model.Model, error) {
	if len(r.parts) == 0 {
		return nil, errors.New("the bookings have no rows to fit. Check the file, and --as-of and --history.")
	}
	fresh, err := model.Assemble(r.origin, r.parts, nil)
	if err != nil {
		return nil, err
	}
	failures := failuresOf(fresh)
	if len(failures) == len(r.parts) {
		return nil, r.nothingFitted(failures)
	}
	if r.Earlier == nil {
		return fresh, nil
	}
	r.origin.Simulated = r.Earlier.Origin.Simulated
	for _, failure := range failures {
		r.origin.Notices = append(r.origin.Notices, failure+" Any earlier fit of it is kept.")
	}
	kept := slices.DeleteFunc(slices.Clone(r.Earlier.Origin.Sources), func(earlier bookings.Source) bool {
		return slices.ContainsFunc(r.origin.Sources, func(s bookings.Source) bool { return s.Path == earlier.Path })
	})
	r.origin.Sources = append(kept, r.origin.Sources...)
	return model.Assemble(r.origin, r.parts, r.Earlier)
}

func failuresOf(m *model.Model) (failures []string) {
	for _, entry := range m.Entries() {
		if entry.Failure != "" {
			failures = append(failures, fmt.Sprintf("%s: %s", entry.Key, entry.Failure))
		}
	}
	return failures
}

func (r *run) nothingFitted(failures []string) error {
	place := "the bookings"
	if len(r.origin.Sources) == 1 {
		place = filepath.Base(r.origin.Sources[0].Path)
	}
	const most = 5
	if more := len(failures) - most; more > 0 {
		failures = append(failures[:most], fmt.Sprintf("And %d more.", more))
	}
	return fmt.Errorf("no demand model can be fitted to %s.\n  %s", place, strings.Join(failures, "\n  "))
}
