// Package atomicfile replaces a file whole or not at all.
package atomicfile

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
)

// Write puts what fill writes at path. Until it has all reached the disk, any earlier file stays as it was.
// If another program keeps that file from being replaced, the work is saved beside it, and the error says where.
func Write(path string, fill func(io.Writer) error) error { return write(path, fill, os.Rename) }

func write(path string, fill func(io.Writer) error, rename renamer) error {
	if err := replace(resolve(path), fill, rename); err != nil {
		return fmt.Errorf("%s was not saved: %w", path, err)
	}
	return nil
}

// Check reports what would stop Write, so that a caller can fail before it starts long work.
func Check(path string) error {
	draft, err := startDraft(resolve(path))
	if err != nil {
		return fmt.Errorf("%s cannot be saved: %w", path, err)
	}
	return errors.Join(draft.Close(), os.Remove(draft.Name()))
}

// resolve follows links, so that a save replaces the file and not the link to it.
func resolve(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

func replace(path string, fill func(io.Writer) error, rename renamer) error {
	sweepDrafts(filepath.Dir(path))
	draft, err := startDraft(path)
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name()) //nolint:errcheck // after the rename there is nothing to remove
	if err := cmp.Or(flush(draft, fill), draft.Close()); err != nil {
		return explain(err)
	}
	defer syncFolder(filepath.Dir(path))
	if err := rename.withRetries(draft.Name(), path); err != nil {
		return rename.saveBeside(draft.Name(), path, err)
	}
	return nil
}

func startDraft(path string) (*os.File, error) {
	earlier, statErr := os.Stat(path)
	switch {
	case path == "" || os.IsPathSeparator(path[len(path)-1]), statErr == nil && !earlier.Mode().IsRegular():
		return nil, errors.New("that is a folder or a device. Give the name of a file.")
	case statErr == nil && earlier.Mode().Perm()&0o222 == 0:
		return nil, errors.New("the file is marked read-only. Save under another name, or remove the mark.")
	case errors.Is(statErr, syscall.ENAMETOOLONG):
		return nil, errors.New("the name is too long. Choose a shorter one.")
	}
	draft, err := os.OpenFile(filepath.Join(filepath.Dir(path), draftName()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, explain(err)
	}
	if statErr == nil {
		_ = draft.Chmod(earlier.Mode().Perm()) // some shared drives have no modes
	}
	return draft, nil
}

// syncFolder makes the rename outlast a power cut, on the systems that can. The file is whole either way.
func syncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_, _ = folder.Sync(), folder.Close()
	}
}

func flush(draft *os.File, fill func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(draft, 1<<16)
	if err := fill(buffered); err != nil {
		return err
	}
	if err := buffered.Flush(); err != nil {
		return err
	}
	return draft.Sync()
}

func explain(err error) error {
	switch {
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT), errors.Is(err, syscall.EFBIG), isWindows(err, diskFull):
		return errors.New("the disk is full. Free some space, or save somewhere else.")
	case errors.Is(err, fs.ErrPermission), errors.Is(err, syscall.EROFS), isWindows(err, sharingViolation):
		return errors.New("the folder cannot be written to, or another program holds the file. Close it there, or save somewhere else.")
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR):
		return errors.New("its folder does not exist. Create the folder, or save somewhere else.")
	}
	return err
}

// Windows error codes that package syscall does not map to the portable ones.
const (
	sharingViolation syscall.Errno = 32
	lockViolation    syscall.Errno = 33
	diskFull         syscall.Errno = 112
)

func isWindows(err error, code syscall.Errno) bool {
	return runtime.GOOS == "windows" && errors.Is(err, code)
}
