package ladder

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"farebench/internal/table"
)

// findMarketsAcross treats headers with no known meaning as market names, if the columns form a grid.
func (r *reader) findMarketsAcross(b *block, numeric []headedColumn) {
	dropChanceMarkets(numeric)
	var unknown []*headedColumn
	isGrid, hasFare := false, false
	for i := range numeric {
		c := &numeric[i]
		if !c.hasMarket && i > 0 && numeric[i-1].hasMarket && c.index == numeric[i-1].index+1 && b.sharesHeader(*c, numeric[i-1]) {
			c.market, c.hasMarket = numeric[i-1].market, true
		}
		if i > 0 && c.hasMarket && c.role == unknownRole && b.followsHeading(*c, numeric[i-1]) {
			c.meaning = numeric[i-1].meaning
		}
		if !c.hasMarket && c.role == unknownRole && c.header != "" {
			unknown = append(unknown, c)
		}
		isGrid, hasFare = isGrid || c.hasMarket, hasFare || c.role == fareRole
	}
	if !isGrid && (hasFare || len(unknown) < 2 || slices.ContainsFunc(unknown, func(c *headedColumn) bool { return isVariant(c.header) })) {
		return
	}
	var guessed []string
	for _, c := range unknown {
		if !isVariant(c.header) {
			c.market, c.hasMarket = c.header, true
			if marketName(c.header) != "" {
				guessed = append(guessed, strconv.Quote(c.header))
			}
		}
	}
	if len(guessed) > 0 {
		r.notice(b.grid, "%s: taken for the names of markets. If one of them holds the fares of every market, name it with --column fare=HEADER.", some(guessed))
	}
}

// dropChanceMarkets rejects headers that only look like a pair of airports, such as WEIGHT or "Std err", beside a plain
// column of fares.
func dropChanceMarkets(numeric []headedColumn) {
	isByChance := func(c headedColumn) bool {
		return c.hasMarket && c.header == c.market && !strings.ContainsAny(c.market, "-–—/_>→")
	}
	if !slices.ContainsFunc(numeric, func(c headedColumn) bool { return c.role == fareRole && c.rank >= plain && !c.hasMarket }) {
		return
	}
	for i, c := range numeric {
		if isByChance(c) {
			numeric[i].market, numeric[i].hasMarket = "", false
		}
	}
}

// sharesHeader reports whether a fare or revenue stands under the market that is written over its left neighbour.
func (b *block) sharesHeader(c, left headedColumn) bool {
	return (c.role == fareRole || c.role == revenueRole) && slices.ContainsFunc(b.headerRows, func(row int) bool {
		return b.at(row, c.index).kind == blank && b.atOrLeftOf(row, c.index) == left.market
	})
}

// followsHeading reports whether a market stands under the "Fare" or "Net revenue" that is written over its left neighbour.
func (b *block) followsHeading(c, left headedColumn) bool {
	return left.hasMarket && left.rank != named && c.index == left.index+1 && (left.role == fareRole || left.role == revenueRole) &&
		slices.ContainsFunc(b.headerRows, func(row int) bool {
			return b.at(row, c.index).kind == blank && meaningOf(b.atOrLeftOf(row, c.index)).role == left.role
		})
}

func (r *reader) chooseForEachMarket(b *block, numeric []headedColumn) error {
	var markets []string
	byMarket := make(map[string][]headedColumn)
	asked := slices.ContainsFunc(numeric, func(c headedColumn) bool { return c.meaning == meaning{fareRole, named} })
	for _, c := range numeric {
		parts := []string{strings.ToUpper(c.market)}
		for _, line := range b.rules { // a market may have a line for each season, cabin or carrier
			if line.isRow && line.rule != unusedRule {
				parts = append(parts, b.carriedOn(line, c.index).text)
			}
		}
		key := strings.Join(parts, "\n")
		switch {
		case c.role == otherRole, asked && c.role != revenueRole && c.rank != named:
		case !c.hasMarket, b.isFootnote(c, numeric[0]):
			r.notice(b.grid, "%s names no market, and was left out.", b.called(c))
		default:
			if byMarket[key] == nil {
				markets = append(markets, key)
			}
			byMarket[key] = append(byMarket[key], c)
		}
	}
	for _, market := range markets {
		if err := r.choose(b, byMarket[market]); err != nil {
			return err
		}
	}
	return nil
}

// isFootnote recognises a figure that stands apart, under a grid whose markets are pairs of airports.
func (b *block) isFootnote(c, first headedColumn) bool {
	if !b.turned || !isMarketName(first.market) || isMarketName(c.market) || marketName(c.market) == "" {
		return false
	}
	for index := first.index; index < c.index; index++ {
		if !b.some(span{0, b.rows}, index, func(x cell) bool { return x.kind != blank }) {
			return true
		}
	}
	return false
}

// choose picks the column of fares among columns of numbers, and the one of net revenues.
func (r *reader) choose(b *block, numeric []headedColumn) error {
	for i, c := range numeric {
		if c.role == classRole && fareWords.hasAny(keysOf(c.header)) { // "Price point", beside the classes
			numeric[i].meaning = meaning{fareRole, faint}
		}
	}
	numeric, roundTrips := r.setRoundTripsAside(b, b.withoutCodes(numeric))
	fares, rivals := best(numeric, fareRole)
	revenues, _ := best(numeric, revenueRole)
	unknown, _ := best(numeric, unknownRole)
	if len(fares) == 0 {
		fares = unknown
		rivals = slices.DeleteFunc(slices.Clone(numeric), func(c headedColumn) bool {
			return c.role != otherRole || !fareWords.hasAny(keysOf(c.header)) && !table.IsTotal(c.header)
		})
	} else if fares[0].rank <= loose {
		rivals = append(rivals, unknown...)
	}
	if len(fares) == 0 { // "Net fare" alone is the fare
		fares, revenues = slices.DeleteFunc(revenues, func(c headedColumn) bool { return !fareWords.hasAny(keysOf(c.header)) }), nil
	}
	if len(fares) == 0 && len(numeric) == 1 && !b.turned && lastResortWords.has(table.Key(numeric[0].header)) {
		r.notice(b.grid, "no header names the fares, so they were taken from %s.", b.called(numeric[0]))
		fares, revenues, rivals = numeric, nil, nil
	}
	switch {
	case len(fares) == 0:
		return nil
	case len(fares) > 1:
		return r.doubt(b, fares, "fare")
	case len(revenues) > 1:
		return r.doubt(b, revenues, "revenue")
	case len(rivals) > 0 && fares[0].rank != named:
		r.notice(b.grid, "the fares were taken from %s, not %s. Choose otherwise with --column fare=HEADER.", b.called(fares[0]), b.called(rivals[0]))
	}
	chosen := fareColumn{fares[0], headedColumn{index: noColumn}, roundTrips, r.tripOfColumn(b, fares[0])}
	if len(revenues) == 1 {
		chosen.revenue = revenues[0]
	}
	b.fares = append(b.fares, chosen)
	return nil
}

// withoutCodes drops columns whose number mostly stays the same from class to class, as that of a tariff or a rule
// does, when another column could hold the fares.
func (b *block) withoutCodes(numeric []headedColumn) []headedColumn {
	mayBeFares := func(c headedColumn) bool { return c.role == fareRole || c.role == unknownRole }
	isCodes := func(c headedColumn) bool {
		pairs, same := 0, 0
		for row := b.body.from + 1; row < min(b.body.to, b.body.from+mostClasses); row++ {
			if x, above := b.at(row, c.index), b.at(row-1, c.index); x.kind == amount && above.kind == amount && b.at(row, b.class).text != b.at(row-1, b.class).text {
				if pairs++; x.text == above.text {
					same++
				}
			}
		}
		return mayBeFares(c) && c.rank != named && 2*same > pairs
	}
	if rest := slices.DeleteFunc(slices.Clone(numeric), isCodes); slices.ContainsFunc(rest, mayBeFares) {
		return rest
	}
	return numeric
}

// setRoundTripsAside excludes a column of round-trip fares when there is a column of one-way fares.
func (r *reader) setRoundTripsAside(b *block, numeric []headedColumn) (rest []headedColumn, roundTrips int) {
	find := func(wanted trip) int {
		return slices.IndexFunc(numeric, func(c headedColumn) bool {
			return (c.role == fareRole || c.role == unknownRole) && tripIn(c.header) == wanted
		})
	}
	one, round := find(oneWay), find(roundTrip)
	if one < 0 || round < 0 || r.asked(fareRole) || r.settled[tripRule] {
		return numeric, noColumn
	}
	r.notice(b.grid, "the fares were taken from %s, and from %s only for a class with none there.", b.called(numeric[one]), b.called(numeric[round]))
	return slices.Concat(numeric[:round], numeric[round+1:]), numeric[round].index
}

// tripOfColumn reads from a column's header, or else from a title above it, whether its fares are one-way or
// round-trip. Fares in a column that the user named are used unchanged.
func (r *reader) tripOfColumn(b *block, c headedColumn) trip {
	if c.rank == named || r.settled[tripRule] {
		return unknownTrip
	}
	said := tripIn(c.header)
	for row := b.above.to - 1; row >= b.above.from && !b.turned; row-- {
		if text, texts := b.texts(row, b.width); texts == 1 {
			said = cmp.Or(said, tripIn(text))
		}
	}
	for column := b.class - 1; column >= 0 && b.turned; column-- {
		said = cmp.Or(said, tripIn(b.at(b.above.from, column).text))
	}
	return said
}

// best returns the columns of the highest rank in a role, and the others in that role.
func best(columns []headedColumn, wanted role) (top, rest []headedColumn) {
	for _, c := range columns {
		switch {
		case c.role != wanted:
		case len(top) == 0 || c.rank == top[0].rank:
			top = append(top, c)
		case c.rank > top[0].rank:
			top, rest = []headedColumn{c}, append(rest, top...)
		default:
			rest = append(rest, c)
		}
	}
	return top, rest
}

func (r *reader) doubt(b *block, rivals []headedColumn, role string) error {
	var names []string
	for _, c := range rivals {
		names = append(names, b.called(c))
	}
	first := rivals[0]
	if first.hasMarket && strings.EqualFold(first.header, rivals[1].header) {
		return r.errorf(b.grid, "market %q is there twice, in %s and %s. Keep one set of fares for each market.",
			first.market, b.line(first.index), b.line(rivals[1].index))
	}
	remedy := fmt.Sprintf("Name the right one, as in --column %s=%s.", role, shellWord(cmp.Or(first.header, letters(first.index))))
	if first.header == "" && b.turned {
		remedy = "Put each row's market in front of it, or keep only one row."
	} else if first.header == rivals[1].header {
		remedy = fmt.Sprintf("Name the right one by its letter, as in --column %s=%s.", role, letters(first.index))
	}
	return r.errorf(b.grid, "%s could each hold the %s. %s", some(names), role, remedy)
}

// called names a column by its header, or by its place when it has none.
func (b *block) called(c headedColumn) string {
	if c.header == "" {
		return b.line(c.index)
	}
	return fmt.Sprintf("%s (%q)", b.line(c.index), c.header)
}
