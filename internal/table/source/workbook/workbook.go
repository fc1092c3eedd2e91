// Package workbook reads Excel workbooks (.xlsx).
package workbook

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"farebench/internal/phrase"
	"farebench/internal/table/celltext"
	"farebench/internal/table/source"
	"farebench/internal/table/tableerr"
	"farebench/internal/table/values"
)

// A book is an .xlsx file being read.
type book struct {
	name        string
	data        *io.SectionReader
	parts       map[string]*zip.File // by name in lower case
	tabs        []tab
	strings     []string
	styles      []numberStyle
	epoch       int
	recalculate bool // the file asks for its formulas to be calculated on opening
	cells       int
	calculator  *excelize.File
}

// A tab is a worksheet that is yet to be read.
type tab struct {
	name, part string
	hidden     bool
}

// OpenExcelize opens an .xlsx file with excelize, after the checks and within the limits of ReadSheets.
func OpenExcelize(name string) (*excelize.File, error) {
	file, err := source.OpenFile(name)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // only read from
	in, err := source.NewInput(name, file, "")
	if err != nil {
		return nil, err
	}
	if in.Type != source.Workbook {
		return nil, fmt.Errorf("%s is not an Excel workbook. Save it as .xlsx.", name)
	}
	b, err := openBook(in)
	if err != nil {
		return nil, err
	}
	for _, t := range b.tabs {
		if _, err := b.parse(t, Options{}); err != nil {
			return nil, err
		}
	}
	return b.openExcelize()
}

func (b *book) openExcelize() (opened *excelize.File, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = source.ReadError(b.name, fmt.Errorf("%v", cause))
		}
	}()
	opened, err = excelize.OpenReader(io.NewSectionReader(b.data, 0, b.data.Size()),
		excelize.Options{RawCellValue: true, UnzipSizeLimit: source.MaxBookBytes, UnzipXMLSizeLimit: source.MaxBookBytes})
	if err != nil {
		return nil, source.ReadError(b.name, err)
	}
	return opened, nil
}

// Options say what to read of a workbook.
type Options struct {
	Sheet    string // empty for every sheet
	Formats  values.Formats
	HeadOnly bool // read each sheet only as far as its header may lie
}

// Read reads the worksheets into memory.
func Read(in *source.Input, o Options) ([]*source.Sheet, error) {
	b, err := openBook(in)
	if err != nil {
		return nil, err
	}
	tabs, err := b.choose(o.Sheet)
	if err != nil {
		return nil, err
	}
	var sheets []*source.Sheet
	for _, t := range tabs {
		p, err := b.parse(t, o)
		if err != nil {
			return nil, err
		}
		b.calculate(p)
		dropStrayCells(p.sheet)
		if err := p.fillMerges(); err != nil {
			return nil, b.wrapError(err)
		}
		sheets = append(sheets, p.sheet)
	}
	if !slices.ContainsFunc(sheets, func(s *source.Sheet) bool { return len(s.Rows) > 0 }) {
		return nil, source.EmptyFile(source.SheetPlace(b.name, o.Sheet))
	}
	return sheets, nil
}

func (b *book) choose(sheet string) ([]tab, error) {
	if sheet == "" {
		return b.tabs, nil
	}
	var names []string
	for _, t := range b.tabs {
		if strings.EqualFold(celltext.Trim(t.name), celltext.Trim(sheet)) {
			return []tab{t}, nil
		}
		names = append(names, celltext.Quote(t.name))
	}
	return nil, fmt.Errorf("%s has no sheet %s. Give --sheet one of %s.", b.name, celltext.Quote(sheet), phrase.List(names, "or"))
}

// HasSheet reports whether a file is a workbook with a sheet of that name.
func HasSheet(path, sheet string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() { // a pipe cannot be read twice
		return false
	}
	file, err := source.OpenFile(path)
	if err != nil {
		return false
	}
	defer file.Close() //nolint:errcheck // only read from
	in, err := source.NewInput(path, file, "")
	if err != nil || in.Type != source.Workbook {
		return false
	}
	b, err := openBook(in)
	if err == nil {
		_, err = b.choose(sheet)
	}
	return err == nil
}

func (b *book) wrapError(err error) error {
	if errors.Is(err, errTooManyCells) {
		return fmt.Errorf("%s has more than %d million cells, the limit for a workbook. Save the table as CSV.", b.name, source.MaxSheetCells/1_000_000)
	}
	return source.ReadError(b.name, err)
}

func openBook(in *source.Input) (*book, error) {
	data, err := in.Section()
	if err != nil {
		return nil, err
	}
	archive, err := in.Zip()
	if err != nil {
		return nil, err
	}
	b := &book{name: in.Name, data: data, parts: map[string]*zip.File{}, epoch: values.Epoch1900}
	unpacked := uint64(0)
	for _, part := range archive.File {
		b.parts[strings.ToLower(source.MemberName(part))] = part
		unpacked += min(part.UncompressedSize64, source.MaxBookBytes+1) // archive/zip holds each part to this size
	}
	index := b.mainPart()
	switch {
	case unpacked > uint64(min(source.MaxBookBytes, source.FreeBytes+source.MaxBookRatio*data.Size())):
		return nil, fmt.Errorf("%s unpacks to more than %d GB, or to more than %d times its size. Save the table as CSV.",
			b.name, source.MaxBookBytes>>30, source.MaxBookRatio)
	case path.Ext(index) == ".bin" || b.parts["xl/workbook.bin"] != nil:
		return nil, fmt.Errorf("%s is a binary workbook (.xlsb). Open it in Excel, and save it as .xlsx or CSV.", b.name)
	case b.parts["content.xml"] != nil:
		return nil, fmt.Errorf("%s is an OpenDocument file (.ods). Save it as .xlsx or CSV.", b.name)
	case strings.HasPrefix(index, "word/") || strings.HasPrefix(index, "ppt/"):
		return nil, tableerr.Wrap(tableerr.ErrNoHeader, b.name+" is a document, not an Excel workbook. Save the table as CSV or .xlsx.")
	}
	if err := b.readIndex(index); err != nil {
		return nil, b.wrapError(err)
	}
	return b, nil
}

func (b *book) parse(t tab, o Options) (*sheetParser, error) {
	p := &sheetParser{book: b, headOnly: o.HeadOnly, sheet: &source.Sheet{
		Name: t.name, Hidden: t.hidden, Formulas: map[source.At]string{}, File: b.name, Formats: o.Formats, Epoch: b.epoch,
	}}
	if err := b.open(t.part, p.parse); err != nil {
		return nil, b.wrapError(err)
	}
	return p, nil
}

// calculate gives the stale formulas their values. One that fails stays an error cell, which matters only if it is read.
func (b *book) calculate(p *sheetParser) {
	if p.headOnly {
		return
	}
	if len(p.stale) > source.MaxStaleFormulas {
		p.sheet.Notices = append(p.sheet.Notices, source.SheetPlace(b.name, p.sheet.Name)+
			" has too many formulas with no stored value to calculate here. Open it in Excel, and save it.")
		return
	}
	if len(p.stale) > 0 && b.calculator == nil {
		b.calculator, _ = b.openExcelize() // it keeps all in memory, and so needs no closing
	}
	for _, formula := range p.stale {
		if value, ok := b.calculateCell(p.sheet.Name, formula.at); ok {
			cell := values.Cell{Text: celltext.Trim(value)}
			if _, err := strconv.ParseFloat(value, 64); err == nil {
				cell = formula.style.cell(value, b.epoch)
			}
			p.sheet.Rows[formula.at.Row][formula.at.Column] = cell
		}
	}
}

func (b *book) calculateCell(sheet string, at source.At) (value string, ok bool) {
	if b.calculator == nil {
		return "", false
	}
	defer func() { ok = recover() == nil && ok }()
	value, err := b.calculator.CalcCellValue(sheet, at.Address(), excelize.Options{RawCellValue: true})
	return value, err == nil && !strings.HasPrefix(value, "#")
}
