package source

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync/atomic"

	"golang.org/x/text/encoding/unicode"

	"farebench/internal/table/tableerr"
)

type FileType uint8

const (
	Text FileType = iota
	Workbook
	Parquet
)

// An Input is a file whose kind is known from its first bytes.
type Input struct {
	Name         string
	Type         FileType
	Stream       io.Reader         // unpacked, and for text decoded
	randomAccess *io.SectionReader // nil for a pipe or a packed file
	Stored       *counter
}

// A counter counts the bytes read through it.
type counter struct {
	io.Reader
	Bytes atomic.Int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.Bytes.Add(int64(n))
	return n, err
}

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

func ReadError(name string, err error) error {
	var corrupt *fs.PathError
	switch {
	case errors.As(err, &corrupt):
		return fmt.Errorf("%s cannot be read: %w.", name, corrupt.Err)
	case errors.Is(err, errTooLarge):
		return fmt.Errorf("%s unpacks to more than %d GB, or to more than %d times its size. Unpack it, and split it by market.",
			name, maxGzipBytes>>30, maxGzipRatio)
	}
	return fmt.Errorf("%s is cut short or damaged (%w). Copy or export it again.", name, err)
}

// NewInput unpacks and decodes a file as its first bytes ask. The encoding is that of --encoding, or empty.
func NewInput(name string, r io.Reader, encodingName string) (*Input, error) {
	in := &Input{Name: name, randomAccess: sectionOf(r), Stored: &counter{Reader: r}}
	stream := bufio.NewReader(in.Stored)
	head, err := stream.Peek(512)
	if bytes.HasPrefix(head, []byte("\x1f\x8b")) {
		var unpacked *gzip.Reader
		if unpacked, err = gzip.NewReader(stream); err != nil {
			return nil, ReadError(name, err)
		}
		in.randomAccess, stream = nil, bufio.NewReader(&guardedGzip{unpacked, in.Stored, 0})
		head, err = stream.Peek(512)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, ReadError(name, err)
	}
	in.Stream = stream
	switch {
	case bytes.HasPrefix(head, []byte("PK\x03\x04")) || bytes.HasPrefix(head, []byte("PK\x05\x06")):
		in.Type = Workbook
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
	return sectionOf(bytes.NewReader(data)), err
}

// Size is that of the stored file, once section has been called.
func (in *Input) Size() int64 {
	if in.randomAccess != nil {
		return in.randomAccess.Size()
	}
	return in.Stored.Bytes.Load()
}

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

// A guardedGzip stops a file that unpacks beyond the limits.
type guardedGzip struct {
	unpacked io.Reader
	packed   *counter
	bytes    int64
}

func (g *guardedGzip) Read(p []byte) (int, error) {
	n, err := g.unpacked.Read(p)
	if g.bytes += int64(n); g.bytes > min(maxGzipBytes, FreeBytes+maxGzipRatio*g.packed.Bytes.Load()) {
		return 0, errTooLarge
	}
	return n, err
}

// refuseCompoundFile tells the two things apart that Excel keeps in its old container.
func refuseCompoundFile(name string, r io.Reader) error {
	data, _ := io.ReadAll(io.LimitReader(r, 64<<20)) // whatever could be read serves to choose the message
	stream, _ := unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().Bytes([]byte("EncryptedPackage"))
	if bytes.Contains(data, stream) {
		return fmt.Errorf("%s is protected by a password. Open it in Excel, and save a copy with no password.", name)
	}
	return fmt.Errorf("%s is a legacy Excel file (.xls). Open it in Excel, and save it as .xlsx or CSV.", name)
}
