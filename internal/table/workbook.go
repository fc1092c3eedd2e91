package table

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

// OpenWorkbook opens an .xlsx file with excelize, after the checks and within the limits of ReadSheets.
func OpenWorkbook(name string) (*excelize.File, error) {
	file, err := openFile(name)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // only read from
	in, err := openInput(name, file, "")
	if err != nil {
		return nil, err
	}
	if in.container != workbook {
		return nil, fmt.Errorf("%s is not an Excel workbook. Save it as .xlsx.", name)
	}
	b, err := openBook(in)
	if err != nil {
		return nil, err
	}
	for _, t := range b.tabs {
		if _, err := b.parse(t, bookOptions{}); err != nil {
			return nil, err
		}
	}
	return b.openExcelize()
}

func (b *book) openExcelize() (opened *excelize.File, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = readError(b.name, fmt.Errorf("%v", cause))
		}
	}()
	opened, err = excelize.OpenReader(io.NewSectionReader(b.data, 0, b.data.Size()),
		excelize.Options{RawCellValue: true, UnzipSizeLimit: maxBookBytes, UnzipXMLSizeLimit: maxBookBytes})
	if err != nil {
		return nil, readError(b.name, err)
	}
	return opened, nil
}

// bookOptions say what to read of a workbook.
type bookOptions struct {
	Sheet    string // empty for every sheet
	Formats  Formats
	HeadOnly bool // read each sheet only as far as its header may lie
}

// readWorkbook reads the worksheets into memory.
func readWorkbook(in *input, o bookOptions) ([]*Sheet, error) {
	b, err := openBook(in)
	if err != nil {
		return nil, err
	}
	tabs, err := b.choose(o.Sheet)
	if err != nil {
		return nil, err
	}
	var sheets []*Sheet
	for _, t := range tabs {
		p, err := b.parse(t, o)
		if err != nil {
			return nil, err
		}
		b.calculate(p)
		if err := p.fillMerges(); err != nil {
			return nil, b.fault(err)
		}
		sheets = append(sheets, p.sheet)
	}
	if !slices.ContainsFunc(sheets, func(s *Sheet) bool { return len(s.Rows) > 0 }) {
		return nil, emptyFile(sheetPlace(b.name, o.Sheet))
	}
	return sheets, nil
}

func (b *book) choose(sheet string) ([]tab, error) {
	if sheet == "" {
		return b.tabs, nil
	}
	var names []string
	for _, t := range b.tabs {
		if strings.EqualFold(tidy(t.name), tidy(sheet)) {
			return []tab{t}, nil
		}
		names = append(names, quote(t.name))
	}
	return nil, fmt.Errorf("%s has no sheet %s. Give --sheet one of %s.", b.name, quote(sheet), phrase.List(names, "or"))
}

// HasSheet reports whether a file is a workbook with a sheet of that name.
func HasSheet(path, sheet string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() { // a pipe cannot be read twice
		return false
	}
	file, err := openFile(path)
	if err != nil {
		return false
	}
	defer file.Close() //nolint:errcheck // only read from
	in, err := openInput(path, file, "")
	if err != nil || in.container != workbook {
		return false
	}
	b, err := openBook(in)
	if err == nil {
		_, err = b.choose(sheet)
	}
	return err == nil
}

func (b *book) fault(err error) error {
	if errors.Is(err, errTooManyCells) {
		return fmt.Errorf("%s has more than %d million cells, the limit for a workbook. Save the table as CSV.", b.name, maxSheetCells/1_000_000)
	}
	return readError(b.name, err)
}

func openBook(in *input) (*book, error) {
	data, err := in.section()
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(data, data.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, readError(in.name, errors.New("the workbook has no end"))
	}
	b := &book{name: in.name, data: data, parts: map[string]*zip.File{}, epoch: epoch1900}
	unpacked := uint64(0)
	for _, part := range archive.File {
		b.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
		unpacked += min(part.UncompressedSize64, maxBookBytes+1) // archive/zip holds each part to this size
	}
	switch {
	case unpacked > uint64(min(maxBookBytes, freeBytes+maxBookRatio*data.Size())):
		return nil, fmt.Errorf("%s unpacks to more than %d GB, or to more than %d times its size. Save the table as CSV.",
			b.name, maxBookBytes>>30, maxBookRatio)
	case b.parts["xl/workbook.bin"] != nil:
		return nil, fmt.Errorf("%s is a binary workbook (.xlsb). Open it in Excel, and save it as .xlsx or CSV.", b.name)
	case b.parts["content.xml"] != nil:
		return nil, fmt.Errorf("%s is an OpenDocument file (.ods). Save it as .xlsx or CSV.", b.name)
	case b.parts["xl/workbook.xml"] == nil:
		return nil, wrapCause(ErrNoHeader, b.name+" is a zip archive, and no Excel workbook. Unpack it, and give the table inside.")
	}
	if err := b.readIndex(); err != nil {
		return nil, b.fault(err)
	}
	return b, nil
}

// open calls read on a part of the archive.
func (b *book) open(name string, read func(io.Reader) error) error {
	part := b.parts[strings.ToLower(name)]
	if part == nil {
		return fmt.Errorf("its part %s is missing", quote(name))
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
		b.epoch = epoch1904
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

func (b *book) parse(t tab, o bookOptions) (*sheetParser, error) {
	p := &sheetParser{book: b, headOnly: o.HeadOnly, sheet: &Sheet{
		Name: t.name, Hidden: t.hidden, Formulas: map[At]string{}, file: b.name, formats: o.Formats, epoch: b.epoch,
	}}
	if err := b.open(t.part, p.parse); err != nil {
		return nil, b.fault(err)
	}
	return p, nil
}

// calculate gives the stale formulas their values. One that fails stays an error cell, which matters only if it is read.
func (b *book) calculate(p *sheetParser) {
	if p.headOnly {
		return
	}
	if len(p.stale) > maxStaleFormulas {
		p.sheet.Notices = append(p.sheet.Notices, sheetPlace(b.name, p.sheet.Name)+
			" has too many formulas with no stored value to calculate here. Open it in Excel, and save it.")
		return
	}
	if len(p.stale) > 0 && b.calculator == nil {
		b.calculator, _ = b.openExcelize() // it keeps all in memory, and so needs no closing
	}
	for _, formula := range p.stale {
		if value, ok := b.calculateCell(p.sheet.Name, formula.at); ok {
			cell := Cell{Text: tidy(value)}
			if _, err := strconv.ParseFloat(value, 64); err == nil {
				cell = formula.style.cell(value, b.epoch)
			}
			p.sheet.Rows[formula.at.Row][formula.at.Column] = cell
		}
	}
}

func (b *book) calculateCell(sheet string, at At) (value string, ok bool) {
	if b.calculator == nil {
		return "", false
	}
	defer func() { ok = recover() == nil && ok }()
	value, err := b.calculator.CalcCellValue(sheet, at.address(), excelize.Options{RawCellValue: true})
	return value, err == nil && !strings.HasPrefix(value, "#")
}
