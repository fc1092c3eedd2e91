package bookings

import (
	"context"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"farebench/internal/filepattern"
	"farebench/internal/table"
)

// A file is one that is to be read.
type file struct {
	path string
	size int64 // 0 for a pipe
	once bool  // it cannot be read a second time
}

// findFiles turns files and folders into the files with bookings, each once.
func findFiles(paths []string, o Options) (files []file, notices []string, err error) {
	if err := o.Check(); err != nil {
		return nil, nil, err
	}
	if len(paths) == 0 {
		return nil, nil, errors.New("no bookings were given. Name a file or a folder.")
	}
	for _, path := range filepattern.Expand(paths) {
		info, err := os.Stat(path)
		switch {
		case err != nil && path == "-":
			return nil, nil, errors.New("bookings are not read from \"-\". Name a file, or /dev/stdin where the system has one.")
		case err != nil: // opening it will say what is wrong
			files = append(files, file{path: path})
		case info.IsDir():
			found, passed, err := searchFolder(path, o)
			if err != nil {
				return nil, nil, err
			}
			files, notices = append(files, found...), append(notices, passed...)
		case info.Mode().IsRegular():
			files = append(files, file{path: path, size: info.Size()})
		default:
			files = append(files, file{path: path, once: true})
		}
	}
	if len(files) > 1 || files[0].path != paths[0] { // one file that was named is read, whatever a log says of it
		var dropped []string
		if files, dropped, err = dropReplaced(files); err != nil {
			return nil, nil, err
		}
		notices = append(notices, dropped...)
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(files, func(f file) bool {
		resolved, _ := filepath.Abs(f.path) // empty at worst, and then the file cannot be opened either
		if target, err := filepath.EvalSymlinks(resolved); err == nil {
			resolved = target
		}
		twice := seen[resolved]
		if seen[resolved] = true; twice {
			notices = append(notices, f.path+" was given twice, and was read once.")
		}
		return twice
	}), notices, nil
}

// A Batch is some files that share no market with any other batch, and so can be read and fitted alone.
type Batch struct {
	Paths []string
	Bytes int64

	notices []string // about files that were passed over; they are on the first batch
	files   []file
	joiner  *joiner
}

// Read reads the batch, with the options that it was made with. The first batch's set says which files were passed over.
// The batches of one call share their dated series, and must be read one at a time.
func (b Batch) Read(ctx context.Context, progress func(Progress)) (*Set, error) {
	g := newSetBuilder(b.joiner, progress)
	g.set.Notices = slices.Clone(b.notices)
	if err := g.readFiles(ctx, b.files); err != nil {
		return nil, err
	}
	return g.finish(ctx)
}

// Batches groups files and the files of folders by the markets in them. With several files it reads their market columns,
// and tells progress, which may be nil, of the bytes but of no rows.
func Batches(ctx context.Context, paths []string, o Options, progress func(Progress)) ([]Batch, error) {
	files, notices, err := findFiles(paths, o)
	if err != nil {
		return nil, err
	}
	groups := make([]int, len(files)) // each file's group is named after its first file
	if len(files) > 1 && !slices.ContainsFunc(files, func(f file) bool { return f.once }) {
		if groups, err = groupByMarket(ctx, files, o, progress); err != nil {
			return nil, err
		}
	}
	var batches []Batch
	batchOf, j := map[int]int{}, newJoiner(o)
	for i, f := range files {
		if _, ok := batchOf[groups[i]]; !ok {
			batchOf[groups[i]], batches = len(batches), append(batches, Batch{joiner: j})
		}
		b := &batches[batchOf[groups[i]]]
		b.Paths, b.Bytes, b.files = append(b.Paths, f.path), b.Bytes+f.size, append(b.files, f)
	}
	batches[0].notices = notices
	return batches, nil
}

// groupByMarket gives each file the number of its group. A file with no rows joins one that has some.
func groupByMarket(ctx context.Context, files []file, o Options, progress func(Progress)) ([]int, error) {
	groups := make([]int, len(files))
	root := func(i int) int {
		for groups[i] != i {
			groups[i], i = groups[groups[i]], groups[i]
		}
		return i
	}
	firstWith := map[string]int{}
	var empty []int
	withRows := 0
	var scanned Progress
	for _, f := range files {
		scanned.Total += f.size
	}
	for i, f := range files {
		groups[i] = i
		markets, err := scanMarkets(ctx, f.path, o)
		if err != nil {
			return nil, err
		}
		if scanned.Bytes += f.size; progress != nil {
			progress(scanned)
		}
		if len(markets) == 0 {
			empty = append(empty, i)
		}
		for key := range markets {
			if first, ok := firstWith[key]; ok {
				groups[root(i)] = root(first)
			} else {
				firstWith[key], withRows = i, i
			}
		}
	}
	for _, i := range empty {
		groups[i] = root(withRows)
	}
	for i := range groups {
		groups[i] = root(i)
	}
	return groups, nil
}

// scanMarkets reads only a file's markets. Bad rows are left for the full read to report.
func scanMarkets(ctx context.Context, path string, o Options) (map[string]*part, error) {
	o.SkipBadRows = true
	f, err := openFile(table.OpenAll, path, o, true)
	if err != nil {
		return nil, err
	}
	defer f.Close() //nolint:errcheck // only read from
	tables, _, err := chooseTables(f, path)
	if err != nil {
		return nil, err
	}
	found := map[string]*part{}
	for _, t := range tables {
		for field := range o.fields() {
			if field != market && field != origin && field != destination {
				t.Omit(field)
			}
		}
		markets := marketIndex{unnamed: t.market}
		err := t.Read(ctx, func(b *table.Block) error {
			return markets.eachRun(t.Reader, b, func(*part, int, int) error { return nil })
		})
		if err != nil {
			return nil, err
		}
		maps.Copy(found, markets.byKey)
	}
	return found, nil
}
