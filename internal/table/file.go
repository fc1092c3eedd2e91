package table

import (
	"fmt"
	"io"

	"farebench/internal/table/headers"
	"farebench/internal/table/source"
	"farebench/internal/table/tableerr"
)

// A File is every table of one file, for a caller that chooses among a workbook's sheets itself.
type File struct {
	// Tables has a reader for each visible sheet with the required columns, or else for the file's likeliest table.
	// Ask each for its Mismatch before any other use.
	Tables []*Reader
	file   io.Closer
}

// OpenAll is Open for every table of a file.
func OpenAll(path string, fields []Field, o Options) (*File, error) {
	file, err := source.OpenFile(path)
	if err != nil {
		return nil, err
	}
	f, err := NewFile(path, file, fields, o)
	if err != nil {
		_ = file.Close() // only read from
		return nil, err
	}
	f.file = file
	return f, nil
}

// OpenHeaders is OpenAll for a caller that wants only the headers and the first rows.
func OpenHeaders(path string, fields []Field, o Options) (*File, error) {
	o.headOnly = true
	return OpenAll(path, fields, o)
}

// NewFile is OpenAll for a pipe or bytes. The name is used in messages.
func NewFile(name string, data io.Reader, fields []Field, o Options) (*File, error) {
	o.allSheets = true
	readers, err := newReaders(name, data, fields, o)
	if err != nil {
		return nil, err
	}
	return &File{Tables: readers}, nil
}

// Close closes the file that OpenAll opened.
func (f *File) Close() error {
	if f.file == nil {
		return nil
	}
	return f.file.Close()
}

// Mismatch is the error that Open would give for this table's header, or nil.
// A reader that has one serves only for Name, Sheet, Score, Matches and FirstRows.
func (r *Reader) Mismatch() error { return r.mismatch }

// Missing is the error for a field that the caller needs after all, and that has no column.
func (r *Reader) Missing(field int) error {
	return tableerr.Wrap(ErrNoHeader, fmt.Sprintf("%s: %s", r.Name(), headers.DescribeMissing(r.fields[field].Role, r.headers)))
}

// Sheet is the name of the table's worksheet, or empty.
func (r *Reader) Sheet() string { return r.layout.sheet }

// Score is higher for a table with more of the fields.
func (r *Reader) Score() int { return r.layout.Score }

// Matches lists the columns whose headers name a field best, counted from 0.
func (r *Reader) Matches(field int) []int { return r.layout.Matches[field] }

// FirstRows gives the headers and the first rows under them, as text.
func (r *Reader) FirstRows() (names []string, rows [][]string) { return r.layout.Names, r.layout.below }
