package design

import (
	"math"
	"slices"
)

// A pairTable holds a ladder's margin as a sum over its pairs of neighbouring fares. Candidates are numbered from the
// cheapest. A ladder starts with the pair (−1, its lowest fare) and ends with (its highest fare, size).
//
// It is filled with differences, so that a day costs one addition for each candidate, and summed once.
type pairTable struct {
	size int
	// lower[a][b] is what fare a earns when the next fare up is b or dearer.
	// upper[b][a] is what fare b earns when the next fare down is cheaper than a.
	lower, upper []float64
}

func newPairTable(size int) *pairTable {
	return &pairTable{size, make([]float64, size*(size+1)), make([]float64, size*(size+1))}
}

func (t *pairTable) copyFrom(other *pairTable) {
	copy(t.lower, other.lower)
	copy(t.upper, other.upper)
}

// The difference is stored by the neighbour first, so that one day's additions lie side by side in memory.
func (t *pairTable) addLower(a, b int, margin float64) { t.lower[b*t.size+a] += margin }
func (t *pairTable) addUpper(b, a int, margin float64) { t.upper[a*t.size+b] += margin }

// addNextHighest adds a day that sells the lowest fare from target up, or else the highest fare.
func (t *pairTable) addNextHighest(margins []float64, target int) {
	for a, margin := range margins[:target] {
		t.addLower(a, t.size, margin)
	}
	for b := target; b < t.size; b++ {
		t.addUpper(b, target, margins[b])
	}
}

// addUnimodal adds a day that sells its best fare, and whose margins rise to one peak and then fall. They are those of the
// candidates from first on, and zero elsewhere. A fare sells when no fare with a higher margin is in the ladder.
func (t *pairTable) addUnimodal(margins []float64, first, peak int) {
	for left, right := peak-1, peak; left >= 0 || right < len(margins); {
		if left < 0 || right < len(margins) && margins[right] >= margins[left] {
			t.addUpper(first+right, first+left+1, margins[right])
			right++
		} else {
			t.addLower(first+left, first+right, margins[left])
			left--
		}
	}
}

// addMultimodal splits margins into a sum of unimodal parts, and adds each. The first part is the largest unimodal curve
// under the highest peak, and what is left is split in the same way. It overwrites margins. The table is exact for one
// part, and an upper bound for more.
func (t *pairTable) addMultimodal(margins, unimodal []float64, first int) {
	for from := 0; from < len(margins); from++ {
		to := from
		for to < len(margins) && margins[to] > 0 {
			to++
		}
		if part := margins[from:to]; len(part) > 0 {
			peak := peakOf(part)
			unimodal[peak] = part[peak]
			for j := peak - 1; j >= 0; j-- {
				unimodal[j] = min(part[j], unimodal[j+1])
			}
			for j := peak + 1; j < len(part); j++ {
				unimodal[j] = min(part[j], unimodal[j-1])
			}
			t.addUnimodal(unimodal[:len(part)], first+from, peak)
			for j := range part {
				part[j] -= unimodal[j]
			}
			t.addMultimodal(part, unimodal, first+from)
		}
		from = to
	}
}

func peakOf(margins []float64) (peak int) {
	for j, margin := range margins {
		if margin > margins[peak] {
			peak = j
		}
	}
	return peak
}

func isUnimodal(margins []float64) bool {
	falling := false
	for j := 1; j < len(margins); j++ {
		if falling && margins[j] > margins[j-1] {
			return false
		}
		falling = falling || margins[j] < margins[j-1]
	}
	return true
}

// sum turns the differences into totals, after which only pair may be called.
func (t *pairTable) sum() {
	n := t.size
	for i := n; i < len(t.lower); i++ {
		t.lower[i] += t.lower[i-n]
	}
	for i := len(t.upper) - n - 1; i >= 0; i-- {
		t.upper[i] += t.upper[i+n]
	}
}

// pair is what two neighbouring fares a < b earn on the days that lie between them.
func (t *pairTable) pair(a, b int) (margin float64) {
	if a >= 0 {
		margin = t.lower[b*t.size+a]
	}
	if b < t.size {
		margin += t.upper[(a+1)*t.size+b]
	}
	return margin
}

// A span is the candidates from one up to, but not including, another.
type span struct{ from, to int }

// bestLadders is the dynamic programme. Element n−1 of the answer is the best ladder of n fares, rising, and its margin;
// or nil when none is allowed. The k-th lowest fare must lie in places[k].
func (t *pairTable) bestLadders(g *grid, places []span) (ladders [][]int, margins []float64) {
	none := math.Inf(-1)
	var before []float64 // the best margin of the fares so far, by the highest of them
	previous := make([][]int, len(places))
	for k, place := range places {
		best := slices.Repeat([]float64{none}, t.size)
		previous[k] = make([]int, t.size)
		top, most := -1, none
		for b := place.from; b < place.to; b++ {
			if k == 0 && g.pinBelow[b] < 0 {
				best[b] = t.pair(-1, b)
			}
			for a := max(g.pinBelow[b], 0); k > 0 && a < g.tooClose[b]; a++ {
				if margin := before[a] + t.pair(a, b); margin >= best[b] { // a tie keeps fares that never sell near the others
					best[b], previous[k][b] = margin, a
				}
			}
			if margin := best[b] + t.pair(b, t.size); b >= g.pinBelow[t.size] && margin > most {
				top, most = b, margin
			}
		}
		var ladder []int
		for i := k; i >= 0 && top >= 0; i-- {
			ladder, top = append(ladder, top), previous[i][top]
		}
		slices.Reverse(ladder)
		ladders, margins, before = append(ladders, ladder), append(margins, most), best
	}
	return ladders, margins
}
