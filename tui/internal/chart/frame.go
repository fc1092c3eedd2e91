package chart

import (
	"math"
	"strconv"

	"farebench/tui/internal/canvas"
)

// A frame is the inside of a plot's axes, and the values that its cells stand for.
type frame struct {
	canvas.Canvas
	x        span
	reversed bool
	rows     rowScale
}

func (f frame) column(x float64) int {
	share := (x - f.x.low) / (f.x.high - f.x.low)
	if f.reversed {
		share = 1 - share
	}
	return nearestCell(share * float64(f.W-1))
}

func (f frame) between(column int, a, b float64) bool {
	return (column-f.column(a))*(column-f.column(b)) <= 0
}

func (f frame) valueAt(column int) float64 {
	share := float64(column) / float64(f.W-1)
	if f.reversed {
		share = 1 - share
	}
	return f.x.low + share*(f.x.high-f.x.low)
}

func (f frame) row(y float64) int { return f.H - 1 - nearestCell((y-f.rows.bottom)/f.rows.unit) }

func nearestCell(place float64) int { return int(math.Round(min(max(place, -1), 1e4))) }

// A rowScale gives each row a value such that ticks fall exactly on rows.
type rowScale struct {
	bottom, unit float64
	ticks        []tick
}

// scaleRows finds the finest such scale that holds a span and shows at least two ticks.
func (a Axis) scaleRows(s span, rows int) rowScale {
	best, bestStep := rowScale{unit: math.Inf(1)}, 0.0
	closest := min(1+rows/5, 2+rows/20)
	for _, step := range a.roundSteps(s.high - s.low) {
		for apart := closest; apart <= min(closest+5, rows-1); apart++ {
			unit := step / float64(apart)
			first, last := math.Round(s.low/unit), math.Round(s.high/unit)
			spare := float64(rows-1) - (last - first)
			if spare < 0 || unit >= best.unit {
				continue
			}
			bottom := first - math.Floor(spare/2)
			if s.low >= 0 {
				bottom = max(bottom, 0)
			}
			if math.Floor((bottom+float64(rows-1))/float64(apart)) > math.Ceil(bottom/float64(apart)) {
				best, bestStep = rowScale{bottom: bottom * unit, unit: unit}, step
			}
		}
	}
	if bestStep == 0 { // too few rows for round numbers
		step := (s.high - s.low) / 10
		return rowScale{s.low, (s.high - s.low) / float64(rows-1), []tick{{s.low, a.label(s.low, step, s)}, {s.high, a.label(s.high, step, s)}}}
	}
	best.ticks = a.every(bestStep, span{best.bottom, best.bottom + best.unit*float64(rows-1)})
	return best
}

func widest(ticks []tick) (width int) {
	for _, t := range ticks {
		width = max(width, canvas.Width(t.label))
	}
	return width
}

// columnTicks are the closest round ticks whose labels stay well apart.
func (a Axis) columnTicks(s span, columns int) []tick {
	if a.Ticks != nil {
		ticks := make([]tick, len(a.Ticks))
		for i, v := range a.Ticks {
			ticks[i] = tick{v, strconv.FormatFloat(math.Round(v*100)/100, 'f', -1, 64)}
		}
		return ticks
	}
	perUnit := float64(columns-1) / (s.high - s.low)
	if (a.Scale == Date || a.Scale == Season) && s.high-s.low > 75 && s.high-s.low < 1e5 {
		need := map[Scale]float64{Date: 9, Season: 5}[a.Scale]
		for _, n := range [...]int{1, 2, 3, 6, 12, 24, 120} {
			if 30*float64(n)*perUnit >= need {
				return a.months(n, s)
			}
		}
	}
	var ticks []tick
	for _, step := range a.roundSteps(s.high - s.low) {
		if step*perUnit < 5 && a.Scale != Level {
			continue
		}
		next := a.every(step, s)
		if len(next) < 2 && ticks != nil {
			break
		}
		if ticks = next; step*perUnit >= float64(widest(ticks)+3+columns/40) {
			break
		}
	}
	return ticks
}

// drawAxes draws the axes on c. The frame is the top rows of c, from the column left onwards.
func (f frame) drawAxes(c canvas.Canvas, left int, x Axis) {
	line, text := c.Theme.Border, c.Theme.Dim
	c.Sub(left-1, 0, 1, f.H).Fill('│', line)
	c.Sub(left, f.H, f.W, 1).Fill('─', line)
	c.Set(left-1, f.H, '└', line)
	for _, t := range f.rows.ticks {
		c.Set(left-1, f.row(t.value), '┤', line)
		c.Right(left-2, f.row(t.value), t.label, text)
	}
	for _, t := range x.columnTicks(f.x, f.W) {
		column, width := f.column(t.value), canvas.Width(t.label)
		start := max(min(left+column-width/2, c.W-width), 0)
		if t.value >= f.x.low-1e-9 && t.value <= f.x.high+1e-9 && width <= c.W && vacant(c, start-1, f.H+1, width+2) {
			c.Set(left+column, f.H, '┬', line)
			c.Text(start, f.H+1, t.label, text)
		}
	}
}

// vacant reports whether a label can go over some cells and hide nothing but a band.
func vacant(c canvas.Canvas, x, y, width int) bool {
	for i := range width {
		if char := c.At(x+i, y); char != ' ' && char != bandShade(c.Theme) {
			return false
		}
	}
	return true
}
