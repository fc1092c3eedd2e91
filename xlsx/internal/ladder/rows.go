package ladder

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"farebench/internal/table"
)

// An entry is one fare as it was found, before its numbers are read.
type entry struct {
	*grid
	market    string
	hasMarket bool
	title     string // the market that a line above names
	class     string
	currency  string
	fare      cell
	revenue   cell
	inGrid    bool
	terms     *terms // nil when the sheet has no rules
	trip      trip   // as the header of its column says
	cabin     string // a premium cabin, which makes a market of its own
	// revenueAsked is set when the user named the column of revenues.
	revenueAsked bool
}

// readBody turns a block's rows into entries.
func (r *reader) readBody(b *block) (entries []entry, err error) {
	codes := b.spanOfCodes()
	markets := r.newMarketReader(b)
	title, afterGap := b.title, false
	classes := classCount{}
	for row := b.body.from; row < b.body.to; row++ {
		if slices.Contains(b.headerRows, row) || b.holdsRule(row, true) {
			continue
		}
		if market := cmp.Or(b.marketOfTitle(row), b.marketOfSubtotal(row)); market != "" && b.market == noColumn {
			title, afterGap = market, false
			continue
		}
		markets.pass(row)
		afterGap = afterGap || row >= codes.to && len(b.cellsOf(row)) == 0
		if r.giveRevenues(b, row, entries) || b.isTotal(row) || !r.isClassRow(b, row, codes, afterGap) {
			continue
		}
		for _, column := range b.fares {
			e := b.entryAt(row, column, len(entries))
			e.title = title
			if b.market != noColumn || b.origin != noColumn {
				if e.market, err = markets.of(row); err != nil {
					return nil, err
				}
				e.hasMarket = true
			}
			switch keep, err := r.check(b, row, column, e, entries); {
			case err != nil:
				return nil, err
			case keep && classes.add(e) > mostClasses:
				return nil, r.tooManyClasses(e)
			case keep:
				entries = append(entries, e)
			}
		}
	}
	r.noticeEmptyMarkets(b, entries)
	return entries, nil
}

// A classCount holds the classes of each title and market, so that a huge table is refused before it fills the memory.
type classCount map[[2]string]map[string]bool

// add returns the number of classes that the entry's market has so far.
func (c classCount) add(e entry) int {
	market := [2]string{e.title, e.market}
	if c[market] == nil {
		c[market] = make(map[string]bool)
	}
	c[market][e.class] = true
	return len(c[market])
}

// marketOfSubtotal reads the row that a pivot table puts above each market's classes, with the sum of their fares.
func (b *block) marketOfSubtotal(row int) string {
	if text := b.at(row, b.class).text; !b.turned && pairInTitle().FindString(text) == text {
		return text
	}
	return ""
}

func (r *reader) noticeEmptyMarkets(b *block, entries []entry) {
	filled := make(map[string]bool)
	for _, e := range entries {
		filled[e.market] = true
	}
	for _, column := range b.fares {
		if column.hasMarket && !filled[column.market] {
			r.notice(b.grid, "%s has no fares, and so gets no ladder.", b.called(column.headedColumn))
		}
	}
}

func (b *block) entryAt(row int, column fareColumn, earlier int) entry {
	e := entry{
		grid: b.grid, market: column.market, hasMarket: column.hasMarket, inGrid: column.hasMarket,
		class: className(b.at(row, b.class).text), currency: cmp.Or(b.at(row, b.currency).text, column.currency),
		fare: b.at(row, column.index), revenue: b.at(row, column.revenue.index), revenueAsked: column.revenue.rank == named,
		terms: b.termsAt(row, column.index), trip: column.trip,
	}
	if other := b.at(row, column.roundTrips); other.kind == amount && (e.fare.kind == blank || isDash(e.fare) || e.fare.text == "0") {
		e.fare, e.trip = other, roundTrip
	}
	if b.class == noColumn {
		e.class = "#" + strconv.Itoa(earlier+1)
	}
	return e
}

// className writes a booking class in capitals, without the star of a footnote. Longer names stay as they are.
func className(text string) string {
	if isCode(text) {
		return strings.ToUpper(strings.TrimSuffix(text, "*"))
	}
	return text
}

// spanOfCodes runs from the first booking class to the last. It is empty when the classes have longer names.
func (b *block) spanOfCodes() span {
	codes, found, named := span{b.body.to, b.body.to}, 0, 0
	for row := b.body.from; row < b.body.to; row++ {
		switch c := b.at(row, b.class); {
		case isCode(c.text) && meaningOf(c.text).role == unknownRole:
			codes, found = span{min(codes.from, row), row + 1}, found+1
		case c.kind != blank && b.hasFare(row, isAmount) && meaningOf(c.text).role == unknownRole:
			named++
		}
	}
	if found < max(named, 1) {
		return span{b.body.to, b.body.to}
	}
	return codes
}

func (b *block) hasFare(row int, test func(cell) bool) bool {
	for _, column := range b.fares {
		// A note that is merged across the table shows in every column.
		for _, c := range []cell{b.at(row, column.index), b.at(row, column.roundTrips)} {
			if c.kind != blank && (!c.merged || c.text != b.at(row, b.class).text) && test(c) {
				return true
			}
		}
	}
	return false
}

func (b *block) isTotal(row int) bool {
	for _, column := range []int{b.width.from, b.class, b.market, b.origin, b.destination} {
		if table.IsTotal(b.at(row, column).text) {
			return !isCode(b.at(row, b.class).text) || column != b.width.from || column == b.market
		}
	}
	return false
}

// isClassRow reports whether a row holds a class, and not a note, a heading, or another figure such as a distance.
func (r *reader) isClassRow(b *block, row int, codes span, afterGap bool) bool {
	class := b.at(row, b.class)
	hasNumber, hasText := b.hasFare(row, isAmount), b.hasFare(row, func(cell) bool { return true })
	m := meaningOf(class.text)
	hasCodes, amongCodes := codes.from < codes.to, row >= codes.from && row < codes.to
	isCaption := strings.HasSuffix(class.text, ":") || strings.HasPrefix(class.text, "*") || len(strings.Fields(class.text)) > 4
	switch {
	case isCode(class.text) && m.role == unknownRole:
		return true
	case class.kind == blank:
		return hasNumber
	case !hasNumber:
		// Text in place of a fare is an error within the table. Below the table it is a note.
		return hasText && m.role == unknownRole && !isCaption && !hasCodes && !b.followsGap(row)
	case isCaption && !amongCodes, m.role != unknownRole && (m.role != fareRole || m.rank == faint) && (hasCodes || !familyWords.hasAny(keysOf(class.text))),
		hasCodes && !amongCodes && (b.turned || afterGap) && !familyWords.hasAny(keysOf(class.text)):
		r.noticeAt(b.grid, class, "%q was not taken for a class, and was left out.", class.text)
		return false
	}
	return true
}

func (b *block) followsGap(row int) bool { return len(b.cellsOf(row-1)) == 0 }

// check reports whether an entry holds a fare. It returns an error for one that looks like a fare and is not valid.
func (r *reader) check(b *block, row int, column fareColumn, e entry, earlier []entry) (bool, error) {
	switch {
	case e.fare.kind == blank || isDash(e.fare) || e.inGrid && notOffered.has(table.Key(e.fare.text)) && !strings.HasPrefix(e.fare.text, "#"):
		if !e.inGrid && e.class != "" {
			r.noticeAt(b.grid, e.fare, "class %s has no fare, and was left out.", e.class)
		}
		return false, nil
	case e.class == "" && isSumOf(e, earlier):
		return false, nil
	case e.class == "":
		return false, r.errorAt(b.grid, b.at(row, b.class), "the fare %s has no class. Name its class, or delete it.", e.fare.text)
	case table.Key(e.class) == "" && !strings.ContainsFunc(e.class, unicode.IsLetter):
		return false, r.errorAt(b.grid, b.at(row, b.class), "%q is not a class. Name the column of classes with --column class=HEADER.", e.class)
	case b.isSplitAtComma(row, column.index):
		return false, r.errorAt(b.grid, e.fare, "the fare of class %s seems to be cut in two at a comma, into %s and %s. Put it in quotation marks, or write it without the comma.",
			e.class, e.fare.text, b.at(row, column.index+1).text)
	}
	return true, nil
}

var notOffered = words(`na n/a nil none null x`)

// isSumOf recognises a total that has no label.
func isSumOf(total entry, earlier []entry) bool {
	if formula := total.sheet.Formulas[total.fare.at]; strings.HasPrefix(formula, "SUM(") || strings.HasPrefix(formula, "SUBTOTAL(") || strings.HasPrefix(formula, "AVERAGE(") {
		return true
	}
	var cells []table.At
	for _, e := range earlier {
		if !total.inGrid || e.market == total.market {
			cells = append(cells, e.fare.at)
		}
	}
	amounts, err := total.sheet.Amounts(append(cells, total.fare.at))
	if err != nil || len(cells) < 2 {
		return false
	}
	rest := amounts.Values[len(cells)]
	for _, x := range amounts.Values[:len(cells)] {
		rest -= x
	}
	return math.Abs(rest) < 0.005
}

// isSplitAtComma finds 1,299 or 79,90 that was written into a comma-separated file without quotation marks.
func (b *block) isSplitAtComma(row, column int) bool {
	if b.sheet.Name != "" || b.turned || len(b.headerRows) == 0 {
		return false
	}
	headers := b.sheet.Rows[b.headerRows[0]]
	width := len(headers)
	for width > 0 && headers[width-1].Text == "" {
		width--
	}
	next := b.at(row, column+1)
	return next.kind == amount && (column+1 >= width || len(b.sheet.Rows[row]) > len(headers))
}
