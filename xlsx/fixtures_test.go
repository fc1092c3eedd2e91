package xlsx_test

import (
	"context"
	"math"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/xuri/excelize/v2"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/pricing"
	"farebench/samples"
	"farebench/samples/simulator"
	"farebench/scenario"
	"farebench/xlsx"
)

// fitted makes a model with no dates and no ladder, as of a hotel, from bookings that have no noise.
func fitted(settings model.Settings, logDemand func(price float64) float64) func() *model.Model {
	return sync.OnceValue(func() *model.Model {
		table := &bookings.Table{Factors: []bookings.Factor{{Name: "Revenue", Levels: []string{"direct", "{agency}"}}}}
		for row := range 4000 {
			price := 40 + float64(row/2%200)*1.7
			table.Price, table.Bookings = append(table.Price, price), append(table.Bookings, math.Exp(logDemand(price)))
			table.Factors[0].Codes = append(table.Factors[0].Codes, int32(row%2))
		}
		m, err := fit.Estimate(context.Background(), &bookings.Set{Markets: []*bookings.Table{table}}, fit.Options{Settings: settings})
		if err != nil {
			panic(err)
		}
		return m
	})
}

var (
	hotelModel = fitted(model.Settings{}, func(price float64) float64 { return math.Log(2) - (price-120)/80 })
	// kinkedModel is steep, flat, then steep again, so its optimum jumps between pieces and rests on knots.
	kinkedModel = fitted(model.Settings{PriceKnots: 3}, func(price float64) float64 {
		return 2 - min(price, 125)/40 - (min(max(price, 125), 210)-125)/200 - (max(price, 210)-210)/30
	})
	// flatteningModel has six ever flatter pieces. The peak of the last lies beyond the data.
	flatteningModel = fitted(model.Settings{PriceKnots: 5}, func(price float64) float64 {
		return 7 - 1.45*math.Log(min(price, 200)) - (max(price, 200)-200)/480
	})
	// toppedModel hardly responds to high prices, so its optimum can rest on the highest price in the data.
	toppedModel = fitted(model.Settings{}, func(price float64) float64 { return math.Log(50 + 500*math.Exp(-price/30)) })
	twelveFares = pricing.Ladder{
		{Class: "Y", Price: 379}, {Class: "B", Price: 309}, {Class: "M", Price: 259}, {Class: "U", Price: 219},
		{Class: "H", Price: 185}, {Class: "Q", Price: 155}, {Class: "V", Price: 129}, {Class: "W", Price: 109},
		{Class: "S", Price: 89}, {Class: "T", Price: 75}, {Class: "L", Price: 59}, {Class: "K", Price: 49},
	}
)

// laddered has twelve fares and two scenarios: Base, and Tight at a bidprice of 60.
func laddered(t testing.TB, m *model.Model) *scenario.Book {
	b := scenario.New(scenario.Source{Model: m}, pricing.Ladders{{Ladder: twelveFares}})
	enter(t, b, 0, "alpha0=14", "alpha1=8%", "bidprice=20")
	add(t, b, "Tight", "bidprice=60")
	return b
}

// network uses every kind of cell: typical, set, followed, worked out from the baseline, and from the other dates.
func network(t testing.TB) *scenario.Book {
	m, err := samples.Model()
	check(t, err)
	b := scenario.New(scenario.Source{Model: m, Sample: true, Ladders: samples.Ladders()}, nil)
	enter(t, b, 0, "market=AAA-BBB", "bidprice=20", "days_to_departure=14")
	add(t, b, "Tight flight", "bidprice==base*1.2+5", "seats_left=12", "own_price=199", "rule=best-margin")
	b.SetNote(1, "=1+1\nSecond line")
	add(t, b, "Leisure", "market=AAA-CCC", "sensitivity=15%")
	add(t, b, "Next week", "departure_date==base+7", "departure_time==base+1.5", "days_to_departure==base/3", "bidprice=typical")
	add(t, b, "=2+2", "demand_adjustment=-30%", "alpha1==MAX(base,10%)")
	check(t, b.SetFare(4, "Z", "205"))
	add(t, b, "Fuel elsewhere", "market=AAA-CCC", "alpha0==base+10", "strength=1.4")
	check(t, b.SetScope(add(t, b, "Out of scope", "bidprice=70"), "AAA-CCC"))
	return b
}

var bentRouteModel = sync.OnceValues(func() (*model.Model, error) {
	set := &bookings.Set{Markets: []*bookings.Table{simulator.New(simulator.Tiny(1)).History()}}
	return fit.Estimate(context.Background(), set, fit.Options{Settings: model.Settings{PriceKnots: 4}})
})

// bentRoute has price knots and departure times.
func bentRoute(t testing.TB) *scenario.Book {
	m, err := bentRouteModel()
	check(t, err)
	return laddered(t, m)
}

func add(t testing.TB, b *scenario.Book, name string, entries ...string) int {
	t.Helper()
	i := b.Add()
	check(t, b.Rename(i, name))
	enter(t, b, i, entries...)
	return i
}

func enter(t testing.TB, b *scenario.Book, i int, entries ...string) {
	t.Helper()
	for _, entry := range entries {
		name, text, _ := strings.Cut(entry, "=")
		check(t, b.Enter(i, name, text))
	}
}

// A spreadsheet is an exported workbook in the hands of an analyst.
type spreadsheet struct {
	*excelize.File
	t    testing.TB
	path string
}

func export(t testing.TB, b *scenario.Book) spreadsheet {
	t.Helper()
	path := filepath.Join(t.TempDir(), "book.xlsx")
	check(t, xlsx.Export(path, b.Sheet, b.Baseline()))
	return open(t, path)
}

func open(t testing.TB, path string) spreadsheet {
	t.Helper()
	file, err := excelize.OpenFile(path, excelize.Options{RawCellValue: true})
	check(t, err)
	return spreadsheet{file, t, path}
}

func (s spreadsheet) rows(sheet string) [][]string {
	s.t.Helper()
	rows, err := s.GetRows(sheet)
	check(s.t, err)
	return rows
}

// row finds the first row from one on that starts with a text.
func (s spreadsheet) row(sheet, text string, from int) int {
	s.t.Helper()
	for row := from; row < 1000; row++ {
		if first := s.value(sheet, address(1, row)); first == text || strings.HasPrefix(first, text+", ") {
			return row
		}
	}
	s.t.Fatalf("sheet %s has no row %q", sheet, text)
	return 0
}

func address(column, row int) string {
	name, _ := excelize.CoordinatesToCellName(column, row)
	return name
}

// cell is the address of scenario i's cell in a row of the Scenarios sheet.
func (s spreadsheet) cell(label string, i int) string {
	return address(i+2, s.row("Scenarios", label, 1))
}

// classRow is the row of a class in a scenario's block of the Ladder sheet.
func (s spreadsheet) classRow(name, class string) int {
	return s.row("Ladder", class, s.row("Ladder", name, 1))
}

// put types into a cell: a number, a formula, text, or nothing.
func (s spreadsheet) put(sheet, cell string, value any) {
	s.t.Helper()
	check(s.t, s.SetCellFormula(sheet, cell, ""))
	if text, ok := value.(string); ok && strings.HasPrefix(text, "=") {
		check(s.t, s.SetCellValue(sheet, cell, nil))
		check(s.t, s.SetCellFormula(sheet, cell, text[1:]))
	} else {
		check(s.t, s.SetCellValue(sheet, cell, value))
	}
}

func (s spreadsheet) set(label string, i int, value any) { s.put("Scenarios", s.cell(label, i), value) }

func (s spreadsheet) value(sheet, cell string) string {
	s.t.Helper()
	value, err := s.GetCellValue(sheet, cell)
	check(s.t, err)
	return value
}

// formula is that of a cell of the Scenarios sheet.
func (s spreadsheet) formula(cell string) string {
	s.t.Helper()
	formula, err := s.GetCellFormula("Scenarios", cell)
	check(s.t, err)
	return formula
}

// reopen saves the spreadsheet and imports it with the model of a book.
func (s spreadsheet) reopen(like *scenario.Book) (*scenario.Book, []string) {
	s.t.Helper()
	check(s.t, s.Save())
	return imported(s.t, s.path, like)
}

func imported(t testing.TB, path string, like *scenario.Book) (*scenario.Book, []string) {
	t.Helper()
	file, notices, err := xlsx.Import(path)
	check(t, err)
	b, more, err := file.Open(like.Source())
	check(t, err)
	return b, append(notices, more...)
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(math.Abs(a), math.Abs(b), 1e-3) }

// samePrices compares every input and result of two books.
func samePrices(t *testing.T, got, want *scenario.Book) {
	t.Helper()
	if got.Len() != want.Len() || got.Baseline() != want.Baseline() {
		t.Fatalf("%d scenarios with baseline %d, want %d with %d", got.Len(), got.Baseline(), want.Len(), want.Baseline())
	}
	fields := want.Outputs()
	for _, in := range want.Inputs() {
		fields = append(fields, &in.Field)
	}
	for i := range want.Len() {
		if got.Name(i) != want.Name(i) || got.Note(i) != want.Note(i) {
			t.Errorf("scenario %q (%q), want %q (%q)", got.Name(i), got.Note(i), want.Name(i), want.Note(i))
		}
		for _, f := range fields {
			if a, b := got.Result(i).Value(f.Name), f.Of(want.Result(i)); a.Text != b.Text || a.Known != b.Known || !near(a.Number, b.Number) {
				t.Errorf("%s of %s = %v, want %v", f.Name, want.Name(i), a, b)
			}
		}
	}
}
