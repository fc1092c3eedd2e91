package table

import (
	"errors"
	"fmt"
	"io"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"farebench/internal/phrase"
	"farebench/internal/table/celltext"
	"farebench/internal/table/headers"
	"farebench/internal/table/source"
	"farebench/internal/table/tableerr"
	"farebench/internal/table/values"
)

// A Reader streams the rows of one table.
type Reader struct {
	// Check, when set, rejects rows whose cells are readable but make no sense.
	// It must do nothing else: it is also used to try both orders of day and month.
	Check func(*Block)

	name    string
	options Options
	plan
	layout  *layout
	file    io.Closer
	states  []fieldState
	notices []string

	mismatch error // why the header does not serve; only for a reader of a File
}

// A plan is what it takes to parse a block. It does not change during Read.
type plan struct {
	fields     []Field
	indexes    []int    // each field's column, or -1
	headers    []string // the file's own, then those of the constants
	width      int      // the number of the file's own
	constants  []string
	firstData  []string // the first row with several numbers
	titles     []string // the Letters of the rows over the header
	delimiter  byte
	needsValue bool
	divisors   []float64 // by field: 100 for shares in per cent, -1 for days that count up, and else 1
}

func (p *plan) isRequired(field int) bool { return p.fields[field].Required }

// A fieldState is what the blocks so far have shown of a field.
type fieldState struct {
	values.Evidence
	guessed bool
	levels  []string
	codes   map[string]int32
}

// Open finds the table in a file, and matches its header to the fields.
// Folders named as a data warehouse names partitions, such as market=FRA-LHR, count as columns.
func Open(path string, fields []Field, o Options) (*Reader, error) {
	file, err := source.OpenFile(path)
	if err != nil {
		return nil, err
	}
	r, err := NewReader(path, file, fields, o)
	if err != nil {
		_ = file.Close() // only read from
		return nil, err
	}
	r.file = file
	return r, nil
}

// Holds returns nil if a file has a header with the required fields. It reads no more of the file than it must.
func Holds(path string, fields []Field, o Options) error {
	o.headOnly = true
	r, err := Open(path, fields, o)
	if errors.Is(err, ErrAmbiguous) {
		return nil
	} else if err != nil {
		return err
	}
	return r.Close()
}

// NewReader is Open for a pipe or bytes. The name is used in messages.
func NewReader(name string, data io.Reader, fields []Field, o Options) (*Reader, error) {
	readers, err := newReaders(name, data, fields, o)
	if err != nil {
		return nil, err
	}
	return readers[0], nil
}

// newReaders gives one reader, unless o asks for all sheets. A sheet's own error is then left in its reader.
func newReaders(name string, data io.Reader, fields []Field, o Options) ([]*Reader, error) {
	if err := o.Check(fields...); err != nil {
		return nil, err
	}
	in, err := source.NewInput(name, data, o.Encoding)
	if err != nil {
		return nil, err
	}
	return readersOf(in, fields, o)
}

func readersOf(in *source.Input, fields []Field, o Options) (readers []*Reader, err error) {
	if in.Type == source.Archive {
		return readersOfArchive(in, fields, o)
	}
	m := headers.NewMatcher(fields, o.Columns)
	m.Partitions, m.Constants = partitions(in.Name)
	layouts, err := openLayouts(in, m, o)
	if err != nil {
		return nil, err
	}
	for _, l := range layouts {
		if o.Dates == values.Serials1904 {
			l.epoch = values.Epoch1904
		}
		r := &Reader{name: in.Name, options: o, layout: l, notices: l.notices}
		if r.mismatch = r.bind(m); r.mismatch != nil && !o.allSheets {
			return nil, r.mismatch
		}
		readers = append(readers, r)
	}
	return readers, nil
}

// partitions reads the names and values of folders such as market=FRA-LHR.
func partitions(path string) (names, values []string) {
	for folder := range strings.SplitSeq(filepath.ToSlash(filepath.Dir(path)), "/") {
		name, value, found := strings.Cut(folder, "=")
		if plain, err := url.PathUnescape(value); found && err == nil {
			names, values = append(names, name), append(values, strings.TrimPrefix(plain, "__HIVE_DEFAULT_PARTITION__"))
		}
	}
	return names, values
}

func (r *Reader) bind(m *headers.Matcher) (err error) {
	l := r.layout
	if len(l.Names) > source.MaxColumns {
		return source.TooManyColumns(r.Name())
	}
	r.plan = plan{
		fields: m.Fields, headers: slices.Concat(l.Names, m.Partitions), width: len(l.Names),
		constants: m.Constants, delimiter: l.delimiter,
	}
	if !m.IsComplete(l.Header) && l.isHeaderless() {
		return tableerr.Wrap(ErrHeaderless, r.Name()+" has rows of data, but no header. Add a first row that names the columns.")
	}
	for i, f := range r.fields {
		l.Matches[i] = slices.DeleteFunc(l.Matches[i], func(index int) bool {
			return !f.Required && m.IsVague(i, r.headers[index]) && !r.holdsKind(i, index)
		})
	}
	if r.indexes, err = m.Columns(l.Matches, r.headers); err != nil {
		return fmt.Errorf("%s: %w", r.Name(), err)
	}
	if l.Score == 0 {
		return tableerr.Wrap(ErrNoHeader, fmt.Sprintf("%s: no column has a known name, such as %s. %s",
			r.Name(), phrase.List(headers.RoleNames(m.Fields[:min(len(m.Fields), 3)]), "or"), headers.Describe(l.Names)))
	}
	r.readTitles()
	r.states = make([]fieldState, len(r.fields))
	for i, f := range r.fields {
		r.states[i].guessed = r.Has(i) && m.IsVague(i, r.Header(i))
		switch _, named := m.Chosen[i]; {
		case named:
		case f.Within != "" && (!r.Has(i) || r.sharesColumn(i)):
			r.indexes[i], r.states[i].guessed = r.timestamps(f.Within), false
		case f.Role == "market" && !r.Has(i):
			r.indexes[i], r.states[i].guessed = r.airportPairs(), true
		}
		r.divisors = append(r.divisors, r.findDivisor(i))
		r.states[i].Possible = f.Kind.Allowed(r.options.formats())
		r.needsValue = r.needsValue || f.Required && f.Kind != Label
	}
	return nil
}

// fieldOf is the field that has a role, or -1.
func (r *Reader) fieldOf(role string) int {
	return slices.IndexFunc(r.fields, func(f Field) bool { return f.Role == role })
}

// OmitGuessedThird ignores a guessed column for the departure date, the booking date or the days between them, when the
// other two are sure. They give the third, so a guess could only do harm.
func (r *Reader) OmitGuessedThird() {
	horizon := []int{r.fieldOf("departure_date"), r.fieldOf("booking_date"), r.fieldOf("days_to_departure")}
	unsure := slices.DeleteFunc(horizon, func(field int) bool { return field >= 0 && r.Has(field) && !r.Guessed(field) })
	if len(unsure) == 1 && unsure[0] >= 0 {
		r.Omit(unsure[0])
	}
}

// sharesColumn reports whether a field has the same column as its Within role.
func (r *Reader) sharesColumn(field int) bool {
	within := r.fieldOf(r.fields[field].Within)
	return within >= 0 && r.indexes[within] == r.indexes[field]
}

// Close closes the file that Open opened.
func (r *Reader) Close() error {
	if r.file == nil {
		return nil
	}
	return r.file.Close()
}

// Has reports whether the table has a column for a field.
func (r *Reader) Has(field int) bool { return r.indexes[field] >= 0 }

// Guessed reports whether a field's column has only one of its vague names.
func (r *Reader) Guessed(field int) bool { return r.Has(field) && r.states[field].guessed }

// Omit makes Read pass over a field's column.
func (r *Reader) Omit(field int) { r.indexes[field] = -1 }

// Header is the header of a field's column.
func (r *Reader) Header(field int) string { return r.headers[r.indexes[field]] }

// Unused lists the headers of the columns that no field uses.
func (r *Reader) Unused() []string {
	var unused []string
	for index, header := range r.headers {
		if header != "" && !slices.Contains(r.indexes, index) {
			unused = append(unused, strings.Clone(header))
		}
	}
	return unused
}

// Unknown quotes those of the unused headers that are no name of any role.
func (r *Reader) Unknown() (quoted []string) {
	for _, header := range r.Unused() {
		if !headers.IsKnown(header) {
			quoted = append(quoted, celltext.Quote(header))
		}
	}
	return quoted
}

// Levels lists a field's labels so far, in the order of their first rows. An empty cell has the label "".
func (r *Reader) Levels(field int) []string { return r.states[field].levels }

// Currency is the currency that a field's cells name, if any.
func (r *Reader) Currency(field int) string { return r.states[field].Currency() }

// Notices lists what was assumed or left out, as sentences. It is complete after Read.
func (r *Reader) Notices() []string { return r.notices }

// Name names the file, and its sheet if it has sheets.
func (r *Reader) Name() string { return source.SheetPlace(r.name, r.layout.sheet) }

// locate gives the file or sheet that a row of the table lies on, and its number there.
func (r *Reader) locate(row int) (name string, rowThere int) {
	for _, c := range slices.Backward(r.layout.continued) {
		if row > c.after {
			return source.SheetPlace(r.name, c.sheet), row - c.offset
		}
	}
	return r.Name(), row
}

// Place names a cell for a message, given a number from Block.Row. With a field of -1 it names the row.
func (r *Reader) Place(row, field int) string {
	name, row := r.locate(row)
	switch {
	case field < 0 || !r.Has(field):
		return fmt.Sprintf("%s, row %d", name, row)
	case r.layout.sheet != "" && r.indexes[field] < r.width:
		return fmt.Sprintf("%s, cell %s%d (%s)", name, celltext.ColumnName(r.indexes[field]), row, celltext.Quote(r.Header(field)))
	}
	return fmt.Sprintf("%s, row %d, column %s", name, row, celltext.Quote(r.Header(field)))
}

// Format says, after Read, how a field's cells were written. It is empty for the plain ways.
func (r *Reader) Format(field int) string {
	if !r.Has(field) {
		return ""
	}
	return r.states[field].Describe(r.fields[field].Kind)
}

func (r *Reader) notice(format string, args ...any) {
	r.notices = append(r.notices, fmt.Sprintf(format, args...))
}
