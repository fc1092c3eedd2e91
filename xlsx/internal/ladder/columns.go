package ladder

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"farebench/internal/table"
)

// A block is one table of fares: a column of classes, and what stands beside and above it.
type block struct {
	*grid
	above, body, width span
	class              int
	headerRows         []int // nearest first
	title              string

	market, origin, destination, currency int // columns that say whose fare a row holds, or noColumn
	fares                                 []fareColumn
	rules                                 []ruleLine
}

// A headedColumn is one of a block's columns, as its headers describe it.
type headedColumn struct {
	meaning
	index    int
	header   string
	currency string
	// A column of a grid is one market's. That can be every market, which has no name.
	market    string
	hasMarket bool
}

// A fareColumn holds fares, and may have net revenues beside it.
type fareColumn struct {
	headedColumn
	revenue headedColumn // its index is noColumn when there are none
	// roundTrips is the column that gives a row's fare when this one, of one-way fares, is empty; or noColumn.
	roundTrips int
	trip       trip
}

// findHeaders separates header rows from title rows. A title row holds only one text.
func (b *block) findHeaders() {
	const tallestHeader = 3
	for row := b.above.to - 1; row >= b.above.from; row-- {
		text, texts := b.texts(row, b.width)
		isFirst := len(b.headerRows) == 0
		merged := slices.ContainsFunc(b.cellsOf(row), func(c cell) bool { return c.merged })
		switch {
		case texts == 0:
			if !isFirst && !b.turned {
				b.findTitle(row)
				return
			}
		case texts == 1 && (merged || !isFirst || b.at(row, b.class).text == text && marketIn(text) != "" || b.isLeftOfClasses(row, text)):
			b.title = cmp.Or(b.title, marketIn(text))
		case b.turned || len(b.headerRows) < tallestHeader:
			b.headerRows = append(b.headerRows, row)
		}
	}
}

// isLeftOfClasses reports whether a row's one text is a market that stands before the classes, and so heads no fares.
func (b *block) isLeftOfClasses(row int, text string) bool {
	return !b.turned && isMarketName(text) && b.cellsOf(row)[0].at.Column < b.class
}

// findLaterHeaders adds the market headers of a grid that has them to the right of its classes.
func (r *reader) findLaterHeaders(b *block) {
	for row := b.body.from; b.turned && row < b.body.to; row++ {
		last, labelled := b.width.to-1, r.meaning(b.at(row, b.class).text).role
		for last > b.width.from && b.at(row, last).kind == blank {
			last--
		}
		if labelled >= marketRole && labelled <= currencyRole || isMarketName(b.at(row, last).text) {
			b.headerRows = append(b.headerRows, row)
		}
	}
}

func (b *block) findTitle(below int) {
	for row := below - 1; row >= b.above.from && b.title == ""; row-- {
		b.title = b.marketOfTitle(row)
	}
}

// marketOfTitle reads a row that only names a market, in one cell or as "Market" and its name in two.
func (b *block) marketOfTitle(row int) string {
	cells := slices.CompactFunc(b.cellsOf(row), func(x, y cell) bool { return x.text == y.text })
	switch {
	case len(cells) == 1:
		return marketIn(cells[0].text)
	case len(cells) == 2 && labelRole(cells[0].text) == marketRole && isMarketName(cells[1].text):
		return cells[1].text
	}
	return ""
}

// cellsOf returns what a row of the block holds.
func (b *block) cellsOf(row int) (cells []cell) {
	for c := b.width.from; c < b.width.to; c++ {
		if found := b.at(row, c); found.kind != blank {
			cells = append(cells, found)
		}
	}
	return cells
}

// describe reads a column's headers. On a transposed sheet they have labels, such as "Origin".
func (r *reader) describe(b *block, index int) headedColumn {
	c := headedColumn{index: index}
	var origin, destination string
	for _, row := range b.headerRows {
		text := b.at(row, index).text
		m, rowRole := r.meaning(text), r.meaning(b.at(row, b.class).text).role
		switch {
		case table.IsTotal(text) && m.role != fareRole && m.rank != named, b.turned && m.rank == faint && rowRole == marketRole:
			c.meaning, c.header = meaning{role: otherRole}, text
		case rowRole == originRole:
			origin = b.atOrLeftOf(row, index)
		case text == "":
		case m.rank == named:
			c.meaning, c.header = m, text
		case rowRole == destinationRole:
			destination = text
		case m.role == marketRole && c.role == unknownRole && c.header != "": // "Market" stands over the markets' names
			c.market, c.hasMarket = cmp.Or(c.market, c.header), true
		case rowRole == marketRole && m.role == otherRole && !isMarketName(text) && !airportCode().MatchString(text):
			c.meaning, c.header = m, text
		case rowRole == marketRole && (b.turned || m.role == unknownRole), isMarketName(text):
			c.market, c.hasMarket, c.header = text, true, cmp.Or(c.header, text)
		case rowRole == currencyRole, isCurrency(text):
			c.currency = text
		case rowRole == otherRole:
		case c.role == unknownRole && (m.role != unknownRole || c.header == ""):
			c.meaning, c.header = m, text
			if market := marketIn(text); market != "" {
				c.market, c.hasMarket = market, true
			}
		}
	}
	if destination != "" && (origin != "" || !c.hasMarket) && !isMarketName(c.market) {
		c.market, c.hasMarket = strings.TrimPrefix(origin+"-"+destination, "-"), true
	}
	if c.header == "" && c.currency != "" && !c.hasMarket {
		c.meaning, c.header = meaning{fareRole, loose}, c.currency
	}
	if asked := r.askedLetters(index); asked != unknownRole && !b.turned {
		c.meaning = meaning{asked, named}
	}
	if r.withheld[c.role] {
		c.meaning = meaning{role: otherRole}
	}
	c.header = cmp.Or(c.header, c.market)
	return c
}

// atOrLeftOf reads a header that is written once for several columns.
func (b *block) atOrLeftOf(row, index int) string {
	for ; index > b.class; index-- {
		if text := b.at(row, index).text; text != "" {
			return text
		}
	}
	return ""
}

// findColumns gives each column of a block its role.
func (r *reader) findColumns(b *block) error {
	var numeric, worded []headedColumn
	for index := b.width.from; index < b.width.to; index++ {
		if index == b.class || b.holdsRule(index, false) {
			continue
		}
		c := r.describe(b, index)
		isLabel := c.role >= marketRole && c.role <= destinationRole && (c.rank == named || c.role == marketRole)
		if !isLabel && b.holdsFares(c) {
			numeric = append(numeric, c)
		} else {
			worded = append(worded, c)
		}
	}
	if len(numeric) == 0 { // so that the first cell that is no fare can be named
		numeric, _ = best(worded, fareRole)
	}
	r.findLabels(b, worded)
	if b.market == noColumn && b.origin == noColumn {
		r.findMarketsAcross(b, numeric)
	}
	if slices.ContainsFunc(numeric, func(c headedColumn) bool { return c.hasMarket }) && b.market == noColumn && b.origin == noColumn {
		return r.chooseForEachMarket(b, numeric)
	}
	for i := range numeric {
		numeric[i].market, numeric[i].hasMarket = "", false
	}
	return r.choose(b, numeric)
}

// holdsFares reports whether a column has numbers, or else a header that says that it should.
func (b *block) holdsFares(c headedColumn) bool {
	if c.role == fareRole && c.rank >= plain && b.some(b.body, c.index, func(x cell) bool { return strings.ContainsAny(x.text, "0123456789") }) {
		return true
	}
	if c.rank == named && (c.role == fareRole || c.role == revenueRole) || c.hasMarket && isMarketName(c.market) && c.role != otherRole {
		return true
	}
	counts, numbers := true, 0
	for row := b.body.from; row < b.body.to; row++ {
		if x := b.at(row, c.index); x.kind == amount && (b.class == noColumn || b.at(row, b.class).kind != blank) {
			numbers++
			counts = counts && x.text == strconv.Itoa(numbers)
		}
	}
	return numbers > 0 && (!counts || numbers == 1 || c.role != unknownRole) // 1, 2, 3 only numbers the rows
}

// findLabels finds the columns that name each row's market and currency: by header, or else by what they hold.
func (r *reader) findLabels(b *block, worded []headedColumn) {
	find := func(wanted role, holds func(cell) bool) int {
		best := headedColumn{index: noColumn, meaning: meaning{rank: -1}}
		for _, c := range worded {
			if c.role == wanted && c.rank > best.rank && b.some(b.body, c.index, func(x cell) bool { return x.kind == label || x.kind == amount }) {
				best = c
			}
		}
		for i, c := range worded {
			if best.index == noColumn && c.role == unknownRole && !r.withheld[wanted] && b.every(b.body, c.index, holds) {
				best, worded[i].role = c, wanted
			}
		}
		return best.index
	}
	isPair := func(c cell) bool { return isMarketName(c.text) }
	b.currency = find(currencyRole, func(c cell) bool { return isCurrency(c.text) })
	b.market = find(marketRole, isPair)
	isAirport := func(c cell) bool { return len(b.headerRows) == 0 && airportCode().MatchString(c.text) }
	b.origin, b.destination = find(originRole, isAirport), find(destinationRole, isAirport)
	bothEnds := b.origin != noColumn && b.destination != noColumn
	if bothEnds && (b.market == noColumn || !r.asked(marketRole) && !b.every(b.body, b.market, isPair)) {
		b.market = noColumn
		return
	}
	// The ladders of a hub name only the other airport.
	if end := max(b.origin, b.destination); b.market == noColumn && end != noColumn && b.varies(end) {
		b.market = end
	}
	b.origin, b.destination = noColumn, noColumn
}

func (b *block) varies(index int) bool {
	first := ""
	return !b.every(b.body, index, func(c cell) bool {
		first = cmp.Or(first, c.text)
		return c.text == first
	})
}
