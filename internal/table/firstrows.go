package table

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"farebench/internal/table/celltext"
	"farebench/internal/table/values"
)

// firstCells are the filled cells of a column among the first rows.
func (r *Reader) firstCells(index int) (cells []string) {
	for _, row := range r.layout.below {
		if index < len(row) && row[index] != "" {
			cells = append(cells, row[index])
		}
	}
	return cells
}

// holdsKind reports whether a column with a vague header holds what a field needs: "Day" may be full of weekdays,
// and "Departure" of dates, times or airports.
func (r *Reader) holdsKind(field, index int) bool {
	f, cells := &r.fields[field], r.firstCells(index)
	switch {
	case index >= r.width || len(cells) == 0:
		return true
	case f.Role == "origin" || f.Role == "destination":
		return slices.ContainsFunc(cells, isPlace)
	case f.Kind == Label:
		return true
	}
	c := values.NewColumn(f.Spec(), values.Formats{}, r.layout.epoch)
	c.Reset(len(cells))
	for i, cell := range cells {
		if c.Put(i, cell); !c.Empty(i) {
			return true
		}
	}
	return len(c.Errors) == 0
}

func isPlace(text string) bool {
	return utf8.RuneCountInString(text) > 2 && !strings.ContainsAny(text, "0123456789") && !celltext.IsTotal(text) && text[0] != '('
}

var airportPair = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[A-Z]{3}[-/][A-Z]{3}$`) })

// airportPairs is the first spare column of names such as FRA-LHR, and else -1.
func (r *Reader) airportPairs() int {
	for index := range r.width {
		cells := r.firstCells(index)
		others := slices.DeleteFunc(slices.Clone(cells), airportPair().MatchString)
		if 2*len(others) < len(cells) && !slices.Contains(r.indexes, index) {
			return index
		}
	}
	return -1
}

// timestamps is the column of a role if its dates carry times of day, and else -1.
// Midnight is how databases write a plain date, so it does not count.
func (r *Reader) timestamps(role string) int {
	field := r.fieldOf(role)
	if field < 0 || !r.Has(field) {
		return -1
	}
	index := r.indexes[field]
	for _, cell := range r.firstCells(index) {
		if _, serial := values.BareNumber(cell); (serial || values.HasClock(cell)) && values.ReadTime(cell)[0] > 0 {
			return index
		}
	}
	return -1
}

// findDivisor judges by the first rows whether a column is on another scale than its field, and says so.
func (r *Reader) findDivisor(field int) float64 {
	f := &r.fields[field]
	inPerCent := f.Share && r.Has(field) && strings.Contains(r.Header(field), "%")
	if !r.Has(field) || !inPerCent && f.Role != "days_to_departure" {
		return 1
	}
	var lowest, highest float64
	for _, cell := range r.firstCells(r.indexes[field]) {
		if value, err := values.ParseNumber(cell); err == nil && !strings.Contains(cell, "%") {
			lowest, highest = min(lowest, value), max(highest, value)
		}
	}
	switch size := max(highest, -lowest); {
	case !inPerCent && lowest < -1 && highest == 0:
		r.notice("%s: column %s counts up to 0, so -14 was read as 14 days to departure.", r.Name(), celltext.Quote(r.Header(field)))
		return -1
	case inPerCent && size > 1:
		r.notice("%s: column %s is in per cent, so 8 was read as 8%%.", r.Name(), celltext.Quote(r.Header(field)))
		return 100
	case inPerCent && size > 0 && r.delimiter != 0: // a workbook stores the 8% that it shows as 0.08
		r.notice("%s: column %s has no value above 1, so 0.5 was read as 50%%. For half a per cent, write 0.5%%.", r.Name(), celltext.Quote(r.Header(field)))
	}
	return 1
}
