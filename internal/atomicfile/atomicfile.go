// Package atomicfile replaces a file whole or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// Write puts what fill writes at path. Until it has all reached the disk, any earlier file stays as it was.
func Write(path string, fill func(io.Writer) error) error {
	if err := replace(path, fill); err != nil {
		return fmt.Errorf("%s was not saved: %w", path, explain(err))
	}
	return nil
}

func replace(path string, fill func(io.Writer) error) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	earlier, statErr := os.Stat(path)
	if statErr == nil && !earlier.Mode().IsRegular() {
		return errors.New("that is a folder or a device. Give the name of a file.")
	}
	draftPath := filepath.Join(filepath.Dir(path), ".farebench-"+rand.Text()[:10]+".tmp")
	draft, err := os.OpenFile(draftPath, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if statErr == nil {
		_ = draft.Chmod(earlier.Mode().Perm()) // some shared drives have no modes
	}
	if err = errors.Join(flush(draft, fill), draft.Close()); err == nil {
		err = os.Rename(draftPath, path)
	}
	if err != nil {
		_ = os.Remove(draftPath) // the first error is the one to report
	}
	return err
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
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT), errors.Is(err, syscall.EFBIG):
		return errors.New("the disk is full. Free some space, or save somewhere else.")
	case errors.Is(err, fs.ErrPermission), errors.Is(err, syscall.EROFS):
		return errors.New("the folder cannot be written to, or another program holds the file. Close it there, or save somewhere else.")
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR):
		return errors.New("its folder does not exist. Create the folder, or save somewhere else.")
	}
	return err
}
