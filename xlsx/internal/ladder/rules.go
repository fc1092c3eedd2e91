package ladder

import (
	"cmp"
	"iter"
	"slices"
	"strconv"
	"strings"

	"farebench/internal/table"
)

// A rule is something that a fare sheet says of a fare, beside its class and its amount.
type rule int

const (
	noRule rule = iota
	advanceRule
	tripRule // one-way or round-trip
	cabinRule
	carrierRule
	travelFromRule
	travelToRule
	travelDatesRule // both in one cell
	unusedRule      // a restriction that Farebench cannot apply
)

// ruleNames are the rules that the user can give a column to.
var ruleNames = map[string]rule{
	"advance_purchase": advanceRule, "trip": tripRule, "cabin": cabinRule, "carrier": carrierRule,
	"travel_from": travelFromRule, "travel_to": travelToRule,
}

var (
	advanceWords = words(`ap apex adv advp advpur advpurch advres advance advanced advancepurchase apdays
		vorausbuchung vorausbuchungsfrist vorausbuchungstage vorverkaufsfrist antelación anticipación anticipada anticipé`)
	latestWords = words(`max maximum`)
	tripNames   = words(`ow/rt rt/ow o/r ow/rt-ind ow/rt-indicator ow-or-rt trip trip-type journey journey-type one-way/round-trip
		one-way/return one-way-or-round-trip one-way-or-return tag`)
	carrierNames = words(`carrier carrier-code cxr airline airline-code marketing-carrier publishing-carrier owning-carrier
		fluggesellschaft compagnie aerolínea`)
	cabinNames = words(`cabin cabin-class cabin-code cabin-name compartment cmp kabine cabine cabina`)
	cabinCells = words(`economy eco coach main-cabin premium-economy business first economy-class business-class first-class`)

	travelWords = words(`travel trv tvl valid validity departure departures dep season seasonality period flight outbound
		gültig gültigkeit reise reisezeitraum voyage valable viaje válido`)
	dateWords = words(`date dates datum on`)
	fromWords = words(`from start starts first begin ab von du début desde`)
	toWords   = words(`to until till end ends last through thru bis au fin hasta`)

	// figureWords make a header that of a figure about a rule, such as its cost.
	figureWords = words(`cost margin share`)

	restrictionWords = words(`stay minstay maxstay minmax penalty penalties refund refunds refundable nonrefundable changes changeable
		cancellation blackout blackouts dow saturday ticketing effective discontinue eff disc expiry expires ptc restriction restrictions
		conditions mindestaufenthalt`)
	restrictionNames = words(`change-fee day-of-week days-of-week passenger-type pax-type point-of-sale sale-from sale-to sale-until sale-start
		sale-end sale-dates ticket-by book-by days-prior days-before-departure`)
)

// ruleOf reads a header.
func ruleOf(header string) rule {
	key, keys := table.Key(header), keysOf(header)
	rest := slices.DeleteFunc(slices.Clone(keys), func(k string) bool { return travelWords.has(k) || dateWords.has(k) })
	isTravel := travelWords.hasAny(keys) || dateWords.hasAny(keys) && len(rest) == 1
	switch {
	case len(keys) > 5 || fareWords.hasAny(keys) || figureWords.hasAny(keys) || pairInTitle().MatchString(header):
	case advanceWords.hasAny(keys) && latestWords.hasAny(keys):
		return unusedRule
	case advanceWords.hasAny(keys):
		return advanceRule
	case tripNames.has(key):
		return tripRule
	case carrierNames.has(key):
		return carrierRule
	case cabinNames.has(key):
		return cabinRule
	case isTravel && len(rest) == 1 && fromWords.has(rest[0]):
		return travelFromRule
	case isTravel && len(rest) == 1 && toWords.has(rest[0]):
		return travelToRule
	case isTravel && len(rest) == 0 && (len(keys) > 1 || slices.Contains([]string{"travel", "validity", "season"}, key)):
		return travelDatesRule
	case restrictionWords.hasAny(keys) || restrictionNames.has(key):
		return unusedRule
	}
	return noRule
}

// A ruleLine is a column that gives a rule for the fares of each row or, in a transposed grid, such a row for each
// column.
type ruleLine struct {
	rule   rule
	index  int
	isRow  bool
	header string
}

// terms are the cells that give one fare's rules.
type terms [unusedRule]cell

func (e entry) term(wanted rule) cell {
	if e.terms == nil {
		return cell{}
	}
	return e.terms[wanted]
}

// findRules finds the block's rules, by their headers or by their cells.
func (r *reader) findRules(b *block) {
	add := func(line ruleLine, cells iter.Seq[cell], asked rule) {
		if line.rule = asked; asked == noRule {
			line.rule = ruleOfLine(line, cells)
		}
		if line.rule != noRule && (asked != noRule || !r.settled[line.rule]) {
			b.rules = append(b.rules, line)
		}
	}
	for index := b.width.from; index < b.width.to; index++ {
		if index == b.class || r.describe(b, index).rank == named {
			continue
		}
		line, asked := ruleLine{index: index}, noRule
		if !b.turned {
			asked = r.ruleLetters[letters(index)]
		}
		for _, row := range b.headerRows { // a header may run over two lines, or stand under its market
			text := b.at(row, index).text
			asked = max(asked, r.ruleHeaders[table.Key(text)])
			if joined := strings.TrimSpace(text + " " + line.header); ruleOf(line.header) == noRule || ruleOf(joined) != noRule {
				line.header = joined
			}
		}
		add(line, filled(b.body, func(row int) cell { return b.at(row, index) }), asked)
	}
	for row := b.above.from; b.turned && row < b.body.to; row++ {
		if header := b.at(row, b.class).text; header != "" && !fareFamilyOrRule.has(table.Key(header)) {
			add(ruleLine{index: row, isRow: true, header: header},
				filled(span{b.class + 1, b.width.to}, func(column int) cell { return b.at(row, column) }), r.ruleHeaders[table.Key(header)])
		}
	}
}

// fareFamilyOrRule are classes, where they stand among the classes of a grid.
var fareFamilyOrRule = words(`advance apex refundable nonrefundable`)

// filled gives the cells of a line that hold something.
func filled(places span, at func(int) cell) iter.Seq[cell] {
	return func(yield func(cell) bool) {
		for i := places.from; i < places.to; i++ {
			if c := at(i); c.kind != blank && !isDash(c) && !yield(c) {
				return
			}
		}
	}
}

func ruleOfLine(line ruleLine, cells iter.Seq[cell]) rule {
	all := func(test func(cell) bool) (found bool) {
		for c := range cells {
			if found = test(c); !found {
				break
			}
		}
		return found
	}
	isEmpty := func() bool { return !all(func(cell) bool { return true }) }
	holdsDates := all(func(c cell) bool {
		return c.kind == date || c.kind == label && len(notDigit().ReplaceAllString(c.text, "")) >= 4
	})
	byHeader, key := ruleOf(line.header), table.Key(line.header)
	switch {
	case all(func(c cell) bool { return tripOf(c.text) != unknownTrip }),
		byHeader == noRule && all(func(c cell) bool { return tripByAnswer(line.header, c.text) != "" }):
		return tripRule
	case all(func(c cell) bool { return cabinCells.has(table.Key(c.text)) }):
		return cabinRule
	case holdsDates && fromWords.has(key):
		return travelFromRule
	case holdsDates && toWords.has(key):
		return travelToRule
	case byHeader == carrierRule && all(isAmount), // CXR is an airport too
		byHeader == unusedRule && (isEmpty() || all(func(c cell) bool { return c.text == "0" })):
		return noRule
	case byHeader == travelDatesRule && !holdsDates,
		byHeader == tripRule && !isEmpty() && !all(func(c cell) bool { return tripOfCode(c.text) != unknownTrip }) && tripIn(line.header) == unknownTrip:
		return unusedRule
	}
	return byHeader
}

var notDigit = pattern(`[^0-9]`)

// holdsRule reports whether a column, or a row, gives a rule that is applied, and so no fares.
func (b *block) holdsRule(index int, isRow bool) bool {
	return slices.ContainsFunc(b.rules, func(line ruleLine) bool { return line.index == index && line.isRow == isRow && line.rule != unusedRule })
}

// termsAt collects the rules of the fare in a cell. Of several columns for one rule, the first after the fare is its own.
func (b *block) termsAt(row, column int) *terms {
	if len(b.rules) == 0 {
		return nil
	}
	var t terms
	var settled [unusedRule]bool
	for _, line := range b.rules {
		if line.rule == unusedRule || settled[line.rule] {
			continue
		}
		place, own := row, column
		if line.isRow {
			place, own = column, row
		}
		c := b.carriedOn(line, place)
		if line.rule == tripRule && ruleOf(line.header) != tripRule {
			c.text = cmp.Or(tripByAnswer(line.header, c.text), c.text)
		}
		t[line.rule], settled[line.rule] = c, line.index > own
	}
	return &t
}

// carriedOn reads a line's cell. Ditto marks repeat the previous cell, and so does an empty carrier or cabin.
func (b *block) carriedOn(line ruleLine, place int) cell {
	first, at := b.body.from, func(i int) cell { return b.at(i, line.index) }
	if line.isRow {
		first, at = b.class+1, func(i int) cell { return b.at(line.index, i) }
	}
	for ; place > first; place-- {
		if c := at(place); strings.Trim(c.text, dittoMarks) != "" || c.kind == blank && line.rule != carrierRule && line.rule != cabinRule {
			break
		}
	}
	return at(place)
}

func (r *reader) noticeUnusedRules(b *block) {
	var headers []string
	for _, line := range b.rules {
		isRead := !line.isRow && slices.ContainsFunc(b.fares, func(c fareColumn) bool { return c.index == line.index || c.revenue.index == line.index })
		if line.rule == unusedRule && !isRead {
			headers = append(headers, strconv.Quote(line.header))
		}
	}
	if len(headers) > 0 {
		r.notice(b.grid, "Farebench does not apply the restrictions under %s, so it prices as if every customer could meet them.", some(headers))
	}
}
