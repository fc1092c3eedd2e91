//go:build unix

package tui_test

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"farebench/fit"
	"farebench/internal/ptytest"
	"farebench/scenario"
	"farebench/tui"
)

// seeDraft waits until a draft in the home folder's cache holds a text.
func seeDraft(s *ptytest.Terminal, text string) {
	s.Until("a draft with "+text, func(string) (found bool) {
		_ = filepath.WalkDir(s.Dir, func(path string, _ fs.DirEntry, _ error) error {
			if filepath.Base(filepath.Dir(path)) == "farebench" && filepath.Ext(path) == scenario.Extension {
				content, _ := os.ReadFile(path)
				found = found || strings.Contains(string(content), text)
			}
			return nil
		})
		return found
	})
}

// recoverTight starts the workbench on the sample, and takes back work.scenarios with a bidprice of 60.
func recoverTight(t *testing.T, dir string) *ptytest.Terminal {
	t.Helper()
	s := ptytest.Start(t, ptytest.Setup{Dir: dir}, binary)
	s.See("Unsaved work")
	s.Press("r")
	s.SeeLine("Optimal price", "160.43")
	s.See("unsaved")
	return s
}

func TestWorkComesBackAfterAKill(t *testing.T) {
	s := openWorked(t)
	s.Enter("60")
	seeDraft(s, `"60"`)
	s.Signal(syscall.SIGKILL)
	s.Wait()

	s = recoverTight(t, s.Dir)
	s.Press("s")
	s.See("Saved work.scenarios")
	s.Press("q")
	s.Wait()

	s = open(t, ptytest.Setup{Dir: s.Dir}, "work.scenarios")
	s.Enter("100") // nothing is offered again
	s.SeeLine("Optimal price", "203.91")
}

func TestWorkComesBackAfterAHangUp(t *testing.T) {
	s := openWorked(t)
	s.Enter("60")
	s.See("160.43")
	s.HangUp()
	s.Wait()
	recoverTight(t, s.Dir)
}

func TestASignalRestoresTheTerminalAndKeepsTheWork(t *testing.T) {
	s := openWorked(t)
	s.Enter("60")
	s.See("160.43")
	s.Signal(syscall.SIGTERM)
	s.SeeRestored()
	s.See("unsaved work is kept")

	s = ptytest.Start(t, ptytest.Setup{Dir: s.Dir}, binary)
	s.See("Unsaved work")
	s.Press("l", "q")
	s.Wait()
	recoverTight(t, s.Dir)
}

func TestDiscardedWorkIsNotOffered(t *testing.T) {
	s := openWorked(t)
	s.Enter("60")
	s.Press("q", "d")
	s.Wait()
	s = open(t, ptytest.Setup{Dir: s.Dir}, "work.scenarios")
	s.Press("+")
	s.SeeLine("Optimal price", "118.04")
}

// faultyWorkbench, when set, makes the test binary a workbench that panics on picking a file.
const faultyWorkbench = "FAULTY_WORKBENCH"

func runFaultyWorkbench() int {
	fmt.Println(tui.Run(context.Background(), tui.Options{
		Identify: func(string) (tui.Kind, error) { panic("a planted fault") },
		Open: func(ctx context.Context, _ []string, _ func(fit.Progress)) (*scenario.Book, []string, error) {
			file, err := scenario.Read("work.scenarios")
			if err != nil {
				return nil, nil, err
			}
			source, err := file.FindModel(ctx, nil)
			if err != nil {
				return nil, nil, err
			}
			return file.Open(source)
		},
	}))
	return 1
}

func TestACrashRestoresTheTerminalAndKeepsTheWork(t *testing.T) {
	t.Parallel()
	self, err := os.Executable()
	must(t, err)
	s := ptytest.Start(t, ptytest.Setup{Dir: workedFolder(t), Env: []string{faultyWorkbench + "=1"}}, self)
	s.See("116.96")
	s.Enter("60")
	pick(s, "worked.model")
	s.SeeRestored()
	s.See("the workbench crashed")
	if !strings.Contains(s.Output(), "a planted fault") {
		t.Error("the cause is not shown")
	}
	recoverTight(t, s.Dir)
}
