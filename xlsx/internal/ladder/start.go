package ladder

import (
	"strings"
	"unicode/utf8"

	"farebench/internal/table"
)

// A start is the first class of a table of fares.
type start struct {
	row, column int // the column is noColumn when the fares have no classes
	evidence    evidence
	merit       float64 // decides between two starts with the same evidence
}

const noColumn = -1

// evidence is why a column is taken for the classes, the weakest first.
type evidence int

const (
	noEvidence    evidence = iota
	bareValues             // names and numbers, or numbers alone, with no header
	otherHeaders           // the headers beside it are a fare's or markets
	classHeader            // its header says so
	classCodes             // it holds Y, B, M
	bothHeaders            // its header says so, and another says "fare"
	askedForClass          // the user says so
)

func (s start) beats(other start) bool {
	if s.evidence != other.evidence {
		return s.evidence > other.evidence
	}
	return s.merit > other.merit
}

// Limits of the search: how many rows and columns it looks at for a table's start, and how many rows it reads to
// identify the table.
const (
	searchRows    = 100
	searchColumns = 60
	sampleRows    = 40
)

// findStart looks for the next table of fares from a row on.
func (r *reader) findStart(g *grid, from int) start {
	var best start
	pastFares := false // beyond the fares of the best start, further classes are another table's
	for column := range min(g.columns, searchColumns) {
		for _, s := range []start{r.underHeader(g, from, column), r.atCodes(g, from, column)} {
			isNextTable := pastFares && best.evidence >= classCodes && (g.turned || s.evidence == best.evidence && s.row == best.row)
			if s.beats(best) && !isNextTable {
				best, pastFares = s, false
			}
		}
		pastFares = pastFares || column != best.column && g.at(best.row, column).kind == amount
	}
	if best.evidence == noEvidence {
		return bareStart(g, from)
	}
	return best
}

// underHeader finds the best header in a column that may have classes under it.
func (r *reader) underHeader(g *grid, from, column int) (best start) {
	for row := from; row < min(g.rows, from+searchRows); row++ {
		header := g.at(row, column)
		if header.kind != label && (header.kind != blank || g.hasAmount(row, column)) {
			continue
		}
		m := r.meaning(header.text)
		s := start{row: r.firstBelow(g, row, column), column: column, merit: float64(m.rank) - float64(row-from)*10}
		if s.row == g.rows || header.kind == blank && s.row > row+1 {
			continue
		}
		if s.evidence = r.evidenceOf(g, row, s, m); s.evidence != noEvidence && s.beats(best) {
			best = s
		}
	}
	return best
}

func (r *reader) evidenceOf(g *grid, header int, s start, m meaning) evidence {
	fares, markets := r.headersBeside(g, header, s.column)
	switch {
	case m == meaning{classRole, named}:
		return askedForClass
	case m.role == classRole && fares && !r.holdsHeaders(g, s):
		if m.rank == loose { // "Cabin" beside a column of codes with a header of its own kind
			return classHeader
		}
		return bothHeaders
	case m.role != classRole && !fares && !markets && !g.turned, !r.holdsClasses(g, s):
		return noEvidence
	case m.role == classRole && (m.rank > loose || markets):
		return classHeader
	case m.role == unknownRole && (fares || markets) && !g.hasAmount(header, s.column),
		g.turned && (m.role == marketRole || m.role == destinationRole):
		return otherHeaders
	}
	return noEvidence
}

// firstBelow skips the rest of a header that is merged downwards, or that has a row of units.
func (r *reader) firstBelow(g *grid, header, column int) int {
	row := header + 1
	for ; row < g.rows; row++ {
		c := g.at(row, column)
		if c.kind == blank && !g.hasAmount(row, column) || c.kind != blank && c.text == g.at(header, column).text {
			continue
		}
		break
	}
	return row
}

// headersBeside reports whether a row heads a column of fares, or of a market. A title has nothing under it.
func (r *reader) headersBeside(g *grid, row, column int) (fares, markets bool) {
	for c := range min(g.columns, searchColumns) {
		header := g.at(row, c)
		isValue := func(below cell) bool { return below.kind != blank && below.text != header.text }
		if c == column || header.kind == blank || header.text == g.at(row, column).text || !g.some(span{row + 1, row + sampleRows}, c, isValue) {
			continue
		}
		m := r.meaning(header.text)
		fares = fares || m.role == fareRole || m.role == revenueRole && fareWords.hasAny(keysOf(header.text))
		markets = markets || isMarketName(header.text)
	}
	return fares, markets
}

// labelsFrom returns the first few cells of a column that have numbers beside them.
func labelsFrom(g *grid, s start) (labels []cell) {
	for row := s.row; row < min(g.rows, s.row+sampleRows); row++ {
		if c := g.at(row, s.column); c.kind != blank && !table.IsTotal(c.text) && g.hasAmount(row, s.column) {
			labels = append(labels, c)
		}
	}
	return labels
}

// holdsHeaders reports whether what follows "Class" is the rest of a header: markets, or "Fare".
func (r *reader) holdsHeaders(g *grid, s start) bool {
	labels := labelsFrom(g, s)
	return 2*count(labels, func(c cell) bool {
		return isMarketName(c.text) || r.meaning(c.text).role > classRole && !familyWords.hasAny(keysOf(c.text))
	}) > len(labels)
}

// holdsClasses reports whether cells hold classes, and not markets, dates or headers.
func (r *reader) holdsClasses(g *grid, s start) bool {
	labels := labelsFrom(g, s)
	plausible := count(labels, func(c cell) bool {
		return c.kind == label && r.meaning(c.text).role == unknownRole && !isMarketName(c.text)
	})
	return plausible > 0 && 3*plausible >= 2*len(labels)
}

func count(cells []cell, test func(cell) bool) (n int) {
	for _, c := range cells {
		if test(c) {
			n++
		}
	}
	return n
}

// atCodes finds a run of booking classes in a column, whatever its header.
func (r *reader) atCodes(g *grid, from, column int) start {
	s := start{row: from, column: column}
	isClass := func(c cell) bool { return isCode(c.text) && r.meaning(c.text).role == unknownRole }
	for s.row < g.rows && (!isClass(g.at(s.row, column)) || !g.hasAmount(s.row, column)) {
		if s.row++; s.row > from+searchRows {
			return start{}
		}
	}
	labels := labelsFrom(g, s)
	different := make(map[string]bool)
	for _, c := range labels {
		if isClass(c) {
			different[strings.ToUpper(c.text)] = true
		}
	}
	asked := !g.turned && r.askedLetters(column) == classRole
	if !asked && (len(different) < 2 || 2*count(labels, isClass) < len(labels)) {
		return start{}
	}
	// Single letters are likelier classes than pairs, which may be countries or carriers.
	singles := count(labels, func(c cell) bool { return utf8.RuneCountInString(c.text) == 1 })
	s.evidence, s.merit = classCodes, float64(singles)/float64(len(labels)+1)+float64(len(different))/1000
	if asked {
		s.evidence = askedForClass
	}
	for s.row > from && r.mayBeClass(g, s.row-1, column) {
		s.row--
	}
	return s
}

// mayBeClass reports whether the row above the first code belongs to the table, and not to its header.
func (r *reader) mayBeClass(g *grid, row, column int) bool {
	c := g.at(row, column)
	if c.kind != label || r.meaning(c.text).role != unknownRole {
		return false
	}
	return isCode(c.text) && (g.turned || utf8.RuneCountInString(c.text) == 1) || g.hasAmount(row, column) && !hasOnlyYears(g, row)
}

func hasOnlyYears(g *grid, row int) bool {
	for column := range g.columns {
		if c := g.at(row, column); c.kind == amount && (len(c.text) != 4 || !strings.HasPrefix(c.text, "20")) {
			return false
		}
	}
	return true
}

// bareStart finds the start in a sheet that holds only fares, each with an optional name.
func bareStart(g *grid, from int) start {
	var used []int
	for column := 0; column < g.columns && len(used) <= 2; column++ {
		if g.some(span{from, g.rows}, column, func(c cell) bool { return c.kind != blank }) {
			used = append(used, column)
		}
	}
	if len(used) == 0 || len(used) > 2 {
		return start{}
	}
	s, fares := start{row: from, column: noColumn, evidence: bareValues}, used[len(used)-1]
	for s.row < g.rows && (g.at(s.row, fares).kind == blank || meaningOf(g.at(s.row, fares).text).role == fareRole) {
		s.row++
	}
	if g.at(s.row, fares).kind != amount {
		return start{}
	}
	if len(used) == 1 {
		return s
	}
	s.column = used[0]
	if !g.every(span{s.row, g.rows}, s.column, func(c cell) bool {
		return c.kind == label && meaningOf(c.text).role == unknownRole && !isMarketName(c.text)
	}) {
		return start{}
	}
	s.merit = 1
	return s
}
