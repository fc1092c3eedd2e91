package scenario

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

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
	if there, err := os.Stat(path); err == nil && there.Mode().IsRegular() {
		if !sameFile(path, b.home.path) {
			return fmt.Errorf("%s %w. Save under another name, or replace it.", path, ErrExists)
		}
		if data, err := os.ReadFile(path); err != nil || digest(data) != b.home.digest {
			return fmt.Errorf("%s %w. Save under another name to keep both, or replace it.", path, ErrChanged)
		}
	}
	return b.SaveOver(path)
}

// SaveOver is Save, whatever is at the path.
func (b *Book) SaveOver(path string) error {
	data, err := b.File(path).write(path)
	if err == nil {
		b.home, b.saved = home{absolute(path), digest(data)}, new(b.state())
	}
	return err
}

func (f *File) write(path string) ([]byte, error) {
	data, err := f.Encode()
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
