package table

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"farebench/internal/calendar"
	"farebench/internal/table/source"
)

func testFields() []Field {
	var fields []Field
	for _, role := range []string{"price", "bookings", "market", "departure_date", "departure_time", "booking_date", "bidprice", "revenue"} {
		fields = append(fields, Role(role))
	}
	fields[0].Required, fields[1].Required = true, true
	return fields
}

// show reads a table, and writes each row's values in the order of testFields.
func show(name string, data io.Reader, o Options) (rows, notices string, err error) {
	fields := testFields()
	r, err := NewReader(name, data, fields, o)
	if err != nil {
		return "", "", err
	}
	var lines []string
	err = r.Read(context.Background(), func(b *Block) error {
		for row := range b.Len() {
			var cells []string
			for i, field := range fields {
				switch {
				case !r.Has(i):
				case field.Kind == Label:
					cells = append(cells, r.Levels(i)[b.Codes(i)[row]])
				case math.IsNaN(b.Values(i)[row]):
					cells = append(cells, "_")
				case field.Kind == Date:
					cells = append(cells, calendar.Date(int32(b.Values(i)[row])).Format("2006-01-02"))
				default:
					cells = append(cells, field.Kind.Family().Show(b.Values(i)[row]))
				}
			}
			lines = append(lines, strings.Join(cells, " "))
		}
		return nil
	})
	for i := range fields {
		r.Format(i)
	}
	return strings.Join(lines, "; "), strings.Join(r.Notices(), "\n"), err
}

// A trial is a file, and its rows, or else words of its error. With no notice given there must be none.
type trial struct {
	name, file    string
	options       Options
	rows          string
	notice, fault string
}

func run(t *testing.T, trials []trial) {
	t.Helper()
	for _, c := range trials {
		t.Run(c.name, func(t *testing.T) {
			rows, notices, err := show("f", strings.NewReader(c.file), c.options)
			switch {
			case c.fault != "":
				if err == nil || !strings.Contains(err.Error(), c.fault) {
					t.Errorf("got %.200q, error %v\nwant the error %s", rows, err, c.fault)
				}
			case err != nil || rows != c.rows:
				t.Errorf("got  %.300q, error %v\nwant %.300q", rows, err, c.rows)
			case !strings.Contains(notices, c.notice) || c.notice == "" && notices != "":
				t.Errorf("got the notices %s\nwant %q", notices, c.notice)
			}
		})
	}
}

func encoded(e encoding.Encoding, text string) string {
	text, _ = e.NewEncoder().String(text)
	return text
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return packed.String()
}

const (
	plain     = "market,price,bookings\nZürich,267.80,2\nKöln,99,0\n"
	plainRows = "267.8 2 Zürich; 99 0 Köln"
)

func TestEncodingsAndDelimiters(t *testing.T) {
	with := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(plain) }
	cyrillic := encoded(charmap.Windows1251, with("Köln", "Москва", "ü", "u"))
	run(t, []trial{
		{name: "plain", file: plain, rows: plainRows},
		{name: "mark", file: "\ufeff" + plain, rows: plainRows},
		{name: "UTF-16", file: encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), with(",", "\t")), rows: plainRows},
		{name: "UTF-16 unmarked", file: encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), plain), rows: plainRows},
		{name: "Windows-1252", file: encoded(charmap.Windows1252, plain), rows: plainRows, notice: `Windows-1252, which gives "Zürich"`},
		{name: "another code page", file: cyrillic, fault: `row 3, column "market": the text is in neither`},
		{name: "named code page", file: cyrillic, options: Options{Encoding: "cp1251"}, rows: "267.8 2 Zurich; 99 0 Москва"},
		{name: "loose accents", file: with("ü", "u\u0308"), rows: plainRows},
		{name: "gzip", file: gzipped(plain), rows: plainRows},
		{name: "semicolons", file: with(",", ";", ".", ","), rows: plainRows},
		{name: "bars", file: with(",", "|"), rows: plainRows},
		{name: "SQL headers", file: with("bookings", "COALESCE(SUM(t.bookings))"), rows: plainRows},
		{name: "a count is no sum", file: with("bookings", "count(bookings)"), fault: `no "bookings" column`},
		{name: "declared", file: "sep=^\n" + with(",", "^"), rows: plainRows},
		{name: "CR", file: with("\n", "\r"), rows: plainRows},
		{name: "CRLF", file: with("\n", "\r\n"), rows: plainRows},
		{name: "no last line end", file: strings.TrimSpace(plain), rows: plainRows},
		{name: "spaces", file: with(",", " , "), rows: plainRows},
		{name: "trailing delimiter", file: with("\n", ",\n"), rows: plainRows},
		{name: "quotes", file: "market,price,bookings\n \"a,\"\"b\"\"\nc\" ,\"1,299.5\",\"1\"\n5\" gun,9,0", rows: "1299.5 1 a,\"b\"\nc; 9 0 5\" gun"},
	})
}

func TestRowsThatAreNoData(t *testing.T) {
	const wide = "market,flight,departure_date,price,bookings\n"
	const row, shown = "A,1,2026-01-15,99,2\n", "99 2 A 2026-01-15"
	run(t, []trial{
		{name: "titles", file: "Bookings, by price\nMarket:,all\n\n" + plain, rows: plainRows},
		{name: "empty rows", file: strings.ReplaceAll(plain, "\n", "\n\n,,\n  \n"), rows: plainRows},
		{name: "joined files", file: plain + "\ufeff" + plain, rows: plainRows + "; " + plainRows},
		{name: "total", file: plain + "Grand Total,366.80,2\n", rows: plainRows, notice: `row 4: left out a total`},
		{name: "subtotals", file: "shop,price,bookings\nA,9,1\nA Total,9,1\nB,8,2\nTotal B,8,2\n", rows: "9 1; 8 2", notice: "2 rows of totals"},
		{name: "total in a date column", file: wide + row + ",,Summe,99,2\n", rows: shown, notice: "a total"},
		{name: "labels like totals", file: "market,price,bookings\nTotal Wine,9,1\nAverage,8,2\nSUM,7,0\n", rows: "9 1 Total Wine; 8 2 Average; 7 0 SUM"},
		{name: "footer", file: wide + row + "\nSource: revenue system, 2026\nExported on,,2026-02-01\n(1 row)", rows: shown, notice: "3 rows of a footer"},
		{name: "units", file: "market,price,bookings\n,EUR,-\nA,9,1\n", rows: "9 1 A", notice: "under the header"},
		{name: "two-row header", file: "market,Departure,,price,bookings\n,Date,Time,,\nA,2026-01-15,7:30,99,2\n", rows: shown + " 07:30"},
		{name: "note among data", file: wide + row + "see below\n" + row, fault: `row 3: "see below" stands among the data`},
		{name: "bad last row", file: plain + "Bonn,ask,1\n", fault: `row 4, column "price": "ask" is not a number`},
		{name: "short row", file: "price,bookings,revenue\n9,0\n8,1,7\n", rows: "9 0 _; 8 1 7", notice: "row 2 has fewer cells"},
		{name: "long row", file: plain + "Bonn,1,299.00,1\n", fault: "row 4: the row has 4 cells, and the header 3"},
		{name: "vague name for something else", file: "price,bookings,time\n9,1,morning\n", rows: "9 1"},
		{name: "ruled line", file: "market,price,bookings\n------,-----,---\nA,9,1\n", rows: "9 1 A"},
		{name: "header only", file: "price,bookings"},
	})
}

func TestFormatsAreDecidedFromAllValues(t *testing.T) {
	filler := strings.Repeat("5\t0\n", 40_000) // several blocks
	fillerRows := strings.Repeat("5 0; ", 40_000)
	const dates = "price,bookings,departure_date,booking_date\n"
	times := func(cells ...string) string {
		return "price;bookings;departure_time\n9;1;" + strings.Join(cells, "\n9;1;") + "\n"
	}
	run(t, []trial{
		{name: "late comma", file: "price\tbookings\n1.299\t1\n" + filler + "79,90\t2\n", rows: "1299 1; " + fillerRows + "79.9 2"},
		{name: "late point", file: "price\tbookings\n1.299\t1\n" + filler + "79.90\t2\n", rows: "1.299 1; " + fillerRows + "79.9 2"},
		{name: "open", file: "price\tbookings\n1.299\t1\n", fault: `"1.299" could be 1.299 or 1299, and nothing else in the file tells which. Say which with --decimal point or --decimal comma`},
		{name: "flag", file: "price\tbookings\n1.299\t1\n", options: Options{Decimal: "comma"}, rows: "1299 1"},
		{name: "against the flag", file: plain, options: Options{Decimal: "comma"}, fault: `"267.80" is not a number written with a decimal comma`},
		{name: "mixed", file: "price\tbookings\n1.5\t1\n" + filler + "2,5\t2\n", fault: `row 40003, column "price": "2,5" is written with a decimal comma, but "1.5" in row 2`},
		{name: "neighbour", file: "price\tbookings\tbidprice\n1.299\t1\t2,5\n", rows: "1299 1 2.5", notice: `because column "bidprice" is written that way`},
		{name: "each its own", file: "price\tbookings\tbidprice\n1.5\t1\t2,5\n", rows: "1.5 1 2.5"},
		{name: "three decimals", file: "price,bookings\n45.500,1\n", rows: "45.5 1"},
		{name: "quoted thousands", file: "price,bookings\n\"12,500\",1\n", rows: "12500 1", notice: "commas separate"},
		{name: "German thousands", file: "price;bookings\n1.299;1\n649;2\n", rows: "1299 1; 649 2", notice: "semicolons separate"},
		{name: "pasted thousands", file: "price\tbookings\n1,299\t1\n649\t2\n", rows: "1299 1; 649 2", notice: "in the hundreds"},
		{name: "accounting dashes", file: "price,bookings,bidprice,revenue\n$9.50,0, $-   ,-  €\n", rows: "9.5 0 0 _", notice: "read as 0"},
		{name: "weekday in brackets", file: dates + "9,1,15/01/2026 (Thu),\n", rows: "9 1 2026-01-15 _"},
		{name: "semicolons alone prove nothing", file: "price;bookings\n1.125;1\n2;2\n", fault: "--decimal"},
		{name: "two currencies", file: "price,bookings\n$9,1\n9 USD,1\n9,1\n€8,2\n", fault: "row 5, column \"price\": this amount is in EUR, but that of row 2 is in $"},
		{name: "per cent", file: "price,bookings\n8%,1\n", fault: "not a number"},

		{name: "day first", file: dates + "9,1,01/02/2026,\n9,1,01/02/2026,\n9,1,13/02/2026,\n", rows: "9 1 2026-02-01 _; 9 1 2026-02-01 _; 9 1 2026-02-13 _"},
		{name: "month first", file: dates + "9,1,01/02/2026,\n9,1,01/02/2026,\n9,1,02/13/2026,\n", rows: "9 1 2026-01-02 _; 9 1 2026-01-02 _; 9 1 2026-02-13 _"},
		{name: "by the other date", file: dates + "9,1,02/03/2026,01/20/2026\n", rows: "9 1 2026-02-03 2026-01-20", notice: "month first"},
		{name: "dots", file: dates + "9,1,02.03.2026,\n", rows: "9 1 2026-03-02 _", notice: "dots"},
		{name: "open dates", file: dates + "9,1,02/03/2026,\n", fault: "2 March 2026 or 3 February 2026, and nothing else in the file tells which. Say which with --dates dmy or --dates mdy"},
		{name: "dates flag", file: dates + "9,1,02/03/2026,\n", options: Options{Dates: "mdy"}, rows: "9 1 2026-02-03 _"},
		{name: "mixed dates", file: dates + "9,1,13/03/2026,\n9,1,03/14/2026,\n", fault: "is written month first, but"},
		{name: "serials", file: dates + "9,1,46037,\n", rows: "9 1 2026-01-15 _", notice: "--dates 1904"},
		{name: "serials of 1904", file: dates + "9,1,44575,\n", options: Options{Dates: "1904"}, rows: "9 1 2026-01-15 _"},
		{name: "timestamps", file: dates + "9,1,2026-01-15 07:30,2026-01-01 11:00\n", rows: "9 1 2026-01-15 07:30 2026-01-01"},
		{name: "midnights", file: dates + "9,1,2026-01-15 00:00:00,\n", rows: "9 1 2026-01-15 _"},

		{name: "HHMM", file: times("15", "730"), rows: "9 1 00:15; 9 1 07:30"},
		{name: "hours", file: times("10", "7,75"), rows: "9 1 10:00; 9 1 07:45"},
		{name: "half hours", file: times("10", "7.5"), rows: "9 1 10:00; 9 1 07:30", notice: `"7.5" is 07:30`},
		{name: "whole hours", file: times("15", "7"), rows: "9 1 15:00; 9 1 07:00", notice: "no value is above 24"},
		{name: "dotted", file: times("7.25", "18.30"), rows: "9 1 07:25; 9 1 18:30", notice: "hours.minutes"},
		{name: "fractions", file: times("0.3125", "0.5"), rows: "9 1 07:30; 9 1 12:00", notice: "fraction"},
		{name: "open times", file: times("7.25", "7.50"), fault: "--times hours or --times h.mm"},
		{name: "times flag", file: times("7.25", "7.50"), options: Options{Times: "h.mm"}, rows: "9 1 07:25; 9 1 07:50"},
		{name: "mixed times", file: times("7.75", "1930"), fault: `"1930" is written as HHMM, but "7.75"`},
	})
}

func TestBadRows(t *testing.T) {
	const two = "price,bookings\n9,1\nask,1\n8,2\n7,#N/A\n"
	run(t, []trial{
		{name: "together", file: two, fault: "f, row 3, column \"price\": \"ask\" is not a number. Enter a number.\n" +
			"f, row 5, column \"bookings\": \"#N/A\" is not a number. Enter a number.\n2 rows are bad. Correct them, or leave them out with --skip-bad-rows."},
		{name: "the first few", file: "price,bookings\n" + strings.Repeat("x,1\n", 99), fault: "row 6, column \"price\": \"x\" is not a number. Enter a number.\nAt least 99"},
		{name: "skipped", file: two, options: Options{SkipBadRows: true}, rows: "9 1; 8 2", notice: "Skipped 2 bad rows. The first is f, row 3"},
		{name: "control codes", file: "price,bookings\n\x1b[2J,1\n", fault: `"\x1b[2J" is not`},
	})
}

func TestFilesThatAreRefused(t *testing.T) {
	const compound = "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
	packed := gzipped(plain + strings.Repeat("A,1,2\n", 1000))
	run(t, []trial{
		{name: "empty", fault: "f is empty"},
		{name: "only a mark", file: "\ufeff\r\n", fault: "f is empty"},
		{name: "xls", file: compound, fault: "legacy Excel file"},
		{name: "password", file: compound + encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "EncryptedPackage"), fault: "password"},
		{name: "cut CSV", file: plain + "Köln,9", fault: "row 4: the file ends in the middle of this row"},
		{name: "cut gzip", file: packed[:len(packed)-10], fault: "cut short"},
		{name: "open quote", file: plain + "\"Bonn,9,1\nUlm,8,1\n\"Kiel,7,1\n", fault: "row 4: a quotation mark opens"},
		{name: "web page", file: "<html><table>", fault: "a web page"},
		{name: "no price", file: "title\nclass,bookings\nY,1\n", fault: `there is no "price" column. The columns are "class" and "bookings"`},
		{name: "rows in one cell", file: "\"price;bookings\"\n\"9;1\"\n", fault: "Text to Columns"},
		{name: "no header", file: "99,1\n89,2\n", fault: `The columns are "99" and "1"`},
		{name: "long row", file: plain + strings.Repeat("x", source.MaxLineBytes+1), fault: "row 4: a row is longer than 1 MB"},
		{name: "long header", file: strings.Repeat("x", source.MaxLineBytes+1), fault: "row 1: a row is longer than 1 MB"},
		{name: "wide", file: "price,bookings" + strings.Repeat(",", source.MaxColumns) + "\n", fault: "more than 16384 columns"},
		{name: "unknown role", file: plain, options: Options{Columns: []Column{{Role: "cost", Header: "x"}}}, fault: `no role "cost"`},
		{name: "wrong option", file: plain, options: Options{Decimal: "dot"}, fault: "--decimal takes point or comma"},
	})
}

func TestChunksCutNoRow(t *testing.T) {
	var file, want strings.Builder
	file.WriteString("price,bookings,market\r\n")
	for row := range 20_000 {
		fmt.Fprintf(&file, "%d.5,1,\"a\r\n\"\"%d\"\r\n", row, row%7)
		fmt.Fprintf(&want, "; %d.5 1 a\r\n\"%d", row, row%7)
	}
	rows, _, err := show("f", iotest.HalfReader(strings.NewReader(file.String())), Options{})
	if err != nil || rows != want.String()[2:] {
		t.Errorf("the rows differ, error %v", err)
	}
	if _, _, err = show("f", strings.NewReader(file.String()+"x,1,a\r\n"), Options{}); err == nil || !strings.Contains(err.Error(), "row 20002,") {
		t.Errorf("got %v", err)
	}
}

// endless never runs out of rows.
type endless struct{ row string }

func (e endless) Read(p []byte) (int, error) {
	return copy(p, strings.Repeat(e.row, max(len(p)/len(e.row), 1))), nil
}

func TestRowsStreamAndStop(t *testing.T) {
	for _, row := range []string{"9.5,1\n", "9.125,1\n"} { // the second waits for its decimal mark, but not for ever
		pipe, feed := io.Pipe()
		go func() {
			_, _ = io.Copy(feed, io.MultiReader(strings.NewReader("price,bookings\n"), endless{row}))
		}()
		r, err := NewReader("pipe", pipe, testFields(), Options{})
		if err != nil {
			t.Fatal(err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		err = r.Read(ctx, func(b *Block) error {
			if cancel(); b.Values(0)[0] > 10 {
				t.Errorf("read %q as %v", row, b.Values(0)[0])
			}
			return nil
		})
		if err := errors.Join(err, pipe.Close()); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}

func TestOneColumnHasNoDelimiter(t *testing.T) {
	r, err := NewReader("f", strings.NewReader("bidprice\n20,5\n7,25\n"), []Field{Role("bidprice")}, Options{})
	must(t, err)
	var got []float64
	must(t, r.Read(t.Context(), func(b *Block) error {
		got = append(got, b.Values(0)...)
		return nil
	}))
	if fmt.Sprint(got) != "[20.5 7.25]" {
		t.Errorf("got %v", got)
	}
}

func TestFoldersAreColumns(t *testing.T) {
	rows, _, err := show("data/year=2026/market=FRA%2FLHR/part-0.csv", strings.NewReader("price,bookings\n9,1\n\n8,2\n"), Options{})
	if want := "9 1 FRA/LHR; 8 2 FRA/LHR"; err != nil || rows != want {
		t.Errorf("got %q, %v; want %q", rows, err, want)
	}
}

// FuzzText holds that no text panics, and that both ways to read it either give rows or name the file.
func FuzzText(f *testing.F) {
	f.Add("Sales 1\nmarket price bookings\n------ ----- --------\nA         99        2\n\fSales 2\nB       \"9\"\t0")
	f.Add("\"price\" \"bookings\"  departure_date\n\"1\" 9 1   25/03/03 06.30\n\"2\" 8 0   25/04/09")
	f.Add("sum(price),pax,x\n1,9,1,\"\n2,8,0,\"\nPage 1 of 2\n")
	f.Add(plain + "Total,1,2\nSource: x")
	f.Add("sep=;\nPreis;Pax;Abflugdatum;Abflugzeit;Buchungsdatum\n\"1.299 €\";1;01.02.26;7.30;46037\n")
	f.Add("market\tdeparture\t\tprice\tbookings\n\tdate\ttime\n\xe4\t1/2/2026 7:30 pm\t730\t1,299\t1\r")
	f.Fuzz(func(t *testing.T, text string) {
		for _, skip := range []bool{false, true} {
			rows, _, err := show("named", strings.NewReader(text), Options{SkipBadRows: skip})
			if err != nil && !strings.HasPrefix(err.Error(), "named") {
				t.Errorf("%q names no file", err)
			}
			if strings.Contains(rows, "Inf") && !strings.Contains(text, "I") {
				t.Errorf("got %q", rows)
			}
		}
		sheets, err := ParseSheets("named", []byte(text), Options{})
		if err == nil {
			_, err = sheets[0].Amounts([]At{{}, {Row: 1}, {Row: 2}, {Row: 1, Column: 1}})
		}
		if err != nil && !strings.HasPrefix(err.Error(), "named") {
			t.Errorf("%q names no file", err)
		}
	})
}

// Tables of mixed-up cells reach the decisions that random bytes seldom do.
func TestMixedUpCellsNeverPanic(t *testing.T) {
	cells := []string{
		"", "-", "7", "15", "730", "0015", "7.30", "7.25", "7,5", "0.5", "0.3125", "1.299", "1,299", "$5", "5 €", "46037", "01/02/2026",
		"13/02/2026", "02/13/2026", "01.02.26", "2026-01-15 07:30", "07:30", "Total", "n/a", "x: y", "price", "\xe4", `"`,
	}
	rapid.Check(t, func(t *rapid.T) {
		text := "price;bookings;market;departure_date;departure_time;booking_date"
		for _, row := range rapid.SliceOfN(rapid.SliceOfN(rapid.SampledFrom(cells), 0, 7), 1, 5).Draw(t, "rows") {
			text += "\n" + strings.Join(row, ";")
		}
		o := Options{SkipBadRows: rapid.Bool().Draw(t, "skip"), Times: rapid.SampledFrom([]string{"", "", "hours", "hhmm"}).Draw(t, "times")}
		_, notices, err := show("named", strings.NewReader(text), o)
		if said := fmt.Sprint(notices, err); err != nil && !strings.HasPrefix(err.Error(), "named") || strings.Contains(said, "NaN") || strings.Contains(said, "row 0") {
			t.Fatal(said)
		}
	})
}
