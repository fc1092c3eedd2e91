package workspace

import (
	"context"
	"slices"

	"farebench/fit"
	"farebench/fit/model"
	"farebench/internal/fitnotes"
	"farebench/samples"
	"farebench/scenario"
	"farebench/xlsx"
)

// A State is a set of files, opened.
type State struct {
	Book    *scenario.Book
	Notices []string
	// Ladders have been read, but are not yet in the book: the screen previews them, and commands call LoadLadders.
	Ladders []LadderFile
	// Recent are the files of bookings that were named together with a model, and so were not fitted.
	Recent []string
	// Flights are the open flights: those of a schedule, of the bookings, or of the sample.
	Flights FlightSource
	// Options serve for the files that are opened later.
	Options Options

	restored bool // from saved scenarios
}

// A LadderFile is the fare ladders of one file.
type LadderFile struct {
	Path    string
	Reading *xlsx.LadderReading
}

// Open sorts files and opens them. With none, it gives the sample with a few scenarios to start from.
// The progress function may be nil.
func Open(ctx context.Context, paths []string, o Options, progress func(fit.Progress)) (*State, error) {
	files, err := Sort(paths, o)
	if err != nil {
		return nil, err
	}
	state, err := files.Open(ctx, progress)
	if err == nil && len(paths) == 0 && o.Custom.Open == nil {
		err = state.UseSampleScenarios()
	}
	return state, err
}

// UseSampleScenarios replaces the scenarios by the sample's.
func (s *State) UseSampleScenarios() (err error) {
	s.Book, err = scenario.Restore(s.Book.Source(), scenario.Contents{Scenarios: samples.Scenarios()})
	return err
}

// Open makes a book of the files. Its model is the one named, else one fitted to the bookings, else that of the
// saved scenarios, else the sample's.
func (f *Files) Open(ctx context.Context, progress func(fit.Progress)) (s *State, err error) {
	s = &State{Options: f.Options, restored: len(f.Of(Scenarios)) > 0}
	// Ladders come before the fit, so that a mistake in one is reported without the wait.
	for _, path := range f.Of(Ladder) {
		reading, err := f.Options.ReadLadders(path)
		if err != nil {
			return nil, err
		}
		s.Ladders = append(s.Ladders, LadderFile{path, reading})
	}
	fitted := f.Of(Bookings)
	if !f.Fits() {
		s.Recent, fitted = fitted, nil
	}
	if open := f.Options.Custom.Open; open != nil {
		s.Book, s.Notices, err = open(ctx, slices.Concat(f.Of(Model), f.Of(Sensitivities), fitted, f.Of(Scenarios)), progress)
	} else {
		s.Book, s.Notices, err = f.openBook(ctx, progress)
	}
	s.Flights = f.flights
	return s, err
}

func (f *Files) openBook(ctx context.Context, progress func(fit.Progress)) (book *scenario.Book, notices []string, err error) {
	var saved *scenario.File
	if paths := f.Of(Scenarios); len(paths) > 0 {
		if saved, notices, err = ReadScenarios(paths[0]); err != nil {
			return nil, nil, err
		}
	}
	if f.flights, err = f.flightSource(ctx, saved); err != nil {
		return nil, nil, err
	}
	var source scenario.Source
	var ofTable []string
	if len(f.Of(Sensitivities)) > 0 {
		source, ofTable, err = f.sourceWithTable(ctx, saved, progress)
	} else {
		source, err = f.source(ctx, saved, progress)
	}
	if err != nil {
		return nil, nil, err
	}
	source.OpenModel, notices = f.Options.openOtherModel, slices.Concat(notices, sourceNotices(source), ofTable)
	if saved == nil {
		return scenario.New(source, nil), notices, nil
	}
	book, more, err := saved.Open(source)
	return book, append(notices, more...), err
}

// ReadScenarios reads a scenario file or an exported workbook.
func ReadScenarios(path string) (file *scenario.File, notices []string, err error) {
	if xlsx.IsWorkbook(path) {
		return xlsx.Import(path)
	}
	file, err = scenario.Read(path)
	return file, nil, err
}

func (f *Files) source(ctx context.Context, saved *scenario.File, progress func(fit.Progress)) (source scenario.Source, err error) {
	switch {
	case len(f.Of(Model)) > 0:
		if source.Path, source.Model = f.Of(Model)[0], f.model; f.model == nil {
			source.Model, err = model.Open(source.Path) // it is damaged at its start, and this says so
		}
	case f.Fits():
		options := f.flights.before(f.Options).fitOptions(f.Of(Bookings)...)
		options.Progress = progress
		source.Model, err = fit.Files(ctx, f.Of(Bookings), options)
	case saved != nil:
		source, err = f.Options.SavedSource(ctx, saved, progress)
	default:
		source, err = sampleSource()
	}
	return source, err
}

// SavedSource finds the model that saved scenarios were made with, and fits it again if it has no file.
func (o Options) SavedSource(ctx context.Context, saved *scenario.File, progress func(fit.Progress)) (scenario.Source, error) {
	switch {
	case !saved.Model.Sample:
		return saved.FindModel(ctx, progress)
	case o.Custom.Open == nil:
		return sampleSource()
	}
	book, _, err := o.Custom.Open(ctx, nil, progress)
	if err != nil {
		return scenario.Source{}, err
	}
	return book.Source(), nil
}

func sampleSource() (scenario.Source, error) {
	m, err := samples.Model()
	return scenario.Source{Model: m, Sample: true, Ladders: samples.Ladders()}, err
}

func sourceNotices(source scenario.Source) []string {
	origin := source.Model.Origin
	switch {
	case source.Sample:
		return []string{"No model or bookings were named, so this is the sample: simulated markets, and no real prices."}
	case source.Path == "": // it has just been fitted
		return slices.Concat(origin.Notices, fitnotes.Failures(source.Model))
	case origin.Simulated:
		return []string{source.Path + " was fitted to simulated bookings. Set no real price from it."}
	}
	return nil
}

// LoadLadders puts the ladders into the book. That counts as unsaved work only when the scenarios came from a file.
func (s *State) LoadLadders() (err error) {
	if len(s.Ladders) == 0 {
		return nil
	}
	for _, l := range s.Ladders {
		if err := s.Book.LoadLadders(l.Reading.Ladders); err != nil {
			return err
		}
		s.Notices = append(s.Notices, l.Reading.Notices...)
	}
	if s.Ladders = nil; !s.restored {
		if s.Book, err = scenario.Restore(s.Book.Source(), s.Book.Contents()); err != nil {
			return err
		}
	}
	for _, notice := range s.Book.Notices() {
		if !slices.Contains(s.Notices, notice) {
			s.Notices = append(s.Notices, notice)
		}
	}
	return nil
}
