// Package departures is the Departures view: every open flight under the selected scenario, with today's advice, the
// totals over those flights, and the analyst's decisions.
package departures

import (
	"fmt"
	"slices"
	"strings"

	"farebench/internal/numfmt"
	"farebench/internal/schedule"
	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/chart"
	"farebench/tui/internal/list"
	"farebench/tui/internal/view"
	"farebench/tui/internal/widget"
)

// Title names the view.
const Title = "Departures"

// A View is the Departures.
type View struct {
	session *view.Session
	pricer  pricer
	detail  detail

	priced    *priced // with selected, what the rest was made from
	selected  int
	shown     []int                  // indexes of the flights that pass the filter, sorted
	totals    map[int]schedule.Total // over shown, by scenario, summed when first drawn
	decisions decisions

	cursor  list.Cursor // an index into shown
	filter  widget.Filter
	sorting list.Sorting
	groups  groups

	padding   int  // extra width of the columns of prices
	chartOnly bool // in a window that is too small for both the list and the chart
	roomy     bool // both were drawn
}

// New makes the view. It reads and prices nothing until it is first shown.
func New(s *view.Session) *View {
	v := &View{session: s}
	fromTheTop := func() {
		v.arrange()
		v.cursor.At, v.groups.cursor.At = 0, 0
	}
	v.filter.Changed, v.sorting = fromTheTop, list.Sorting{By: gainHeader, Changed: fromTheTop}
	v.groups.by, v.groups.sorting = schedule.Ungrouped, list.Sorting{By: groupHeader, Changed: fromTheTop}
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

// refresh follows the session. The cursor stays on its flight, unless it is at the top of the list.
func (v *View) refresh() {
	v.pricer.follow(v.session)
	p := v.pricer.priced
	if p == nil {
		v.priced, v.shown, v.groups.list, v.groups.opened = nil, nil, nil, ""
		return
	}
	v.decisions.follow(v.session.Book.Sheet, p.Flights)
	selected := min(v.session.Selected, p.Sheet.Len()-1)
	if p == v.priced && selected == v.selected {
		return
	}
	was := -1
	if v.cursor.At > 0 && v.cursor.At < len(v.shown) {
		was = v.shown[v.cursor.At]
	}
	v.priced, v.selected = p, selected
	v.arrange()
	v.moveTo(was)
}

// Draw implements view.Pane. The chart stands beside the list in a wide window, and below it in a tall one.
func (v *View) Draw(c canvas.Canvas) {
	if v.refresh(); v.priced == nil {
		v.drawWaiting(c.Box(Title, true))
		return
	}
	const wide, tall, leastForTotals = 124, 40, 14
	v.roomy = c.W >= wide || c.H >= tall
	if c.H >= leastForTotals && (v.roomy || !v.chartOnly) {
		var top canvas.Canvas
		top, c = c.SplitY(v.totalsHeight())
		v.drawTotals(top)
	}
	c, side := v.split(c, c.W >= wide)
	if v.groups.listed() {
		v.drawGroups(c)
		v.drawGroupBars(side)
	} else {
		v.drawFlights(c)
		v.drawDetail(side)
	}
}

// split shares the room between the list and the chart. Either may get none.
func (v *View) split(c canvas.Canvas, beside bool) (rows, side canvas.Canvas) {
	switch {
	case beside:
		return c.SplitX(c.W - min(max(c.W*2/5-8, 44), 76))
	case v.roomy:
		return c.SplitY(c.H * 2 / 5)
	case v.chartOnly:
		return c.SplitY(0)
	}
	return c.SplitY(c.H)
}

func (v *View) drawWaiting(c canvas.Canvas) {
	switch p := &v.pricer; {
	case p.err != nil:
		c.Paragraph(c.Paragraph(0, view.Sentence(p.err), c.Theme.Error)+1, "Press o to open other bookings or a schedule.", c.Theme.Text)
	case p.source == nil && !p.timetable:
		c.Paragraph(0, "No flights are open.\n\nPress o to open bookings, or a schedule: a table of flights with their "+
			"departure date, seats left and price.\n\nPress t for totals over the model's own timetable, with no limit on seats.", c.Theme.Text)
	case p.flights == nil:
		c.Text(0, 0, "Reading the flights…", c.Theme.Text)
	default:
		c.Text(0, 0, "Pricing "+p.flights.String()+"… "+numfmt.Percent(p.done, 0), c.Theme.Text)
		chart.Meter(c.Sub(0, 1, min(c.W, 60), 1), p.done, c.Theme.Heading)
	}
}

// drawListBox draws what the flights and the groups share, and returns the room for the header and the rows.
func (v *View) drawListBox(box canvas.Canvas, title string) canvas.Canvas {
	c := box.Box(title+" · "+v.priced.Sheet.Name(v.selected), true)
	status, style := v.decisions.summary(), c.Theme.Text
	if v.pricer.slow {
		status, style = "pricing again, "+numfmt.Percent(v.pricer.done, 0), c.Theme.Warning
	}
	v.filter.Draw(c.Row(0), status, style)
	rows, foot := c.Sub(0, 1, c.W, c.H).SplitY(c.H - 1 - min(len(canvas.Wrap(schedule.GainDefinition, c.W)), c.H/5))
	foot.Paragraph(0, schedule.GainDefinition, c.Theme.Dim)
	if !v.roomy { // the footer of a small window has no room for these
		box.Inset(1, 0).Text(0, box.H-1, " v chart · g group · e export list ", c.Theme.Dim)
	}
	if len(v.shown) == 0 {
		rows.Text(1, 1, "No flight matches the filter.", c.Theme.Dim)
	}
	return rows
}

// Hint implements view.Pane.
func (v *View) Hint() string {
	v.refresh()
	d := v.current()
	switch {
	case v.priced != nil && v.groups.listed():
		return "Enter lists the group's flights."
	case d == nil:
		return ""
	case d.Err != nil:
		return view.Sentence(d.Err)
	}
	text := v.adviceOn(d)
	if decision := v.row(v.shown[v.cursor.At]).decision; decision.Action != "" {
		text += " " + v.describeDecision(decision)
	}
	if warnings := v.ownWarnings(d); len(warnings) > 0 {
		text += " ! " + strings.Join(warnings, "; ")
	}
	return text
}

// ownWarnings leaves out those that every flight has. The totals show these once.
func (v *View) ownWarnings(d *schedule.Departure) []string {
	return slices.DeleteFunc(slices.Clone(d.Warnings), func(w string) bool { return slices.Contains(v.priced.sharedWarnings, w) })
}

// adviceOn says in a sentence what to do with a flight.
func (v *View) adviceOn(d *schedule.Departure) string {
	switch {
	case d.SoldOut():
		return "Sold out."
	case !(d.Advised > 0):
		return "Close the flight."
	case d.Advised == d.Price:
		return "Keep " + v.money(d.Price) + "."
	case d.Advised > d.Price:
		return fmt.Sprintf("Raise from %s to %s.", v.money(d.Price), v.money(d.Advised))
	case d.Advised < d.Price:
		return fmt.Sprintf("Lower from %s to %s.", v.money(d.Price), v.money(d.Advised))
	}
	return "Offer " + v.money(d.Advised) + "."
}

func (v *View) money(amount float64) string {
	return v.session.Book.Field(scenario.OptimalPrice).Format(scenario.Number(amount))
}

// offer writes a price with its class.
func (v *View) offer(class string, price float64, width int) string {
	value := scenario.Value{Text: class, Number: price, Known: price > 0}
	return v.session.Book.Field(scenario.Fare).Fit(value, width)
}
