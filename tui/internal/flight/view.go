// Package flight is the Flight view: the selling horizon of a scenario's flight against the baseline's, and what its
// seats are worth.
package flight

import (
	"fmt"
	"slices"

	"farebench/internal/numfmt"
	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/list"
	"farebench/tui/internal/view"
)

// A View is the Flight. Its cursor is a selling day.
type View struct {
	session *view.Session
	page    int // an index into pages, for a window that shows one at a time
	whole   bool
	day     list.Cursor
	seats   seats

	sheet      *scenario.Sheet // with selected, what the rest was made from
	selected   int
	days, base []scenario.SellingDay // base is nil for the baseline itself
	today      int                   // the scenario's own selling day, as an index into days
	err        error
}

// New makes the view.
func New(s *view.Session) *View { return &View{session: s} }

// Title implements view.View.
func (v *View) Title() string { return "Flight" }

func (v *View) refresh() {
	s := v.session
	if v.sheet == s.Book.Sheet && v.selected == s.Selected {
		return
	}
	v.sheet, v.selected, v.base = s.Book.Sheet, s.Selected, nil
	length, today := len(v.days), v.today
	if v.days, v.err = s.Result().Horizon(); v.err != nil {
		return
	}
	if baseline := v.sheet.Baseline(); baseline != v.selected {
		v.base = v.baselineHorizon()
	}
	v.today = max(len(v.days)-1-int(s.Result().Value(scenario.DaysToDeparture).Number), 0)
	if length != len(v.days) || today != v.today {
		v.day.At = v.today
	}
	v.seats.update(s)
}

// baselineHorizon is nil when the baseline has no price. Totals from today within the seats left cannot be compared
// with a whole horizon. So a baseline without seats left takes the scenario's seats and day, and keeps its bidprice.
func (v *View) baselineHorizon() []scenario.SellingDay {
	base := v.sheet.Result(v.sheet.Baseline())
	if seats := v.seatsLeft(); seats.Known && base.Err == nil && !base.Value(scenario.SeatsLeft).Known {
		query := v.sheet.NewQuery(v.sheet.Baseline())
		values := map[string]scenario.Value{
			scenario.SeatsLeft: seats, scenario.DaysToDeparture: v.session.Result().Value(scenario.DaysToDeparture),
			scenario.DepartureDate: base.Value(scenario.DepartureDate), scenario.Bidprice: scenario.Number(base.Bidprice),
		}
		for _, in := range v.sheet.Inputs() {
			if query.Set(in, values[in.Name]) != nil {
				return nil
			}
		}
		base = new(scenario.Result)
		v.sheet.Price(query, base)
	}
	days, _ := base.Horizon()
	return days
}

// Keys implements view.Pane.
func (v *View) Keys() []view.Binding {
	v.refresh()
	off, noPages := "", ""
	if v.err != nil {
		off = view.Sentence(v.err)
	}
	if noPages = off; v.whole {
		noPages = "The window shows all of them already."
	}
	next := (v.page + 1) % len(pages)
	return slices.Concat([]view.Binding{
		view.Arrows("", "Choose a selling day", func(dx, dy int) { v.day.Move(dx+dy, len(v.days)) }),
		{Keys: []string{"v"}, Short: pages[next], Help: "Show the price, bookings, revenue, margin, or each day", Off: noPages, Do: func() { v.page = next }},
		{Keys: []string{"n"}, Short: "seats left", Help: "Enter the seats left, for a suggested bidprice", Off: off, Do: v.askSeats},
		{Keys: []string{"a"}, Short: "adopt", Help: "Adopt the suggested bidprice", Off: v.cannotAdopt(), Do: v.adopt},
	}, v.session.Nudges(scenario.Bidprice), []view.Binding{
		{Keys: []string{"enter"}, Short: "go to day", Help: "Move the scenario to the selected day", Off: off, Do: v.goToDay},
	}, v.day.Jumps(len(v.days)))
}

func (v *View) goToDay() {
	s, days := v.session, v.days[v.day.At].DaysToDeparture
	if !s.Failed(s.Book.Set(s.Selected, scenario.DaysToDeparture, scenario.Number(float64(days)))) {
		s.Say(fmt.Sprintf("%s now has %s to go.", s.Book.Name(s.Selected), numfmt.Count(days, "day")))
	}
}

// Draw implements view.Pane.
func (v *View) Draw(c canvas.Canvas) {
	v.refresh()
	if v.err != nil {
		c.Box(v.sheet.Name(v.selected), true).Paragraph(0, view.Sentence(v.err), c.Theme.Error)
		return
	}
	const summaryHeight = 7
	if v.whole = c.W >= 132 && c.H >= 32; v.whole {
		var table canvas.Canvas
		c, table = c.SplitX(c.W - min(max(c.W*2/5, 56), 72))
		v.drawDays(table, false)
	}
	top, rest := c.SplitY(summaryHeight)
	totals, seats := top.SplitX(top.W * 21 / 40)
	v.drawTotals(totals)
	v.drawSeats(seats)
	switch {
	case v.whole:
		price, sales := rest.SplitY(rest.H * 3 / 5)
		v.drawPrice(price)
		inside := sales.Box("Running totals by days to go", false)
		width := (inside.W + 2) / len(measures)
		for i, m := range measures {
			v.salesPlot(m, m.name, inside.Theme).Draw(inside.Sub(i*width, 0, width-2, inside.H))
		}
	case v.page == 0:
		v.drawPrice(rest)
	case v.page <= len(measures):
		m := measures[v.page-1]
		v.salesPlot(m, "", c.Theme).Draw(rest.Box(m.name+", running total", true))
	default:
		v.drawDays(rest, true)
	}
}

// Hint implements view.Pane.
func (v *View) Hint() string {
	v.refresh()
	if v.err != nil {
		return ""
	}
	d := v.days[v.day.At]
	text := numfmt.Count(d.DaysToDeparture, "day") + " to go"
	if d.Date.Known {
		text += ", " + numfmt.FitDate(int32(d.Date.Number), 10)
	}
	text += ": optimal " + v.money(d.OptimalPrice)
	if d.Fare.Text != "" || v.ownPrice().Known {
		text += ", " + v.fare(d)
	}
	if d.Doubtful {
		return text + " ! beyond the data"
	}
	return text + ", " + numfmt.Fixed(d.Day.Bookings, 2) + " bookings"
}

func (v *View) money(amount float64) string {
	return v.sheet.Field(scenario.OptimalPrice).Format(scenario.Number(amount))
}

func (v *View) ownPrice() scenario.Value { return v.session.Result().Value(scenario.OwnPrice) }

// fare is what a day sells at.
func (v *View) fare(d scenario.SellingDay) string {
	if own := v.ownPrice(); own.Known {
		return "own " + v.money(own.Number)
	}
	return v.sheet.Field(scenario.Fare).Format(d.Fare)
}
