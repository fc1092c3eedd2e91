package table

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"
	"unsafe"
)

// chunkBytes is small enough for a chunk, its spans and its values to stay in a core's cache.
const chunkBytes = 64 << 10

// view reads bytes as text with no copy. Whatever outlives the bytes must be cloned.
func view(data []byte) string { return unsafe.String(unsafe.SliceData(data), len(data)) }

// A textSource cuts delimited text into chunks of whole rows.
type textSource struct {
	in        *input
	delimiter byte
	width     int    // of the header
	pending   []byte // read, and not yet handed out
	ended     bool
}

// fill reads until data holds size bytes or the file ends.
func (s *textSource) fill(data []byte, size int) ([]byte, error) {
	data = slices.Grow(data, max(size-len(data), 0))
	for len(data) < size && !s.ended {
		n, err := s.in.stream.Read(data[len(data):size])
		data = data[:len(data)+n]
		if s.ended = errors.Is(err, io.EOF); err != nil && !s.ended {
			return nil, readError(s.in.name, err)
		}
	}
	return data, nil
}

// newTextSource reads the start of a text. Start must be called before Next.
func newTextSource(in *input) (*textSource, error) {
	s := &textSource{in: in}
	head, err := s.fill(nil, chunkBytes)
	if err == nil && bytes.Count(head, []byte("\n")) <= maxTitleRows {
		head, err = s.fill(head, maxLineBytes)
	}
	if err != nil {
		return nil, err
	}
	if s.ended && isEmptyText(view(head)) {
		return nil, emptyFile(in.name)
	}
	s.pending = head
	return s, nil
}

// Delimiters lists the delimiters that the text might have, likeliest first.
func (s *textSource) Delimiters() []byte { return delimiters(view(s.pending)) }

// FirstRows cuts the rows among which the header may lie.
func (s *textSource) FirstRows(delimiter byte) [][]string {
	var r records
	r.split(view(s.pending), delimiter, maxTitleRows)
	return r.texts()
}

// Start sets the delimiter, and moves to the row below the header, which has the given number of cells.
func (s *textSource) Start(delimiter byte, headerRow, width int) error {
	var r records
	s.delimiter, s.width = delimiter, width
	s.pending = s.pending[r.split(view(s.pending), delimiter, headerRow+1):]
	if len(s.pending) == 0 && !s.ended {
		return fmt.Errorf("%s, row %d: %w", s.in.name, headerRow+1, errLongLine)
	}
	return nil
}

// openText finds the delimiter and the header, and leaves the source at the row below it.
func openText(in *input, m *matcher) (*layout, error) {
	s, err := newTextSource(in)
	if err != nil {
		return nil, err
	}
	best := &layout{source: s, epoch: epoch1900}
	for i, delimiter := range s.Delimiters() {
		rows := s.FirstRows(delimiter)
		if h := m.findHeading(rows); i == 0 || h.score > best.score || h.score == best.score && len(best.headers) == 1 {
			best.heading, best.delimiter, best.below = h, delimiter, rows[h.row+1:]
		}
		if best.score > len(m.fields)+1 {
			break
		}
	}
	return best, s.Start(best.delimiter, best.row, len(best.headers))
}

func emptyFile(name string) error {
	return wrapCause(ErrEmpty, name+" is empty. If it is an export, the export failed: make it again.")
}

var errOpenQuote = errors.New("a quotation mark opens a cell and is not closed at its end. Remove it, or close it.")

var errLongLine = fmt.Errorf("a row is longer than %d MB, the limit. Look for a quotation mark that is never closed.", maxLineBytes>>20)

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
		text, _ := clean(r.cell(row, column))
		texts = append(texts, text)
	}
	return texts
}

// delimiters lists the delimiters that the text might have, likeliest first.
// The likeliest is the one that cuts the most rows into the same number of cells.
func delimiters(text string) []byte {
	if declared := declaredDelimiter(text); declared != 0 {
		return []byte{declared}
	}
	var r records
	var found []byte
	var even [256]int
	for _, delimiter := range []byte("\t;|,") {
		r.split(text, delimiter, maxTitleRows)
		counts := map[int]int{}
		for row := range r.rows() {
			if width := r.width(row); width > 1 {
				counts[width] += 5
				if delimiter == ',' { // commas may as well be decimal marks or prose
					counts[width]--
				}
				even[delimiter] = max(even[delimiter], counts[width])
			}
		}
		if even[delimiter] > 0 {
			found = append(found, delimiter)
		}
	}
	slices.SortStableFunc(found, func(a, b byte) int { return cmp.Compare(even[b], even[a]) })
	// A table of one column has no delimiter, whatever commas its numbers hold.
	return append(found, '\t')
}

// declaredDelimiter is that of a first line such as sep=; and else 0.
func declaredDelimiter(text string) byte {
	line := strings.TrimPrefix(text, `"`)
	if len(line) < 5 || !strings.EqualFold(line[:4], "sep=") || line[4] >= utf8.RuneSelf || strings.ContainsAny(line[4:5], "\r\n\" ") {
		return 0
	}
	return line[4]
}

func (s *textSource) next(spare piece, _ []int) (piece, error) {
	p, ok := spare.(*textPiece)
	if !ok {
		p = &textPiece{delimiter: s.delimiter, headerWidth: s.width}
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
		case size >= maxLineBytes:
			return nil, errLongLine
		}
	}
}

func (s *textSource) done() int64 { return s.in.stored.bytes.Load() - int64(len(s.pending)) }

// A textPiece is one chunk of delimited text.
type textPiece struct {
	data        []byte
	delimiter   byte
	headerWidth int
	records
}

func (p *textPiece) load() (int, error) {
	if text := view(p.data); strings.Contains(text, `"`) {
		p.split(text, p.delimiter, maxRows)
	} else {
		p.splitUnquoted(text, p.delimiter)
	}
	if p.broken > 0 {
		return p.broken - 1, errOpenQuote
	}
	if last := p.rows() - 1; p.cutShort(last) {
		return last, errors.New("the file ends in the middle of this row, so it was cut short. Copy or export it again.")
	}
	return p.rows(), nil
}

// cutShort reports whether the text ends within a row that starts like the full one before it.
func (p *textPiece) cutShort(last int) bool {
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
		if own, above := p.cell(last, column), p.cell(last-1, column); own != "" && above != "" && isDigit(own[0]) && isDigit(above[0]) {
			numbers++
		}
	}
	return p.width(last-1) >= p.headerWidth && !IsTotal(first) && (first != "" && strings.HasPrefix(p.cell(last-1, 0), first) || numbers > 1)
}

func (p *textPiece) fill(c *column, index int) {
	text, spans, from := p.text, p.spans, int32(0)
	above, kind := "", c.spec.Kind
	for row, to := range p.firsts[1:] {
		cell := cellOf(text, spans[from:to], index)
		switch from = to; kind {
		case Number, Money:
			c.putNumber(row, cell)
		case Label:
			c.putLabel(row, cell)
		default:
			// A flight's date and time stay the same for many rows.
			if row == 0 || cell != above || !c.repeat(row) {
				c.put(row, cell)
			}
			above = cell
		}
	}
}

func (p *textPiece) markOdd(odd []bool) {
	last := ""
	for row := range odd {
		first := p.cell(row, 0)
		if p.width(row) != p.headerWidth || first == "" {
			odd[row] = true
		} else if first != last && !isDigit(first[0]) {
			if odd[row] = odd[row] || IsTotal(first); !odd[row] {
				last = first
			}
		}
	}
}

func (p *textPiece) texts(buffer []string, row int) []string { return p.appendTexts(buffer, row) }
