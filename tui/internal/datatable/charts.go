package datatable

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/chart"
)

var scales = map[scenario.Unit]chart.Scale{
	scenario.Share: chart.Percent, scenario.Adjustment: chart.Percent, scenario.Count: chart.Whole,
	scenario.Date: chart.Date, scenario.Clock: chart.Hour, scenario.Label: chart.Level,
}

// place is where a row lies along the chart.
func (v *View) place(row int) float64 {
	if v.table.X.Unit == scenario.Label {
		return float64(row)
	}
	return v.table.Xs[row].Number
}

func (v *View) drawLines(c canvas.Canvas) {
	t := v.table
	rows := make([]int, len(t.Xs))
	for row := range rows {
		rows[row] = row
	}
	slices.SortFunc(rows, func(a, b int) int { return cmp.Compare(v.place(a), v.place(b)) })
	p := chart.Plot{
		X: chart.Axis{Scale: scales[t.X.Unit], Name: t.X.Label, Reversed: t.X.Name == scenario.DaysToDeparture},
		Y: chart.Axis{Scale: scales[t.Output.Unit]},
		Pick: func(x float64) {
			v.row.At = slices.MinFunc(rows, func(a, b int) int { return cmp.Compare(math.Abs(v.place(a)-x), math.Abs(v.place(b)-x)) })
		},
	}
	shape := chart.Line
	if t.X.Unit == scenario.Label || len(rows) == 1 {
		shape = chart.Points
	} else if t.Output.Name == scenario.Fare || t.Output.Name == scenario.BestFare {
		shape = chart.Steps
	}
	for _, x := range t.Xs {
		p.X.Levels = append(p.X.Levels, x.Text)
	}
	columns := spread(len(t.Ys), v.column)
	for _, column := range columns {
		s := chart.Series{Shape: shape}
		if t.Y != nil {
			s.Name = t.Y.Fit(t.Ys[column], longestLabel)
		}
		for _, row := range rows {
			s.X, s.Y = append(s.X, v.place(row)), append(s.Y, v.values[row][column])
		}
		p.Series = append(p.Series, s)
	}
	if p.Title = t.Output.Label; t.Y != nil {
		p.Series[0].Name = t.Y.Label + " " + p.Series[0].Name
	}
	if len(columns) < len(t.Ys) {
		p.Title += fmt.Sprintf(", %d of %d columns", len(columns), len(t.Ys))
	}
	p.Marks = []chart.Mark{{
		X: v.place(v.row.At), Y: v.values[v.row.At][v.column], Glyph: '◆', Style: c.Theme.Text.Strong(),
		Label: t.Output.Format(t.Cells[v.column][v.row.At].Value),
	}}
	c.OnWheel(func(dx, dy int) { v.move(dx, dy) })
	p.Draw(c)
}

// spread picks as many columns as a chart can tell apart, evenly, and the selected one among them.
func spread(columns, selected int) []int {
	picked := make([]int, min(columns, chart.MostSeries))
	steps := max(len(picked)-1, 1)
	for i := range picked {
		picked[i] = (2*i*(columns-1) + steps) / (2 * steps)
	}
	picked[(2*selected*steps+columns-1)/(2*max(columns-1, 1))] = selected
	return slices.Compact(picked)
}

// drawMap shows the whole table at once, laid out as the numbers are.
func (v *View) drawMap(c canvas.Canvas) {
	t, left := v.table, v.measure().label
	rows, columns := len(t.Xs), len(t.Ys)
	area := c.Sub(left, 2, c.W-left, c.H-gridFrame)
	if area.W == 0 || area.H == 0 {
		return
	}
	area = area.Sub(0, 0, evenly(area.W, columns), evenly(area.H, rows))
	v.heat.Map(area, v.values)
	c.Text(left, 0, t.Y.Label, c.Theme.Heading)
	c.Sub(1, 1, left-2, 1).Text(0, 0, t.X.Label, c.Theme.Heading)
	free := 0
	for column, value := range t.Ys {
		label := t.Y.Fit(value, longestLabel)
		if x := max(middle(column, columns, area.W)-canvas.Width(label)/2, 0); x >= free && x+canvas.Width(label) <= area.W {
			free = c.Text(left+x, 1, label, c.Theme.Dim) - left + 2
		}
	}
	for y := range area.H {
		if row := y * rows / area.H; area.H <= rows || y == middle(row, rows, area.H) {
			c.Number(1, 2+y, left-2, t.X.Fit(t.Xs[row], left-2), c.Theme.Dim)
		}
	}
	for column, cells := range t.Cells {
		for row, cell := range cells {
			if cell.Doubtful {
				_, style := v.heat.Cell(c.Theme, v.values[row][column])
				area.Set(middle(column, columns, area.W), middle(row, rows, area.H), '!', style)
			}
		}
	}
	area.Set(middle(v.column, columns, area.W), middle(v.row.At, rows, area.H), '◆', c.Theme.Cursor)
	area.OnClick(func(x, y int) { v.row.At, v.column = y*rows/area.H, x*columns/area.W })
	area.OnWheel(func(dx, dy int) { v.move(dx, dy) })
	v.drawKey(c.Sub(0, 2+area.H, left+area.W, 1))
}

// evenly rounds a length down to a multiple of parts, unless that would be zero.
func evenly(length, parts int) int {
	if length < parts {
		return length
	}
	return length - length%parts
}

func middle(part, parts, length int) int { return (2*part + 1) * length / (2 * parts) }
