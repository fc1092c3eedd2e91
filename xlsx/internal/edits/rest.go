package edits

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"farebench/internal/phrase"
	"farebench/internal/safetext"
	"farebench/xlsx/internal/record"
	"farebench/xlsx/internal/sheet"
)

// isAsExported reports whether export wrote such a cell: in the same row on the Scenarios sheet, anywhere on another.
func (r *reader) isAsExported(t *tab, at sheet.At) bool {
	name, label := t.Name, ""
	if t == r.main {
		name, label = record.ScenariosSheet, r.labels[at.Row]
	}
	if cell := t.Get(at); t.lastInput > 0 && at.Column > t.lastInput && cell.IsNumber && cell.Formula == "" {
		return false
	}
	_, found := slices.BinarySearch(r.record.Marks[name], record.ContentOf(t.Get(at), nil).Mark(label))
	return found
}

// reportTheRest names every cell that was written in a spreadsheet program, and that import has not taken.
func (r *reader) reportTheRest() {
	for _, t := range r.tabs {
		place := safetext.Line(fmt.Sprintf("%s, sheet %q", t.path, t.Name))
		if t != r.main && r.record.Marks[t.Name] == nil {
			if t.Rows() > 0 {
				r.notify(place + " was added or renamed. It stays in this file, and a new export will not have it.")
			}
			continue
		}
		r.reportCells(t, place)
		comments, _ := t.file.GetComments(t.Name) // comments that cannot be read hold nothing to report
		var commented []string
		for _, comment := range comments {
			commented = append(commented, comment.Cell)
		}
		if len(commented) > 0 {
			r.notify(fmt.Sprintf("%s, %s: comments are not read, and a new export will not have them.", place, cellList(commented)))
		}
	}
}

// reportDepartures names the rows of the Departures sheet that were typed into. Sorting and filtering change none.
func (r *reader) reportDepartures(file *excelize.File, path string) {
	rows, _ := file.GetRows(record.DeparturesSheet) // a sheet that cannot be read holds nothing to report
	var edited []string
	for i, row := range rows {
		if i+1 < r.record.Departures.Header || r.record.Departures.Has(row) {
			continue
		}
		for k, value := range row {
			if len(value) >= len(time.DateOnly) { // a flight's name may be a time, and is text
				row[k] = asSerial(value, r.epoch)
			}
		}
		if !r.record.Departures.Has(row) {
			edited = append(edited, strconv.Itoa(i+1))
		}
	}
	if len(edited) > 0 {
		r.notify(safetext.Line(fmt.Sprintf("%s, sheet %q: what was typed in row %s was not read. Make decisions on flights in Farebench.",
			path, record.DeparturesSheet, phrase.Some(edited, 8))))
	}
}

func (r *reader) reportCells(t *tab, place string) {
	const mostExplained = 5
	var rest []string
	explained := 0
	for at, cell := range t.Cells() {
		isResult := t == r.main && r.labels[at.Row] != "" && slices.ContainsFunc(r.columns, func(c *editedScenario) bool { return c.number == at.Column })
		switch {
		case t.taken[at] || r.isAsExported(t, at):
		case explained == mostExplained:
			rest = append(rest, at.String())
		case isResult:
			explained++
			r.notify(t.say(at, "%s was typed over with %s. It is not an input, so the workbench calculates it again.", r.labels[at.Row], typed(cell)))
		default:
			explained++
			r.notify(t.say(at, "%s is not an input, and was not read.", typed(cell)))
		}
	}
	if len(rest) > 0 {
		r.notify(fmt.Sprintf("%s, %s: no inputs either, and not read.", place, cellList(rest)))
	}
}

func typed(cell sheet.Cell) string {
	const longest = 40
	text := shown(cell)
	if cell.Formula != "" {
		text = "=" + cell.Formula
	}
	return `"` + phrase.Shortened(text, longest) + `"`
}

func cellList(cells []string) string {
	const most = 20
	switch {
	case len(cells) == 1:
		return "cell " + cells[0]
	case len(cells) > most:
		return fmt.Sprintf("cells %s and %d more up to %s", strings.Join(cells[:most], ", "), len(cells)-most, cells[len(cells)-1])
	}
	return "cells " + strings.Join(cells, ", ")
}
