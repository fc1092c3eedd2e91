package departures

import (
	"cmp"
	"slices"

	"farebench/internal/schedule"
	"farebench/scenario"
	"farebench/tui/internal/list"
	"farebench/tui/internal/view"
)

// Keys implements view.Pane.
func (v *View) Keys() []view.Binding {
	switch v.refresh(); {
	case v.filter.Typing:
		return []view.Binding{
			{Keys: []string{"enter", "esc"}, Short: "stop typing", Do: func() { v.filter.Typing = false }},
			view.Pair("↑↓", "move", "", v.move, "up", "down"),
		}
	case v.priced == nil:
		return []view.Binding{v.timetableKey()}
	}
	return slices.Concat(v.decisionKeys(), v.listKeys())
}

// Sections implements view.Sectioned.
func (v *View) Sections() []view.Section {
	return []view.Section{{Title: Title, Keys: slices.Concat(v.decisionKeys(), v.listKeys(), []view.Binding{v.timetableKey()})}}
}

// unless returns "" if the condition holds, and otherwise the reason why a key cannot act.
func unless(condition bool, reason string) string {
	if condition {
		return ""
	}
	return reason
}

func (v *View) timetableKey() view.Binding {
	return view.Binding{
		Keys: []string{"t"}, Short: "timetable", Help: "With no file of flights, use the model's timetable",
		Off: unless(v.session.Flights == nil, "A file of flights is open."), Do: func() { v.pricer.timetable = true },
	}
}

func (v *View) decisionKeys() []view.Binding {
	stale := unless(v.pricer.current(), "The flights are being priced again. Wait for the new advice.")
	unreal := cmp.Or(unless(!v.pricer.timetable, "These flights are the model's timetable. Open bookings or a schedule to decide on real ones."), stale)
	noFlight := unless(v.current() != nil, "Select a flight first.")
	none := unless(v.decisions.count[scenario.Accepted]+v.decisions.count[scenario.Overridden] > 0, "No price has been decided yet. Press a to accept the advice.")
	enter := view.Binding{Keys: []string{"enter"}, Short: "to Sheet", Help: "Make the flight a scenario, or list a group's flights", Off: cmp.Or(noFlight, stale), Do: v.makeScenario}
	if v.groups.listed() {
		enter.Short, enter.Off, enter.Do = "flights", unless(len(v.shown) > 0, "No flight matches the filter."), v.openGroup
	}
	one := cmp.Or(noFlight, unreal)
	return []view.Binding{
		{Keys: []string{"a"}, Short: "accept", Help: "Accept the advice", Off: one, Do: v.accept},
		{Keys: []string{"p"}, Short: "own price", Help: "Override it with a price or a class", Off: one, Do: v.override},
		{Keys: []string{"space"}, Short: "skip", Help: "Skip the flight", Off: one, Do: v.skip},
		{Keys: []string{"e"}, Short: "export list", Help: "Export the decided prices as CSV", Off: cmp.Or(none, stale), Deliberate: true, Do: func() { v.export(false) }},
		enter,
		{Keys: []string{"E"}, Help: "Export them with each class's state", Off: cmp.Or(none, stale), Deliberate: true, Do: func() { v.export(true) }},
		{Keys: []string{"A"}, Help: "Accept all advice shown, unless unreliable or untried", Off: unreal, Do: v.acceptAll},
		{Keys: []string{"delete", "backspace"}, Help: "Clear the decision", Off: one, Do: v.undecide},
	}
}

func (v *View) listKeys() []view.Binding {
	cursor, rows := v.activeList()
	sorting, chart, group := &v.sorting, "chart", "by "+string(v.groups.next())
	if v.groups.listed() {
		sorting = &v.groups.sorting
	}
	if v.chartOnly {
		chart = "list"
	}
	if v.groups.next() == schedule.Ungrouped {
		group = "ungroup"
	}
	narrowed := v.groups.opened != "" || len(v.filter.Words()) > 0
	return slices.Concat([]view.Binding{
		view.UpDown("", "Move", v.move),
		{Keys: []string{"v"}, Short: chart, Help: "In a small window, show the chart or the list", Off: unless(!v.roomy, "The window shows both already."), Do: func() { v.chartOnly = !v.chartOnly }},
		{Keys: []string{"/"}, Short: "filter", Help: "Filter by market, flight, date, warning or decision", Do: func() { v.filter.Typing, v.chartOnly = true, false }},
		{Keys: []string{"g"}, Short: group, Help: "Group by market, month or weekday", Do: v.regroup},
		{Keys: []string{"esc"}, Short: "show all", Help: "Leave the group, or clear the filter", Off: unless(narrowed, "All flights are shown."), Do: v.widen},
		{Keys: []string{"w"}, Short: "explain", Help: "Explain the warnings and notices", Do: v.explain},
	}, sorting.Keys(), v.session.Nudges(scenario.DemandAdjustment), cursor.Jumps(rows))
}

// activeList is the cursor and the number of rows of the flights, or of the groups.
func (v *View) activeList() (*list.Cursor, int) {
	if v.groups.listed() {
		return &v.groups.cursor, len(v.groups.list)
	}
	return &v.cursor, len(v.shown)
}

func (v *View) move(by int) {
	cursor, rows := v.activeList()
	cursor.Move(by, rows)
}

func (v *View) widen() {
	was := -1
	if v.current() != nil {
		was = v.shown[v.cursor.At]
	}
	if v.groups.opened != "" {
		v.groups.opened = ""
	} else {
		v.filter.Clear()
	}
	v.arrange()
	v.moveTo(was)
}
