package workspace

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"farebench/fit/model"
	"farebench/internal/filepattern"
	"farebench/scenario"
	"farebench/xlsx"
)

// Files are the files of a command line, sorted by what they hold.
type Files struct {
	// Options are those given, completed by what the files show. They serve for files that are opened later too.
	Options Options

	byKind  map[Kind][]string
	model   *model.Model // of the model file
	flights FlightSource
	// keepsModel is set when the saved scenarios' model serves, and bookings only supply the open flights.
	keepsModel bool
}

// Of lists the files of one kind.
func (f *Files) Of(kind Kind) []string { return f.byKind[kind] }

// Sort expands patterns such as *.csv, and identifies each file.
func Sort(paths []string, o Options) (f *Files, err error) {
	paths = filepattern.Expand(paths)
	o.sheetFound = o.sheetFound || anyHasSheet(append(slices.Clip(paths), o.Queries), o.Sheet())
	o.otherTables = len(paths) > 1 || o.Queries != "" // until the files are known
	f = &Files{byKind: map[Kind][]string{}}
	// The model comes first, since it says which columns its bookings have.
	if at := slices.IndexFunc(paths, HoldsModel); at >= 0 {
		if f.model, err = model.Open(paths[at]); err != nil {
			return nil, err
		}
		o = o.Beside(f.model)
	} else if m := o.savedModel(paths); m != nil {
		o, f.keepsModel = o.Beside(m), true
	}
	for _, path := range paths {
		kind, err := Identify(path, o)
		if err != nil {
			return nil, err
		}
		f.byKind[kind] = append(f.byKind[kind], path)
	}
	for _, kind := range []Kind{Model, Scenarios, Sensitivities} {
		if same := f.Of(kind); len(same) > 1 {
			return nil, fmt.Errorf("%s each hold %s. Name only one of them.", strings.Join(same, " and "), kind)
		}
	}
	o.otherTables = len(f.Of(Bookings))+len(f.Of(Schedule)) > 0 || o.Queries != ""
	f.Options, err = o.withFares(f.Of(Bookings), f.Of(Ladder))
	return f, err
}

// savedModel opens the model file that saved scenarios among the paths name, when open flights are wanted. It is nil
// when there is none, and bookings are then fitted.
func (o Options) savedModel(paths []string) *model.Model {
	if !o.wantsFlights() || len(paths) < 2 {
		return nil
	}
	for _, path := range paths {
		if start, _ := readStart(path); start == nil || !scenario.IsFile(start) && !xlsx.IsWorkbook(path) {
			continue
		}
		if saved, _, err := ReadScenarios(path); err == nil && saved.Model.Path != "" {
			source, _ := saved.FindModel(context.Background(), nil) // it only opens the file, and fits nothing
			return source.Model
		}
	}
	return nil
}

// Beside returns the options for identifying files while a model is open.
func (o Options) Beside(m *model.Model) Options {
	o.fitted = m.Origin.Reading
	return o
}

// Fits reports whether opening the files fits a model to bookings among them.
func (f *Files) Fits() bool { return !f.keepsModel && len(f.Of(Model)) == 0 && len(f.Of(Bookings)) > 0 }
