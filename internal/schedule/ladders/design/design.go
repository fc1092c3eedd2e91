package design

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sort"

	"farebench/internal/numfmt"
	"farebench/pricing"
)

// A Design is the best ladder of some number of fares. Its classes have no names.
type Design struct {
	Ladder pricing.Ladder
	Margin float64
	// Bound is a margin that no such ladder exceeds. It is Margin, unless the search had to stop before its proof.
	Bound float64
}

// Best designs the ladder of so many classes. It also returns, for comparison, those of every other number from the
// pins' up to most that the limits allow. They come with the fewest classes first.
//
// Under next-highest, and under best-margin where each day's margin has one peak, a day is sold by one of the two fares
// around its optimal price. A dynamic programme over pairs of fares is then exact. Otherwise see search.
func Best(ctx context.Context, days []Day, rule pricing.Rule, limits Limits, classes, most int) ([]Design, error) {
	if classes < 1 || classes > MaxClasses {
		return nil, fmt.Errorf("a design cannot have %d fares. Ask for 1 to %d.", classes, MaxClasses)
	}
	if pins := len(slices.Compact(slices.Sorted(slices.Values(limits.Pins)))); pins > classes {
		return nil, fmt.Errorf("%d fares are pinned, but the design is to have %d. Pin fewer, or ask for more.", pins, classes)
	}
	most = min(max(most, classes), MaxClasses)
	fares, err := limits.candidates(days, most)
	if err != nil {
		return nil, err
	}
	s := &search{grid: newGrid(fares, limits), days: days, rule: rule}
	if err := s.tabulate(ctx); err != nil {
		return nil, err
	}
	ladders, bounds := s.relax(make([]float64, len(s.multimodal))).bestLadders(s.grid, slices.Repeat([]span{{0, len(fares)}}, most))
	if ladders[classes-1] == nil {
		return nil, fmt.Errorf("no ladder of %s fits these pins, gap and endings. Ask for fewer, or loosen one of them.", numfmt.Count(classes, "fare"))
	}
	var designs []Design
	for n, ladder := range ladders {
		if ladder == nil {
			continue
		}
		design := Design{Ladder: s.ladder(ladder), Margin: bounds[n], Bound: bounds[n]}
		if len(s.multimodal) > 0 {
			effort := searchEffort
			if n+1 != classes {
				effort /= 4 * most
			}
			design = s.improve(ctx, ladder, bounds[n], effort)
		}
		designs = append(designs, design)
	}
	return designs, ctx.Err()
}

// A grid is the candidate fares, rising, and which of them may stand side by side.
type grid struct {
	fares    []pricing.Fare
	pinBelow []int // the dearest pin below each candidate, and last below the end; or −1
	tooClose []int // the cheapest candidate that is too close below each
}

func newGrid(prices []float64, limits Limits) *grid {
	g := &grid{pinBelow: []int{-1}}
	for b, price := range prices {
		g.fares = append(g.fares, pricing.Fare{Price: price, AdvancePurchase: limits.AdvancePurchase(price)})
		tooClose := sort.Search(b, func(a int) bool { return limits.Gap.above(prices[a]) > price*(1+pricing.Tie) })
		pin := g.pinBelow[b]
		if slices.Contains(limits.Pins, price) {
			tooClose, pin = max(tooClose, pin+1), b
		}
		g.pinBelow, g.tooClose = append(g.pinBelow, pin), append(g.tooClose, tooClose)
	}
	return g
}

func (g *grid) ladder(rising []int) (ladder pricing.Ladder) {
	for _, j := range slices.Backward(rising) {
		ladder = append(ladder, g.fares[j])
	}
	return ladder
}

// firstOnSale is the cheapest candidate that a day may sell. Advance purchase never lengthens as the fare rises.
func (g *grid) firstOnSale(day *Day) int {
	return sort.Search(len(g.fares), func(j int) bool { return g.fares[j].OnSale(day.DaysLeft) })
}

// fillMargins gives each candidate's margin on a day: zero where it is not on sale, or does not cover the bidprice.
func (g *grid) fillMargins(day *Day, margins []float64) {
	first := g.firstOnSale(day)
	clear(margins[:first])
	knots := day.Demand.Knots()
	// Within a piece of the curve, equal steps in price multiply demand by the same factor, which spares most calls of Exp.
	var bookings, slope, step, factor float64
	end := math.Inf(-1)
	for j := first; j < len(g.fares); j++ {
		price := g.fares[j].Price
		if price >= end {
			bookings, slope, step, end = day.Weight*day.Demand.Bookings(price), day.Demand.Slope(price), 0, math.Inf(1)
			if next := slices.IndexFunc(knots, func(knot float64) bool { return knot > price }); next >= 0 {
				end = knots[next]
			}
		} else {
			if rise := price - g.fares[j-1].Price; math.Abs(rise-step) > 1e-12*rise {
				step, factor = rise, math.Exp(slope*rise)
			}
			bookings *= factor
		}
		margins[j] = bookings * max(day.Cost.Revenue(price)-day.Bidprice, 0)
	}
}

// tabulate fills the table of pairs with the days for which it is exact, and sets the others aside.
func (s *search) tabulate(ctx context.Context) error {
	s.exact = newPairTable(len(s.fares))
	s.margins, s.unimodal = make([]float64, len(s.fares)), make([]float64, len(s.fares))
	for i := range s.days {
		if err := ctx.Err(); err != nil {
			return err
		}
		day := &s.days[i]
		s.fillMargins(day, s.margins)
		switch {
		case s.rule == pricing.NextHighest:
			optimum := pricing.OptimalPrice(day.Demand, day.Cost, day.Bidprice).Price * (1 - pricing.Tie)
			target := sort.Search(len(s.fares), func(j int) bool { return s.fares[j].Price >= optimum })
			s.exact.addNextHighest(s.margins, max(target, s.firstOnSale(day)))
		case isUnimodal(s.margins):
			s.exact.addUnimodal(s.margins, 0, peakOf(s.margins))
		default:
			s.multimodal = append(s.multimodal, day)
		}
	}
	return nil
}
