//go:build unix

package main

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
)

// eachRow visits the lines of a generated file, which has no quoted cells.
func eachRow(path string, visit func(header, row []byte) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // only read
	lines := bufio.NewScanner(file)
	lines.Scan()
	header := bytes.Clone(lines.Bytes())
	for lines.Scan() {
		if err := visit(header, lines.Bytes()); err != nil {
			return err
		}
	}
	return lines.Err()
}

// readRecords reads a small CSV file, as one map from header to cell for each row.
func readRecords(path string) (records []map[string]string, err error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil || len(rows) == 0 {
		return nil, fmt.Errorf("%s holds no table: %w", path, err)
	}
	for _, row := range rows[1:] {
		record := map[string]string{}
		for i, header := range rows[0] {
			record[header] = row[i]
		}
		records = append(records, record)
	}
	return records, nil
}

// countFilled counts the rows that have something in a column.
func countFilled(path, column string) (count int, err error) {
	file, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	defer file.Close() //nolint:errcheck // only read
	reader := csv.NewReader(file)
	reader.ReuseRecord = true
	record, err := reader.Read()
	at := slices.Index(record, column)
	if err != nil || at < 0 {
		return 0, fmt.Errorf("%s has no column %s", path, column)
	}
	for {
		if record, err = reader.Read(); errors.Is(err, io.EOF) {
			return count, nil
		} else if err != nil {
			return count, err
		}
		if record[at] != "" {
			count++
		}
	}
}

type csvFile struct {
	file     *os.File
	buffered *bufio.Writer
}

func createCSV(path string, header []byte) (*csvFile, error) {
	file, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	f := &csvFile{file, bufio.NewWriterSize(file, 1<<16)}
	f.add(header)
	return f, nil
}

func (f *csvFile) add(row []byte) {
	_, _ = f.buffered.Write(row) // the writer keeps its first error for close
	_ = f.buffered.WriteByte('\n')
}

func (f *csvFile) close() error {
	return errors.Join(f.buffered.Flush(), f.file.Close())
}
