// Package workbook reads Excel workbooks (.xlsx).
package workbook

import (
	"archive/zip"
	"encoding/xml"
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
	archive, err := zip.NewReader(data, data.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, source.ReadError(in.Name, errors.New("the workbook has no end"))
	}
	b := &book{name: in.Name, data: data, parts: map[string]*zip.File{}, epoch: values.Epoch1900}
	unpacked := uint64(0)
	for _, part := range archive.File {
		b.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
		unpacked += min(part.UncompressedSize64, source.MaxBookBytes+1) // archive/zip holds each part to this size
	}
	switch {
	case unpacked > uint64(min(source.MaxBookBytes, source.FreeBytes+source.MaxBookRatio*data.Size())):
		return nil, fmt.Errorf("%s unpacks to more than %d GB, or to more than %d times its size. Save the table as CSV.",
			b.name, source.MaxBookBytes>>30, source.MaxBookRatio)
	case b.parts["xl/workbook.bin"] != nil:
		return nil, fmt.Errorf("%s is a binary workbook (.xlsb). Open it in Excel, and save it as .xlsx or CSV.", b.name)
	case b.parts["content.xml"] != nil:
		return nil, fmt.Errorf("%s is an OpenDocument file (.ods). Save it as .xlsx or CSV.", b.name)
	case b.parts["xl/workbook.xml"] == nil:
		return nil, tableerr.Wrap(tableerr.ErrNoHeader, b.name+" is a zip archive, and no Excel workbook. Unpack it, and give the table inside.")
	}
	if err := b.readIndex(); err != nil {
		return nil, b.wrapError(err)
	}
	return b, nil
}

// open calls read on a part of the archive.
func (b *book) open(name string, read func(io.Reader) error) error {
	part := b.parts[strings.ToLower(name)]
	if part == nil {
		return fmt.Errorf("its part %s is missing", celltext.Quote(name))
	}
	r, err := part.Open()
	if err != nil {
		return err
	}
	return errors.Join(read(r), r.Close())
}

func decodeInto[T any](target *T) func(io.Reader) error {
	return func(r io.Reader) error { return xml.NewDecoder(r).Decode(target) }
}

// readIndex reads the list of sheets, and the strings and styles that they share.
func (b *book) readIndex() error {
	var index struct {
		Properties struct {
			Date1904 string `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			ID    string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
		Calculation struct {
			Full string `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
	}
	var links struct {
		Links []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	err := errors.Join(b.open("xl/workbook.xml", decodeInto(&index)), b.open("xl/_rels/workbook.xml.rels", decodeInto(&links)))
	if isTrue(index.Properties.Date1904) {
		b.epoch = values.Epoch1904
	}
	b.recalculate = isTrue(index.Calculation.Full)
	worksheets := map[string]string{}
	for _, link := range links.Links {
		part, absolute := strings.CutPrefix(link.Target, "/")
		if !absolute {
			part = path.Join("xl", part)
		}
		switch kind := path.Base(link.Type); {
		case kind == "worksheet":
			worksheets[link.ID] = part
		case b.parts[strings.ToLower(part)] == nil:
		case kind == "sharedStrings":
			err = errors.Join(err, b.open(part, b.readStrings))
		case kind == "styles":
			err = errors.Join(err, b.open(part, b.readStyles))
		}
	}
	for _, sheet := range index.Sheets {
		if part, ok := worksheets[sheet.ID]; ok { // else a chart
			delete(worksheets, sheet.ID)
			b.tabs = append(b.tabs, tab{sheet.Name, part, sheet.State == "hidden" || sheet.State == "veryHidden"})
		}
	}
	return err
}

func (b *book) readStrings(r io.Reader) error {
	var shared struct {
		Items []struct {
			Text string   `xml:"t"`
			Runs []string `xml:"r>t"`
		} `xml:"si"`
	}
	err := xml.NewDecoder(r).Decode(&shared)
	for _, item := range shared.Items {
		b.strings = append(b.strings, cellText(item.Text+strings.Join(item.Runs, "")))
	}
	return err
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
