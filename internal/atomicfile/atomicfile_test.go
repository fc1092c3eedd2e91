package atomicfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantText(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("the file holds %q (%v), want %q", got, err, want)
	}
}

func wantFiles(t *testing.T, folder string, want ...string) {
	t.Helper()
	entries, err := os.ReadDir(folder)
	must(t, err)
	var got []string
	for _, entry := range entries {
		got = append(got, entry.Name())
	}
	if slices.Sort(want); !slices.Equal(got, want) {
		t.Errorf("the folder holds %q, want %q", got, want)
	}
}

func TestTheEarlierFileStaysUntilTheNewOneIsWhole(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a")
	must(t, Write(path, text("old")))
	long := strings.Repeat("new", 100_000)
	must(t, Write(path, func(w io.Writer) error {
		defer wantText(t, path, "old")
		return text(long)(w)
	}))
	wantText(t, path, long)
	wantFiles(t, filepath.Dir(path), "a")
}

func TestAFailedSaveLeavesTheEarlierFileAndNoDraft(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a")
	must(t, Write(path, text("old")))
	err := Write(path, func(w io.Writer) error {
		return errors.Join(text(strings.Repeat("new", 100_000))(w), &fs.PathError{Op: "write", Err: syscall.ENOSPC})
	})
	if err == nil || !strings.Contains(err.Error(), path+" was not saved: the disk is full") {
		t.Errorf("got %v", err)
	}
	wantText(t, path, "old")
	wantFiles(t, filepath.Dir(path), "a")
}

func TestWriteAndCheckNameWhatIsInTheWay(t *testing.T) {
	folder := t.TempDir()
	must(t, os.WriteFile(filepath.Join(folder, "kept"), []byte("old"), 0o444))
	for path, want := range map[string]string{
		folder:                             "a folder",
		folder + "/new/":                   "a folder",
		filepath.Join(folder, "none", "a"): "does not exist",
		filepath.Join(folder, "kept"):      "read-only",
	} {
		for _, err := range []error{Check(path), Write(path, text("new"))} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: got %v, want %q", path, err, want)
			}
		}
	}
	must(t, Check(filepath.Join(folder, "fine")))
	wantText(t, filepath.Join(folder, "kept"), "old")
	wantFiles(t, folder, "kept")
}

func TestASaveKeepsLinksAndPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has other permissions")
	}
	target, link := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link")
	must(t, errors.Join(os.WriteFile(target, nil, 0o600), os.Symlink(target, link)))
	must(t, Write(link, text("new")))
	wantText(t, target, "new")
	if info, err := os.Stat(target); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("the file is now %v (%v)", info, err)
	}
}

func TestASaveRemovesOnlyTheDraftsThatNobodyWillFinish(t *testing.T) {
	ended := exec.Command(os.Args[0], "-test.run=^$")
	must(t, ended.Run())
	var (
		folder    = t.TempDir()
		killed    = fmt.Sprintf(draftLayout, computer(), ended.Process.Pid, "AAAAAAAAAA")
		elsewhere = fmt.Sprintf(draftLayout, computer()+1, ended.Process.Pid, "BBBBBBBBBB")
		stale     = fmt.Sprintf(draftLayout, computer()+1, ended.Process.Pid, "CCCCCCCCCC")
		inUse     = draftName()
		usersOwn  = ".farebench-notes.tmp"
	)
	for _, name := range []string{killed, elsewhere, stale, inUse, usersOwn} {
		must(t, os.WriteFile(filepath.Join(folder, name), nil, 0o666))
	}
	longAgo := time.Now().Add(-2 * draftLifetime)
	for _, name := range []string{stale, usersOwn} {
		must(t, os.Chtimes(filepath.Join(folder, name), longAgo, longAgo))
	}
	must(t, Write(filepath.Join(folder, "a"), text("new")))
	wantFiles(t, folder, "a", elsewhere, inUse, usersOwn)
}

func TestLockLosesNoUpdate(t *testing.T) {
	const writers, updates = 4, 5
	path := filepath.Join(t.TempDir(), "count")
	must(t, Write(path, text("0")))
	addOne := func() error {
		unlock, err := Lock(t.Context(), path, func() {})
		if err != nil {
			return err
		}
		defer unlock()
		data, readErr := os.ReadFile(path)
		count, err := strconv.Atoi(string(data))
		return errors.Join(readErr, err, Write(path, text(strconv.Itoa(count+1))))
	}
	var group sync.WaitGroup
	for range writers {
		group.Go(func() {
			for range updates {
				if err := addOne(); err != nil {
					t.Error(err)
				}
			}
		})
	}
	group.Wait()
	wantText(t, path, strconv.Itoa(writers*updates))
	wantFiles(t, filepath.Dir(path), "count")
}

func TestWaitingForALockIsAnnouncedAndCanBeCancelled(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a")
	unlock, err := Lock(t.Context(), path, func() { t.Error("waited for a free lock") })
	must(t, err)
	defer unlock()
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := Lock(ctx, path, cancel); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
