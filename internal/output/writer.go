package output

import (
	"fmt"
	"io"
)

// rowsPerWrite bounds the memory of a long table. The Table format sets its widths from the first so many rows.
const rowsPerWrite = 1024

// A Writer prints one table as its rows come. After an error it prints nothing more, and Close reports it.
type Writer struct {
	out     io.Writer
	format  Format
	columns []Column
	keys    []string // each column's name as a JSON key
	pending *Batch
	aligner aligner
	width   int
	started bool
	err     error
}

// NewWriter starts a table. Output is buffered, so call Close.
func NewWriter(out io.Writer, format Format, columns ...Column) *Writer {
	w := &Writer{out: out, format: format, columns: columns}
	for _, c := range columns {
		w.keys = append(w.keys, string(appendJSONText(nil, c.Name))+":")
	}
	w.pending = w.NewBatch()
	return w
}

// FitWidth lets the Table format turn a few rows on their side when they are wider than a terminal,
// so that each becomes a column. A width of 0 never does.
func (w *Writer) FitWidth(width int) { w.width = width }

// Row adds a row, with one cell for each column.
func (w *Writer) Row(cells ...Cell) {
	w.pending.Row(cells...)
	if w.pending.rows >= rowsPerWrite {
		w.flush(w.pending)
	}
}

// A Batch is rows that one goroutine formats while others format theirs.
type Batch struct {
	table   *Writer
	rows    int
	encoded encoder // CSV and JSON
	cells   []Cell  // Table, whose widths depend on other batches
}

// NewBatch returns an empty batch for WriteBatch.
func (w *Writer) NewBatch() *Batch { return &Batch{table: w} }

// Row adds a row, with one cell for each column.
func (b *Batch) Row(cells ...Cell) {
	if len(cells) != len(b.table.columns) {
		panic(fmt.Sprintf("output: a row of %d cells in a table of %d columns", len(cells), len(b.table.columns)))
	}
	b.rows++
	switch b.table.format {
	case CSV:
		b.encoded.csvRow(cells)
	case JSON:
		b.encoded.jsonRow(b.table.keys, cells)
	default:
		b.cells = append(b.cells, cells...)
	}
}

// WriteBatch adds a batch after the rows so far, and empties it for further use.
func (w *Writer) WriteBatch(b *Batch) error {
	if w.pending.rows+b.rows >= rowsPerWrite {
		w.flush(w.pending)
		w.flush(b)
		return w.err
	}
	p := w.pending
	p.rows, p.encoded.text, p.cells = p.rows+b.rows, append(p.encoded.text, b.encoded.text...), append(p.cells, b.cells...)
	b.reset()
	return w.err
}

func (b *Batch) reset() {
	b.rows, b.cells = 0, b.cells[:0]
	b.encoded.reset()
}

// Close prints what is left, and returns the first error of the whole table.
func (w *Writer) Close() error {
	if cells := w.pending.cells; w.width > 0 && !w.started && len(cells) > 0 && w.pending.rows <= mostSideways {
		if w.aligner.rows(w.columns, cells); w.aligner.width() > w.width {
			w.write(sideways(w.columns, cells, w.width))
			return w.err
		}
	}
	w.flush(w.pending)
	if !w.started {
		w.write(w.heading())
	}
	if w.format == JSON {
		w.write([]byte("\n]\n"))
	}
	return w.err
}

func (w *Writer) flush(b *Batch) {
	if b.rows == 0 {
		return
	}
	text := b.encoded.text
	if len(b.cells) > 0 {
		text = w.aligner.rows(w.columns, b.cells)
	}
	if !w.started {
		w.write(w.heading())
		w.started = true
		if w.format == JSON {
			text = text[1:] // no comma before the first row
		}
	}
	w.write(text)
	b.reset()
}

func (w *Writer) heading() []byte {
	switch w.format {
	case CSV:
		names := make([]Cell, len(w.columns))
		for i, c := range w.columns {
			names[i] = Text(c.Name)
		}
		var e encoder
		e.csvRow(names)
		return e.text
	case JSON:
		return []byte("[")
	default:
		return w.aligner.heading(w.columns)
	}
}

func (w *Writer) write(text []byte) {
	if w.err == nil {
		_, w.err = w.out.Write(text)
	}
}
