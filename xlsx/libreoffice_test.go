package xlsx_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"farebench/internal/longtest"
	"farebench/pricing"
	"farebench/scenario"
)

var cachedValue = regexp.MustCompile(`</f><v>[^<]*</v>`)

// rewritten copies a workbook with the text of each part changed.
func rewritten(t *testing.T, path string, change func(part string) string) []byte {
	var copied bytes.Buffer
	out := zip.NewWriter(&copied)
	for name, part := range parts(t, path) {
		w, err := out.CreateHeader(&zip.FileHeader{Name: name})
		check(t, err)
		_, err = io.WriteString(w, change(part))
		check(t, err)
	}
	check(t, out.Close())
	return copied.Bytes()
}

// stripped copies a workbook without its formulas' values, which LibreOffice would otherwise keep.
func stripped(t *testing.T, path string) []byte {
	return rewritten(t, path, func(part string) string {
		part = cachedValue.ReplaceAllString(part, "</f>")
		if strings.Contains(part, "</f><v") {
			t.Fatalf("%s still has values", path)
		}
		return strings.ReplaceAll(part, ` t="str"`, "") // or no value would pass for an empty text
	})
}

// recalculate has LibreOffice work out and save several workbooks in one run, since it is slow to start.
func recalculate(t *testing.T, paths ...string) (saved []string) {
	soffice, err := exec.LookPath("soffice")
	if err != nil && os.Getenv("CI") == "true" {
		t.Fatal("LibreOffice is missing. Install libreoffice-calc.")
	} else if err != nil {
		t.Skip("LibreOffice is missing")
	}
	folder := t.TempDir()
	profile := "file:///" + strings.TrimPrefix(filepath.ToSlash(folder), "/") + "/profile"
	args := []string{"-env:UserInstallation=" + profile, "--headless", "--convert-to", "xlsx", "--outdir", filepath.Join(folder, "out")}
	for i, path := range paths {
		name := strconv.Itoa(i) + ".xlsx"
		check(t, os.WriteFile(filepath.Join(folder, name), stripped(t, path), 0o666))
		args, saved = append(args, filepath.Join(folder, name)), append(saved, filepath.Join(folder, "out", name))
	}
	if output, err := exec.CommandContext(t.Context(), soffice, args...).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return saved
}

func sameValue(got, want string) bool {
	a, errA := strconv.ParseFloat(got, 64)
	b, errB := strconv.ParseFloat(want, 64)
	return got == want || errA == nil && errB == nil && near(a, b)
}

func sameRow(t *testing.T, place string, got, want []string) {
	t.Helper()
	width := max(len(got), len(want))
	got, want = slices.Concat(got, make([]string, width)), slices.Concat(want, make([]string, width))
	for i := range width {
		if !sameValue(got[i], want[i]) {
			t.Errorf("%s (%s), column %d: LibreOffice has %q, the workbench %q", place, want[0], i+1, got[i], want[i])
		}
	}
}

// A trial is a workbook that LibreOffice recalculates, and the book that it must then match.
type trial struct {
	name   string
	path   string
	want   *scenario.Book
	edited bool
}

func TestLibreOfficeGivesWhatTheWorkbenchGives(t *testing.T) {
	longtest.OtherProgram(t)
	t.Parallel()
	awkward := laddered(t, hotelModel())
	for seed := range uint64(3) {
		i := add(t, awkward, fmt.Sprint("Awkward ", seed), "rule="+pricing.Rule(seed%2).String())
		check(t, awkward.SetLadder(i, awkwardFares(rand.New(rand.NewPCG(seed, 1)))))
	}
	add(t, awkward, "Closed", "bidprice=340", "own_price=500")
	add(t, awkward, "No price", "alpha0=-5000")
	var trials []trial
	for name, b := range map[string]*scenario.Book{
		"network": network(t), "hotel": scenario.New(scenario.Source{Model: hotelModel()}, nil), "knots": laddered(t, kinkedModel()), "flattening": laddered(t, flatteningModel()),
		"awkward": awkward, "sensitivities": ofSensitivities(t),
	} {
		trials = append(trials, trial{name: name, path: export(t, b).path, want: b})
	}
	trials = append(trials, atTies(t), atRandom(t, "random", laddered(t, hotelModel())), atRandom(t, "random with knots", laddered(t, kinkedModel())),
		withDepartures(t), aroundJumps(t), withFormulasFromAFile(t), followingTheBaseline(t, "following the baseline", network(t)),
		followingTheBaseline(t, "following with knots", bentRoute(t)), withAnInsertedClass(t))
	trials = append(trials, withAdvancePurchase(t)...)
	trials = append(trials, acrossAWarning(t, "at the top of the prices seen", laddered(t, toppedModel())),
		acrossAWarning(t, "untried", network(t)))

	var paths []string
	for _, trial := range trials {
		paths = append(paths, trial.path)
	}
	saved := recalculate(t, append(paths, beyondTheFormulas(t), withEditedDepartures(t))...)
	for i, trial := range trials {
		t.Run(trial.name, func(t *testing.T) { trial.verify(t, open(t, saved[i])) })
	}
	t.Run("beyond the formulas", func(t *testing.T) { verifyFlags(t, open(t, saved[len(trials)])) })
	t.Run("edited departures", func(t *testing.T) { verifyEditedDepartures(t, open(t, saved[len(trials)+1])) })
}

// beyondTheFormulas makes, in one scenario each, the edits that the formulas cannot follow.
func beyondTheFormulas(t *testing.T) string {
	b := laddered(t, hotelModel())
	for _, name := range []string{"Other flight", "Out of bounds", "Text fare"} {
		check(t, b.SetFare(add(t, b, name), "Y", "400"))
	}
	s := export(t, b)
	s.set("Revenue (revenue)", 2, "{agency}")
	s.set("Bidprice", 3, -5)
	s.put("Ladder", address(2, s.classRow("Text fare", "M")), "on request")
	row := s.classRow("Base", "V")
	check(t, s.InsertRows("Ladder", row, 3)) // one more than Tight has spare rows to follow with
	for i := range 3 {
		s.put("Ladder", address(1, row+i), fmt.Sprint("N", i))
		s.put("Ladder", address(2, row+i), 120+i)
	}
	check(t, s.Save())
	return s.path
}

func verifyFlags(t *testing.T, s spreadsheet) {
	const unusable = "Check inputs and fares"
	rows := s.rows("Scenarios")
	sameRow(t, "Scenarios", rows[s.row("Scenarios", "RESULT", 1)-1], []string{"RESULT", "", unusable, "Reopen in Farebench", unusable, unusable})
	sameRow(t, "Scenarios", rows[s.row("Scenarios", "Offered fare", 1)-1], []string{"Offered fare", "120", "#N/A", "129", "#N/A", "#N/A"})
	if line := s.value("Table", "A3"); !strings.Contains(line, "has changed") {
		t.Errorf("the data table does not say that it is out of date: %q", line)
	}
}

func (trial trial) verify(t *testing.T, got spreadsheet) {
	back, notices := imported(t, got.path, trial.want)
	samePrices(t, back, trial.want)
	if len(notices) > 0 {
		t.Errorf("notices: %q", notices)
	}
	if trial.edited {
		sameResults(t, got, trial.want)
		sameCharts(t, got, trial.want)
		return
	}
	if fmt.Sprint(back.Contents()) != fmt.Sprint(trial.want.Contents()) {
		t.Errorf("contents = %v, want %v", back.Contents(), trial.want.Contents())
	}
	want := open(t, trial.path)
	for _, sheet := range want.GetSheetList() {
		gotRows := got.rows(sheet)
		for i, row := range want.rows(sheet) {
			gotRows = append(gotRows, nil)
			sameRow(t, fmt.Sprintf("%s, row %d", sheet, i+1), gotRows[i], row)
		}
	}
}

// sameCharts compares the chart of the optimal price with that of a fresh export.
func sameCharts(t *testing.T, got spreadsheet, b *scenario.Book) {
	if b.Field(scenario.DepartureTime) == nil {
		return
	}
	const caption = "Optimal price by departure time"
	want := export(t, b)
	rows := got.rows("Curves")[got.row("Curves", caption, 1):]
	for i, row := range want.rows("Curves")[want.row("Curves", caption, 1):] {
		sameRow(t, caption, rows[i], row)
	}
}

// sameResults compares the results and the ladders of a recalculated workbook with the workbench's.
func sameResults(t *testing.T, got spreadsheet, b *scenario.Book) {
	scenarios, ladders := got.rows("Scenarios"), got.rows("Ladder")
	for _, f := range b.Outputs() {
		want := []string{f.Label}
		for i := range b.Len() {
			if v := f.Of(b.Result(i)); v.Known && f.Unit != scenario.Label {
				want = append(want, fmt.Sprint(v.Number))
			} else {
				want = append(want, v.Text)
			}
		}
		sameRow(t, "Scenarios", scenarios[got.row("Scenarios", f.Label, 1)-1], want)
	}
	for i := range b.Len() {
		r, block := b.Result(i), ladders[got.row("Ladder", b.Name(i), 1):]
		for k, c := range r.Classes() {
			row := block[slices.IndexFunc(block, func(row []string) bool { return len(row) > 0 && row[0] == c.Fare.Class })]
			want := strings.Fields(fmt.Sprint(c.NetRevenue, c.Demand, c.ExpectedMargin, c.MarginalRevenue, c.Closes(r.Rule)))
			if c.Expired {
				want = want[:1]
			}
			if len(row) < 10 { // an inserted row, which has no formulas until they are filled down
				continue
			}
			sameRow(t, "Ladder, "+b.Name(i)+", class "+c.Fare.Class, row[4:9], want)
			if status := row[9]; strings.HasPrefix(status, "offered") != (k == r.Offer) || strings.HasPrefix(status, "closed") != (k > r.Offer || c.Expired) {
				t.Errorf("class %s of %s is %q with the offer at %d", c.Fare.Class, b.Name(i), status, r.Offer)
			}
		}
	}
}

// atTies types in each class's closing bidprice, at which it is still open, and one a shade higher.
func atTies(t *testing.T) trial {
	b := laddered(t, hotelModel())
	classes := b.Result(0).Classes()
	type tie struct {
		rule     pricing.Rule
		bidprice float64
	}
	var ties []tie
	for _, class := range classes {
		for _, rule := range []pricing.Rule{pricing.NextHighest, pricing.BestMargin} {
			if closes := class.Closes(rule); closes > 0 && strings.ContainsAny(class.Fare.Class, "YBUV") {
				ties = append(ties, tie{rule, closes}, tie{rule, closes + 1e-3})
			}
		}
	}
	for range ties {
		b.Add()
	}
	s, closed := export(t, b), 0
	for k, tie := range ties {
		s.set("Bidprice", k+2, tie.bidprice)
		s.set("Fare rule", k+2, tie.rule.String())
		enter(t, b, k+2, fmt.Sprint("bidprice=", tie.bidprice), "rule="+tie.rule.String())
		if k%2 == 1 && b.Result(k+2).Offer != b.Result(k+1).Offer-1 {
			t.Errorf("%v is no tie", ties[k-1])
		}
		if b.Result(k+2).Offer == pricing.Closed {
			closed++
		}
	}
	if closed != 2 {
		t.Errorf("%d flights are closed, want one for each rule", closed)
	}
	check(t, s.Save())
	return trial{"ties", s.path, b, true}
}

// aroundJumps types in bidprices on both sides of each jump of the optimum. Just before one, a peak within the data is
// preferred to a slightly better one beyond it. The slopes change too, so that no exported value can serve.
func aroundJumps(t *testing.T) trial {
	b := laddered(t, flatteningModel())
	enter(t, b, 0, "alpha0=0")
	var bidprices []float64
	probe, _ := scenario.Restore(b.Source(), b.Contents())
	enter(t, probe, 0, "sensitivity=-3%")
	r, last, preferred := probe.Result(0), 0.0, false
	for bidprice := 0.0; bidprice < 150; bidprice += 0.25 {
		price := pricing.OptimalPrice(&r.Demand, r.Cost, bidprice).Price
		if last > 0 && price > last+5 {
			bidprices = append(bidprices, bidprice-0.25, bidprice)
			preferred = preferred || pricing.OptimalPrice(struct{ pricing.Demand }{&r.Demand}, r.Cost, bidprice-0.25).Price > last+5
		}
		last = price
	}
	if !preferred {
		t.Fatalf("the optimum jumps at %v, and a peak within the data was preferred: %v", bidprices, preferred)
	}
	for range bidprices {
		b.Add()
	}
	s := export(t, b)
	s.set("Sensitivity", 0, -0.03)
	enter(t, b, 0, "sensitivity=-3%")
	for k, bidprice := range bidprices {
		s.set("Bidprice", k+2, bidprice)
		check(t, b.Set(k+2, scenario.Bidprice, scenario.Number(bidprice)))
	}
	if notes := b.Result(b.Len() - 2).Value(scenario.Notes).Text; !strings.Contains(notes, "earns nearly the same") {
		t.Errorf("just before a jump, the notes are %q", notes)
	}
	check(t, s.Save())
	return trial{"jumps", s.path, b, true}
}

// acrossAWarning types in bidprices and own prices, of which some give a warning and some do not.
func acrossAWarning(t *testing.T, warning string, b *scenario.Book) trial {
	bidprices, first := []float64{0, 30, 60, 120, 240, 480}, b.Len()
	for range 2 * len(bidprices) {
		b.Add()
	}
	s, warned := export(t, b), 0
	for k, bidprice := range bidprices {
		plain, own := first+2*k, first+2*k+1
		s.set("Bidprice", plain, bidprice)
		enter(t, b, plain, fmt.Sprint("bidprice=", bidprice))
		s.set("Own price", own, 50+bidprice)
		enter(t, b, own, fmt.Sprint("own_price=", 50+bidprice))
		if strings.Contains(b.Result(plain).Value(scenario.Warnings).Text, warning) {
			warned++
		}
	}
	if warned == 0 || warned == len(bidprices) {
		t.Errorf("%d of the bidprices %v give the warning %q", warned, bidprices, warning)
	}
	check(t, s.Save())
	return trial{warning, s.path, b, true}
}

// withFormulasFromAFile has formulas that were written by hand, in spellings that Excel does not know.
func withFormulasFromAFile(t *testing.T) trial {
	b := laddered(t, hotelModel())
	contents := b.Contents()
	for _, entry := range []string{"=BASE*2", "=max(base;100)", "=base×2", "= Base − 5"} {
		contents.Scenarios = append(contents.Scenarios, scenario.Scenario{Cells: map[string]string{scenario.Bidprice: entry}})
	}
	b, err := scenario.Restore(b.Source(), contents)
	check(t, err)
	return trial{name: "formulas from a file", path: export(t, b).path, want: b}
}

// awkwardFares are out of order, with equal fares and with own revenues that can rise as the fare falls.
func awkwardFares(random *rand.Rand) (fares pricing.Ladder) {
	for i := range 3 + random.IntN(len(twelveFares)-1) {
		fare := pricing.Fare{Class: fmt.Sprint("C", i), Price: float64(50 + 40*random.IntN(9))}
		if random.IntN(3) == 0 {
			fare.Revenue, fare.HasRevenue = float64(30*random.IntN(int(fare.Price/30))), true
		}
		fares = append(fares, fare)
	}
	return fares
}

func atRandom(t *testing.T, name string, b *scenario.Book) trial {
	random := rand.New(rand.NewPCG(7, 7))
	for range 10 {
		b.Add()
	}
	s := export(t, b)
	tops := make([]int, b.Len())
	for i := range tops {
		tops[i] = s.row("Ladder", b.Name(i), 1) + 1
	}
	for i := range b.Len() {
		for name, x := range map[string]float64{
			scenario.Bidprice: 330 * random.Float64() * random.Float64(), scenario.Alpha0: 30 * random.Float64(), scenario.Alpha1: 0.2 * random.Float64(),
			scenario.Sensitivity: random.Float64() - 0.4, scenario.DemandAdjustment: random.Float64() - 0.5, scenario.OwnPrice: 20 + 400*random.Float64(),
		} {
			s.set(b.Field(name).Label, i, x)
			check(t, b.Set(i, name, scenario.Number(x)))
		}
		rule := pricing.Rule(i % 2).String()
		s.set("Fare rule", i, rule)
		enter(t, b, i, "rule="+rule)
		fares := awkwardFares(random)
		for k := range len(twelveFares) + 2 {
			values := []any{nil, nil, nil}
			if k < len(fares) {
				values[0], values[1] = fares[k].Class, fares[k].Price
				if fares[k].HasRevenue {
					values[2] = fares[k].Revenue
				}
			}
			for column, value := range values {
				s.put("Ladder", address(column+1, tops[i]+k), value)
			}
		}
		check(t, b.SetLadder(i, fares))
	}
	check(t, s.Save())
	return trial{name, s.path, b, true}
}

// followingTheBaseline edits only the baseline, whose typical costs differ from those of another market.
func followingTheBaseline(t *testing.T, name string, b *scenario.Book) trial {
	s := export(t, b)
	s.set("Bidprice", 0, 45)
	s.set("Cost per seat α0", 0, 31)
	s.set("Own price", 0, 250)
	s.set("Sensitivity", 0, 0.1)
	s.put("Ladder", address(2, s.classRow("Base", "Y")), 171)
	enter(t, b, 0, "bidprice=45", "alpha0=31", "own_price=250", "sensitivity=10%")
	check(t, b.SetFare(0, "Y", "171"))
	check(t, s.Save())
	return trial{name, s.path, b, true}
}

func withAnInsertedClass(t *testing.T) trial {
	b := laddered(t, hotelModel())
	s := export(t, b)
	row := s.classRow("Base", "Y")
	check(t, s.InsertRows("Ladder", row, 1))
	s.put("Ladder", address(1, row), "N")
	s.put("Ladder", address(2, row), 162)
	s.put("Ladder", address(2, s.classRow("Base", "V")), nil)
	check(t, b.SetFare(0, "N", "162"))
	check(t, b.SetFare(0, "V", ""))
	check(t, s.Save())
	return trial{"an inserted class", s.path, b, true}
}

// withAdvancePurchase gives a workbook as it was exported with rules, and one in which rules are typed and lifted.
func withAdvancePurchase(t *testing.T) []trial {
	random := rand.New(rand.NewPCG(3, 3))
	b := network(t)
	for i := range 8 {
		fares := awkwardFares(random)
		for k := range fares {
			fares[k].AdvancePurchase = 7 * random.IntN(4)
		}
		check(t, b.SetLadder(add(t, b, fmt.Sprint("Rules ", i), fmt.Sprint("days_to_departure=", 13+i%2), "rule="+pricing.Rule(i/2%2).String()), fares))
	}
	check(t, b.SetLadder(add(t, b, "Too late"), pricing.Ladder{{Class: "Y", Price: 300, AdvancePurchase: 21}}))
	check(t, b.SetAdvancePurchase(0, "Y", "15"))
	exported, err := scenario.Restore(b.Source(), b.Contents())
	check(t, err)

	s, offered := export(t, b), b.Result(0).Value(scenario.Class).Text
	s.put("Ladder", address(4, s.classRow("Base", offered)), 21)
	check(t, b.SetAdvancePurchase(0, offered, "21"))
	s.put("Ladder", address(4, s.classRow("Tight flight", "Y")), nil)
	check(t, b.SetAdvancePurchase(1, "Y", ""))
	check(t, s.Save())
	return []trial{{name: "advance purchase", path: export(t, exported).path, want: exported}, {"advance purchase, edited", s.path, b, true}}
}
