package table

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"farebench/internal/phrase"
)

// Key is a header without case, accents, spaces and punctuation: "Départ_Date " gives "departdate".
func Key(header string) string {
	var key strings.Builder
	for _, r := range norm.NFKD.String(header) {
		switch {
		case r == 'ß':
			key.WriteString("ss")
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			key.WriteRune(unicode.ToLower(r))
		}
	}
	return key.String()
}

// bareKey is the Key of a header without its unit: "Fare (net)", "price_eur" and "Preis in CHF" each lose their end.
func bareKey(header string) string {
	if open := strings.IndexAny(header, "(["); open > 0 {
		return Key(header[:open])
	}
	words := strings.FieldsFunc(header, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	last := len(words) - 1
	if last < 1 || Currency(words[last]) == "" && !strings.EqualFold(words[last], "local") {
		return ""
	}
	if last > 1 && slices.Contains([]string{"in", "en"}, Key(words[last-1])) {
		last--
	}
	return Key(strings.Join(words[:last], ""))
}

// A rank says how well a header names a field. The lowest wins.
type rank uint8

const (
	rankNamed rank = 2 * iota // by --column; each rank is followed by that of the same name with a unit
	rankRole
	rankName
	rankVague
	rankGist
	rankNone
)

// A matcher matches rows of headers to fields.
type matcher struct {
	fields []Field
	named  map[int]string // by field: the header that --column gives it
	claims map[string][]claim

	partitions, constants []string // the headers and values of columns that the file's path gives
}

// A claim is a field's interest in a header.
type claim struct {
	field int
	rank  rank
}

// newMatcher prepares to match the fields. The columns are the choices of --column.
func newMatcher(fields []Field, columns []Column) *matcher {
	m := &matcher{fields: fields, named: map[int]string{}, claims: map[string][]claim{}}
	for i, f := range fields {
		for _, c := range columns {
			if Key(c.Role) == Key(f.Role) {
				m.named[i] = c.Header
			}
		}
		if header, ok := m.named[i]; ok {
			m.claim(i, rankNamed, header)
			continue
		}
		m.claim(i, rankRole, f.Role)
		m.claim(i, rankName, f.Names...)
		m.claim(i, rankVague, f.Vague...)
	}
	return m
}

func roleNames(fields []Field) []string {
	names := make([]string, len(fields))
	for i, f := range fields {
		names[i] = f.Role
	}
	return names
}

func (m *matcher) claim(field int, r rank, headers ...string) {
	for _, header := range headers {
		if key := Key(header); key != "" {
			m.claims[key] = append(m.claims[key], claim{field, r})
		}
	}
}

// claimsOn lists the fields that a header could serve. The group is the heading above it, as in "Departure" over "Date".
func (m *matcher) claimsOn(header, group string) []claim {
	if header == "" || isDigit(header[0]) && len(header) > 1 && !strings.ContainsFunc(header, unicode.IsLetter) {
		return nil
	}
	if group != "" {
		if claims := m.claims[Key(group+header)]; claims != nil {
			return claims
		}
	}
	if claims := m.claims[Key(header)]; claims != nil {
		return claims
	}
	claims := slices.Clone(m.claims[Key(unqualified(header))])
	if claims == nil {
		claims = slices.Clone(m.claims[bareKey(header)])
	}
	if claims == nil {
		return m.claimsByGist(header)
	}
	for i := range claims {
		claims[i].rank++
	}
	return claims
}

// A match holds, for each field, the columns that name it best.
type match [][]int

func (m *matcher) match(headers, groups []string) match {
	found := make(match, len(m.fields))
	best := slices.Repeat([]rank{rankNone}, len(m.fields))
	group := ""
	for column, header := range headers {
		if column < len(groups) && groups[column] != "" {
			group = groups[column]
		}
		claims := m.claimsOn(header, group)
		for _, c := range claims {
			switch {
			case m.outranked(c, claims) || c.rank > best[c.field]:
			case c.rank < best[c.field]:
				best[c.field], found[c.field] = c.rank, []int{column}
			case !slices.Contains(found[c.field], column):
				found[c.field] = append(found[c.field], column)
			}
		}
	}
	m.preferExact(found, headers)
	for i, name := range m.partitions {
		for _, c := range m.claimsOn(name, "") {
			if len(found[c.field]) == 0 {
				found[c.field] = []int{len(headers) + i}
			}
		}
	}
	return found
}

// outranked reports whether a column is spoken for: --column takes it from other roles, and any name from a vague one.
func (m *matcher) outranked(c claim, claims []claim) bool {
	if c.rank == rankRole && m.fields[c.field].Required {
		return false
	}
	return slices.ContainsFunc(claims, func(other claim) bool {
		return other.rank < rankRole && c.rank >= rankRole || other.rank < rankVague && c.rank >= rankVague
	})
}

// preferExact lets --column tell apart headers that differ only in case or punctuation.
func (m *matcher) preferExact(found match, headers []string) {
	for field, header := range m.named {
		exact := slices.DeleteFunc(slices.Clone(found[field]), func(column int) bool { return headers[column] != header })
		if len(exact) > 0 {
			found[field] = exact
		}
	}
}

// score is the number of columns found, plus more than that could ever be when no needed one is missing.
func (m *matcher) score(found match) int {
	var used []int // "Departure" may name three fields, and serves only one
	for _, columns := range found {
		if len(columns) > 0 && !slices.Contains(used, columns[0]) {
			used = append(used, columns[0])
		}
	}
	score := len(used)
	if score > 0 && m.missing(found) < 0 {
		score += len(m.fields)
	}
	return score
}

// missing is the first field that is required or named, and not found, or -1.
func (m *matcher) missing(found match) int {
	for i, f := range m.fields {
		if len(found[i]) == 0 && (f.Required || m.named[i] != "") {
			return i
		}
	}
	return -1
}

// columns gives each field its one column, or -1.
func (m *matcher) columns(found match, headers []string) ([]int, error) {
	if field := m.missing(found); field >= 0 {
		return nil, wrapCause(ErrNoHeader, m.lacks(field, headers))
	}
	columns := make([]int, len(found))
	for i, candidates := range found {
		switch role := m.fields[i].Role; {
		case len(candidates) == 0:
			columns[i] = -1
		case len(candidates) == 1:
			columns[i] = candidates[0]
		case headers[candidates[0]] == headers[candidates[1]]:
			return nil, ambiguous("columns %s and %s are both headed %s. Rename or delete one of them.",
				columnName(candidates[0]), columnName(candidates[1]), quote(headers[candidates[0]]))
		default:
			return nil, ambiguous("both %s and %s could be the %s column. Choose one, as in --column %q.",
				quote(headers[candidates[0]]), quote(headers[candidates[1]]), role, role+"="+headers[candidates[0]])
		}
	}
	return columns, nil
}

// vague reports whether a header names a field only vaguely.
func (m *matcher) vague(field int, header string) bool {
	return slices.ContainsFunc(m.claimsOn(header, ""), func(c claim) bool { return c.field == field && c.rank >= rankVague })
}

func (m *matcher) lacks(field int, headers []string) string {
	role := m.fields[field].Role
	if header := m.named[field]; header != "" {
		return fmt.Sprintf("there is no column %s, which --column gives as the %s. %s", quote(header), role, describeHeaders(headers))
	}
	return fmt.Sprintf("there is no %q column. %s Rename one, or name it with --column %s=HEADER.", role, describeHeaders(headers), role)
}

func describeHeaders(headers []string) string {
	const shown = 20
	var quoted []string
	for _, header := range headers {
		if header != "" {
			quoted = append(quoted, quote(header))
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

// A heading is the row that best serves as the header.
type heading struct {
	row     int // counted from 0
	headers []string
	found   match
	score   int
}

// findHeading looks among the first rows of a table. With no match at all it gives the widest row, for the message.
func (m *matcher) findHeading(rows [][]string) heading {
	best := heading{found: make(match, len(m.fields))}
	var above []string
	for i, row := range rows {
		if filled(above) > 2 && filled(row) > 1 {
			row = inherit(row, above)
		}
		found := m.match(row, above)
		score := m.score(found)
		if score > best.score || score == best.score && score <= len(m.partitions) && filled(row) > filled(best.headers) {
			best = heading{i, row, found, score}
		}
		if best.score > len(m.fields) && i >= best.row+5 && filled(best.headers) > 2 {
			break
		}
		above = rows[i]
	}
	return best
}

// inherit fills the gaps in a header's second row from its first, where one header spans both.
func inherit(row, above []string) []string {
	row = append(slices.Clone(row), make([]string, max(len(above)-len(row), 0))...)
	for column, header := range above {
		if row[column] == "" {
			row[column] = header
		}
	}
	return row
}

func filled(row []string) (n int) {
	for _, text := range row {
		if text != "" {
			n++
		}
	}
	return n
}
