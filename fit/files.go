package fit

import (
	"context"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"farebench/fit/bookings"
	"farebench/fit/internal/segments"
	"farebench/fit/model"
)

// About this much of a fit's time goes on reading its files and, when there are several, on finding their markets first.
const (
	readingShare = 0.2
	sortingShare = 0.08
)

// Files fits a model to files and folders of bookings. Files that share no market are read and fitted one after
// another, so that only the largest must fit in memory, and not all of them.
func Files(ctx context.Context, paths []string, options Options) (*model.Model, error) {
	r, err := newRun(options)
	if err != nil {
		return nil, err
	}
	reading := r.reading
	if !segments.ByMarket(options.Settings) {
		set, err := bookings.Read(ctx, paths, reading, r.progress.reading(readingShare))
		if err != nil {
			return nil, err
		}
		if err := r.fit(ctx, set, 1-readingShare); err != nil {
			return nil, err
		}
		return r.located()
	}
	batches, err := bookings.Batches(ctx, paths, reading, r.progress.reading(sortingShare))
	if err != nil {
		return nil, err
	}
	rest := 1 - r.progress.now.Done
	var total int64
	for _, batch := range batches {
		total += batch.Bytes + 1 // a pipe has no size
	}
	for i, batch := range batches {
		if i > 0 {
			runtime.GC() // or the last batch's rows would stay until the heap had doubled
		}
		share := rest * float64(batch.Bytes+1) / float64(total)
		set, err := batch.Read(ctx, r.progress.reading(share*readingShare))
		if err != nil {
			return nil, err
		}
		r.progress.update(func(p *Progress) { p.More = i+1 < len(batches) })
		if err := r.fit(ctx, set, share*(1-readingShare)); err != nil {
			return nil, err
		}
	}
	return r.located()
}

// ForReading is Reading with the columns that the settings need added: those to split by, the instrument and the case counts.
func (o *Options) ForReading() (bookings.Options, error) {
	reading := o.Reading
	reading.CaseCounts = reading.CaseCounts || o.Settings.Turbulence
	for _, name := range segments.Columns(o.Settings) {
		same := func(column string) bool { return strings.EqualFold(column, name) }
		isNumbers := o.Settings.IsInstrument(name) && slices.ContainsFunc(reading.Covariates, same)
		if !isNumbers && !slices.ContainsFunc(reading.Factors, same) {
			reading.Factors = append(slices.Clip(reading.Factors), name)
		}
	}
	return reading, segments.Check(o.Settings)
}

// located makes the model, with whole paths to its files, so that it can be fitted again from any folder.
func (r *run) located() (*model.Model, error) {
	whole := func(path *string) {
		if absolute, err := filepath.Abs(*path); err == nil && *path != "" {
			*path = absolute
		}
	}
	for i := range r.origin.Sources {
		whole(&r.origin.Sources[i].Path)
	}
	reading := &r.origin.Reading
	reading.Series = slices.Clone(reading.Series)
	for i := range reading.Series {
		whole(&reading.Series[i].Path)
	}
	whole(&reading.Cases)
	return r.model()
}
