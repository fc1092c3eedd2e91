package departures

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"farebench/fit/model"
	"farebench/internal/numfmt"
	"farebench/internal/schedule"
	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/chart"
	"farebench/tui/internal/view"
	"farebench/tui/internal/widget"
)

// A detail is one flight's booking paths, worked out in the background. The last one stays until the next is ready.
type detail struct {
	wanted, departure *schedule.Departure
	paths             schedule.Paths
	verdict           model.Verdict
	err               error
	cancel            func()
}

func (k *detail) follow(s *view.Session, results *schedule.Results, d *schedule.Departure) {
	if k.wanted == d {
		return
	}
	if k.cancel != nil {
		k.cancel()
	}
	k.wanted = d
	k.cancel = s.Go(func(_ context.Context, post func(func())) {
		paths, err := results.Paths(d)
		today, _ := results.Result(d) // Paths reports the same error
		post(func() { k.departure, k.paths, k.verdict, k.err = d, paths, view.VerdictOn(today), err })
	})
}

func (v *View) drawDetail(box canvas.Canvas) {
	if box.H == 0 {
		return
	}
	if v.current() != nil {
		v.detail.follow(v.session, v.priced.Results, v.current())
	}
	d := v.detail.departure
	if v.current() == nil || d == nil {
		box.Box("", false)
		return
	}
	c := box.Box(d.String(), !v.roomy)
	if v.detail.err != nil {
		c.Paragraph(0, view.Sentence(v.detail.err), c.Theme.Error)
		return
	}
	const lowestChart = 11
	text, _ := c.SplitY(max(c.H-lowestChart, 1))
	y := text.Paragraph(0, v.adviceOn(d), c.Theme.Text.Strong())
	for _, warning := range d.Warnings {
		y = text.Paragraph(y, "! "+warning, c.Theme.Warning)
	}
	if grade := v.detail.verdict.Grade; grade != model.Usable && !d.Unreliable { // that one is among the warnings
		y = text.Paragraph(y, "Verdict on the fit: "+string(grade)+".", view.GradeStyle(grade, c.Theme))
	}
	for _, fact := range v.facts(d, v.detail.paths) {
		if y+len(canvas.Wrap(fact, c.W)) <= text.H {
			y = text.Paragraph(y, fact, c.Theme.Text)
		}
	}
	y = min(y+min(c.H/18, 1), text.H)
	plotOf(d, v.detail.paths).Draw(c.Sub(0, y, c.W, min(c.H-y, 36)))
}

// facts explain a flight's advice, the most useful first.
func (v *View) facts(d *schedule.Departure, paths schedule.Paths) (facts []string) {
	if n := len(paths.Usual); n > 0 {
		facts = append(facts, fmt.Sprintf("Booked %s, where %s is usual at its prices.", rounded(d.Booked()), rounded(paths.Usual[n-1].Bookings)))
	}
	if d.SoldOut() {
		return facts
	}
	bidprice := "Bidprice " + v.money(d.Bidprice)
	if d.SeatsLeft > 0 && d.Bidprice == d.SeatValue {
		bidprice += ", the value of one of " + numfmt.Count(int(d.SeatsLeft), "seat")
	}
	facts = append(facts, bidprice+". Optimal price "+v.money(d.OptimalPrice)+".")
	toCome := fmt.Sprintf("Net revenue to come: %s with daily advice", rounded(d.Sales.Net))
	if paths.AtCurrent != nil {
		toCome += fmt.Sprintf(", %s at %s throughout", rounded(paths.CurrentSales.Net), v.money(d.Price))
	}
	if toCome += "."; paths.CurrentSales.Net > d.Sales.Net && d.Bidprice > d.SeatValue {
		toCome += " The advice keeps seats for connecting passengers, whose revenue is not counted."
	}
	return append(facts, toCome)
}

func plotOf(d *schedule.Departure, paths schedule.Paths) chart.Plot {
	p := chart.Plot{
		X: chart.Axis{Scale: chart.Whole, Name: "Days to go", Reversed: true}, Y: chart.Axis{Include: []float64{0}},
		Upright: []float64{float64(d.DaysToDeparture)},
	}
	most := 0.0
	add := func(name string, points []schedule.Point, faint bool) {
		s := chart.Series{Faint: faint} // an empty one keeps the others' colours the same from flight to flight
		for _, point := range slices.Backward(points) {
			s.Name, s.X, s.Y = name, append(s.X, point.DaysToDeparture), append(s.Y, point.Bookings)
			most = math.Max(most, point.Bookings)
		}
		p.Series = append(p.Series, s)
	}
	add("booked", paths.Booked, false)
	add("advised", paths.Advised, false)
	add("price kept", paths.AtCurrent, false)
	add("usual", paths.Usual, true)
	if paths.Full <= 2*most { // a far higher line would flatten the others
		p.Across = []float64{paths.Full}
		first := float64(d.DaysToDeparture)
		if len(paths.Booked) > 0 {
			first = paths.Booked[0].DaysToDeparture
		}
		p.Marks = []chart.Mark{{X: first, Y: paths.Full, Glyph: '·', Label: "full"}}
	}
	return p
}

// notices joins the notices from opening the files, from pricing the flights and from the fits.
func (v *View) notices() []string { return slices.Concat(v.session.Notices, v.priced.notices) }

// explain opens the selected flight's warnings in full, and the notices on all flights.
func (v *View) explain() {
	var parts []string
	title := "Notices"
	if d := v.current(); d != nil {
		title = d.String()
		r, err := v.priced.Result(d)
		if err != nil {
			parts = append(parts, view.Sentence(err))
		} else {
			parts = append(parts, v.adviceOn(d))
			if d.Untried {
				parts = append(parts, "? The data hold no such price so many days out. Try it on a few flights first.")
			}
			for _, w := range r.Warnings() {
				if w.Kind != scenario.UntriedPrice {
					parts = append(parts, "! "+w.String()+"\n"+w.Explain())
				}
			}
			parts = append(parts, view.InFull(view.VerdictOn(r)))
		}
	}
	if notices := view.WithoutRepeats(v.notices(), parts); len(notices) > 0 {
		parts = append(parts, "About all flights\n"+strings.Join(notices, "\n\n"))
	}
	if len(parts) == 0 {
		v.session.Say("There are no notices.")
		return
	}
	widget.Tell(v.session, title, strings.Join(parts, "\n\n"))
}
