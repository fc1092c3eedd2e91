package xlsx_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"farebench/pricing"
	"farebench/xlsx"
)

func TestLaddersReadAsExpected(t *testing.T) {
	expected, _ := filepath.Glob("testdata/ladders/*.expected")
	if len(expected) < 8 {
		t.Fatalf("only %d ladders to read", len(expected))
	}
	for _, path := range expected {
		want, _ := os.ReadFile(path)
		reading, err := xlsx.ReadLadders(strings.TrimSuffix(path, ".expected"), xlsx.LadderOptions{})
		if err != nil {
			t.Error(err)
			continue
		}
		got := "market,class,fare\n"
		for _, l := range reading.Ladders {
			for _, f := range l.Ladder {
				got += fmt.Sprintf("%s,%s,%v\n", l.Market, f.Class, f.Price)
			}
		}
		if got != strings.ReplaceAll(string(want), "\r", "") {
			t.Errorf("%s:\n%s\nwant\n%s", path, got, want)
		}
	}
}

func TestFaultyLaddersAreRefusedWithTheirCause(t *testing.T) {
	for name, cause := range map[string]string{
		"refuse-class-twice.csv":    "row 4, column 2: class M is there twice",
		"refuse-legacy.xls":         "legacy Excel file",
		"refuse-not-a-number.csv":   `row 3, column 2: "on request" is not a fare. Enter a number, or empty the cell to skip class M.`,
		"refuse-two-currencies.csv": "class M is in CHF, but class Y in row 2 is in EUR",
	} {
		_, err := xlsx.ReadLadders(filepath.Join("testdata/ladders", name), xlsx.LadderOptions{})
		if err == nil || !strings.Contains(err.Error(), cause) || errors.Is(err, xlsx.ErrNoLadder) {
			t.Errorf("%s: %v, want %s", name, err, cause)
		}
	}
}

func TestHiddenRowsCountWithANotice(t *testing.T) {
	reading, err := xlsx.ReadLadders("testdata/ladders/titled.xlsx", xlsx.LadderOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if len(reading.Notices) != 1 || !strings.Contains(reading.Notices[0], "hidden rows count like the others, so the fares in row 7") {
		t.Errorf("notices = %q", reading.Notices)
	}
	if want := `One ladder for every market, on sheet "S26": classes in column B, fares in column D ("Fare (EUR)").`; reading.Layout != want {
		t.Errorf("layout = %s", reading.Layout)
	}
}

// brief writes ladders on one line, as in "AAA-BBB: Y 379/330, M 259; AAA-CCC: Y 499".
func brief(ladders pricing.Ladders) string {
	var markets []string
	for _, l := range ladders {
		var fares []string
		for _, f := range l.Ladder {
			fare := fmt.Sprint(f.Class, " ", f.Price)
			if f.HasRevenue {
				fare += fmt.Sprint("/", f.Revenue)
			}
			if f.AdvancePurchase > 0 {
				fare += fmt.Sprint(" AP", f.AdvancePurchase)
			}
			fares = append(fares, fare)
		}
		if !l.From.IsZero() {
			l.Market = strings.TrimSpace(l.Market + " from " + l.From.Format(time.DateOnly))
		}
		markets = append(markets, strings.TrimPrefix(l.Market+": ", ": ")+strings.Join(fares, ", "))
	}
	return strings.Join(markets, "; ")
}
