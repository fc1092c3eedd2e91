package xlsx_test

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"farebench/scenario"
	"farebench/xlsx"
)

func TestTheWorkedValuesAreOnTheScenariosSheet(t *testing.T) {
	b := small(t)
	enter(t, b, 1, "bidprice=340")
	s := export(t, b)
	for label, want := range map[string][2]string{
		"Bidprice": {"20.00", "340.00"}, "Profit margin": {"80.00", "80.00"}, "Cost margin": {"36.96", "384.78"},
		"Optimal price": {"116.96", "464.78"}, "Offered fare": {"129.00", "closed"}, "Best fare": {"109.00", "closed"},
	} {
		for i := range want {
			shown, err := s.GetCellValue("Scenarios", s.cell(label, i), excelize.Options{})
			if err != nil || shown != want[i] {
				t.Errorf("%s of scenario %d shows %q, want %s", label, i, shown, want[i])
			}
		}
	}
}

func TestEveryResultIsAFormulaThatCarriesItsValue(t *testing.T) {
	b := network(t)
	s := export(t, b)
	for _, f := range b.Outputs() {
		for i := range b.Len() {
			cell, want := s.cell(f.Label, i), f.Of(b.Result(i))
			kind, _ := s.GetCellType("Scenarios", cell)
			x, _ := strconv.ParseFloat(s.value("Scenarios", cell), 64)
			if s.formula(cell) == "" || want.Known && f.Unit != scenario.Label && (kind != excelize.CellTypeUnset || !near(x, want.Number)) {
				t.Errorf("%s in %s is %q, want a formula with the value %v", f.Label, cell, s.value("Scenarios", cell), want)
			}
		}
	}
	row := s.row("Scenarios", "Bidprice", 1)
	for i, want := range []string{"", "$B%d*1.2+5", "$B%d", ""} {
		if got := s.formula(address(i+2, row)); got != strings.ReplaceAll(want, "%d", fmt.Sprint(row)) {
			t.Errorf("the bidprice of %s is =%s", b.Name(i), got)
		}
	}
}

func TestNamesAndNotesStayText(t *testing.T) {
	s := export(t, network(t))
	for cell, want := range map[string]string{"F1": "=2+2", "C2": "=1+1\nSecond line"} {
		if s.value("Scenarios", cell) != want || s.formula(cell) != "" {
			t.Errorf("%s holds %q, with the formula %q", cell, s.value("Scenarios", cell), s.formula(cell))
		}
	}
}

func parts(t *testing.T, path string) map[string]string {
	archive, err := zip.OpenReader(path)
	check(t, err)
	all := make(map[string]string)
	for _, part := range archive.File {
		r, err := part.Open()
		check(t, err)
		data, err := io.ReadAll(r)
		check(t, err)
		all[part.Name] = string(data)
	}
	check(t, archive.Close())
	return all
}

func TestFormulasKeepToExcel2016(t *testing.T) {
	allowed := strings.Fields(`ABS AND COLUMN COUNT COUNTIF EXP FIXED IF IFERROR INDEX ISNUMBER LEFT LN SQRT MATCH MAX MID MIN N NA OR
		ROUND ROW ROWS SUM SUMIF SUMPRODUCT`)
	texts, calls := regexp.MustCompile(`"([^"]|"")*"`), regexp.MustCompile(`([A-Za-z_.0-9]+)\(`)
	formulas := 0
	for _, b := range []*scenario.Book{network(t), laddered(t, kinkedModel())} {
		for name, part := range parts(t, export(t, b).path) {
			for _, formula := range formulasIn(t, name, part) {
				formulas++
				if len(formula) > 8192 || slices.ContainsFunc(texts.FindAllString(formula, -1), func(s string) bool { return len(s) > 255 }) {
					t.Errorf("%s has a formula that is too long for Excel: %s", name, formula)
				}
				for _, call := range calls.FindAllStringSubmatch(texts.ReplaceAllString(formula, ""), -1) {
					if !slices.Contains(allowed, call[1]) {
						t.Fatalf("%s uses %s in %s", name, call[1], formula)
					}
				}
			}
		}
	}
	if formulas < 1000 {
		t.Errorf("only %d formulas were found", formulas)
	}
}

// Spreadsheet programs other than LibreOffice may drop or repair column widths that are out of order.
func TestColumnWidthsAreInOrder(t *testing.T) {
	first, widths := regexp.MustCompile(`<col min="(\d+)"`), 0
	for name, part := range parts(t, export(t, network(t)).path) {
		for i, column := range first.FindAllStringSubmatch(part, -1) {
			if widths++; column[1] != strconv.Itoa(i+1) {
				t.Fatalf("%s has column %s in place %d", name, column[1], i+1)
			}
		}
	}
	if widths < 20 {
		t.Errorf("only %d widths were found", widths)
	}
}

// formulasIn also checks that the part is well-formed XML.
func formulasIn(t *testing.T, name, part string) (formulas []string) {
	decoder := xml.NewDecoder(strings.NewReader(part))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return formulas
		} else if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if start, ok := token.(xml.StartElement); ok && slices.Contains([]string{"f", "formula", "formula1"}, start.Name.Local) {
			formulas = append(formulas, "")
			check(t, decoder.DecodeElement(&formulas[len(formulas)-1], &start))
		}
	}
}

func TestSheetsChartsRulesAndPrinting(t *testing.T) {
	b := network(t)
	add(t, b, "Epidemic", "market=AAA-DDD")
	s := export(t, b)
	if got, want := strings.Join(s.GetSheetList(), ", "), "Summary, Scenarios, Ladder, Table, Flight, Turbulence, Curves, Source, Farebench record"; got != want {
		t.Errorf("sheets = %s", got)
	}
	for _, sheet := range []string{"Summary", "Scenarios", "Ladder", "Table", "Flight"} {
		panes, _ := s.GetPanes(sheet)
		if page, _ := s.GetPageLayout(sheet); !panes.Freeze || page.FitToWidth == nil {
			t.Errorf("%s has no frozen header, or no print set-up", sheet)
		}
	}
	rules, err := s.GetDataValidations("Scenarios")
	if err != nil || len(rules) != len(b.Inputs()) || slices.ContainsFunc(rules, func(r *excelize.DataValidation) bool { return !r.ShowErrorMessage }) {
		t.Errorf("%d rules for %d inputs, or one that rejects nothing", len(rules), len(b.Inputs()))
	}
	all := fmt.Sprint(parts(t, s.path))
	if !strings.Contains(all, `outlineLevelRow="1"`) {
		t.Error("the workings cannot be unfolded")
	}
	for _, title := range []string{"What the optimal price is made of", "Expected margin by price", "Optimal price by departure time"} {
		if !strings.Contains(all, "<a:t>"+title+"</a:t>") {
			t.Errorf("no chart is called %q", title)
		}
	}
	if source := fmt.Sprint(s.rows("Source")); !strings.Contains(source, b.Source().Model.Fingerprint()) || !strings.Contains(source, "made up") {
		t.Errorf("the Source sheet lacks the model, or that it is simulated: %s", source)
	}
}

func TestTurbulenceHasItsSentencesAndBands(t *testing.T) {
	b := network(t)
	enter(t, b, 0, "market=AAA-DDD")
	index, err := b.Source().Model.Find(b.Result(0).Forecast.Flight)
	check(t, err)
	report, err := b.Source().Model.Report(index)
	check(t, err)
	shown := fmt.Sprint(export(t, b).rows("Turbulence"))
	if len(report.Turbulence) != 3 {
		t.Fatalf("%d factors", len(report.Turbulence))
	}
	for _, effect := range report.Turbulence {
		band := effect.Bands[0]
		if point := fmt.Sprint(band.Value[5], band.Low[5], band.High[5]); !strings.Contains(shown, effect.Finding) || !strings.Contains(shown, point) {
			t.Errorf("%s lacks %q or %s", effect.Title, effect.Finding, point)
		}
	}
}

func TestTheTableAndTheHorizonAreTheSelectedScenarios(t *testing.T) {
	b, path := network(t), filepath.Join(t.TempDir(), "book.xlsx")
	check(t, b.SetTable(2, scenario.TableSpec{Output: scenario.CostMargin, X: scenario.Axis{Input: scenario.Bidprice, Values: "0, 50"}}))
	check(t, xlsx.Export(path, b.Sheet, 2))
	s, cost := open(t, path), b.Result(2).Cost
	sameRow(t, "Table", s.rows("Table")[5], []string{"50", fmt.Sprint((cost.PerSeat + 50) / (1 - cost.Share))})
	days, err := b.Result(2).Horizon()
	check(t, err)
	rows := s.rows("Flight")[3:]
	if total := slices.Index(rows[0], "Margin so far"); len(rows) != len(days)+1 || !sameValue(rows[len(days)][total], fmt.Sprint(days[len(days)-1].Total.Margin)) {
		t.Errorf("the horizon ends in %q, want %v", rows[len(rows)-1], days[len(days)-1])
	}
	check(t, xlsx.Export(path, b.Sheet, 1))
	const ofBaseline = "Baseline's margin so far"
	if !slices.Contains(rows[0], ofBaseline) || slices.Contains(open(t, path).rows("Flight")[3], ofBaseline) {
		t.Error("the baseline's total belongs beside a whole horizon, and not beside the sales of the seats left")
	}
	if xlsx.Export(path, b.Sheet, b.Len()) == nil {
		t.Error("a scenario that does not exist was exported")
	}
}

func TestAModelWithNoDatesOrLadderLeavesThoseSheetsOut(t *testing.T) {
	s := export(t, scenario.New(scenario.Source{Model: hotelModel()}, nil))
	if got, want := strings.Join(s.GetSheetList(), ", "), "Summary, Scenarios, Table, Curves, Source, Farebench record"; got != want {
		t.Errorf("sheets = %s", got)
	}
	if got := s.value("Scenarios", s.cell("Offered fare", 0)); got != "no ladder" {
		t.Errorf("offered fare = %q", got)
	}
}

func TestAFailedExportLeavesNothingBehind(t *testing.T) {
	folder := t.TempDir()
	err := xlsx.Export(filepath.Join(folder, "missing", "book.xlsx"), small(t).Sheet, 0)
	if left, _ := os.ReadDir(folder); err == nil || !strings.Contains(err.Error(), "its folder does not exist") || len(left) > 0 {
		t.Errorf("error %v, leaving %v", err, left)
	}
}

func BenchmarkExportAndImport20Scenarios(b *testing.B) {
	book, path := network(b), filepath.Join(b.TempDir(), "book.xlsx")
	for book.Len() < 20 {
		book.Add()
	}
	b.Run("export", func(b *testing.B) {
		for b.Loop() {
			check(b, xlsx.Export(path, book.Sheet, 0))
		}
	})
	b.Run("import", func(b *testing.B) {
		for b.Loop() {
			imported(b, path, book)
		}
	})
}
