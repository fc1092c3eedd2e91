package table

import (
	"archive/zip"
	"bytes"
	"errors"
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
	f.Add(`<worksheet><row><c t="d"><v>2026-01-15T07:30:00Z</v></c><c t="d"><v>PT7H</v></c><c r="XFD2000"><v>1</v></c></row></worksheet>`)
	f.Fuzz(func(t *testing.T, sheet string) {
		file := rezipped(t, book, firstSheet, func(string) string { return sheet })
		if _, _, err := show("named", strings.NewReader(file), Options{}); err != nil && !strings.HasPrefix(err.Error(), "named") {
			t.Errorf("%q names no file", err)
		}
	})
}

// withSheet adds a sheet of rows.
func withSheet(name string, rows ...[]any) func(*excelize.File) error {
	return func(f *excelize.File) error {
		_, err := f.NewSheet(name)
		for i, row := range rows {
			err = errors.Join(err, f.SetSheetRow(name, fmt.Sprint("A", i+1), &row))
		}
		return err
	}
}

func TestNoSheetIsDroppedWithoutAWord(t *testing.T) {
	t.Parallel()
	header, row, more := []any{"price", "bookings", "market"}, []any{9, 2, "A"}, []any{8, 0, "B"}
	book := func(others ...func(*excelize.File) error) string {
		return workbookOf(t, nil, func(f *excelize.File) (err error) {
			for _, add := range others {
				err = errors.Join(err, add(f))
			}
			return err
		}, header, row)
	}
	run(t, []trial{
		{name: "continued", file: book(withSheet("More", more), withSheet("Last", []any{"Page 3"}, row)), rows: "9 2 A; 8 0 B; 9 2 A", notice: `"Last" has no header, and was read as more rows`},
		{name: "bad cell there", file: book(withSheet("More", []any{"Page 2"}, more, []any{"ask", 1, "B"})), fault: `sheet "More", cell A3 ("price")`},
		{name: "chosen alone", file: book(withSheet("More", more)), options: Options{Sheet: "Sheet1"}, rows: "9 2 A"},
		{name: "after a gap", file: book(withSheet("Notes", []any{"Hello"}), withSheet("More", more)), fault: `sheet "More" holds rows like those of sheet "Sheet1"`},
		{name: "no market, same name", file: workbookOf(t, nil, withSheet("Sheet2", more[:2]), header[:2], row[:2]), rows: "9 2; 8 0", notice: "more rows"},
		{name: "no market, other name", file: workbookOf(t, nil, withSheet("FRA-LHR", more[:2]), header[:2], row[:2]), fault: "has no header"},
		{name: "other columns", file: book(withSheet("Shifted", []any{"B", 8, 0})), rows: "9 2 A", notice: `did not read 1 sheet with numbers: "Shifted" (1 row)`},
		{name: "other header", file: book(withSheet("Pivot", []any{"low", "high"}, []any{8, 9})), rows: "9 2 A", notice: `"Pivot" (2 rows)`},
		{name: "warning", file: book(withSheet("About", []any{"The result was truncated."})), rows: "9 2 A", notice: `sheet "About" has a warning`},
	})
}

func TestWorkbooksOfOtherPrograms(t *testing.T) {
	t.Parallel()
	const kinds = "http://purl.oclc.org/ooxml/officeDocument/relationships/"
	text := func(value string) string { return `<c t="inlineStr"><is><t>` + value + `</t></is></c>` }
	book := func(folder, date, clock string) string {
		return archiveOf(t, "[Content_Types].xml", "<Types/>",
			"_rels/.rels", `<Relationships><Relationship Type="`+kinds+`officeDocument" Target="/`+folder+`book.xml"/></Relationships>`,
			folder+"book.xml", `<workbook><sheets><sheet name="S" id="1"/></sheets></workbook>`,
			folder+"_rels/book.xml.rels", `<Relationships><Relationship Id="1" Type="`+kinds+`worksheet" Target="s.xml"/></Relationships>`,
			folder+"s.xml", "<worksheet><row>"+text("price")+text("pax")+text("departure_date")+text("departure_time")+"</row>"+
				`<row><c><v>9</v></c><c><v>1</v></c><c t="d"><v>`+date+`</v></c><c t="d"><v>`+clock+"</v></c></row></worksheet>")
	}
	trials := []trial{{name: "another folder", file: book("a/b/", "2026-01-15", "07:30:00"), rows: "9 1 2026-01-15 07:30"}}
	for _, clock := range []string{"07:30", "07:29:59.99999999999680", "T07:30:00Z", "1899-12-31T07:30:00.000", "PT7H30M", "PT07H30M00S"} {
		trials = append(trials, trial{name: clock, file: book("", "2026-01-15T00:00:00", clock), rows: "9 1 2026-01-15 07:30"})
	}
	run(t, trials)
	sheets, err := ParseSheets("f", []byte(book("", "2026-01-15T00:00:00", "07:30:00")), Options{})
	must(t, err)
	if date, clock := sheets[0].Rows[1][2], sheets[0].Rows[1][3]; date.Type != DateCell || date.Text != "2026-01-15" || clock.Text != "07:30" {
		t.Errorf("got %+v and %+v", date, clock)
	}
}

func TestAStrayCellDoesNotMakeASheetLarge(t *testing.T) {
	t.Parallel()
	with := func(cell string, cells ...any) string {
		return workbookOf(t, nil, func(f *excelize.File) error { return f.SetSheetRow("Sheet1", cell, &cells) }, []any{"price", "pax"}, []any{9, 1})
	}
	for _, cell := range []string{"XFD1", "A50000", "XFD50000"} {
		sheets, err := ParseSheets("f", []byte(with(cell, "x")), Options{})
		must(t, err)
		if s := sheets[0]; len(s.Rows) != 2 || len(s.Rows[0]) != 2 || len(s.Notices) != 1 || !strings.Contains(s.Notices[0], "cell "+cell+`: "x" lies far`) {
			t.Errorf("%s: got %d rows, and the notices %q", cell, len(s.Rows), s.Notices)
		}
	}
	run(t, []trial{{name: "a far row is data", file: with("A50000", 8, 0), rows: "9 1; 8 0"}})
}
