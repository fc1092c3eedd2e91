package bookings

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"farebench/fit/bookings/internal/forms"
	"farebench/internal/calendar"
	"farebench/internal/phrase"
	"farebench/pricing"
)

// mergeClasses makes one row a day of the rows for each class.
func (c *converter) mergeClasses(g *group, curves []forms.Curve) error {
	if g.available != nil {
		if at := slices.IndexFunc(g.available.Levels, func(label string) bool { return math.IsNaN(forms.Availability(label)) }); at >= 0 {
			return fmt.Errorf("%s: %q does not say whether a class is available. Enter its seats, or open or closed.", g.from.name, g.available.Levels[at])
		}
	}
	if g.meaning == forms.SeatsLeft {
		return fmt.Errorf("%s: column %q falls towards departure, as the seats available in a class do. If it is that, give --column %q.",
			g.from.name, g.from.counts, "available="+g.from.counts)
	}
	if g.class != nil {
		if err := c.dropCopies(g, curves); err != nil {
			return err
		}
	}
	shape := forms.ShapeOf(curves)
	if changes := forms.MergeClasses(curves, shape, &c.classes.ClassReport); !changes && g.available == nil && shape.SeatsByClass == 0 {
		return fmt.Errorf("%s has a row for each class, but does not say which were open, so the price on offer is not known. "+
			"Add a column headed available, or leave the fare of a closed class empty.", g.from.name)
	}
	forms.SeatsFromAvailability(curves)
	c.classes.add(g.tables)
	if g.cabin == nil && g.class != nil && slices.Contains(g.class.Levels, "Y") && slices.Contains(g.class.Levels, "J") {
		c.say("%s has the classes J and Y, and no cabin column, so all classes were taken as one cabin. If they are not, add the column.", g.from.name)
	}
	return nil
}

// priceByLadder gives each row the fare of its class, or no price while its advance purchase or its season rules it out.
// It leaves out a few classes that the ladder lacks, such as those for awards.
func (c *converter) priceByLadder(g *group, rows []forms.Row) ([]forms.Row, error) {
	seasons := c.options.Ladders.Seasons(g.Market)
	switch {
	case g.class == nil:
		return nil, g.from.noPrices
	case seasons == nil:
		return nil, fmt.Errorf("%w\nOr name a fare ladder beside it, with the fare of each class%s.", g.from.noPrices, inMarkets([]string{g.Market}))
	}
	var unknown []string
	find := func(ladder pricing.Ladder, class string) int {
		return slices.IndexFunc(ladder, func(f pricing.Fare) bool { return strings.EqualFold(f.Class, class) })
	}
	known := make([]bool, len(g.class.Levels))
	for code, name := range g.class.Levels {
		known[code] = slices.ContainsFunc(seasons, func(s pricing.MarketLadder) bool { return find(s.Ladder, name) >= 0 })
		if !known[code] && name != "" {
			unknown = append(unknown, strconv.Quote(name))
		}
	}
	var counted, lost float64
	kept := rows[:0]
	for _, row := range rows {
		count := 0.0
		if row.Count > 0 {
			count = row.Count
		}
		counted += count
		ladder := seasons.At(calendar.Date(row.Departure)).Ladder
		switch at := find(ladder, g.class.Levels[row.Class]); {
		case at >= 0 && int(row.Days) >= ladder[at].AdvancePurchase:
			row.Price = ladder[at].Price
		case known[row.Class]:
		case g.classes:
			lost += count
			continue
		case g.class.Levels[row.Class] != "":
			lost += count
		}
		kept = append(kept, row)
	}
	const shown = 8
	if lost > counted/10 || len(unknown) == len(known) {
		return nil, fmt.Errorf("%s: the ladder%s has no fare for class %s. Add it.", g.from.name, inMarkets([]string{g.Market}), phrase.Some(unknown, shown))
	}
	if unknown != nil {
		c.say("%s: left out class %s, which the ladder lacks.", g.from.name, phrase.Some(unknown, shown))
	}
	c.say("%s: the fares are those of the ladder.", g.from.name)
	return kept, nil
}
