// Package edits opens an exported workbook again, with what was changed in a spreadsheet program.
//
// The scenarios come from the workbook's hidden record, and each cell that differs from the record changes them.
// What cannot be taken is reported by sheet and cell.
package edits

import (
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"farebench/scenario"
	"farebench/xlsx/internal/record"
	"farebench/xlsx/internal/sheet"
)

// A reader holds the state of one import.
type reader struct {
	record   *record.Record
	exported []scenario.Scenario
	tabs     []*tab
	main     *tab           // the Scenarios sheet
	rows     map[string]int // of the Scenarios sheet, by the label that they were exported with
	labels   map[int]string
	columns  []*editedScenario
	baseline *editedScenario
	epoch    float64 // the serial number of 1 January 1970
	notices  []string
}

// An editedScenario is a scenario on the Scenarios sheet.
type editedScenario struct {
	number int // 0 for a baseline whose column was deleted
	origin int // the exported scenario that it is, or is a copy of; -1 for a new column
	scenario.Scenario
}

// Read returns the scenarios of an open workbook, and notices of what it could not take.
func Read(file *excelize.File, path string) (*scenario.File, []string, error) {
	hidden, _ := file.GetRows(record.SheetName) // record.Read says so when there are none
	rec, err := record.Read(hidden)
	if err != nil {
		return nil, nil, fmt.Errorf("%s %w", path, err)
	}
	saved, err := scenario.Decode(path, rec.File)
	if err != nil {
		return nil, nil, err
	}
	if len(saved.Scenarios) != len(rec.Columns) {
		return nil, nil, fmt.Errorf("%s is damaged. Use an earlier copy, or export it again.", path)
	}
	r := &reader{record: rec, exported: saved.Scenarios, epoch: sheet.Day(0).Number}
	if properties, err := file.GetWorkbookProps(); err == nil && properties.Date1904 != nil && *properties.Date1904 {
		const daysTo1904 = 1462
		r.epoch -= daysTo1904
	}
	if err := r.readTabs(file, path); err != nil {
		return nil, nil, err
	}
	r.findRows()
	r.findColumns(saved.Baseline)
	saved.Scenarios, saved.Baseline = nil, slices.Index(r.columns, r.baseline)
	for _, c := range r.columns {
		r.readInputs(c)
	}
	if err := r.readLadders(); err != nil {
		return nil, nil, err
	}
	for _, c := range r.columns {
		saved.Scenarios = append(saved.Scenarios, c.Scenario)
	}
	r.reportTheRest()
	return saved, r.notices, nil
}

func (r *reader) readTabs(file *excelize.File, path string) error {
	for _, name := range file.GetSheetList() {
		if name == record.SheetName || slices.Contains(r.record.Workings, name) {
			continue
		}
		if name == record.DeparturesSheet && r.record.Departures != nil {
			r.reportDepartures(file, path)
			continue
		}
		t, err := readTab(file, path, name, r.epoch)
		if err != nil && r.record.Marks[name] != nil {
			return err
		} else if err != nil { // a chart on a sheet of its own
			continue
		}
		r.tabs = append(r.tabs, t)
		if t.hasLabel(record.NumberLabel) && r.main == nil || name == record.ScenariosSheet {
			r.main = t
		}
	}
	if r.main == nil || !r.main.hasLabel(record.NumberLabel) {
		return fmt.Errorf("%s cannot be opened: its sheet %q, or the folded workings at the foot of it, were deleted or moved out of column A. "+
			"Undo that, or use an earlier copy.", path, record.ScenariosSheet)
	}
	return nil
}

func (t *tab) hasLabel(label string) bool {
	for row := range t.Rows() {
		if t.label(row+1) == label {
			return true
		}
	}
	return false
}

// findRows finds rows by their labels, so that rows can be inserted. A row with a changed label is identified by the
// row above it.
func (r *reader) findRows() {
	r.rows, r.labels = make(map[string]int), make(map[int]string)
	known := make(map[string]bool)
	for _, label := range r.record.Labels {
		known[label] = true
	}
	for row := 1; row <= r.main.Rows(); row++ {
		if label := r.main.label(row); known[label] && label != "" && r.rows[label] == 0 {
			r.rows[label], r.labels[row] = row, label
		}
	}
	above := 0
	for i, label := range r.record.Labels {
		row := above + 1
		if label != "" && r.rows[label] == 0 && r.labels[row] == "" && i+1 < len(r.record.Labels) && r.rows[r.record.Labels[i+1]] == row+1 {
			r.rows[label], r.labels[row] = row, label
			at := sheet.At{Row: row, Column: 1}
			r.notify(r.main.say(at, "%q was read as the row %q.", r.main.take(at).Text, label))
		}
		above = max(r.rows[label], above)
	}
	for _, in := range r.record.Inputs {
		if r.rows[in.Label] == 0 {
			r.notify(fmt.Sprintf("%s, sheet %q: the row %q is gone, so it keeps the values that were exported.", r.main.path, r.main.Name, in.Label))
		}
	}
}

func (r *reader) notify(notice string) { r.notices = append(r.notices, notice) }

// at is a column's cell in the row that was exported with a label. Its Row is 0 when that row is gone.
func (r *reader) at(label string, c *editedScenario) sheet.At {
	return sheet.At{Row: r.rows[label], Column: c.number}
}

func (r *reader) nameAt(c *editedScenario) sheet.At { return r.at(r.record.Labels[0], c) }

func (r *reader) findColumns(exportedBaseline int) {
	pointedAt := 0
	for number := 2; number <= r.main.columns; number++ {
		c := &editedScenario{number: number, origin: -1}
		at := r.at(record.NumberLabel, c)
		if origin := r.main.Get(at).Number; origin >= 1 && origin <= float64(len(r.exported)) {
			r.main.take(at)
			c.origin = int(origin) - 1
		} else if !r.isNewScenario(c) {
			continue
		}
		r.columns = append(r.columns, c)
		if refs := record.References(r.main.Get(r.at(record.BaselineLabel, c)).Formula); len(refs) == 1 {
			pointedAt = refs[0].First.Column
		}
	}
	// Of a baseline and its copy, the baseline is the one that the others point at.
	for _, c := range r.columns {
		if c.origin == exportedBaseline && (r.baseline == nil || c.number == pointedAt) {
			r.baseline = c
		}
	}
	if r.baseline == nil {
		r.baseline = &editedScenario{origin: exportedBaseline}
		r.columns = slices.Insert(r.columns, 0, r.baseline)
		r.notify(fmt.Sprintf("%s, sheet %q: the column of the baseline, %q, is gone. The others follow it, so it was put back as it was exported.",
			r.main.path, r.main.Name, r.exported[exportedBaseline].Name))
	}
}

// isNewScenario reports whether an inserted column holds inputs, and not remarks or differences.
func (r *reader) isNewScenario(c *editedScenario) bool {
	if r.main.Get(r.nameAt(c)).Empty() {
		return false
	}
	for row, label := range r.labels {
		at := sheet.At{Row: row, Column: c.number}
		cell := r.main.Get(at)
		input := slices.IndexFunc(r.record.Inputs, func(in record.Input) bool { return in.Label == label })
		switch {
		case cell.Empty(), at == r.nameAt(c), label == record.NoteLabel:
		case input < 0 && !r.isAsExported(r.main, at):
			return false
		case input >= 0 && cell.Formula == "" && strings.Contains(cell.Text, " ") && len(r.record.Inputs[input].Choices) == 0:
			return false
		}
	}
	return true
}
