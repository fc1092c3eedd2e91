package output

import (
	"encoding/json"
	"math"
	"strconv"
	"strings"

	"farebench/internal/safetext"
)

// An encoder writes rows as CSV or JSON. Long tables repeat themselves, so a cell that is the same as the one above
// is copied, not written again.
type encoder struct {
	text  []byte
	above []placedCell // by column
}

type placedCell struct {
	Cell
	from, to int // in text
}

func (e *encoder) reset() {
	e.text = e.text[:0]
	clear(e.above)
}

func (e *encoder) cell(column int, cell Cell, appendText func([]byte, string) []byte) {
	if column >= len(e.above) {
		e.above = append(e.above, make([]placedCell, column+1-len(e.above))...)
	}
	above, from := &e.above[column], len(e.text)
	switch {
	case cell == above.Cell:
		e.text = append(e.text, e.text[above.from:above.to]...)
		return
	case cell.kind == numberCell:
		e.text = appendExact(e.text, cell.number)
	default:
		e.text = appendText(e.text, cell.text)
	}
	*above = placedCell{cell, from, len(e.text)}
}

func (e *encoder) csvRow(cells []Cell) {
	for i, cell := range cells {
		if i > 0 {
			e.text = append(e.text, ',')
		}
		if cell.kind != emptyCell {
			e.cell(i, cell, appendCSVText)
		} else if len(cells) == 1 {
			e.text = append(e.text, `""`...) // readers pass over an empty line
		}
	}
	e.text = append(e.text, '\n')
}

// plainBytes need no care in CSV or JSON.
var plainBytes = func() (plain [256]bool) {
	for c := byte(' '); c <= '~'; c++ {
		plain[c] = strings.IndexByte(`,;"\`, c) < 0
	}
	return plain
}()

func isPlain(text string) bool {
	for i := range len(text) {
		if !plainBytes[text[i]] {
			return false
		}
	}
	return true
}

func appendCSVText(b []byte, text string) []byte {
	if first := text[0]; isPlain(text) && (first >= 'A' || first >= '0' && first <= '9' || first == '#') {
		return append(b, text...)
	}
	text = safetext.Cell(text)
	// Excel splits on the semicolon where the comma is the decimal mark.
	if !strings.ContainsAny(text, `,;"`) {
		return append(b, text...)
	}
	b = append(b, '"')
	b = append(b, strings.ReplaceAll(text, `"`, `""`)...)
	return append(b, '"')
}

// jsonRow starts with the comma that separates it from the row before.
func (e *encoder) jsonRow(keys []string, cells []Cell) {
	e.text = append(e.text, ",\n{"...)
	for i, cell := range cells {
		if i > 0 {
			e.text = append(e.text, ',')
		}
		if e.text = append(e.text, keys[i]...); cell.kind == emptyCell {
			e.text = append(e.text, "null"...)
		} else {
			e.cell(i, cell, appendJSONText)
		}
	}
	e.text = append(e.text, '}')
}

func appendJSONText(b []byte, text string) []byte {
	if isPlain(text) {
		return append(append(append(b, '"'), text...), '"')
	}
	quoted, _ := json.Marshal(text) // any string can be marshalled
	for _, r := range string(quoted) {
		if r >= 0x7f && r <= 0x9f { // JSON allows these control codes, but a terminal would act on them
			b = strconv.AppendInt(append(b, `\u00`...), int64(r), 16)
		} else {
			b = append(b, string(r)...)
		}
	}
	return b
}

// appendExact writes the fewest digits that read back as the same number.
func appendExact(b []byte, x float64) []byte {
	size := math.Abs(x)
	switch {
	case size < 1e15 && x == math.Trunc(x):
		return strconv.AppendInt(b, int64(x), 10)
	case size < 1e-6 || size >= 1e21:
		return strconv.AppendFloat(b, x, 'e', -1, 64)
	default:
		return strconv.AppendFloat(b, x, 'f', -1, 64)
	}
}
