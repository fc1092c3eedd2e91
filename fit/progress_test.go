package fit_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"farebench/fit"
)

func TestProgressOverFilesGivesNoTotalUntilTheLastIsRead(t *testing.T) {
	folder := t.TempDir()
	for _, market := range []string{"A-B", "A-C"} {
		lines, table := []string{"market,price,bookings"}, exact(workedDemand)
		for row, price := range table.Price {
			lines = append(lines, fmt.Sprintf("%s,%g,%.0f", market, price, 10*table.Bookings[row]))
		}
		if err := os.WriteFile(filepath.Join(folder, market+".csv"), []byte(strings.Join(lines, "\n")), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	var said []string
	var done []float64
	_, err := fit.Files(t.Context(), []string{folder}, fit.Options{Progress: func(p fit.Progress) {
		p.Left = 0
		said, done = append(said, p.String()), append(done, p.Done)
	}})
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"Looking through the files", "Read 260 rows", "Fitted 1 segment, read 260 rows", "Fitted 2 of 2 segments, read 520 rows"} {
		if !slices.Contains(said, want) {
			t.Errorf("no %q in %q", want, said)
		}
	}
	if slices.Contains(said, "Fitted 1 of 1 segment, read 260 rows") {
		t.Errorf("the first file passed for the whole: %q", said)
	}
	if !slices.IsSorted(done) || done[0] == 0 || !near(done[len(done)-1], 1, 1e-9) {
		t.Errorf("the shares done were %v", done)
	}
}
