package text

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode"

	"farebench/internal/table/celltext"
	"farebench/internal/table/source"
)

// A Spacing says how spaces separate the columns of a text that has no delimiter.
// Either the columns are aligned at fixed places, or each word is a cell.
type Spacing struct {
	columns []extent // of aligned text
	cells   int      // in each row of other text
}

// An extent is a range of places in a line, counted in characters.
type extent struct{ start, end int }

func (e extent) overlaps(other extent) bool { return e.start < other.end && other.start < e.end }

// A word is a run of characters with no space, or a quoted text.
type word struct {
	extent
	text string
}

func wordsOf(line string) (words []word) {
	const tabStop = 8
	place, from, start, quoted := 0, -1, 0, false
	for at, r := range line + "\n" {
		switch isSpace := r == '\n' || !quoted && r <= unicode.MaxASCII && unicode.IsSpace(r); {
		case isSpace && from >= 0:
			words, from = append(words, word{extent{start, place}, line[from:at]}), -1
		case !isSpace && from < 0:
			from, start, quoted = at, place, r == '"' && strings.Contains(line[at+1:], `"`)
		case r == '"':
			quoted = false
		}
		if r == '\t' {
			place += tabStop - place%tabStop
		} else if r != '\f' {
			place++
		}
	}
	return words
}

func countNumbers(words []word) (n int) {
	for _, w := range words {
		if celltext.StartsWithDigit(unquoted(w.text)) {
			n++
		}
	}
	return n
}

func unquoted(text string) string {
	if len(text) > 1 && text[0] == '"' && text[len(text)-1] == '"' {
		return text[1 : len(text)-1]
	}
	return text
}

// split cuts a line into cells. A line that does not fit the columns stays one cell, so that no value moves to another
// column. With the zero Spacing, every word is a cell.
func (s Spacing) split(line string) []string {
	words := wordsOf(line)
	if s.columns == nil {
		if s.cells > 0 && len(words) != s.cells && countNumbers(words) > 0 {
			return []string{line}
		}
		cells := make([]string, len(words))
		for i, w := range words {
			cells[i] = unquoted(w.text)
		}
		return cells
	}
	cells := make([]string, len(s.columns))
	for _, w := range words {
		column := slices.IndexFunc(s.columns, w.overlaps)
		if column < 0 || column+1 < len(s.columns) && w.overlaps(s.columns[column+1]) {
			return []string{line}
		}
		cells[column] = strings.TrimSpace(cells[column] + " " + unquoted(w.text))
	}
	return cells
}

func (s *Source) firstLines() (lines []string) {
	for line := range strings.Lines(view(s.pending)) {
		if len(lines) == source.MaxTitleRows {
			break
		}
		lines = append(lines, strings.Clone(strings.TrimRight(line, "\r\n")))
	}
	return lines
}

// SpacedRows is FirstRows for columns that spaces separate.
func (s *Source) SpacedRows(spacing Spacing) (rows [][]string) {
	for _, line := range s.firstLines() {
		cells := spacing.split(line)
		for i, cell := range cells {
			cells[i], _ = celltext.Clean(cell)
		}
		rows = append(rows, cells)
	}
	return rows
}

// Spacings lists the ways in which spaces might separate the columns under a header, likeliest first.
func (s *Source) Spacings(headerRow int) (found []Spacing) {
	lines := s.firstLines()[headerRow:]
	header := wordsOf(lines[0])
	if len(lines) > 1 && celltext.IsRuler(lines[1]) && len(wordsOf(lines[1])) > 1 {
		var ruled Spacing
		for _, w := range wordsOf(lines[1]) {
			ruled.columns = append(ruled.columns, w.extent)
		}
		return []Spacing{ruled}
	}
	// Page titles and footers would hide the gaps between columns. They have fewer numbers than the first row.
	var rows [][]word
	for _, line := range lines[1:] {
		if words := wordsOf(line); countNumbers(words) > 0 && (rows == nil || 2*countNumbers(words) > countNumbers(rows[0])) {
			rows = append(rows, words)
		}
	}
	if len(rows) == 0 || len(header) < 2 {
		return nil
	}
	if columns := alignedColumns(header, rows); len(columns) > 1 && isPadded(append(rows, header), columns) {
		found = append(found, Spacing{columns: columns})
	}
	cells := len(rows[0])
	uneven := len(slices.DeleteFunc(slices.Clone(rows), func(words []word) bool { return len(words) == cells }))
	if (cells == len(header) || cells == len(header)+1) && 10*uneven <= len(rows) { // the extra cell may be a row name
		found = append(found, Spacing{cells: cells})
	}
	return found
}

// isPadded reports whether lines were aligned on purpose: some have runs of spaces, and all of these lie between columns.
func isPadded(lines [][]word, columns []extent) (padded bool) {
	for _, words := range lines {
		for i := 1; i < len(words); i++ {
			if words[i].start == words[i-1].end+1 {
				continue
			}
			if padded = true; slices.IndexFunc(columns, words[i].overlaps) == slices.IndexFunc(columns, words[i-1].overlaps) {
				return false
			}
		}
	}
	return padded
}

// alignedColumns finds the places that are blank in every line, and takes what lies between them for the columns.
func alignedColumns(header []word, rows [][]word) (columns []extent) {
	data := slices.Concat(rows...)
	all := slices.Concat(header, data)
	slices.SortFunc(all, func(a, b word) int { return a.start - b.start })
	var runs []extent
	for _, w := range all {
		if last := len(runs) - 1; last >= 0 && w.start <= runs[last].end {
			runs[last].end = max(runs[last].end, w.end)
		} else {
			runs = append(runs, w.extent)
		}
	}
	covers := func(run extent, words []word) bool {
		return slices.ContainsFunc(words, func(w word) bool { return w.overlaps(run) })
	}
	// A space within a header, as in "Seats left", or within a cell, as in "7:30 PM", separates no columns.
	isClose := func(i int) bool { return i > 0 && i < len(runs) && runs[i].start == runs[i-1].end+1 }
	for i, run := range runs {
		if isClose(i) && (!covers(run, header) || !covers(run, data) && !isClose(i+1) || !covers(runs[i-1], data) && !isClose(i-1)) {
			columns[len(columns)-1].end = run.end
		} else {
			columns = append(columns, run)
		}
	}
	return columns
}

// UseSpacing makes the source hand out the text with tabs between its cells. Start must follow, with a tab as delimiter.
func (s *Source) UseSpacing(spacing Spacing) (err error) {
	lines := bufio.NewReaderSize(io.MultiReader(bytes.NewReader(s.pending), s.stream), source.MaxLineBytes)
	s.stream, s.ended = &tabbedReader{spacing: spacing, lines: lines}, false
	s.pending, err = s.fill(nil, source.MaxLineBytes)
	return err
}

// A tabbedReader rewrites each line as its cells with tabs between them.
type tabbedReader struct {
	spacing Spacing
	lines   *bufio.Reader
	ready   bytes.Buffer
}

func (t *tabbedReader) Read(p []byte) (int, error) {
	for t.ready.Len() < len(p) {
		line, err := t.lines.ReadSlice('\n')
		switch {
		case errors.Is(err, bufio.ErrBufferFull):
			return 0, ErrLongLine
		case err != nil && !errors.Is(err, io.EOF):
			return 0, err
		case len(line) == 0:
			return t.ready.Read(p)
		}
		for i, cell := range t.spacing.split(strings.TrimRight(view(line), "\r\n")) {
			if i > 0 {
				t.ready.WriteByte('\t')
			}
			if strings.ContainsAny(cell, "\"\t\r") {
				cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
			}
			t.ready.WriteString(cell)
		}
		t.ready.WriteByte('\n')
	}
	return t.ready.Read(p)
}
