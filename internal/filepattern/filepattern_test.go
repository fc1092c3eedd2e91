package filepattern_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"farebench/internal/filepattern"
)

func TestExpand(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"a.csv", "B.CSV", "c.txt", ".hidden.csv", "~$lock.csv", "d[1].txt", "d1.txt"} {
		if err := os.WriteFile(name, nil, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for given, want := range map[string]string{
		"*.csv":         "B.CSV a.csv",
		"c.txt ?.Csv":   "c.txt B.CSV a.csv",
		"[a-c].*":       "a.csv c.txt",
		"d[1].txt":      "d[1].txt",
		"*.xlsx [ none": "*.xlsx [ none",
	} {
		if got := filepattern.Expand(strings.Fields(given)); !slices.Equal(got, strings.Fields(want)) {
			t.Errorf("%s gives %v, want %s", given, got, want)
		}
	}
}
