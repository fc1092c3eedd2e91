package output

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func printed(format Format, columns []Column, rows ...[]Cell) string {
	var out strings.Builder
	w := NewWriter(&out, format, columns...)
	for _, row := range rows {
		w.Row(row...)
	}
	_ = w.Close() // a Builder takes any write
	return out.String()
}

func TestEachFormat(t *testing.T) {
	columns := []Column{{Name: "market"}, {Name: "price", Decimals: 2}, {Name: "note"}}
	rows := [][]Cell{
		{Text("東京-BBB"), Number(1116.956), Text(`a, "b"`)},
		{Text("C"), Number(math.NaN()), {}},
		{{}, Number(-0.000123456), Text("x")},
		{Text("D"), Number(math.Inf(1)), Text("")},
	}
	for format, want := range map[Format]string{
		Table: `market        price  note
東京-BBB    1116.96  a, "b"
C
          -0.000123  x
D
`,
		CSV: `market,price,note
東京-BBB,1116.956,"a, ""b"""
C,,
,-0.000123456,x
D,,
`,
		JSON: `[
{"market":"東京-BBB","price":1116.956,"note":"a, \"b\""},
{"market":"C","price":null,"note":null},
{"market":null,"price":-0.000123456,"note":"x"},
{"market":"D","price":null,"note":null}
]
`} {
		if got := printed(format, columns, rows...); got != want {
			t.Errorf("%s:\n%s\nwant:\n%s", format, got, want)
		}
	}
}

func TestATableWithNoRowsKeepsItsShape(t *testing.T) {
	for format, want := range map[Format]string{Table: "a  b\n", CSV: "a,b\n", JSON: "[\n]\n"} {
		if got := printed(format, []Column{{Name: "a"}, {Name: "b"}}); got != want {
			t.Errorf("%s: got %q, want %q", format, got, want)
		}
	}
}

func TestTextIsNeverRunOrObeyed(t *testing.T) {
	columns := []Column{{Name: "=name\x1b"}, {Name: "n"}}
	row := []Cell{Text("=1+1\x1b[2J\u009b"), Number(-1)}
	for _, format := range []Format{Table, CSV, JSON} {
		if got := printed(format, columns, row); strings.ContainsAny(got, "\x1b\u009b") {
			t.Errorf("%s lets a control code through: %q", format, got)
		}
	}
	records, err := csv.NewReader(strings.NewReader(printed(CSV, columns, row))).ReadAll()
	if err != nil || records[0][0][0] == '=' || records[1][0][0] == '=' || records[1][1] != "-1" {
		t.Errorf("got %q, %v", records, err)
	}
}

func TestCSVAndJSONCarryEveryDigit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x, s := rapid.Float64().Draw(t, "x"), rapid.String().Draw(t, "s")
		columns, row := []Column{{Name: "X"}, {Name: "S"}}, []Cell{Number(x), Text(s)}
		records, err := csv.NewReader(strings.NewReader(printed(CSV, columns, row))).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		if got, err := strconv.ParseFloat(records[1][0], 64); err != nil || got != x {
			t.Fatalf("CSV gave %q", records)
		}
		var objects []struct {
			X float64
			S string
		}
		if err := json.Unmarshal([]byte(printed(JSON, columns, row)), &objects); err != nil || objects[0].X != x || objects[0].S != s {
			t.Fatalf("JSON gave %v, %v", objects, err)
		}
	})
}

func TestALongTableStreamsInOrder(t *testing.T) {
	var out strings.Builder
	w := NewWriter(&out, JSON, Column{Name: "N"})
	n := 0
	for ; n < rowsPerWrite+5; n++ {
		w.Row(Count(n))
	}
	if out.Len() == 0 {
		t.Error("nothing was printed before Close")
	}
	batch := w.NewBatch()
	for range 3 {
		batch.Row(Count(n))
		n++
		if err := w.WriteBatch(batch); err != nil {
			t.Fatal(err)
		}
	}
	var rows []struct{ N int }
	if err := errors.Join(w.Close(), json.Unmarshal([]byte(out.String()), &rows)); err != nil || len(rows) != n {
		t.Fatalf("%d rows of %d: %v", len(rows), n, err)
	}
	for i, row := range rows {
		if row.N != i {
			t.Fatalf("row %d holds %d", i, row.N)
		}
	}
}

func TestRepeatedCellsSurviveBatches(t *testing.T) {
	var out, want strings.Builder
	w := NewWriter(&out, CSV, Column{Name: "a"}, Column{Name: "b"})
	batch := w.NewBatch()
	want.WriteString("a,b\n")
	for n := range 3 * rowsPerWrite {
		row := w.Row
		if n/100%2 == 1 {
			row = batch.Row
		}
		text := []string{"same", "same", "", "same", "other"}[n%5]
		row(Count(n/7), Text(text))
		want.WriteString(strconv.Itoa(n/7) + "," + text + "\n")
		if err := w.WriteBatch(batch); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil || out.String() != want.String() {
		t.Errorf("the table differs (%v)", err)
	}
}

func TestCloseReportsAFailedWrite(t *testing.T) {
	reader, pipe := io.Pipe()
	w := NewWriter(pipe, CSV, Column{Name: "n"})
	w.Row(Count(1))
	if err := errors.Join(reader.Close(), w.Close()); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func TestAFewRowsTooWideForTheTerminalTurnOnTheirSide(t *testing.T) {
	const warning = "optimal price above the prices seen"
	for width, want := range map[int]string{
		80: "scenario   price  warnings\nBase      116.96\nTight     160.43  " + warning + "\n",
		30: "scenario    Base   Tight\nprice     116.96  160.43\nwarnings             [1]\n[1] " + warning + "\n",
		20: "scenario    Base\nprice     116.96\nwarnings\n\nscenario   Tight\nprice     160.43\nwarnings     [1]\n[1] " + warning + "\n",
	} {
		var out strings.Builder
		w := NewWriter(&out, Table, Column{Name: "scenario"}, Column{Name: "price", Decimals: 2}, Column{Name: "warnings"})
		w.FitWidth(width)
		w.Row(Text("Base"), Number(116.9565), Cell{})
		w.Row(Text("Tight"), Number(160.4348), Text(warning))
		if err := w.Close(); err != nil || out.String() != want {
			t.Errorf("at %d columns: %v\n%s\nwant:\n%s", width, err, &out, want)
		}
	}
}

func TestWrapKeepsFlagsAndMarketsWhole(t *testing.T) {
	if got, want := Wrap("use --skip-bad-rows in AAA-BBB or 東京 now", 10), "use\n--skip-bad-rows\nin AAA-BBB\nor 東京\nnow"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
