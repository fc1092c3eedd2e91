package bookings

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"farebench/fit/bookings/internal/forms"
	"farebench/internal/numfmt"
)

// A converter makes rows of sales of what was read, one market at a time, and records what it did.
type converter struct {
	options Options
	report
}

// A group is the rows of one market that have one shape. A flight's snapshots may each come from another file.
type group struct {
	*part
	tables  []*provenance
	sizes   []int // the rows of each table, which lie together
	tickets bool
	classes bool // a day has a row for each class
	trend   forms.Trend
	meaning forms.Meaning // of the counts
}

// convert empties the map, and gives the markets in order.
func (c *converter) convert(ctx context.Context, read map[string][]*part) (markets []*part, err error) {
	keys := slices.Sorted(maps.Keys(read))
	groups, pooled := make([][]*group, len(keys)), map[shape]*forms.Trend{}
	for i, key := range keys {
		if groups[i], err = c.groupsOf(read[key]); err != nil {
			return nil, err
		}
		delete(read, key)
		for _, g := range groups[i] {
			if pooled[g.from.shape] == nil {
				pooled[g.from.shape] = &forms.Trend{}
			}
			pooled[g.from.shape].Add(g.trend)
		}
	}
	for i := range groups {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, g := range groups[i] {
			c.decideMeaning(g, *pooled[g.from.shape])
		}
		converted, err := c.convertMarket(groups[i])
		if err != nil {
			return nil, err
		}
		markets, groups[i] = append(markets, converted...), nil
	}
	return markets, c.checkUnpaired(len(markets))
}

// groupsOf merges a market's parts by shape, and looks at their cells.
func (c *converter) groupsOf(parts []*part) (groups []*group, err error) {
	var members [][]*part
	for _, p := range parts {
		tickets := p.listsTickets()
		at := slices.IndexFunc(groups, func(g *group) bool { return g.tickets == tickets && g.from.shape == p.from.shape })
		if at < 0 {
			at, groups, members = len(groups), append(groups, &group{part: p, tickets: tickets}), append(members, nil)
		}
		groups[at].tables, members[at] = append(groups[at].tables, p.from), append(members[at], p)
	}
	for i, g := range groups {
		for _, p := range members[i] {
			g.sizes = append(g.sizes, p.Rows())
		}
		if g.part, err = merge(members[i]); err != nil {
			return nil, err
		}
		if g.tidyLabels(); g.hasCurves() && !g.tickets {
			g.survey()
		}
		if g.Market == "" && len(g.tables) > 1 {
			c.unnamed = append(c.unnamed, g.tables...)
		}
	}
	return groups, nil
}

// sampleRows is about how many rows it takes to tell a form.
const sampleRows = 4000

// listsTickets reports whether rows with no count are tickets, and not offers or snapshots.
func (p *part) listsTickets() bool {
	switch s := p.from.shape; {
	case !s.curves || s.count != forms.Unknown:
		return false
	case s.ticket || !s.priced && !s.class:
		return true
	case s.available || p.SeatsLeft != nil:
		return false
	}
	return forms.RepeatsSales(forms.Curves(p.formRows(1)))
}

// survey finds whether the rows are by class, and how the counts move. It takes more flights until it can tell.
func (g *group) survey() {
	for every := g.Rows()/sampleRows + 1; ; every = (every + 7) / 8 {
		curves := forms.Curves(g.formRows(every))
		shape := forms.ShapeOf(curves)
		if g.classes = g.available != nil && 2*shape.Several > shape.Days || g.class != nil && shape.ListsClasses(); g.classes {
			forms.MergeClasses(curves, shape, &forms.ClassReport{})
		}
		g.trend = forms.TrendOf(curves, forms.CountOf)
		if every == 1 || g.trend.Meaning() != forms.Unknown || g.from.shape.count == forms.Unknown && shape.Days > 100 {
			return
		}
	}
}

// decideMeaning goes by --column, then by the market's cells, then by those of all markets, and last by the header.
func (c *converter) decideMeaning(g *group, pooled forms.Trend) {
	s, trend := g.from.shape, g.trend
	if trend.Meaning() == forms.Unknown {
		trend = pooled
	}
	cells := trend.Meaning()
	if s.count == forms.Held && cells == forms.Sales && trend.Rises() {
		cells = forms.Held
	}
	switch {
	case s.count == forms.Unknown:
	case !g.hasCurves():
		g.meaning = forms.Sales
	case cells == forms.Unknown || cells == s.count:
		g.meaning = s.count
	case s.chosen:
		g.meaning = s.count
		c.say("%s: --column gives column %q as %s, but its cells move like %s. If they are that, prices from them will be wrong: use --column %q.",
			g.from.name, g.from.counts, meanings[s.count].noun, meanings[cells].noun, meanings[cells].role+"="+g.from.counts)
	default:
		g.meaning = cells
		c.overrule(g)
	}
}

// convertMarket gives a part for each of the market's cabins.
func (c *converter) convertMarket(groups []*group) ([]*part, error) {
	groups, err := c.joinTickets(groups)
	if err != nil {
		return nil, err
	}
	byName := map[string][]*part{}
	route := ""
	for _, g := range groups {
		if err := c.convertGroup(g); err != nil {
			return nil, err
		}
		if route == "" || g.Market < route {
			route = g.Market
		}
	}
	for _, g := range groups {
		g.Market, g.class, g.available = route, nil, nil
		if g.cabin != nil && (g.noCount == nil && len(g.cabin.Levels) == 1 || c.splitsByCabin(g)) {
			g.cabin = nil
		}
		for _, p := range g.byCabin() {
			byName[p.Market] = append(byName[p.Market], p)
		}
	}
	var markets []*part
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		p, err := merge(byName[name])
		if err != nil {
			return nil, err
		}
		if p.route = route; name != route {
			c.cabins = append(c.cabins, strconv.Quote(name))
		}
		if len(byName[name]) > 1 || len(byName) > 1 {
			p.tidyLabels()
		}
		p.setAside()
		markets = append(markets, p)
	}
	return markets, nil
}

// splitsByCabin reports whether the user has made the cabin a factor, which keeps the cabins apart already.
func (c *converter) splitsByCabin(g *group) bool {
	return hasKey(c.options.Factors, roleNames[cabin]) || slices.ContainsFunc(g.from.summary.Columns, func(column ColumnSummary) bool {
		return column.Role == roleNames[cabin] && hasKey(c.options.Factors, column.Header)
	})
}

func (c *converter) convertGroup(g *group) error {
	joined := g.noCount != nil // offers that were joined with their tickets
	for _, from := range g.tables {
		if from.lacks != nil {
			return from.lacks
		}
		if from.unchosen != nil && !joined {
			return from.unchosen
		}
	}
	switch {
	case joined:
		return nil
	case g.meaning == forms.Sales:
		c.divideRevenue(g)
		if !g.classes && g.from.shape.priced {
			return c.checkGaps(g)
		}
	case g.meaning == forms.Held && g.classes:
		c.divideRevenue(g) // within a class the fare is the same, so the mean revenue of its bookings so far is enough
	}
	curves, err := c.dailyCurves(g)
	if err != nil {
		return err
	}
	if g.meaning != forms.Sales {
		return c.difference(g, curves)
	}
	for _, curve := range curves {
		for i := range curve {
			if math.IsNaN(curve[i].Count) {
				curve[i].Count = 0
			}
		}
	}
	g.replaceRows(curves, false)
	return nil
}

const revenueNotice = "%s: column %q grows with the bookings, so it was taken as each row's total, and divided by them."

func (c *converter) divideRevenue(g *group) {
	from := 0
	for i, size := range g.sizes {
		if t := g.tables[i]; t.revenueIsTotal {
			rows := g.slice(from, from+size)
			rows.divideRevenue()
			c.say(revenueNotice, t.name, t.revenues)
		}
		from += size
	}
}

// checkGaps refuses the empty cells that the reader let through, now that the rows prove to be plain bookings.
func (c *converter) checkGaps(g *group) error {
	for _, t := range g.tables {
		switch {
		case t.gaps == 0:
		case c.options.SkipBadRows:
			c.say("Skipped %s with an empty cell. The first: %s", numfmt.Count(t.gaps, "bad row"), t.firstGap)
		default:
			return fmt.Errorf("%s\nCorrect such rows (%s in all), or leave them out with --skip-bad-rows.", t.firstGap, numfmt.Fixed(float64(t.gaps), 0))
		}
	}
	return nil
}

// dailyCurves gives curves with prices, and with one row a day unless they are plain sales.
func (c *converter) dailyCurves(g *group) ([]forms.Curve, error) {
	rows := g.formRows(1)
	if !g.from.shape.priced {
		var err error
		if rows, err = c.priceByLadder(g, rows); err != nil {
			return nil, err
		}
	}
	curves := forms.Curves(rows)
	if g.classes {
		if err := c.mergeClasses(g, curves); err != nil {
			return nil, err
		}
	}
	if g.meaning == forms.Sales {
		return curves, nil
	}
	for _, curve := range curves {
		for i := range curve {
			curve[i].Class = 0
		}
	}
	return curves, c.dropCopies(g, curves)
}

func (c *converter) dropCopies(g *group, curves []forms.Curve) error {
	copies, conflict := forms.DropCopies(curves)
	if c.copies += copies; conflict == nil {
		return nil
	}
	return fmt.Errorf("%s: %s has two different rows for %s, where one is expected. Add the column that tells them apart: "+
		"flight, departure_time, cabin, or class with available. Name any other with --factor.",
		g.from.name, g.flightName(conflict.Row.Flight), numfmt.Date(conflict.Row.SellingDay()))
}

// difference converts snapshots.
func (c *converter) difference(g *group, curves []forms.Curve) error {
	meaning, known := cmp.Or(g.meaning, forms.SeatsLeft), false
	for _, curve := range curves {
		for i := range curve {
			switch row := &curve[i]; {
			case g.meaning == forms.SeatsLeft:
				row.SeatsLeft = row.Count
			case g.meaning == forms.Held && math.IsNaN(row.SeatsLeft):
				row.SeatsLeft = row.Capacity - row.Count
			}
			known = known || !math.IsNaN(curve[i].SeatsLeft)
		}
	}
	if meaning == forms.SeatsLeft {
		if limit, capped := forms.SeatsAreCapped(curves); capped || !known {
			counts := "does not count the seats left"
			if capped {
				counts = fmt.Sprintf("counts the seats left only up to %g", limit)
			}
			return fmt.Errorf("%s has no bookings, and column %q %s, so the sales cannot be worked out. "+
				"Add a column headed booked, with the bookings held, or name a list of the tickets sold beside it.", g.from.name, g.from.counts, counts)
		}
	}
	tally := &c.snapshots[meaning]
	tally.add(g.tables)
	forms.Difference(curves, meaning, &tally.SnapshotReport)
	if g.replaceRows(curves, true); g.revenueIsTotal() {
		g.divideRevenue()
		c.say(revenueNotice, g.from.name, g.from.revenues)
	}
	return nil
}
