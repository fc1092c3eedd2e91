package workspace_test

import (
	"bytes"
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"farebench/internal/output"
	"farebench/internal/schedule"
	"farebench/internal/workspace"
	"farebench/samples/simulator"
	"farebench/scenario"
)

// airlineRows are simulated bookings with their header, of flights whose seats run out.
func airlineRows(t *testing.T, market string) (rows [][]string, today time.Time) {
	t.Helper()
	spec := simulator.Airline(1)
	spec.Name, spec.Weeks, spec.Services, spec.Horizon, spec.PerFlight, spec.Seats, spec.Transfer = market, 30, 2, 30, 70, 70, 0
	var text bytes.Buffer
	if err := simulator.WriteCSV(&text, simulator.New(spec).History()); err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(&text).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows, spec.First.AddDate(0, 0, 7*25)
}

func writeRows(t *testing.T, rows [][]string) string {
	t.Helper()
	var text bytes.Buffer
	path := filepath.Join(t.TempDir(), "bookings.csv")
	if err := csv.NewWriter(&text).WriteAll(rows); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, text.Bytes(), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// worklist fits bookings on the spot, and prints their departures and totals with every digit.
func worklist(t *testing.T, today time.Time, paths ...string) string {
	t.Helper()
	state, err := workspace.Open(t.Context(), paths, workspace.Options{Today: today, ForFlights: true}, nil)
	if err != nil {
		t.Fatal(err)
	}
	if err := state.Book.Enter(state.Book.Add(), scenario.Alpha0, "=base+10"); err != nil {
		t.Fatal(err)
	}
	flights, err := state.Flights.Read(t.Context(), state.Book.Sheet, nil)
	if err != nil {
		t.Fatal(err)
	}
	results, err := schedule.Price(t.Context(), state.Book.Sheet, flights, schedule.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if results.PrintDepartures(&text, output.CSV, false) != nil || results.PrintImpact(&text, output.CSV, schedule.Ungrouped) != nil {
		t.Fatal("nothing was printed")
	}
	return text.String()
}

func sellingDate(t *testing.T, header, row []string) time.Time {
	t.Helper()
	date, err := time.Parse(time.DateOnly, row[slices.Index(header, "booking_date")])
	if err != nil {
		t.Fatal(err)
	}
	return date
}

func TestNoRowAfterTodayChangesAResult(t *testing.T) {
	t.Parallel()
	rows, today := airlineRows(t, "AAA-BBB")
	header := rows[0]
	price, sold := slices.Index(header, "price"), slices.Index(header, "bookings")
	// edited keeps the rows up to a day, and changes the bookings from another day on, and the prices after that day.
	edited := func(keepTo, changeFrom time.Time) string {
		kept := [][]string{header}
		for _, row := range rows[1:] {
			row, date := slices.Clone(row), sellingDate(t, header, row)
			if !date.Before(changeFrom) && row[price] != "" {
				if row[sold] = "1"; date.After(changeFrom) && date.After(today) {
					row[price] = "777"
				}
			}
			if !date.After(keepTo) {
				kept = append(kept, row)
			}
		}
		return writeRows(t, kept)
	}
	never := today.AddDate(9, 0, 0)
	want := worklist(t, today, edited(never, never))
	for what, got := range map[string]string{
		"a file that ends today":                worklist(t, today, edited(today, never)),
		"a file that ends today, with no today": worklist(t, time.Time{}, edited(today, never)),
		"other bookings from today on":          worklist(t, today, edited(never, today)),
	} {
		if got != want {
			t.Errorf("%s gives\n%s\nwant\n%s", what, got, want)
		}
	}
	if worklist(t, today, edited(never, today.AddDate(0, 0, -1))) == want {
		t.Error("yesterday's bookings change nothing")
	}
}

func TestFilesThatEndOnDifferentDaysShareOneToday(t *testing.T) {
	t.Parallel()
	var paths []string
	var last time.Time
	for i, market := range []string{"AAA-BBB", "AAA-CCC"} {
		rows, today := airlineRows(t, market)
		last = today.AddDate(0, 0, 2*i)
		header := rows[0]
		paths = append(paths, writeRows(t, append(rows[:1:1], slices.DeleteFunc(rows[1:], func(row []string) bool {
			return sellingDate(t, header, row).After(last)
		})...)))
	}
	if got, want := worklist(t, time.Time{}, paths...), worklist(t, last, paths...); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
