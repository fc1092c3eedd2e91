package headers

import (
	"slices"

	"farebench/internal/table/celltext"
)

// A Header is the row whose cells name the most fields.
type Header struct {
	Row     int // counted from 0
	Names   []string
	Matches Matches
	Score   int
}

// FindHeader looks among the first rows of a table. With no match at all it gives the widest row, for the message.
func (m *Matcher) FindHeader(rows [][]string) Header {
	best := Header{Matches: make(Matches, len(m.Fields))}
	var above []string
	for i, row := range rows {
		if celltext.CountFilled(above) > 2 && celltext.CountFilled(row) > 1 {
			row = fillFromAbove(row, above)
		}
		found := m.match(row, above)
		score := m.score(found)
		if score > best.Score || score == best.Score && score <= len(m.Partitions) && celltext.CountFilled(row) > celltext.CountFilled(best.Names) {
			best = Header{i, row, found, score}
		}
		if best.Score > len(m.Fields) && i >= best.Row+5 && celltext.CountFilled(best.Names) > 2 {
			break
		}
		above = rows[i]
	}
	return best
}

// fillFromAbove fills the gaps in a header's second row from its first, where one header spans both.
func fillFromAbove(row, above []string) []string {
	row = append(slices.Clone(row), make([]string, max(len(above)-len(row), 0))...)
	for column, header := range above {
		if row[column] == "" {
			row[column] = header
		}
	}
	return row
}

// IsComplete reports whether a header has every column that is required.
func (m *Matcher) IsComplete(h Header) bool { return h.Score > len(m.Fields) }
