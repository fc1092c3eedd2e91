package table

import (
	"fmt"
	"io"
	"slices"

	"farebench/internal/phrase"
)

// pieceRows is the size of a piece of a worksheet or Parquet file.
const pieceRows = 4096

// openSheet finds the one worksheet whose header fits best. A hidden sheet serves only when no other does.
func openSheet(in *input, m *matcher, o Options) (*layout, error) {
	sheets, err := readWorkbook(in, o.workbook())
	if err != nil {
		return nil, err
	}
	var best *Sheet
	var found heading
	var rivals, lesser []string
	merit := -1
	for _, sheet := range sheets {
		h := m.findHeading(sheet.texts(maxTitleRows))
		complete, own := h.score > len(m.fields), 2*h.score+min(len(sheet.Rows), 1)
		if complete && !sheet.Hidden {
			own += 4 * len(m.fields)
			lesser = append(lesser, quote(sheet.Name))
		}
		if own > merit {
			best, found, merit, rivals = sheet, h, own, nil
		}
		if own == merit && complete {
			rivals = append(rivals, quote(sheet.Name))
		}
	}
	if len(rivals) > 1 {
		return nil, ambiguous("%s: the sheets %s each hold such a table. Choose one with --sheet, or put all rows on one sheet.",
			in.name, phrase.List(rivals, "and"))
	}
	for field, columns := range found.found {
		if len(columns) == 1 && m.fields[field].Kind == Date {
			if err := best.checkHalfConverted(found.row+1, columns[0]); err != nil {
				return nil, err
			}
		}
	}
	l := &layout{
		heading: found, sheet: best.Name, epoch: best.epoch, notices: best.Notices,
		source: newSheetSource(best.Rows[found.row+1:], in.size()),
		below:  best.texts(found.row + 1 + maxTitleRows)[found.row+1:],
	}
	place := sheetPlace(in.name, best.Name)
	if lesser = slices.DeleteFunc(lesser, func(name string) bool { return name == quote(best.Name) }); len(lesser) > 0 {
		l.notices = append(l.notices, fmt.Sprintf("%s was read, as it has more of the known columns than %s. Choose another with --sheet.",
			place, phrase.List(lesser, "and")))
	}
	hidden := slices.DeleteFunc(slices.Clone(best.HiddenRows), func(row int) bool {
		return row <= found.row || row >= len(best.Rows) || len(best.Rows[row]) == 0
	})
	if len(hidden) > 0 {
		l.notices = append(l.notices, fmt.Sprintf("%s: hidden and filtered rows count like the others. There are %d, from row %d on.",
			place, len(hidden), hidden[0]+1))
	}
	return l, nil
}

// A sheetSource hands out the rows under a worksheet's header.
type sheetSource struct {
	rows   [][]Cell
	handed int
	size   int64
}

// newSheetSource streams rows that are in memory. The size is that of their file, for reports of progress.
func newSheetSource(rows [][]Cell, size int64) source { return &sheetSource{rows: rows, size: size} }

func (s *sheetSource) next(piece, []int) (piece, error) {
	if s.handed == len(s.rows) {
		return nil, io.EOF
	}
	rows := s.rows[s.handed:min(s.handed+pieceRows, len(s.rows))]
	s.handed += len(rows)
	return sheetPiece(rows), nil
}

func (s *sheetSource) done() int64 { return s.size * int64(s.handed) / int64(max(len(s.rows), 1)) }

type sheetPiece [][]Cell

func (p sheetPiece) load() (int, error) { return len(p), nil }

func (p sheetPiece) fill(c *column, index int) {
	for row, cells := range p {
		var cell Cell
		if index < len(cells) {
			cell = cells[index]
		}
		c.putCell(row, cell)
	}
}

func (p sheetPiece) markOdd(odd []bool) {
	for row, cells := range p {
		odd[row] = len(cells) < 2 || cells[0].Text == "" || IsTotal(cells[0].Text)
	}
}

func (p sheetPiece) texts(buffer []string, row int) []string {
	return append(appendCellTexts(buffer, p[row]), "")
}
