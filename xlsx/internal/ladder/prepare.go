package ladder

import (
	"slices"
	"strings"

	"farebench/internal/table"
)

var (
	// spacedFare is a class and a fare in one cell, perhaps after their market.
	spacedFare = pattern(`^(?:([A-Z]{3}[-/][A-Z]{3})\s+)?(\pL\pL?|[A-Za-z][0-9]{1,2})(?:\s*[:=]\s*|\s+[-–]\s+|\s+)(\D{0,4}[0-9].*)$`)
	cellBreak  = pattern(`;|\s{2,}`)
	// wordComma cannot be part of a number.
	wordComma = pattern(`(\pL),|,(\pL)`)
	// spacedCodes and spacedNumbers match lines in which single spaces separate cells, and are not thousands
	// separators.
	spacedCodes   = pattern(`^[A-Z]( [A-Z])+$`)
	spacedNumbers = pattern(`^[0-9.]{2,}( [0-9.]{2,}){2,}$`)
	wholeNumber   = pattern(`^[0-9]{2,}$`)
	cents         = pattern(`^[0-9]{2}$`)
)

// splitText makes a table of a sheet that has all of each row in one cell.
func (r *reader) splitText(s *table.Sheet) error {
	rejoinAtCommas(s)
	lines := linesOf(s)
	if isDisplay, err := r.readDisplay(s, lines); isDisplay || slices.ContainsFunc(s.Rows, func(row []table.Cell) bool { return len(row) > 1 }) {
		return err
	}
	splitLines(s)
	return alignCells(s, lines)
}

// splitLines cuts rows that stand in one cell: "Y 379" from an email, aligned text, or a CSV file that Excel did not split.
func splitLines(s *table.Sheet) {
	bySpaces := slices.ContainsFunc(s.Rows, func(row []table.Cell) bool {
		return len(row) == 1 && (spacedCodes().MatchString(row[0].Text) || len(s.Rows) == 1 && spacedNumbers().MatchString(row[0].Text))
	})
	for i, row := range s.Rows {
		if len(row) == 0 || row[0].Type != table.TextCell {
			continue
		}
		texts := cellBreak().Split(wordComma().ReplaceAllString(row[0].Text, "$1;$2"), -1)
		if parts := spacedFare().FindStringSubmatch(row[0].Text); bySpaces {
			texts = strings.Fields(row[0].Text)
		} else if parts != nil && len(texts) <= 2 {
			texts = slices.DeleteFunc(parts[1:], func(part string) bool { return part == "" })
		}
		s.Rows[i] = nil
		for _, text := range texts {
			s.Rows[i] = append(s.Rows[i], table.Cell{Text: strings.TrimSpace(text)})
		}
	}
}

// rejoinAtCommas repairs lines such as "Y 379,50", "Y 1,299" and "379,50", which were wrongly split at the comma.
func rejoinAtCommas(s *table.Sheet) {
	isCut := func(row []table.Cell) bool {
		return len(row) == 2 && (spacedFare().MatchString(row[0].Text) && strings.IndexAny(row[1].Text, "0123456789-") == 0 ||
			len(s.Rows) > 1 && wholeNumber().MatchString(row[0].Text) && cents().MatchString(row[1].Text))
	}
	if !s.CommaSeparated() || slices.ContainsFunc(s.Rows, func(row []table.Cell) bool { return len(row) > 1 && !isCut(row) }) {
		return
	}
	for i, row := range s.Rows {
		if isCut(row) {
			s.Rows[i] = []table.Cell{{Text: row[0].Text + "," + row[1].Text}}
		}
	}
}

// spellOutEnds renames the headers O and D as origin and destination when airports stand under them. Otherwise they are
// classes.
func spellOutEnds(s *table.Sheet) {
	isAirport := func(row, column int) bool {
		return airportCode().MatchString(s.Cell(table.At{Row: row, Column: column}).Text)
	}
	for r, row := range s.Rows {
		for c := 1; c < len(row); c++ {
			if row[c-1].Text == "O" && row[c].Text == "D" && isAirport(r+1, c-1) && isAirport(r+1, c) {
				row[c-1].Text, row[c].Text = "Origin", "Destination"
			}
		}
	}
}
