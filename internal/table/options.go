// Package table reads tables as analysts save them: delimited text, Excel workbooks and Parquet.
//
// A Reader finds the header, matches its columns to the caller's fields and streams typed rows.
// ReadSheets gives a small file whole, for a caller that finds its own way around it.
// Both decide a column's format from all its values, and name the flag to use when those leave it open.
package table

import (
	"fmt"
	"slices"

	"farebench/internal/phrase"
)

// The limits beyond which a file is refused.
const (
	maxRows          = 200_000_000
	maxColumns       = 16_384
	maxLineBytes     = 1 << 20
	maxGzipBytes     = 16 << 30
	maxGzipRatio     = 500 // of unpacked to packed bytes; booking curves reach about 40
	maxBookBytes     = 1 << 30
	maxBookRatio     = 100
	freeBytes        = 32 << 20 // that any packed file may unpack to, whatever the ratio
	maxStaleFormulas = 200_000  // on a sheet, that are calculated here
	maxSheetCells    = 20_000_000
	maxWholeText     = 16 << 20 // of a text file that is read whole
	maxTitleRows     = 100      // rows searched for the header
)

// Options settle what a file leaves open. Each has the flag of its name, and the zero value reads an ordinary file.
type Options struct {
	Columns     []Column
	Decimal     string // "point" or "comma"
	Dates       string // "dmy" or "mdy", or "1904" for serial numbers that count from that year
	Times       string // "hours", "hhmm", "h.mm" or "fraction"
	Encoding    string // such as "windows-1251"
	Sheet       string
	SkipBadRows bool

	headOnly bool // a workbook is read only as far as its headers
}

// A Column names the header that plays a role. An empty header leaves the role without a column.
type Column struct {
	Role   string
	Header string
}

// Check reports an option that has none of its allowed values, and a column for a role that none of the given fields has.
func (o Options) Check(fields ...Field) error {
	if err := o.formats().Check(); err != nil {
		return err
	}
	for _, c := range o.Columns {
		if len(fields) > 0 && !slices.ContainsFunc(fields, func(f Field) bool { return Key(f.Role) == Key(c.Role) }) {
			return fmt.Errorf("--column: there is no role %q. The roles are %s.", c.Role, phrase.List(roleNames(fields), "and"))
		}
	}
	_, err := namedEncoding(o.Encoding)
	return err
}

func (o Options) formats() Formats {
	return Formats{Decimal: o.Decimal, Dates: o.Dates, Times: o.Times}
}

func (o Options) workbook() bookOptions {
	return bookOptions{Sheet: o.Sheet, Formats: o.formats(), HeadOnly: o.headOnly}
}
