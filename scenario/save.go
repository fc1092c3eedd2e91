package scenario

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"farebench/fit/bookings"
	"farebench/internal/atomicfile"
)

// Extension is the usual ending of a scenario file's name. Files are told apart by content, so any other works too.
const Extension = ".scenarios"

// Save returns one of these two, wrapped, when it would replace something that the book has not seen.
var (
	ErrExists  = errors.New("already exists")
	ErrChanged = errors.New("was changed by another workbench or program since it was last opened or saved here")
)

// A home is a book's file, and a digest of what it held when the book last read or wrote it.
type home struct{ path, digest string }

// Path is the file that the book was opened from or last saved to. It is empty when there is none.
func (b *Book) Path() string { return b.home.path }

// Save writes the book to a file, whole or not at all. It replaces only the book's own file, as the book last saw it.
func (b *Book) Save(path string) error {
	// The lock keeps two workbenches from both finding the file unchanged.
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Second)
	defer cancel()
	unlock, err := atomicfile.Lock(ctx, path, func() {})
	if err != nil {
		return fmt.Errorf("%s was not saved: another workbench is writing it. Try again in a moment.", path)
	}
	defer unlock()
	if there, err := os.Stat(path); err == nil && there.Mode().IsRegular() && !b.madeFrom(path) {
		if !sameFile(path, b.home.path) {
			return fmt.Errorf("%s %w. Save under another name, or replace it.", path, ErrExists)
		}
		if data, err := os.ReadFile(path); err != nil || digest(data) != b.home.digest {
			return fmt.Errorf("%s %w. Save under another name to keep both, or replace it.", path, ErrChanged)
		}
	}
	return b.SaveOver(path)
}

// SaveOver is Save, but replaces any file other than the book's own model or bookings.
func (b *Book) SaveOver(path string) error {
	if b.madeFrom(path) {
		return fmt.Errorf("%s holds the model or the bookings that these scenarios need. Save them under another name.", path)
	}
	data, err := b.file(path).write(path)
	if err == nil {
		b.home, b.saved = home{absolute(path), digest(data)}, new(b.state())
	}
	return err
}

func (p *pricer) madeFrom(path string) bool {
	return sameFile(path, p.source.Path) ||
		slices.ContainsFunc(p.source.Model.Origin.Sources, func(s bookings.Source) bool { return sameFile(path, s.Path) })
}

func (f *File) write(path string) ([]byte, error) {
	data, err := f.encode()
	if err != nil {
		return nil, err
	}
	return data, atomicfile.Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

func digest(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}
