package scenario

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/fit/model"
)

// savedBook writes a model and scenarios of it, each in its own folder under a new one.
func savedBook(t *testing.T) (b *Book, root string) {
	t.Helper()
	root = t.TempDir()
	must(t, errors.Join(os.Mkdir(filepath.Join(root, "models"), 0o777), os.Mkdir(filepath.Join(root, "work"), 0o777)))
	modelPath := filepath.Join(root, "models", "worked.model")
	must(t, workedModel().Save(modelPath))
	b = workedBook(t)
	b.SetSource(Source{Model: workedModel(), Path: modelPath})
	must(t, b.Save(filepath.Join(root, "work", "plan.scenarios")))
	return b, root
}

func reopen(t *testing.T, path string) (*Book, string) {
	t.Helper()
	file, err := Read(path)
	must(t, err)
	source, err := file.FindModel(t.Context(), nil)
	must(t, err)
	b, notices, err := file.Open(source)
	must(t, err)
	return b, strings.Join(notices, " ")
}

func TestUnsavedIsExact(t *testing.T) {
	b, _ := savedBook(t)
	for _, step := range []struct {
		what    string
		do      func()
		unsaved bool
	}{
		{"saving", func() {}, false},
		{"an edit", func() { enter(t, b, 0, "bidprice=30") }, true},
		{"undo", func() { b.Undo() }, false},
		{"redo", func() { b.Redo() }, true},
		{"typing the old value", func() { enter(t, b, 0, "bidprice=20.0") }, false},
		{"the table that is already shown", func() { must(t, b.SetTable(0, b.TableSpec())) }, false},
		{"the same model again", func() { b.SetSource(b.Source()) }, false},
		{"another model", func() { b.SetSource(Source{Model: networkModel()}) }, true},
	} {
		if step.do(); b.Unsaved() != step.unsaved {
			t.Errorf("after %s, unsaved is %v", step.what, b.Unsaved())
		}
	}
}

func TestScenariosFindTheirModel(t *testing.T) {
	b, root := savedBook(t)
	moved := filepath.Join(t.TempDir(), "moved")
	must(t, os.Rename(root, moved))
	path, modelPath := filepath.Join(moved, "work", "plan.scenarios"), filepath.Join(moved, "models", "worked.model")
	opened, notices := reopen(t, path)
	if samePrices(t, b.Sheet, opened.Sheet); notices != "" || opened.Unsaved() || opened.Path() != path {
		t.Errorf("moved together: %q, unsaved %v, at %s", notices, opened.Unsaved(), opened.Path())
	}

	renamed := filepath.Join(moved, "work", "renamed")
	must(t, os.Rename(modelPath, renamed))
	if _, notices = reopen(t, path); !strings.Contains(notices, "has moved") {
		t.Errorf("a renamed model: %q", notices)
	}

	must(t, estimate(model.Settings{}, workedTable(2)).Save(modelPath))
	if opened, notices = reopen(t, path); !strings.Contains(notices, "has changed") {
		t.Errorf("a refitted model: %q", notices)
	}
	shows(t, opened, 0, "profit_margin=160.00")

	must(t, errors.Join(os.Remove(modelPath), os.Remove(renamed)))
	file, err := Read(path)
	must(t, err)
	_, err = file.FindModel(t.Context(), nil)
	if refused(t, err, "../models/worked.model, which has moved or been deleted"); !errors.Is(err, ErrModelLost) {
		t.Error("the error is not ErrModelLost")
	}
}

func TestScenariosThatMoveAloneStillFindTheirModel(t *testing.T) {
	b, _ := savedBook(t)
	path := filepath.Join(t.TempDir(), "alone")
	must(t, os.Rename(b.Path(), path))
	opened, _ := reopen(t, path)
	samePrices(t, b.Sheet, opened.Sheet)
}

func TestAModelFittedOnTheSpotIsFittedAgain(t *testing.T) {
	folder, table, rows := t.TempDir(), workedTable(1), "Tarif,bookings\n"
	for row, price := range table.Price {
		rows += fmt.Sprintf("%v,%.0f\n", price, 20*table.Bookings[row])
	}
	must(t, os.WriteFile(filepath.Join(folder, "sales.csv"), []byte(rows), 0o666))
	t.Chdir(folder)
	m, err := fit.Files(t.Context(), []string{"sales.csv"}, fit.Options{
		Settings: model.Settings{PriceKnots: 1}, Reading: bookings.Options{Columns: []bookings.Column{{Role: "price", Header: "Tarif"}}},
	})
	must(t, err)
	b := New(Source{Model: m}, nil)
	must(t, b.Save("plan"))
	t.Chdir(t.TempDir())
	opened, notices := reopen(t, filepath.Join(folder, "plan"))
	if samePrices(t, b.Sheet, opened.Sheet); notices != "" {
		t.Errorf("the notices are %q", notices)
	}
	if r := opened.Result(0); len(r.Demand.Knots()) != 1 || !(r.low < r.Optimum.Price && r.Optimum.Price < r.high) {
		t.Errorf("with the knots %v, the price is %v, from %v to %v", r.Demand.Knots(), r.Optimum.Price, r.low, r.high)
	}
}

func TestSavingNoticesAnotherWorkbench(t *testing.T) {
	first, _ := savedBook(t)
	path := first.Path()
	second, _ := reopen(t, path)
	enter(t, second, 0, "bidprice=77")
	must(t, second.Save(path))
	must(t, second.Save(path))
	enter(t, first, 0, "bidprice=5")
	if err := first.Save(path); !errors.Is(err, ErrChanged) || !first.Unsaved() {
		t.Errorf("saving over the other's change gave %v", err)
	}
	if err := workedBook(t).Save(path); !errors.Is(err, ErrExists) {
		t.Errorf("saving over a stranger gave %v", err)
	}
	kept, _ := reopen(t, path)
	shows(t, kept, 0, "bidprice=77.00")
	refused(t, first.Save(filepath.Join(path+"-no", "folder")), "folder does not exist")
	refused(t, first.Save(first.Source().Path), "holds the model")
	must(t, first.SaveOver(path))
	kept, _ = reopen(t, path)
	shows(t, kept, 0, "bidprice=5.00")
}

func TestDamagedFilesGetClearMessages(t *testing.T) {
	b, _ := savedBook(t)
	whole, err := os.ReadFile(b.Path())
	must(t, err)
	for size := 30; size < len(whole)-1; size++ {
		_, err := Decode("plan", whole[:size])
		refused(t, err, "plan is damaged: it was cut short")
	}
	unsealed := regexp.MustCompile(`.*"checksum".*\n`).ReplaceAll(whole, nil)
	edit := func(data []byte, old, replacement string) []byte {
		return bytes.Replace(data, []byte(old), []byte(replacement), 1)
	}
	for reason, data := range map[string][]byte{
		"not a Farebench scenario file": []byte("class,fare\n"),
		`delete its "checksum" line`:    edit(whole, `"20"`, `"21"`),
		"from a newer Farebench":        edit(whole, `: 2,`, `: 3, ]`),
		"damaged at line 4":             edit(whole, `"model"`, `model`),
		"a number is out of place":      edit(unsealed, `"20"`, `20`),
		`unknown field "input"`:         edit(unsealed, `"inputs"`, `"input"`),
		"none of the scenarios":         edit(unsealed, `"Base"`, `"Other"`),
		"Enter a fare above zero":       edit(unsealed, `"fare": 379`, `"fare": -1`),
	} {
		_, err := Decode("plan", data)
		refused(t, err, reason)
	}
	windows := append([]byte("\ufeff"), bytes.ReplaceAll(whole, []byte("\n"), []byte("\r\n"))...)
	for _, data := range [][]byte{windows, edit(unsealed, `"20"`, `"21"`)} {
		if _, err := Decode("plan", data); err != nil || !IsFile(data[:64]) {
			t.Errorf("a sound file was refused: %v", err)
		}
	}
}

func TestFormat1StillOpens(t *testing.T) {
	file, err := Read("testdata/format1.scenarios")
	must(t, err)
	b, _, err := file.Open(Source{Model: workedModel()})
	must(t, err)
	shows(t, b, 0, "optimal_price=116.96", "fare=V 129.00")
	shows(t, b, 1, "optimal_price=160.43", "fare=H 179.00", "own_price_loss=2.05")
	if b.Note(1) != "Half term." || b.TableSpec().X.Values != "0 to 100 by 10" || b.Result(1).Ladder[0].Revenue != 330 {
		t.Errorf("it holds %+v", b.contents)
	}
}

func TestFormat2StillOpens(t *testing.T) {
	t.Parallel()
	file, err := Read("testdata/format2.scenarios")
	must(t, err)
	b, _, err := file.Open(Source{Model: networkModel(), OpenModel: func(string) (*model.Model, error) { return networkModel(), nil }})
	must(t, err)
	shows(t, b, 1, "alpha0=24.00", "flight_strength=1.30", "class=Y")
	if b.Scope(1) != "AAA-BBB; 2026-06-01 to 2026-06-30; Thu" || filepath.Base(b.ModelPath(2)) != "refit.model" ||
		b.Result(0).Ladder[1].AdvancePurchase != 14 || b.Decisions().List[0].Price != 389 {
		t.Errorf("it holds %+v", b.contents)
	}
}
