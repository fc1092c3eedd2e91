package text

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"strings"
	"unsafe"
)

// A span is where a cell's text lies in its chunk, inside any quotes.
type span struct{ start, end int32 }

// Records are a chunk of delimited text, cut into rows and cells.
// encoding/csv is several times slower, and knows neither lone carriage returns nor spaces before a quote.
type records struct {
	text   string
	spans  []span
	firsts []int32 // each row's first span, and one past the last
	broken int     // the first row, from 1, with an unclosed quote that includes the rows below; 0 if none
}

func (r *records) rows() int { return len(r.firsts) - 1 }

func (r *records) width(row int) int { return int(r.firsts[row+1] - r.firsts[row]) }

// cell is empty past the end of a short row.
func (r *records) cell(row, column int) string {
	return cellOf(r.text, r.spans[r.firsts[row]:r.firsts[row+1]], column)
}

func cellOf(text string, row []span, column int) string {
	if uint(column) >= uint(len(row)) {
		return ""
	}
	return text[row[column].start:row[column].end]
}

// split cuts up to limit rows from text, and returns the number of bytes that they take.
func (r *records) split(text string, delimiter byte, limit int) int {
	spans, firsts := r.spans[:0], r.firsts[:0]
	firsts = append(firsts, 0)
	r.text, r.broken = text, 0
	at := 0
	for at < len(text) && len(firsts) <= limit {
		for {
			var end int
			if at < len(text) && (text[at] == '"' || text[at] == ' ') {
				var cell span
				cell, end = r.quotedCell(at, delimiter, len(firsts))
				spans = append(spans, cell)
			} else {
				end = nextSeparator(text, at, delimiter)
				spans = append(spans, span{int32(at), int32(end)})
			}
			if at = end + 1; end == len(text) || text[end] != delimiter {
				break
			}
		}
		if at < len(text) && text[at-1] == '\r' && text[at] == '\n' {
			at++
		}
		firsts = append(firsts, int32(len(spans)))
	}
	r.spans, r.firsts = spans, firsts
	return min(at, len(text))
}

// splitUnquoted is split for text with no quotes, where every separator counts and so 64 bytes can be searched at once.
func (r *records) splitUnquoted(text string, delimiter byte) {
	spans, firsts := slices.Grow(r.spans[:0], len(text)/5), append(slices.Grow(r.firsts[:0], len(text)/40), 0)
	start := 0
	for base := 0; base < len(text); base += 64 {
		for found := separatorBits(text[base:], delimiter); found != 0; found &= found - 1 {
			end := base + bits.TrailingZeros64(found)
			if b := text[end]; b == delimiter {
				spans = append(spans, span{int32(start), int32(end)})
			} else if b == '\r' || end == 0 || text[end-1] != '\r' {
				spans = append(spans, span{int32(start), int32(end)})
				firsts = append(firsts, int32(len(spans)))
			}
			start = end + 1
		}
	}
	if start < len(text) || int(firsts[len(firsts)-1]) < len(spans) {
		spans = append(spans, span{int32(start), int32(len(text))})
		firsts = append(firsts, int32(len(spans)))
	}
	r.text, r.spans, r.firsts, r.broken = text, spans, firsts, 0
}

// separatorBits has a bit for each delimiter and line end among the first 64 bytes.
func separatorBits(text string, delimiter byte) (found uint64) {
	if len(text) < 64 {
		for i := range len(text) {
			if b := text[i]; b == delimiter || b == '\n' || b == '\r' {
				found |= 1 << i
			}
		}
		return found
	}
	for at := 0; at < 64; at += 8 {
		// The product moves the high bit of each byte into the top byte.
		found = found>>8 | separatorsIn(wordAt(text[:64], at), delimiter)*0x0002040810204081&(0xff<<56)
	}
	return found
}

func wordAt(text string, at int) uint64 {
	return binary.LittleEndian.Uint64(unsafe.Slice(unsafe.StringData(text), len(text))[at:])
}

// separatorsIn sets the high bit of each byte that is the delimiter or a line end. The delimiter is ASCII.
func separatorsIn(word uint64, delimiter byte) uint64 {
	const ones, lows = 0x0101010101010101, 0x7f7f7f7f7f7f7f7f
	low := word & lows
	// Adding 0x7f sets the high bit of every byte but a zero one.
	others := ((low ^ ones*uint64(delimiter)) + lows) & ((low ^ ones*'\n') + lows) & ((low ^ ones*'\r') + lows)
	return ^(others | word | lows)
}

// quotedCell reads a cell that starts with a quote or a space, and also returns the place of the separator after it.
func (r *records) quotedCell(at int, delimiter byte, row int) (span, int) {
	text := r.text
	for at < len(text) && text[at] == ' ' {
		at++
	}
	if at == len(text) || text[at] != '"' {
		end := nextSeparator(text, at, delimiter)
		return span{int32(at), int32(end)}, end
	}
	closing := closingQuote(text, at)
	end := nextSeparator(text, min(closing+1, len(text)), delimiter)
	if closing < len(text) && (end == closing+1 || strings.TrimSpace(text[closing+1:end]) == "") {
		return span{int32(at + 1), int32(closing)}, end
	}
	if r.broken == 0 && (closing == len(text) || strings.ContainsAny(text[at:closing], "\r\n")) {
		r.broken = row
	}
	return span{int32(at), int32(end)}, end
}

// closingQuote finds the partner of the quote at open, or else the end of the text.
func closingQuote(text string, open int) int {
	for at := open + 1; ; at += 2 {
		next := strings.IndexByte(text[at:], '"')
		if next < 0 {
			return len(text)
		}
		if at += next; at+1 == len(text) || text[at+1] != '"' {
			return at
		}
	}
}

// nextSeparator finds the next delimiter or line end, or else the end of the text. It looks at eight bytes at once.
func nextSeparator(text string, at int, delimiter byte) int {
	for ; at+8 <= len(text); at += 8 {
		if found := separatorsIn(wordAt(text, at), delimiter); found != 0 {
			return at + bits.TrailingZeros64(found)/8
		}
	}
	for at < len(text) && text[at] != delimiter && text[at] != '\n' && text[at] != '\r' {
		at++
	}
	return at
}

// wholeRows is the length of the rows in text that are surely complete, whatever follows it.
func wholeRows(text string, delimiter byte) int {
	text = strings.TrimSuffix(text, "\r") // its line feed may be yet to come
	whole := 0
	for at := 0; at < len(text); {
		open := len(text)
		if next := strings.IndexByte(text[at:], '"'); next >= 0 {
			open = at + next
		}
		for end := open; end > at; end-- {
			if text[end-1] == '\n' || text[end-1] == '\r' {
				whole = end
				break
			}
		}
		if open < len(text) && startsCell(text, open, delimiter) {
			open = closingQuote(text, open)
		}
		at = open + 1
	}
	return whole
}

func startsCell(text string, at int, delimiter byte) bool {
	for at > 0 && text[at-1] == ' ' {
		at--
	}
	return at == 0 || text[at-1] == delimiter || text[at-1] == '\n' || text[at-1] == '\r'
}
