package ladder

import (
	"cmp"
	"strings"

	"golang.org/x/text/width"

	"farebench/internal/table"
)

const dittoMarks = `"“”„〃`

// A marketReader gives each row of a list its market, which may be written only where it changes.
type marketReader struct {
	*reader
	block *block
	last  [3]string // market, origin, destination
	// everyRow is set when the list repeats its markets, so that an empty cell cannot mean "as above".
	everyRow bool
}

func (r *reader) newMarketReader(b *block) *marketReader {
	m := &marketReader{reader: r, block: b}
	if above := b.body.from - 1; isMarketName(b.at(above, b.market).text) { // a pivot table gives each market a row of its own
		m.pass(above)
	}
	for row := b.body.from + 1; row < b.body.to; row++ {
		now := m.cells(row)
		merged := b.at(row, max(b.market, b.destination)).merged
		m.everyRow = m.everyRow || now != [3]string{} && now == m.cells(row-1) && !merged
	}
	return m
}

func (m *marketReader) cells(row int) [3]string {
	b := m.block
	text := func(column int) string { return strings.Trim(b.at(row, column).text, dittoMarks) }
	return [3]string{text(b.market), text(b.origin), text(b.destination)}
}

// pass records the market that a row names.
func (m *marketReader) pass(row int) {
	for i, text := range m.cells(row) {
		if text != "" && !table.IsTotal(text) {
			m.last[i] = text
		}
	}
}

func (m *marketReader) of(row int) (string, error) {
	b := m.block
	isBlank := func(row int) bool { return m.cells(row) == [3]string{} && b.at(row, b.class).kind != blank }
	at := b.at(row, max(b.market, b.origin))
	switch {
	case m.everyRow && isBlank(row) && !isBlank(row-1) && !isBlank(row+1):
		return "", m.errorAt(b.grid, at, "class %s has no market. Name one, or write \"all\" for a fare of every market.", b.at(row, b.class).text)
	case m.everyRow && isBlank(row), m.last == [3]string{}:
		if !isBlank(row-1) && (row > b.body.from || !m.everyRow) {
			m.noticeAt(b.grid, at, "the rows from here on name no market, so they serve every market that has no ladder of its own.")
		}
		return "", nil
	case b.market != noColumn:
		return m.last[0], nil
	case m.last[1] == "" || m.last[2] == "":
		return "", m.errorAt(b.grid, at, "class %s has only one end of its market. Name both the origin and the destination.", b.at(row, b.class).text)
	}
	return m.last[1] + "-" + m.last[2], nil
}

// marketKey is the same for all spellings of one market, such as BOS/AUS and BOS-AUS.
func marketKey(market string) string { return cmp.Or(table.Key(market), market) }

// marketName normalises a typed market name. It is empty for a word that means every market.
func marketName(text string) string {
	text = strings.Join(strings.Fields(strings.NewReplacer("–", "-", "—", "-", "‑", "-").Replace(width.Fold.String(text))), " ")
	if ends := spacedPair().FindStringSubmatch(text); ends != nil {
		text = ends[1] + "-" + ends[2]
	}
	if ends := namedPair().FindStringSubmatch(text); ends != nil { // Boston (BOS) - Austin (AUS)
		text = ends[1] + "-" + ends[2]
	}
	if text == "*" || everyMarket.has(table.Key(text)) {
		return ""
	}
	if airportPair().MatchString(text) {
		return strings.ToUpper(text)
	}
	return text
}

// directions gives a market's name, or several for "AAA-BBB v.v." and "AAA-BBB, AAA-CCC".
func directions(text string) []string {
	if pairs := pairInTitle().FindAllString(text, -1); len(pairs) > 1 && table.Key(strings.Join(pairs, "")) == table.Key(text) && strings.ContainsAny(text, " ,;") {
		return pairs
	}
	ends := bothWays().FindStringSubmatch(strings.ToUpper(text))
	if ends == nil {
		return []string{marketName(text)}
	}
	from, to := ends[1], ends[2]+ends[3]
	return []string{from + "-" + to, to + "-" + from}
}
