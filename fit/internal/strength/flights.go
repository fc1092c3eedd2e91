package strength

import (
	"math"

	"farebench/fit/internal/design"
	"farebench/fit/internal/lanes"
)

// Flights are the rows of a history, by flight and selling day.
type Flights struct {
	bookings []float64
	runner   lanes.Runner
	days     []day
	starts   []int32 // flight f has days[starts[f]:starts[f+1]]
	mostDays int     // of one flight
	mostGap  int32
	step     float64 // the days in a unit of gap
	periods  periods
}

// A day is the rows of one flight on one selling day. They share one m, so that none sees the bookings of another.
type day struct {
	from, to int32
	gap      int32 // the steps since the flight's previous day
	sold     float64
}

func (d *day) total(mu []float64) float64 {
	total := mu[d.from]
	for row := d.from + 1; row < d.to; row++ {
		total += mu[row]
	}
	return total
}

// NewFlights takes rows that come flight by flight, in the order of time. toGo counts each row's time to departure in
// steps of some days.
func NewFlights(flightOf []int32, toGo *design.Axis, step float64, bookings []float64, runner lanes.Runner) *Flights {
	f := &Flights{bookings: bookings, runner: runner, step: step, days: make([]day, 0, len(bookings)), periods: newPeriods(toGo, bookings)}
	for row := range int32(len(bookings)) {
		gap := int32(0)
		if row == 0 || flightOf[row] != flightOf[row-1] {
			f.starts = append(f.starts, int32(len(f.days)))
		} else if gap = max(toGo.Index[row-1]-toGo.Index[row], 0); gap == 0 {
			last := &f.days[len(f.days)-1]
			last.to, last.sold = row+1, last.sold+bookings[row]
			continue
		}
		f.days = append(f.days, day{from: row, to: row + 1, gap: gap, sold: bookings[row]})
		f.mostGap, f.mostDays = max(f.mostGap, gap), max(f.mostDays, len(f.days)-int(f.starts[len(f.starts)-1]))
	}
	f.starts = append(f.starts, int32(len(f.days)))
	return f
}

// HavePast reports whether any flight has more than one selling day, without which there is nothing to filter.
func (f *Flights) HavePast() bool { return f.mostDays > 1 }

func (f *Flights) count() int { return len(f.starts) - 1 }

// rows is the range of a flight's rows.
func (f *Flights) rows(flight int) (from, to int32) {
	return f.days[f.starts[flight]].from, f.days[f.starts[flight+1]-1].to
}

// decays are a process's Decay for each gap.
func (f *Flights) decays(p Process) []float64 {
	decays := make([]float64, f.mostGap+1)
	for gap := range decays {
		decays[gap] = math.Exp(-float64(gap) * f.step / p.Memory)
	}
	return decays
}
