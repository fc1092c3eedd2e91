// Package table reads tables as analysts save them: delimited text, Excel workbooks and Parquet.
//
// A Reader finds the header, matches its columns to the caller's fields and streams typed rows.
// ReadSheets gives a small file whole, for a caller that locates the data itself.
// Both decide a column's format from all its values, and name the flag to use when those are ambiguous.
//
// Callers need only this package. It joins three parts:
//
//   - source opens a file and cuts it into chunks of rows, with one package for each file type
//   - headers matches column headers to roles, such as price
//   - values parses numbers, dates and times, and infers the format of a column
package table

import (
	"github.com/xuri/excelize/v2"

	"farebench/internal/table/celltext"
	"farebench/internal/table/headers"
	"farebench/internal/table/source"
	"farebench/internal/table/source/workbook"
	"farebench/internal/table/tableerr"
	"farebench/internal/table/values"
)

type (
	// A Field is a column that the caller looks for.
	Field = headers.Field
	// A Column names the header that plays a role.
	Column = headers.Choice
	// A Kind is the type of a column's values.
	Kind = values.Kind
	// A Cell is one cell of a Sheet.
	Cell = values.Cell
	// A Sheet is a whole worksheet or text file.
	Sheet = source.Sheet
	// At is a cell's place.
	At = source.At
)

// The kinds of column.
const (
	Label  = values.Label
	Number = values.Number
	Money  = values.Money
	Date   = values.Date
	Time   = values.Time
)

// The types of cell.
const (
	TextCell   = values.TextCell
	NumberCell = values.NumberCell
	DateCell   = values.DateCell
	ErrorCell  = values.ErrorCell
)

// The causes of errors that a caller may act on.
var (
	ErrEmpty      = tableerr.ErrEmpty
	ErrNoHeader   = tableerr.ErrNoHeader
	ErrHeaderless = tableerr.ErrHeaderless
	ErrAmbiguous  = tableerr.ErrAmbiguous
)

// Role is [headers.Role].
func Role(role string) Field { return headers.Role(role) }

// Key is [celltext.Key].
func Key(header string) string { return celltext.Key(header) }

// IsTotal is [celltext.IsTotal].
func IsTotal(label string) bool { return celltext.IsTotal(label) }

// IsDash is [values.IsDash].
func IsDash(text string) bool { return values.IsDash(text) }

// Currency is [values.Currency].
func Currency(word string) string { return values.Currency(word) }

// SameCurrency is [values.SameCurrency].
func SameCurrency(a, b string) bool { return values.SameCurrency(a, b) }

// ParseNumber is [values.ParseNumber].
func ParseNumber(text string) (float64, error) { return values.ParseNumber(text) }

// ParseDate is [values.ParseDate].
func ParseDate(text string) (int32, error) { return values.ParseDate(text) }

// ParseTime is [values.ParseTime].
func ParseTime(text string) (int, error) { return values.ParseTime(text) }

// HasSheet is [workbook.HasSheet].
func HasSheet(path, sheet string) bool { return workbook.HasSheet(path, sheet) }

// Serial is [workbook.Serial].
func Serial(text string) (serial float64, ok bool) { return workbook.Serial(text) }

// OpenWorkbook is [workbook.OpenExcelize].
func OpenWorkbook(path string) (*excelize.File, error) { return workbook.OpenExcelize(path) }
