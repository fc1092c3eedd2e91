package ladder

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"farebench/internal/table"
)

// A token is a piece of a line of text, and the character places that it covers.
type token struct {
	span
	text string
}

var (
	spacedWord = pattern(`\S+`)
	spacedCell = pattern(`\S+(?: \S+)*`)
)

func tokensOf(line string, places [][]int) (tokens []token) {
	from, done := 0, 0
	for _, at := range places {
		from += utf8.RuneCountInString(line[done:at[0]])
		text := line[at[0]:at[1]]
		tokens, done = append(tokens, token{span{from, from + utf8.RuneCountInString(text)}, text}), at[0]
	}
	return tokens
}

func wordsOf(line string) []token { return tokensOf(line, spacedWord().FindAllStringIndex(line, -1)) }

// distance is the number of places between two tokens. It is negative by as many as they share.
func (t token) distance(other token) int { return max(t.from, other.from) - min(t.to, other.to) }

func nearest(tokens []token, to token) token {
	return slices.MinFunc(tokens, func(a, b token) int { return cmp.Compare(a.distance(to), b.distance(to)) })
}

// linesOf gives a sheet's rows as lines, with their leading spaces where a text file has kept them.
func linesOf(s *table.Sheet) (lines []string) {
	raw := strings.Split(strings.NewReplacer("\r", "", "\u00a0", " ").Replace(s.Text), "\n")
	for i := range s.Rows {
		line := s.Cell(table.At{Row: i}).Text
		if i < len(raw) && strings.HasPrefix(strings.TrimSpace(raw[i]), line) && (len(s.Rows[i]) > 1 || strings.TrimSpace(raw[i]) == line) {
			line = raw[i]
		}
		lines = append(lines, line)
	}
	return lines
}

// alignCells repairs text that was split at runs of spaces, which loses empty cells. In a row with fewer cells than the
// header, each cell goes to the header above it.
func alignCells(s *table.Sheet, lines []string) error {
	var header []token
	for i, line := range lines {
		cells := tokensOf(line, spacedCell().FindAllStringIndex(line, -1))
		hasNumber := slices.ContainsFunc(cells, func(t token) bool { return amountShape().MatchString(t.text) })
		switch {
		case len(cells) != len(s.Rows[i]) || len(cells) < 2:
		case !hasNumber && len(cells) > 2 && len(cells) >= len(header):
			header = cells
		case hasNumber && header != nil && len(cells) > len(header) && cells[len(header)].from < header[len(header)-1].to:
			return misaligned(s, i)
		case hasNumber && len(cells) < len(header):
			row := make([]table.Cell, len(header))
			for k, c := range cells {
				column := slices.Index(header, nearest(header, c))
				if row[column].Text != "" || header[column].distance(c) > 0 {
					return misaligned(s, i)
				}
				row[column] = s.Rows[i][k]
			}
			s.Rows[i] = row
		}
	}
	return nil
}

func misaligned(s *table.Sheet, row int) error {
	return fmt.Errorf("%s: this row does not line up with the header, so its cells cannot be told apart. Save the fares as CSV or .xlsx.", s.Place(table.At{Row: row}))
}
