// Package text reads text whose columns are separated by a delimiter or by spaces.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unsafe"

	"farebench/internal/table/celltext"
	"farebench/internal/table/source"
	"farebench/internal/table/values"
)

func isEmptyText(text string) bool {
	return strings.TrimFunc(text, func(r rune) bool { return celltext.IsPadding(r) || r == ',' || r == ';' }) == ""
}

// chunkBytes is small enough for a chunk, its spans and its values to stay in a core's cache.
const chunkBytes = 64 << 10

// view reads bytes as text with no copy. Whatever outlives the bytes must be cloned.
func view(data []byte) string { return unsafe.String(unsafe.SliceData(data), len(data)) }

// A Source cuts delimited text into chunks of whole rows.
type Source struct {
	in        *source.Input
	stream    io.Reader
	delimiter byte
	width     int    // of the header
	pending   []byte // read, and not yet handed out
	ended     bool
}

// fill reads until data holds size bytes or the file ends.
func (s *Source) fill(data []byte, size int) ([]byte, error) {
	data = slices.Grow(data, max(size-len(data), 0))
	for len(data) < size && !s.ended {
		n, err := s.stream.Read(data[len(data):size])
		data = data[:len(data)+n]
		if s.ended = errors.Is(err, io.EOF); err != nil && !s.ended {
			return nil, source.ReadError(s.in.Name, err)
		}
	}
	return data, nil
}

// Open reads the start of a text. Start must be called before Next.
func Open(in *source.Input) (*Source, error) {
	s := &Source{in: in, stream: in.Stream}
	head, err := s.fill(nil, chunkBytes)
	if err == nil && bytes.Count(head, []byte("\n")) <= source.MaxTitleRows {
		head, err = s.fill(head, source.MaxLineBytes)
	}
	if err != nil {
		return nil, err
	}
	if s.ended && isEmptyText(view(head)) {
		return nil, source.EmptyFile(in.Name)
	}
	s.pending = head
	return s, nil
}

// Delimiters lists the delimiters that the text might have, likeliest first.
func (s *Source) Delimiters() []byte { return delimiters(view(s.pending)) }

// FirstRows cuts the rows among which the header may lie.
func (s *Source) FirstRows(delimiter byte) [][]string {
	var r records
	r.split(view(s.pending), delimiter, source.MaxTitleRows)
	return r.texts()
}

// Start sets the delimiter, and moves to the row below the header, which has the given number of cells.
func (s *Source) Start(delimiter byte, headerRow, width int) error {
	var r records
	s.delimiter, s.width = delimiter, width
	s.pending = s.pending[r.split(view(s.pending), delimiter, headerRow+1):]
	if len(s.pending) == 0 && !s.ended {
		return fmt.Errorf("%s, row %d: %w", s.in.Name, headerRow+1, ErrLongLine)
	}
	return nil
}

// ErrLongLine names no place, which only the caller of Next knows.
var ErrLongLine = fmt.Errorf("a row is longer than %d MB, the limit. Look for a quotation mark that is never closed.", source.MaxLineBytes>>20)

// texts gives every row's cleaned cells.
func (r *records) texts() [][]string {
	rows := make([][]string, r.rows())
	for i := range rows {
		rows[i] = r.appendTexts(nil, i)
	}
	return rows
}

func (r *records) appendTexts(texts []string, row int) []string {
	texts = slices.Grow(texts, r.width(row))
	for column := range r.width(row) {
		text, _ := celltext.Clean(r.cell(row, column))
		texts = append(texts, text)
	}
	return texts
}

// Next implements source.Source.
func (s *Source) Next(spare source.Chunk, _ []int) (source.Chunk, error) {
	p, ok := spare.(*chunk)
	if !ok {
		p = &chunk{delimiter: s.delimiter, headerWidth: s.width}
	}
	data := append(slices.Grow(p.data[:0], chunkBytes), s.pending...)
	for size := chunkBytes; ; size *= 2 {
		var err error
		if data, err = s.fill(data, size); err != nil {
			return nil, err
		}
		whole := len(data)
		if !s.ended {
			whole = wholeRows(view(data), s.delimiter)
		}
		switch {
		case whole > 0:
			p.data, s.pending = data[:whole], append(s.pending[:0], data[whole:]...)
			return p, nil
		case s.ended:
			return nil, io.EOF
		case size >= source.MaxLineBytes:
			return nil, ErrLongLine
		}
	}
}

// BytesDone implements source.Source.
func (s *Source) BytesDone() int64 { return s.in.BytesRead() - int64(len(s.pending)) }

// A chunk is one chunk of delimited text.
type chunk struct {
	data        []byte
	delimiter   byte
	headerWidth int
	records
}

func (p *chunk) Load() (int, error) {
	if text := view(p.data); strings.Contains(text, `"`) {
		p.split(text, p.delimiter, source.MaxRows)
		if row, err := p.checkQuotes(p.delimiter, p.headerWidth); err != nil {
			return row, err
		}
	} else {
		p.splitUnquoted(text, p.delimiter)
	}
	if last := p.rows() - 1; p.cutShort(last) {
		return last, errors.New("the file ends in the middle of this row, so it was cut short. Copy or export it again.")
	}
	return p.rows(), nil
}

// cutShort reports whether the text ends within a row that starts like the full one before it.
func (p *chunk) cutShort(last int) bool {
	if end := p.data[len(p.data)-1]; end == '\n' || end == '\r' || last < 1 || p.width(last) >= p.headerWidth {
		return false
	}
	for row := range last {
		if p.width(row) > 1 && p.width(row) < p.headerWidth {
			return false // this file leaves out empty cells at the end of a row
		}
	}
	first, numbers := p.cell(last, 0), 0
	for column := range p.width(last) {
		if own, above := p.cell(last, column), p.cell(last-1, column); own != "" && above != "" && celltext.IsDigit(own[0]) && celltext.IsDigit(above[0]) {
			numbers++
		}
	}
	return p.width(last-1) >= p.headerWidth && !celltext.IsTotal(first) && (first != "" && strings.HasPrefix(p.cell(last-1, 0), first) || numbers > 1)
}

func (p *chunk) Fill(c *values.Column, index int) {
	text, spans, from := p.text, p.spans, int32(0)
	above, kind := "", c.Spec.Kind
	for row, to := range p.firsts[1:] {
		cell := cellOf(text, spans[from:to], index)
		switch from = to; kind {
		case values.Number, values.Money:
			c.PutNumber(row, cell)
		case values.Label:
			c.PutLabel(row, cell)
		default:
			// A flight's date and time stay the same for many rows.
			if row == 0 || cell != above || !c.Repeat(row) {
				c.Put(row, cell)
			}
			above = cell
		}
	}
}

func (p *chunk) MarkSuspect(suspect []bool) {
	last := ""
	for row := range suspect {
		first := p.cell(row, 0)
		if p.width(row) != p.headerWidth || first == "" {
			suspect[row] = true
		} else if first != last && !celltext.IsDigit(first[0]) {
			if suspect[row] = suspect[row] || celltext.IsTotal(first); !suspect[row] {
				last = first
			}
		}
	}
}

func (p *chunk) Texts(buffer []string, row int) []string { return p.appendTexts(buffer, row) }
