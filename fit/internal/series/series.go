// Package series reads dated values, such as case counts or fuel prices, and gives the value known on each day.
// No value ever comes from after the day that it is given for.
package series

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"farebench/internal/numfmt"
)

// A Daily has a value for every day of a span.
type Daily struct {
	first  int32
	values []float64
	before float64 // the value before the span: 0 or NaN
}

// On is the value on a day. The last value holds from then on. It is NaN where nothing is known yet.
func (d *Daily) On(day int32) float64 {
	if day < d.first {
		return d.before
	}
	return d.values[min(int(day-d.first), len(d.values)-1)]
}

// First is the first day of the span.
func (d *Daily) First() int32 { return d.first }

// Last is the last day of the span.
func (d *Daily) Last() int32 { return d.first + int32(len(d.values)) - 1 }

// A point is one row of a file. Its value is NaN for an empty cell.
type point struct {
	day   int32
	value float64
	row   int
}

// spread gives one value for each day from the first point to the last that has a value, with NaN between.
func spread(points []point) (first int32, values []float64, err error) {
	slices.SortStableFunc(points, func(a, b point) int { return cmp.Compare(a.day, b.day) })
	for len(points) > 0 && math.IsNaN(points[len(points)-1].value) {
		points = points[:len(points)-1]
	}
	if len(points) == 0 {
		return 0, nil, errors.New("has no values. Fill them in.")
	}
	first = points[0].day
	values = slices.Repeat([]float64{math.NaN()}, int(points[len(points)-1].day-first)+1)
	for _, p := range points {
		switch known := values[p.day-first]; {
		case math.IsNaN(p.value):
		case math.Abs(p.value) > 1e15:
			return 0, nil, fmt.Errorf("has %g in row %d, which is too large to be real. Enter the true value.", p.value, p.row)
		case !math.IsNaN(known) && known != p.value:
			return 0, nil, fmt.Errorf("has a second value for %s, in row %d. Keep one row for each date.", numfmt.Date(p.day), p.row)
		default:
			values[p.day-first] = p.value
		}
	}
	return first, values, nil
}

// carried holds each value until the next, which suits a price or an index. The last holds for the series' usual step.
func carried(first int32, values []float64) *Daily {
	step, last := 1, -1
	for i, value := range values {
		if !math.IsNaN(value) {
			if last >= 0 {
				step = i - last
			}
			last = i
		} else if i > 0 {
			values[i] = values[i-1]
		}
	}
	values = append(values, slices.Repeat(values[len(values)-1:], step-1)...)
	return &Daily{first, values, math.NaN()}
}

const (
	week        = 7
	spikeMemory = 14   // days
	spikeFactor = 3    // times the highest daily rate in that memory
	spikeFloor  = 1000 // cases; an outbreak's first days grow faster than the factor
)

// repairs counts what was odd in a country's reports.
type repairs struct{ blanks, negatives, spikes, weekly int }

func (r repairs) String() string {
	var parts []string
	for _, repair := range []struct {
		count      int
		noun, verb string
	}{
		{r.blanks, "blank day", "counted as 0"}, {r.negatives, "negative correction", "counted as 0"},
		{r.spikes, "catch-up spike", "capped"}, {r.weekly, "weekly total", "spread over the week that follows"},
	} {
		if repair.count > 0 {
			parts = append(parts, numfmt.Count(repair.count, repair.noun)+" "+repair.verb)
		}
	}
	return strings.Join(parts, ", ")
}

// newCases gives the mean of the seven days up to each day, which evens out weekends and weekly totals.
func newCases(first int32, reports []float64) (*Daily, repairs) {
	r := mend(reports)
	means := make([]float64, len(reports))
	for day := range reports {
		for _, count := range reports[max(day+1-week, 0) : day+1] {
			means[day] += count
		}
		means[day] /= week
	}
	daily := &Daily{first: first, values: means}
	// A file that starts in the middle of a wave of cases says nothing of the days before it, or of the weeks that
	// reach back to them.
	if start := min(week-1, len(means)-1); means[start] > slices.Max(means)/20 {
		daily.before = math.NaN()
		for day := range start {
			means[day] = math.NaN()
		}
	}
	return daily, r
}

// mend sets blanks and corrections to 0, and caps late reports that hold many weeks of cases at once.
func mend(reports []float64) (r repairs) {
	rates := make([]float64, len(reports)) // each report over the days that it covers, before capping
	covered, started := 0, false
	for day, count := range reports {
		covered++
		switch {
		case math.IsNaN(count) && started:
			r.blanks++
		case count < 0:
			r.negatives++
		}
		if !(count > 0) {
			reports[day] = 0
			continue
		}
		rates[day] = count / float64(min(covered, week))
		peak := 0.0
		for _, rate := range rates[max(day-spikeMemory, 0):day] {
			peak = max(peak, rate)
		}
		if limit := max(spikeFactor*peak*float64(covered), spikeFloor); covered == week && started {
			r.weekly++
		} else if covered < week && started && count > limit {
			reports[day] = limit
			r.spikes++
		}
		covered, started = 0, true
	}
	return r
}

// runningTotal reports whether counts rise for months on end, as new cases never do.
func runningTotal(reports []float64) bool {
	rises, falls, last := 0, 0, math.NaN()
	for _, count := range reports {
		if count > last {
			rises++
		} else if count < last {
			falls++
		}
		if !math.IsNaN(count) {
			last = count
		}
	}
	return rises > 150 && falls < rises/20
}
