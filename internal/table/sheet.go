package table

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"
)

// A CellType is the type that a file gives a cell. Every cell of a text file is a TextCell.
type CellType uint8

// The types of cell.
const (
	TextCell   CellType = iota
	NumberCell          // Number is its value
	DateCell            // Number is days since 1 January 1970, with the time of day as the fraction
	ErrorCell           // #DIV/0!, or a formula that has no value
)

// A Cell is one cell of a Sheet. An empty cell has no Text.
type Cell struct {
	Text     string // trimmed; a number has a decimal point and all its digits, and a date is ISO
	Number   float64
	Type     CellType
	Merged   bool // the cell lies in a merged range, whose value every cell of the range holds
	currency string
}

// written is the text of a number or date.
func (c Cell) written() string {
	if c.Text != "" || c.Type == TextCell {
		return c.Text
	}
	const earliest, latest = -719162, 2932896 // the years 1 and 9999
	if c.Type == NumberCell || !(c.Number >= earliest && c.Number <= latest) {
		return strconv.FormatFloat(c.Number, 'f', -1, 64)
	}
	moment := time.Unix(int64(math.Round(c.Number*86400)), 0).UTC()
	switch {
	case c.Number < epoch1904+1 && c.Number >= epoch1900:
		return moment.Format("15:04")
	case moment.Unix()%86400 == 0:
		return moment.Format(time.DateOnly)
	}
	return moment.Format("2006-01-02 15:04")
}

// At is a cell's place, counted from 0.
type At struct{ Row, Column int }

func (at At) address() string { return columnName(at.Column) + strconv.Itoa(at.Row+1) }

// A Sheet is a whole worksheet or text file.
type Sheet struct {
	Name          string // empty for a text file
	Hidden        bool
	Rows          [][]Cell // ragged
	HiddenRows    []int
	HiddenColumns []int
	Formulas      map[At]string // with no "="; a copy of a shared formula is there as ""
	Notices       []string

	file      string
	formats   Formats
	delimiter byte
	epoch     int
}

// ReadSheets reads a small file whole: every worksheet, or the one that the options name. Text makes one sheet.
func ReadSheets(path string, o Options) ([]*Sheet, error) {
	file, err := openFile(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // only read from
	return readSheets(path, file, o)
}

// ParseSheets is ReadSheets for pasted text or other bytes. The name is used in messages.
func ParseSheets(name string, data []byte, o Options) ([]*Sheet, error) {
	return readSheets(name, bytes.NewReader(data), o)
}

func readSheets(name string, r io.Reader, o Options) ([]*Sheet, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	in, err := openInput(name, r, o.Encoding)
	if err != nil {
		return nil, err
	}
	switch in.container {
	case workbook:
		return readWorkbook(in, o.workbook())
	case parquetFile:
		return nil, wrapCause(ErrNoHeader, name+" is a Parquet file, which serves for bookings only. Save this table as CSV or .xlsx.")
	}
	data, err := in.readAll(maxWholeText, "for a table that is read whole. Keep only the table in it.")
	if err != nil {
		return nil, err
	}
	sheet, err := textSheet(name, string(data), o.formats())
	if err != nil {
		return nil, err
	}
	return []*Sheet{sheet}, nil
}

// textSheet cuts a whole text into cells.
func textSheet(name, text string, formats Formats) (*Sheet, error) {
	if isEmptyText(text) {
		return nil, emptyFile(name)
	}
	s := &Sheet{file: name, formats: formats, delimiter: delimiters(text)[0], epoch: epoch1900}
	var r records
	if r.split(text, s.delimiter, maxRows); r.broken > 0 {
		return nil, fmt.Errorf("%s, row %d: %w", name, r.broken, errOpenQuote)
	}
	s.Rows = make([][]Cell, r.rows())
	for row := range s.Rows {
		if r.width(row) > maxColumns {
			return nil, tooManyColumns(name)
		}
		if row == 0 && declaredDelimiter(text) != 0 {
			continue
		}
		s.Rows[row] = make([]Cell, r.width(row))
		for column := range s.Rows[row] {
			raw := r.cell(row, column)
			cleaned, legacy := clean(raw)
			if legacy && notWestern(raw) {
				return nil, fmt.Errorf("%s: %s", s.Place(At{Row: row, Column: column}), unknownEncoding)
			}
			s.Rows[row][column].Text = cleaned
			if legacy && s.Notices == nil {
				s.Notices = []string{legacyNotice(s.Place(At{Row: row, Column: column}), cleaned)}
			}
		}
	}
	return s, nil
}

// Cell is empty outside the sheet.
func (s *Sheet) Cell(at At) Cell {
	if at.Row < 0 || at.Row >= len(s.Rows) || at.Column < 0 || at.Column >= len(s.Rows[at.Row]) {
		return Cell{}
	}
	return s.Rows[at.Row][at.Column]
}

// CommaSeparated reports whether the sheet is text that was cut at its commas.
func (s *Sheet) CommaSeparated() bool { return s.delimiter == ',' }

// Place names a cell for a message: `fares.xlsx, sheet "S26", cell D7` or `fares.csv, row 7, column 4`.
func (s *Sheet) Place(at At) string {
	return sheetPlace(s.file, s.Name) + ", " + s.cellName(at)
}

func (s *Sheet) cellName(at At) string {
	if s.Name == "" {
		return fmt.Sprintf("row %d, column %d", at.Row+1, at.Column+1)
	}
	return "cell " + at.address()
}

func sheetPlace(file, sheet string) string {
	if sheet == "" {
		return file
	}
	return file + ", sheet " + quote(sheet)
}

// Amounts are some cells of a sheet, read as sums of money.
type Amounts struct {
	Values     []float64 // NaN for a cell that is empty or no amount
	Currencies []string  // ISO codes, or a sign such as $; empty for a cell that names none
	Notice     string    // what was assumed, if anything
}

// Amounts reads cells that share a format, deciding their decimal mark from all of them.
func (s *Sheet) Amounts(cells []At) (Amounts, error) {
	c := newColumn(Spec{Kind: Money}, s.formats, s.epoch)
	c.reset(len(cells))
	amounts := Amounts{Values: c.values, Currencies: make([]string, len(cells))}
	for i, at := range cells {
		c.currencies = [2]witness{}
		c.putCell(i, s.Cell(at))
		amounts.Currencies[i] = c.currencies[0].text
	}
	format := c.possible.first()
	switch {
	case c.possible == 0:
		return Amounts{}, fmt.Errorf("%s: %s", s.Place(cells[c.lastWitness().row-1]),
			c.conflict(numberFormats, func(row int) string { return s.cellName(cells[row-1]) }))
	case c.open():
		var reason string
		place := s.Place(cells[c.doubt.row-1])
		if format, reason = c.bySize(); format < 0 { // the fares of a ladder are of one size, whatever the delimiter
			format, reason = c.byConvention(Money, s.delimiter)
		}
		if format < 0 {
			return Amounts{}, ambiguous("%s: %s", place, c.ambiguity(numberFormats))
		}
		if reason != "" {
			amounts.Notice = place + ": amounts were " + c.decision(numberFormats, format, reason)
		}
	}
	c.settle(format)
	return amounts, nil
}

// texts gives the text of the first rows.
func (s *Sheet) texts(rows int) [][]string {
	texts := make([][]string, min(rows, len(s.Rows)))
	for row := range texts {
		texts[row] = appendCellTexts(nil, s.Rows[row])
	}
	return texts
}

func appendCellTexts(texts []string, cells []Cell) []string {
	for _, cell := range cells {
		texts = append(texts, cell.Text)
	}
	return texts
}

func isEmptyText(text string) bool {
	return strings.TrimFunc(text, func(r rune) bool { return isPadding(r) || r == ',' || r == ';' }) == ""
}
