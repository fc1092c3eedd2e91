package sheet

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"farebench/internal/atomicfile"
)

// A Book is a workbook.
type Book struct {
	Title  string
	Footer string // printed at the foot of every page
	Sheets []*Sheet
}

// Save writes the workbook. An earlier file at the path stays whole until the new one is.
func (b *Book) Save(path string) error { return atomicfile.Write(path, b.write) }

type writer struct {
	file   *excelize.File
	styles map[Style]int
	charts int
}

func (b *Book) write(out io.Writer) (err error) {
	w := writer{file: excelize.NewFile(), styles: make(map[Style]int)}
	defer func() { err = errors.Join(err, w.file.Close()) }()
	if err := w.start(b); err != nil {
		return err
	}
	for _, s := range b.Sheets {
		if err := w.sheet(s, b.Footer); err != nil {
			return fmt.Errorf("sheet %q: %w", s.Name, err)
		}
	}
	return w.file.Write(out)
}

func (w *writer) start(b *Book) error {
	err := errors.Join(
		w.file.SetSheetName(w.file.GetSheetName(0), b.Sheets[0].Name),
		w.file.SetDocProps(&excelize.DocProperties{Title: b.Title, Creator: "Farebench", Created: time.Now().UTC().Format(time.RFC3339)}),
	)
	for _, s := range b.Sheets[1:] {
		_, failure := w.file.NewSheet(s.Name)
		err = errors.Join(err, failure)
		if s.Hidden {
			err = errors.Join(err, w.file.SetSheetVisible(s.Name, false))
		}
	}
	for i, s := range b.Sheets {
		if slices.ContainsFunc(s.rows, func(r row) bool { return r.folded }) {
			part := fmt.Sprintf("xl/worksheets/sheet%d.xml", i+1)
			w.file.Sheet.Delete(part)
			w.file.Pkg.Store(part, []byte(outlinedSheet))
		}
	}
	return err
}

// outlinedSheet is an empty sheet with the margin in which folded rows are opened. excelize has no call for that.
const outlinedSheet = `<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">` +
	`<sheetViews><sheetView workbookViewId="0"/></sheetViews><sheetFormatPr defaultRowHeight="15" outlineLevelRow="1"/><sheetData/></worksheet>`

// sheet writes the cells last: only excelize's stream writer keeps a formula's value, and it takes nothing after them.
func (w *writer) sheet(s *Sheet, footer string) error {
	widths := s.columnWidths()
	err := errors.Join(w.setUp(s), w.setUpPrinting(s, footer), w.addRules(s), w.addConditions(s), w.addCharts(s, widths))
	if err != nil {
		return err
	}
	stream, err := w.file.NewStreamWriter(s.Name)
	if err != nil {
		return err
	}
	for i, r := range s.rows {
		if err := w.row(stream, i+1, r, s.height(i+1, widths)); err != nil {
			return err
		}
	}
	for _, merge := range s.merges {
		err = errors.Join(err, stream.MergeCell(merge.First.String(), merge.Last.String()))
	}
	return errors.Join(err, stream.Flush())
}

func (w *writer) setUp(s *Sheet) (err error) {
	if s.Filter != (Range{}) { // first, since it replaces the sheet's properties
		err = w.file.AutoFilter(s.Name, s.Filter.String(), nil)
	}
	err = errors.Join(err,
		w.file.SetSheetView(s.Name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}),
		w.file.SetSheetDimension(s.Name, Range{At{1, 1}, At{max(s.Rows(), 1), max(len(s.columnWidths()), 1)}}.String()),
		w.file.SetSheetProps(s.Name, &excelize.SheetPropsOptions{
			FitToPage: new(true), OutlineSummaryBelow: new(false), DefaultRowHeight: new(float64(rowHeight)), CustomHeight: new(true),
		}),
	)
	// excelize puts each column before the last, and its stream writer does not sort them as Excel writes them.
	for i, width := range slices.Backward(s.columnWidths()) {
		column := At{Column: i + 1}.letters()
		err = errors.Join(err, w.file.SetColWidth(s.Name, column, column, width))
	}
	if s.frozen == (At{}) {
		return err
	}
	pane := "bottomRight"
	if s.frozen.Column == 0 {
		pane = "bottomLeft"
	}
	corner := At{s.frozen.Row + 1, s.frozen.Column + 1}.String()
	return errors.Join(err, w.file.SetPanes(s.Name, &excelize.Panes{
		Freeze: true, XSplit: s.frozen.Column, YSplit: s.frozen.Row, TopLeftCell: corner, ActivePane: pane,
		Selection: []excelize.Selection{{SQRef: corner, ActiveCell: corner, Pane: pane}},
	}))
}

func (w *writer) setUpPrinting(s *Sheet, footer string) error {
	const a4 = 9
	layout := excelize.PageLayoutOptions{Size: new(a4), Orientation: new("portrait"), FitToWidth: new(max(s.PagesWide, 1)), FitToHeight: &s.PagesTall}
	if s.Landscape {
		layout.Orientation = new("landscape")
	}
	err := errors.Join(
		w.file.SetPageLayout(s.Name, &layout),
		w.file.SetPageMargins(s.Name, &excelize.PageLayoutMarginsOptions{
			Left: new(0.5), Right: new(0.5), Top: new(0.5), Bottom: new(0.7), Header: new(0.3), Footer: new(0.3),
		}),
		w.file.SetHeaderFooter(s.Name, &excelize.HeaderFooterOptions{
			OddFooter: "&L" + strings.ReplaceAll(footer, "&", "&&") + "&R&A, page &P of &N",
		}),
	)
	for i, r := range s.rows {
		if r.newPage {
			err = errors.Join(err, w.file.InsertPageBreak(s.Name, At{i + 1, 1}.String()))
		}
	}
	if s.PrintedHeader == 0 {
		return err
	}
	titles := s.Ref(fmt.Sprintf("$%d:$%[1]d", s.PrintedHeader))
	if s.frozen.Column > 0 {
		titles = s.Ref("$A:$"+s.frozen.letters()) + "," + titles
	}
	return errors.Join(err, w.file.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", RefersTo: titles, Scope: s.Name}))
}

func (w *writer) row(stream *excelize.StreamWriter, number int, r row, height float64) error {
	values := make([]any, len(r.cells))
	for i, c := range r.cells {
		if c == (Cell{}) {
			continue
		}
		style, err := w.style(c.Style)
		if err != nil {
			return err
		}
		cell := excelize.Cell{StyleID: style, Formula: c.Formula}
		if c.IsNumber {
			cell.Value = c.Number
		} else if c.Text != "" {
			cell.Value = c.Text
		}
		values[i] = cell
	}
	options := excelize.RowOpts{Height: height, Hidden: r.folded}
	if r.folded {
		options.OutlineLevel = 1
	}
	return stream.SetRow(At{number, 1}.String(), values, options)
}

func (w *writer) style(s Style) (id int, err error) {
	id, known := w.styles[s]
	if !known {
		id, err = w.file.NewStyle(s.forExcel())
		w.styles[s] = id
	}
	return id, err
}
