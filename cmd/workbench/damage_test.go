//go:build unix

package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"farebench/fit/model"
	"farebench/scenario"
)

// refuses checks that no command gives a price from a file, whatever its name, and that each says why.
func refuses(t *testing.T, contents, why string) {
	t.Helper()
	folder := t.TempDir()
	must(t, os.WriteFile(filepath.Join(folder, "copy"), []byte(contents), 0o666))
	for _, args := range [][]string{{"price", "./copy"}, {"inspect", "./copy"}, {"export", "./copy", "-o", "a.xlsx"}} {
		p := workbench(t, folder, args...).ends(t, exitFault, "./copy")
		if !strings.Contains(p.stderr.String(), why) || p.stdout.Len() > 0 {
			t.Errorf("%v printed %q and said %q, want %q", args, &p.stdout, &p.stderr, why)
		}
	}
	wantOnly(t, folder, "copy", contents)
}

func flipped(contents string, at int) string {
	return contents[:at] + string([]byte{contents[at] ^ 1}) + contents[at+1:]
}

func TestAModelThatIsCutAlteredOrNewer(t *testing.T) {
	t.Parallel()
	whole := read(t, fixture(t, "b.model"))
	for _, at := range []int{64, len(whole) / 2, len(whole) - 1} {
		refuses(t, whole[:at], "cut short or altered")
		refuses(t, flipped(whole, at), "cut short or altered")
	}
	refuses(t, "", "empty")
	refuses(t, regexp.MustCompile(`farebench-model-\d`).ReplaceAllString(whole, "farebench-model-9"), "from a newer Farebench")
}

func TestAnUpdateLeavesADamagedModelAlone(t *testing.T) {
	t.Parallel()
	folder, cut := t.TempDir(), read(t, fixture(t, "b.model"))[:1000]
	must(t, os.WriteFile(filepath.Join(folder, "a.model"), []byte(cut), 0o666))
	workbench(t, folder, "fit", fixture(t, "c.csv"), "--update", "-o", "a.model").ends(t, exitFault, "a.model is damaged")
	wantOnly(t, folder, "a.model", cut)
	workbench(t, folder, "fit", fixture(t, "c.csv"), "-o", "a.model").ends(t, 0, "Saved")
}

func TestScenariosThatAreCutAlteredOrNewer(t *testing.T) {
	t.Parallel()
	m, err := model.Open(fixture(t, "b.model"))
	must(t, err)
	book, path := scenario.New(scenario.Source{Model: m, Path: fixture(t, "b.model")}, nil), filepath.Join(t.TempDir(), "a")
	must(t, book.Enter(0, scenario.Bidprice, "61.5"))
	must(t, book.Save(path))
	workbench(t, t.TempDir(), "price", path).ends(t, 0, "")

	whole := read(t, path)
	refuses(t, whole[:len(whole)/2], "cut short")
	refuses(t, whole[:len(whole)-2], "cut short")
	refuses(t, strings.Replace(whole, "61.5", "16.5", 1), "altered")
	refuses(t, regexp.MustCompile(`"farebench_scenarios": \d+`).ReplaceAllString(whole, `"farebench_scenarios": 99`), "from a newer Farebench")
}

func TestAWorkbookThatIsCut(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	workbench(t, folder, "export", fixture(t, "b.model"), "-o", "a.xlsx").ends(t, 0, "")
	whole := read(t, folder, "a.xlsx")
	refuses(t, whole[:len(whole)/2], "cut short")
}
