package scenario

import (
	"context"
	"fmt"
	"os"
	"slices"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/internal/phrase"
	"farebench/internal/safetext"
	"farebench/scenario/internal/link"
	"farebench/scenario/internal/stored"
)

// Extension is the usual ending of a scenario file's name. Files are told apart by content, so any other works too.
const Extension = stored.Extension

// Save returns one of these two, wrapped, when it would replace something that the book has not seen.
var (
	ErrExists  = stored.ErrExists
	ErrChanged = stored.ErrChanged
)

// ErrModelLost is what FindModel's error wraps when there is no model to find.
// The scenarios can be opened with any other model.
var ErrModelLost = link.ErrLost

// A ModelLink says which model scenarios were made with: the Path and FullPath of its file, or Sample, or the Bookings,
// Reading and Settings that fit it again. Its Fingerprint is that of the model when they were saved.
type ModelLink link.ModelLink

// A File is saved scenarios, and the way to the model that they were made with.
type File struct {
	Contents
	Model ModelLink

	path      string      // that the model's path is relative to, and that messages name
	home      stored.Home // where a book opened from it saves to
	recovered bool
	flights   map[string]flightEntries // by scenario name
}

// IsFile reports whether a file that starts with these bytes holds saved scenarios. It needs the first 64.
func IsFile(start []byte) bool { return stored.IsFile(start) }

// Read reads a scenario file. A book opened from it saves back to it.
func Read(path string) (*File, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("%s cannot be read: %w. Check the name and the folder.", path, phrase.Cause(err))
	}
	f, err := Decode(path, data)
	if err == nil && !f.recovered {
		f.home = stored.HomeOf(path, data)
	}
	return f, err
}

// Decode reads the bytes of a scenario file that were kept in the file at path, which may be of another kind.
func Decode(path string, data []byte) (*File, error) {
	saved, err := stored.Unmarshal(data)
	if err != nil {
		return nil, fmt.Errorf("%s %w", path, err)
	}
	f := &File{Contents: contentsOf(saved), Model: ModelLink(saved.Model), path: path}
	f.flights = map[string]flightEntries{}
	for i, s := range saved.Scenarios {
		if f.flights[s.Name] = s.Flight; s.Model != "" {
			f.Scenarios[i].Model = link.Resolve(path, s.Model)
		}
	}
	if saved.Home != nil {
		f.home, f.recovered = *saved.Home, true
	}
	if err := f.tidy(); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return f, nil
}

// FindModel opens the model that the scenarios were made with, or fits it again when it was fitted on the spot.
// A model that has moved is looked for beside the scenarios and in its old folder. When Model.Sample is set there is
// nothing to find: give Open the sample. The progress function may be nil.
func (f *File) FindModel(ctx context.Context, progress func(fit.Progress)) (Source, error) {
	found, err := link.Find(ctx, link.ModelLink(f.Model), f.path, progress)
	return Source{Model: found.Model, Path: found.Path}, err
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
	case f.Model.Fingerprint != "" && f.Model.Fingerprint != b.fingerprint() && (f.Model.Forecasts == nil || !link.SameForecasts(f.Model.Forecasts, b.forecasts())):
		notices = append(notices, "The model has changed since these scenarios were saved, so their prices may have too.")
		flights := make([]flightEntries, b.Len())
		for i := range flights {
			flights[i] = f.flights[b.Name(i)]
		}
		if kept := b.onFlights(flights); kept != b.Sheet {
			b.Sheet = kept
			notices = append(notices, "This model's typical flight is another one, so the flights that were saved are now entered in the scenarios.")
		}
	case f.Model.Path != "" && source.Path != "" && !link.SameFile(link.Resolve(f.path, f.Model.Path), source.Path):
		notices = append(notices, safetext.Line(fmt.Sprintf("The model has moved from %s to %s. It is the same model.", f.Model.Path, source.Path)))
	}
	return b, append(notices, b.Notices()...), nil
}

// Encode gives the bytes of a scenario file, to be kept in the file at path. The model's path is relative to that,
// where it can be.
func (s *Sheet) Encode(path string) ([]byte, error) { return s.encode(path, nil) }

// encode is Encode with the book's own file recorded too, which only a draft needs.
func (s *Sheet) encode(path string, home *stored.Home) ([]byte, error) {
	contents := s.contents.clone()
	if err := contents.tidy(); err != nil {
		return nil, err
	}
	saved := contents.toStored()
	saved.Model, saved.Home = s.modelLink(path), home
	for i, flight := range s.typicalFlights() {
		if saved.Scenarios[i].Flight = flight; s.ModelPath(i) != "" {
			saved.Scenarios[i].Model = link.Relative(path, s.ModelPath(i))
		}
	}
	return stored.Marshal(saved)
}

func (p *pricer) modelLink(file string) link.ModelLink {
	l := link.ModelLink{Sample: true}
	if p.source.Path != "" || !p.source.Sample {
		l = link.To(link.Model{Model: p.source.Model, Path: p.source.Path}, file)
	}
	if l.Fingerprint = p.fingerprint(); len(l.Bookings) > 0 {
		l.Forecasts = p.forecasts()
	}
	return l
}

// Path is the file that the book was opened from or last saved to. It is empty when there is none.
func (b *Book) Path() string { return b.home.Path }

// Save writes the book to a file, whole or not at all. It replaces only the book's own file, as the book last saw it.
func (b *Book) Save(path string) error { return b.save(path, b.home.Save) }

// SaveOver is Save, but replaces any file other than the book's own model or bookings.
func (b *Book) SaveOver(path string) error { return b.save(path, stored.Write) }

func (b *Book) save(path string, write func(path string, data []byte) error) error {
	if b.madeFrom(path) {
		return fmt.Errorf("%s holds the model or the bookings that these scenarios need. Save them under another name.", path)
	}
	data, err := b.Encode(path)
	if err == nil {
		err = write(path, data)
	}
	if err == nil {
		b.home, b.saved = stored.HomeOf(path, data), new(b.state())
	}
	return err
}

func (s *Sheet) madeFrom(path string) bool {
	if table := s.source.Model.Table(); table != nil && link.SameFile(path, table.File.Path) {
		return true
	}
	return link.SameFile(path, s.source.Path) ||
		slices.ContainsFunc(s.contents.Scenarios, func(s Scenario) bool { return link.SameFile(path, s.Model) }) ||
		slices.ContainsFunc(s.source.Model.Origin.Sources, func(s bookings.Source) bool { return link.SameFile(path, s.Path) })
}

func (c Contents) toStored() stored.File {
	saved := stored.File{
		Baseline: c.Scenarios[c.Baseline].Name, Ladders: stored.FromLadders(c.Ladders),
		Decisions: c.Decisions.toStored(),
		Table:     stored.Table{Output: c.Table.Output, X: stored.Axis(c.Table.X), Y: stored.Axis(c.Table.Y)},
	}
	for _, s := range c.Scenarios {
		saved.Scenarios = append(saved.Scenarios, stored.Scenario{Name: s.Name, Note: s.Note, Cells: s.Cells, Scope: s.Scope, Ladders: stored.FromLadders(s.Ladders)})
	}
	return saved
}

func contentsOf(saved stored.File) Contents {
	c := Contents{Table: TableSpec{saved.Table.Output, Axis(saved.Table.X), Axis(saved.Table.Y)}, Ladders: stored.ToLadders(saved.Ladders)}
	for _, s := range saved.Scenarios {
		c.Scenarios = append(c.Scenarios, Scenario{Name: s.Name, Note: s.Note, Cells: s.Cells, Scope: s.Scope, Ladders: stored.ToLadders(s.Ladders)})
	}
	c.Decisions = decisionsOf(saved.Decisions)
	if saved.Baseline != "" {
		c.Baseline = nameIndex(c.Scenarios, saved.Baseline)
	}
	return c
}
