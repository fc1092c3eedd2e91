package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"
)

const (
	dated     = "market,departure_date,price,bookings,remark\n"
	datedRows = "99 2 A 2026-01-15; 120.5 0 A 2026-01-16"
)

func TestStrayQuotesHideNoRows(t *testing.T) {
	t.Parallel()
	rows := func(remarks ...string) (text string) {
		for _, remark := range remarks {
			text += "A,2026-01-15,99,2," + remark + "\n"
		}
		return dated + text
	}
	const stray, row = "row 3: a quotation mark here and a later one", "99 2 A 2026-01-15"
	run(t, []trial{
		{name: "ditto marks", file: rows("x", `"`, "", "", `"`, ""), fault: stray},
		{name: "in the next row", file: rows("x", `"`, `"`), fault: stray},
		{name: "CRLF and tabs", file: strings.NewReplacer("\n", "\r\n", ",", "\t").Replace(rows("x", `"`, `"`)), fault: stray},
		{name: "not skipped", file: rows("x", `"`, `"`), options: Options{SkipBadRows: true}, fault: stray},
		{name: "open and inch mark", file: rows("x", `"late`, "", `pitch 31"`), fault: stray},
		{name: "first column", file: dated + "A,2026-01-15,99,2,\n\",2026-01-16,99,2,\n\",2026-01-17,99,2,\n", fault: stray},
		{name: "side by side", file: dated + "A,2026-01-15,99,2,\n\",\",99,2,\n", fault: stray},
		{name: "across chunks", file: rows("x", `"`) + strings.Repeat("A,2026-01-15,99,2,\n", 9000) + "A,2026-01-15,99,2,\"\n", fault: stray},
		{name: "one alone", file: rows("x", `"`, ""), fault: "row 3: a quotation mark opens"},
		{name: "a remark of several lines", file: rows("\"Fee, 50 EUR,\n20 kg, 1 bag, no refund, or 2, or 3\n\"", `",a,"`), rows: row + "; " + row},
	})
	if _, err := ParseSheets("f", []byte("Class\tFare\tRule\nY\t389\t\"\nB\t319\t\"\n"), Options{}); err == nil || !strings.Contains(err.Error(), "row 2: a quotation") {
		t.Errorf("a whole sheet gave %v", err)
	}
}

func TestDatesThatStartWithTheirYear(t *testing.T) {
	t.Parallel()
	days := func(cells ...string) string {
		return "price,bookings,departure_date\n9,1," + strings.Join(cells, "\n9,1,") + "\n"
	}
	ymd := Options{Dates: "ymd"}
	run(t, []trial{
		{name: "slashes", file: days("25/03/03", "25/03/04", "25/04/06"), fault: `"25/03/03" seems to start with its year, and to be 3 March 2025`},
		{name: "two days", file: days("26.01.14", "26.01.15"), fault: "--dates ymd"},
		{name: "years of them", file: days("21-01-02", "23-06-30", "25-12-17"), fault: "--dates ymd"},
		{name: "month names", file: days("25-MAR-03", "25-MAR-20"), fault: "--dates ymd"},
		{name: "only that way", file: days("99/03/03"), fault: "unless it is written year first. If it is, give --dates ymd"},
		{name: "flag", file: days("25/03/04", "25-MAR-20", "2025-04-06"), options: ymd, rows: "9 1 2025-03-04; 9 1 2025-03-20; 9 1 2025-04-06"},
		{name: "against the flag", file: days("15/01/2026"), options: ymd, fault: "not a date written year first"},
		{name: "overruled", file: days("25/03/03", "25/03/09"), options: Options{Dates: "dmy"}, rows: "9 1 2003-03-25; 9 1 2009-03-25"},
		{name: "year last", file: days("24/12/25", "25/12/25", "14/01/26"), rows: "9 1 2025-12-24; 9 1 2025-12-25; 9 1 2026-01-14"},
		{name: "first of each month", file: days("01.01.20", "01.07.25"), rows: "9 1 2020-01-01; 9 1 2025-07-01", notice: "dots"},
	})
}

func TestValuesAsDatabasesWriteThem(t *testing.T) {
	t.Parallel()
	var trials []trial
	for _, stamp := range []string{
		"15-JAN-26 07.30.00.000000000 PM", "15-JAN-26 07.30.00 PM +01:00", "15-JAN-26 07.30.00.000000 PM EUROPE/BERLIN", "15-JAN-2026 19.30.00",
		"2026-01-15-19.30.00.000000", "15.01.26 19:30:00,000000000", "15.1.2026 19.30", "2026-01-15 19:30:00 CET", "2026-01-15T19.30.00",
	} {
		trials = append(trials, trial{name: stamp, file: "price|bookings|departure_date\n9|1|" + stamp + "\n", rows: "9 1 2026-01-15 19:30"})
	}
	for _, blank := range []string{"?", " ? ", "<null>", "[NULL]", "(blank)"} {
		trials = append(trials, trial{name: blank, file: "price|bookings|booking_date|bidprice\n9.|1|" + blank + "|" + blank + "\n", rows: "9 1 _ _"})
	}
	run(t, trials)
}

func TestDurationsAreReadAsDays(t *testing.T) {
	t.Parallel()
	zeros := strings.Repeat("0 ", 40_000) // more than a block
	for _, test := range []struct{ cells, want, notice string }{
		{"0 86400000000000 4492800000000000", "[1 52]", "nanoseconds"},
		{"129600000000 4492800000000", "[1.5 52]", "microseconds"},
		{"-86400000 -4492800000", "[1 52]", "milliseconds"},
		{zeros + "86400 4492800", "[1 52]", "in seconds"},
		{"1_days_12:00:00 +52_00:00:00.000000", "[1.5 52]", ""},
		{"1 99999", "[1 99999]", ""},
		{"20260115 20260116", "[2.0260115e+07 2.0260116e+07]", ""},
	} {
		text := "days_to_departure\n" + strings.NewReplacer(" ", "\n", "_", " ").Replace(test.cells)
		r, err := NewReader("f", strings.NewReader(text), []Field{Role("days_to_departure")}, Options{})
		must(t, err)
		var days []float64
		must(t, r.Read(t.Context(), func(b *Block) error {
			days = append(days, b.Values(0)...)
			return nil
		}))
		got, notices := fmt.Sprint(days[len(days)-2:]), strings.Join(r.Notices(), " ")
		if got != test.want || !strings.Contains(notices, test.notice) || test.notice == "" && notices != "" {
			t.Errorf("%.40s: got %s, and the notices %s", test.cells, got, notices)
		}
	}
}

func TestRowNames(t *testing.T) {
	t.Parallel()
	const header = "market,departure_date,price,bookings\n"
	run(t, []trial{
		{name: "numbers", file: header + "1,A,2026-01-15,99,2\n2,A,2026-01-16,120.5,0\n", rows: datedRows, notice: "row name"},
		{name: "of a subset", file: header + "17,A,2026-01-15,99,2\nx.4,A,2026-01-16,120.5,0\n", rows: datedRows, notice: "row name"},
		{name: "all numbers", file: "price;bookings\n1;99;2\n2;120,5;0\n", rows: "99 2; 120.5 0", notice: "row name"},
		{name: "write.table", rows: "99 2 New York; 120.5 0 A", notice: "row name",
			file: "\"market\" \"price\" \"bookings\"\n\"1\" \"New York\" 99 2\n\"2\" \"A\" 120.5 0\n"},
		{name: "write.csv", file: "\"\",price,bookings\n\"1\",99,2\n", rows: "99 2"},
		{name: "last name missing", file: header + "A,2026-01-15,99,2,7\nB,2026-01-16,120.5,0,8\n", fault: "the row has 5 cells"},
		{name: "may be either", file: "price,bookings\n99,2,7\n120,0,8\n", fault: "the row has 3 cells"},
		{name: "delimiter at the end", file: "price,bookings\n1,2,\n2,0,\n", rows: "1 2; 2 0"},
	})
}

func TestColumnsThatSpacesSeparate(t *testing.T) {
	t.Parallel()
	const ruled = "market   price bidprice bookings\r\n-------- ----- -------- --------\r\n"
	const first, rows = "New York    99                 2\r\n", "99 2 New York _; 120.5 0 A 30"
	const second = "A        120.5       30        0\r\n"
	run(t, []trial{
		{name: "ruled", file: "\r\n" + ruled + first + second + "\r\n(2 rows affected)\r\n", rows: rows, notice: "a footer"},
		{name: "no ruler", file: "Sales by price\n\nmarket   price bidprice bookings\n" + first + second, rows: rows},
		{name: "pages", file: "Mon Jan 05    page 1\n" + ruled + first + "\fMon Jan 05    page 2\n" + ruled + second, rows: rows, notice: "page break"},
		{name: "tabs for spaces", file: "market\t price bookings\n-------- ----- --------\nA\t    99\t      2\n", rows: "99 2 A"},
		{name: "spaces in headers and cells", rows: "99 2 2026-01-15 19:30; 120 0 2026-01-16 07:00", file: "" +
			"Departure date  Time     Fare  Seats sold\n" +
			"15 Jan 2026     7:30 PM    99           2\n" +
			"16 Jan 2026     7:00 AM   120           0\n"},
		{name: "a data frame", file: "  market departure_date price bookings\n1      A     2026-01-15  99.0        2\n2      A     2026-01-16 120.5        0\n", rows: datedRows},
		{name: "single spaces", file: "market departure_date price bookings\nA 2026-01-15 99 2\nA 2026-01-16 120.5 0\n", rows: datedRows},
		{name: "a missing word", file: "price bidprice bookings\n" + strings.Repeat("99 30 2\n", 20) + "99 2\n99 30 2\n", fault: "row 22"},
		{name: "a value across two columns", file: ruled + first + "A        1234567890123         0\n" + second, fault: "row 4"},
		{name: "many chunks", file: ruled + strings.Repeat(second, 40_000), rows: strings.Repeat("; 120.5 0 A 30", 40_000)[2:]},
		{name: "prose", file: "The price and the bookings\nare in the other files.\n", fault: `there is no "price" column`},
	})
}

func TestPagedLists(t *testing.T) {
	t.Parallel()
	const first, second = "A,2026-01-15,99,2,\n", "A,2026-01-16,120.5,0,\n"
	const line = "+------+-----+\n"
	boxed := func(row string) string { return "|" + strings.ReplaceAll(row, ",", " | ") }
	run(t, []trial{
		{name: "title and header", file: "Sales 1\n" + dated + first + "\n\fSales 2\n" + dated + second, rows: datedRows, notice: `row 5: left out a line of a page break, "Sales 2"`},
		{name: "title in cells", file: "Sales,,list,1\n," + dated + "," + first + "Sales,,list,2\n," + dated + "," + second, rows: datedRows, notice: "page break"},
		{name: "other order", file: dated + first + "market,departure_date,bookings,price,remark\n" + second, fault: "row 3"},
		{name: "title alone", file: "Sales 1\n" + dated + first + "Sales 2\n" + second, rows: datedRows, notice: "page break"},
		{name: "page numbers", file: dated + first + ",,,,Page 1 of 2\n" + second + ",,,,Page 2 of 2\n", rows: datedRows, notice: "2 lines of page breaks"},
		{name: "footers", file: "Sales\n" + dated + first + "For internal use\nSales\n" + dated + second, rows: datedRows, notice: "2 lines of page breaks"},
		{name: "units", file: dated + ",,EUR,,\n" + first + dated + ",,EUR,,\n" + second, rows: datedRows, notice: "page break"},
		{name: "boxes", file: line + boxed(dated) + line + boxed(first) + line + boxed(dated) + line + boxed(second) + line, rows: datedRows},
		{name: "another title", file: "Market: AAA\n" + dated + first + "Market: BBB\n" + dated + second, fault: `row 4: "Market: BBB" stands among the data`},
		{name: "data above the header", file: first + dated + second, rows: "120.5 0 A 2026-01-16", notice: "row 1: left out 1 row of numbers above the header"},
	})
}

func TestAnExportsOwnWarningIsPassedOn(t *testing.T) {
	t.Parallel()
	const rows = "A,2026-01-15,99,2,\nA,2026-01-16,120.5,0,\n"
	var trials []trial
	for _, warning := range []string{
		"Exported data exceeded the allowed volume. Some data may have been omitted.", "Results truncated", "Only the first 65000 rows are shown",
		"Row limit reached", "Output limited to 1000 rows", "Showing 700 of 980 rows", "Die maximale Zeilenzahl wurde überschritten", "Données tronquées",
	} {
		notice := fmt.Sprintf("warning that rows may be missing: %q", warning)
		trials = append(trials,
			trial{name: "under " + warning, file: dated + rows + "\nApplied filters: none\n" + warning + "\n", rows: datedRows, notice: notice},
			trial{name: "over " + warning, file: warning + "\n" + dated + rows, rows: datedRows, notice: notice})
	}
	run(t, append(trials, trial{name: "other titles", file: "First class, maximum fare\nShowing 2 of 2 rows\n" + dated + rows, rows: datedRows}))
}

// archiveOf zips files, given as a name and then the content.
func archiveOf(t testing.TB, files ...string) string {
	t.Helper()
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for i := 0; i < len(files); i += 2 {
		member, err := w.Create(files[i])
		must(t, err)
		_, err = io.WriteString(member, files[i+1])
		must(t, err)
	}
	must(t, w.Close())
	return archive.String()
}

func TestArchives(t *testing.T) {
	t.Parallel()
	one := archiveOf(t, "a.csv", plain)
	raw := func(header zip.FileHeader) string {
		var archive bytes.Buffer
		w := zip.NewWriter(&archive)
		_, err := w.CreateRaw(&header)
		must(t, err, w.Close())
		return archive.String()
	}
	run(t, []trial{
		{name: "one table", file: one, rows: plainRows},
		{name: "from a Mac", file: archiveOf(t, "in/", "", "in/a.csv", plain, "__MACOSX/in/._a.csv", "\x00\x05", "in/.DS_Store", "\x00"), rows: plainRows},
		{name: "a workbook", file: archiveOf(t, "a.xlsx", workbookOf(t, nil, nil, []any{"price", "pax"}, []any{9, 1})), rows: "9 1"},
		{name: "gzip inside", file: archiveOf(t, "a.csv.gz", gzipped(plain)), rows: plainRows},
		{name: "with a note", file: archiveOf(t, "a.txt", "Hello", "b.csv", plain), rows: plainRows, notice: "ignored 1 file without the required columns: a.txt"},
		{name: "two tables", file: archiveOf(t, "a.csv", plain, "b.csv", plain), fault: "several files: a.csv"},
		{name: "bad cell", file: archiveOf(t, "a.csv", plain+"A,x,1\n"), fault: `f/a.csv, row 4, column "price"`},
		{name: "nested", file: archiveOf(t, "a.zip", archiveOf(t, "b.zip", one)), fault: "within archives"},
		{name: "password", file: raw(zip.FileHeader{Name: "a.csv", Flags: 1, UncompressedSize64: 9}), fault: "password"},
		{name: "Deflate64", file: raw(zip.FileHeader{Name: "a.csv", Method: 9, UncompressedSize64: 9}), fault: "Unpack it"},
		{name: "too large", file: raw(zip.FileHeader{Name: "a.csv", UncompressedSize64: 1 << 30}), fault: "unpacks to more than"},
	})
}

// FuzzArchive holds that no zip file panics, and that a refusal names the file.
func FuzzArchive(f *testing.F) {
	f.Add(archiveOf(f, "a.csv", plain, "b/c.txt", "Hello"))
	f.Add(archiveOf(f, "a.zip", archiveOf(f, "a.csv", plain)))
	f.Fuzz(func(t *testing.T, file string) {
		if _, _, err := show("named", strings.NewReader(file), Options{}); err != nil && !strings.HasPrefix(err.Error(), "named") {
			t.Errorf("%q names no file", err)
		}
	})
}
