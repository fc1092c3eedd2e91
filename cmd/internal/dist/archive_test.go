package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"testing"
)

var program = []member{{"workbench", 0o755, []byte("program")}}

func TestWindowsGetsAZip(t *testing.T) {
	name, data, err := platform{"windows", "arm64"}.pack("v1", program)
	if err != nil || name != "farebench-v1-windows-arm64.zip" {
		t.Fatal(name, err)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	if got, err := fs.ReadFile(archive, "farebench-v1-windows-arm64/workbench"); err != nil || string(got) != "program" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestOthersGetATarWhoseProgramCanRun(t *testing.T) {
	name, data, err := platform{"darwin", "amd64"}.pack("v1", program)
	if err != nil || name != "farebench-v1-darwin-amd64.tar.gz" {
		t.Fatal(name, err)
	}
	unpacked, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	archive := tar.NewReader(unpacked)
	header, err := archive.Next()
	if err != nil || header.Name != "farebench-v1-darwin-amd64/workbench" || header.Mode != 0o755 {
		t.Fatal(header, err)
	}
	if got, err := io.ReadAll(archive); err != nil || string(got) != "program" {
		t.Errorf("got %q, %v", got, err)
	}
}
