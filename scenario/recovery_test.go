package scenario

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

func startRecovery(t *testing.T, folder string) *Recovery {
	t.Helper()
	r, err := StartRecovery(folder)
	must(t, err)
	t.Cleanup(r.Close)
	return r
}

func waitForDrafts(t *testing.T, folder string, count int) {
	t.Helper()
	for range 3000 {
		if drafts, _ := filepath.Glob(filepath.Join(folder, "*"+Extension)); len(drafts) == count {
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
	t.Fatalf("there were never %d drafts", count)
}

func TestWorkIsOfferedBackAfterAKillAndNotBefore(t *testing.T) {
	const variable = "FAREBENCH_TEST_DRAFTS"
	if folder := os.Getenv(variable); folder != "" {
		must(t, startRecovery(t, folder).Keep(workedBook(t)))
		waitForDrafts(t, folder, 1)
		fmt.Println("kept")
		_, _ = io.Copy(io.Discard, os.Stdin) // until it is killed
		return
	}
	folder := t.TempDir()
	other := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	other.Env = append(os.Environ(), variable+"="+folder)
	_, errIn := other.StdinPipe()
	out, errOut := other.StdoutPipe()
	must(t, errors.Join(errIn, errOut, other.Start()))
	if line, _ := bufio.NewReader(out).ReadString('\n'); line != "kept\n" {
		t.Fatalf("the other workbench said %q", line)
	}
	if drafts := startRecovery(t, folder).Abandoned(); len(drafts) != 0 {
		t.Fatal("a live workbench's draft was offered")
	}
	must(t, other.Process.Kill())
	_ = other.Wait() // it was killed

	drafts := startRecovery(t, folder).Abandoned()
	if len(drafts) != 1 || len(startRecovery(t, folder).Abandoned()) != 0 {
		t.Fatalf("the draft should be offered to one workbench, and the first got %d", len(drafts))
	}
	b, _, err := drafts[0].File.Open(Source{Model: workedModel()})
	must(t, err)
	if shows(t, b, 0, "optimal_price=116.96", "fare=V 129.00"); !b.Unsaved() || b.Path() != "" {
		t.Errorf("recovered work is unsaved: %v, and at %q", b.Unsaved(), b.Path())
	}
	drafts[0].Discard()
	if left, _ := os.ReadDir(folder); len(left) != 0 {
		t.Errorf("%v is left", left)
	}
}

func TestAHangUpLeavesTheLastEditAndItsFile(t *testing.T) {
	b, _ := savedBook(t)
	folder := t.TempDir()
	cutOff := startRecovery(t, folder)
	for range 30 {
		must(t, b.Nudge(0, Bidprice, 1, false))
		must(t, cutOff.Keep(b))
	}
	if !cutOff.Leave() {
		t.Fatal("no draft was left")
	}
	undecided := startRecovery(t, folder)
	undecided.Abandoned()
	undecided.Close()

	drafts := startRecovery(t, folder).Abandoned()
	if len(drafts) != 1 || drafts[0].Path != b.Path() {
		t.Fatalf("the drafts are %+v", drafts)
	}
	source, err := drafts[0].File.FindModel(t.Context(), nil)
	must(t, err)
	recovered, notices, err := drafts[0].File.Open(source)
	must(t, err)
	shows(t, recovered, 0, "bidprice=50.00")
	if err := recovered.Save(b.Path()); err != nil || len(notices) > 0 || recovered.Unsaved() {
		t.Errorf("saving it back gave %v, after the notices %q", err, notices)
	}
}

func TestNoDraftOutlivesASaveOrAQuit(t *testing.T) {
	folder, b := t.TempDir(), workedBook(t)
	r := startRecovery(t, folder)
	must(t, r.Keep(b))
	waitForDrafts(t, folder, 1)
	must(t, b.Save(filepath.Join(t.TempDir(), "plan")))
	must(t, r.Keep(b))
	waitForDrafts(t, folder, 0)
	b.Add()
	must(t, r.Keep(b))
	r.Close()
	if left, _ := os.ReadDir(folder); len(left) != 0 {
		t.Errorf("%v is left", left)
	}
}

func TestADraftThatCannotBeWrittenIsReported(t *testing.T) {
	folder, b := filepath.Join(t.TempDir(), "drafts"), workedBook(t)
	r := startRecovery(t, folder)
	must(t, errors.Join(os.Remove(folder), os.WriteFile(folder, nil, 0o666), r.Keep(b)))
	if r.Leave() {
		t.Error("there can be no draft")
	}
	refused(t, r.Keep(b), "save often")
}
