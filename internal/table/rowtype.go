package table

import (
	"slices"
	"strings"

	"farebench/internal/table/celltext"
	"farebench/internal/table/values"
)

// A nonDataRow is a row that holds no data, and is not empty.
type nonDataRow struct {
	row    int
	kind   rowType
	text   string
	faults []rowError // what is wrong with a note, should it turn out to stand among the data
}

type rowType uint8

const (
	dataRow rowType = iota
	emptyRow
	totalRow
	headerRow // the header again, as in files joined end to end
	pageRow   // a title again, or a page number
	noteRow   // units or a footer
)

// classify tells what a suspect row is, from its cells and the number of them that could not be read.
func (b *Block) classify(row int, texts []string, faults int, p *plan) rowType {
	first := slices.IndexFunc(texts, func(text string) bool { return text != "" })
	switch {
	case len(texts) == 0:
		return dataRow
	case first < 0, celltext.IsRuler(texts...):
		return emptyRow
	case (faults > 0 || !b.hasValue(row, p.isRequired)) && p.isPageLine(texts):
		return pageRow
	case b.isTotal(row, texts, first, p):
		return totalRow
	case faults > 0 && !slices.ContainsFunc(texts, func(text string) bool { return !values.IsUnit(text) }):
		return noteRow
	}
	cells := celltext.CountFilled(texts)
	prose := strings.ContainsAny(texts[first], " :`#") && !celltext.IsDigit(texts[first][0])
	if b.hasValue(row, nil) {
		if prose && cells == 2 && p.width > 4 && p.needsValue && !b.hasValue(row, p.isRequired) { // Exported on, 2026-01-15
			return noteRow
		}
		return dataRow
	}
	if p.repeatsHeader(texts) {
		return headerRow
	}
	for field, index := range p.indexes {
		if index >= 0 && index < len(texts) && celltext.EqualsAny(texts[index], p.fields[field].Blanks) {
			return dataRow
		}
	}
	sparse := 2*cells <= p.width && (faults > 0 || p.needsValue)
	if sparse || faults > 1 || prose && cells == 1 && p.width > 2 && (len(texts) < p.width || strings.ContainsAny(texts[first], ":`#")) {
		return noteRow
	}
	return dataRow
}

// repeatsHeader reports whether a row has the header's names in all the columns that are used.
func (p *plan) repeatsHeader(texts []string) (repeats bool) {
	for _, index := range p.indexes {
		if index < 0 || index >= p.width {
			continue
		}
		if index >= len(texts) || celltext.Key(texts[index]) != celltext.Key(p.headers[index]) {
			return false
		}
		repeats = true
	}
	return repeats
}

// pageWords are the letters of a page number such as "Page 2 of 9".
var pageWords = []string{"page", "pageof", "pagesur", "seite", "seitevon", "pagina", "paginade"}

// looksLikeData reports whether a row has numbers where the table's first row of data has them.
func (p *plan) looksLikeData(texts []string) bool {
	return celltext.SharedNumbers(texts, p.firstData) > 1
}

// isPageLine reports whether a row is a page number, or repeats a title in all but its numbers.
func (p *plan) isPageLine(texts []string) bool {
	letters := celltext.Letters(texts)
	return (slices.Contains(p.titles, letters) || slices.Contains(pageWords, letters)) && !p.looksLikeData(texts)
}

// isTotal reports whether a row is a total. A label that may be a name, such as "Total Wine", counts only in a row
// that lacks a required cell or a date.
func (b *Block) isTotal(row int, texts []string, first int, p *plan) bool {
	marked, gaps := -1, false
	if celltext.IsTotal(texts[first]) {
		marked = first
	}
	for field, c := range b.columns {
		if c == nil {
			continue
		}
		if index := p.indexes[field]; index < len(texts) && (c.Empty(row) || c.Spec.Kind == Label) && celltext.IsTotal(texts[index]) {
			marked = index
		}
		gaps = gaps || c.Empty(row) && (p.fields[field].Required || c.Spec.Kind == Date || c.Spec.Kind == Time)
	}
	if marked < 0 {
		return false
	}
	above := ""
	if cells := b.chunk.Texts(nil, max(row-1, 0)); marked < len(cells) {
		above = cells[marked]
	}
	return gaps || celltext.IsSurelyTotal(texts[marked], above)
}
