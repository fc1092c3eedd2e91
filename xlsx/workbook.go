package xlsx

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"

	"farebench/internal/schedule"
	"farebench/internal/table"
	"farebench/scenario"
	"farebench/xlsx/internal/edits"
	"farebench/xlsx/internal/export"
	"farebench/xlsx/internal/record"
)

// Export writes scenarios as a workbook whose formulas go on working without Farebench. The data table and the
// flight's horizon are those of the selected scenario. An earlier file at the path stays whole until the new one is.
func Export(path string, scenarios *scenario.Sheet, selected int) error {
	return save(path, scenarios, selected, nil)
}

// ExportDepartures is Export for scenarios that were applied to flights. The workbook opens on an overview for a
// manager, whose totals are formulas over a sheet of the departures.
func ExportDepartures(path string, flights *schedule.Results, selected int) error {
	return save(path, flights.Sheet, selected, flights)
}

func save(path string, scenarios *scenario.Sheet, selected int, flights *schedule.Results) error {
	if selected < 0 || selected >= scenarios.Len() {
		return fmt.Errorf("there is no scenario at place %d. Select one from 0 to %d.", selected, scenarios.Len()-1)
	}
	book, err := export.Workbook(path, scenarios, selected, flights)
	if err != nil {
		return err
	}
	return book.Save(path)
}

// Import opens an exported workbook with the edits made in a spreadsheet program. The notices name, by sheet and
// cell, each edit that could not be taken. Go on as with a file from scenario.Read.
func Import(path string) (saved *scenario.File, notices []string, err error) {
	file, err := table.OpenWorkbook(path)
	if err != nil {
		return nil, nil, err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	if !isExported(file.GetSheetList()) {
		return nil, nil, fmt.Errorf("%s is not a workbook that Farebench exported. Make one with: workbench export -o BOOK.xlsx", path)
	}
	return edits.Read(file, path)
}

// IsWorkbook reports whether a file is for Import, as opposed to a ladder or bookings. It reads only the sheets' names.
func IsWorkbook(path string) bool {
	const mostIndexBytes = 16 << 20
	archive, err := zip.OpenReader(path)
	if err != nil {
		return false
	}
	defer func() { _ = archive.Close() }()
	part, err := archive.Open("xl/workbook.xml")
	if err != nil {
		return false
	}
	var index struct {
		Sheets []struct {
			Name string `xml:"name,attr"`
		} `xml:"sheets>sheet"`
	}
	_ = xml.NewDecoder(io.LimitReader(part, mostIndexBytes)).Decode(&index) // the code that opens the file reports the damage
	var names []string
	for _, s := range index.Sheets {
		names = append(names, s.Name)
	}
	return isExported(names)
}

// isExported also recognises a workbook whose hidden sheet was deleted, so that Import can report that.
func isExported(sheets []string) bool {
	has := func(name string) bool { return slices.Contains(sheets, name) }
	return has(record.SheetName) || has(record.ScenariosSheet) && has("Summary") && has("Source") && has("Curves")
}
