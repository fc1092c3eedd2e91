package xlsx_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"farebench/fit/model"
	"farebench/scenario"
	"farebench/xlsx"
)

// copyColumn pastes a column of the Scenarios sheet down to a row, and moves its relative references as Excel does.
func (s spreadsheet) copyColumn(from, to string, lastRow int) {
	relative := regexp.MustCompile(`([^$A-Za-z]|^)` + from + `([0-9]+)`)
	for row := 1; row <= lastRow; row++ {
		source, target := fmt.Sprint(from, row), fmt.Sprint(to, row)
		kind, err := s.GetCellType("Scenarios", source)
		check(s.t, err)
		switch formula, value := s.formula(source), s.value("Scenarios", source); {
		case formula != "":
			s.put("Scenarios", target, "="+relative.ReplaceAllString(formula, "${1}"+to+"$2"))
		case kind == excelize.CellTypeUnset:
			check(s.t, s.SetCellDefault("Scenarios", target, value))
		default:
			check(s.t, s.SetCellStr("Scenarios", target, value))
		}
	}
}

func wantNotices(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.EqualFunc(got, want, strings.Contains) {
		t.Errorf("notices:\n%s\nwant:\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestAnUntouchedWorkbookGivesBackEveryEntry(t *testing.T) {
	b := network(t)
	b.SetBaseline(2)
	enter(t, b, 0, "bidprice==base-10")
	enter(t, b, 2, "bidprice=5") // which takes that formula out of bounds
	s := export(t, b)
	back, notices := imported(t, s.path, b)
	wantNotices(t, notices)
	if got, want := fmt.Sprint(back.Contents()), fmt.Sprint(b.Contents()); got != want || b.Result(0).Err == nil {
		t.Errorf("contents = %s\nwant %s", got, want)
	}
}

// An edit is made twice: in a spreadsheet, and in the workbench. Both must end with the same entries and prices.
type edit struct {
	inExcel     func(s spreadsheet)
	inWorkbench func(t *testing.T, b *scenario.Book)
	notices     []string
}

func entering(i int, entries ...string) func(*testing.T, *scenario.Book) {
	return func(t *testing.T, b *scenario.Book) { enter(t, b, i, entries...) }
}

func setting(label string, i int, value any) func(spreadsheet) {
	return func(s spreadsheet) {
		if text, ok := value.(string); ok {
			value = strings.ReplaceAll(text, "#", fmt.Sprint(s.row("Scenarios", label, 1)))
		}
		s.set(label, i, value)
	}
}

func nothing(*testing.T, *scenario.Book) {}

func runEdits(t *testing.T, start func(testing.TB) *scenario.Book, edits map[string]edit) {
	original, err := os.ReadFile(export(t, start(t)).path)
	check(t, err)
	for name, e := range edits {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path, want := filepath.Join(t.TempDir(), "book.xlsx"), start(t)
			check(t, os.WriteFile(path, original, 0o666))
			s := open(t, path)
			e.inExcel(s)
			e.inWorkbench(t, want)
			got, notices := s.reopen(want)
			wantNotices(t, notices, e.notices...)
			samePrices(t, got, want)
			for i, w := range want.Contents().Scenarios {
				if g := got.Contents().Scenarios[i]; fmt.Sprint(g.Cells, g.Ladders) != fmt.Sprint(w.Cells, w.Ladders) {
					t.Errorf("%s holds %v %v, want %v %v", w.Name, g.Cells, g.Ladders, w.Cells, w.Ladders)
				}
			}
		})
	}
}

func small(t testing.TB) *scenario.Book { return laddered(t, hotelModel()) }

func TestEditsOfInputs(t *testing.T) {
	runEdits(t, small, map[string]edit{
		"the baseline, which others follow": {setting("Cost per seat α0", 0, 24), entering(0, "alpha0=24"), nil},
		"over a cell that followed":         {setting("Cost share α1", 1, 0.125), entering(1, "alpha1=12.5%"), nil},
		"the same value, now pinned":        {setting("Cost per seat α0", 1, 14), entering(1, "alpha0=14"), nil},
		"an adjustment above 100%":          {setting("Demand adjustment", 1, 1.5), entering(1, "demand_adjustment=150%"), nil},
		"a number as text":                  {setting("Bidprice", 1, "79,50"), entering(1, "bidprice=79.5"), nil},
		"a choice in another case":          {setting("Fare rule", 1, "Best-Margin"), entering(1, "rule=best-margin"), nil},
		"a pointer at the baseline":         {setting("Bidprice", 1, "=+$B$#"), entering(1, "bidprice="), nil},
		"arithmetic on the baseline":        {setting("Bidprice", 1, "=round(B# * 1.2, 0) + 5"), entering(1, "bidprice==ROUND(base*1.2,0)+5"), nil},
		"arithmetic alone":                  {setting("Bidprice", 1, "=20*3.5"), entering(1, "bidprice=70"), nil},
		"a formula on other cells": {setting("Own price", 1, "=SUM(B6:C6)*2"), entering(1, "own_price=160"),
			[]string{`sheet "Scenarios", cell C13: the workbench cannot keep the formula =SUM(B6:C6)*2, so Own price is fixed at its value, 160.`}},
		"an emptied cell":      {setting("Bidprice", 1, nil), entering(1, "bidprice="), []string{"cell C6: Bidprice is empty, so it follows the baseline."}},
		"an emptied own price": {setting("Own price", 1, nil), entering(1, "own_price=none"), nil},
		"a name and a note": {func(s spreadsheet) { s.set("Scenario", 1, 2027); s.set("Note", 0, "As filed") },
			func(t *testing.T, b *scenario.Book) { check(t, b.Rename(1, "2027")); b.SetNote(0, "As filed") }, nil},
	})
}

func TestEditsOfTheSheetsShape(t *testing.T) {
	const allRows = 250
	runEdits(t, small, map[string]edit{
		"a copied scenario": {func(s spreadsheet) { s.copyColumn("C", "D", allRows); s.set("Sensitivity", 2, 0.1) },
			func(t *testing.T, b *scenario.Book) { add(t, b, "Tight 2", "bidprice=60", "sensitivity=10%") }, nil},
		"a copy of the baseline, which then moves": {func(s spreadsheet) { s.copyColumn("B", "D", allRows); s.set("Bidprice", 0, 30) },
			func(t *testing.T, b *scenario.Book) {
				add(t, b, "Base 2", "bidprice=20")
				enter(t, b, 0, "bidprice=30")
			}, nil},
		"a copy without the workings": {func(s spreadsheet) { s.copyColumn("C", "E", s.row("Scenarios", "Warnings", 1)) },
			func(t *testing.T, b *scenario.Book) { add(t, b, "Tight 2", "bidprice=60") }, nil},
		"a column inserted and typed in": {
			func(s spreadsheet) {
				check(s.t, s.InsertCols("Scenarios", "B", 1))
				s.set("Scenario", 0, "Cheap")
				s.set("Bidprice", 0, 5)
			},
			func(t *testing.T, b *scenario.Book) { b.Move(add(t, b, "Cheap", "bidprice=5"), 0) }, nil},
		"a deleted scenario": {func(s spreadsheet) { check(s.t, s.RemoveCol("Scenarios", "C")) },
			func(t *testing.T, b *scenario.Book) { check(t, b.Delete(1)) }, nil},
		"inserted rows": {
			func(s spreadsheet) {
				check(s.t, s.InsertRows("Scenarios", 6, 2))
				check(s.t, s.InsertRows("Scenarios", 1, 1))
				s.put("Scenarios", "A7", "Load factor")
				s.set("Bidprice", 0, 33)
			},
			entering(0, "bidprice=33"), []string{`sheet "Scenarios", cell A7: "Load factor" is not an input, and was not read.`}},
		"a renamed row": {func(s spreadsheet) { s.set("Bidprice", 1, 61); s.put("Scenarios", "A6", "Bid (EUR)") },
			entering(1, "bidprice=61"), []string{`cell A6: "Bid (EUR)" was read as the row "Bidprice".`}},
		"a column of differences": {func(s spreadsheet) { s.set("Scenario", 2, "Gap"); s.set("Optimal price", 2, "=C20-B20") },
			nothing, []string{`cell D1: "Gap" is not an input`, `cell D20: "=C20-B20" is not an input`}},
		"a result typed over": {setting("Optimal price", 1, 199), nothing, []string{`cell C20: Optimal price was typed over with "199".`}},
		"a result's formula changed": {setting("Optimal price", 0, "=B16+B17+5"), nothing,
			[]string{`cell B20: Optimal price was typed over with "=B16+B17+5".`}},
		"other sheets": {
			func(s spreadsheet) {
				s.put("Summary", "A30", "Approved")
				s.put("Ladder", "E7", 219)
				check(s.t, s.AddComment("Table", excelize.Comment{Cell: "B5", Text: "Why?"}))
				_, err := s.NewSheet("Mine")
				check(s.t, err)
				s.put("Mine", "A1", 1)
			},
			nothing, []string{`sheet "Summary", cell A30: "Approved"`, `sheet "Ladder", cell E7: "219"`, `sheet "Table", cell B5: comments`, `sheet "Mine" was added`}},
	})
}

func TestEditsOfFares(t *testing.T) {
	fare := func(name, class string, column int, value any) func(spreadsheet) {
		return func(s spreadsheet) { s.put("Ladder", address(column, s.classRow(name, class)), value) }
	}
	setFare := func(i int, class, text string) func(*testing.T, *scenario.Book) {
		return func(t *testing.T, b *scenario.Book) { check(t, b.SetFare(i, class, text)) }
	}
	runEdits(t, small, map[string]edit{
		"the baseline's, out of order": {fare("Base", "K", 2, 170), setFare(0, "K", "170"), nil},
		"one that followed":            {fare("Tight", "H", 2, 175), setFare(1, "H", "175"), nil},
		"one that followed, emptied":   {fare("Tight", "H", 2, nil), setFare(1, "H", ""), nil},
		"a class in a spare row": {
			func(s spreadsheet) {
				row := s.classRow("Tight", "K") + 1
				s.put("Ladder", address(1, row), "N")
				s.put("Ladder", address(2, row), 165)
			}, setFare(1, "N", "165"), nil},
		"a deleted row":       {func(s spreadsheet) { check(s.t, s.RemoveRow("Ladder", s.classRow("Base", "V"))) }, setFare(0, "V", ""), nil},
		"a formula":           {fare("Base", "B", 2, "=B6-50"), setFare(0, "B", "329"), []string{`sheet "Ladder", cell B7: the workbench cannot keep the formula =B6-50`}},
		"an advance purchase": {fare("Tight", "V", 4, 14), func(t *testing.T, b *scenario.Book) { check(t, b.SetAdvancePurchase(1, "V", "14")) }, nil},
		"an own revenue of zero": {fare("Base", "V", 3, 0), func(t *testing.T, b *scenario.Book) {
			ladder := slices.Clone(twelveFares)
			ladder[6].HasRevenue = true
			check(t, b.SetLadder(0, ladder))
		}, nil},
	})
}

func TestEditsOfInputsThatNeedTheModel(t *testing.T) {
	const march5 = 46086
	runEdits(t, network, map[string]edit{
		"a market, a date and a time": {
			func(s spreadsheet) {
				s.set("Market", 1, "ccc-aaa")
				s.set("Departure", 1, march5)
				s.set("Time", 1, 0.3125)
			},
			entering(1, "market=CCC-AAA", "departure_date=2026-03-05", "departure_time=07:30"), nil},
		"a selling date over its formula": {func(s spreadsheet) { s.set("Departure", 0, march5); s.set("Selling date", 0, march5-10) },
			entering(0, "departure_date=2026-03-05", "booking_date=2026-02-23"), nil},
		"a time's formula copied across": {func(s spreadsheet) { s.set("Time", 1, "="+s.formula(s.cell("Time", 3))) },
			entering(1, "departure_time==base+1.5"), nil},
	})
}

func TestAnInputThatWillNotDoCostsItsScenarioThePrice(t *testing.T) {
	b := small(t)
	for value, reason := range map[any]string{"high": "is not a number", -5: "cannot be below 0.00"} {
		s := export(t, b)
		s.set("Bidprice", 1, value)
		back, notices := s.reopen(b)
		wantNotices(t, notices, `sheet "Scenarios", cell C6: `)
		if err := back.Result(1).Err; err == nil || !strings.Contains(err.Error(), reason) || back.Result(0).Err != nil {
			t.Errorf("a bidprice of %v: %v", value, err)
		}
	}
}

func TestADeletedBaselineIsPutBack(t *testing.T) {
	b := small(t)
	s := export(t, b)
	// Excel leaves #REF! wherever a formula pointed at the deleted column.
	for row := 1; row < 60; row++ {
		if formula := s.formula(address(3, row)); strings.Contains(formula, "$B") {
			s.put("Scenarios", address(3, row), "="+regexp.MustCompile(`([^!:]|^)\$B[0-9]+`).ReplaceAllString(formula, "$1#REF!"))
		}
	}
	check(t, s.RemoveCol("Scenarios", "B"))
	back, notices := s.reopen(b)
	wantNotices(t, notices, `the column of the baseline, "Base", is gone`)
	samePrices(t, back, b)
}

func TestWorkbooksThatCannotBeOpenedSayWhy(t *testing.T) {
	const hidden = "Farebench record"
	for cause, spoil := range map[string]func(spreadsheet){
		`cell B8: "on request" is not a fare`: func(s spreadsheet) { s.put("Ladder", "B8", "on request") },
		`cell D8: "2.5" is not an advance`:    func(s spreadsheet) { s.put("Ladder", "D8", 2.5) },
		"cell A8: class Y is there twice":     func(s spreadsheet) { s.put("Ladder", "A8", "Y") },
		"cell A8: the fare 259 has no class":  func(s spreadsheet) { s.put("Ladder", "A8", nil) },
		"format 9, from a newer Farebench":    func(s spreadsheet) { s.put(hidden, "B1", 9) },
		"was altered or deleted. Use":         func(s spreadsheet) { s.put(hidden, "A3", strings.Replace(s.value(hidden, "A3"), "a", "b", 3)) },
		"was altered or deleted":              func(s spreadsheet) { check(t, s.DeleteSheet(hidden)) },
		`its sheet "Scenarios"`:               func(s spreadsheet) { check(t, s.DeleteSheet("Scenarios")) },
	} {
		s := export(t, small(t))
		spoil(s)
		check(t, s.Save())
		if _, _, err := xlsx.Import(s.path); err == nil || !strings.Contains(err.Error(), cause) || !xlsx.IsWorkbook(s.path) {
			t.Errorf("got %v, want %s", err, cause)
		}
	}
	for _, other := range []string{"testdata/ladders/titled.xlsx", "testdata/ladders/clean.csv", "testdata/missing.xlsx"} {
		if _, _, err := xlsx.Import(other); err == nil || xlsx.IsWorkbook(other) {
			t.Errorf("%s passed for an exported workbook", other)
		}
	}
}

func TestAWorkbookNoticesThatItsModelHasMovedOrChanged(t *testing.T) {
	folder := t.TempDir()
	in := func(name string) string { return filepath.Join(folder, name) }
	check(t, hotelModel().Save(in("hotel.model")))
	b := scenario.New(scenario.Source{Model: hotelModel(), Path: in("hotel.model")}, nil)
	check(t, xlsx.Export(in("book.xlsx"), b.Sheet, 0))
	notices := func() []string {
		file, _, err := xlsx.Import(in("book.xlsx"))
		check(t, err)
		source, err := file.FindModel(context.Background(), nil)
		check(t, err)
		_, notices, err := file.Open(source)
		check(t, err)
		return notices
	}
	wantNotices(t, notices())
	check(t, os.Rename(in("hotel.model"), in("renamed.model")))
	wantNotices(t, notices(), "The model has moved")
	check(t, kinkedModel().Save(in("hotel.model")))
	wantNotices(t, notices(), "The model has changed")
}

// The stored workbook was exported in format 1, and its second scenario's bidprice then edited from 60 to 100.
// Its model is demand of 2·exp(−(price − 120)/80), whose prices are known in closed form.
func TestAWorkbookOfFormat1StillOpens(t *testing.T) {
	m, err := model.Open("testdata/format1.model")
	check(t, err)
	b, notices := imported(t, "testdata/format1.xlsx", scenario.New(scenario.Source{Model: m}, nil))
	wantNotices(t, notices)
	var got []string
	for i := range b.Len() {
		r := b.Result(i)
		got = append(got, fmt.Sprintf("%s %.2f %s", b.Name(i), r.Optimum.Price, r.Value(scenario.Class).Text))
	}
	if want := []string{"Base 116.96 V", "Tight 203.91 U", "Dearer 126.74 N"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// The stored workbook had its baseline's bidprice typed over after the export.
func TestFormat2StillOpens(t *testing.T) {
	t.Parallel()
	file, notices, err := xlsx.Import("testdata/format2.xlsx")
	check(t, err)
	wantNotices(t, notices)
	base, fair := file.Scenarios[file.Baseline], file.Scenarios[2]
	if fmt.Sprint(base.Cells) != "map[bidprice:45 flight_strength:1.2 market:AAA-BBB]" || fair.Scope != "AAA-BBB" ||
		fair.Ladders[0].Ladder[1].AdvancePurchase != 7 || file.Decisions.List[0].Action != scenario.Accepted {
		t.Errorf("it holds %+v", file.Contents)
	}
}
