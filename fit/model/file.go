package model

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"strconv"
	"strings"

	"farebench/internal/atomicfile"
)

// formatVersion is the version of the file that docs/formats.md describes.
const formatVersion = 1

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
	Origin   Origin  `json:"origin"`
	Inputs   Inputs  `json:"inputs"`
	Segments []Entry `json:"segments"`
}

func segmentName(index int) string { return "segments/" + strconv.Itoa(index) + ".json" }
func reportName(index int) string  { return "reports/" + strconv.Itoa(index) + ".json" }

// IsModel reports whether a file that starts with these bytes is a model. It needs the first 64.
func IsModel(start []byte) bool {
	return bytes.HasPrefix(start, []byte("PK")) && len(start) > markOffset && bytes.HasPrefix(start[markOffset:], []byte(markPrefix))
}

// Open reads a model file.
func Open(path string) (*Model, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("%s cannot be read: %w. Check the name and the folder.", path, errors.Unwrap(err))
	}
	return Decode(path, data)
}

// Decode reads a model file's bytes, which it keeps. Messages call the file name.
func Decode(name string, data []byte) (*Model, error) {
	if !IsModel(data) {
		return nil, fmt.Errorf("%s is not a Farebench model. Make one with: workbench fit BOOKINGS -o MODEL", name)
	}
	members, err := readMembers(name, data)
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
	return len(c.Segments) > 0
}

func readMembers(name string, data []byte) (map[string]packed, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil || len(archive.File) == 0 {
		return nil, damaged(name)
	}
	if version, _ := strconv.Atoi(strings.TrimPrefix(archive.File[0].Name, markPrefix)); version > formatVersion {
		return nil, fmt.Errorf("%s is a model of format %d, from a newer Farebench; this one reads up to format %d. Upgrade Farebench to open it.",
			name, version, formatVersion)
	}
	sealed := len(data) - sealLength
	if string(data[sealed:]) != fmt.Sprintf(sealLayout, crc32.ChecksumIEEE(data[:sealed])) {
		return nil, damaged(name)
	}
	members := make(map[string]packed, len(archive.File))
	for _, f := range archive.File {
		start, err := f.DataOffset()
		if err != nil || start > int64(len(data)) || f.CompressedSize64 > uint64(int64(len(data))-start) {
			return nil, damaged(name)
		}
		members[f.Name] = packed{data[start:][:f.CompressedSize64], f.CRC32, f.UncompressedSize64}
	}
	return members, nil
}

func damaged(name string) error {
	return fmt.Errorf("%s is damaged: it was cut short or altered after it was saved. Copy it again, or fit the model again.", name)
}

// Save writes the model's file. An earlier file at the path stays whole until the new one is.
func (m *Model) Save(path string) error {
	return atomicfile.Write(path, m.encode)
}

func (m *Model) encode(w io.Writer) error {
	contents, err := pack(&manifest{m.Origin, m.Inputs, m.entries})
	if err != nil {
		return err
	}
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	err = errors.Join(
		archive.SetComment(strings.Repeat(" ", sealLength)),
		writeMember(archive, markPrefix+strconv.Itoa(formatVersion), packed{}),
		writeMember(archive, manifestName, contents))
	for i, part := range m.parts {
		if m.entries[i].Failure == "" {
			err = errors.Join(err, writeMember(archive, segmentName(i), part.segment), writeMember(archive, reportName(i), part.report))
		}
	}
	if err = errors.Join(err, archive.Close()); err != nil {
		return err
	}
	sealed := file.Bytes()[:file.Len()-sealLength]
	_, err = w.Write(fmt.Appendf(sealed, sealLayout, crc32.ChecksumIEEE(sealed)))
	return err
}

func writeMember(archive *zip.Writer, name string, p packed) error {
	header := zip.FileHeader{
		Name: name, Method: zip.Deflate, ReaderVersion: 20,
		CRC32: p.crc, CompressedSize64: uint64(len(p.deflated)), UncompressedSize64: p.size,
	}
	if p.size == 0 {
		header.Method = zip.Store
	}
	w, err := archive.CreateRaw(&header)
	if err == nil {
		_, err = w.Write(p.deflated)
	}
	return err
}
