package markets

import (
	"fmt"
	"math"
	"strings"

	"farebench/internal/numfmt"
	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/chart"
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
			text += " Beyond chance: " + alarm + "."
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
			sentences = append(sentences, w.Explain())
		}
	}
	return sentences
}

func (r *row) hasPrice() bool { return r.result != nil && r.result.Err == nil }

func (v *View) show(r *row, name string) string {
	return v.session.Book.Field(name).Format(r.result.Value(name))
}

func (v *View) drawPrice(c canvas.Canvas, r *row) {
	x := c.Text(0, 0, "Optimal price "+v.show(r, scenario.OptimalPrice), c.Theme.Text.Strong())
	c.Text(x+2, 0, fmt.Sprintf("95%%: %s to %s", v.show(r, scenario.OptimalPriceLow), v.show(r, scenario.OptimalPriceHigh)), c.Theme.Dim)
}

func (v *View) drawFoot(box canvas.Canvas) {
	r := v.current()
	if r == nil {
		box.Box("", false)
		return
	}
	c, y := box.Box(r.name, false), 0
	if r.hasPrice() {
		v.drawPrice(c, r)
		y++
	}
	for _, sentence := range v.remarks(r) {
		y = c.Paragraph(y, sentence, c.Theme.Text)
	}
}

func (v *View) drawSide(box canvas.Canvas) {
	r := v.current()
	if r == nil {
		box.Box("", false)
		return
	}
	c, y := box.Box(r.name, false), 0
	if r.hasPrice() {
		v.drawPrice(c, r)
		part := func(label, name string, series int) chart.Bar {
			return chart.Bar{Name: label, Value: r.result.Value(name).Number, Text: v.show(r, name), Style: c.Theme.Series[series]}
		}
		y = 2 + chart.Stack(c.Sub(0, 1, c.W, c.H), []chart.Bar{
			part("variable", scenario.VariablePart, 2), part("bidprice", scenario.BidpricePart, 1), part("profit", scenario.ProfitMargin, 0),
		})
	}
	for _, sentence := range v.remarks(r) {
		y = c.Paragraph(y, sentence, c.Theme.Text) + 1
	}
	// The market's segments are neighbours among the entries.
	entries, first := v.model.Entries(), r.entry
	market := entries[first].Key.Market
	for first > 0 && entries[first-1].Key.Market == market && r.entry-first < (c.H-y)/2 {
		first--
	}
	var bars []chart.Bar
	for i := first; i < len(entries) && entries[i].Key.Market == market && len(bars) < c.H; i++ {
		if sibling := &v.rows[i]; sibling.hasPrice() {
			bars = append(bars, chart.Bar{Name: sibling.name, Value: sibling.result.Optimum.Price, Text: v.show(sibling, scenario.OptimalPrice), Style: c.Theme.Border})
			if sibling == r {
				bars[len(bars)-1].Style = c.Theme.Series[0]
			}
		}
	}
	if len(bars) > 1 {
		c.Text(0, y, "Optimal price across the market", c.Theme.Heading)
		chart.Bars(c.Sub(0, y+1, c.W, c.H), bars)
	}
}
