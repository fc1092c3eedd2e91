package bookings

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"farebench/internal/table"
)

// Progress says how far reading has come.
type Progress struct {
	Rows         int
	Bytes, Total int64 // of the files as they are stored; Total is 0 for a pipe
}

// Read reads files and folders of bookings, and merges them by market. Files in a folder that hold no bookings are
// passed over, with a notice. Progress may be nil.
func Read(ctx context.Context, paths []string, o Options, progress func(Progress)) (*Set, error) {
	s, err := readPaths(ctx, paths, o, progress)
	if err != nil {
		return nil, err
	}
	return s.finish(ctx)
}

// ReadFrom is Read for one table that is not in a file. The name is used in messages.
func ReadFrom(ctx context.Context, name string, data io.Reader, o Options) (*Set, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	f, err := table.NewFile(name, data, o.fields(), o.reading())
	if err != nil {
		return nil, err
	}
	g := newSetBuilder(newJoiner(o), nil)
	if err := g.readFile(ctx, openedFile{File: f, options: o}, file{path: name}, true); err != nil {
		return nil, err
	}
	return g.finish(ctx)
}

// A setBuilder collects the markets of several files.
type setBuilder struct {
	options  Options
	joiner   *joiner
	progress func(Progress)
	done     Progress // by the files before the current one
	parts    map[string][]*part
	set      Set
	tables   []*provenance
	empty    []string // tables with a header and no rows

	inspecting bool
}

func newSetBuilder(j *joiner, progress func(Progress)) *setBuilder {
	if progress == nil {
		progress = func(Progress) {}
	}
	return &setBuilder{options: j.options, joiner: j, progress: progress, parts: map[string][]*part{}}
}

func readPaths(ctx context.Context, paths []string, o Options, progress func(Progress)) (*setBuilder, error) {
	files, notices, err := findFiles(paths, o)
	if err != nil {
		return nil, err
	}
	g := newSetBuilder(newJoiner(o), progress)
	g.set.Notices = notices
	return g, g.readFiles(ctx, files)
}

func (g *setBuilder) readFiles(ctx context.Context, files []file) error {
	for _, f := range files {
		g.done.Total += f.size
	}
	for _, f := range files {
		opened, err := openFile(table.OpenAll, f.path, g.options, len(files) > 1 && !f.once)
		if err != nil {
			return err
		}
		if err := errors.Join(g.readFile(ctx, opened, f, len(files) == 1), opened.Close()); err != nil {
			return err
		}
	}
	return nil
}

// readFile reads a file's tables. Alone says that no other file is read with it.
func (g *setBuilder) readFile(ctx context.Context, opened openedFile, source file, alone bool) error {
	tables, notices, err := chooseTables(opened, source.path)
	if err != nil {
		return err
	}
	if alone && len(tables) == 1 {
		if err := tables[0].checkAlone(); err != nil {
			return err
		}
	}
	g.set.Notices = append(g.set.Notices, notices...)
	before, share := g.done, source.size/int64(len(tables))
	for _, t := range tables {
		f := newFileReader(t, source.size, g.options)
		parts, err := f.read(ctx, func(rows int, bytes int64) {
			g.progress(Progress{g.done.Rows + rows, g.done.Bytes + min(bytes/int64(len(tables)), share), g.done.Total})
		})
		if err != nil {
			return err
		}
		g.done.Rows, g.done.Bytes = g.done.Rows+f.rows, g.done.Bytes+share
		for _, p := range parts {
			g.parts[marketKey(p.Market)] = append(g.parts[marketKey(p.Market)], p)
		}
		if f.rows == 0 {
			g.empty = append(g.empty, t.Name())
		}
		if f.provenance.summary = f.summary(source.path); len(tables) > 1 {
			f.provenance.summary.Path = t.Name()
		}
		if len(tables) > 1 && t.Sheet() != "" {
			f.provenance.workbook = source.path
		}
		g.set.Notices, g.tables = append(g.set.Notices, f.notices...), append(g.tables, f.provenance)
	}
	g.done.Bytes = before.Bytes + source.size
	g.set.Sources = append(g.set.Sources, Source{source.path, g.done.Rows - before.Rows})
	return nil
}

func (g *setBuilder) finish(ctx context.Context) (*Set, error) {
	if len(g.parts) == 0 && len(g.empty) == len(g.tables) {
		return nil, errors.New(strings.Join(append(g.set.Notices,
			g.empty[0]+" has a header, but no rows of data. Export the bookings again, with one row for each flight and selling day."), "\n"))
	}
	set := g.set
	for _, name := range g.empty {
		set.Notices = append(set.Notices, name+" has no rows of data.")
	}
	if err := checkSheets(g.parts); err != nil {
		return nil, err
	}
	c := &converter{options: g.options}
	markets, err := c.convert(ctx, g.parts)
	if err != nil {
		return nil, err
	}
	set.Notices = append(set.Notices, c.notices()...)
	for _, p := range markets {
		if err := p.checkSeats(); err != nil && g.inspecting {
			set.Notices = append(set.Notices, err.Error())
		} else if err != nil {
			return nil, err
		}
		set.Markets = append(set.Markets, &p.Table)
	}
	slices.SortFunc(set.Markets, func(a, b *Table) int { return strings.Compare(a.Market, b.Market) })
	joined, err := g.joiner.join(ctx, markets)
	if err != nil {
		return nil, err
	}
	set.Notices = slices.Concat(set.Notices, joined, repeatedRows(set.Markets))
	return &set, nil
}
