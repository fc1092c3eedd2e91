package table

import (
	"bytes"
	"io"

	"farebench/internal/table/source"
	"farebench/internal/table/source/text"
	"farebench/internal/table/source/workbook"
	"farebench/internal/table/tableerr"
)

// ReadSheets reads a small file whole: every worksheet, or the one that the options name. Text makes one sheet.
func ReadSheets(path string, o Options) ([]*Sheet, error) {
	file, err := source.OpenFile(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // only read from
	return readSheets(path, file, o)
}

// ParseSheets is ReadSheets for pasted text or other bytes. The name is used in messages.
func ParseSheets(name string, data []byte, o Options) ([]*Sheet, error) {
	return readSheets(name, bytes.NewReader(data), o)
}

func readSheets(name string, r io.Reader, o Options) ([]*Sheet, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	in, err := source.NewInput(name, r, o.Encoding)
	if err != nil {
		return nil, err
	}
	switch in.Type {
	case source.Workbook:
		return workbook.Read(in, o.workbook())
	case source.Archive:
		return nil, tableerr.Wrap(ErrNoHeader, severalFiles(name, in.Members()))
	case source.Parquet:
		return nil, tableerr.Wrap(ErrNoHeader, name+" is a Parquet file, which can be used for bookings only. Save this table as CSV or .xlsx.")
	}
	data, err := in.ReadAll(source.MaxWholeText, "for a table that is read whole. Keep only the table in it.")
	if err != nil {
		return nil, err
	}
	sheet, err := text.ParseSheet(in.Name, string(data), o.formats())
	if err != nil {
		return nil, err
	}
	sheet.Text = string(data)
	return []*Sheet{sheet}, nil
}
