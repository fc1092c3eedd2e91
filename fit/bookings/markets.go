package bookings

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"farebench/internal/marketname"
	"farebench/internal/table"
)

// traitRoles are the columns that must be the same in all rows of a market.
var traitRoles = [...]int{currency, originCountry, destinationCountry}

// A part is one file's rows of a market, or, once merged, all of them.
type part struct {
	Table
	index   int32 // among the markets of its file
	from    *provenance
	route   string // the market's name without a cabin
	noCount []bool // by row, once converted: it was on sale, but its sales are not known
	traits  [len(traitRoles)]string
}

func (p *part) trait(role int) string { return p.traits[slices.Index(traitRoles[:], role)] }

// marketKey makes one market of FRA-LHR, fra-lhr and FRALHR. Other names keep their marks: 1-12 is not 11-2.
func marketKey(name string) string {
	name = strings.ToUpper(name)
	if key := marketname.Key(name); len(key) == 6 && len(name) >= 6 && key == name[:3]+name[len(name)-3:] && !strings.ContainsAny(key, "0123456789") {
		return key[:3] + "-" + key[3:]
	}
	return name
}

// named is how a message speaks of a market.
func named(market string) string {
	if market == "" {
		return "the rows with no market"
	}
	return fmt.Sprintf("market %q", market)
}

// A marketIndex finds the markets of a file's rows.
type marketIndex struct {
	unnamed string // the market of a table with no such column
	parts   []*part
	byKey   map[string]*part
	byCodes map[[2]int32]*part
}

// eachRun visits a block's runs of rows with one market.
func (m *marketIndex) eachRun(r *table.Reader, b *table.Block, visit func(p *part, from, to int) error) error {
	var fields []int
	for _, field := range []int{market, origin, destination} {
		if r.Has(field) {
			fields = append(fields, field)
		}
	}
	if len(fields) == 0 {
		return visit(m.find(r, nil, [2]int32{}), 0, b.Len())
	}
	first, second := b.Codes(fields[0]), b.Codes(fields[len(fields)-1])
	for from, to := 0, 0; from < len(first); from = to {
		for to < len(first) && first[to] == first[from] && second[to] == second[from] {
			to++
		}
		if err := visit(m.find(r, fields, [2]int32{first[from], second[from]}), from, to); err != nil {
			return err
		}
	}
	return nil
}

func (m *marketIndex) find(r *table.Reader, fields []int, codes [2]int32) *part {
	if p := m.byCodes[codes]; p != nil {
		return p
	}
	if m.byKey == nil {
		m.byKey, m.byCodes = map[string]*part{}, map[[2]int32]*part{}
	}
	var ends []string
	for i, field := range fields {
		if label := r.Levels(field)[codes[i]]; label != "" {
			ends = append(ends, label)
		}
	}
	name := cmp.Or(strings.Join(ends, "-"), m.unnamed)
	p := m.byKey[marketKey(name)]
	if p == nil {
		p = &part{Table: Table{Market: name}, index: int32(len(m.parts))}
		m.parts, m.byKey[marketKey(name)] = append(m.parts, p), p
	}
	p.Market, m.byCodes[codes] = min(p.Market, name), p // capitals, whichever row came first
	return p
}

func (f *fileReader) learnTraits(p *part, b *table.Block, rows []int32, sales *sales) error {
	for i, role := range traitRoles {
		if !f.Has(role) {
			continue
		}
		codes, last := b.Codes(role), int32(-1)
		for _, row := range rows {
			if codes[row] == last || sales.closed(int(row)) {
				continue
			}
			last = codes[row]
			if err := p.setTrait(i, f.Levels(role)[last]); err != nil {
				return fmt.Errorf("%s: %w", f.Place(b.Row(int(row)), role), err)
			}
		}
	}
	return nil
}

func (p *part) setTrait(i int, value string) error {
	switch known := p.traits[i]; {
	case known == "":
		p.traits[i] = value
	case value == "" || strings.EqualFold(known, value):
	case traitRoles[i] != currency:
		return fmt.Errorf("%s has both %q and %q as its %s. Give each market one.", named(p.Market), known, value, roleNames[traitRoles[i]])
	case !table.SameCurrency(known, value):
		return fmt.Errorf("%s has prices in both %q and %q. Convert them to one currency, or, if they are converted already, "+
			"ignore the column with --column currency=.", named(p.Market), known, value)
	}
	return nil
}

// split cuts the file's table into its markets, which share its memory.
func (f *fileReader) split() []*part {
	t := &f.all
	for _, c := range t.labelColumns() {
		if *c.factor != nil {
			(*c.factor).Levels = f.Levels(c.role)
		}
	}
	for i, field := range f.factors {
		t.Factors[i].Levels = slices.Clone(f.Levels(field))
		if empty := slices.Index(t.Factors[i].Levels, ""); empty >= 0 {
			t.Factors[i].Levels[empty] = "(blank)"
		}
	}
	parts := f.markets.parts
	starts, counts := make([]int32, len(parts)), make([]int32, len(parts))
	scattered, at := false, int32(0)
	for _, r := range f.runs {
		scattered = scattered || counts[r.market] > 0
		starts[r.market], at = at, at+r.rows
		counts[r.market] += r.rows
	}
	if scattered {
		t.reorder(gatherRuns(f.runs, starts, counts))
	}
	for i, p := range parts {
		name, soldOut := p.Market, p.SoldOut
		p.Table = t.slice(int(starts[i]), int(starts[i]+counts[i]))
		p.Market, p.SoldOut, p.from = name, soldOut, f.provenance
		if p.trait(currency) == "" {
			p.traits[slices.Index(traitRoles[:], currency)] = f.Currency(price)
		}
	}
	return slices.DeleteFunc(parts, func(p *part) bool { return p.Rows()+p.SoldOut == 0 })
}

// gatherRuns gives the order of rows that brings each market together, and sets where each then starts.
func gatherRuns(runs []run, starts, counts []int32) []int32 {
	total := int32(0)
	for market, count := range counts {
		starts[market], total = total, total+count
	}
	order, next, row := make([]int32, total), slices.Clone(starts), int32(0)
	for _, r := range runs {
		for range r.rows {
			order[next[r.market]] = row
			next[r.market]++
			row++
		}
	}
	return order
}

// merge joins the parts of one market.
func merge(parts []*part) (*part, error) {
	withRows := slices.DeleteFunc(slices.Clone(parts), func(p *part) bool { return p.Rows() == 0 })
	if len(withRows) == 0 {
		withRows = parts[:1]
	}
	merged := &part{Table: withRows[0].Table, from: withRows[0].from, noCount: withRows[0].noCount}
	if len(withRows) > 1 {
		var err error
		if merged.Table, err = concatenate(withRows); err != nil {
			return nil, err
		}
		merged.noCount = concatenateMarks(withRows)
	}
	merged.Market, merged.SoldOut = parts[0].Market, 0
	for _, p := range parts {
		merged.Market, merged.SoldOut = min(merged.Market, p.Market), merged.SoldOut+p.SoldOut
		for i, value := range p.traits {
			if err := merged.setTrait(i, value); err != nil {
				return nil, fmt.Errorf("%s: with the files before it, %w", p.from.name, err)
			}
		}
	}
	return merged, nil
}

func concatenateMarks(parts []*part) (marks []bool) {
	if !slices.ContainsFunc(parts, func(p *part) bool { return p.noCount != nil }) {
		return nil
	}
	for _, p := range parts {
		marks = append(append(marks, p.noCount...), make([]bool, p.Rows()-len(p.noCount))...)
	}
	return marks
}

func concatenate(parts []*part) (Table, error) {
	rows := 0
	for _, p := range parts {
		rows += p.Rows()
		parts[0].padLike(&p.Table)
	}
	for _, p := range parts {
		p.padLike(&parts[0].Table)
	}
	for _, p := range parts[1:] {
		for _, pair := range [][2]*part{{parts[0], p}, {p, parts[0]}} {
			for _, name := range pair[0].columnNames() {
				if !slices.Contains(pair[1].columnNames(), name) {
					return Table{}, fmt.Errorf("%s gives %s for %s, and %s does not. Give the files of a market the same columns.",
						pair[0].from.name, name, named(p.Market), pair[1].from.name)
				}
			}
		}
	}
	all := parts[0].slice(0, 0)
	for _, factor := range all.factors() {
		factor.Levels = nil
	}
	for _, p := range parts {
		all.add(&p.Table, rows)
	}
	return all, nil
}
