package monitor

import (
	"fmt"
	"strings"

	"farebench/internal/numfmt"
)

// Alarm names what has moved beyond chance, as in "demand down". It is empty when nothing has.
func (s *Shift) Alarm() string {
	var moved []string
	for i, r := range []Ratio{s.Demand, s.Sensitivity} {
		if name := [...]string{"demand", "sensitivity"}[i]; r.Alarming() && r.Value < 1 {
			moved = append(moved, name+" down")
		} else if r.Alarming() {
			moved = append(moved, name+" up")
		}
	}
	return strings.Join(moved, ", ")
}

// String writes the ratio as a change with its interval, as in "-30% (-36% to -23%)".
func (r Ratio) String() string {
	if !r.Known {
		return "not known"
	}
	change := func(ratio float64) string { return numfmt.Signed(numfmt.Percent(ratio-1, 0)) }
	return fmt.Sprintf("%s (%s to %s)", change(r.Value), change(r.Low), change(r.High))
}

// Summary says in a sentence how many segments have moved.
func (r *Report) Summary() string {
	moved := 0
	for i := range r.Shifts {
		if r.Shifts[i].Alarm() != "" {
			moved++
		}
	}
	switch total := numfmt.Fixed(float64(len(r.Shifts)), 0); {
	case len(r.Shifts) == 1 && moved == 0:
		return "No evidence of a change."
	case len(r.Shifts) == 1:
		return "The segment has moved beyond chance."
	case moved == 0:
		return fmt.Sprintf("No evidence of a change in any of %s segments.", total)
	case moved == 1:
		return fmt.Sprintf("1 of %s segments has moved beyond chance.", total)
	default:
		return fmt.Sprintf("%s of %s segments have moved beyond chance.", numfmt.Fixed(float64(moved), 0), total)
	}
}
