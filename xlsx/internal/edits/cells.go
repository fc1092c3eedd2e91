package edits

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"farebench/internal/safetext"
	"farebench/internal/table"
	"farebench/xlsx/internal/sheet"
)

// A tab is one sheet of the workbook as it is now.
type tab struct {
	*sheet.Sheet
	file    *excelize.File
	path    string
	epoch   float64 // the serial number of 1 January 1970
	columns int
	// lastInput is, on the Ladder sheet, the column beyond which export writes no plain number.
	lastInput int
	taken     map[sheet.At]bool // the cells that import has read
}

func readTab(file *excelize.File, path, name string, epoch float64) (*tab, error) {
	t := &tab{Sheet: &sheet.Sheet{Name: name}, file: file, path: path, epoch: epoch, taken: make(map[sheet.At]bool)}
	rows, err := file.GetRows(name)
	if err != nil {
		return nil, fmt.Errorf("%s, sheet %q cannot be read: %w. Open the workbook in Excel, and save it again.", path, name, err)
	}
	for r, row := range rows {
		for c, value := range row {
			at := sheet.At{Row: r + 1, Column: c + 1}
			if cell := t.read(at, value); !cell.Empty() {
				t.Set(at, cell)
				t.columns = max(t.columns, at.Column)
			}
		}
	}
	return t, nil
}

// read can ignore errors, since GetRows has already read the whole sheet.
func (t *tab) read(at sheet.At, value string) sheet.Cell {
	formula, _ := t.file.GetCellFormula(t.Name, at.String())
	if value == "" {
		return sheet.Cell{Formula: formula}
	}
	kind, _ := t.file.GetCellType(t.Name, at.String())
	if kind == excelize.CellTypeBool {
		return sheet.Text(strconv.FormatBool(value == "1")).From(formula)
	}
	if kind == excelize.CellTypeDate {
		value, kind = asSerial(value, t.epoch), excelize.CellTypeNumber
	}
	return parsed(value, kind == excelize.CellTypeUnset || kind == excelize.CellTypeNumber).From(formula)
}

// asSerial writes a date or a time of Strict Open XML as the number that export wrote. Other text stays as it is.
func asSerial(value string, epoch float64) string {
	serial, ok := table.Serial(value)
	switch {
	case !ok:
		return value
	case serial < 2: // a time alone, which some programs put on 31 December 1899
		serial = math.Round(math.Mod(serial, 1)*86400e3) / 86400e3
	default:
		serial += epoch - sheet.Day(0).Number
	}
	return sheet.Literal(serial)
}

func parsed(value string, mayBeNumber bool) sheet.Cell {
	if x, err := strconv.ParseFloat(value, 64); err == nil && mayBeNumber {
		return sheet.Number(x)
	}
	return sheet.Text(strings.TrimSpace(value))
}

// take returns a cell, and notes that it needs no report.
func (t *tab) take(at sheet.At) sheet.Cell {
	t.taken[at] = true
	return t.Get(at)
}

// value is what a cell shows. A program that cannot calculate saves formulas with no value, so this works them out.
func (t *tab) value(at sheet.At) (cell sheet.Cell) {
	cell = t.take(at)
	if cell.Formula == "" || cell.Text != "" || cell.IsNumber {
		return cell.From("")
	}
	defer func() {
		if recover() != nil { // excelize panics on some formulas
			cell = sheet.Text("=" + cell.Formula)
		}
	}()
	value, err := t.file.CalcCellValue(t.Name, at.String(), excelize.Options{RawCellValue: true})
	if err != nil {
		return sheet.Text("=" + cell.Formula)
	}
	return parsed(value, true)
}

func (t *tab) label(row int) string { return t.Get(sheet.At{Row: row, Column: 1}).Text }

// say formats a message about a cell.
func (t *tab) say(at sheet.At, format string, values ...any) string {
	return safetext.Line(fmt.Sprintf("%s, sheet %q, cell %s: ", t.path, t.Name, at) + fmt.Sprintf(format, values...))
}

// shown is a cell's value as text.
func shown(c sheet.Cell) string {
	if c.IsNumber {
		return strconv.FormatFloat(c.Number, 'f', -1, 64)
	}
	return c.Text
}
