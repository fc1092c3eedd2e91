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

	filter    widget.Field
	filtering bool
	sortBy    string // a column's header
	reversed  bool
	width     int      // of the rows, as last drawn
	sortable  []string // the headers that were last drawn

	model           *model.Model
	rows            []row // as the model's entries
	order, onScreen []int // indexes into rows
	pricer          *pricer
	waiting         int // rows that the pricer has yet to deliver
	recent          comparison
}

// New makes the view. It prices nothing until it is first shown.
func New(s *view.Session) *View { return &View{session: s, sortBy: segmentHeader} }

// Title implements view.View.
func (v *View) Title() string { return Title }

// Editing implements view.Editor.
func (v *View) Editing() bool { return v.filtering }

// Type implements view.TextReceiver.
func (v *View) Type(key view.Key) bool {
	if v.refresh(); !v.filtering {
		return false
	}
	before, took := v.filter.String(), v.filter.Type(key)
	if v.filter.String() != before {
		v.arrange(false)
	}
	return took
}

// Keys implements view.Pane.
func (v *View) Keys() []view.Binding {
	if v.refresh(); v.filtering {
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
		{Keys: []string{"esc"}, Short: "stop typing", Help: "Stop typing, and keep the filter", Do: func() { v.filtering = false }},
	}, v.cursor.Jumps(len(v.order))[0])
}

func (v *View) listKeys() []view.Binding {
	unfiltered, nothingOpen := "", ""
	if v.filter.String() == "" {
		unfiltered = "There is no filter to clear."
	}
	if len(v.session.Recent) == 0 {
		nothingOpen = "No recent bookings are open."
	}
	return slices.Concat([]view.Binding{
		view.UpDown("", "Move", v.move),
		{Keys: []string{"a"}, Short: "make scenario", Help: "Make a scenario of the segment's two recent changes", Off: v.cannotAdjust(), Do: v.adjust},
		v.openKey(),
		{Keys: []string{"/"}, Short: "filter", Help: "Filter by name, warning or alarm as you type", Do: func() { v.filtering = true }},
		{Keys: []string{"esc"}, Short: "show all", Help: "Clear the filter", Off: unfiltered, Do: v.clearFilter},
		view.LeftRight("sort", "Sort by another column", v.shiftSort),
		{Keys: []string{"r"}, Short: "reverse", Help: "Reverse the order", Do: func() { v.sortOn(v.sortBy) }},
		{Keys: []string{"c"}, Short: "compare", Help: "Compare recent bookings with the model", Do: v.pickRecent},
		{Keys: []string{"C"}, Help: "Close the recent bookings", Off: nothingOpen, Do: func() { v.session.Recent = nil }},
		{Keys: []string{"w"}, Short: "explain", Help: "Explain the segment's warnings and changes", Off: v.noSegment(), Do: v.explain},
	}, v.session.Nudges(scenario.Bidprice), v.cursor.Jumps(len(v.order)))
}

func (v *View) clearFilter() {
	v.filter.Set("")
	v.arrange(true)
}

func (v *View) shiftSort(by int) {
	if n := len(v.sortable); n > 0 {
		v.sortOn(v.sortable[(max(slices.Index(v.sortable, v.sortBy), 0)+by+n)%n])
	}
}

func (v *View) open() {
	s, r := v.session, v.current()
	if _, err := v.model.Segment(r.entry); s.Failed(err) {
		return
	}
	s.Book.GoToSegment(s.Selected, r.entry)
	v.filtering, s.Showing = false, sheet.Title
	s.Say(fmt.Sprintf("%s is now in %s.", s.Book.Name(s.Selected), r.name))
}

// Hint implements view.Pane.
func (v *View) Hint() string {
	v.refresh()
	r := v.current()
	if r == nil {
		return v.noSegment()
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
	case v.filter.String() != "":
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
	status = canvas.Clip(status, c.W-12)
	field := c.Sub(3, 0, c.Right(c.W, 0, status, style)-5, 1)
	c.Text(1, 0, "/", c.Theme.Accent)
	switch {
	case v.filtering:
		v.filter.Draw(field)
	case v.filter.String() == "":
		field.Text(0, 0, "filter", c.Theme.Dim)
	default:
		field.Text(0, 0, v.filter.String(), c.Theme.Input)
	}
	c.Sub(0, 0, field.W+3, 1).OnClick(func(int, int) { v.filtering = true })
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
	layout := v.drawHead(head, columns)
	for y, line := range lines {
		r := &v.rows[onScreen[y]]
		for k, column := range columns {
			style := c.Theme.Text
			if r.stale && k > 0 {
				style = c.Theme.Dim
			} else if column.style != nil {
				style = column.style(r, c.Theme)
			}
			if layout.Shows(k) {
				layout.Cell(line, k, column.text(r, layout.Area(line, k).W), style)
			}
		}
		if r == v.current() {
			list.Select(line)
			line.OnClick(func(int, int) { v.open() })
		}
	}
}

func (v *View) drawHead(line canvas.Canvas, columns []column) list.Layout {
	sorted, plain := v.sortColumn(columns), make([]list.Column, len(columns))
	for k, column := range columns {
		plain[k] = column.Column
		plain[k].Width = max(column.Width, len(column.Header)+1) // room for the arrow
	}
	layout := list.Lay(line.W, plain)
	v.sortable = v.sortable[:0]
	for k, column := range columns {
		if !layout.Shows(k) {
			continue
		}
		header, style := column.Header, line.Theme.Dim
		if k == sorted {
			arrow := "↓" // the largest or most severe first
			if v.reversed != (k == 0) {
				arrow = "↑"
			}
			header, style = header+arrow, line.Theme.Accent
		}
		layout.Cell(line, k, header, style)
		layout.Area(line, k).OnClick(func(int, int) { v.sortOn(column.Header) })
		v.sortable = append(v.sortable, column.Header)
	}
	return layout
}
