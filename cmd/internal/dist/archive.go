package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"time"
)

type member struct {
	name string
	mode fs.FileMode
	data []byte
}

// memberTime is fixed so that the same source gives the same checksums.
var memberTime = time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)

// pack returns the kind of archive that the platform opens unaided. It unpacks to one folder of its own name.
func (p platform) pack(version string, members []member) (name string, data []byte, err error) {
	name = fmt.Sprintf("farebench-%s-%s-%s", version, p.system, p.processor)
	write, extension := writeTarGzip, ".tar.gz"
	if p.system == "windows" {
		write, extension = writeZip, ".zip"
	}
	var archive bytes.Buffer
	err = write(&archive, name+"/", members)
	return name + extension, archive.Bytes(), err
}

func writeTarGzip(w io.Writer, prefix string, members []member) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	for _, m := range members {
		header := tar.Header{Name: prefix + m.name, Mode: int64(m.mode), Size: int64(len(m.data)), ModTime: memberTime}
		if err := archive.WriteHeader(&header); err != nil {
			return err
		}
		if _, err := archive.Write(m.data); err != nil {
			return err
		}
	}
	return errors.Join(archive.Close(), compressed.Close())
}

func writeZip(w io.Writer, prefix string, members []member) error {
	archive := zip.NewWriter(w)
	for _, m := range members {
		header := zip.FileHeader{Name: prefix + m.name, Method: zip.Deflate, Modified: memberTime}
		header.SetMode(m.mode)
		file, err := archive.CreateHeader(&header)
		if err != nil {
			return err
		}
		if _, err := file.Write(m.data); err != nil {
			return err
		}
	}
	return archive.Close()
}
