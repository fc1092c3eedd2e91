package headers

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"farebench/internal/phrase"
	"farebench/internal/table/celltext"
	"farebench/internal/table/tableerr"
	"farebench/internal/table/values"
)

// bareKey is the Key of a header without its unit: "Fare (net)", "price_eur" and "Preis in CHF" each lose their end.
func bareKey(header string) string {
	if open := strings.IndexAny(header, "(["); open > 0 {
		return celltext.Key(header[:open])
	}
	words := strings.FieldsFunc(header, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	last := len(words) - 1
	if last < 1 || values.Currency(words[last]) == "" && !strings.EqualFold(words[last], "local") {
		return ""
	}
	if last > 1 && slices.Contains([]string{"in", "en"}, celltext.Key(words[last-1])) {
		last--
	}
	return celltext.Key(strings.Join(words[:last], ""))
}

// A rank says how well a header names a field. The lowest wins.
type rank uint8

const (
	rankNamed rank = 2 * iota // by --column; each rank is followed by that of the same name with a unit
	rankRole
	rankName
	rankVague
	rankWords
	rankNone
)

// A Matcher matches rows of headers to fields.
type Matcher struct {
	Fields []Field
	Chosen map[int]string // by field: the header that --column gives it
	byKey  map[string][]candidate

	Partitions, Constants []string // the headers and values of columns that the file's path gives
}

// A candidate is a field that a header may name, and how well it does.
type candidate struct {
	field int
	rank  rank
}

// NewMatcher prepares to match the fields. The columns are the choices of --column.
func NewMatcher(fields []Field, columns []Choice) *Matcher {
	m := &Matcher{Fields: fields, Chosen: map[int]string{}, byKey: map[string][]candidate{}}
	for i, f := range fields {
		for _, c := range columns {
			if celltext.Key(c.Role) == celltext.Key(f.Role) {
				m.Chosen[i] = c.Header
			}
		}
		if header, ok := m.Chosen[i]; ok {
			m.addNames(i, rankNamed, header)
			continue
		}
		m.addNames(i, rankRole, f.Role)
		m.addNames(i, rankName, f.Names...)
		m.addNames(i, rankVague, f.Vague...)
	}
	return m
}

func (m *Matcher) addNames(field int, r rank, headers ...string) {
	for _, header := range headers {
		if key := celltext.Key(header); key != "" {
			m.byKey[key] = append(m.byKey[key], candidate{field, r})
		}
	}
}

// candidatesFor lists the fields that a header could name. The group is the heading above it, as in "Departure" over "Date".
func (m *Matcher) candidatesFor(header, group string) []candidate {
	const longest = 500 // bytes; a longer cell is a whole row, cut at the wrong delimiter
	if header == "" || len(header) > longest || celltext.IsDigit(header[0]) && len(header) > 1 && !strings.ContainsFunc(header, unicode.IsLetter) {
		return nil
	}
	if group != "" {
		if candidates := m.byKey[celltext.Key(group+header)]; candidates != nil {
			return candidates
		}
	}
	if candidates := m.byKey[celltext.Key(header)]; candidates != nil {
		return candidates
	}
	candidates := slices.Clone(m.byKey[celltext.Key(unqualified(header))])
	if candidates == nil {
		candidates = slices.Clone(m.byKey[bareKey(header)])
	}
	if candidates == nil {
		if candidates = m.candidatesByWords(header); candidates == nil {
			candidates = m.candidatesByArgument(header)
		}
		return candidates
	}
	for i := range candidates {
		candidates[i].rank++
	}
	return candidates
}

// Matches hold, for each field, the columns that name it best.
type Matches [][]int

func (m *Matcher) match(headers, groups []string) Matches {
	found := make(Matches, len(m.Fields))
	best := slices.Repeat([]rank{rankNone}, len(m.Fields))
	group := ""
	for column, header := range headers {
		if column < len(groups) && groups[column] != "" {
			group = groups[column]
		}
		candidates := m.candidatesFor(header, group)
		for _, c := range candidates {
			switch {
			case m.outranked(c, candidates) || c.rank > best[c.field]:
			case c.rank < best[c.field]:
				best[c.field], found[c.field] = c.rank, []int{column}
			case !slices.Contains(found[c.field], column):
				found[c.field] = append(found[c.field], column)
			}
		}
	}
	m.preferExact(found, headers)
	for i, name := range m.Partitions {
		for _, c := range m.candidatesFor(name, "") {
			if len(found[c.field]) == 0 {
				found[c.field] = []int{len(headers) + i}
			}
		}
	}
	return found
}

// outranked reports whether another field matches a column better. A choice by --column beats every name,
// and a listed name beats a vague one.
func (m *Matcher) outranked(c candidate, candidates []candidate) bool {
	if c.rank == rankRole && m.Fields[c.field].Required {
		return false
	}
	return slices.ContainsFunc(candidates, func(other candidate) bool {
		return other.rank < rankRole && c.rank >= rankRole || other.rank < rankVague && c.rank >= rankVague
	})
}

// preferExact lets --column tell apart headers that differ only in case or punctuation.
func (m *Matcher) preferExact(found Matches, headers []string) {
	for field, header := range m.Chosen {
		exact := slices.DeleteFunc(slices.Clone(found[field]), func(column int) bool { return headers[column] != header })
		if len(exact) > 0 {
			found[field] = exact
		}
	}
}

// score is the number of columns found. The number of fields is added if no required column is missing, so that a
// complete header beats every other.
func (m *Matcher) score(found Matches) int {
	var used []int // "Departure" may name three fields, and counts once
	for _, columns := range found {
		if len(columns) > 0 && !slices.Contains(used, columns[0]) {
			used = append(used, columns[0])
		}
	}
	score := len(used)
	if score > 0 && m.missing(found) < 0 {
		score += len(m.Fields)
	}
	return score
}

// missing is the first field that is required or named, and not found, or -1.
func (m *Matcher) missing(found Matches) int {
	for i, f := range m.Fields {
		if len(found[i]) == 0 && (f.Required || m.Chosen[i] != "") && !m.findsAny(found, f.Unless) {
			return i
		}
	}
	return -1
}

func (m *Matcher) findsAny(found Matches, roles []string) bool {
	for i, f := range m.Fields {
		if len(found[i]) > 0 && slices.Contains(roles, f.Role) {
			return true
		}
	}
	return false
}

// Columns gives each field its one column, or -1.
func (m *Matcher) Columns(found Matches, headers []string) ([]int, error) {
	if field := m.missing(found); field >= 0 {
		return nil, tableerr.Wrap(tableerr.ErrNoHeader, m.describeMissing(field, headers))
	}
	columns := make([]int, len(found))
	for i, candidates := range found {
		switch role := m.Fields[i].Role; {
		case len(candidates) == 0, len(candidates) > 1 && m.Fields[i].Spare:
			columns[i] = -1
		case len(candidates) == 1:
			columns[i] = candidates[0]
		case headers[candidates[0]] == headers[candidates[1]]:
			return nil, tableerr.Ambiguous("columns %s and %s are both headed %s. Rename or delete one of them.",
				celltext.ColumnName(candidates[0]), celltext.ColumnName(candidates[1]), celltext.Quote(headers[candidates[0]]))
		default:
			return nil, tableerr.Ambiguous("both %s and %s could be the %s column. Choose one, as in --column %q.",
				celltext.Quote(headers[candidates[0]]), celltext.Quote(headers[candidates[1]]), role, role+"="+headers[candidates[0]])
		}
	}
	return columns, nil
}

// IsVague reports whether a header names a field only vaguely.
func (m *Matcher) IsVague(field int, header string) bool {
	return slices.ContainsFunc(m.candidatesFor(header, ""), func(c candidate) bool { return c.field == field && c.rank >= rankVague })
}

func (m *Matcher) describeMissing(field int, headers []string) string {
	role := m.Fields[field].Role
	if header := m.Chosen[field]; header != "" {
		return fmt.Sprintf("there is no column %s, which --column gives as the %s. %s", celltext.Quote(header), role, Describe(headers))
	}
	return DescribeMissing(role, headers)
}

// DescribeMissing says that none of the headers names a role.
func DescribeMissing(role string, headers []string) string {
	return fmt.Sprintf("there is no %q column. %s Rename one, or name it with --column %s=HEADER.", role, Describe(headers), role)
}

// Describe lists the headers in a sentence.
func Describe(headers []string) string {
	const shown = 20
	var quoted []string
	for _, header := range headers {
		if header != "" {
			quoted = append(quoted, celltext.Quote(header))
		}
	}
	if len(quoted) == 1 {
		if strings.ContainsAny(quoted[0], ",;") {
			return "The only column is " + quoted[0] + ". If each row stands in one cell, split it with Excel's Text to Columns."
		}
		return "The only column is " + quoted[0] + "."
	}
	return "The columns are " + phrase.All(quoted, shown) + "."
}
