package quote

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"farebench/internal/output"
	"farebench/samples"
	"farebench/scenario"
)

func sampleBook(t testing.TB) *scenario.Book {
	m, err := samples.Model()
	if err != nil {
		t.Fatal(err)
	}
	return scenario.New(scenario.Source{Model: m, Ladders: samples.Ladders()}, nil)
}

// randomQueries leave a cell empty now and then, and so show a value that a row took over from the one before.
func randomQueries(count int) [][]string {
	random := rand.New(rand.NewPCG(1, 2))
	rows := [][]string{{"market", "departure_date", "departure_time", "days_to_departure", "bidprice", "alpha0"}}
	for range count {
		row := []string{
			[]string{"AAA-BBB", "BBB-AAA", "AAA-CCC"}[random.IntN(3)], fmt.Sprintf("2025-%02d-%02d", 1+random.IntN(12), 1+random.IntN(28)),
			fmt.Sprintf("%02d:%02d", 6+random.IntN(15), random.IntN(60)), strconv.Itoa(random.IntN(50)),
			fmt.Sprintf("%.2f", 100*random.Float64()), strconv.Itoa(random.IntN(30)),
		}
		if at := random.IntN(4 * len(row)); at < len(row) {
			row[at] = ""
		}
		rows = append(rows, row)
	}
	return rows
}

func fileOf(rows [][]string) File {
	var text bytes.Buffer
	_ = csv.NewWriter(&text).WriteAll(rows) // a Buffer takes any write
	return File{Path: "-", Stdin: &text}
}

func records(t *testing.T, text io.Reader) [][]string {
	t.Helper()
	all, err := csv.NewReader(text).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func TestQueriesGiveWhatTheSheetDoesRowForRow(t *testing.T) {
	queries := randomQueries(25_000) // enough for every goroutine to take a batch more than once
	var out bytes.Buffer
	if _, err := Queries(t.Context(), sampleBook(t).Sheet, fileOf(queries), Options{Out: &out, Format: output.CSV}); err != nil {
		t.Fatal(err)
	}
	answers := records(t, &out)
	if len(answers) != len(queries) {
		t.Fatalf("%d answers to %d queries", len(answers), len(queries))
	}
	book := sampleBook(t)
	for i := 1; i < len(queries); i++ {
		if answers[i][0] != strconv.Itoa(i+1) {
			t.Fatalf("row %d is numbered %s", i+1, answers[i][0])
		}
		if i%97 != 0 {
			continue
		}
		for column, entry := range queries[i] {
			if err := book.Enter(0, queries[0][column], entry); err != nil {
				t.Fatal(err)
			}
		}
		if _, err := Scenarios(book.Sheet, Options{Out: &out, Format: output.CSV}); err != nil {
			t.Fatal(err)
		}
		if want := records(t, &out)[1]; !slices.EqualFunc(answers[i][1:], want[1:], alike) {
			t.Fatalf("%q gave\n%q, and the sheet\n%q", queries[i], answers[i], want)
		}
	}
}

// alike allows for a time of day that was summed from hours and minutes in another order.
func alike(a, b string) bool {
	x, errX := strconv.ParseFloat(a, 64)
	y, errY := strconv.ParseFloat(b, 64)
	return a == b || errX == nil && errY == nil && math.Abs(x-y) <= 1e-12*math.Abs(y)
}

func TestWildQueriesNeverGiveANumberThatIsNone(t *testing.T) {
	rows := [][]string{{"bidprice", "alpha0", "alpha1", "sensitivity", "own_price"}}
	for _, money := range []string{"0", "1e-300", "1e12", "1e300", "-1e12"} {
		for _, share := range []string{"-1", "-0.99", "0", "0.99", "1", "9"} {
			rows = append(rows, []string{money, "0", share, "0", money}, []string{"0", money, "0", share, "1"})
		}
	}
	var out bytes.Buffer
	if _, err := Queries(t.Context(), sampleBook(t).Sheet, fileOf(rows), Options{Out: &out, Format: output.CSV, AllResults: true}); err != nil {
		t.Fatal(err)
	}
	answers := records(t, &out)
	price, warnings := slices.Index(answers[0], scenario.OptimalPrice), slices.Index(answers[0], scenario.Warnings)
	for _, answer := range answers[1:] {
		x, err := strconv.ParseFloat(answer[price], 64)
		priced, explained := err == nil && x > 0 && !math.IsInf(x, 0), answer[price] == "" && answer[warnings] != ""
		if line := strings.Join(answer, ","); !priced && !explained || strings.Contains(line, "NaN") || strings.Contains(line, "Inf") {
			t.Error(line)
		}
	}
	if len(answers) != len(rows) {
		t.Errorf("%d answers to %d queries", len(answers), len(rows))
	}
}

func TestQueriesStopWhenTheOutputFailsOrTheUserDoes(t *testing.T) {
	sheet, queries := sampleBook(t).Sheet, randomQueries(25_000)
	reader, closed := io.Pipe()
	_ = reader.Close() // it never fails
	_, err := Queries(t.Context(), sheet, fileOf(queries), Options{Out: closed, Format: output.CSV})
	if !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Queries(ctx, sheet, fileOf(queries), Options{Out: io.Discard}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkQueries(b *testing.B) {
	const count = 100_000
	sheet := sampleBook(b).Sheet
	text, _ := io.ReadAll(fileOf(randomQueries(count)).Stdin)
	for b.Loop() {
		if _, err := Queries(b.Context(), sheet, File{Path: "-", Stdin: bytes.NewReader(text)}, Options{Out: io.Discard, Format: output.CSV}); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/count, "ns/query")
}
