// Package source opens a file, tells its type, and defines how the readers of each type hand out rows.
package source

import (
	"fmt"

	"farebench/internal/table/tableerr"
	"farebench/internal/table/values"
)

// A Source hands out a file chunk by chunk, in order.
type Source interface {
	// Next ends with io.EOF. It may use a spare chunk again, and leave out all but the wanted columns.
	Next(spare Chunk, wanted []int) (Chunk, error)
	// BytesDone is the number of the file's bytes handed out so far.
	BytesDone() int64
}

// A Chunk is a run of rows that can be read on any core.
type Chunk interface {
	// Load gives the number of rows, or else an error and the number of rows before it.
	Load() (int, error)
	// Fill puts every row's cell in the file's column of that index.
	Fill(c *values.Column, index int)
	// MarkSuspect marks the rows that may not be data, by their shape or first cell.
	MarkSuspect(suspect []bool)
	// Texts appends a row's cleaned cells, or nothing if the file can only hold data.
	Texts(buffer []string, row int) []string
}

// The limits beyond which a file is refused.
const (
	MaxRows          = 200_000_000
	MaxColumns       = 16_384
	MaxLineBytes     = 1 << 20
	maxUnpackedBytes = 16 << 30
	maxUnpackedRatio = 500 // of unpacked to packed bytes; booking curves reach about 40
	MaxBookBytes     = 1 << 30
	MaxBookRatio     = 100
	FreeBytes        = 32 << 20 // that any packed file may unpack to, whatever the ratio
	MaxStaleFormulas = 200_000  // on a sheet, that are calculated here
	MaxSheetCells    = 20_000_000
	MaxWholeText     = 16 << 20 // of a text file that is read whole
	MaxTitleRows     = 100      // rows searched for the header
)

// TooManyColumns is the error for a table that is wider than MaxColumns.
func TooManyColumns(name string) error {
	return fmt.Errorf("%s has more than %d columns, the limit. Export only the columns that are needed.", name, MaxColumns)
}

// ChunkRows is the size of a chunk of a worksheet or Parquet file.
const ChunkRows = 4096

// EmptyFile is the error for a file with nothing in it.
func EmptyFile(name string) error {
	return tableerr.Wrap(tableerr.ErrEmpty, name+" is empty. If it is an export, the export failed: make it again.")
}
