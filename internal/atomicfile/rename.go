package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

// Windows cannot replace a file that is open. A virus scanner, an indexer or a sync client opens one for a moment.
const (
	firstRetry = 2 * time.Millisecond
	retryFor   = 2 * time.Second
)

// A renamer is os.Rename, or a test's stand-in for it.
type renamer func(from, to string) error

func isHeld(err error) bool {
	return errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EBUSY) || isWindows(err, sharingViolation) || isWindows(err, lockViolation)
}

// retry repeats an operation for a short time, while its error may be temporary.
func retry(mayPass func(error) bool, try func() error) error {
	deadline := time.Now().Add(retryFor)
	for pause := firstRetry; ; pause = min(2*pause, retryFor/10) {
		if err := try(); !mayPass(err) || time.Now().After(deadline) {
			return err
		}
		time.Sleep(pause)
	}
}

func (rename renamer) withRetries(from, to string) error {
	return retry(isHeld, func() error { return rename(from, to) })
}

// saveBeside keeps a finished draft that could not replace its file, under a free name such as "fares (2).model".
func (rename renamer) saveBeside(draft, path string, cause error) error {
	if !isHeld(cause) {
		return explain(cause)
	}
	ending := filepath.Ext(path)
	for number := 2; ; number++ {
		beside := fmt.Sprintf("%s (%d)%s", strings.TrimSuffix(path, ending), number, ending)
		claim, err := os.OpenFile(beside, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666) // so that no file is replaced
		if errors.Is(err, fs.ErrExist) {
			continue
		} else if err != nil {
			return explain(cause)
		}
		if err := errors.Join(claim.Close(), rename.withRetries(draft, beside)); err != nil {
			_ = os.Remove(beside) // it is empty
			return explain(cause)
		}
		return fmt.Errorf("another program holds the file. Your work is saved beside it, as %s. Close that program, and rename the new file.", beside)
	}
}
