package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A source hands out a file piece by piece, in order.
type source interface {
	// next ends with io.EOF. It may use a spare piece again, and leave out all but the wanted columns.
	next(spare piece, wanted []int) (piece, error)
	// done is the number of the file's bytes handed out so far.
	done() int64
}

// A piece is a run of rows that can be read on any core.
type piece interface {
	// load gives the number of rows, or else an error and the number of rows before it.
	load() (int, error)
	// fill puts every row's cell in the file's column of that index.
	fill(c *column, index int)
	// markOdd marks the rows that may be no data, by their shape or first cell.
	markOdd(odd []bool)
	// texts appends a row's cleaned cells, or nothing if the file can only hold data.
	texts(buffer []string, row int) []string
}

// A Block is a run of a table's rows. It is valid only during the call that it is passed to.
// Fields are counted as they were given to Open.
type Block struct {
	piece   piece
	columns []*column // nil for a field with no column
	base    int       // rows of the file before the block
	span    int       // rows of the file in it, kept or not
	rows    []int32   // the kept ones
	faults  []fault
	asides  []aside
	done    int64
	err     error
	odd     []bool
}

// A fault is a bad cell, or a bad row if it has no field.
type fault struct {
	row     int
	field   int
	problem string
}

// An aside is a row that holds no data, and is not empty.
type aside struct {
	row    int
	role   rowRole
	text   string
	faults []fault // what is wrong with a note, should it turn out to stand among the data
}

type rowRole uint8

const (
	dataRow rowRole = iota
	emptyRow
	totalRow
	headerRow // the header again, as in files joined end to end
	noteRow   // units or a footer
)

// Len is the number of rows.
func (b *Block) Len() int { return len(b.rows) }

// Row is the number that a spreadsheet shows beside the block's row i.
func (b *Block) Row(i int) int { return b.base + int(b.rows[i]) + 1 }

// Done is about the number of the file's bytes up to the end of this block.
func (b *Block) Done() int64 { return b.done }

// Values gives a field that is no label, with NaN for an empty cell. It is nil if the table lacks the field.
func (b *Block) Values(field int) []float64 {
	if b.columns[field] == nil {
		return nil
	}
	return b.columns[field].values
}

// Codes gives a label field, as indexes into Reader.Levels. It is nil if the table lacks the field.
func (b *Block) Codes(field int) []int32 {
	if b.columns[field] == nil {
		return nil
	}
	return b.columns[field].codes
}

// Reject lets Reader.Check make a bad row of row i. The problem is a sentence or two: the cause, then the remedy.
func (b *Block) Reject(i, field int, problem string) {
	b.faults = append(b.faults, fault{int(b.rows[i]), field, problem})
}

// parse reads the block's piece. It needs nothing from other blocks.
func (b *Block) parse(p *plan) {
	b.rows, b.faults, b.asides = b.rows[:0], b.faults[:0], b.asides[:0]
	if b.span, b.err = b.piece.load(); b.err != nil {
		return
	}
	b.odd = slices.Grow(b.odd[:0], b.span)[:b.span]
	clear(b.odd)
	b.piece.markOdd(b.odd)
	for field, c := range b.columns {
		if c != nil {
			b.fill(c, field, p)
		}
	}
	b.markValueless()
	b.sortRows(p)
}

func (b *Block) fill(c *column, field int, p *plan) {
	c.reset(b.span)
	if index := p.indexes[field]; index < p.width {
		b.piece.fill(c, index)
	} else {
		for row := range b.span {
			c.put(row, p.constants[index-p.width])
		}
	}
	for _, f := range c.faults {
		b.faults, b.odd[f.row] = append(b.faults, fault{f.row, field, f.problem}), true
	}
	if len(c.totals) > 0 {
		for row, code := range c.codes {
			b.odd[row] = b.odd[row] || slices.Contains(c.totals, code)
		}
	}
}

// markValueless marks the rows with no number, date or time.
func (b *Block) markValueless() {
	first := slices.IndexFunc(b.columns, func(c *column) bool { return c != nil && c.field.Kind != Label })
	if first < 0 {
		return
	}
	for row, value := range b.columns[first].values {
		if value != value && !b.hasValue(row) { //nolint:gocritic,staticcheck // the test for NaN
			b.odd[row] = true
		}
	}
}

func (b *Block) hasValue(row int) bool {
	return slices.ContainsFunc(b.columns, func(c *column) bool { return c != nil && c.field.Kind != Label && !c.empty(row) })
}

// sortRows keeps the good rows of data, and parts the others into faults and asides.
func (b *Block) sortRows(p *plan) {
	slices.SortStableFunc(b.faults, func(x, y fault) int { return cmp.Compare(x.row, y.row) })
	waiting := slices.Clone(b.faults)
	b.faults, b.rows = b.faults[:0], slices.Grow(b.rows, b.span)
	var texts []string
	for row, odd := range b.odd {
		if !odd {
			b.rows = append(b.rows, int32(row))
			continue
		}
		count := 0
		for count < len(waiting) && waiting[count].row == row {
			count++
		}
		faults := waiting[:count:count]
		waiting, texts = waiting[count:], b.piece.texts(texts[:0], row)
		switch role := b.roleOf(row, texts, len(faults), p); {
		case role == emptyRow:
		case role != dataRow:
			b.asides = append(b.asides, aside{row, role, strings.Clone(strings.Join(strings.Fields(strings.Join(texts, " ")), " ")), faults})
		case p.delimiter != 0 && len(texts) > p.width && filled(texts[p.width:]) > 0:
			b.faults = append(b.faults, fault{row, -1, fmt.Sprintf(
				"the row has %d cells, and the header %d. Put quotation marks around any cell that holds a %q.",
				len(texts), p.width, string(p.delimiter))})
		case len(faults) > 0:
			b.faults = append(b.faults, faults...)
		default:
			b.rows = append(b.rows, int32(row))
		}
	}
	if len(b.rows) < b.span {
		b.keepColumns(b.rows)
	}
}

func (b *Block) keepColumns(rows []int32) {
	for _, c := range b.columns {
		if c != nil {
			c.keep(rows)
		}
	}
}

// roleOf tells what an odd row is.
func (b *Block) roleOf(row int, texts []string, faults int, p *plan) rowRole {
	first := slices.IndexFunc(texts, func(text string) bool { return text != "" })
	switch {
	case len(texts) == 0:
		return dataRow
	case first < 0:
		return emptyRow
	case b.isTotal(row, texts, first, p):
		return totalRow
	case b.hasValue(row):
		return dataRow
	case slices.EqualFunc(texts[:min(len(texts), p.width)], p.headers[:p.width], func(a, b string) bool { return Key(a) == Key(b) }):
		return headerRow
	}
	cells := filled(texts)
	prose := cells == 1 && p.width > 2 && strings.ContainsAny(texts[first], " :`#")
	units := faults > 0 && !slices.ContainsFunc(texts, func(text string) bool { return !isUnit(text) })
	if prose || units || faults > 1 || 2*cells <= p.width && (faults > 0 || p.needsValue) {
		return noteRow
	}
	return dataRow
}

// isTotal asks more of "Total Wine" than of "Total": it must also lack a cell that a row of data would have.
func (b *Block) isTotal(row int, texts []string, first int, p *plan) bool {
	label := ""
	if IsTotal(texts[first]) {
		label = texts[first]
	}
	gaps := false
	for field, c := range b.columns {
		if c == nil {
			continue
		}
		if index := p.indexes[field]; index < len(texts) && (c.empty(row) || c.field.Kind == Label) && IsTotal(texts[index]) {
			label = texts[index]
		}
		gaps = gaps || c.empty(row) && (c.field.Required || c.field.Kind != Money && c.field.Kind != Number)
	}
	return label != "" && (gaps || isOnlyTotal(label))
}

// dropRejected removes the rows of the faults from the given one on.
func (b *Block) dropRejected(from int) {
	if len(b.faults) == from {
		return
	}
	clear(b.odd)
	for _, f := range b.faults[from:] {
		b.odd[f.row] = true
	}
	var kept []int32
	for i, row := range b.rows {
		if !b.odd[row] {
			kept = append(kept, int32(i))
		}
	}
	b.rows = gather(b.rows, kept)
	b.keepColumns(kept)
}
