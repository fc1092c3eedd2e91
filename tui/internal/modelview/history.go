package modelview

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"farebench/fit"
	"farebench/fit/model"
	"farebench/fit/validate"
	"farebench/samples"
	"farebench/scenario"
)

// A history is the bookings behind a model: files or, for the sample, the simulator.
type history struct {
	model *model.Model
	paths []string
}

func isSample(m *model.Model) bool { return m.Origin.Simulated && len(m.Origin.Sources) == 0 }

// historyOf finds a model's bookings where they were, or else beside the model's file.
func historyOf(source scenario.Source) (history, error) {
	h := history{model: source.Model}
	if len(h.model.Origin.Sources) == 0 && !isSample(h.model) {
		return h, errors.New("the model does not say which files it was fitted on.")
	}
	for _, file := range h.model.Origin.Sources {
		places := []string{file.Path}
		if source.Path != "" {
			places = append(places, filepath.Join(filepath.Dir(source.Path), filepath.Base(file.Path)))
		}
		found := slices.IndexFunc(places, func(path string) bool {
			info, err := os.Stat(path)
			return err == nil && info.Mode().IsRegular()
		})
		if found < 0 {
			return h, fmt.Errorf("the model was fitted on %s, which has moved or been deleted. A model does not hold its bookings.", file.Path)
		}
		h.paths = append(h.paths, places[found])
	}
	return h, nil
}

// fit fits the history again. The sample's markets are fitted one by one, and only the named one changes whether it
// is turbulent.
func (h history) fit(ctx context.Context, market string, options fit.Options) (m *model.Model, err error) {
	if h.paths != nil {
		return fit.Files(ctx, h.paths, options)
	}
	// The model keeps the settings of its last fit, so that market goes last.
	markets := append(slices.DeleteFunc(slices.Clone(h.model.Inputs.Markets), func(name string) bool { return name == market }), market)
	m = h.model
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
				Segments: max(len(h.model.Entries()), before.Fitted+p.Segments), Done: (float64(i) + p.Done) / float64(len(markets)),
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

func (h history) validate(ctx context.Context, options validate.Options) (*validate.Result, error) {
	if h.paths != nil {
		return validate.Files(ctx, h.paths, options)
	}
	set, _ := samples.Bookings(options.Only.Market)
	return validate.Run(ctx, set, options)
}

// options are those of the model's own fit.
func (v *View) options() fit.Options {
	o := fit.Options{Settings: v.model.Origin.Settings, Reading: v.model.Origin.Reading, Jobs: v.session.Fit.Jobs}
	if isSample(v.model) && v.report != nil {
		o.Settings.Turbulence = len(v.report.Turbulence) > 0
	}
	return o
}
