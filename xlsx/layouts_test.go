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
		if role, header, _ := strings.Cut(rest, "="); role == "sheet" {
			c.options.Sheet = header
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

func FuzzPasteLadders(f *testing.F) {
	for _, c := range layouts(f) {
		f.Add(c.pasted(), c.options.Columns["fare"], c.options.Columns["class"])
	}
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
