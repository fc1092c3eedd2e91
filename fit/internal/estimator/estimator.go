// Package estimator turns a history into the parts of a model: it fits the stages, reports on them and gives the verdict.
package estimator

import (
	"context"

	"farebench/fit/internal/report"
	"farebench/fit/internal/segments"
	"farebench/fit/internal/stages"
	"farebench/fit/internal/verdict"
	"farebench/fit/model"
)

// Options control one segment's fit.
type Options struct {
	Settings model.Settings
	Cores    int  // that the fit may use; the result does not depend on it
	NoReport bool // leave the report and the verdict empty, for a fit that only forecasts
}

// Fit fits a history, and returns a part for each of its keys. Data that cannot answer the question give parts that
// name the failure, and no error.
func Fit(ctx context.Context, h *segments.History, options Options) ([]model.Part, error) {
	parts, err := estimate(ctx, h, options)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err == nil {
		return parts, nil
	}
	parts = nil
	for _, key := range h.Keys {
		entry := newEntry(h, key, h.FlightsOf(key), options.Settings.Turbulence)
		entry.Failure = stages.Explain(err).Error()
		part, _ := model.NewPart(entry, inputsOf(h, options.Settings), nil, nil, nil) // a failure has nothing to pack
		parts = append(parts, part)
	}
	return parts, nil
}

func estimate(ctx context.Context, h *segments.History, options Options) (parts []model.Part, err error) {
	demand, first, err := stages.Fit(ctx, h, options.Settings, options.Cores)
	if err != nil {
		return nil, err
	}
	shared, segment, inputs := demand.Equation(), demand.Segment(), inputsOf(h, options.Settings)
	var evidence *report.Evidence
	if !options.NoReport {
		if evidence, err = report.Gather(ctx, demand, first); err != nil {
			return nil, err
		}
	}
	for _, key := range h.Keys {
		flights := h.FlightsOf(key)
		entry, e := newEntry(h, key, flights, options.Settings.Turbulence), demand.WithSlope(*shared, demand.WeekdayShares(key))
		r := new(model.Report)
		if segment.Timetable = timetableOf(h, flights); evidence != nil {
			r = evidence.For(entry, e)
			segment.Verdict = verdict.Judge(r, options.Settings, demand.HasFlights)
		}
		part, err := model.NewPart(entry, inputs, segment, e, r)
		if err != nil {
			return nil, stages.ErrNotFinite // NewPart fails only on a number that is not finite
		}
		parts = append(parts, part)
	}
	return parts, nil
}
