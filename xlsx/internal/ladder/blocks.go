package ladder

import (
	"cmp"

	"farebench/internal/table"
)

// A finding is the fares of one sheet.
type finding struct {
	grid     *grid
	evidence evidence
	entries  []entry
	first    *block
	notices  []string
	err      error
}

// readSheet finds which way a sheet's classes run, and reads each table of fares on it.
func (r *reader) readSheet(s *table.Sheet) finding {
	r.notices = nil
	if err := r.splitText(s); err != nil {
		return finding{grid: &grid{sheet: s}, evidence: bothHeaders, err: err}
	}
	spellOutEnds(s)
	g := newGrid(s)
	first := r.findStart(g, 0)
	if across := r.findStart(g.transposed(), 0); runsAcross(g.transposed(), across, first) {
		g, first = g.transposed(), across
	}
	f := finding{grid: g, evidence: first.evidence}
	for from, next := 0, first; next.evidence != noEvidence && f.err == nil; {
		above := span{from, next.row}
		end := r.endOfBody(g, next)
		for _, b := range r.sideBySide(g, next, above, span{next.row, end}) {
			f.err = cmp.Or(f.err, r.readBlock(b, &f))
		}
		if end == g.rows {
			break
		}
		// The next table's title stands between this one's last fare and the next header.
		for from = end; from > next.row+1 && !g.hasAmount(from-1, next.column); {
			from--
		}
		if next = r.findStart(g, from); next.row <= end {
			break
		}
	}
	if f.err == nil && len(f.entries) > 0 {
		r.noticeUnread(g, f.entries)
		f.entries = r.pairRevenues(g, f.entries)
	}
	f.notices = r.notices
	return f
}

// runsAcross reports whether the transposed sheet has a better start than the sheet itself.
func runsAcross(turned *grid, across, down start) bool {
	switch {
	case down.evidence == classCodes && across.evidence == bothHeaders:
		return holdsCodes(turned, span{across.row, turned.rows}, across.column)
	case down.evidence == classCodes:
		return across.beats(down)
	}
	return across.evidence > down.evidence
}

func (r *reader) readBlock(b *block, f *finding) error {
	b.findHeaders()
	r.findLaterHeaders(b)
	r.findRules(b)
	if err := r.findColumns(b); err != nil || len(b.fares) == 0 {
		return err
	}
	r.noticeUnusedRules(b)
	entries, err := r.readBody(b)
	f.entries, f.first = append(f.entries, entries...), cmp.Or(f.first, b)
	return err
}

// endOfBody finds the header of a further table below.
func (r *reader) endOfBody(g *grid, s start) int {
	for row := s.row + 1; row < g.rows && s.column != noColumn; row++ {
		class := g.at(row, s.column)
		if isCode(class.text) || g.hasAmount(row, s.column) {
			continue
		}
		fares, markets := r.headersBeside(g, row, s.column)
		if m := r.meaning(class.text); m.role == classRole && (fares || markets) || class.kind == blank && markets && !g.turned || r.headsClassesAndFares(g, row) {
			return row
		}
	}
	return g.rows
}

func (r *reader) headsClassesAndFares(g *grid, row int) bool {
	for column := range min(g.columns, searchColumns) {
		if m := r.meaning(g.at(row, column).text); m.role == classRole && m.rank >= plain {
			fares, _ := r.headersBeside(g, row, column)
			return fares
		}
	}
	return false
}

// sideBySide cuts the rows of a table into one block for each column of classes.
func (r *reader) sideBySide(g *grid, s start, above, body span) []*block {
	blocks := []*block{{grid: g, above: above, body: body, width: g.allColumns(), class: s.column}}
	if s.column == noColumn {
		return blocks
	}
	header := func(column int) string { return table.Key(g.at(s.row-1, column).text) }
	hasFares := false
	for column := s.column + 1; column < g.columns; column++ {
		same := header(column) == header(s.column) && (header(column) != "" || holdsCodes(g, body, column))
		if !same || !hasFares || g.at(s.row, column).kind != label {
			hasFares = hasFares || g.some(body, column, isAmount)
			continue
		}
		// The columns to the left of the first table's classes apply to this table too.
		from := column
		for before := s.column - 1; before >= 0 && header(before) != "" && header(before) == header(from-1); before-- {
			from--
		}
		if g.turned && !g.some(body, from-1, isAmount) { // a title row
			from--
		}
		blocks[len(blocks)-1].width.to = from
		blocks, hasFares = append(blocks, &block{grid: g, above: above, body: body, width: span{from, g.columns}, class: column}), false
	}
	return blocks
}

func holdsCodes(g *grid, rows span, column int) bool {
	first, second := g.at(rows.from, column).text, g.at(rows.from+1, column).text
	return isCode(first) && isCode(second) && first != second
}

// noticeUnread looks for a class and a fare that lie outside the tables that were found.
func (r *reader) noticeUnread(g *grid, entries []entry) {
	read := make(map[int]bool)
	for _, e := range entries {
		read[g.rowOf(e.fare)] = true
	}
	for row := range g.rows {
		for column := 0; column < g.columns && !read[row]; column++ {
			class, fare := g.at(row, column), g.at(row, column+1)
			if fare.kind != amount {
				fare = g.at(row, column-1)
			}
			if fare.kind == amount && isCode(class.text) && meaningOf(class.text).role == unknownRole && !g.turned {
				r.noticeAt(g, class, "%s %s looks like a fare, but lies outside the table and was not read.", class.text, fare.text)
				return
			}
		}
	}
}
