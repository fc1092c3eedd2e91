package ladder

import (
	"slices"
	"strings"
)

// giveRevenues reads a row that follows a class's fares with its net revenues, and reports whether it was one.
// Such a row is headed "Y net", or has "Net" in the column where the row above has "Fare".
func (r *reader) giveRevenues(b *block, row int, entries []entry) bool {
	if len(entries) == 0 || b.rowOf(entries[len(entries)-1].fare) != row-1 || !b.hasFare(row, isAmount) {
		return false
	}
	class, text := entries[len(entries)-1].class, b.at(row, b.class).text
	rest, named := strings.CutPrefix(text, class+" ")
	isRevenues := named && meaningOf(rest).role == revenueRole
	for column := b.width.from; column < b.width.to && (text == "" || className(text) == class); column++ {
		own, above := b.at(row, column), b.at(row-1, column)
		isRevenues = isRevenues || own.kind == label && meaningOf(own.text).role == revenueRole && meaningOf(above.text).role == fareRole
	}
	for i := len(entries) - 1; isRevenues && !r.withheld[revenueRole] && i >= 0 && b.rowOf(entries[i].fare) == row-1; i-- {
		entries[i].revenue = b.at(row, b.columnOf(entries[i].fare))
	}
	return isRevenues
}

// pairRevenues reads net revenues from a second table of the same markets and classes, titled "Net revenue".
func (r *reader) pairRevenues(g *grid, entries []entry) []entry {
	title := slices.IndexFunc(g.cells, func(row []cell) bool {
		texts := slices.DeleteFunc(slices.Clone(row), func(c cell) bool { return c.kind == blank })
		texts = slices.CompactFunc(texts, func(x, y cell) bool { return x.text == y.text })
		return len(texts) == 1 && meaningOf(texts[0].text).role == revenueRole && texts[0].at.Row > entries[0].fare.at.Row
	})
	var paired []entry
	fares := make(map[[3]string]int)
	for _, e := range entries {
		key := [3]string{e.title, e.market, e.class}
		if at, found := fares[key]; found && paired[at].fare.at.Row < title && title < e.fare.at.Row && paired[at].revenue.kind == blank {
			if !r.withheld[revenueRole] {
				paired[at].revenue = e.fare
			}
			continue
		}
		fares[key], paired = len(paired), append(paired, e)
	}
	return paired
}
