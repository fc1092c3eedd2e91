package stored

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"farebench/internal/atomicfile"
	"farebench/scenario/internal/link"
)

// Extension is the usual ending of a scenario file's name.
const Extension = ".scenarios"

// Home.Save wraps one of these when it would replace a file that was not read.
var (
	ErrExists  = errors.New("already exists")
	ErrChanged = errors.New("was changed by another workbench or program since it was last opened or saved here")
)

// A Home is a book's file, and a digest of what it held when the book last read or wrote it.
type Home struct {
	Path   string `json:"path"`
	Digest string `json:"digest"`
}

// HomeOf is the home in a file that holds these bytes.
func HomeOf(path string, data []byte) Home {
	return Home{link.Absolute(path), fmt.Sprintf("%x", sha256.Sum256(data))}
}

// Save is Write, but it replaces only the home's own file, and only while that is unchanged.
func (h Home) Save(path string, data []byte) error {
	// The lock keeps two workbenches from both finding the file unchanged.
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Second)
	defer cancel()
	unlock, err := atomicfile.Lock(ctx, path, func() {})
	if err != nil {
		return fmt.Errorf("%s was not saved: another workbench is writing it. Try again in a moment.", path)
	}
	defer unlock()
	if there, err := os.Stat(path); err == nil && there.Mode().IsRegular() {
		if !link.SameFile(path, h.Path) {
			return fmt.Errorf("%s %w. Save under another name, or replace it.", path, ErrExists)
		}
		if held, err := os.ReadFile(path); err != nil || HomeOf(path, held).Digest != h.Digest {
			return fmt.Errorf("%s %w. Save under another name to keep both, or replace it.", path, ErrChanged)
		}
	}
	return Write(path, data)
}

// Write replaces a file, whole or not at all.
func Write(path string, data []byte) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}
