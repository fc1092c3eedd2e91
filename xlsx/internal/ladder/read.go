// Package ladder finds fare ladders on sheets that were laid out for people.
//
// It first decides which way the classes run, and transposes a sheet when they run across. What is left is
// always a column of classes, with one column of fares beside it or one for each market.
package ladder

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"farebench/internal/numfmt"
	"farebench/internal/table"
	"farebench/pricing"
)

// ErrNone is wrapped by the error for a table that holds no ladder at all.
var ErrNone = errors.New("holds no fare ladder")

// A Reading is what a file held.
type Reading struct {
	Ladders pricing.Ladders
	Layout  string
	Notices []string
}

// Options are what the user has said of a file.
type Options struct {
	Columns        map[string]string // by role, the header or column letter that plays it
	Carrier, Cabin string
}

type reader struct {
	name                     string
	options                  Options
	headers                  map[string]role // what the user has named, by table.Key
	letters                  map[string]role // the same, for those that are no header
	withheld                 map[role]bool   // roles that the user has left without a column
	ruleHeaders, ruleLetters map[string]rule // as headers and letters, for rules
	settled                  map[rule]bool   // rules that the user has given a column, or left without one
	meanings                 map[string]meaning
	notices                  []string
}

// Read finds the ladders on a file's sheets.
func Read(name string, sheets []*table.Sheet, o Options) (*Reading, error) {
	r := &reader{
		name: name, options: o, headers: map[string]role{}, letters: map[string]role{}, withheld: map[role]bool{},
		ruleHeaders: map[string]rule{}, ruleLetters: map[string]rule{}, settled: map[rule]bool{}, meanings: map[string]meaning{},
	}
	if err := r.ask(o.Columns, sheets); err != nil {
		return nil, err
	}
	var findings []finding
	for _, s := range sheets {
		if f := r.readSheet(s); f.err != nil || f.first != nil || f.evidence >= bothHeaders {
			findings = append(findings, f)
		}
	}
	r.notices = nil
	findings, err := r.chooseSheets(findings)
	if err != nil {
		return nil, err
	}
	var fares []fare
	for _, f := range findings {
		r.notices = slices.Concat(r.notices, f.grid.sheet.Notices, f.notices)
		r.noticeHidden(f)
		read, err := r.readFares(f.entries)
		if err != nil {
			return nil, err
		}
		fares = append(fares, read...)
	}
	ladders, err := r.group(fares)
	if err != nil {
		return nil, err
	}
	return &Reading{ladders, layout(findings, ladders), fewNotices(r.notices)}, nil
}

// ask records the columns that the user has named. It ignores roles that only bookings have.
func (r *reader) ask(columns map[string]string, sheets []*table.Sheet) error {
	for _, name := range slices.Sorted(maps.Keys(columns)) {
		header, wanted := strings.TrimSpace(columns[name]), roleNames[name]
		wantedRule := ruleNames[name]
		r.settled[wantedRule] = wantedRule != noRule
		isHeader := slices.ContainsFunc(sheets, func(s *table.Sheet) bool { return hasText(s, header) })
		isLetter := isCode(header) && !strings.ContainsAny(header, "0123456789*")
		switch {
		case wantedRule != noRule && header == "":
		case wantedRule != noRule && isLetter && (len(header) == 1 || !isHeader):
			r.ruleLetters[strings.ToUpper(header)] = wantedRule
		case wantedRule != noRule && isHeader:
			r.ruleHeaders[table.Key(header)] = wantedRule
		case name == "price" && isHeader:
			r.headers[table.Key(header)] = fareRole
		case wanted == unknownRole && wantedRule == noRule:
		case header == "":
			r.withheld[wanted] = true
		case isLetter && (len(header) == 1 || !isHeader): // a single letter in the sheet is a class
			r.letters[strings.ToUpper(header)] = wanted
		case isHeader:
			r.headers[table.Key(header)] = wanted
		case wanted == classRole || wanted == fareRole || wantedRule == advanceRule:
			return fmt.Errorf("%s has no column %q. Give --column %s= one of its headers, or a column's letter.", r.name, header, name)
		}
	}
	return nil
}

func hasText(s *table.Sheet, text string) bool {
	key := table.Key(text)
	return key != "" && slices.ContainsFunc(s.Rows, func(row []table.Cell) bool {
		return slices.ContainsFunc(row, func(c table.Cell) bool { return table.Key(c.Text) == key })
	})
}

func (r *reader) meaning(header string) meaning {
	m, known := r.meanings[header]
	if !known {
		if m = meaningOf(header); r.headers[table.Key(header)] != unknownRole {
			m = meaning{r.headers[table.Key(header)], named}
		}
		r.meanings[header] = m
	}
	return m
}

func (r *reader) askedLetters(column int) role {
	if len(r.letters) == 0 {
		return unknownRole
	}
	return r.letters[letters(column)]
}

func (r *reader) asked(wanted role) bool {
	return slices.Contains(slices.Collect(maps.Values(r.headers)), wanted) || slices.Contains(slices.Collect(maps.Values(r.letters)), wanted)
}

func (r *reader) noticeHidden(f finding) {
	s := f.grid.sheet
	var rows, columns []string
	for _, e := range f.entries {
		if slices.Contains(s.HiddenRows, e.fare.at.Row) {
			rows = append(rows, fmt.Sprint(e.fare.at.Row+1))
		}
		if slices.Contains(s.HiddenColumns, e.fare.at.Column) {
			columns = append(columns, letters(e.fare.at.Column))
		}
	}
	for i, hidden := range [][]string{rows, columns} {
		if slices.Sort(hidden); len(hidden) > 0 {
			r.notice(f.grid, "hidden %[1]ss count like the others, so the fares in %[1]s %s were read.", [...]string{"row", "column"}[i], some(slices.Compact(hidden)))
		}
	}
}

// layout describes in a sentence which cells were read as classes, fares and markets.
func layout(findings []finding, ladders pricing.Ladders) string {
	b := findings[0].first
	var parts []string
	if b.class == noColumn {
		parts = append(parts, "no classes, so the fares are numbered")
	} else {
		parts = append(parts, "classes in "+b.line(b.class))
	}
	if last := b.fares[len(b.fares)-1]; len(b.fares) > 1 {
		parts = append(parts, "fares from "+b.line(b.fares[0].index)+" to "+b.line(last.index))
	} else {
		parts = append(parts, "fares in "+b.called(last.headedColumn))
	}
	if slices.ContainsFunc(ladders[0].Ladder, func(f pricing.Fare) bool { return f.HasRevenue }) && b.fares[0].revenue.index != noColumn {
		parts = append(parts, "net revenues in "+b.called(b.fares[0].revenue))
	}
	for _, line := range b.rules {
		if line.rule == advanceRule && !line.isRow {
			parts = append(parts, "advance purchase in "+b.called(headedColumn{index: line.index, header: line.header}))
			break
		}
	}
	markets := len(slices.CompactFunc(slices.Clone(ladders), func(a, b pricing.MarketLadder) bool { return a.Market == b.Market }))
	what := "One ladder for every market"
	if markets > 1 || ladders[0].Market != "" {
		what = "Ladders for " + numfmt.Count(markets, "market")
	}
	if len(ladders) > markets {
		what += ", by season"
	}
	if len(findings) > 1 {
		what += fmt.Sprintf(", on %d sheets", len(findings))
	} else if b.sheet.Name != "" {
		what += fmt.Sprintf(", on sheet %q", b.sheet.Name)
	}
	return what + ": " + strings.Join(parts, ", ") + "."
}
