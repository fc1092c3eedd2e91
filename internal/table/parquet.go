package table

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/parquet-go/parquet-go"
)

// A parquetSource hands out a Parquet file's rows, decoding only the columns that are wanted.
type parquetSource struct {
	name         string
	file         *parquet.File
	columns      []*parquet.Column
	cursors      map[int]*cursor
	handed, rows int64
	size         int64
}

// guardParquet turns the library's panics over a damaged file into errors.
func guardParquet(name string, err *error) {
	if cause := recover(); cause != nil {
		*err = readError(name, fmt.Errorf("%v", cause))
	}
}

// newParquetSource reads the file's schema.
func newParquetSource(in *input) (s *parquetSource, err error) {
	defer guardParquet(in.name, &err)
	data, err := in.section()
	if err != nil {
		return nil, err
	}
	file, err := parquet.OpenFile(data, data.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true), parquet.ReadBufferSize(64<<10))
	if err != nil {
		return nil, readError(in.name, err)
	}
	s = &parquetSource{name: in.name, file: file, cursors: map[int]*cursor{}, size: in.size()}
	for _, group := range file.RowGroups() {
		s.rows += max(group.NumRows(), 0)
	}
	for _, c := range file.Root().Columns() {
		if c.Leaf() && !c.Repeated() { // a list or a record is no cell
			s.columns = append(s.columns, c)
		}
	}
	return s, nil
}

// Headers lists the names of the columns.
func (s *parquetSource) Headers() []string {
	names := make([]string, len(s.columns))
	for i, c := range s.columns {
		names[i] = tidy(c.Name())
	}
	return names
}

// InUTC reports whether a column holds timestamps in UTC, which have lost their local time.
func (s *parquetSource) InUTC(index int) bool {
	return index < len(s.columns) && inUTC(s.columns[index])
}

func openParquet(in *input, m *matcher) (*layout, error) {
	s, err := newParquetSource(in)
	if err != nil {
		return nil, err
	}
	l := &layout{heading: m.findHeading([][]string{s.Headers()}), source: s, epoch: epoch1900}
	l.row = -1 // the header takes no row
	if l.below, err = s.sample(slices.Concat(l.found...)); err != nil {
		return nil, err
	}
	for _, index := range slices.Compact(slices.Concat(l.found...)) {
		if !s.InUTC(index) {
			continue
		}
		if at := slices.IndexFunc(l.below, func(row []string) bool { return len(row[index]) > len("2026-01-15") }); at >= 0 {
			l.notices = append(l.notices, fmt.Sprintf("%s: column %s holds moments in UTC, such as %s, and was read so. "+
				"If that is another day or hour in local time, export local dates and times.", in.name, quote(l.headers[index]), l.below[at][index]))
		}
	}
	return l, nil
}

// sample gives the text of the first rows, in the given columns.
func (s *parquetSource) sample(indexes []int) (_ [][]string, err error) {
	defer guardParquet(s.name, &err)
	rows := make([][]string, min(s.rows, maxTitleRows))
	for row := range rows {
		rows[row] = make([]string, len(s.columns))
	}
	cells := make([]Cell, len(rows))
	for _, index := range indexes {
		if index >= len(s.columns) {
			continue
		}
		if err := s.newCursor(index).read(cells); err != nil {
			return nil, readError(s.name, err)
		}
		for row, cell := range cells {
			rows[row][index] = cell.written()
		}
	}
	return rows, nil
}

func (s *parquetSource) next(spare piece, wanted []int) (_ piece, err error) {
	defer guardParquet(s.name, &err)
	if s.handed == s.rows {
		return nil, io.EOF
	}
	p, ok := spare.(*parquetPiece)
	if !ok {
		p = &parquetPiece{columns: make([][]Cell, len(s.columns))}
	}
	p.rows = int(min(s.rows-s.handed, pieceRows))
	s.handed += int64(p.rows)
	for i, index := range wanted {
		if index < 0 || index >= len(s.columns) || slices.Contains(wanted[:i], index) {
			continue
		}
		if s.cursors[index] == nil {
			s.cursors[index] = s.newCursor(index)
		}
		p.columns[index] = slices.Grow(p.columns[index][:0], p.rows)[:p.rows]
		if err := s.cursors[index].read(p.columns[index]); err != nil {
			return nil, readError(s.name, err)
		}
	}
	return p, nil
}

func (s *parquetSource) done() int64 {
	return int64(float64(s.size) * float64(s.handed) / float64(max(s.rows, 1)))
}

// A cursor reads one column through all the row groups.
type cursor struct {
	groups  []parquet.RowGroup // yet to be opened
	column  int
	reader  parquet.ColumnChunkValueReader
	values  []parquet.Value
	convert func(parquet.Value) Cell
}

func (s *parquetSource) newCursor(index int) *cursor {
	c := s.columns[index]
	return &cursor{groups: s.file.RowGroups(), column: c.Index(), convert: converter(c.Type()), values: make([]parquet.Value, 512)}
}

func (c *cursor) read(cells []Cell) error {
	for len(cells) > 0 {
		if c.reader == nil {
			if len(c.groups) == 0 {
				return errors.New("a column is shorter than the table")
			}
			c.reader, c.groups = parquet.NewColumnChunkValueReader(c.groups[0].ColumnChunks()[c.column]), c.groups[1:]
		}
		n, err := c.reader.ReadValues(c.values[:min(len(c.values), len(cells))])
		for i, value := range c.values[:n] {
			if value.IsNull() {
				cells[i] = Cell{}
			} else {
				cells[i] = c.convert(value)
			}
		}
		if cells = cells[n:]; errors.Is(err, io.EOF) {
			err, c.reader = c.reader.Close(), nil
		} else if n == 0 && err == nil {
			err = io.ErrNoProgress
		}
		if err != nil {
			return err
		}
	}
	return nil
}

type parquetPiece struct {
	columns [][]Cell
	rows    int
}

func (p *parquetPiece) load() (int, error) { return p.rows, nil }

func (p *parquetPiece) fill(c *column, index int) {
	last := Cell{Number: math.NaN()}
	for row, cell := range p.columns[index] {
		if c.spec.Kind == Label && cell.Type != TextCell {
			if cell.Number != last.Number {
				last = Cell{Text: cell.written(), Number: cell.Number}
			}
			cell = last
		}
		c.putCell(row, cell)
	}
}

func (p *parquetPiece) markOdd([]bool) {}

func (p *parquetPiece) texts(buffer []string, _ int) []string { return buffer }
