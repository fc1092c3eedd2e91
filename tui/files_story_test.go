//go:build unix

package tui_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"farebench/internal/ptytest"
)

func TestQuitAsksOnlyWhenSomethingIsUnsaved(t *testing.T) {
	s := openWorked(t)
	s.Enter("60")
	s.Press("q")
	s.See("not saved")
	s.Press("esc", "u", "q")
	s.SeeRestored()
	if code := s.Wait(); code != 0 {
		t.Errorf("exit code %d", code)
	}
}

func TestWorkSavedOnQuitIsWhatPricePrints(t *testing.T) {
	s := openWorked(t)
	s.Enter("100")
	s.Press("q", "s")
	s.Wait()
	out, err := exec.Command(binary, "price", filepath.Join(s.Dir, "work.scenarios"), "--format", "csv").Output()
	if err != nil || !strings.Contains(string(out), ",203.91") {
		t.Errorf("%v: %s", err, out)
	}
}

func TestSavingOverAnotherFileAsksFirst(t *testing.T) {
	s := openWorked(t)
	write(t, s.Dir, "other.scenarios", "someone else's")
	s.Press("S")
	s.Enter("other")
	s.See("other.scenarios already exists")
	s.Press("n")
	s.Enter("mine")
	s.See("Saved mine.scenarios")
	if got := read(t, s.Dir, "other.scenarios"); got != "someone else's" {
		t.Errorf("the other file holds %q", got)
	}
}

func TestTwoWorkbenchesOnOneFileLoseNothing(t *testing.T) {
	first := openWorked(t)
	first.Enter("60")
	seeDraft(first, `"60"`)
	second := open(t, ptytest.Setup{Dir: first.Dir}, "work.scenarios")
	second.Enter("100") // a live workbench's draft is not offered, so the keys reach the sheet
	second.Press("s")
	second.See("Saved work.scenarios")

	first.Press("s")
	first.See("was changed by another workbench")
	first.Press("n")
	first.Enter("tight")
	first.See("Saved tight.scenarios")
	if !strings.Contains(read(t, first.Dir, "work.scenarios"), `"100"`) || !strings.Contains(read(t, first.Dir, "tight.scenarios"), `"60"`) {
		t.Error("one workbench's bidprice is lost")
	}
}

func TestASaveThatFailsKeepsTheWorkAndTheWorkbench(t *testing.T) {
	t.Parallel()
	dir, home := workedFolder(t), t.TempDir()
	s := open(t, ptytest.Setup{Dir: home}, filepath.Join(dir, "work.scenarios"))
	s.Enter("60")
	if os.Geteuid() == 0 { // whom no mode stops
		must(t, os.RemoveAll(dir))
	} else {
		must(t, os.Chmod(dir, 0o555))
		t.Cleanup(func() { must(t, os.Chmod(dir, 0o755)) })
	}
	s.Press("q", "s")
	s.See("was not saved", "unsaved")
	s.Press("S")
	s.Enter("nowhere/x")
	s.See("folder does not exist")
	s.Press("ctrl+u")
	s.Enter("here")
	s.See("Saved here.scenarios")
	s.SeeLine("Optimal price", "160.43")
}

func TestOneKeyExportsAndTheWorkbookOpensAgain(t *testing.T) {
	s := openWorked(t)
	s.Press("n")
	s.Enter("100")
	s.Press("x", "x") // the second comes while the first is still writing
	s.See("work.xlsx already exists")
	s.Press("esc", "D")
	s.SeeNo("203.91")
	pick(s, "work.xlsx")
	s.SeeLine("Optimal price", "116.96", "203.91")
}

func TestBookingsAreFittedThenOpenAndTheirModelIsSaved(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	write(t, dir, "route.csv", exactBookings(50))
	s := open(t, ptytest.Setup{Dir: dir}, "route.csv")
	s.See("on how far to trust it")
	s.Resize(80, 60)
	s.Press("w")
	s.See("The data have no bidprice")
	s.Press("esc")
	s.Enter("30")
	s.SeeLine("Optimal price", "80.00")
	s.Press("s")
	s.Enter("route")
	s.See("its model as route.model")
	s.Press("q")
	s.Wait()
	must(t, os.Remove(filepath.Join(dir, "route.csv")))
	open(t, ptytest.Setup{Dir: dir}, "route.scenarios").SeeLine("Optimal price", "80.00")
}

func TestAFitShowsProgressAndCanBeCancelled(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	must(t, command(t, dir, "sample", ".").Run())
	// A pipe that no one writes to holds the fit up, so it cannot end before the test has seen it.
	must(t, syscall.Mkfifo(filepath.Join(dir, "more.csv"), 0o666))
	s := ptytest.Start(t, ptytest.Setup{Dir: dir}, binary, "bookings.csv", "more.csv")
	s.See("Opening 2 files", "%", "esc cancel")
	s.Until("a count of rows", regexp.MustCompile(`Read \d+,\d{3} rows`).MatchString)
	s.Press("ctrl+c")
	s.SeeRestored()
	s.See("interrupted")
}

func TestOtherBookingsRepriceTheSameScenarios(t *testing.T) {
	s := openWorked(t)
	write(t, s.Dir, "leisure.csv", exactBookings(50))
	pick(s, "leisure")
	s.See("These are bookings")
	s.Press("f")
	s.SeeLine("Optimal price", "86.96")
	s.Press("u")
	s.SeeLine("Optimal price", "116.96")
}

func TestOwnBookingsAfterATryOfTheSampleGetAPrice(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	write(t, dir, "route.csv", exactFlights(0, 52, exactMarket{"BOS-AUS", 2, 50}))
	for answer, lines := range map[string][][]string{
		"n": {{"Market", "BOS-AUS"}, {"Optimal price", "50.00"}},
		"k": {{"▸Market", "! error"}, {"Bidprice", "21.00"}},
	} {
		s := open(t, ptytest.Setup{}) // a home of its own, so that no draft is offered
		s.Press("+")
		pick(s, filepath.Join(dir, "route.csv"))
		s.See("These are bookings")
		s.Press("f")
		s.See("Start again?")
		s.Press(answer)
		for _, line := range lines {
			s.SeeLine(line...)
		}
	}
}

func TestALadderFileIsPreviewedFirst(t *testing.T) {
	t.Parallel()
	dir := workedFolder(t)
	write(t, dir, "fares.csv", "Klasse;Preis\nA;1.200,00\nB;140,50\n")
	s := ptytest.Start(t, ptytest.Setup{Dir: dir}, binary, "worked.model", "fares.csv")
	s.SeeLine("A", "1,200.00")
	s.Press("enter")
	s.SeeLine("Offered fare", "B 140.50")
	s.Press("q") // all that is open is in files, so it does not ask
	s.Wait()
}

func TestAFileThatCannotBeReadChangesNothing(t *testing.T) {
	s := openWorked(t)
	write(t, s.Dir, "fares.csv", "class,fare\nY,379\nM,on request\n")
	pick(s, "fares")
	s.See("Not opened", "on request")
	s.Press("enter")
	s.SeeLine("Offered fare", "V 129.00")
}

func TestAFileThatCannotBeReadAtTheStartIsAnError(t *testing.T) {
	t.Parallel()
	s := ptytest.Start(t, ptytest.Setup{}, binary, "missing.model")
	s.SeeRestored()
	if s.See("missing.model"); s.Wait() != 1 {
		t.Errorf("exit code %d", s.Wait())
	}
}

func TestScenariosWhoseModelIsLostTakeTheOpenOne(t *testing.T) {
	t.Parallel()
	dir, other := workedFolder(t), t.TempDir()
	must(t, os.Rename(filepath.Join(dir, "worked.model"), filepath.Join(other, "elsewhere.model")))
	s := open(t, ptytest.Setup{Dir: dir}, filepath.Join(other, "elsewhere.model"))
	pick(s, "work.scenarios")
	s.See("Model not found")
	s.Press("y")
	s.SeeLine("Optimal price", "116.96")
}

func TestAModelThatHasMovedIsNoticed(t *testing.T) {
	t.Parallel()
	dir := workedFolder(t)
	must(t, os.Rename(filepath.Join(dir, "worked.model"), filepath.Join(dir, "renamed.model")))
	s := open(t, ptytest.Setup{Dir: dir}, "work.scenarios")
	s.See("The model has moved")
	s.SeeLine("Optimal price", "116.96")
}
