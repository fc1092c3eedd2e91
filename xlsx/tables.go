package xlsx

import (
	"errors"
	"fmt"

	"farebench/xlsx/internal/sheet"
)

// A Table is a sheet of plain values, for a report that has no formulas.
type Table struct {
	Name    string // of the sheet: at most 31 characters, and none of : \ / ? * [ ]
	Title   string
	Notes   []string // sentences under the title
	Columns []Column
	// Highlight, when not empty, shades the cells that hold this text.
	Highlight string
	Charts    []Chart
}

// A Column of a Table holds either Text or Numbers. NaN leaves a cell empty.
type Column struct {
	Header  string
	Text    []string
	Numbers []float64
	Format  string // an Excel number format, such as "0.000"
}

// A Chart draws columns of a Table as bars, with one group for each row.
type Chart struct {
	Title  string
	Labels int   // the index of the column that names the groups
	Values []int // the indexes of the columns to draw
}

// SaveTables writes a workbook with one sheet for each table.
func SaveTables(path string, tables ...Table) error {
	if len(tables) == 0 {
		return errors.New("a workbook needs at least one table")
	}
	book := sheet.Book{Title: tables[0].Title, Footer: "Farebench"}
	for _, t := range tables {
		s, err := t.sheet()
		if err != nil {
			return err
		}
		book.Sheets = append(book.Sheets, s)
	}
	return book.Save(path)
}

func (t Table) sheet() (*sheet.Sheet, error) {
	// Notes need a page's width, however few the columns.
	const leastColumns = 8
	s := &sheet.Sheet{Name: t.Name, Landscape: len(t.Columns) > leastColumns}
	s.Append(sheet.Text(t.Title).As(sheet.Title))
	for _, note := range t.Notes {
		s.Paragraph(sheet.Text(note).As(sheet.Note), max(len(t.Columns), leastColumns))
	}
	header := s.Append() + 1
	s.Freeze(header, 0)
	for i, column := range t.Columns {
		for j, cell := range column.cells(t.Highlight) {
			s.Set(sheet.At{Row: header + j, Column: i + 1}, cell)
		}
	}
	return s, t.draw(s, header)
}

func (c Column) cells(highlight string) []sheet.Cell {
	side := sheet.Left
	if len(c.Numbers) > 0 {
		side = sheet.Right
	}
	cells := []sheet.Cell{sheet.Text(c.Header).As(sheet.Header).Aligned(side).Wrapped()}
	for _, text := range c.Text {
		look := sheet.Body
		if text != "" && text == highlight {
			look = sheet.Marked
		}
		cells = append(cells, sheet.Text(text).As(look).Aligned(side))
	}
	for _, x := range c.Numbers {
		cells = append(cells, sheet.Number(x).Formatted(c.Format).As(sheet.Body).Aligned(side))
	}
	return cells
}

// draw puts the charts below a short table, two in a row on its one page, and beside a long table.
func (t Table) draw(s *sheet.Sheet, header int) error {
	const width, gap, chartRows, shortTable = 480, 8, 14, 16
	rows := s.Rows() - header
	top, left, abreast := s.Rows()+2, 0, 2
	if rows > shortTable {
		top, left, abreast = header+2, s.Pixels(len(t.Columns))+sheet.PixelsPerRow, 1
	} else {
		s.PagesTall = 1
	}
	column := func(index int) sheet.Range { return sheet.Down(sheet.At{Row: header + 1, Column: index + 1}, rows) }
	for i, c := range t.Charts {
		chart := sheet.Chart{
			Kind: sheet.Columns, Title: c.Title, Data: s,
			Row: top + i/abreast*(chartRows+1), Left: left + i%abreast*(width+gap),
			Width: width, Height: chartRows * sheet.PixelsPerRow,
		}
		for colour, index := range c.Values {
			if min(index, c.Labels) < 0 || max(index, c.Labels) >= len(t.Columns) || rows == 0 {
				return fmt.Errorf("chart %q draws a column that table %q does not have", c.Title, t.Name)
			}
			name := sheet.At{Row: header, Column: index + 1}
			chart.Series = append(chart.Series, sheet.Series{Name: name, X: column(c.Labels), Y: column(index), Colour: colour})
		}
		s.Charts = append(s.Charts, chart)
	}
	return nil
}
