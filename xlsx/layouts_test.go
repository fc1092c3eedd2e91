package xlsx_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"farebench/xlsx"
)

// A layout is one case of testdata/layouts.txt.
type layout struct {
	name             string
	sheets           []layoutSheet
	options          xlsx.LadderOptions
	reading, refusal string
	notices          []string
}

type layoutSheet struct {
	name string
	rows [][]string
}

func layouts(t testing.TB) (cases []layout) {
	text, err := os.ReadFile("testdata/layouts.txt")
	if err != nil {
		t.Fatal(err)
	}
	for _, part := range strings.Split(strings.ReplaceAll(string(text), "\r", ""), "\n# ")[1:] {
		lines := strings.Split(strings.TrimSpace(part), "\n")
		c := layout{name: lines[0], sheets: []layoutSheet{{name: "Sheet1"}}, options: xlsx.LadderOptions{Columns: map[string]string{}}}
		for _, line := range lines[1:] {
			c.add(line)
		}
		cases = append(cases, c)
	}
	return cases
}

func (c *layout) add(line string) {
	switch mark, rest, _ := strings.Cut(line, " "); mark {
	case "=":
		c.reading = rest
	case "!":
		c.refusal = rest
	case "~":
		c.notices = append(c.notices, rest)
	case "---":
		c.sheets = append(slices.DeleteFunc(c.sheets, func(s layoutSheet) bool { return s.rows == nil }), layoutSheet{name: rest})
	case "+":
		flags := map[string]*string{"sheet": &c.options.Sheet, "--carrier": &c.options.Carrier, "--cabin": &c.options.Cabin, "--dates": &c.options.Dates}
		if role, header, _ := strings.Cut(rest, "="); flags[role] != nil {
			*flags[role] = header
		} else {
			c.options.Columns[role] = header
		}
	default:
		last := &c.sheets[len(c.sheets)-1]
		last.rows = append(last.rows, strings.Split(line, "|"))
	}
}

func (c layout) pasted() string {
	var lines []string
	for _, row := range c.sheets[0].rows {
		lines = append(lines, strings.Join(row, "\t"))
	}
	return strings.Join(lines, "\r\n")
}

// saved writes the case as a workbook, with its numbers as numbers, so many rows down and columns across.
func (c layout) saved(t *testing.T, down, across int) string {
	file := excelize.NewFile()
	for _, s := range c.sheets {
		_, err := file.NewSheet(s.name)
		check(t, err)
		for r, row := range s.rows {
			for k, text := range row {
				cell, _ := excelize.CoordinatesToCellName(k+1+across, r+1+down)
				if x, err := strconv.ParseFloat(text, 64); err == nil {
					check(t, file.SetCellFloat(s.name, cell, x, -1, 64))
				} else {
					check(t, file.SetCellStr(s.name, cell, text))
				}
			}
		}
		check(t, file.SetSheetVisible(s.name, !strings.HasPrefix(s.name, "hidden")))
	}
	path := filepath.Join(t.TempDir(), "fares.xlsx")
	check(t, file.SaveAs(path))
	return path
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (c layout) verify(t *testing.T, form string, reading *xlsx.LadderReading, err error) {
	t.Helper()
	if err != nil {
		if c.refusal == "" || !strings.Contains(err.Error(), c.refusal) {
			t.Errorf("%s: %v", form, err)
		}
		return
	}
	if got := brief(reading.Ladders); got != c.reading {
		t.Errorf("%s: read %s\n%s\nwant %s%s", form, got, reading.Layout, c.reading, c.refusal)
	}
	if !slices.EqualFunc(reading.Notices, c.notices, strings.Contains) {
		t.Errorf("%s: notices %q, want %q", form, reading.Notices, c.notices)
	}
}

func TestLayouts(t *testing.T) {
	for _, c := range layouts(t) {
		t.Run(c.name, func(t *testing.T) {
			reading, err := xlsx.ReadLadders(c.saved(t, 0, 0), c.options)
			c.verify(t, "workbook", reading, err)
			if len(c.sheets) == 1 {
				reading, err = xlsx.PasteLadders(c.pasted(), c.options)
				c.verify(t, "paste", reading, err)
			}
		})
	}
}

func TestATitleAMarginAndAFootnoteChangeNoLayout(t *testing.T) {
	for _, c := range layouts(t) {
		hasHeader := !strings.ContainsAny(strings.Join(c.sheets[0].rows[0], ""), "0123456789")
		if c.refusal != "" || len(c.options.Columns) > 0 || !hasHeader || len(c.sheets[0].rows[0]) < 2 {
			continue
		}
		t.Run(c.name, func(t *testing.T) {
			for i, s := range c.sheets {
				c.sheets[i].rows = slices.Concat([][]string{{"Economy fares by class, summer 2026"}, {}}, s.rows, [][]string{{}, {"* Prices as filed on 1 March"}})
			}
			reading, err := xlsx.ReadLadders(c.saved(t, 2, 1), c.options)
			check(t, err)
			if got := brief(reading.Ladders); got != c.reading {
				t.Errorf("read %s\n%s\nwant %s", got, reading.Layout, c.reading)
			}
		})
	}
}

func TestTextThatOnlyAPasteOrACSVCanHold(t *testing.T) {
	for text, c := range map[string]layout{
		"Y 379\nM: 259.50\n":                          {reading: "Y 379, M 259.5"},
		"class,fare\nY,1,299\nM,259\n":                {refusal: "cut in two at a comma, into 1 and 299"},
		"class,fare,note\nY,379,full\nK,79,90,sale\n": {refusal: "cut in two at a comma, into 79 and 90"},
		"class,fare\nY,\"1,299.00\"\nM,259\n":         {reading: "Y 1299, M 259"},
		"Y 379,50\nM 259,90\n":                        {reading: "Y 379.5, M 259.9"},
		"Y $1,299\nM $259\n":                          {reading: "Y 1299, M 259"},
		"\"class,fare\"\n\"Y,379\"\n\"M,259\"\n":      {reading: "Y 379, M 259"},
		"Y M Q\n379 259 155\n":                        {reading: "Y 379, M 259, Q 155"},
		"379 259 155":                                 {reading: "#1 379, #2 259, #3 155"},
		"1 379 000\n959 000\n":                        {reading: "#1 1.379e+06, #2 959000"},
		"Fare\n379,50\n259,90\n":                      {reading: "#1 379.5, #2 259.9"},
		"Y=379\nM - 259\n":                            {reading: "Y 379, M 259"},
		"AAA-BBB Y 379\nAAA-BBB M 259\n":              {reading: "AAA-BBB: Y 379, M 259"},
		"Y;379,50\nM;259,90\n":                        {reading: "Y 379.5, M 259.9"},
	} {
		reading, err := xlsx.PasteLadders(text, xlsx.LadderOptions{})
		c.verify(t, strconv.Quote(text), reading, err)
	}
}

func TestFareDisplaysAndAlignedText(t *testing.T) {
	t.Parallel()
	const ladder, display = "Y 389, B 319 AP3, M 264 AP7, Q 149 AP14", "read as a fare display"
	for name, c := range map[string]struct {
		text string
		layout
	}{
		"signs among the columns, and a line that drifts": {`FQDAAABBB/AXX
LN FARE BASIS    OW   USD  RT   B PEN  DATES/DAYS   AP MIN MAXFR
01 YLXOW0         389       778 Y  -     -     -   + -  -  12M R
02 BLXOW1         319       638 B  +     -     -   + 3  -  12M R
03 MLXOW2         264       528 M  NRF     -     -   + 7  -  12M R
04 QLXRT3                   298 Q  @     -     -   +14  -  12M R
>                                                 PAGE  1/ 1`, layout{reading: ladder, notices: []string{`restrictions under "PEN"`, "halved"}}},
		"a code for the trip": {`  V FARE BASIS     BK    FARE   TRAVEL-TICKET AP  MINMAX  RTG
  1   YLXOW0         Y X  389.00     ----      -   -/  -    1
  2   BLXOW1         B X  319.00     ----     3/1  -/  -    1
  3   MLXRT2         M R  528.00     ----      7   -/  -    1
  4   QLXOW3         Q X  149.00     ----     14   -/  -    1`, layout{reading: ladder, notices: []string{display, "halved"}}},
		"a header of two lines": {`    CX    FARE   FARE   C  AP  MIN/    SEASONS...... MR GI DT
          USD    BASIS         MAX
  1 -XX  389.00  YLXOW0 Y                            R  WH
  2  XX  319.00  BLXOW1 B   3|                       R  WH
  3  XX  528.00R MLXRT2 M   7|  V/12M                R  WH
  4  XX  149.00  QLXOW3 Q  14|                       R  WH`, layout{reading: ladder, notices: []string{display, "halved"}}},
		"a rule that is not shown": {`  V FARE BASIS     BK    FARE   TRAVEL-TICKET AP  MINMAX  RTG
  1   YLXOW0         Y X  389.00     ----     ##   -/  -    1`, layout{refusal: "row 2, column 1: this looks like a fare display, but this line's advance purchase cannot"}},
		"more cells than headers":         {"Ln Fare basis   Class   Fare   Travel-ticket AP\n1  YOW          Y       389    ----           7", layout{refusal: "does not line up"}},
		"an empty cell":                   {"Class   AP   Fare\nY            389\nB        3   319\nM        7   264\nQ       14   149", layout{reading: ladder}},
		"an empty cell, and no alignment": {"Booking class   AP   Fare\nY  389\nB  3  319", layout{refusal: "does not line up"}},
	} {
		reading, err := xlsx.PasteLadders(c.text, xlsx.LadderOptions{})
		c.verify(t, name, reading, err)
	}
}

// wideGrid has a row for each market, and a column for each class.
func wideGrid(markets, classes int) string {
	var text strings.Builder
	text.WriteString("Market")
	for class := range classes {
		text.WriteString(",Class" + strconv.Itoa(class))
	}
	for market := range markets {
		text.WriteString("\nAAA-B" + string(rune('A'+market/26)) + string(rune('A'+market%26)) + strings.Repeat(",199.50", classes))
	}
	return text.String()
}

func TestTooManyClassesAreRefusedAtTheFirstTooMany(t *testing.T) {
	t.Parallel()
	_, err := xlsx.PasteLadders(wideGrid(20, 3000), xlsx.LadderOptions{})
	layout{refusal: "row 2, column 502: a ladder can have at most 500 classes"}.verify(t, "grid", nil, err)
}

func BenchmarkRefusing100MarketsBy16000Classes(b *testing.B) {
	text := wideGrid(100, 16000)
	for b.Loop() {
		if _, err := xlsx.PasteLadders(text, xlsx.LadderOptions{}); err == nil {
			b.Fatal("it was read")
		}
	}
}

func FuzzPasteLadders(f *testing.F) {
	for _, c := range layouts(f) {
		f.Add(c.pasted(), c.options.Columns["fare"], c.options.Columns["class"])
	}
	f.Add("LN FARE BASIS  OW  USD  RT  B PEN AP\n01 YOW          389     778 Y  -  +14\n", "", "")
	f.Add("Class   AP   Fare\nY            389\nB        3   319\n", "", "")
	f.Fuzz(func(t *testing.T, text, fare, class string) {
		columns := map[string]string{}
		for role, header := range map[string]string{"fare": fare, "class": class} {
			if header != "" {
				columns[role] = header
			}
		}
		reading, err := xlsx.PasteLadders(text, xlsx.LadderOptions{Columns: columns})
		if err != nil {
			return
		}
		if len(reading.Ladders) == 0 || reading.Layout == "" || strings.ContainsRune(reading.Layout+strings.Join(reading.Notices, ""), '\x1b') {
			t.Fatalf("reading = %+v", reading)
		}
		for _, l := range reading.Ladders {
			for i, f := range l.Ladder {
				if f.Class == "" || !(f.Price > 0) || math.IsInf(f.Price+f.Revenue, 0) || i > 0 && f.Price > l.Ladder[i-1].Price {
					t.Fatalf("ladder = %+v", l)
				}
			}
		}
	})
}
