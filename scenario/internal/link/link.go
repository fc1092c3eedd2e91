// Package link records which model scenarios were made with, and finds that model again.
package link

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/internal/safetext"
	"farebench/internal/sensitivity"
)

// A ModelLink says which model scenarios were made with. Its paths have forward slashes, and are relative to the
// scenarios' file where they can be.
type ModelLink struct {
	Path string `json:"path,omitempty"`
	// FullPath finds the model when the scenarios have moved without it.
	FullPath    string `json:"full_path,omitempty"`
	Sample      bool   `json:"sample,omitempty"`
	Fingerprint string `json:"fingerprint,omitempty"`
	// A model that was fitted on the spot has no file. It is recognised by its Forecasts, since its fingerprint changes
	// with the last bit of any number. The other fields say how to fit it again.
	Forecasts []float64        `json:"forecasts,omitempty"`
	Bookings  []string         `json:"bookings,omitempty"`
	Reading   bookings.Options `json:"reading,omitzero"`
	Settings  model.Settings   `json:"settings,omitzero"`
	// Sensitivities is a table that replaces that model's sensitivities, or is itself the model.
	Sensitivities *sensitivity.File `json:"sensitivities,omitempty"`
}

// A Model is a model and its file. One that was fitted on the spot has no Path.
type Model struct {
	*model.Model
	Path string
}

// To makes the link that the scenarios in a file keep. The caller adds the fingerprint and the forecasts, which it caches.
func To(m Model, file string) ModelLink {
	if m.Path != "" {
		return ModelLink{Path: Relative(file, m.Path), FullPath: filepath.ToSlash(Absolute(m.Path)), Sensitivities: tableOf(m, file)}
	}
	l := ModelLink{Settings: m.Origin.Settings, Sensitivities: tableOf(m, file)}
	l.Reading = withPaths(m.Origin.Reading, func(path string) string { return Relative(file, path) })
	for _, source := range m.Origin.Sources {
		l.Bookings = append(l.Bookings, Relative(file, source.Path))
	}
	return l
}

// withPaths converts the paths of the dated series that join the bookings.
func withPaths(reading bookings.Options, convert func(string) string) bookings.Options {
	if reading.Cases != "" {
		reading.Cases = convert(reading.Cases)
	}
	reading.Series = slices.Clone(reading.Series)
	for i, series := range reading.Series {
		reading.Series[i].Path = convert(series.Path)
	}
	return reading
}

// Find opens the model that the scenarios in a file link to, or fits it again when it was fitted on the spot.
func Find(ctx context.Context, l ModelLink, file string, progress func(fit.Progress)) (Model, error) {
	if l.Sensitivities != nil {
		return findWithTable(ctx, l, file, progress)
	}
	if l.Path == "" {
		return refit(ctx, l, file, progress)
	}
	named := []string{Resolve(file, l.Path), Resolve(file, cmp.Or(l.FullPath, l.Path))}
	for _, path := range named {
		// The model at the saved place is used even when it has changed: that is how a refit reaches the scenarios.
		if _, err := os.Stat(path); err == nil {
			m, err := model.Open(path)
			return Model{m, path}, err
		}
	}
	for _, folder := range slices.Compact([]string{folderOf(file), filepath.Dir(named[0]), filepath.Dir(named[1])}) {
		if m, found := modelIn(folder, l.Fingerprint); found {
			return m, nil
		}
	}
	return Model{}, lost(file, "the model "+l.Path+", which has moved or been deleted")
}

// ErrLost is what Find's error wraps when there is no model to find.
var ErrLost = errors.New("Open the scenarios together with a model")

func lost(file, what string) error {
	return fmt.Errorf("%s was made with %s. %w, as in: workbench MODEL %[1]s", file, safetext.Line(what), ErrLost)
}

func refit(ctx context.Context, l ModelLink, file string, progress func(fit.Progress)) (Model, error) {
	if len(l.Bookings) == 0 {
		return Model{}, lost(file, "a model that has no file")
	}
	resolve := func(path string) string { return Resolve(file, path) }
	var paths []string
	for _, path := range l.Bookings {
		if _, err := os.Stat(resolve(path)); err != nil {
			return Model{}, lost(file, "a model of the bookings "+path+", which have moved or been deleted")
		}
		paths = append(paths, resolve(path))
	}
	m, err := fit.Files(ctx, paths, fit.Options{Settings: l.Settings, Reading: withPaths(l.Reading, resolve), Progress: progress})
	return Model{Model: m}, err
}

func modelIn(folder, fingerprint string) (Model, bool) {
	entries, _ := os.ReadDir(folder) // a folder that cannot be read counts as empty
	for _, entry := range entries {
		if path := filepath.Join(folder, entry.Name()); entry.Type().IsRegular() && startsAsModel(path) {
			if m, err := model.Open(path); err == nil && m.Fingerprint() == fingerprint {
				return Model{m, path}, true
			}
		}
	}
	return Model{}, false
}

func startsAsModel(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	start, _ := io.ReadAll(io.LimitReader(file, 64)) // what could not be read is no model
	return model.IsModel(start)
}
