package load

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"farebench/cmd/workbench/internal/describe"
	"farebench/fit"
	"farebench/fit/model"
	"farebench/samples"
	"farebench/scenario"
	"farebench/xlsx"
)

// Files are paths by what they hold.
type Files map[Kind][]string

// Sort identifies each file.
func Sort(paths []string, o Options) (Files, error) {
	files := Files{}
	for _, path := range paths {
		kind, err := Identify(path, o)
		if err != nil {
			return nil, err
		}
		files[kind] = append(files[kind], path)
	}
	for _, kind := range []Kind{Model, Scenarios} {
		if same := files[kind]; len(same) > 1 {
			return nil, fmt.Errorf("%s each hold %s. Name only one of them.", strings.Join(same, " and "), kind)
		}
	}
	return files, nil
}

// Open makes a book of the files. Its model is the one named, else one fitted to the bookings, else that of the
// saved scenarios, else the sample's. Bookings beside a model are left for the caller.
func (files Files) Open(ctx context.Context, o Options) (book *scenario.Book, notices []string, err error) {
	var saved *scenario.File
	if paths := files[Scenarios]; len(paths) > 0 {
		if saved, notices, err = ReadScenarios(paths[0]); err != nil {
			return nil, nil, err
		}
	}
	// Ladders come before the fit, so that a slip in one does not cost the wait for it.
	var ladders []*xlsx.LadderReading
	for _, path := range files[Ladder] {
		reading, err := xlsx.ReadLadders(path, o.For(path).Ladder)
		if err != nil {
			return nil, nil, err
		}
		ladders, notices = append(ladders, reading), append(notices, reading.Notices...)
	}
	source, err := files.source(ctx, saved, o)
	if err != nil {
		return nil, nil, err
	}
	notices = append(notices, sourceNotices(source)...)
	book, more, err := start(source, saved, ladders)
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

func (files Files) source(ctx context.Context, saved *scenario.File, o Options) (source scenario.Source, err error) {
	switch {
	case len(files[Model]) > 0:
		source.Path = files[Model][0]
		source.Model, err = model.Open(source.Path)
	case len(files[Bookings]) > 0:
		source.Model, err = fit.Files(ctx, files[Bookings], o.For(files[Bookings][0]).Fit)
	case saved != nil && !saved.Model.Sample:
		source, err = saved.FindModel(ctx, o.Fit.Progress)
	default:
		source, err = sampleSource()
	}
	return source, err
}

func sampleSource() (scenario.Source, error) {
	m, err := samples.Model()
	return scenario.Source{Model: m, Sample: true, Ladders: samples.Ladders()}, err
}

// Sample is the sample with a few scenarios to start from.
func Sample() (*scenario.Book, []string, error) {
	source, err := sampleSource()
	if err != nil {
		return nil, nil, err
	}
	book, err := scenario.Restore(source, scenario.Contents{Scenarios: samples.Scenarios()})
	return book, sourceNotices(source), err
}

func sourceNotices(source scenario.Source) []string {
	origin := source.Model.Origin
	switch {
	case source.Sample:
		return []string{"No model or bookings were named, so this is the sample: simulated markets, and no real prices."}
	case source.Path == "":
		failed := describe.AllSegments(source.Model).Where(func(e model.Entry) bool { return e.Failure != "" })
		return slices.Concat(origin.Notices, failed.Notices()) // of a fit that has just been made
	case origin.Simulated:
		return []string{source.Path + " was fitted to simulated bookings. Set no real price from it."}
	}
	return nil
}

// start gives a book in which only a change to saved scenarios counts as unsaved.
func start(source scenario.Source, saved *scenario.File, ladders []*xlsx.LadderReading) (book *scenario.Book, notices []string, err error) {
	if saved == nil {
		book = scenario.New(source, nil)
	} else if book, notices, err = saved.Open(source); err != nil {
		return nil, nil, err
	}
	if len(ladders) == 0 {
		return book, notices, nil
	}
	for _, reading := range ladders {
		if err := book.LoadLadders(reading.Ladders); err != nil {
			return nil, nil, err
		}
	}
	if saved == nil {
		book = scenario.New(source, book.Contents().Ladders)
	}
	for _, notice := range book.Notices() {
		if !slices.Contains(notices, notice) {
			notices = append(notices, notice)
		}
	}
	return book, notices, nil
}
