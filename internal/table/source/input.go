package source

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync/atomic"

	"farebench/internal/phrase"
	"farebench/internal/table/tableerr"
)

// A FileType is known from a file's first bytes, not from its name.
type FileType uint8

// The types of file.
const (
	Text FileType = iota
	Workbook
	Parquet
	Archive // a zip archive of several files
)

// An Input is a file whose type is known from its first bytes.
type Input struct {
	Name         string
	Type         FileType
	Stream       io.Reader         // unpacked, and for text decoded
	randomAccess *io.SectionReader // nil for a pipe or a packed file
	inMemory     bool              // Section has read it whole
	stored       *counter
	depth        int         // the number of archives around the file
	members      []*zip.File // of an Archive
	packedShare  float64     // of a file in an archive: its packed size over its own; else 1
}

// A counter counts the bytes read through it.
type counter struct {
	io.Reader
	bytes atomic.Int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.bytes.Add(int64(n))
	return n, err
}

// OpenFile is os.Open with a message for the user.
func OpenFile(path string) (*os.File, error) {
	file, err := os.Open(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, tableerr.Wrap(err, path+": there is no such file. Check the name and the folder.")
	case err != nil:
		return nil, ReadError(path, err)
	}
	return file, nil
}

// ReadError explains an error that came while a file was being read.
func ReadError(name string, err error) error {
	var system *fs.PathError
	switch {
	case errors.As(err, &system):
		return fmt.Errorf("%s cannot be read: %w.", name, phrase.Cause(err))
	case errors.Is(err, errTooLarge):
		return fmt.Errorf("%s unpacks to more than %d GB, or to more than %d times its size. Unpack it, and split it by market.",
			name, maxUnpackedBytes>>30, maxUnpackedRatio)
	}
	return fmt.Errorf("%s is cut short or damaged (%w). Copy or export it again.", name, err)
}

// NewInput unpacks and decodes a file as its first bytes ask. The encoding is that of --encoding, or empty.
// A zip archive of one file stands for that file.
func NewInput(name string, r io.Reader, encodingName string) (*Input, error) {
	return newInput(name, r, encodingName, 0)
}

// newInput opens a file that lies within the given number of archives.
func newInput(name string, r io.Reader, encodingName string, depth int) (*Input, error) {
	in := &Input{Name: name, randomAccess: sectionOf(r), stored: &counter{Reader: r}, packedShare: 1, depth: depth}
	stream := bufio.NewReader(in.stored)
	head, err := stream.Peek(512)
	var unpacked io.Reader
	if hasPrefix(string(head), "\x1f\x8b") {
		if unpacked, err = gzip.NewReader(stream); err != nil {
			return nil, ReadError(name, err)
		}
	} else if hasPrefix(string(head), "BZh") && bytes.Contains(head, []byte("1AY&SY")) {
		unpacked = bzip2.NewReader(stream)
	}
	if unpacked != nil {
		in.randomAccess, stream = nil, bufio.NewReader(&limitedUnpacker{unpacked, in.stored, 0})
		head, err = stream.Peek(512)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, ReadError(name, err)
	}
	in.Stream = stream
	switch {
	case bytes.HasPrefix(head, []byte("PK\x03\x04")) || bytes.HasPrefix(head, []byte("PK\x05\x06")):
		return in.openZip(encodingName)
	case bytes.HasPrefix(head, []byte("PAR1\x15")):
		in.Type = Parquet
	case bytes.HasPrefix(head, []byte("\xd0\xcf\x11\xe0")):
		return nil, refuseCompoundFile(name, stream)
	default:
		err = in.decode(stream, head, encodingName)
		return in, err
	}
	return in, nil
}

// sectionOf gives random access to a reader that allows it.
func sectionOf(r io.Reader) *io.SectionReader {
	switch r := r.(type) {
	case *bytes.Reader:
		return io.NewSectionReader(r, 0, r.Size())
	case *os.File:
		if info, err := r.Stat(); err == nil && info.Mode().IsRegular() {
			return io.NewSectionReader(r, 0, info.Size())
		}
	}
	return nil
}

// Section gives the random access that workbooks and Parquet need, from memory if it must.
func (in *Input) Section() (*io.SectionReader, error) {
	if in.randomAccess != nil {
		return in.randomAccess, nil
	}
	data, err := in.ReadAll(MaxBookBytes, "for a workbook or Parquet file that is packed or piped. Give it as a plain file.")
	if err != nil {
		return nil, err
	}
	in.randomAccess, in.inMemory = sectionOf(bytes.NewReader(data)), true
	return in.randomAccess, nil
}

// Size is that of the stored file, once Section has been called.
func (in *Input) Size() int64 {
	if in.inMemory || in.randomAccess == nil {
		return in.BytesRead()
	}
	return in.randomAccess.Size()
}

// BytesRead is about how much of the stored file has been read.
func (in *Input) BytesRead() int64 { return int64(in.packedShare * float64(in.stored.bytes.Load())) }

// ReadAll reads the rest of the stream. Beyond the limit it gives an error that ends with the remedy.
func (in *Input) ReadAll(limit int64, remedy string) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(in.Stream, limit+1))
	if err != nil {
		return nil, ReadError(in.Name, err)
	}
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("%s is larger than %d MB, the limit %s", in.Name, limit>>20, remedy)
	}
	return data, nil
}

var errTooLarge = errors.New("too large")

// A limitedUnpacker stops a file that unpacks beyond the limits.
type limitedUnpacker struct {
	unpacked io.Reader
	packed   *counter
	bytes    int64
}

func (g *limitedUnpacker) Read(p []byte) (int, error) {
	n, err := g.unpacked.Read(p)
	if g.bytes += int64(n); g.bytes > min(maxUnpackedBytes, FreeBytes+maxUnpackedRatio*g.packed.bytes.Load()) {
		return 0, errTooLarge
	}
	return n, err
}

// BytesHeld is the size of the copy that Section keeps in memory, if it has made one.
func (in *Input) BytesHeld() int64 {
	if !in.inMemory {
		return 0
	}
	return in.randomAccess.Size()
}
