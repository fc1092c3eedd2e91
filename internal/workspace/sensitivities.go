package workspace

import (
	"context"
	"slices"

	"farebench/fit"
	"farebench/fit/model"
	"farebench/internal/sensitivity"
	"farebench/scenario"
)

func (o Options) sensitivityFile(path string) sensitivity.File {
	reading := o.Fit.Reading
	file := sensitivity.File{Path: path, Sheet: o.Sheet(path), Decimal: reading.Decimal, Times: reading.Times, Encoding: reading.Encoding}
	for _, c := range reading.Columns {
		file.Columns = append(file.Columns, sensitivity.Column(c))
	}
	return file
}

// HoldsSensitivities reports whether a file is a table of sensitivities, at less cost than Identify.
func (o Options) HoldsSensitivities(path string) bool {
	return isRegular(path) && !HoldsModel(path) && o.sensitivityFile(path).Recognise()
}

// ReadSensitivities reads a table of sensitivities.
func (o Options) ReadSensitivities(ctx context.Context, path string) (*sensitivity.Table, []string, error) {
	return o.sensitivityFile(path).Read(ctx)
}

// OpenModel opens a model's file, or a table of sensitivities as a model.
func (o Options) OpenModel(ctx context.Context, path string) (m *model.Model, notices []string, err error) {
	if !o.HoldsSensitivities(path) {
		m, err = model.Open(path)
		return m, nil, err
	}
	table, notices, err := o.ReadSensitivities(ctx, path)
	if err != nil {
		return nil, nil, err
	}
	m, _, err = model.FromTable(table, nil)
	return m, notices, err
}

// openOtherModel opens a model that one scenario names.
func (o Options) openOtherModel(path string) (*model.Model, error) {
	m, _, err := o.OpenModel(context.Background(), path)
	return m, err
}

// WithSensitivities puts a table's sensitivities in place of those of a source's model, which may be nil.
func (o Options) WithSensitivities(ctx context.Context, source scenario.Source, path string) (scenario.Source, []string, error) {
	table, notices, err := o.ReadSensitivities(ctx, path)
	if err != nil {
		return source, nil, err
	}
	m, more, err := model.FromTable(table, source.Model)
	if err == nil && !slices.ContainsFunc(m.Entries(), func(e model.Entry) bool { return !e.FromTable }) {
		source.Path = "" // nothing of that file is left
	}
	source.Model, source.OpenModel = m, o.openOtherModel
	return source, append(notices, more...), err
}

// sourceWithTable is source for files among which is a table of sensitivities.
// The table applies to the model that the other files give. If they give none, the table is the model.
func (f *Files) sourceWithTable(ctx context.Context, saved *scenario.File, progress func(fit.Progress)) (source scenario.Source, notices []string, err error) {
	path := f.Of(Sensitivities)[0]
	if _, _, err := f.Options.ReadSensitivities(ctx, path); err != nil { // fail before a slow fit
		return source, nil, err
	}
	if saved != nil { // this table replaces the saved one
		without := *saved
		without.Model.Sensitivities, saved = nil, &without
	}
	if len(f.Of(Model)) > 0 || f.Fits() || saved != nil && (saved.Model.Path != "" || len(saved.Model.Bookings) > 0) {
		if source, err = f.source(ctx, saved, progress); err != nil {
			return source, nil, err
		}
	}
	return f.Options.WithSensitivities(ctx, source, path)
}
