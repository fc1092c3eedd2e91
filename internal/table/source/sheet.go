package source

import (
	"fmt"
	"strconv"

	"farebench/internal/table/celltext"
	"farebench/internal/table/tableerr"
	"farebench/internal/table/values"
)

// At is a cell's place, counted from 0.
type At struct{ Row, Column int }

// Address is the place as a spreadsheet writes it, such as D7.
func (at At) Address() string { return celltext.ColumnName(at.Column) + strconv.Itoa(at.Row+1) }

// A Sheet is a whole worksheet or text file.
type Sheet struct {
	Name          string // empty for a text file
	Hidden        bool
	Rows          [][]values.Cell // ragged
	HiddenRows    []int
	HiddenColumns []int
	Formulas      map[At]string // with no "="; a copy of a shared formula is there as ""
	Notices       []string
	Text          string // of a text file, before it was cut into cells

	File      string
	Formats   values.Formats
	Delimiter byte
	Epoch     int
}

// Cell is empty outside the sheet.
func (s *Sheet) Cell(at At) values.Cell {
	if at.Row < 0 || at.Row >= len(s.Rows) || at.Column < 0 || at.Column >= len(s.Rows[at.Row]) {
		return values.Cell{}
	}
	return s.Rows[at.Row][at.Column]
}

// CommaSeparated reports whether the sheet is text that was cut at its commas.
func (s *Sheet) CommaSeparated() bool { return s.Delimiter == ',' }

// Place names a cell for a message: `fares.xlsx, sheet "S26", cell D7` or `fares.csv, row 7, column 4`.
func (s *Sheet) Place(at At) string {
	return SheetPlace(s.File, s.Name) + ", " + s.cellName(at)
}

func (s *Sheet) cellName(at At) string {
	if s.Name == "" {
		return fmt.Sprintf("row %d, column %d", at.Row+1, at.Column+1)
	}
	return "cell " + at.Address()
}

// SheetPlace names a file, and its sheet if that has a name.
func SheetPlace(file, sheet string) string {
	if sheet == "" {
		return file
	}
	return file + ", sheet " + celltext.Quote(sheet)
}

// Amounts are some cells of a sheet, read as sums of money.
type Amounts struct {
	Values     []float64 // NaN for a cell that is empty or no amount
	Currencies []string  // ISO codes, or a sign such as $; empty for a cell that names none
	Notice     string    // what was assumed, if anything
}

// Amounts reads cells that share a format, deciding their decimal mark from all of them.
func (s *Sheet) Amounts(cells []At) (Amounts, error) {
	c := values.NewColumn(values.Spec{Kind: values.Money}, s.Formats, s.Epoch)
	c.Reset(len(cells))
	amounts := Amounts{Values: c.Values, Currencies: make([]string, len(cells))}
	for i, at := range cells {
		c.Currencies = [2]values.Example{}
		c.PutCell(i, s.Cell(at))
		amounts.Currencies[i] = c.Currencies[0].Text
	}
	format := c.Possible.First()
	switch {
	case c.Possible == 0:
		return Amounts{}, fmt.Errorf("%s: %s", s.Place(cells[c.LastRuledOut().Row-1]),
			c.DescribeConflict(values.NumberFormats, func(row int) string { return s.cellName(cells[row-1]) }))
	case c.Undecided():
		var reason string
		place := s.Place(cells[c.Ambiguous.Row-1])
		if format, reason = c.BySize(); format < 0 { // the fares of a ladder are of one size, whatever the delimiter
			format, reason = c.ByConvention(values.Money, s.Delimiter)
		}
		if format < 0 {
			return Amounts{}, tableerr.Ambiguous("%s: %s", place, c.DescribeAmbiguity(values.NumberFormats))
		}
		if reason != "" {
			amounts.Notice = place + ": amounts were " + c.DescribeDecision(values.NumberFormats, format, reason)
		}
	}
	c.ApplyFormat(format)
	return amounts, nil
}

// Dates reads cells that share a format, as days since 1970, with NaN for an empty one. Messages name their places.
func (s *Sheet) Dates(cells []values.Cell, places []At) ([]float64, error) {
	c := values.NewColumn(values.Spec{Kind: values.Date}, s.Formats, s.Epoch)
	c.Reset(len(cells))
	for i, cell := range cells {
		c.PutCell(i, cell)
	}
	format := c.Possible.First()
	switch {
	case len(c.Errors) > 0:
		return nil, fmt.Errorf("%s: %s", s.Place(places[c.Errors[0].Row]), c.Errors[0].Problem)
	case c.Possible == 0:
		return nil, fmt.Errorf("%s: %s", s.Place(places[c.LastRuledOut().Row-1]),
			c.DescribeConflict(values.DateFormats, func(row int) string { return s.cellName(places[row-1]) }))
	case c.Undecided():
		if format, _ = c.ByConvention(values.Date, s.Delimiter); format < 0 {
			return nil, tableerr.Ambiguous("%s: %s", s.Place(places[c.Ambiguous.Row-1]), c.DescribeAmbiguity(values.DateFormats))
		}
	}
	c.ApplyFormat(format)
	return c.Values, nil
}

// Texts gives the text of the first rows.
func (s *Sheet) Texts(rows int) [][]string {
	texts := make([][]string, min(rows, len(s.Rows)))
	for row := range texts {
		texts[row] = appendCellTexts(nil, s.Rows[row])
	}
	return texts
}

func appendCellTexts(texts []string, cells []values.Cell) []string {
	for _, cell := range cells {
		texts = append(texts, cell.Text)
	}
	return texts
}
