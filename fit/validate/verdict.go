package validate

import (
	"fmt"
	"math"
	"strings"

	"farebench/fit/internal/confidence"
)

// Verdict says which model did best on average, and whether the gap is more than chance.
// Like the paper, it goes by the relative error RMSLE.
func (r *Result) Verdict() string {
	rival := 1
	for i := 2; i < len(r.Average); i++ {
		if r.Average[i].RMSLE < r.Average[rival].RMSLE {
			rival = i
		}
	}
	var variance, scored float64
	for _, s := range r.Segments {
		if s.Failure == "" {
			variance += s.leadVariance[rival]
			scored++
		}
	}
	best := r.Average[rival]
	gap, spread := 100*(r.Average[0].RMSLE/best.RMSLE-1), 100*confidence.Z95*math.Sqrt(variance)/scored/best.RMSLE
	if math.IsNaN(gap+spread) || math.IsInf(gap+spread, 0) { // a forecast with no error at all
		return r.winners()
	}
	if math.Abs(gap) < 0.05 {
		return fmt.Sprintf("%s The RMSLE of %s is level with that of %s, the best baseline.", r.winners(), ours, best.Model)
	}
	side, chance := "below", "more than chance explains"
	if gap > 0 {
		side = "above"
	}
	if math.Abs(gap) <= spread {
		chance = "too close to call"
	}
	return fmt.Sprintf("%s The RMSLE of %s is %.1f%% %s that of %s, the best baseline, give or take %.1f%%: %s.",
		r.winners(), ours, math.Abs(gap), side, best.Model, spread, chance)
}

func (r *Result) winners() string {
	won := map[string][]string{}
	for _, m := range Measures() {
		best := r.Average.Ranked(m)[0].Model
		won[best] = append(won[best], m.Label)
	}
	var parts []string
	for _, s := range r.Average {
		if labels := won[s.Model]; len(labels) == len(Measures()) {
			parts = append(parts, s.Model+" by every measure")
		} else if len(labels) > 0 {
			parts = append(parts, s.Model+" by "+strings.Join(labels, ", "))
		}
	}
	return "Lowest error: " + strings.Join(parts, "; ") + "."
}
