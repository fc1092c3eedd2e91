package model

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"runtime"
	"strconv"
	"strings"

	"farebench/internal/phrase"
	"farebench/internal/sensitivity"
)

// formatVersion is the version of the file that docs/formats.md describes.
const formatVersion = 2

const (
	// The first member is empty. Its name, at a fixed place in the file, marks a model and gives its version.
	markPrefix   = "farebench-model-"
	markOffset   = 30
	manifestName = "manifest.json"
	// The archive's comment is a checksum of all that stands before it.
	sealLayout = "crc32:%08x"
	sealLength = len("crc32:") + 8
)

type manifest struct {
	Origin   Origin             `json:"origin"`
	Inputs   Inputs             `json:"inputs"`
	Segments []Entry            `json:"segments"`
	Table    *sensitivity.Table `json:"sensitivities,omitempty"`
}

func segmentName(index int) string { return "segments/" + strconv.Itoa(index) + ".json" }
func reportName(index int) string  { return "reports/" + strconv.Itoa(index) + ".json" }

// IsModel reports whether a file that starts with these bytes is a model. It needs the first 64.
func IsModel(start []byte) bool {
	return bytes.HasPrefix(start, []byte("PK")) && len(start) > markOffset && bytes.HasPrefix(start[markOffset:], []byte(markPrefix))
}

// heldOpenFrom is the size from which a model's segments are read from its file as they are needed.
const heldOpenFrom = 8 << 20

// Open reads a model file. A large one stays open for as long as the model is in use. Saving over it does no harm,
// since a save makes a new file; but Windows would refuse that save, so there the file is read whole.
func Open(path string) (*Model, error) {
	unreadable := func(err error) error {
		return fmt.Errorf("%s cannot be read: %w. Check the name and the folder.", path, phrase.Cause(err))
	}
	info, err := os.Stat(path)
	if err != nil || info.Size() < heldOpenFrom || runtime.GOOS == "windows" {
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, unreadable(err)
		}
		return Decode(path, data)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, unreadable(err)
	}
	if info, err = file.Stat(); err != nil { // again, as a save may have come between
		return nil, errors.Join(unreadable(err), file.Close())
	}
	m, err := read(path, file, info.Size())
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return m, nil
}

// Decode reads a model file's bytes, which it keeps. Messages call the file name.
func Decode(name string, data []byte) (*Model, error) {
	return read(name, bytes.NewReader(data), int64(len(data)))
}

func read(name string, file io.ReaderAt, size int64) (*Model, error) {
	start := make([]byte, 64)
	if n, _ := file.ReadAt(start, 0); !IsModel(start[:n]) {
		return nil, fmt.Errorf("%s is not a Farebench model. Make one with: workbench fit BOOKINGS -o MODEL", name)
	}
	members, err := readMembers(name, file, size)
	if err != nil {
		return nil, err
	}
	var contents manifest
	if err := unpack(members[manifestName], &contents); err != nil || !contents.valid() {
		return nil, damaged(name)
	}
	m := &Model{Origin: contents.Origin, Inputs: contents.Inputs, name: name, entries: contents.Segments}
	for i := range m.entries {
		m.parts = append(m.parts, &storedPart{segment: members[segmentName(i)], report: members[reportName(i)]})
	}
	m.index()
	m.setTable(contents.Table)
	return m, nil
}

func (c *manifest) valid() bool {
	for _, entry := range c.Segments {
		for _, level := range entry.Key.Levels {
			if c.Inputs.factor(level.Factor) < 0 {
				return false
			}
		}
	}
	return len(c.Segments) > 0 && (c.Table == nil || c.Table.Valid())
}

func readMembers(name string, file io.ReaderAt, size int64) (map[string]packed, error) {
	archive, err := zip.NewReader(file, size)
	if err != nil || len(archive.File) == 0 {
		return nil, damaged(name)
	}
	if version, _ := strconv.Atoi(strings.TrimPrefix(archive.File[0].Name, markPrefix)); version > formatVersion {
		return nil, fmt.Errorf("%s is a model of format %d, from a newer Farebench; this one reads up to format %d. Upgrade Farebench to open it.",
			name, version, formatVersion)
	}
	checksum := crc32.NewIEEE()
	_, err = io.CopyBuffer(checksum, io.NewSectionReader(file, 0, size-int64(sealLength)), make([]byte, min(size, 256<<10)))
	if err != nil || archive.Comment != fmt.Sprintf(sealLayout, checksum.Sum32()) {
		return nil, damaged(name)
	}
	members := make(map[string]packed, len(archive.File))
	for _, f := range archive.File {
		members[f.Name] = packed{f.OpenRaw, f.CompressedSize64, f.UncompressedSize64, f.CRC32}
	}
	return members, nil
}

func damaged(name string) error {
	return fmt.Errorf("%s is damaged: it was cut short or altered after it was saved. Copy it again, or fit the model again.", name)
}
