package table

import (
	"fmt"
	"slices"

	"farebench/internal/phrase"
	"farebench/internal/table/celltext"
	"farebench/internal/table/headers"
	"farebench/internal/table/source"
	"farebench/internal/table/source/workbook"
	"farebench/internal/table/values"
)

// Options decide how an ambiguous file is read. Each has the flag of its name, and the zero value reads an ordinary file.
type Options struct {
	Columns     []Column
	Decimal     string // "point" or "comma"
	Dates       string // "dmy" or "mdy", or "1904" for serial numbers that count from that year
	Times       string // "hours", "hhmm", "h.mm" or "fraction"
	Encoding    string // such as "windows-1251"
	Sheet       string
	SkipBadRows bool

	headOnly  bool // a workbook is read only as far as its headers
	allSheets bool // every sheet with a whole header gets a reader
}

// Check reports an option that has none of its allowed values, and a column for a role that none of the given fields has.
func (o Options) Check(fields ...Field) error {
	if err := o.formats().Check(); err != nil {
		return err
	}
	for _, c := range o.Columns {
		if len(fields) > 0 && !slices.ContainsFunc(fields, func(f Field) bool { return celltext.Key(f.Role) == celltext.Key(c.Role) }) {
			return fmt.Errorf("--column: there is no role %q. The roles are %s.", c.Role, phrase.List(headers.RoleNames(fields), "and"))
		}
	}
	_, err := source.NamedEncoding(o.Encoding)
	return err
}

func (o Options) formats() values.Formats {
	return values.Formats{Decimal: o.Decimal, Dates: o.Dates, Times: o.Times}
}

func (o Options) workbook() workbook.Options {
	return workbook.Options{Sheet: o.Sheet, Formats: o.formats(), HeadOnly: o.headOnly}
}
