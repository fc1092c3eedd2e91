package atomicfile

import (
	"context"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"github.com/gofrs/flock"
)

const lockRetry = 25 * time.Millisecond

// Lock takes an exclusive lock between processes, for reading, changing and writing one file. It calls waiting, once,
// if another process holds the lock. The system frees the lock of a killed process. On a drive that has no locks, Lock
// succeeds at once.
func Lock(ctx context.Context, path string, waiting func()) (unlock func(), err error) {
	folder, name := filepath.Split(resolve(path))
	lock := flock.New(filepath.Join(folder, "."+name+".lock"), flock.SetPermissions(0o666))
	for told := false; ; told = true {
		var locked bool
		err := retry(isBeingRemoved, func() (err error) {
			locked, err = tryLock(lock)
			return err
		})
		if err != nil {
			return func() {}, nil //nolint:nilerr // Write is safe without a lock, and reports what else is wrong
		}
		if locked {
			return func() { release(lock) }, nil
		}
		if !told {
			waiting()
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(lockRetry):
		}
	}
}

// isBeingRemoved reports whether Windows may have refused to open the lock file because its last holder is removing it.
func isBeingRemoved(err error) bool { return runtime.GOOS == "windows" && isHeld(err) }

// tryLock counts a lock only while its file is still in the folder, since each holder removes the file as it leaves.
func tryLock(lock *flock.Flock) (bool, error) {
	if locked, err := lock.TryLock(); !locked {
		return false, err
	}
	held, _ := lock.Stat()
	if current, err := os.Stat(lock.Path()); err == nil && os.SameFile(held, current) {
		return true, nil
	}
	return false, lock.Unlock()
}

// release leaves no file behind. Windows removes only a file that nobody has open; elsewhere it must go while held.
func release(lock *flock.Flock) {
	if runtime.GOOS == "windows" {
		_, _ = lock.Unlock(), os.Remove(lock.Path())
	} else {
		_, _ = os.Remove(lock.Path()), lock.Unlock()
	}
}
