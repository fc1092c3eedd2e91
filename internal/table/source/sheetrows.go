package source

import (
	"io"

	"farebench/internal/table/celltext"
	"farebench/internal/table/values"
)

// A sheetRows hands out the rows under a worksheet's header.
type sheetRows struct {
	rows   [][]values.Cell
	handed int
	size   int64
}

// FromRows streams rows that are in memory. The size is that of their file, for reports of progress.
func FromRows(rows [][]values.Cell, size int64) Source { return &sheetRows{rows: rows, size: size} }

func (s *sheetRows) Next(Chunk, []int) (Chunk, error) {
	if s.handed == len(s.rows) {
		return nil, io.EOF
	}
	rows := s.rows[s.handed:min(s.handed+ChunkRows, len(s.rows))]
	s.handed += len(rows)
	return sheetChunk(rows), nil
}

func (s *sheetRows) BytesDone() int64 { return s.size * int64(s.handed) / int64(max(len(s.rows), 1)) }

type sheetChunk [][]values.Cell

func (p sheetChunk) Load() (int, error) { return len(p), nil }

func (p sheetChunk) Fill(c *values.Column, index int) {
	for row, cells := range p {
		var cell values.Cell
		if index < len(cells) {
			cell = cells[index]
		}
		c.PutCell(row, cell)
	}
}

func (p sheetChunk) MarkSuspect(suspect []bool) {
	for row, cells := range p {
		suspect[row] = len(cells) < 2 || cells[0].Text == "" || celltext.IsTotal(cells[0].Text)
	}
}

func (p sheetChunk) Texts(buffer []string, row int) []string {
	return append(appendCellTexts(buffer, p[row]), "")
}
