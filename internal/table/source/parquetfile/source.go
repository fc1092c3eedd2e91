// Package parquetfile reads Parquet files.
package parquetfile

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	"github.com/parquet-go/parquet-go/format"

	"farebench/internal/table/celltext"
	"farebench/internal/table/source"
	"farebench/internal/table/values"
)

// A Source hands out a Parquet file's rows, decoding only the columns that are wanted.
type Source struct {
	name         string
	file         *parquet.File
	columns      []*parquet.Column
	cursors      map[int]*cursor
	handed, rows int64
	size         int64
}

// recoverAsError turns the library's panics over a damaged file into errors.
func recoverAsError(name string, err *error) {
	if cause := recover(); cause != nil {
		*err = source.ReadError(name, fmt.Errorf("%v", cause))
	}
}

// Open reads the file's schema.
func Open(in *source.Input) (s *Source, err error) {
	defer recoverAsError(in.Name, &err)
	data, err := in.Section()
	if err != nil {
		return nil, err
	}
	file, err := parquet.OpenFile(data, data.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true), parquet.ReadBufferSize(64<<10),
		parquet.FileCompressionCodecs(codecs()...))
	if err != nil {
		return nil, source.ReadError(in.Name, err)
	}
	s = &Source{name: in.Name, file: file, cursors: map[int]*cursor{}, size: in.Size()}
	for _, group := range file.RowGroups() {
		s.rows += max(group.NumRows(), 0)
	}
	for _, c := range file.Root().Columns() {
		if c.Leaf() && !c.Repeated() { // lists and records are not read
			s.columns = append(s.columns, c)
		}
	}
	return s, nil
}

// Headers lists the names of the columns.
func (s *Source) Headers() []string {
	names := make([]string, len(s.columns))
	for i, c := range s.columns {
		names[i] = celltext.Trim(c.Name())
	}
	return names
}

// InUTC reports whether a column holds timestamps in UTC, which have lost their local time.
func (s *Source) InUTC(index int) bool {
	return index < len(s.columns) && inUTC(s.columns[index])
}

// FirstRows gives the text of the first rows, in the given columns.
func (s *Source) FirstRows(indexes []int) (_ [][]string, err error) {
	defer recoverAsError(s.name, &err)
	rows := make([][]string, min(s.rows, source.MaxTitleRows))
	for row := range rows {
		rows[row] = make([]string, len(s.columns))
	}
	cells := make([]values.Cell, len(rows))
	for _, index := range indexes {
		if index >= len(s.columns) {
			continue
		}
		if err := s.newCursor(index).read(cells); err != nil {
			return nil, source.ReadError(s.name, err)
		}
		for row, cell := range cells {
			rows[row][index] = cell.Format()
		}
	}
	return rows, nil
}

// Next implements source.Source.
func (s *Source) Next(spare source.Chunk, wanted []int) (_ source.Chunk, err error) {
	defer recoverAsError(s.name, &err)
	if s.handed == s.rows {
		return nil, io.EOF
	}
	p, ok := spare.(*chunk)
	if !ok {
		p = &chunk{columns: make([][]values.Cell, len(s.columns))}
	}
	p.rows = int(min(s.rows-s.handed, source.ChunkRows))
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
			return nil, source.ReadError(s.name, err)
		}
	}
	return p, nil
}

// BytesDone implements source.Source.
func (s *Source) BytesDone() int64 {
	return int64(float64(s.size) * float64(s.handed) / float64(max(s.rows, 1)))
}

// A cursor reads one column through all the row groups.
type cursor struct {
	groups  []parquet.RowGroup // yet to be opened
	column  int
	reader  parquet.ColumnChunkValueReader
	values  []parquet.Value
	convert func(parquet.Value) values.Cell
}

func (s *Source) newCursor(index int) *cursor {
	c := s.columns[index]
	return &cursor{groups: s.file.RowGroups(), column: c.Index(), convert: converter(c.Type()), values: make([]parquet.Value, 512)}
}

func (c *cursor) read(cells []values.Cell) error {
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
				cells[i] = values.Cell{}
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

type chunk struct {
	columns [][]values.Cell
	rows    int
}

func (p *chunk) Load() (int, error) { return p.rows, nil }

func (p *chunk) Fill(c *values.Column, index int) {
	last := values.Cell{Number: math.NaN()}
	for row, cell := range p.columns[index] {
		if c.Spec.Kind == values.Label && cell.Type != values.TextCell {
			if cell.Number != last.Number {
				last = values.Cell{Text: cell.Format(), Number: cell.Number}
			}
			cell = last
		}
		c.PutCell(row, cell)
	}
}

func (p *chunk) MarkSuspect([]bool) {}

func (p *chunk) Texts(buffer []string, _ int) []string { return buffer }

// An emptyTolerant codec accepts no bytes as the compressed form of no bytes. Some writers store a version 2 page that
// holds only nulls in that way.
type emptyTolerant struct{ compress.Codec }

func (c emptyTolerant) Decode(dst, src []byte) ([]byte, error) {
	if len(src) == 0 {
		return dst[:0], nil
	}
	return c.Codec.Decode(dst, src)
}

func codecs() (all []compress.Codec) {
	for _, code := range []format.CompressionCodec{format.Snappy, format.Gzip, format.Brotli, format.Zstd, format.Lz4, format.Lz4Raw} {
		all = append(all, emptyTolerant{parquet.LookupCompressionCodec(code)})
	}
	return all
}
