package departures

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"farebench/internal/calendar"
	"farebench/internal/numfmt"
	"farebench/internal/schedule"
	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/theme"
)

// An outcome is one column of the totals.
type outcome struct {
	sales  schedule.Sales
	load   float64
	change schedule.Interval
}

// A measure is one line of the totals.
type measure struct {
	label  string
	of     func(outcome) float64
	write  func(float64) string
	change func(now, was float64) string // without its sign
}

var measures = [...]measure{
	{"Passengers", func(o outcome) float64 { return o.sales.Bookings }, rounded, func(now, was float64) string { return percent(math.Abs(now/was - 1)) }},
	{"Load", func(o outcome) float64 { return o.load }, percent, func(now, was float64) string { return numfmt.Fixed(100*math.Abs(now-was), 1) + " pt" }},
	{"Gross revenue", func(o outcome) float64 { return o.sales.Gross }, rounded, distance},
	{"Net revenue", func(o outcome) float64 { return o.sales.Net }, rounded, distance},
}

func distance(now, was float64) string { return rounded(math.Abs(now - was)) }

// arrowed writes a change as ▲1,200 or ▼1,200.
func arrowed(change float64) string { return withArrow(distance(change, 0), change) }

func withArrow(size string, change float64) string {
	switch {
	case !strings.ContainsAny(size, "123456789"):
		return ""
	case change > 0:
		return "▲" + size
	}
	return "▼" + size
}

func changeStyle(change float64, t *theme.Theme) theme.Style {
	if change > 0 {
		return t.Up
	}
	return t.Down
}

func (v *View) total(i int) schedule.Total {
	if _, known := v.totals[i]; !known {
		v.totals[i] = schedule.Sum(v.departures(i))
	}
	return v.totals[i]
}

// totalsHeight counts the lines of the frame, the header, the measures and, with several scenarios, the intervals.
func (v *View) totalsHeight() int { return 2 + 1 + len(measures) + min(v.priced.Sheet.Len()-1, 1) }

const labelWidth = len("Gross revenue ")

// drawTotals shows the baseline, and as many other scenarios as fit, each with prices held and repriced.
func (v *View) drawTotals(box canvas.Canvas) {
	sheet := v.priced.Sheet
	c, total := box.Box(v.totalsTitle(), false), v.total(sheet.Baseline())
	base := outcome{sales: total.Base, load: total.BaseLoad}
	digits := max(len(rounded(base.sales.Gross)), 6) + 1
	for y, m := range measures {
		c.Text(0, y+1, m.label, c.Theme.Text)
		c.Number(labelWidth, y+1, digits, m.write(m.of(base)), m.style(c.Theme))
	}
	c.Text(0, 0, "From today", c.Theme.Dim)
	c.Sub(labelWidth-3, 0, digits+3, 1).Right(digits+3, 0, sheet.Name(sheet.Baseline()), v.nameStyle(sheet.Baseline(), c.Theme))
	c.Sub(labelWidth, 0, digits, c.H).OnClick(func(int, int) { v.session.Selected = sheet.Baseline() })

	_, room := c.SplitX(labelWidth + digits + 2)
	width := max(2*digits+4, 24)
	others := v.otherScenarios(max(room.W/(2*width), 1))
	for _, i := range others { // a long name takes any spare room
		width = max(width, min(canvas.Width(sheet.Name(i)+", prices held")+3, room.W/(2*len(others))))
	}
	if len(others) == 0 {
		room.Inset(2, 1).Paragraph(0, "Add a scenario on the Sheet, such as a cost per seat of +10, to see what it does to these totals.", c.Theme.Dim)
	} else {
		c.Text(0, len(measures)+1, "95% interval", c.Theme.Dim)
	}
	for n, i := range others {
		t, pair := v.total(i), room.Sub(2*n*width, 0, 2*width, room.H)
		held, repriced := pair.SplitX(pair.W / 2)
		if pair.W < 4*digits+4 { // there is room for one of them only
			held, repriced = pair.SplitX(0)
		}
		v.drawOutcome(held, i, ", prices held", outcome{t.Held, t.HeldLoad, t.HeldChange}, base, digits)
		v.drawOutcome(repriced, i, ", repriced", outcome{t.Sales, t.Load, t.Change}, base, digits)
		pair.OnClick(func(int, int) { v.session.Selected = i })
	}
	if v.pricer.slow {
		c.Restyle(c.Theme.Dim)
	}
	v.drawTotalsFoot(box.Row(box.H-1).Inset(1, 0), others)
}

func (m measure) style(t *theme.Theme) theme.Style {
	if m.label == measures[len(measures)-1].label {
		return t.Text.Strong()
	}
	return t.Text
}

func (v *View) nameStyle(i int, t *theme.Theme) theme.Style {
	if i == v.selected {
		return t.Accent
	}
	return t.Text.Strong()
}

func (v *View) totalsTitle() string {
	flights := v.priced.Flights
	title := flights.String()
	if len(v.shown) < len(flights.List) {
		title = rounded(float64(len(v.shown))) + " of " + numfmt.Count(len(flights.List), "flight")
	}
	if flights.Timetable {
		return title + " · seats unlimited, the model's timetable"
	}
	return title + " · today is " + calendar.Date(flights.Today).Format("Mon 2 Jan")
}

// otherScenarios picks some besides the baseline, with the selected one among them.
func (v *View) otherScenarios(most int) (others []int) {
	for i := range v.priced.Sheet.Len() {
		if i != v.priced.Sheet.Baseline() {
			others = append(others, i)
		}
	}
	first := canvas.Reveal(0, max(slices.Index(others, v.selected), 0), most, len(others))
	return others[first:min(first+most, len(others))]
}

func (v *View) drawOutcome(c canvas.Canvas, i int, how string, o, base outcome, digits int) {
	c = c.Inset(1, 0)
	x := c.Text(0, 0, canvas.Clip(v.priced.Sheet.Name(i), c.W-len(how)), v.nameStyle(i, c.Theme))
	c.Text(x, 0, how, c.Theme.Dim)
	for y, m := range measures {
		now, was := m.of(o), m.of(base)
		c.Number(0, y+1, digits, m.write(now), m.style(c.Theme))
		c.Text(digits+1, y+1, withArrow(m.change(now, was), now-was), changeStyle(now-was, c.Theme))
	}
	if low, high := rounded(o.change.Low), rounded(o.change.High); low != high {
		c.Text(0, len(measures)+1, numfmt.Signed(low)+" to "+numfmt.Signed(high), c.Theme.Dim)
	}
}

// drawTotalsFoot warns of flights that make the totals doubtful, and says what the compared scenario changes.
func (v *View) drawTotalsFoot(c canvas.Canvas, others []int) {
	i := v.selected
	if len(others) > 0 {
		i = others[max(slices.Index(others, v.selected), 0)]
	}
	if warning := v.totalsWarning(i); warning != "" {
		c, _ = c.SplitX(c.Right(c.W, 0, " ! "+warning+" (w) ", c.Theme.Warning) - 1)
	}
	if len(others) == 0 {
		return
	}
	changes := describe(v.priced.Sheet, i)
	if len(others) > 1 {
		changes = v.priced.Sheet.Name(i) + ": " + changes
	}
	c.Text(0, 0, " "+canvas.Clip(changes, c.W-2)+" ", c.Theme.Dim)
}

func (v *View) totalsWarning(i int) string {
	switch p, t := v.priced, v.total(i); {
	case p.unreliable > 0:
		return "unreliable fit on " + numfmt.Count(p.unreliable, "flight")
	case t.Unpriced > 0:
		return "no price for " + numfmt.Count(t.Unpriced, "flight")
	case t.Bridge.Repricing < -0.5 && t.SeatsFreed > 0.5: // explains why repricing earns less than holding prices
		return "repricing frees seats worth " + rounded(t.SeatsFreed)
	case len(p.sharedWarnings) > 0:
		return canvas.Clip(strings.Join(p.sharedWarnings, "; "), 36)
	case len(v.notices()) > 0:
		return numfmt.Count(len(v.notices()), "notice")
	}
	return ""
}

// ofTheFlight are the inputs that come from each flight. A scenario's entries for them do not apply to other flights.
var ofTheFlight = []string{
	scenario.Market, scenario.DepartureDate, scenario.DepartureTime, scenario.DaysToDeparture, scenario.BookingDate,
	scenario.SeatsLeft, scenario.Strength, scenario.OwnPrice,
}

// describe lists the inputs that a scenario changes. A formula shows as typed, and a plain value as "set to".
func describe(sheet *scenario.Sheet, i int) string {
	var changes []string
	for _, in := range sheet.Inputs() {
		switch cell := sheet.Cell(i, in.Name); {
		case cell.Entry == "" || slices.Contains(ofTheFlight, in.Name):
		case in.Name == scenario.Bidprice && !cell.Formula && sheet.Cell(i, scenario.SeatsLeft).Entry != "": // of one flight
		case cell.Formula:
			changes = append(changes, in.Label+" "+cell.Entry)
		default:
			changes = append(changes, fmt.Sprintf("%s set to %s", in.Label, in.Format(cell.Value)))
		}
	}
	if sheet.OwnLadder(i) {
		changes = append(changes, "its own fares")
	}
	if sheet.ModelPath(i) != "" {
		changes = append(changes, "another model")
	}
	if len(changes) == 0 {
		return "as the baseline"
	}
	if scope := sheet.Scope(i); scope != "" {
		changes = append(changes, "only "+scope)
	}
	return strings.Join(changes, ", ")
}
