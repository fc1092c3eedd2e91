package sheet

import (
	"slices"

	"farebench/scenario"
	"farebench/tui/internal/view"
)

// Keys implements view.Pane.
func (v *View) Keys() []view.Binding {
	v.refresh()
	switch {
	case v.entry != nil:
		return entryKeys
	case v.inPanel:
		return v.panelKeys()
	}
	return slices.Concat(v.cellKeys(), v.scenarioKeys())
}

// Sections implements view.Sectioned.
func (v *View) Sections() []view.Section {
	v.refresh()
	return []view.Section{
		{Title: "Sheet: cells", Keys: v.cellKeys()},
		{Title: "Sheet: scenarios", Keys: v.scenarioKeys()},
		{Title: "Sheet: while typing", Keys: entryKeys},
		{Title: "Sheet: the panel's ladder", Keys: v.panelKeys()},
	}
}

// Editing implements view.Editor.
func (v *View) Editing() bool { return v.entry != nil }

var entryKeys = []view.Binding{
	{Label: "enter", Short: "accept", Help: "Accept the entry; an empty one resets the cell"},
	{Label: "↑ ↓", Short: "accept and move", Help: "Accept it and move on"},
	{Label: "esc", Short: "cancel", Help: "Leave the cell as it was"},
}

func key(name, short, help string, do func()) view.Binding {
	return view.Binding{Keys: []string{name}, Short: short, Help: help, Do: do}
}

// unless sets the reason why a binding is disabled. An empty reason enables it.
func unless(reason string, b view.Binding) view.Binding {
	b.Off = reason
	return b
}

func (v *View) cellKeys() []view.Binding {
	s, current, fixed := v.session, v.rows[v.row], v.notInput()
	enter := view.Binding{Keys: []string{"enter", "f2"}, Help: "Edit the cell, or pick from its list", Do: v.open}
	typing := view.Binding{Label: "0-9 =", Help: "Type a value, a date, +10, +10% or =base*1.2+5"}
	switch {
	case current.name() == scenario.Warnings, current.name() == scenario.Notes:
		enter.Short = "explain"
	case current.text != nil:
		enter.Short = current.text.verb
	case current.input != nil && current.input.Unit == scenario.Label:
		enter.Short = "choose"
	case current.input != nil:
		typing.Short = "type"
	}
	noReset := fixed
	if current.text != nil {
		noReset = ""
	}
	keys := []view.Binding{
		view.Arrows("", "Move", v.move),
		unless(fixed, view.Pair("+/-", "adjust", "Adjust by a small step", func(by int) { v.nudge(by, false) }, "-", "+")),
		enter,
		key("p", "panel", "Go to the panel, with the curves and the ladder", v.enterPanel),
		key("g", "goal seek", "Goal seek: find the input that gives a result", v.seek),
		key("n", "new", "", v.add),
		typing,
		unless(fixed, view.Pair("</>", "big step", "Adjust by a large step", func(by int) { v.nudge(by, true) }, "<", ">")),
		{Keys: []string{"delete", "backspace"}, Label: "del", Short: "reset", Help: "Reset the cell, so that it follows the baseline", Off: noReset, Do: v.reset},
		view.Pair("", "", "Move by a page", func(by int) { v.move(0, by*v.page) }, "pgup", "pgdown"),
		view.Pair("", "", "Go to the first or the last scenario", func(by int) { v.move(by*s.Book.Len(), 0) }, "home", "end"),
		{Label: "shift+arrows", Help: "Select cells, to copy, adjust or reset together"},
		view.Pair("", "", "", func(by int) { v.extend(by, 0) }, "shift+left", "shift+right"),
		view.Pair("", "", "", func(by int) { v.extend(0, by) }, "shift+up", "shift+down"),
		key("y", "", "Copy the selected cells, tab-separated", v.copyRange),
		key("Y", "", "Copy the whole sheet with its headings", v.copyAll),
		{Label: "paste", Help: "Paste cells from the cursor on, or a ladder"},
		key("w", "", "Explain the scenario's warnings", v.explainWarnings),
		key("c", "", "Hide or show the changes from the baseline", func() { v.hideChanges = !v.hideChanges }),
	}
	if v.anchor != nil {
		// With cells selected, Ctrl+C copies, as in a spreadsheet.
		return append([]view.Binding{
			{Keys: []string{"y", "ctrl+c"}, Short: "copy", Do: v.copyRange},
			key("esc", "unselect", "", func() { v.anchor = nil }),
		}, keys...)
	}
	return keys
}

func (v *View) scenarioKeys() []view.Binding {
	s, already := v.session, ""
	if s.Selected == s.Book.Baseline() {
		already = s.Book.Name(s.Selected) + " is the baseline already."
	}
	return []view.Binding{
		key("n", "", "Add a scenario that follows the baseline", v.add),
		key("F", "fares", "Review its ladder, and design a better one", v.OpenFares),
		key("d", "duplicate", "Duplicate the scenario", v.duplicate),
		key("r", "rename", "Rename it", v.rename),
		key("N", "", "Write a note on it", func() { askNote(s) }),
		key("f", "", "Limit it to markets, dates or weekdays", func() { askScope(s) }),
		key("m", "", "Price it with another model", func() { pickModel(s) }),
		view.Pair("", "", "Move it left or right", v.reorder, "H", "L"),
		unless(already, key("b", "", "Make it the baseline", v.makeBaseline)),
		key("R", "", "Reset all its cells and fares", v.clear),
		key("D", "", "Delete it", v.delete),
	}
}

func (v *View) panelKeys() []view.Binding {
	s, none, notOwn := v.session, v.noLadder(), ""
	if !s.Book.OwnLadder(s.Selected) {
		notOwn = s.Book.Name(s.Selected) + " has no fares of its own to reset."
	}
	typing := view.Binding{Label: "0-9", Short: "fare", Help: "Type over the fare, in this scenario", Off: none}
	return []view.Binding{
		{Keys: []string{"esc", "p"}, Short: "back", Help: "Go back to the scenarios", Do: func() { v.inPanel = false }},
		view.Arrows("", "Choose a class, or another scenario", v.moveInPanel),
		typing,
		{Keys: []string{"enter", "f2"}, Help: "Edit the fare", Do: func() { v.startEntry() }},
		unless(none, view.Pair("+/-", "adjust", "Adjust the fare by a small step", func(by int) { v.nudgeFare(by, false) }, "-", "+")),
		unless(none, view.Pair("", "", "Adjust the fare by a large step", func(by int) { v.nudgeFare(by, true) }, "<", ">")),
		unless(none, key("g", "close class", "Find the bidprice that closes the class", v.seekClosing)),
		key("a", "add", "Add a class", v.addClass),
		key("F", "design", "", v.OpenFares),
		unless(none, key("A", "", "Set the class's advance purchase", v.askAdvancePurchase)),
		{Keys: []string{"delete", "backspace"}, Label: "del", Short: "remove", Help: "Remove the class", Off: none, Do: v.removeClass},
		unless(notOwn, key("R", "reset", "Drop the scenario's own fares", func() { s.Book.ResetLadder(s.Selected) })),
		unless(none, key("y", "copy", "Copy the ladder", v.copyLadder)),
		{Label: "paste", Help: "Paste a ladder from a spreadsheet, with a preview"},
		key("w", "", "Explain the scenario's warnings", v.explainWarnings),
	}
}
