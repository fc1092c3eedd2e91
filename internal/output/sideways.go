package output

import (
	"fmt"
	"slices"

	"github.com/charmbracelet/x/ansi"

	"farebench/internal/safetext"
)

const (
	mostSideways = 12 // rows that are still easier to read as columns
	widestAbove  = 24 // longer text would push the columns apart, so it goes below them
)

// sideways prints rows as columns, as many side by side as the width allows.
func sideways(columns []Column, cells []Cell, width int) (text []byte) {
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = safetext.Line(c.Name)
	}
	var notes []string
	group := [][]string{names}
	for row := range slices.Chunk(cells, len(columns)) {
		shown := make([]string, len(row))
		for i, cell := range row {
			if shown[i] = cell.rounded(columns[i].Decimals); i > 0 && ansi.StringWidth(shown[i]) > widestAbove {
				at := slices.Index(notes, shown[i])
				if at < 0 {
					at, notes = len(notes), append(notes, shown[i])
				}
				shown[i] = fmt.Sprintf("[%d]", at+1)
			}
		}
		if len(group) > 1 && alignerOf(append(group, shown)).width() > width {
			text, group = append(appendSideBySide(text, group), '\n'), group[:1]
		}
		group = append(group, shown)
	}
	text = appendSideBySide(text, group)
	for i, note := range notes {
		text = fmt.Appendf(text, "[%d] %s\n", i+1, note)
	}
	return text
}

func alignerOf(group [][]string) *aligner {
	a := &aligner{widths: make([]int, len(group)), numeric: make([]bool, len(group))}
	for i, shown := range group {
		a.numeric[i] = i > 0
		for _, cell := range shown {
			a.widths[i] = max(a.widths[i], ansi.StringWidth(cell))
		}
	}
	return a
}

func appendSideBySide(text []byte, group [][]string) []byte {
	a, line := alignerOf(group), make([]string, len(group))
	for field := range group[0] {
		for i, shown := range group {
			line[i] = shown[field]
		}
		text = a.appendLine(text, line)
	}
	return text
}
