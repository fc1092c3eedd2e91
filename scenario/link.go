package scenario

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
)

// A ModelLink says which model scenarios were made with. Its paths have forward slashes, and are relative to the
// scenarios' file where they can be.
type ModelLink struct {
	Path string `json:"path,omitempty"`
	// FullPath finds the model when the scenarios have moved without it.
	FullPath    string `json:"full_path,omitempty"`
	Sample      bool   `json:"sample,omitempty"`
	Fingerprint string `json:"fingerprint,omitempty"`
	// A model that was fitted on the spot has no file, so these say how to fit it again.
	Bookings []string         `json:"bookings,omitempty"`
	Reading  bookings.Options `json:"reading,omitzero"`
	Settings model.Settings   `json:"settings,omitzero"`
}

func (p *pricer) link(file string) ModelLink {
	link, origin := ModelLink{Fingerprint: p.fingerprint()}, p.source.Model.Origin
	switch {
	case p.source.Path != "":
		link.Path, link.FullPath = relativeTo(file, p.source.Path), filepath.ToSlash(absolute(p.source.Path))
	case p.source.Sample:
		link.Sample = true
	default:
		link.Settings = origin.Settings
		link.Reading = withPaths(origin.Reading, func(path string) string { return relativeTo(file, path) })
		for _, source := range origin.Sources {
			link.Bookings = append(link.Bookings, relativeTo(file, source.Path))
		}
	}
	return link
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

// folderOf is a file's real folder, since .. leads out of that and not out of a link to it.
func folderOf(file string) string {
	folder := filepath.Dir(absolute(file))
	if resolved, err := filepath.EvalSymlinks(folder); err == nil {
		return resolved
	}
	return folder
}

func relativeTo(file, target string) string {
	target = filepath.Join(folderOf(target), filepath.Base(target))
	if relative, err := filepath.Rel(folderOf(file), target); err == nil {
		target = relative
	}
	return filepath.ToSlash(target)
}

func (f *File) resolve(path string) string {
	if path = filepath.FromSlash(path); filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(folderOf(f.path), path)
}

// FindModel opens the model that the scenarios were made with, or fits it again when it was fitted on the spot.
// A model that has moved is looked for beside the scenarios and in its old folder. When Model.Sample is set there is
// nothing to find: give Open the sample. The progress function may be nil.
func (f *File) FindModel(ctx context.Context, progress func(fit.Progress)) (Source, error) {
	if f.Model.Path == "" {
		return f.refit(ctx, progress)
	}
	named := []string{f.resolve(f.Model.Path), f.resolve(cmp.Or(f.Model.FullPath, f.Model.Path))}
	for _, path := range named {
		// The model at the saved place serves even when it has changed: that is how a refit reaches the scenarios.
		if _, err := os.Stat(path); err == nil {
			m, err := model.Open(path)
			return Source{Model: m, Path: path}, err
		}
	}
	for _, folder := range slices.Compact([]string{folderOf(f.path), filepath.Dir(named[0]), filepath.Dir(named[1])}) {
		if source, found := modelIn(folder, f.Model.Fingerprint); found {
			return source, nil
		}
	}
	return Source{}, f.lost("the model " + f.Model.Path + ", which has moved or been deleted")
}

// ErrModelLost is what FindModel's error wraps when there is no model to find. Any other model can stand in.
var ErrModelLost = errors.New("Open the scenarios together with a model")

func (f *File) lost(what string) error {
	return fmt.Errorf("%s was made with %s. %w, as in: workbench MODEL %[1]s", f.path, safetext.Line(what), ErrModelLost)
}

func (f *File) refit(ctx context.Context, progress func(fit.Progress)) (Source, error) {
	if len(f.Model.Bookings) == 0 {
		return Source{}, f.lost("a model that has no file")
	}
	var paths []string
	for _, path := range f.Model.Bookings {
		if _, err := os.Stat(f.resolve(path)); err != nil {
			return Source{}, f.lost("a model of the bookings " + path + ", which have moved or been deleted")
		}
		paths = append(paths, f.resolve(path))
	}
	m, err := fit.Files(ctx, paths, fit.Options{Settings: f.Model.Settings, Reading: withPaths(f.Model.Reading, f.resolve), Progress: progress})
	return Source{Model: m}, err
}

func modelIn(folder, fingerprint string) (Source, bool) {
	entries, _ := os.ReadDir(folder) // a folder that cannot be read holds no model for us
	for _, entry := range entries {
		if path := filepath.Join(folder, entry.Name()); entry.Type().IsRegular() && startsAsModel(path) {
			if m, err := model.Open(path); err == nil && m.Fingerprint() == fingerprint {
				return Source{Model: m, Path: path}, true
			}
		}
	}
	return Source{}, false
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

// Open starts a book of the file's scenarios, priced with a model: the one from FindModel, or any other.
// The notices say when that model has moved or differs from the one saved with, and what does not fit it.
func (f *File) Open(source Source) (b *Book, notices []string, err error) {
	if b, err = Restore(source, f.Contents); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", f.path, err)
	}
	if b.home = f.home; f.recovered {
		b.saved = nil
	}
	switch {
	case f.Model.Fingerprint != "" && f.Model.Fingerprint != b.fingerprint():
		notices = append(notices, "The model has changed since these scenarios were saved, so their prices may have too.")
	case f.Model.Path != "" && source.Path != "" && !sameFile(f.resolve(f.Model.Path), source.Path):
		notices = append(notices, safetext.Line(fmt.Sprintf("The model has moved from %s to %s. It is the same model.", f.Model.Path, source.Path)))
	}
	return b, append(notices, b.Notices()...), nil
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}
