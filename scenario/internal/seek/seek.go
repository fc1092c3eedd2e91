// Package seek finds where a function of one number reaches zero, as near to a start as it can. The function may jump,
// lie flat, turn round, or have no value in places.
package seek

import "math"

// A Problem is a function, and where to look.
type Problem struct {
	Miss      func(x float64) float64 // NaN where there is no value
	Tolerance float64                 // the largest miss that counts as none
	Start     float64
	From, To  float64
	Step      float64 // a small change in x
	Whole     bool    // x moves only by whole steps
	Decimals  int     // an answer of an answer, which has more only if it needs them to meet Tolerance
	// Jumped, if not nil, is told of two neighbouring values of x between which the miss passes over zero.
	Jumped func(from, to float64)
}

// An Outcome says how a search ended.
type Outcome int

// The outcomes.
const (
	Met     Outcome = iota
	Between         // zero lies between X and the next whole step
	Missed          // X comes nearest
	Flat            // the miss is the same everywhere
	Empty           // there is no value anywhere
)

// A Solution is the end of a search.
type Solution struct {
	X       float64
	Outcome Outcome
}

type point struct{ x, miss float64 }

type search struct {
	Problem
	nearest     point
	least, most float64 // of the misses seen
}

// Solve brackets a zero with growing steps on both sides of the start, and narrows the bracket where the miss changes sign.
func (p Problem) Solve() Solution {
	s := search{Problem: p, nearest: point{p.Start, math.NaN()}, least: math.Inf(1), most: math.Inf(-1)}
	start := s.at(p.Start)
	if s.met(start) {
		return Solution{p.Start, Met}
	}
	sides := [2]point{start, start}
	for distance := p.Step; sides[0].x < p.To || sides[1].x > p.From; distance += s.stride(distance) {
		var found []Solution
		for side, x := range [2]float64{min(p.Start+distance, p.To), max(p.Start-distance, p.From)} {
			if x == sides[side].x {
				continue
			}
			next := s.at(x)
			if solution, ok := s.between(sides[side], next); ok {
				found = append(found, solution)
			}
			sides[side] = next
		}
		if len(found) == 2 && math.Abs(found[1].X-p.Start) < math.Abs(found[0].X-p.Start) {
			return found[1]
		} else if len(found) > 0 {
			return found[0]
		}
	}
	return s.nearestSolution()
}

func (s *search) stride(distance float64) float64 {
	if s.Whole {
		return s.Step
	}
	return max(s.Step, distance/10)
}

func (s *search) at(x float64) point {
	p := point{x, s.Miss(x)}
	if !math.IsNaN(p.miss) {
		s.least, s.most = min(s.least, p.miss), max(s.most, p.miss)
		if !(math.Abs(p.miss) >= math.Abs(s.nearest.miss)) {
			s.nearest = p
		}
	}
	return p
}

func (s *search) met(p point) bool { return math.Abs(p.miss) <= s.Tolerance }

// side is 1 above zero, -1 below, 0 at it, and 2 where there is no value.
func (s *search) side(p point) int {
	switch {
	case s.met(p):
		return 0
	case p.miss > 0:
		return 1
	case p.miss < 0:
		return -1
	}
	return 2
}

// between looks for the first zero on the way from one point to the next.
func (s *search) between(from, to point) (Solution, bool) {
	if s.Whole {
		if s.met(to) {
			return Solution{to.x, Met}, true
		}
		if math.Abs(from.miss) < math.Abs(to.miss) {
			return Solution{from.x, Between}, from.miss*to.miss < 0
		}
		return Solution{to.x, Between}, from.miss*to.miss < 0
	}
	// Each round passes one change of side. A jump or a gap can come before the zero.
	for round := 0; round < 3 && s.side(from) != s.side(to); round++ {
		edge := to
		for range 60 {
			if middle := s.at((from.x + edge.x) / 2); s.side(middle) == s.side(from) {
				from = middle
			} else {
				edge = middle
			}
		}
		if s.met(edge) {
			return Solution{s.rounded(edge.x), Met}, true
		}
		if s.Jumped != nil && from.miss*edge.miss < 0 {
			s.Jumped(from.x, edge.x)
		}
		from = edge
	}
	return Solution{}, false
}

// rounded rounds a zero to the fewest decimals at which it is still a zero.
func (s *search) rounded(x float64) float64 {
	for decimals := s.Decimals; decimals < s.Decimals+12; decimals++ {
		scale := math.Pow10(decimals)
		for _, near := range [...]float64{math.Round(x*scale) / scale, math.Ceil(x*scale) / scale, math.Floor(x*scale) / scale} {
			if near >= s.From && near <= s.To && s.met(s.at(near)) {
				return near
			}
		}
	}
	return x
}

// nearestSolution ends a search that found no zero.
// It first refines the nearest point, since a peak between two steps may touch zero or cross it.
func (s *search) nearestSolution() Solution {
	switch {
	case s.least > s.most:
		return Solution{s.Start, Empty}
	case s.most-s.least <= s.Tolerance:
		return Solution{s.Start, Flat}
	case s.Whole:
		return Solution{s.nearest.x, Missed}
	}
	distance := math.Abs(s.nearest.x - s.Start)
	before := s.at(s.nearest.x + math.Copysign(min(s.stride(distance), distance), s.Start-s.nearest.x))
	for reach := s.stride(distance); reach > 1e-9*s.Step; reach /= 2 {
		centre := s.nearest
		for _, x := range [...]float64{max(centre.x-reach, s.From), min(centre.x+reach, s.To)} {
			if solution, ok := s.between(before, s.at(x)); ok {
				return solution
			}
		}
	}
	return Solution{s.nearest.x, Missed}
}
