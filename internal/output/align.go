package output

import (
	"bytes"
	"math"
	"strconv"

	"github.com/charmbracelet/x/ansi"

	"farebench/internal/safetext"
)

const gap = "  "

// An aligner lays out the Table format. Its columns only ever widen, so no cell is cut.
type aligner struct {
	widths  []int
	numeric []bool
}

func (a *aligner) start(columns []Column) {
	if a.widths != nil {
		return
	}
	a.widths, a.numeric = make([]int, len(columns)), make([]bool, len(columns))
	for i, c := range columns {
		a.widths[i] = ansi.StringWidth(safetext.Line(c.Name))
	}
}

func (a *aligner) heading(columns []Column) []byte {
	a.start(columns)
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = safetext.Line(c.Name)
	}
	return a.appendLine(nil, names)
}

func (a *aligner) rows(columns []Column, cells []Cell) (text []byte) {
	a.start(columns)
	shown := make([]string, len(cells))
	for n, cell := range cells {
		i := n % len(columns)
		shown[n] = cell.rounded(columns[i].Decimals)
		a.widths[i] = max(a.widths[i], ansi.StringWidth(shown[n]))
		a.numeric[i] = a.numeric[i] || cell.kind == numberCell
	}
	for ; len(shown) > 0; shown = shown[len(columns):] {
		text = a.appendLine(text, shown[:len(columns)])
	}
	return text
}

func (a *aligner) appendLine(b []byte, shown []string) []byte {
	for i, text := range shown {
		if !a.numeric[i] {
			b = append(b, text...)
		}
		for range a.widths[i] - ansi.StringWidth(text) {
			b = append(b, ' ')
		}
		if a.numeric[i] {
			b = append(b, text...)
		}
		b = append(b, gap...)
	}
	return append(bytes.TrimRight(b, " "), '\n')
}

func (c Cell) rounded(decimals int) string {
	if c.kind != numberCell {
		return safetext.Line(c.text)
	}
	if size := math.Abs(c.number); size != 0 && (size < math.Pow10(-decimals) || size >= 1e15) {
		return strconv.FormatFloat(c.number, 'g', 3, 64)
	}
	return strconv.FormatFloat(c.number, 'f', decimals, 64)
}

// width is that of the widest line so far.
func (a *aligner) width() int {
	width := -len(gap)
	for _, w := range a.widths {
		width += w + len(gap)
	}
	return width
}
