package bookings

import (
	"errors"
	"slices"

	"farebench/internal/table"
)

// Recognise reports whether a file has the header of bookings in one of their forms, as a ladder has not.
// It is false for a file that cannot be read.
func Recognise(path string, o Options) bool { return lookForHeader(path, o) == nil }

func lookForHeader(path string, o Options) error {
	reading := o.reading()
	reading.Columns = slices.DeleteFunc(reading.Columns, func(c table.Column) bool { return !hasKey(roleNames[:newBookings+1], c.Role) })
	err := table.Holds(path, roleFields()[:newBookings+1], reading)
	if errors.Is(err, table.ErrNoHeader) && hasTable(path, o, func(t bookingsTable) bool {
		if t.unchosen != nil {
			return t.shape.ticket || t.isTicketsOrOffers() && (!t.Has(price) || !t.Has(t.count))
		}
		return t.hasPrices() && t.hasSales() || t.isTicketsOrOffers()
	}) {
		return nil
	}
	return err
}

// NeedsLadder reports whether any of the files and folders has classes and no prices, so that Options.Ladders must give
// the fares.
func NeedsLadder(paths []string, o Options) bool {
	files, _, _ := findFiles(paths, o) // Read reports what is wrong
	return slices.ContainsFunc(files, func(f file) bool {
		return !f.once && hasTable(f.path, o, func(t bookingsTable) bool { return t.shape.class && !t.shape.priced })
	})
}

func hasTable(path string, o Options, wanted func(bookingsTable) bool) bool {
	f, err := openFile(table.OpenHeaders, path, o, true)
	if err != nil {
		return false
	}
	defer f.Close() //nolint:errcheck // only read from
	return slices.ContainsFunc(f.Tables, func(r *table.Reader) bool {
		t, err := f.assignRoles(r)
		return err == nil && wanted(t)
	})
}

// An openedFile is a file's tables, and the options that they were opened with.
type openedFile struct {
	*table.File
	options  Options
	unchosen error // says that it lacks a header of --column, which the options then leave out
}

// openFile opens a file's tables. With mayBeHalf it does without the headers of --column that the file lacks, since
// they may be those of the other half of a pair of tickets and offers.
func openFile(open func(string, []table.Field, table.Options) (*table.File, error), path string, o Options, mayBeHalf bool) (openedFile, error) {
	f, err := open(path, o.fields(), o.reading())
	if err != nil || !mayBeHalf || !errors.Is(f.Tables[0].Mismatch(), table.ErrNoHeader) {
		return openedFile{File: f, options: o}, err
	}
	headers, _ := f.Tables[0].FirstRows()
	fewer := o
	fewer.Columns = slices.DeleteFunc(slices.Clone(o.Columns), func(c Column) bool { return c.Header != "" && !hasKey(headers, c.Header) })
	if len(fewer.Columns) == len(o.Columns) {
		return openedFile{File: f, options: o}, nil
	}
	unchosen := f.Tables[0].Mismatch()
	_ = f.Close() // only read from
	f, err = open(path, fewer.fields(), fewer.reading())
	return openedFile{f, fewer, unchosen}, err
}

// A Preview is the top of a table, for choosing the roles of its columns.
type Preview struct {
	Headers []string
	Roles   []string // of each column, where its header or --column gives it one
	Rows    [][]string
	// Problem says why the table cannot be read as bookings, and is nil if it can.
	Problem error
	// Paired says that the table could be read together with a second file, as tickets or as offers.
	Paired bool
}

// PreviewFile reads a file's header and first rows. Of a workbook it takes the sheet with the most known columns.
func PreviewFile(path string, o Options) (*Preview, error) {
	f, err := openFile(table.OpenHeaders, path, o, false)
	if err != nil {
		return nil, err
	}
	defer f.Close() //nolint:errcheck // only read from
	r := bestTable(f.Tables)
	p := &Preview{}
	p.Headers, p.Rows = r.FirstRows()
	p.Roles = make([]string, len(p.Headers))
	for role := roleCount - 1; role >= 0; role-- {
		if columns := r.Matches(role); len(columns) == 1 && columns[0] < len(p.Roles) {
			p.Roles[columns[0]] = roleNames[role]
		}
	}
	if at := slices.Index(p.Headers, guessedMarket(path, o)); at >= 0 && p.Headers[at] != "" {
		p.Roles[at] = roleNames[market]
	}
	t, err := f.assignRoles(r)
	if p.Problem = err; err == nil && len(f.Tables) == 1 {
		p.Problem, p.Paired = t.checkAlone(), t.isTicketsOrOffers()
	}
	return p, nil
}

// guessedMarket is the header of the market, which its cells may show. The reader looks at those only once it has the
// required columns, so none is required here.
func guessedMarket(path string, o Options) string {
	fields := roleFields()
	fields[price].Required, fields[newBookings].Required = false, false
	f, err := table.OpenHeaders(path, fields, o.reading())
	if err != nil {
		return ""
	}
	defer f.Close() //nolint:errcheck // only read from
	if r := bestTable(f.Tables); r.Mismatch() == nil && r.Has(market) {
		return r.Header(market)
	}
	return ""
}

func bestTable(tables []*table.Reader) *table.Reader {
	return slices.MaxFunc(tables, func(a, b *table.Reader) int { return a.Score() - b.Score() })
}
