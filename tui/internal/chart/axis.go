// Package chart draws line charts, bars and heat maps from box-drawing and block characters, which every terminal
// font has. Lines differ in stroke as well as in colour, and a label that does not fit is left out whole.
package chart

import (
	"math"
	"strconv"
	"time"

	"farebench/internal/calendar"
	"farebench/internal/numfmt"
)

// A Scale says what an axis counts, which decides where its ticks fall and how they are written.
type Scale int

// The scales.
const (
	Number  Scale = iota
	Whole         // ticks only at whole numbers
	Percent       // 0.08 is 8%
	Factor        // 1.5 is ×1.5
	Hour          // 7.5 is 07:30
	Date          // days since 1 January 1970
	Season        // days since 1 January of no particular year
	Level         // an index into the axis's Levels
)

// An Axis spans the values drawn along it. The zero value is an axis of plain numbers.
type Axis struct {
	Scale   Scale
	Levels  []string
	Include []float64 // values to span besides those drawn, such as zero

	// The rest apply to the horizontal axis.
	Name     string
	Ticks    []float64 // rising values to mark instead of round ones, as many as there is room for
	Reversed bool
}

// A span is the range of the finite values added to it.
type span struct{ low, high float64 }

func emptySpan() span { return span{math.Inf(1), math.Inf(-1)} }

func finite(v float64) bool { return math.Abs(v) < 1e300 }

func (s *span) add(values ...float64) {
	for _, v := range values {
		if finite(v) {
			s.low, s.high = min(s.low, v), max(s.high, v)
		}
	}
}

func (s span) empty() bool { return s.low > s.high }

// widened enlarges a span that is nearly zero, so that rounding errors are not drawn as a curve.
func (s span) widened() span {
	size := max(math.Abs(s.low), math.Abs(s.high))
	switch {
	case size < 1e-100:
		return span{0, 1}
	case s.high-s.low < 1e-4*size:
		return span{s.low - size/20, s.high + size/20}
	}
	return s
}

type tick struct {
	value float64
	label string
}

// roundSteps lists, rising, the steps of 1, 2 or 5 times a power of ten that could divide a range.
func (a Axis) roundSteps(extent float64) (steps []float64) {
	switch {
	case a.Scale == Level:
		return []float64{1}
	case a.Scale == Hour && extent > 0.5:
		return []float64{0.25, 0.5, 1, 2, 3, 4, 6, 12}
	}
	whole := a.Scale == Whole || a.Scale == Date || a.Scale == Season
	power := int(math.Floor(math.Log10(extent)))
	for step := math.Pow10(power - 2); step < math.Pow10(max(power, 0)+1) && len(steps) < 12; step = numfmt.StepAtLeast(1.1 * step) {
		if step >= 1 || !whole {
			steps = append(steps, step)
		}
	}
	return steps
}

// every lists the multiples of a step within a span.
func (a Axis) every(step float64, s span) (ticks []tick) {
	const slack = 1e-9
	for n := math.Ceil(s.low/step - slack); n <= s.high/step+slack; n++ {
		ticks = append(ticks, tick{n * step, a.label(n*step, step, s)})
	}
	return ticks
}

// months lists the first days of every nth month within a span.
func (a Axis) months(n int, s span) (ticks []tick) {
	first := calendar.Date(int32(s.low))
	for date := time.Date(first.Year(), 1, 1, 0, 0, 0, 0, time.UTC); ; date = date.AddDate(0, n, 0) {
		day := float64(calendar.Day(date))
		if day > s.high {
			return ticks
		}
		layout := "Jan"
		if a.Scale == Date && (len(ticks) == 0 || date.Month() == time.January) {
			layout = "Jan 2006"
		}
		if day >= s.low {
			ticks = append(ticks, tick{day, date.Format(layout)})
		}
	}
}

// label writes a value with the digits that a step between ticks calls for.
func (a Axis) label(v, step float64, s span) string {
	size := max(math.Abs(s.low), math.Abs(s.high))
	switch a.Scale {
	case Percent:
		return number(100*v, 100*step, 100*size) + "%"
	case Factor:
		return "×" + number(v, step, size)
	case Hour:
		return numfmt.Clock(max(v, 0))
	case Date, Season:
		return calendar.Date(int32(math.Round(v))).Format("2 Jan")
	case Level:
		if i := int(math.Round(v)); i >= 0 && i < len(a.Levels) {
			return a.Levels[i]
		}
		return ""
	}
	return number(v, step, size)
}

func number(v, step, size float64) string {
	if math.Abs(v) < step/1e6 {
		return "0"
	}
	unit := ""
	switch {
	case size >= 1e12 || size < 1e-5:
		return strconv.FormatFloat(v, 'g', 6, 64)
	case size >= 1e6 && step >= 1e4:
		v, step, unit = v/1e6, step/1e6, "M"
	case size >= 1e4 && step >= 1e3:
		v, step, unit = v/1e3, step/1e3, "k"
	}
	decimals := max(-int(math.Floor(math.Log10(step)+1e-9)), 0)
	return strconv.FormatFloat(v, 'f', decimals, 64) + unit
}
