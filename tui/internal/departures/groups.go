package departures

import (
	"math"
	"slices"

	"farebench/internal/numfmt"
	"farebench/internal/schedule"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/chart"
	"farebench/tui/internal/list"
	"farebench/tui/internal/theme"
)

// groups are the flights summed by market, month or weekday.
type groups struct {
	by      schedule.Grouping
	opened  string // the group whose flights are listed, if any
	list    []schedule.Group
	order   []int // indexes into list, sorted
	cursor  list.Cursor
	sorting list.Sorting
}

var groupings = []schedule.Grouping{schedule.Ungrouped, schedule.ByMarket, schedule.ByMonth, schedule.ByWeekday}

const groupHeader = "Group"

// listed reports whether the list shows groups in place of flights.
func (g *groups) listed() bool { return g.by != schedule.Ungrouped && g.opened == "" }

func (g *groups) admits(f *schedule.Flight) bool { return g.opened == "" || g.by.Of(f) == g.opened }

func (g *groups) next() schedule.Grouping {
	return groupings[(slices.Index(groupings, g.by)+1)%len(groupings)]
}

func (v *View) regroup() {
	v.groups.by, v.groups.opened, v.groups.cursor.At, v.cursor.At = v.groups.next(), "", 0, 0
	v.arrange()
}

func (v *View) openGroup() {
	g := &v.groups
	g.opened, v.cursor.At = g.list[g.order[g.cursor.At]].Group, 0
	v.arrange()
}

func (v *View) arrangeGroups() {
	g := &v.groups
	g.list, g.order = g.by.Groups(v.departures(v.selected)), g.order[:0]
	for i := range g.list {
		g.order = append(g.order, i)
	}
	g.sorting.Sort(g.order, len(g.list), v.groupFields().Key(g.sorting.By))
	g.cursor.Move(0, len(g.list))
}

func (v *View) isBaseline() bool { return v.selected == v.priced.Sheet.Baseline() }

// groupFields take an index into the groups.
func (v *View) groupFields() list.Fields[int] {
	all, nameWidth := v.groups.list, 0
	number := func(header string, dropOrder int, of func(*schedule.Total) float64, write func(float64) string) list.Field[int] {
		width := 0
		for i := range min(len(all), 100) { // further groups are of much the same size
			width = max(width, canvas.Width(write(of(&all[i].Total))))
		}
		return list.Field[int]{
			Column: list.Column{Header: header, Width: width + 1, DropOrder: dropOrder},
			Show:   func(i, _ int) string { return write(of(&all[i].Total)) },
			Key:    func(i int) float64 { return -of(&all[i].Total) },
		}
	}
	for _, g := range all {
		nameWidth = max(nameWidth, min(len(g.Group), 20))
	}
	fields := list.Fields[int]{
		{
			Column: list.Column{Header: groupHeader, Width: nameWidth, Text: true, Rising: true},
			Show:   func(i, _ int) string { return all[i].Group }, Key: func(i int) float64 { return float64(i) },
		},
		number("Flights", 2, func(t *schedule.Total) float64 { return float64(t.Flights) }, rounded),
		number("Passengers", 3, func(t *schedule.Total) float64 { return t.Sales.Bookings }, rounded),
		number("Load", 4, func(t *schedule.Total) float64 { return t.Load }, percent),
		number("Net revenue", 0, func(t *schedule.Total) float64 { return t.Sales.Net }, rounded),
	}
	if !v.isBaseline() {
		change := func(header string, dropOrder int, of func(*schedule.Total) float64) list.Field[int] {
			f := number(header, dropOrder, of, arrowed)
			f.Style = func(i int, t *theme.Theme) theme.Style { return changeStyle(of(&all[i].Total), t) }
			return f
		}
		fields = append(fields, change("Prices held", 5, func(t *schedule.Total) float64 { return t.HeldChange.Value }),
			change("Repriced", 0, func(t *schedule.Total) float64 { return t.Change.Value }))
	}
	return append(fields, number(gainHeader, 1, func(t *schedule.Total) float64 { return t.Gain }, rounded))
}

func (v *View) drawGroups(box canvas.Canvas) {
	g := &v.groups
	head, body := v.drawListBox(box, "By "+string(g.by)).SplitY(1)
	if body.H == 0 {
		return
	}
	fields := v.groupFields()
	layout := g.sorting.Head(head, fields.Columns())
	g.cursor.Draw(body, len(g.order), func(line canvas.Canvas, i int) {
		if fields.Draw(line, layout, g.order[i]); i == g.cursor.At {
			list.Select(line)
			line.OnClick(func(int, int) { v.openGroup() })
		}
	})
	g.cursor.Scrollbar(box, len(g.order))
}

// drawGroupBars compares the groups by the scenario's effect or, for the baseline, by today's gain.
func (v *View) drawGroupBars(box canvas.Canvas) {
	g, title := &v.groups, "Change in net revenue, repriced"
	if v.isBaseline() {
		title = "Gain today"
	}
	c := box.Box(title, false)
	first := canvas.Reveal(0, g.cursor.At, c.H, len(g.order))
	var bars []chart.Bar
	for _, i := range g.order[min(first, len(g.order)):min(first+c.H, len(g.order))] {
		t := g.list[i].Total
		bar := chart.Bar{Name: t.Group, Value: t.Gain, Text: rounded(t.Gain), Style: c.Theme.Series[0]}
		if change := t.Change.Value; !v.isBaseline() {
			bar.Value, bar.Text, bar.Style = math.Abs(change), arrowed(change), changeStyle(change, c.Theme)
		}
		bars = append(bars, bar)
	}
	chart.Bars(c, bars)
}

func rounded(x float64) string { return numfmt.Fixed(x, 0) }

func percent(share float64) string { return numfmt.Percent(share, 1) }
