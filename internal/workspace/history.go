package workspace

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"farebench/fit"
	"farebench/fit/model"
	"farebench/fit/validate"
	"farebench/samples"
	"farebench/scenario"
)

// A History is the bookings behind a model: files or, for the sample, the simulator.
type History struct {
	Model *model.Model
	Paths []string // nil for the sample
}

// IsSample reports whether a model is the embedded sample, or a refit of it.
func IsSample(m *model.Model) bool { return m.Origin.Simulated && len(m.Origin.Sources) == 0 }

// HistoryOf finds a model's bookings where they were, or else beside the model's file.
func HistoryOf(source scenario.Source) (History, error) {
	h := History{Model: source.Model}
	if len(h.Model.Origin.Sources) == 0 && h.Model.Table() != nil && !IsSample(h.Model) {
		return h, errors.New("the model comes from a table of sensitivities, and was not fitted to bookings.")
	}
	if len(h.Model.Origin.Sources) == 0 && !IsSample(h.Model) {
		return h, errors.New("the model does not say which files it was fitted on.")
	}
	for _, file := range h.Model.Origin.Sources {
		places := []string{file.Path}
		if source.Path != "" {
			places = append(places, filepath.Join(filepath.Dir(source.Path), filepath.Base(file.Path)))
		}
		found := slices.IndexFunc(places, isRegular)
		if found < 0 {
			return h, fmt.Errorf("the model was fitted on %s, which has moved or been deleted. A model does not hold its bookings.", file.Path)
		}
		h.Paths = append(h.Paths, places[found])
	}
	return h, nil
}

// Fit fits the history again. The sample's markets are fitted one by one, and only the named one changes whether it
// is turbulent.
func (h History) Fit(ctx context.Context, market string, options fit.Options) (m *model.Model, err error) {
	if h.Paths != nil {
		if m, err = fit.Files(ctx, h.Paths, options); err == nil && h.Model.Table() != nil {
			m, _, err = model.FromTable(h.Model.Table(), m)
		}
		return m, err
	}
	// The model keeps the settings of its last fit, so that market goes last.
	markets := append(slices.DeleteFunc(slices.Clone(h.Model.Inputs.Markets), func(name string) bool { return name == market }), market)
	m = h.Model
	var before, now fit.Progress
	for i, name := range markets {
		set, usual := samples.Bookings(name)
		one := options
		if one.Earlier = m; name != market {
			one.Settings.Turbulence = usual.Turbulence
		}
		one.Progress = func(p fit.Progress) {
			now = fit.Progress{
				Rows: before.Rows + set.Markets[0].Rows(), Fitted: before.Fitted + p.Fitted,
				Segments: max(len(h.Model.Entries()), before.Fitted+p.Segments), Done: (float64(i) + p.Done) / float64(len(markets)),
			}
			options.Progress(now)
		}
		if m, err = fit.Estimate(ctx, set, one); err != nil {
			return nil, err
		}
		before = now
	}
	return m, nil
}

// Validate cross-validates the segment that the options name.
func (h History) Validate(ctx context.Context, options validate.Options) (*validate.Result, error) {
	if h.Paths != nil {
		return validate.Files(ctx, h.Paths, options)
	}
	set, _ := samples.Bookings(options.Only.Market)
	return validate.Run(ctx, set, options)
}

// Options are those of the model's own fit. The sample has turbulence in some markets only, so it takes that setting
// from the report of the segment in view, which may be nil.
func (h History) Options(report *model.Report, jobs int) fit.Options {
	o := fit.Options{Settings: h.Model.Origin.Settings, Reading: h.Model.Origin.Reading, Jobs: jobs}
	if IsSample(h.Model) && report != nil {
		o.Settings.Turbulence = len(report.Turbulence) > 0
	}
	return o
}
