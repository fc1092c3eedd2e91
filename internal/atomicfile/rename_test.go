package atomicfile

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"
	"time"
)

// heldFor fails to replace a file for some time, as Windows does while the file is open.
func heldFor(path string, length time.Duration) renamer {
	free := time.Now().Add(length)
	return func(from, to string) error {
		if filepath.Base(to) == filepath.Base(path) && time.Now().Before(free) {
			return &os.LinkError{Op: "rename", Old: from, New: to, Err: syscall.EBUSY}
		}
		return os.Rename(from, to)
	}
}

func TestAFileThatIsHeldForAMomentIsReplaced(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		path := filepath.Join(t.TempDir(), "a.model")
		must(t, Write(path, text("old")))
		must(t, write(path, text("new"), heldFor(path, time.Second)))
		wantText(t, path, "new")
		wantFiles(t, filepath.Dir(path), "a.model")
	})
}

func TestWorkIsSavedBesideAFileThatStaysHeld(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		folder := t.TempDir()
		path, taken := filepath.Join(folder, "a.model"), filepath.Join(folder, "a (2).model")
		must(t, Write(path, text("old")))
		must(t, Write(taken, text("other")))
		if err := write(path, text("new"), heldFor(path, time.Hour)); err == nil || !strings.Contains(err.Error(), "a (3).model. Close") {
			t.Errorf("got %v", err)
		}
		wantText(t, path, "old")
		wantText(t, taken, "other")
		wantText(t, filepath.Join(folder, "a (3).model"), "new")
		wantFiles(t, folder, "a.model", "a (2).model", "a (3).model")
	})
}

func TestAnOpenFileIsReplacedOnceItIsClosed(t *testing.T) {
	if runtime.GOOS != "windows" {
		t.Skip("only Windows keeps an open file from being replaced")
	}
	path := filepath.Join(t.TempDir(), "a")
	must(t, Write(path, text("old")))
	reader, err := os.Open(path)
	must(t, err)
	time.AfterFunc(200*time.Millisecond, func() { _ = reader.Close() })
	must(t, Write(path, text("new")))
	wantText(t, path, "new")
}
