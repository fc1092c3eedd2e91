package output

import (
	"encoding/json"
	"math"
	"strconv"
	"strings"

	"farebench/internal/safetext"
)

func appendCSVRow(b []byte, cells []Cell) []byte {
	for i, cell := range cells {
		if i > 0 {
			b = append(b, ',')
		}
		switch {
		case cell.kind == numberCell:
			b = appendExact(b, cell.number)
		case cell.kind == textCell:
			b = appendCSVText(b, cell.text)
		case len(cells) == 1:
			b = append(b, `""`...) // readers pass over an empty line
		}
	}
	return append(b, '\n')
}

func appendCSVText(b []byte, text string) []byte {
	text = safetext.Cell(text)
	// Excel splits on the semicolon where the comma is the decimal mark.
	if !strings.ContainsAny(text, `,;"`) {
		return append(b, text...)
	}
	b = append(b, '"')
	b = append(b, strings.ReplaceAll(text, `"`, `""`)...)
	return append(b, '"')
}

func appendJSONRow(b []byte, keys []string, cells []Cell) []byte {
	b = append(b, '{')
	for i, cell := range cells {
		if i > 0 {
			b = append(b, ',')
		}
		b = append(b, keys[i]...)
		switch cell.kind {
		case numberCell:
			b = appendExact(b, cell.number)
		case textCell:
			b = appendJSONText(b, cell.text)
		default:
			b = append(b, "null"...)
		}
	}
	return append(b, '}')
}

func appendJSONText(b []byte, text string) []byte {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }) {
		return append(append(append(b, '"'), text...), '"')
	}
	quoted, _ := json.Marshal(text) // any string can be marshalled
	for _, r := range string(quoted) {
		if r >= 0x7f && r <= 0x9f { // JSON allows these control codes, but a terminal would obey them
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
