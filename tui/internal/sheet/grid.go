package sheet

import (
	"fmt"
	"slices"
	"strings"

	"farebench/internal/numfmt"
	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/chart"
)

// A layout is the widths of the labels, of a value with the blank before it, and of its change from the baseline.
type layout struct{ labels, value, change int }

const (
	frameWidth = 2
	markWidth  = 2 // after a value whose change is not written out
)

func (v *View) measure(width int) layout {
	l := layout{value: 13, change: 1}
	for _, r := range v.rows {
		if r.heading == "" {
			l.labels = max(l.labels, canvas.Width(r.label())+2)
		}
	}
	l.labels = min(l.labels, 26, width/2)
	if !v.hideChanges {
		base := v.shown.Result(v.shown.Baseline())
		l.change = min(max(len(v.money(base.Optimum.Price))+2, 8), 12)
	}
	if width >= 170 {
		l.value = 16
	}
	return l
}

// widthFor is the width of a grid of the baseline and so many other scenarios.
func (l layout) widthFor(others int) int {
	return frameWidth + l.labels + l.value + markWidth + others*(l.value+l.change)
}

// A placement is where a scenario stands in the grid.
type placement struct{ scenario, x, value, change int }

// visibleColumns scrolls to the selected scenario, and spreads those that fit over the width. The baseline stays on
// screen if there is room for two.
func (v *View) visibleColumns(l layout, width int) []placement {
	room, selected, baseline := width-l.labels, v.session.Selected, v.shown.Baseline()
	change := min(l.change, max(room-l.value, 0))
	mark := min(markWidth, change)
	shown := []int{selected}
	if others := min((room-l.value-mark)/(l.value+change), v.shown.Len()-1); others > 0 {
		rest := slices.Delete(span(0, v.shown.Len()-1), baseline, baseline+1)
		at := slices.Index(rest, selected)
		if at < 0 { // the baseline is selected, so show its neighbours
			at = min(baseline, len(rest)-1)
		}
		v.left = canvas.Reveal(v.left, at, others, len(rest))
		shown = slices.Insert(rest[v.left:v.left+others], 0, baseline)
		slices.Sort(shown)
	}
	columns := make([]placement, len(shown))
	for k, i := range shown {
		if columns[k] = (placement{scenario: i, value: l.value, change: change}); i == baseline {
			columns[k].change = mark
		}
		room -= l.value + columns[k].change
	}
	x := l.labels
	for k := range columns {
		columns[k].x, columns[k].value = x, l.value+min(room/len(columns), 4)
		x += columns[k].value + columns[k].change
	}
	return columns
}

func (v *View) drawGrid(box canvas.Canvas, l layout, alone bool) {
	c := box.Sub(1, 1, box.W-frameWidth, box.H-2)
	columns := v.visibleColumns(l, c.W)
	box.Box(v.gridTitle(columns), !v.inPanel)
	v.drawFoot(box.Row(box.H-1).Inset(1, 0), alone)
	box.OnWheel(func(dx, dy int) {
		if v.commit() {
			v.inPanel = false
			v.move(dx, dy)
		}
	})

	names, body := c.SplitY(1)
	for _, col := range columns {
		v.drawName(names.Sub(col.x, 0, col.value+col.change, 1), col)
	}
	v.drawMore(names.Sub(0, 0, l.labels, 1), columns)
	v.top -= max(body.H-v.page, 0) // a taller window shows the rows that had scrolled off
	v.page = body.H
	visible := v.visibleRows(body.H)
	for y, at := range visible {
		line, r := body.Row(y), v.rows[at]
		if r.heading != "" {
			skipped := 0
			if y > 0 {
				skipped = at - visible[y-1] - 1
			}
			drawHeading(line, r.heading, v.inputsAmong(at-skipped, at))
			continue
		}
		v.drawRow(line, at, l, columns)
	}
	v.drawComparison(body.Sub(0, len(visible)+1, body.W, body.H), columns)
	box.Scrollbar(v.top, body.H, len(v.rows))
}

// drawComparison uses the room under the rows for bars of the selected result, or else of the optimal price.
func (v *View) drawComparison(c canvas.Canvas, columns []placement) {
	f := v.shown.Field(scenario.OptimalPrice)
	if r := v.rows[v.row]; r.field != nil && r.input == nil && !r.slow && r.field.Unit == scenario.Money {
		f = r.field
	}
	if v.shown.Len() < 2 || c.H <= len(columns) {
		return
	}
	var bars []chart.Bar
	for _, i := range span(max(min(v.left, v.shown.Len()-c.H+1), 0), min(v.left+c.H-1, v.shown.Len())-1) {
		value, style := f.Of(v.shown.Result(i)), c.Theme.Fill
		if i == v.session.Selected {
			style = c.Theme.Series[0]
		}
		bars = append(bars, chart.Bar{Name: v.shown.Name(i), Value: value.Number, Text: f.Format(value), Style: style})
	}
	drawHeading(c.Row(0), f.Label+" by scenario", 0)
	chart.Bars(c.Sub(2, 1, c.W-3, c.H), bars)
}

func (v *View) inputsAmong(from, to int) int {
	return len(slices.DeleteFunc(slices.Clone(v.rows[from:to]), func(r row) bool { return r.input == nil }))
}

func (v *View) gridTitle(columns []placement) string {
	if len(columns) == v.shown.Len() {
		return "Scenarios"
	}
	return fmt.Sprintf("Scenario %d of %d", v.session.Selected+1, v.shown.Len())
}

// drawMore counts the scenarios that are off the screen on each side.
func (v *View) drawMore(c canvas.Canvas, columns []placement) {
	x := 1
	mark := func(count int, format string, to int) {
		end := c.Text(x, 0, fmt.Sprintf(format, count), c.Theme.Dim)
		c.Sub(x, 0, end-x, 1).OnClick(func(int, int) { v.click(place{v.row, to}, nil) })
		x = end + 2
	}
	hidden := slices.DeleteFunc(span(0, v.shown.Len()-1), func(i int) bool {
		return slices.ContainsFunc(columns, func(col placement) bool { return col.scenario == i })
	})
	before, _ := slices.BinarySearch(hidden, v.session.Selected)
	if before > 0 {
		mark(before, "◂ %d more", hidden[before-1])
	}
	if before < len(hidden) {
		mark(len(hidden)-before, "%d more ▸", hidden[before])
	}
}

func (v *View) drawName(c canvas.Canvas, col placement) {
	name, style := v.shown.Name(col.scenario), c.Theme.Text.Strong()
	if col.scenario == v.session.Selected {
		style = c.Theme.Accent.Underlined()
	}
	mark := ""
	if col.scenario == v.shown.Baseline() && v.shown.Len() > 1 {
		mark = "◆ "
	}
	name = canvas.Clip(name, c.W-1-canvas.Width(mark))
	x := max(col.value-canvas.Width(mark+name), 1)
	c.Text(c.Text(x, 0, mark, c.Theme.Dim), 0, name, style)
	c.OnClick(func(int, int) { v.click(place{v.row, col.scenario}, v.rename) })
}

func drawHeading(c canvas.Canvas, heading string, inputsHidden int) {
	x := c.Text(1, 0, strings.ToUpper(heading), c.Theme.Heading)
	rule := c.Sub(x+1, 0, c.W-x-2, 1)
	rule.Fill('╌', c.Theme.Border)
	if inputsHidden > 0 {
		rule.Right(rule.W, 0, " ↓ "+numfmt.Count(inputsHidden, "more input"), c.Theme.Dim)
	}
}

func (v *View) drawRow(c canvas.Canvas, at int, l layout, columns []placement) {
	r, style := v.rows[at], c.Theme.Text
	if r.name() == scenario.OptimalPrice || r.name() == scenario.Fare {
		style = style.Strong()
	}
	labels := c.Sub(0, 0, l.labels, 1)
	labels.Text(2, 0, r.label(), style)
	labels.OnClick(func(int, int) { v.click(place{at, v.session.Selected}, nil) })
	var cursor canvas.Canvas
	for _, col := range columns {
		area, here := c.Sub(col.x, 0, col.value+col.change, 1), place{at, col.scenario}
		v.drawCell(area, r, col, style)
		area.OnClick(func(int, int) { v.click(here, v.open) })
		if v.inRange(here) && !v.inPanel {
			area.Sub(1, 0, col.value-1, 1).Restyle(c.Theme.Cursor)
		}
		if col.scenario == v.session.Selected {
			cursor = area
		}
	}
	if at == v.row && !v.inPanel {
		labels.Set(1, 0, '▸', c.Theme.Accent)
		c.Tint(c.Theme.Band)
		if v.entry != nil {
			v.entry.draw(cursor.Sub(1, 0, cursor.W, 1), c)
		}
	}
}

// drawFoot writes where the selected cell's value comes from and, when the panel is not shown, the price's two ranges.
func (v *View) drawFoot(c canvas.Canvas, alone bool) {
	if r := v.session.Result(); alone && r.Err == nil && c.W >= 70 {
		text := fmt.Sprintf(" %s · keeps 99%%: %s ", v.interval(), v.nearBest())
		c, _ = c.SplitX(c.Right(c.W, 0, text, c.Theme.Dim) - 1)
	}
	if origin := v.origin(); origin != "" && !v.inPanel {
		c.Text(0, 0, " "+canvas.Clip(origin, c.W-2)+" ", c.Theme.Dim)
	}
}

func (v *View) origin() string {
	cell, base := v.cell(), v.shown.Name(v.shown.Baseline())
	inBaseline := v.session.Selected == v.shown.Baseline()
	switch {
	case v.rows[v.row].input == nil && (inBaseline || v.hideChanges || v.rows[v.row].field == nil):
		return ""
	case v.rows[v.row].input == nil:
		return "▲▼ change from " + base
	case cell.Formula:
		return cell.Entry
	case cell.Entry != "":
		return "set here; del resets"
	case !cell.Value.Known:
		return "not set"
	case cell.Typical:
		return "the typical value"
	}
	return "follows " + base
}
