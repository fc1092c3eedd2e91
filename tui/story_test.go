//go:build unix

package tui_test

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"farebench/fit"
	"farebench/internal/longtest"
	"farebench/internal/ptytest"
	"farebench/pricing"
	"farebench/scenario"
)

// The stories drive the real binary through a pseudo-terminal. Most use a market with the demand
// 2·exp(−(price − 120)/80), α0 = 14 and α1 = 8%, where the optimal price is 80 + (14 + bidprice)/0.92.

var binary string

func TestMain(m *testing.M) {
	if os.Getenv(faultyWorkbench) != "" {
		os.Exit(runFaultyWorkbench())
	}
	os.Exit(ptytest.Main(&binary, m.Run))
}

var workedLadder = pricing.Ladder{
	{Class: "Y", Price: 379}, {Class: "B", Price: 309}, {Class: "M", Price: 259}, {Class: "U", Price: 219},
	{Class: "H", Price: 185}, {Class: "Q", Price: 155}, {Class: "V", Price: 129}, {Class: "W", Price: 109},
	{Class: "S", Price: 89}, {Class: "T", Price: 75}, {Class: "L", Price: 59}, {Class: "K", Price: 49},
}

// exactBookings are bookings without noise, whose profit margin is as given.
func exactBookings(profitMargin float64) string {
	var rows strings.Builder
	for _, fare := range workedLadder {
		fmt.Fprintf(&rows, "%v,%v\n", fare.Price, 2*math.Exp(-(fare.Price-120)/profitMargin))
	}
	return "price,bookings\n" + strings.Repeat(rows.String(), 50)
}

// workedFolder holds worked.csv, worked.model and work.scenarios, whose one scenario has a bidprice of 20.
func workedFolder(t testing.TB) string {
	t.Helper()
	dir := t.TempDir()
	m, err := fit.Files(t.Context(), []string{write(t, dir, "worked.csv", exactBookings(80))}, fit.Options{})
	must(t, err)
	source := scenario.Source{Model: m, Path: filepath.Join(dir, "worked.model")}
	must(t, m.Save(source.Path))
	book, err := scenario.Restore(source, scenario.Contents{
		Scenarios: []scenario.Scenario{{Name: "Base", Cells: map[string]string{"bidprice": "20", "alpha0": "14", "alpha1": "8%"}}},
		Ladders:   pricing.Ladders{{Ladder: workedLadder}},
	})
	must(t, err)
	must(t, book.Save(filepath.Join(dir, "work.scenarios")))
	return dir
}

// command is a run of the workbench in a folder, with no terminal.
func command(t testing.TB, dir string, args ...string) *exec.Cmd {
	longtest.OtherProgram(t)
	cmd := exec.Command(binary, args...)
	cmd.Dir = dir
	return cmd
}

// open starts the workbench, and waits for its first price.
func open(t testing.TB, setup ptytest.Setup, args ...string) *ptytest.Terminal {
	t.Helper()
	s := ptytest.Start(t, setup, binary, args...)
	s.See("Optimal price")
	return s
}

// openWorked starts a story on work.scenarios at 80×24, with the cursor on the bidprice.
func openWorked(t *testing.T, flags ...string) *ptytest.Terminal {
	t.Helper()
	t.Parallel()
	s := open(t, ptytest.Setup{Dir: workedFolder(t)}, append(flags, "work.scenarios")...)
	s.SeeLine("Optimal price", "116.96")
	return s
}

// pick opens a file of the working folder through the file picker.
func pick(s *ptytest.Terminal, name string) {
	s.Press("o")
	s.Enter(name)
}

func write(t testing.TB, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	must(t, os.WriteFile(path, []byte(content), 0o666))
	return path
}

func read(t testing.TB, dir, name string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(dir, name))
	must(t, err)
	return string(content)
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
