package bookings

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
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
	r, err := table.NewReader(name, data, o.fields(), o.reading())
	if err != nil {
		return nil, err
	}
	s := newGathering(newJoiner(o), nil)
	if err := s.readTable(ctx, r, file{path: name}); err != nil {
		return nil, err
	}
	return s.finish(ctx)
}

// Recognise reports whether a file has a header with a price and bookings, as a ladder has not.
// It is false for a file that cannot be read.
func Recognise(path string, o Options) bool { return lookForHeader(path, o) == nil }

func lookForHeader(path string, o Options) error {
	reading := o.reading()
	reading.Columns = slices.DeleteFunc(reading.Columns, func(c table.Column) bool { return !hasKey(roleNames[:booked+1], c.Role) })
	return table.Holds(path, roleFields()[:booked+1], reading)
}

// A gathering collects the markets of several files.
type gathering struct {
	options  Options
	joiner   *joiner
	progress func(Progress)
	done     Progress // by the files before the current one
	parts    map[string][]*part
	set      Set
	files    []FileSummary
	empty    []string // files with a header and no rows
}

func newGathering(j *joiner, progress func(Progress)) *gathering {
	if progress == nil {
		progress = func(Progress) {}
	}
	return &gathering{options: j.options, joiner: j, progress: progress, parts: map[string][]*part{}}
}

func readPaths(ctx context.Context, paths []string, o Options, progress func(Progress)) (*gathering, error) {
	files, notices, err := findFiles(paths, o)
	if err != nil {
		return nil, err
	}
	g := newGathering(newJoiner(o), progress)
	g.set.Notices = notices
	return g, g.readFiles(ctx, files)
}

func (g *gathering) readFiles(ctx context.Context, files []file) error {
	for _, f := range files {
		g.done.Total += f.size
	}
	for _, f := range files {
		r, err := table.Open(f.path, g.options.fields(), g.options.reading())
		if err != nil {
			return err
		}
		if err := errors.Join(g.readTable(ctx, r, f), r.Close()); err != nil {
			return err
		}
	}
	return nil
}

func (g *gathering) readTable(ctx context.Context, r *table.Reader, source file) error {
	f, err := newFileReader(r, source.size, g.options)
	if err != nil {
		return err
	}
	parts, err := f.read(ctx, func(rows int, bytes int64) {
		g.progress(Progress{g.done.Rows + rows, g.done.Bytes + min(bytes, source.size), g.done.Total})
	})
	if err != nil {
		return err
	}
	g.done.Rows, g.done.Bytes = g.done.Rows+f.rows, g.done.Bytes+source.size
	for _, p := range parts {
		g.parts[marketKey(p.Market)] = append(g.parts[marketKey(p.Market)], p)
	}
	if f.rows == 0 {
		g.empty = append(g.empty, r.Name())
	}
	g.set.Sources = append(g.set.Sources, Source{source.path, f.rows})
	g.set.Notices = append(g.set.Notices, f.notices...)
	g.files = append(g.files, f.summary(source.path))
	return nil
}

func (g *gathering) finish(ctx context.Context) (*Set, error) {
	if len(g.parts) == 0 {
		return nil, errors.New(strings.Join(append(g.set.Notices,
			g.empty[0]+" has a header, but no rows of data. Export the bookings again, with one row for each flight and selling day."), "\n"))
	}
	set := g.set
	for _, name := range g.empty {
		set.Notices = append(set.Notices, name+" has no rows of data.")
	}
	if unnamed := g.parts[""]; len(unnamed) > 1 {
		set.Notices = append(set.Notices, fmt.Sprintf("%d files name no market, from %s on, and were taken as one market. "+
			"If they are not, give each a market column.", len(unnamed), unnamed[0].file))
	}
	var markets []*part
	for _, key := range slices.Sorted(maps.Keys(g.parts)) {
		merged, err := merge(g.parts[key])
		if err != nil {
			return nil, err
		}
		delete(g.parts, key)
		merged.tidy()
		markets, set.Markets = append(markets, merged), append(set.Markets, &merged.Table)
	}
	slices.SortFunc(set.Markets, func(a, b *Table) int { return strings.Compare(a.Market, b.Market) })
	joined, err := g.joiner.join(ctx, markets)
	if err != nil {
		return nil, err
	}
	set.Notices = slices.Concat(set.Notices, joined, oddCurves(set.Markets))
	return &set, nil
}
