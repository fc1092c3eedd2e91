package table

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

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

type container uint8

const (
	delimited container = iota
	workbook
	parquetFile
)

// An input is a file whose kind is known from its first bytes.
type input struct {
	name      string
	container container
	stream    io.Reader         // unpacked, and for text decoded
	whole     *io.SectionReader // nil for a pipe or a packed file
	stored    *counter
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

func openFile(path string) (*os.File, error) {
	file, err := os.Open(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, wrapCause(err, path+": there is no such file. Check the name and the folder.")
	case err != nil:
		return nil, readError(path, err)
	}
	return file, nil
}

func readError(name string, err error) error {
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

// openInput unpacks and decodes a file as its first bytes ask. The encoding is that of --encoding, or empty.
func openInput(name string, r io.Reader, encodingName string) (*input, error) {
	in := &input{name: name, whole: sectionOf(r), stored: &counter{Reader: r}}
	stream := bufio.NewReader(in.stored)
	head, err := stream.Peek(512)
	if bytes.HasPrefix(head, []byte("\x1f\x8b")) {
		var unpacked *gzip.Reader
		if unpacked, err = gzip.NewReader(stream); err != nil {
			return nil, readError(name, err)
		}
		in.whole, stream = nil, bufio.NewReader(&guardedGzip{unpacked, in.stored, 0})
		head, err = stream.Peek(512)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, readError(name, err)
	}
	in.stream = stream
	switch {
	case bytes.HasPrefix(head, []byte("PK\x03\x04")) || bytes.HasPrefix(head, []byte("PK\x05\x06")):
		in.container = workbook
	case bytes.HasPrefix(head, []byte("PAR1\x15")):
		in.container = parquetFile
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

// section gives the random access that workbooks and Parquet need, from memory if it must.
func (in *input) section() (*io.SectionReader, error) {
	if in.whole != nil {
		return in.whole, nil
	}
	data, err := in.readAll(maxBookBytes, "for a workbook or Parquet file that is packed or piped. Give it as a plain file.")
	return sectionOf(bytes.NewReader(data)), err
}

// size is that of the stored file, once section has been called.
func (in *input) size() int64 {
	if in.whole != nil {
		return in.whole.Size()
	}
	return in.stored.bytes.Load()
}

func (in *input) readAll(limit int64, remedy string) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(in.stream, limit+1))
	if err != nil {
		return nil, readError(in.name, err)
	}
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("%s is larger than %d MB, the limit %s", in.name, limit>>20, remedy)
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
	if g.bytes += int64(n); g.bytes > min(maxGzipBytes, freeBytes+maxGzipRatio*g.packed.bytes.Load()) {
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

// namedEncoding gives nil for no name.
func namedEncoding(name string) (encoding.Encoding, error) {
	if name == "" {
		return nil, nil
	}
	if usual, ok := map[string]string{
		"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "utf16": "utf-16", "latin-1": "latin1",
	}[name]; ok {
		name = usual
	}
	named, err := htmlindex.Get(name)
	if err != nil {
		return nil, fmt.Errorf("--encoding takes a name such as utf-8, windows-1252, windows-1251, shift_jis or gbk, not %q.", name)
	}
	return named, nil
}

// decode turns the stream into UTF-8. Windows-1252 is left as it is, since only the few cells that need it are mended.
func (in *input) decode(stream *bufio.Reader, head []byte, name string) error {
	chosen, _ := namedEncoding(name) // checked already
	zeros := [2]int{}
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch start := string(head); {
	case hasPrefix(start, "\xef\xbb\xbf"):
		_, err := stream.Discard(3)
		return err
	case hasPrefix(start, "\xff\xfe\x00\x00", "\x00\x00\xfe\xff"):
		chosen = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case hasPrefix(start, "\xff\xfe", "\xfe\xff"), zeros[1] > len(head)/4 && zeros[0] <= len(head)/32:
		chosen = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeros[0] > len(head)/4 && zeros[1] <= len(head)/32:
		chosen = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		if what := foreignKind(head); what != "" {
			return wrapCause(ErrNoHeader, fmt.Sprintf("%s is %s, not a table. Save the table as CSV, .xlsx or Parquet.", in.name, what))
		}
	}
	if chosen != nil {
		in.stream = transform.NewReader(stream, chosen.NewDecoder())
	}
	return nil
}

func hasPrefix(text string, prefixes ...string) bool {
	for _, prefix := range prefixes {
		if len(text) >= len(prefix) && text[:len(prefix)] == prefix {
			return true
		}
	}
	return false
}

// foreignKind names a file that is plainly no delimited text.
func foreignKind(head []byte) string {
	start := string(bytes.ToLower(bytes.TrimSpace(head)))
	controls := 0
	for _, b := range head {
		if b > 0 && b < '\t' || b > '\r' && b < 0x1a {
			controls++
		}
	}
	switch {
	case hasPrefix(start, "%pdf"):
		return "a PDF"
	case hasPrefix(start, "<?xml", "<!doctype", "<html", "<table"):
		return "a web page or XML"
	case hasPrefix(start, `{"`, "{\n", "{\r", "[{", "[\n"):
		return "JSON"
	case controls > len(head)/50+1:
		return "a binary file"
	}
	return ""
}
