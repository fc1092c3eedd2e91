package bookings_test

import (
	"archive/zip"
	"bytes"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"farebench/fit/bookings"
)

type folder = map[string]string

func zipped(t *testing.T, files folder) string {
	t.Helper()
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		member, err := w.Create(name)
		if err == nil {
			_, err = io.WriteString(member, files[name])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return archive.String()
}

func TestNoPartOfAFolderIsLostOrReadTwice(t *testing.T) {
	t.Parallel()
	const (
		header     = "market,price,bookings\n"
		a, b, c    = header + "A,1,1\n", header + "B,2,1\n", header + "C,3,1\n"
		headerless = "A,2026-01-15,5,1\nA,2026-01-16,6,0\n"
		log        = "_delta_log/0000000000000000000"
	)
	archive := zipped(t, folder{"b.csv": b})
	for name, test := range map[string]struct {
		files               folder
		rows, notice, fault string
	}{
		"zipped part":    {files: folder{"b.csv.zip": archive}, rows: "A 1 1, B 2 1"},
		"several parts":  {files: folder{"z.zip": zipped(t, folder{"b.csv": b, "in/c.csv": c, "read me.txt": "Hello"})}, rows: "A 1 1, B 2 1, C 3 1", notice: "read me.txt"},
		"partitions":     {files: folder{"z.zip": zipped(t, folder{"market=B/0": "price,pax\n2,1\n", `market=C\0`: "price,pax\n3,1\n"})}, rows: "A 1 1, B 2 1, C 3 1"},
		"other archive":  {files: folder{"z.zip": zipped(t, folder{"map.png": "x"})}, rows: "A 1 1", notice: "1 file with no price and bookings: z.zip"},
		"set aside":      {files: folder{"_old/b.csv": b, "c.csv.bak": c, "_SUCCESS": ""}, rows: "A 1 1", notice: "2 files by name: _old"},
		"cut archive":    {files: folder{"b.zip": archive[:len(archive)-30]}, fault: "b.zip is cut short"},
		"7-Zip":          {files: folder{"b.7z": "7z\xbc\xaf\x27\x1c"}, fault: "b.7z is packed in another way"},
		"unknown codec":  {files: folder{"b.csv.snappy": "\x01\x02\x03\x04\x05"}, fault: "b.csv.snappy is a binary file"},
		"web page":       {files: folder{"b.xls": "<html><table>"}, fault: "b.xls is a web page"},
		"no header":      {files: folder{"part-1": headerless}, fault: "part-1 has rows of data, but no header"},
		"none in a zip":  {files: folder{"z.zip": zipped(t, folder{"0": b, "1": headerless})}, fault: "z.zip/1 has rows of data, but no header"},
		"Delta in a zip": {files: folder{"z.zip": zipped(t, folder{"b.parquet": b, log + "0.json": "{}"})}, fault: "Unpack it"},
		"Delta": {rows: "A 1 1, C 3 1", notice: "Left out 1 file that the Delta log", files: folder{
			"t/b.parquet": b, "t/c.parquet": c, "t/" + log + "0.json": `{"add":{"path":"b.parquet"}}`,
			"t/" + log + "1.json": `{"remove":{"path":"b.parquet"}} {"add":{"path":"c.parquet"}}`,
		}},
	} {
		t.Run(name, func(t *testing.T) {
			root := t.TempDir()
			test.files["a.csv"] = a
			for name, text := range test.files {
				write(t, filepath.Join(root, name), text)
			}
			set, err := bookings.Read(t.Context(), []string{root}, bookings.Options{}, nil)
			if err != nil || test.fault != "" {
				if err == nil || test.fault == "" || !strings.Contains(err.Error(), test.fault) {
					t.Errorf("got the error %v; want %q", err, test.fault)
				}
				return
			}
			rows, notices := strings.Join(rowsOf(set), ", "), strings.Join(set.Notices, "\n")
			if rows != test.rows || !strings.Contains(notices, test.notice) {
				t.Errorf("got %s, and the notices %s", rows, notices)
			}
		})
	}
}
