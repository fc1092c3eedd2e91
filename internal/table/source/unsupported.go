package source

import (
	"bytes"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"

	"farebench/internal/table/tableerr"
)

// refuseOtherFormat gives an error for a file that is not text, and nil for text.
func refuseOtherFormat(name string, head []byte) error {
	const tarMarkAt = 257
	start := string(head)
	switch {
	case hasPrefix(start, "7z\xbc\xaf", "Rar!\x1a", "\xfd7zXZ", "\x28\xb5\x2f\xfd", "\x04\x22\x4d\x18"),
		len(start) > tarMarkAt && hasPrefix(start[tarMarkAt:], "ustar\x00", "ustar  \x00"):
		return fmt.Errorf("%s is packed in another way than zip, gzip or bzip2. Unpack it, and give the files inside.", name)
	case hasPrefix(start, "Obj\x01", "ARROW1\x00"), hasPrefix(start, "ORC") && foreignKind(head) != "":
		return fmt.Errorf("%s is an Avro, Arrow or ORC file. Export the table as Parquet or CSV.", name)
	}
	if what := foreignKind(head); what != "" {
		return wrapNotTable(name, what)
	}
	return nil
}

// wrapNotTable wraps ErrNoHeader, so that a folder's other files can be passed over.
// It does not if the name suggests a table, as april.csv.snappy does: that is a part of the data which cannot be read.
func wrapNotTable(name, what string) error {
	err := fmt.Errorf("%s is %s, not a table. Save the table as CSV, .xlsx or Parquet.", name, what)
	endings := strings.Split(strings.ToLower(filepath.Base(name)), ".")[1:]
	if slices.ContainsFunc(endings, func(ending string) bool {
		return slices.Contains([]string{"csv", "tsv", "xls", "xlsx", "parquet"}, ending)
	}) {
		return err
	}
	return tableerr.Wrap(tableerr.ErrNoHeader, err.Error())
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

// refuseCompoundFile tells a legacy .xls file from an encrypted workbook. Both are OLE compound files.
func refuseCompoundFile(name string, r io.Reader) error {
	data, _ := io.ReadAll(io.LimitReader(r, 64<<20)) // whatever could be read serves to choose the message
	stream, _ := unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().Bytes([]byte("EncryptedPackage"))
	if bytes.Contains(data, stream) {
		return fmt.Errorf("%s is protected by a password. Open it in Excel, and save a copy with no password.", name)
	}
	return fmt.Errorf("%s is a legacy Excel file (.xls). Open it in Excel, and save it as .xlsx or CSV.", name)
}
