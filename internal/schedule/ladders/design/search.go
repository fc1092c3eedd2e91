package design

import (
	"cmp"
	"context"
	"slices"

	"farebench/pricing"
)

// A search finds the best ladder under best-margin when some days' margins have several peaks, as bent demand can give.
// Such a day may sell a fare far from its optimal price, which makes this a p-median problem. It is solved by branch
// and bound on the range of each fare, with the table of pairs as a Lagrangian relaxation.
type search struct {
	*grid
	days              []Day
	rule              pricing.Rule
	multimodal        []*Day     // the days with several peaks
	exact, relaxed    *pairTable // without those days, and with them
	margins, unimodal []float64  // room to work in
}

// searchEffort is the table cells that a search may work out. Counting work, not time, gives the same answer everywhere.
const searchEffort = 30_000_000

// relax returns a summed table that is an upper bound on every ladder's margin. Each multimodal day has a level, its
// Lagrange multiplier. Up to that level the day's margins are raised to a unimodal curve, and above it each peak counts
// separately. So the table is exact for a ladder whose best fare of the day reaches the level, and whose fares on the
// other peaks do not.
func (s *search) relax(levels []float64) *pairTable {
	if len(s.multimodal) == 0 {
		s.exact.sum()
		return s.exact
	}
	if s.relaxed == nil {
		s.relaxed = newPairTable(len(s.fares))
	}
	s.relaxed.copyFrom(s.exact)
	for i, day := range s.multimodal {
		margins, filled, level := s.margins, s.unimodal, levels[i]
		s.fillMargins(day, margins)
		if level > 0 {
			peak := peakOf(margins)
			for j, highest := 0, 0.0; j <= peak; j++ {
				highest = max(highest, margins[j])
				filled[j] = min(highest, level)
			}
			for j, highest := len(margins)-1, 0.0; j > peak; j-- {
				highest = max(highest, margins[j])
				filled[j] = min(highest, level)
			}
			s.relaxed.addUnimodal(filled, 0, peak)
			for j := range margins {
				margins[j] -= level
			}
		}
		s.relaxed.addMultimodal(margins, s.unimodal, 0)
	}
	s.relaxed.sum()
	return s.relaxed
}

// adjust moves each level a share of the way to the nearest one at which the relaxation is exact for a ladder.
func (s *search) adjust(levels []float64, ladder []int, share float64) {
	for i, day := range s.multimodal {
		margins := s.margins
		s.fillMargins(day, margins)
		best := ladder[0]
		for _, j := range ladder {
			if margins[j] > margins[best] {
				best = j
			}
		}
		second := 0.0 // the best margin on another peak
		for _, j := range ladder {
			if margins[j] > second && slices.Min(margins[min(j, best):max(j, best)+1]) < margins[j] {
				second = margins[j]
			}
		}
		levels[i] += share * (min(max(levels[i], second), margins[best]) - levels[i])
	}
}

// A branch is the ladders whose k-th lowest fare lies in places[k].
type branch struct {
	places []span
	levels []float64
	bound  float64
}

// improve starts from a ladder and a bound on all ladders of its size. It takes the branch with the highest bound
// first, until none can beat the best ladder found or the effort is spent.
func (s *search) improve(ctx context.Context, start []int, bound float64, effort int) Design {
	const rounds = 3 // of tightening, before a branch is split
	best := Design{Ladder: s.ladder(start)}
	best.Margin = Margin(s.days, best.Ladder, s.rule)
	beaten := func(b branch) bool { return b.bound <= best.Margin*(1+1e-9) }
	open := []branch{{slices.Repeat([]span{{0, len(s.fares)}}, len(start)), make([]float64, len(s.multimodal)), bound}}
	s.adjust(open[0].levels, start, 1)
	for len(open) > 0 && !beaten(open[0]) && effort > 0 && ctx.Err() == nil {
		b := open[0]
		var ladder []int
		for round := 0; round < rounds && !beaten(b) && effort > 0; round++ {
			effort -= len(s.fares) * (2*len(s.multimodal) + len(s.fares)*(1+len(start)/4))
			ladders, bounds := s.relax(b.levels).bestLadders(s.grid, b.places)
			if ladder, b.bound = ladders[len(start)-1], min(b.bound, bounds[len(start)-1]); ladder == nil {
				break
			}
			if margin := Margin(s.days, s.ladder(ladder), s.rule); margin > best.Margin {
				best.Ladder, best.Margin = s.ladder(ladder), margin
			}
			s.adjust(b.levels, ladder, 0.5)
		}
		if open = open[1:]; !beaten(b) {
			open = append(open, b.split(ladder)...)
		}
		slices.SortStableFunc(open, func(a, b branch) int { return cmp.Compare(b.bound, a.bound) })
	}
	if best.Bound = best.Margin; len(open) > 0 && !beaten(open[0]) {
		best.Bound = open[0].bound
	}
	return best
}

// split cuts the widest range at the ladder's fare. A branch that holds only that ladder has no parts.
func (b branch) split(ladder []int) (parts []branch) {
	k := 0
	for i, place := range b.places {
		if place.to-place.from > b.places[k].to-b.places[k].from {
			k = i
		}
	}
	place := b.places[k]
	if place.to-place.from == 1 {
		return nil
	}
	cut := min(ladder[k]+1, place.to-1)
	for _, half := range []span{{place.from, cut}, {cut, place.to}} {
		part := branch{slices.Clone(b.places), slices.Clone(b.levels), b.bound}
		part.places[k] = half
		parts = append(parts, part)
	}
	return parts
}
