package stages

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
)

// A level's own slope is worth a notice when it is this many standard errors, and this share, off the others'.
// Every level of every segment is tested, so the bar is high.
const (
	clearDifference = 4
	largeDifference = 0.2
)

// noticeSharedSlopes warns of a factor whose levels differ in sensitivity. A factor moves only the volume,
// so suites would get the profit margin of standard rooms.
func (s *demandStage) noticeSharedSlopes() {
	slope := floats.Dot(s.meanSlope(), s.fit.Coefficients)
	for _, v := range varying(s.factors...) {
		if v.distinct > mostChartLevels {
			continue
		}
		worst, clearest, side := -1, float64(clearDifference), ""
		for level := range v.Levels {
			difference, standardError := s.ownSlope(v, level)
			if z := math.Abs(difference) / standardError; z > clearest && math.Abs(difference) > largeDifference*math.Abs(slope) {
				worst, clearest, side = level, z, "more"
				if difference > 0 {
					side = "less"
				}
			}
		}
		if worst >= 0 {
			s.notices = append(s.notices, fmt.Sprintf("Bookings with %s = %s are clearly %s sensitive to price than the rest, but a factor's "+
				"levels share one profit margin. Give each its own: fit with --by %q.", v.Name, v.Levels[worst], side, s.splitAlsoBy(v.Name)))
		}
	}
}

// splitAlsoBy is the --by that keeps today's segments apart, and a factor's levels too.
func (f *frame) splitAlsoBy(factor string) string {
	by := slices.DeleteFunc(slices.Clone(f.settings.By), func(name string) bool { return strings.EqualFold(name, "none") })
	if len(f.settings.By) == 0 && f.Key.Market != "" {
		by = []string{"market"}
	}
	return strings.Join(append(by, factor), ",")
}

// ownSlope is how far a level's slope would move from the others' if it were let, by one Newton step (Rao's score test).
func (s *demandStage) ownSlope(v *variable, level int) (difference, standardError float64) {
	weighted := s.fit.Scratch()
	var score, information float64
	for row, i := range v.axis.Index {
		if weighted[row] = 0; int(v.values[i]) == level {
			price, mu := s.prices.scaled[row], s.fit.Fitted[row]
			weighted[row] = mu * price
			score, information = score+price*(s.Bookings[row]-mu), information+mu*price*price
		}
	}
	shared := s.design.Score(weighted)
	own := information - floats.Dot(shared, product(s.fit.Inverse, shared))
	if !(own > 1e-6*information) { // the level has one price only
		return 0, math.Inf(1)
	}
	return score / own, math.Sqrt(s.fit.Dispersion * s.inflation / own)
}
