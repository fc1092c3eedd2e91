package edits

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"farebench/pricing"
	"farebench/scenario"
	"farebench/xlsx/internal/record"
	"farebench/xlsx/internal/sheet"
)

// A block is a scenario's part of the Ladder sheet.
type block struct {
	*tab
	first, last int    // rows, with the heading first
	columns     [4]int // by part; 0 for the advance purchase of a workbook that has none
}

// The parts of a row of a block.
const (
	classPart = iota
	farePart
	revenuePart
	advancePart
)

// blockOf finds the cells that a scenario's own formulas read, wherever inserted rows have moved them.
func (r *reader) blockOf(c *editedScenario) (b block, found bool) {
	for i, label := range []string{record.ClassLabel, record.FareLabel, record.RevenueLabel, record.AdvanceLabel} {
		if i == advancePart && !slices.Contains(r.record.Labels, label) {
			break
		}
		refs := record.References(r.main.Get(r.at(label, c)).Formula)
		at := slices.IndexFunc(refs, func(ref record.Reference) bool { return ref.Sheet != "" && ref.Sheet != r.main.Name })
		if at < 0 {
			return b, false
		}
		sheetAt := slices.IndexFunc(r.tabs, func(t *tab) bool { return t.Name == refs[at].Sheet })
		if sheetAt < 0 {
			return b, false
		}
		b.tab, b.first, b.last, b.columns[i] = r.tabs[sheetAt], refs[at].First.Row, refs[at].Last.Row, refs[at].First.Column
	}
	b.last = min(b.last, b.Rows())
	return b, true
}

// parts lists the columns that the block has.
func (b block) parts() []int {
	if b.columns[advancePart] == 0 {
		return b.columns[:advancePart]
	}
	return b.columns[:]
}

func (r *reader) readLadders() error {
	leader, _ := r.blockOf(r.baseline)
	var baselineEdited bool
	for _, c := range slices.Concat([]*editedScenario{r.baseline}, slices.DeleteFunc(slices.Clone(r.columns), func(c *editedScenario) bool { return c == r.baseline })) {
		b, found := r.blockOf(c)
		if !found || c.origin < 0 || c != r.baseline && b == leader {
			r.noticeLostBlock(c, found)
			continue
		}
		was := r.record.Columns[c.origin]
		b.lastInput = max(b.lastInput, slices.Max(b.parts()))
		if r.followsWhole(b, was) {
			continue
		}
		ladder, err := r.ladderOf(b, leader)
		if err != nil {
			return err
		}
		if len(ladder) == 0 && len(was.Fares) > 0 {
			return errors.New(b.say(sheet.At{Row: b.first + 1, Column: b.columns[farePart]}, "scenario %q has no fares left. Keep at least one.", c.Name))
		}
		market := r.marketOf(c)
		switch {
		case was.FollowsFares || !sameFares(ladder, was.Fares):
			c.setLadder(market, ladder)
			baselineEdited = baselineEdited || c == r.baseline
		case baselineEdited && !c.hasLadder(market) && strings.EqualFold(market, r.marketOf(r.baseline)):
			c.setLadder(market, ladder) // its fares did not follow the baseline's in the workbook, so they must not now
		}
	}
	return nil
}

func (r *reader) noticeLostBlock(c *editedScenario, found bool) {
	if !found && c.number > 0 && c.origin >= 0 && len(r.record.Columns[c.origin].Fares) > 0 {
		r.notify(r.main.say(r.nameAt(c), "scenario %q no longer reads its fares from the Ladder sheet, so it keeps those that were exported.", c.Name))
	}
}

// marketOf is the market that a scenario has now.
func (r *reader) marketOf(c *editedScenario) string {
	if market := cmp.Or(c.Cells[scenario.Market], r.baseline.Cells[scenario.Market], noValue); market != noValue {
		return market
	}
	return r.record.Columns[c.origin].Market
}

func (c *editedScenario) hasLadder(market string) bool {
	return slices.ContainsFunc(c.Ladders, func(l pricing.MarketLadder) bool { return strings.EqualFold(l.Market, market) })
}

func (c *editedScenario) setLadder(market string, ladder pricing.Ladder) {
	c.Ladders = slices.DeleteFunc(c.Ladders, func(l pricing.MarketLadder) bool { return strings.EqualFold(l.Market, market) })
	c.Ladders = append(c.Ladders, pricing.MarketLadder{Market: market, Ladder: ladder})
}

func (r *reader) follows(cell sheet.Cell) bool {
	return cell.Formula != "" && record.Shape(cell.Formula, nil) == r.record.FollowedFare
}

// followsWhole reports whether a block still only shows the baseline's.
func (r *reader) followsWhole(b block, was record.Column) bool {
	following := 0
	for row := b.first + 1; row <= b.last; row++ {
		for _, column := range b.parts() {
			if cell := b.Get(sheet.At{Row: row, Column: column}); r.follows(cell) {
				following++
			} else if !cell.Empty() {
				return false
			}
		}
		// An entry that was emptied among those that follow drops its class, or lifts its rule.
		follows := func(column int) bool { return r.follows(b.Get(sheet.At{Row: row, Column: column})) }
		if follows(b.columns[classPart]) && slices.ContainsFunc(b.parts(), func(column int) bool { return !follows(column) }) {
			return false
		}
	}
	return was.FollowsFares && following >= len(b.parts())*len(was.Fares)
}

// cellOf is the value of one cell of a block, which may be the baseline's in the same place.
func (r *reader) cellOf(b, leader block, row, part int) (*tab, sheet.At, sheet.Cell) {
	at := sheet.At{Row: row, Column: b.columns[part]}
	isNew := !b.taken[at]
	cell := b.take(at)
	if r.follows(cell) && b != leader {
		if place := leader.first + row - b.first; leader.tab != nil && place <= leader.last {
			return r.cellOf(leader, leader, place, part)
		}
		return b.tab, at, sheet.Cell{}
	}
	value := b.value(at)
	if isNew && len(record.References(cell.Formula)) > 0 {
		r.notify(b.say(at, "the workbench cannot keep the formula =%s, so the cell is fixed at its value, %s.", cell.Formula, shown(value)))
	}
	return b.tab, at, value
}

func (r *reader) ladderOf(b, leader block) (pricing.Ladder, error) {
	var fares []pricing.Fare
	for row := b.first + 1; row <= b.last; row++ {
		fare, err := r.fareOf(b, leader, row)
		switch {
		case err != nil:
			return nil, err
		case fare.Price == 0:
		case slices.ContainsFunc(fares, func(f pricing.Fare) bool { return f.Class == fare.Class }):
			return nil, errors.New(b.say(sheet.At{Row: row, Column: b.columns[classPart]}, "class %s is there twice. Keep one fare for each class.", fare.Class))
		default:
			fares = append(fares, fare)
		}
	}
	return pricing.NewLadder(fares)
}

// fareOf has no Price for a row with no fare.
func (r *reader) fareOf(b, leader block, row int) (pricing.Fare, error) {
	t, fareAt, price := r.cellOf(b, leader, row, farePart)
	_, classAt, class := r.cellOf(b, leader, row, classPart)
	_, revenueAt, revenue := r.cellOf(b, leader, row, revenuePart)
	var advanceAt sheet.At
	var advance sheet.Cell
	if b.columns[advancePart] > 0 {
		_, advanceAt, advance = r.cellOf(b, leader, row, advancePart)
	}
	days := int(advance.Number)
	switch {
	case price.Empty():
		return pricing.Fare{}, nil
	case !price.IsNumber || price.Number <= 0:
		return pricing.Fare{}, errors.New(t.say(fareAt, "%q is not a fare. Enter a number above zero, or empty the cell to drop class %s.", shown(price), shown(class)))
	case class.Empty():
		return pricing.Fare{}, errors.New(t.say(classAt, "the fare %s has no class. Name its class, or empty the fare.", shown(price)))
	case !revenue.Empty() && !revenue.IsNumber:
		return pricing.Fare{}, errors.New(t.say(revenueAt, "%q is not a net revenue. Enter a number, or empty the cell to use the variable cost.", revenue.Text))
	case !advance.Empty() && (!advance.IsNumber || float64(days) != advance.Number || days < 0 || days > pricing.MaxAdvancePurchase):
		return pricing.Fare{}, errors.New(t.say(advanceAt, "%q is not an advance purchase. Enter 0 to %d whole days, or empty the cell.", shown(advance), pricing.MaxAdvancePurchase))
	}
	return pricing.Fare{Class: shown(class), Price: price.Number, Revenue: revenue.Number, HasRevenue: revenue.IsNumber, AdvancePurchase: days}, nil
}

func sameFares(now pricing.Ladder, was []record.Fare) bool {
	return slices.EqualFunc(now, was, func(a pricing.Fare, b record.Fare) bool {
		return a.Class == b.Class && a.HasRevenue == b.HasRevenue && a.AdvancePurchase == b.AdvancePurchase &&
			record.SameNumber(a.Price, b.Price) && record.SameNumber(a.Revenue, b.Revenue)
	})
}
