//go:build unix

package main

import (
	"bytes"
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"farebench/internal/ptytest"
	"farebench/samples/simulator"
)

// saveWorkbook writes a table as the named sheet of a workbook, after a sheet of notes.
func saveWorkbook(t *testing.T, path, sheet string, table []byte) {
	t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(table)).ReadAll()
	must(t, err)
	book := excelize.NewFile()
	must(t, book.SetCellStr("Sheet1", "A1", "Notes"))
	_, err = book.NewSheet(sheet)
	must(t, err)
	for i, row := range rows {
		must(t, book.SetSheetRow(sheet, "A"+strconv.Itoa(i+1), &row))
	}
	must(t, book.SaveAs(path))
}

func printed(t *testing.T, folder string, args ...string) string {
	t.Helper()
	return workbench(t, folder, append(args, "--format", "csv")...).ends(t, 0, "").stdout.String()
}

// The screen saves its state, and the command must find in that file what it finds in the screen's own arguments.
func TestTheScreenAndTheCommandsOpenTheSameState(t *testing.T) {
	t.Parallel()
	const ladder = "class,fare\nY,389\nB,319\nM,164\nQ,99\n"
	renamed := bytes.Replace(fixtures()["b.csv"], []byte("price"), []byte("Entgelt"), 1)
	for name, c := range map[string]struct{ command, args string }{
		"a sheet that one file has":     {"price", "b.xlsx l.xlsx --sheet Data"},
		"a column for each file":        {"price", "renamed.csv odd.csv --column price=Entgelt --column fare=Betrag"},
		"a pattern":                     {"price", "?.XLS? --sheet Data"},
		"a model that names a column":   {"price", "renamed.model renamed.csv l.xlsx"},
		"a fit that stops before today": {"departures", "b.csv l.xlsx --today 2024-06-20"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			folder, args := t.TempDir(), strings.Fields(c.args)
			must(t, writeFixtures(folder))
			must(t, os.WriteFile(filepath.Join(folder, "renamed.csv"), renamed, 0o666))
			must(t, os.WriteFile(filepath.Join(folder, "odd.csv"), []byte(strings.Replace(ladder, "fare", "Betrag", 1)), 0o666))
			saveWorkbook(t, filepath.Join(folder, "l.xlsx"), "Fares", []byte(ladder))
			if slices.Contains(args, "Data") {
				saveWorkbook(t, filepath.Join(folder, "b.xlsx"), "Data", fixtures()["worked.csv"])
			}
			if args[0] == "renamed.model" {
				printed(t, folder, "fit", "renamed.csv", "--column", "price=Entgelt", "-o", "renamed.model")
			}
			screen := ptytest.Start(t, ptytest.Setup{Dir: folder}, binary(t), args...)
			screen.See("use in all scenarios")
			screen.Press("enter")
			screen.SeeNo("use in all scenarios")
			screen.Press("S")
			screen.See("Save the scenarios")
			screen.Enter("saved")
			screen.See("saved.scenarios")

			again := []string{c.command, "saved.scenarios"}
			if c.command == "departures" {
				again = append(again, "saved.model", "b.csv", "--today", "2024-06-20")
			}
			got, want := printed(t, folder, again...), printed(t, folder, append([]string{c.command}, args...)...)
			if got != want || !strings.Contains(want, ",M,164,") && !strings.Contains(want, ",Q,99,") {
				t.Errorf("the screen's state gives\n%s\nand the command\n%s", got, want)
			}
		})
	}
}

func TestTheScreenAndMonitorReadRecentBookingsAsTheModelDid(t *testing.T) {
	t.Parallel()
	folder, spec := t.TempDir(), simulator.Tiny(1)
	spec.Name = "AAA-BBB"
	market, after := simulator.New(spec), spec.First.AddDate(0, 0, 7*spec.Weeks)
	var recent bytes.Buffer
	must(t, simulator.WriteCSV(&recent, market.Sold(after, after.AddDate(0, 0, 13))))
	for name, table := range map[string][]byte{"old.csv": fixtures()["b.csv"], "new.csv": recent.Bytes()} {
		must(t, os.WriteFile(filepath.Join(folder, name), bytes.Replace(table, []byte("price"), []byte("Entgelt"), 1), 0o666))
	}
	printed(t, folder, "fit", "old.csv", "--column", "price=Entgelt", "-o", "m")
	table := workbench(t, folder, "monitor", "m", "new.csv").ends(t, 0, "").stdout.String()
	_, row, _ := strings.Cut(table, "AAA-BBB Thu")
	demand := strings.Fields(row)[0]
	ptytest.Start(t, ptytest.Setup{Dir: folder, Width: 160, Height: 40}, binary(t), "m", "new.csv").SeeLine("AAA-BBB", demand)
}
