package workbook

import (
	"fmt"
	"slices"

	"farebench/internal/numfmt"
	"farebench/internal/table/celltext"
	"farebench/internal/table/source"
	"farebench/internal/table/values"
)

const (
	strayGap      = 1000 // empty rows or columns between a stray cell and the rest of its sheet
	maxStrayCells = 10
)

// dropStrayCells removes the few lone cells that lie far below or beside all others, as when a key was hit after
// Ctrl+Down. They would make a small table as large as the sheet. Cells with a neighbour may be data, and stay.
func dropStrayCells(s *source.Sheet) {
	rowUsed, columnUsed := make([]bool, len(s.Rows)), make([]bool, source.MaxColumns)
	eachFilled(s, func(at source.At) { rowUsed[at.Row], columnUsed[at.Column] = true, true })
	rows, columns := beforeGap(rowUsed), beforeGap(columnUsed)
	var strays []source.At
	near := 0
	eachFilled(s, func(at source.At) {
		if at.Row < rows && at.Column < columns {
			near++
		} else if s.Cell(source.At{Row: at.Row, Column: at.Column - 1}).Text == "" && s.Cell(source.At{Row: at.Row, Column: at.Column + 1}).Text == "" {
			strays = append(strays, at)
		}
	})
	if len(strays) == 0 || len(strays) > min(maxStrayCells, near) {
		return
	}
	s.Notices = append(s.Notices, fmt.Sprintf("%s: %s lies far from all other cells, and was left out (%s in all).",
		s.Place(strays[0]), celltext.Quote(s.Cell(strays[0]).Text), numfmt.Count(len(strays), "cell")))
	for _, at := range slices.Backward(strays) {
		row := s.Rows[at.Row]
		row[at.Column] = values.Cell{}
		for len(row) > 0 && row[len(row)-1].Text == "" {
			row = row[:len(row)-1]
		}
		s.Rows[at.Row] = row
		delete(s.Formulas, at)
	}
	for len(s.Rows[len(s.Rows)-1]) == 0 {
		s.Rows = s.Rows[:len(s.Rows)-1]
	}
}

func eachFilled(s *source.Sheet, use func(source.At)) {
	for row, cells := range s.Rows {
		for column := range cells {
			if cells[column].Text != "" {
				use(source.At{Row: row, Column: column})
			}
		}
	}
}

// beforeGap is the number of places up to the first long gap that follows a used place.
func beforeGap(used []bool) int {
	end := 0
	for at, isUsed := range used {
		if isUsed && end > 0 && at-end >= strayGap {
			break
		} else if isUsed {
			end = at + 1
		}
	}
	return end
}
