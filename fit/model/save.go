package model

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"strconv"
	"strings"

	"farebench/internal/atomicfile"
)

// Save writes the model's file. An earlier file at the path stays whole until the new one is.
func (m *Model) Save(path string) error {
	return atomicfile.Write(path, m.encode)
}

func (m *Model) encode(w io.Writer) error {
	contents, err := pack(&manifest{m.Origin, m.Inputs, m.entries, m.table})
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
		if err == nil && m.entries[i].Failure == "" {
			err = errors.Join(writeMember(archive, segmentName(i), part.segment), writeMember(archive, reportName(i), part.report))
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
	const firstOfJanuary1980 = 1<<5 | 1 // zip's earliest date: the same model is then always the same bytes
	header := zip.FileHeader{Name: name, ReaderVersion: 20, CRC32: p.crc, CompressedSize64: p.deflatedSize, UncompressedSize64: p.size}
	header.ModifiedDate = firstOfJanuary1980 //nolint:staticcheck // CreateRaw reads no other date
	if p.size > 0 {
		header.Method = zip.Deflate
	}
	w, err := archive.CreateRaw(&header)
	if err != nil || p.size == 0 {
		return err
	}
	deflated, err := p.deflated()
	if err == nil {
		_, err = io.Copy(w, deflated)
	}
	return err
}
