package validate

import (
	"context"

	"farebench/fit/bookings"
	"farebench/fit/internal/segments"
)

// Files cross-validates files and folders of bookings. Like fit.Files, it holds in memory only files that share a market.
func Files(ctx context.Context, paths []string, options Options) (*Result, error) {
	reading, err := options.Fit.ForReading()
	if err != nil {
		return nil, err
	}
	if !segments.ByMarket(options.Fit.Settings) {
		set, err := bookings.Read(ctx, paths, reading, nil)
		if err != nil {
			return nil, err
		}
		return Run(ctx, set, options)
	}
	r, err := newRun(options)
	if err != nil {
		return nil, err
	}
	batches, err := bookings.Batches(ctx, paths, reading, nil)
	if err != nil {
		return nil, err
	}
	for _, batch := range batches {
		set, err := batch.Read(ctx, nil)
		if err != nil {
			return nil, err
		}
		if err := r.add(ctx, set, 1/float64(len(batches))); err != nil {
			return nil, err
		}
	}
	return r.finish()
}
