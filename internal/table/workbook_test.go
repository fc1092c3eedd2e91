package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"farebench/internal/table/source"
)

func must(t testing.TB, errs ...error) {
	t.Helper()
	for _, err := range errs {
		if err != nil {
			t.Fatal(err)
		}
	}
}

// workbookOf writes rows to Sheet1, between two changes that may be nil.
func workbookOf(t testing.TB, before, after func(*excelize.File) error, rows ...[]any) string {
	t.Helper()
	f := excelize.NewFile()
	if before != nil {
		must(t, before(f))
	}
	for i, row := range rows {
		must(t, f.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	if after != nil {
		must(t, after(f))
	}
	data, err := f.WriteToBuffer()
	must(t, err)
	return data.String()
}

// rezipped changes one part of an archive.
func rezipped(t testing.TB, archive, name string, change func(string) string) string {
	t.Helper()
	r, err := zip.NewReader(strings.NewReader(archive), int64(len(archive)))
	must(t, err)
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, part := range r.File {
		if part.Name != name {
			must(t, w.Copy(part))
			continue
		}
		content, err := part.Open()
		must(t, err)
		text, err := io.ReadAll(content)
		must(t, err)
		changed, err := w.CreateHeader(&zip.FileHeader{Name: name})
		must(t, err)
		_, err = io.WriteString(changed, change(string(text)))
		must(t, err)
	}
	must(t, w.Close())
	return out.String()
}

func formatted(cell, code string) func(*excelize.File) error {
	return func(f *excelize.File) error {
		style, err := f.NewStyle(&excelize.Style{CustomNumFmt: &code})
		if err != nil {
			return err
		}
		return f.SetCellStyle("Sheet1", cell, cell, style)
	}
}

const firstSheet = "xl/worksheets/sheet1.xml"

func TestWorkbooks(t *testing.T) {
	header, row := []any{"price", "bookings", "market"}, []any{1.234, 2, "A"}
	dated := [][]any{{"price", "bookings", "departure_date"}, {9, 1, time.Date(2026, 1, 15, 7, 30, 0, 0, time.UTC)}}
	in1904 := func(f *excelize.File) error {
		return f.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: new(true)})
	}
	second := func(visible bool, cells ...any) func(*excelize.File) error {
		return func(f *excelize.File) error {
			_, err := f.NewSheet("Other")
			must(t, err, f.SetSheetRow("Other", "B3", &cells), f.SetSheetRow("Other", "B4", &[]any{7, 0, "B"}))
			return f.SetSheetVisible("Other", visible)
		}
	}
	// As XlsxWriter saves formulas: each with the value 0, and a request to calculate them on opening.
	zeros := workbookOf(t, nil, func(f *excelize.File) error {
		return f.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)})
	}, header[:2], []any{100, 3})
	zeros = rezipped(t, zeros, firstSheet, strings.NewReplacer("</sheetData>",
		`<row r="3"><c r="A3"><f>A2*1.5</f><v>0</v></c><c r="B3"><f>B2-3</f><v>0</v></c></row>`+
			`<row r="4"><c r="A4"><f>A3+10</f><v>0</v></c><c r="B4"><f>B2+1</f><v>0</v></c></row></sheetData>`).Replace)
	simple := workbookOf(t, nil, nil, header, row)
	run(t, []trial{
		{name: "numbers are not text", file: simple, rows: "1.234 2 A"},
		{name: "shown rounded", file: workbookOf(t, nil, formatted("A2", `#,##0 "days"`), header, row), rows: "1.234 2 A"},
		{name: "text among numbers", file: workbookOf(t, nil, nil, header, row, []any{"79,90 €", "1", "A"}), rows: "1.234 2 A; 79.9 1 A"},
		{name: "open text", file: workbookOf(t, nil, nil, header, []any{"1.234", 1}), fault: `f, sheet "Sheet1", cell A2 ("price"): "1.234" could be`},
		{name: "price turned into a date", file: workbookOf(t, nil, formatted("A2", "d-mmm"), header, []any{46154, 1}), fault: `"2026-05-12" is not a number`},
		{name: "currency formats", file: workbookOf(t, nil, formatted("A3", `[$CHF-807]\ 0`), header, []any{"9 €", 1}, row), fault: "is in CHF"},
		{name: "1900", file: workbookOf(t, nil, nil, dated...), rows: "9 1 2026-01-15 07:30"},
		{name: "1904", file: workbookOf(t, in1904, nil, dated...), rows: "9 1 2026-01-15 07:30"},
		{name: "bare serial of 1904", file: workbookOf(t, in1904, nil, dated[0], []any{9, 1, 44575}), rows: "9 1 2026-01-15"},
		{name: "merged", rows: "1.234 2 A; 8 0 A", file: workbookOf(t, nil,
			func(f *excelize.File) error { return f.MergeCell("Sheet1", "C2", "C3") }, header, row, []any{8, 0})},
		{name: "hidden row", rows: "1.234 2 A", notice: "hidden and filtered rows count", file: workbookOf(t, nil,
			func(f *excelize.File) error { return f.SetRowVisible("Sheet1", 2, false) }, header, row)},
		{name: "formula with no value", rows: "1.234 2 A; 20 1 ", file: workbookOf(t, nil,
			func(f *excelize.File) error { return f.SetCellFormula("Sheet1", "A3", "B2*10") }, header, row, []any{nil, 1})},
		{name: "formula that fails", fault: `cell A3 ("price"): "=B2/0" is not a number`, file: workbookOf(t, nil,
			func(f *excelize.File) error { return f.SetCellFormula("Sheet1", "A3", "B2/0") }, header, row, []any{nil, 1})},
		{name: "formulas stored as 0", file: zeros, rows: "100 3; 150 0; 160 4"},
		{name: "far styled cell", file: workbookOf(t, nil, formatted("Z5000", "0.0"), header, row), rows: "1.234 2 A"},
		{name: "later sheet", file: workbookOf(t, nil, second(true, header...), []any{"Notes on the price"}), rows: "7 0 B"},
		{name: "hidden sheet", file: workbookOf(t, nil, second(false, header...), header, row), rows: "1.234 2 A", notice: `did not read 1 sheet with numbers: "Other"`},
		{name: "lesser sheet", file: workbookOf(t, nil, second(true, header[:2]...), header, row), rows: "1.234 2 A", notice: `did not read 1 sheet with numbers: "Other"`},
		{name: "two sheets", file: workbookOf(t, nil, second(true, header...), header, row), fault: "Choose one with --sheet"},
		{name: "named sheet", file: workbookOf(t, nil, second(true, header...), header, row), options: Options{Sheet: "other"}, rows: "7 0 B"},
		{name: "no such sheet", file: simple, options: Options{Sheet: "S26"}, fault: `has no sheet "S26". Give --sheet one of "Sheet1"`},
		{name: "empty", file: workbookOf(t, nil, nil), fault: "f is empty"},
		{name: "cut file", file: simple[:len(simple)/2], fault: "cut short"},
		{name: "cut sheet", fault: "cut short", file: rezipped(t, simple, firstSheet, func(xml string) string { return strings.Split(xml, `<row r="2"`)[0] })},
	})
}

func TestWorkbookThatUnpacksTooFar(t *testing.T) {
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	_, err := w.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: 2 * source.FreeBytes})
	must(t, err, w.Close())
	run(t, []trial{{name: "declared size", file: archive.String(), fault: "unpacks to more than"}})
}

func TestSheetsAndAmounts(t *testing.T) {
	sheets, err := ParseSheets("paste", []byte("sep=;\nKlasse;Preis\nY;1.299 \x80\nK;79,90\nM;ask\n"), Options{})
	must(t, err)
	s := sheets[0]
	amounts, err := s.Amounts([]At{{Row: 2, Column: 1}, {Row: 3, Column: 1}, {Row: 4, Column: 1}, {Row: 9, Column: 9}})
	got := fmt.Sprintf("%s %v %q %v", s.Cell(At{Row: 2, Column: 1}).Text, amounts.Values, amounts.Currencies, err)
	if want := `1.299 € [1299 79.9 NaN NaN] ["EUR" "" "" ""] <nil>`; got != want {
		t.Errorf("got %s; want %s", got, want)
	}
	if _, err := s.Amounts([]At{{Row: 2, Column: 1}}); err == nil || !strings.HasPrefix(err.Error(), "paste, row 3, column 2: ") {
		t.Errorf("got %v", err)
	}
}

// FuzzWorksheet holds that no worksheet panics, and that a refusal names the file.
func FuzzWorksheet(f *testing.F) {
	book := workbookOf(f, nil, formatted("A2", "d-mmm"), []any{"price", "bookings"}, []any{1, 2})
	f.Add(`<worksheet><cols><col min="1" max="2" hidden="1"/></cols><sheetData><row r="1"><c t="s"><v>0</v></c><c r="B1" t="inlineStr">` +
		`<is><t>pax_x000D_</t></is></c></row><row hidden="1"><c s="1"><v>1.5</v></c><c><f>A2*2</f></c></row></sheetData><mergeCell ref="A2:A3"/></worksheet>`)
	f.Fuzz(func(t *testing.T, sheet string) {
		file := rezipped(t, book, firstSheet, func(string) string { return sheet })
		if _, _, err := show("named", strings.NewReader(file), Options{}); err != nil && !strings.HasPrefix(err.Error(), "named") {
			t.Errorf("%q names no file", err)
		}
	})
}
