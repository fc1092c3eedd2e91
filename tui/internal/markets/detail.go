package markets

import (
	"fmt"
	"math"
	"strings"

	"farebench/internal/numfmt"
	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/chart"
	"farebench/tui/internal/sheet"
	"farebench/tui/internal/view"
)

// remarks say in sentences how a segment has moved, and why its price may be in doubt.
func (v *View) remarks(r *row) (sentences []string) {
	if s := r.shift; s != nil {
		period := "recently"
		if !s.FirstSale.IsZero() {
			period = "from " + s.FirstSale.Format("2 Jan") + " to " + s.LastSale.Format("2 Jan 2006")
		}
		text := fmt.Sprintf("%s %s, where the model expected %s.", numfmt.Count(int(math.Round(s.Bookings)), "booking"), period, numfmt.Fixed(s.Expected, 0))
		if alarm := s.Alarm(); alarm != "" {
			text += " A significant change: " + alarm + "."
		} else if s.Demand.Known {
			text += " No evidence of a change."
		}
		if len(s.Notes) > 0 {
			text += " Note: " + strings.Join(s.Notes, "; ") + "."
		}
		sentences = append(sentences, text)
	}
	if v.recent.err != nil {
		sentences = append(sentences, view.Sentence(v.recent.err))
	}
	switch {
	case r.result == nil:
	case r.result.Err != nil:
		sentences = append(sentences, view.Sentence(r.result.Err))
	default:
		for _, w := range r.result.Warnings() {
			if text := w.Explain(); text != view.VerdictOn(r.result).Headline {
				sentences = append(sentences, text)
			}
		}
	}
	return sentences
}

func (r *row) hasPrice() bool { return r.result != nil && r.result.Err == nil }

func (v *View) show(r *row, name string) string {
	return v.session.Book.Field(name).Format(r.result.Value(name))
}

// flight says what a row was priced for, since each segment takes its own typical date and time.
func (v *View) flight(r *row) string {
	if !r.hasPrice() {
		return ""
	}
	var parts []string
	for _, name := range []string{scenario.DepartureDate, scenario.DepartureTime} {
		if r.result.Value(name).Known {
			parts = append(parts, v.show(r, name))
		}
	}
	if days := r.result.Value(scenario.DaysToDeparture); days.Known {
		parts = append(parts, numfmt.Count(int(math.Round(days.Number)), "day")+" to go")
	}
	return strings.Join(parts, ", ")
}

func (v *View) drawPrice(c canvas.Canvas, r *row) {
	x := c.Text(0, 0, "Optimal price "+v.show(r, scenario.OptimalPrice), c.Theme.Text.Strong())
	if low := v.show(r, scenario.OptimalPriceLow); low != numfmt.None { // a table of sensitivities gives no interval
		c.Text(x+2, 0, fmt.Sprintf("95%%: %s to %s", low, v.show(r, scenario.OptimalPriceHigh)), c.Theme.Dim)
	}
}

// drawDetail explains the selected segment. With room, it adds charts.
func (v *View) drawDetail(box canvas.Canvas, roomy bool) {
	r := v.current()
	if r == nil {
		box.Box("", false)
		return
	}
	c, y, gap := box.Box(r.name, false), 0, 0
	if roomy {
		gap = 1
	}
	if r.hasPrice() {
		v.drawPrice(c, r)
		y++
	}
	if r.hasPrice() && roomy {
		y = 2 + sheet.DrawPriceParts(c.Sub(0, 1, c.W, c.H), v.session.Book.Sheet, r.result)
	}
	if verdict := view.VerdictOn(r.result); verdict.Grade != "" && (roomy || r.shift == nil) {
		y = c.Paragraph(y, verdict.Headline, view.GradeStyle(verdict.Grade, c.Theme)) + gap
	}
	for _, sentence := range v.remarks(r) {
		y = c.Paragraph(y, sentence, c.Theme.Text) + gap
	}
	if siblings := v.siblings(r); roomy && len(siblings) > 1 {
		v.drawMarket(c.Sub(0, y, c.W, c.H), r, siblings)
	}
}

// siblings are the segments of a row's market that lie nearest to it, itself included.
func (v *View) siblings(r *row) (rows []*row) {
	const reach = 6 // the other weekdays
	entries := v.model.Entries()
	for i := max(r.entry-reach, 0); i <= min(r.entry+reach, len(entries)-1); i++ {
		if entries[i].Key.Market == entries[r.entry].Key.Market {
			rows = append(rows, &v.rows[i])
		}
	}
	return rows
}

// drawMarket compares a segment with the others of its market. A change that they all share is more likely real.
func (v *View) drawMarket(c canvas.Canvas, r *row, siblings []*row) {
	var bars []chart.Bar
	var names []string
	market := v.model.Entries()[r.entry].Key.Market
	for _, sibling := range siblings {
		names = append(names, strings.TrimPrefix(sibling.name, market+" "))
		bar := chart.Bar{Name: names[len(names)-1], Text: numfmt.None, Style: c.Theme.Border}
		if sibling.hasPrice() {
			bar.Value, bar.Text = sibling.result.Optimum.Price, v.show(sibling, scenario.OptimalPrice)
		}
		if sibling == r {
			bar.Style = c.Theme.Series[0]
		}
		bars = append(bars, bar)
	}
	c.Text(0, 0, "Optimal price across the market", c.Theme.Text.Strong())
	chart.Bars(c.Sub(0, 1, c.W, c.H), bars)

	_, c = c.SplitY(len(bars) + 2)
	height := min(c.H/len(ratios), 14)
	for k, ratio := range ratios {
		points := chart.Series{Shape: chart.Points}
		for i, sibling := range siblings {
			if x := ratio.of(sibling); x.Known {
				points.X, points.Y = append(points.X, float64(i)), append(points.Y, x.Value-1)
				points.Low, points.High = append(points.Low, x.Low-1), append(points.High, x.High-1)
			}
		}
		if points.X != nil && height > 6 {
			chart.Plot{
				Title: ratio.name + " since the fit", Series: []chart.Series{points}, Across: []float64{0},
				X: chart.Axis{Scale: chart.Level, Levels: names}, Y: chart.Axis{Scale: chart.Percent},
			}.Draw(c.Sub(0, k*height, c.W, height-1))
		}
	}
}
