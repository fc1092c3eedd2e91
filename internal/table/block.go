package table

import (
	"fmt"
	"math"
	"slices"

	"farebench/internal/table/celltext"
	"farebench/internal/table/source"
	"farebench/internal/table/values"
)

// A Block is a run of a table's rows. It is valid only during the call that it is passed to.
// Fields are counted as they were given to Open.
type Block struct {
	chunk   source.Chunk
	columns []*values.Column // nil for a field with no column
	base    int              // rows of the file before the block
	span    int              // rows of the file in it, kept or not
	rows    []int32          // the kept ones
	faults  []rowError
	nonData []nonDataRow
	sum     int      // the row of MarkSum, counted from 1
	short   rowCount // rows with fewer cells than the header
	done    int64
	err     error
	suspect []bool
}

// A rowError is a bad cell, or a bad row if it has no field.
type rowError struct {
	row     int
	field   int
	problem string
}

// Len is the number of rows.
func (b *Block) Len() int { return len(b.rows) }

// Row is the number that a spreadsheet shows beside the block's row i.
func (b *Block) Row(i int) int { return b.base + int(b.rows[i]) + 1 }

// Done is about the number of the file's bytes up to the end of this block.
func (b *Block) Done() int64 { return b.done }

// Values gives a field of numbers, dates or times, with NaN for an empty cell. It is nil if the table lacks the field.
func (b *Block) Values(field int) []float64 {
	if b.columns[field] == nil {
		return nil
	}
	return b.columns[field].Values
}

// Codes gives a label field, as indexes into Reader.Levels. It is nil if the table lacks the field.
func (b *Block) Codes(field int) []int32 {
	if b.columns[field] == nil {
		return nil
	}
	return b.columns[field].Codes
}

// Reject lets Reader.Check make a bad row of row i. The problem is a sentence or two: the cause, then the remedy.
func (b *Block) Reject(i, field int, problem string) {
	b.faults = append(b.faults, rowError{int(b.rows[i]), field, problem})
}

// MarkSum lets Reader.Check leave out row i as a total, though no label says so.
func (b *Block) MarkSum(i int) { b.sum = int(b.rows[i]) + 1 }

// parse reads the block's chunk. It needs nothing from other blocks.
func (b *Block) parse(p *plan) {
	b.rows, b.faults, b.nonData, b.short = b.rows[:0], b.faults[:0], b.nonData[:0], rowCount{}
	b.sum = 0
	if b.span, b.err = b.chunk.Load(); b.err != nil {
		return
	}
	b.suspect = slices.Grow(b.suspect[:0], b.span)[:b.span]
	clear(b.suspect)
	b.chunk.MarkSuspect(b.suspect)
	for field, c := range b.columns {
		if c != nil {
			b.fill(c, field, p)
		}
	}
	b.markValueless(p)
	b.sortRows(p)
}

func (b *Block) fill(c *values.Column, field int, p *plan) {
	c.Reset(b.span)
	if index := p.indexes[field]; index < p.width {
		b.chunk.Fill(c, index)
	} else {
		for row := range b.span {
			c.Put(row, p.constants[index-p.width])
		}
	}
	for _, f := range c.Errors {
		b.faults, b.suspect[f.Row] = append(b.faults, rowError{f.Row, field, f.Problem}), true
	}
	if len(c.TotalCodes) > 0 {
		for row, code := range c.Codes {
			b.suspect[row] = b.suspect[row] || slices.Contains(c.TotalCodes, code)
		}
	}
}

// markValueless marks the rows that are empty in the first column of numbers, dates or times.
// Every row with no data is one of them.
func (b *Block) markValueless(p *plan) {
	first := slices.IndexFunc(b.columns, func(c *values.Column) bool { return c != nil && c.Spec.Kind != Label })
	if first < 0 {
		return
	}
	c := b.columns[first]
	for row, value := range c.Values {
		if math.IsNaN(value) && (p.isRequired(first) || !b.hasValue(row, nil)) {
			b.suspect[row] = true
		}
	}
}

// hasValue reports whether a row has a number, date or time in one of the given fields, or in any if among is nil.
func (b *Block) hasValue(row int, among func(field int) bool) bool {
	for field, c := range b.columns {
		if c != nil && c.Spec.Kind != Label && (among == nil || among(field)) && !c.Empty(row) {
			return true
		}
	}
	return false
}

// sortRows keeps the good rows of data, and sorts the others into faults and rows with no data.
func (b *Block) sortRows(p *plan) {
	slices.SortStableFunc(b.faults, byRow)
	waiting := slices.Clone(b.faults)
	b.faults, b.rows = b.faults[:0], slices.Grow(b.rows, b.span)
	var texts []string
	for row, suspect := range b.suspect {
		if !suspect {
			b.rows = append(b.rows, int32(row))
			continue
		}
		count := 0
		for count < len(waiting) && waiting[count].row == row {
			count++
		}
		texts = b.chunk.Texts(texts[:0], row)
		b.sortSuspectRow(row, texts, waiting[:count:count], p)
		waiting = waiting[count:]
	}
	if len(b.rows) < b.span {
		b.keepColumns(b.rows)
	}
}

func (b *Block) sortSuspectRow(row int, texts []string, faults []rowError, p *plan) {
	switch kind := b.classify(row, texts, len(faults), p); {
	case kind == emptyRow:
	case kind != dataRow:
		b.nonData = append(b.nonData, nonDataRow{row, kind, celltext.Join(texts), faults})
	case p.delimiter != 0 && len(texts) > p.width && celltext.CountFilled(texts[p.width:]) > 0:
		b.faults = append(b.faults, rowError{row, -1, fmt.Sprintf(
			"the row has %d cells, and the header %d. Put quotation marks around any cell that holds a %q.",
			len(texts), p.width, string(p.delimiter))})
	case len(faults) > 0:
		b.faults = append(b.faults, faults...)
	default:
		if b.rows = append(b.rows, int32(row)); p.delimiter != 0 && len(texts) < p.width && celltext.CountFilled(p.headers[len(texts):p.width]) > 0 {
			b.short.add(1, row)
		}
	}
}

func (b *Block) keepColumns(rows []int32) {
	for _, c := range b.columns {
		if c != nil {
			c.Keep(rows)
		}
	}
}

// dropRejected removes the sum, and the rows of the faults from the given one on.
func (b *Block) dropRejected(from int) {
	if len(b.faults) == from && b.sum == 0 {
		return
	}
	clear(b.suspect)
	if b.sum > 0 {
		b.suspect[b.sum-1] = true
		b.faults = slices.DeleteFunc(b.faults, func(f rowError) bool { return f.row == b.sum-1 })
	}
	for _, f := range b.faults[from:] {
		b.suspect[f.row] = true
	}
	var kept []int32
	for i, row := range b.rows {
		if !b.suspect[row] {
			kept = append(kept, int32(i))
		}
	}
	b.rows = values.Gather(b.rows, kept)
	b.keepColumns(kept)
}
