// Package markets is the Markets view: every segment of the model under the selected scenario and, with recent
// bookings, how far each has moved since the fit.
package markets

import (
	"fmt"
	"slices"
	"strings"

	"farebench/fit/model"
	"farebench/internal/numfmt"
	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/list"
	"farebench/tui/internal/sheet"
	"farebench/tui/internal/view"
	"farebench/tui/internal/widget"
)

// Title names the view.
const Title = "Markets"

// A View is the Markets.
type View struct {
	session *view.Session
	cursor  list.Cursor // an index into order

	filter  widget.Filter
	sorting list.Sorting
	width   int // of the rows, as last drawn

	model           *model.Model
	rows            []row // as the model's entries
	order, onScreen []int // indexes into rows
	pricer          *pricer
	waiting         int // rows that the pricer has yet to deliver
	recent          comparison
}

// New makes the view. It prices nothing until it is first shown.
func New(s *view.Session) *View {
	v := &View{session: s}
	fromTheTop := func() { v.arrange(false) }
	v.filter.Changed, v.sorting = fromTheTop, list.Sorting{By: segmentHeader, Changed: fromTheTop}
	return v
}

// Title implements view.View.
func (v *View) Title() string { return Title }

// Editing implements view.Editor.
func (v *View) Editing() bool { return v.filter.Typing }

// Type implements view.TextReceiver.
func (v *View) Type(key view.Key) bool {
	v.refresh()
	return v.filter.Type(key)
}

// Keys implements view.Pane.
func (v *View) Keys() []view.Binding {
	if v.refresh(); v.filter.Typing {
		return v.filterKeys()
	}
	return v.listKeys()
}

// Sections implements view.Sectioned.
func (v *View) Sections() []view.Section {
	v.refresh()
	return []view.Section{{Title: Title, Keys: v.listKeys()}, {Title: Title + ": while filtering", Keys: v.filterKeys()}}
}

func (v *View) move(by int) { v.cursor.Move(by, len(v.order)) }

func (v *View) noSegment() string {
	if v.current() == nil {
		return "No segment matches the filter."
	}
	return ""
}

func (v *View) openKey() view.Binding {
	return view.Binding{Keys: []string{"enter"}, Short: "open", Help: "Move the scenario to the segment, and show the Sheet", Off: v.noSegment(), Do: v.open}
}

func (v *View) filterKeys() []view.Binding {
	return append([]view.Binding{
		v.openKey(),
		view.Pair("↑↓", "move", "Move", v.move, "up", "down"),
		{Keys: []string{"esc"}, Short: "stop typing", Help: "Stop typing, and keep the filter", Do: func() { v.filter.Typing = false }},
	}, v.cursor.Jumps(len(v.order))[0])
}

func (v *View) listKeys() []view.Binding {
	unfiltered, nothingOpen := "", ""
	if len(v.filter.Words()) == 0 {
		unfiltered = "There is no filter to clear."
	}
	if len(v.session.Recent) == 0 {
		nothingOpen = "No recent bookings are open."
	}
	return slices.Concat([]view.Binding{
		view.UpDown("", "Move", v.move),
		{Keys: []string{"a"}, Short: "make scenario", Help: "Make a scenario of the segment's two recent changes", Off: v.cannotAdjust(), Do: v.adjust},
		v.openKey(),
		{Keys: []string{"/"}, Short: "filter", Help: "Filter by name, verdict, warning or alarm", Do: func() { v.filter.Typing = true }},
		{Keys: []string{"esc"}, Short: "show all", Help: "Clear the filter", Off: unfiltered, Do: v.clearFilter},
	}, v.sorting.Keys(), []view.Binding{
		{Keys: []string{"c"}, Short: "compare", Help: "Compare recent bookings with the model", Do: v.pickRecent},
		{Keys: []string{"C"}, Help: "Close the recent bookings", Off: nothingOpen, Do: func() { v.session.Recent = nil }},
		{Keys: []string{"w"}, Short: "explain", Help: "Explain the segment's warnings and changes", Off: v.noSegment(), Do: v.explain},
	}, v.session.Nudges(scenario.Bidprice), v.cursor.Jumps(len(v.order)))
}

func (v *View) clearFilter() {
	v.filter.Clear()
	v.arrange(true)
}

func (v *View) open() {
	s, r := v.session, v.current()
	if _, err := v.model.Segment(r.entry); s.Failed(err) {
		return
	}
	s.Book.GoToSegment(s.Selected, r.entry)
	v.filter.Typing, s.Showing = false, sheet.Title
	s.Say(fmt.Sprintf("%s is now in %s.", s.Book.Name(s.Selected), r.name))
}

// Hint implements view.Pane.
func (v *View) Hint() string {
	v.refresh()
	r := v.current()
	if r == nil {
		return v.noSegment()
	}
	if v.model.Entries()[r.entry].FromTable {
		return r.name + " comes from a table of sensitivities."
	}
	bookings := numfmt.Count(int(v.model.Entries()[r.entry].Bookings+0.5), "booking")
	if flight := v.flight(r); flight != "" {
		return fmt.Sprintf("Priced for %s. Fitted on %s.", flight, bookings)
	}
	return fmt.Sprintf("%s: %s in the model's data.", r.name, bookings)
}

// Draw implements view.Pane.
func (v *View) Draw(c canvas.Canvas) {
	v.refresh()
	const sideWidth = 54
	switch {
	case c.W >= 130+sideWidth:
		var side canvas.Canvas
		c, side = c.SplitX(c.W - sideWidth)
		v.drawDetail(side, true)
	case c.H >= 16:
		var foot canvas.Canvas
		c, foot = c.SplitY(c.H - min(c.H/4, 6))
		v.drawDetail(foot, false)
	}
	inside := c.Box(numfmt.Count(len(v.rows), "segment")+" under "+v.session.Book.Name(v.session.Selected), true)
	v.drawStatus(inside.Row(0))
	v.drawRows(inside.Sub(0, 1, inside.W, inside.H))
	v.cursor.Scrollbar(c, len(v.order))
}

func (v *View) drawStatus(c canvas.Canvas) {
	status, style := "", c.Theme.Dim
	switch recent := &v.recent; {
	case len(v.filter.Words()) > 0:
		status = numfmt.Count(len(v.order), "segment") + " shown"
	case recent.err != nil:
		status, style = recent.name()+" could not be compared", c.Theme.Error
	case recent.report != nil:
		status, style = recent.name()+": "+recent.report.Summary(), c.Theme.Text.Strong()
	case len(recent.paths) > 0:
		status = "Comparing " + recent.name() + " with the model…"
	}
	// A few dozen are priced between two frames, and a count would only flicker.
	if v.waiting > 100 {
		status = strings.TrimPrefix(status+" · "+numfmt.Fixed(float64(v.waiting), 0)+" still to price", " · ")
	}
	v.filter.Draw(c, status, style)
}

func (v *View) drawRows(c canvas.Canvas) {
	head, body := c.SplitY(1)
	v.width = c.W
	var lines []canvas.Canvas
	var onScreen []int
	v.cursor.Draw(body, len(v.order), func(line canvas.Canvas, i int) {
		lines, onScreen = append(lines, line), append(onScreen, v.order[i])
	})
	if !slices.Equal(onScreen, v.onScreen) {
		v.onScreen = onScreen
		v.pricer.visible.Store(&onScreen)
	}
	columns := v.columns()
	layout := v.sorting.Head(head, columns.Columns())
	for y, line := range lines {
		r := &v.rows[onScreen[y]]
		columns.Draw(line, layout, r)
		if r.stale {
			_, values := line.SplitX(layout.Area(line, 0).W + 1)
			values.Restyle(c.Theme.Dim)
		}
		if r == v.current() {
			list.Select(line)
			line.OnClick(func(int, int) { v.open() })
		}
	}
}
