package sheet

import (
	"fmt"
	"slices"

	"farebench/internal/numfmt"
	"farebench/pricing"
	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/chart"
	"farebench/tui/internal/view"
)

const lowestChart = 6

// drawPanel explains the selected scenario. The curves go over the ladder in a tall panel, and beside it in a low one.
func (v *View) drawPanel(box canvas.Canvas) {
	s := v.session
	c, r := box.Box(s.Book.Name(s.Selected), v.inPanel), s.Result()
	if r.Err != nil {
		c.Text(0, 0, "No price", c.Theme.Error)
		c.Paragraph(2, view.Sentence(r.Err), c.Theme.Text)
		return
	}
	_, c = c.SplitY(v.drawSummary(c))
	ladderHeight := max(len(r.Ladder), 2) + 1
	switch {
	case c.H >= ladderHeight+2*lowestChart || c.W < 70 && c.H >= min(2*lowestChart, ladderHeight+lowestChart+2):
		ladderHeight = min(ladderHeight, c.H-lowestChart-2)
		curves, ladder := c.SplitY(c.H - ladderHeight)
		v.drawCurves(curves.Sub(0, 0, curves.W, curves.H-1))
		v.drawLadder(ladder)
	case c.W >= 70:
		curves, ladder := c.SplitX(c.W - max(c.W/2, 43))
		v.drawCurves(curves.Sub(0, 0, curves.W-1, curves.H))
		v.drawLadder(ladder)
	default:
		v.drawLadder(c)
	}
	if r.LadderOrigin == scenario.SeenLadder || r.LadderOrigin == scenario.EditedLadder {
		box.Inset(1, 0).Text(0, box.H-1, " "+v.ladderOrigin()+" ", c.Theme.Dim)
	}
}

// drawSummary draws the price, its parts, its warnings and the note, and returns the number of lines used.
func (v *View) drawSummary(c canvas.Canvas) int {
	r, t := v.session.Result(), c.Theme
	x := c.Text(c.Text(0, 0, "● ", t.Accent), 0, "Optimal price ", t.Text.Strong())
	x = c.Text(x, 0, v.show(scenario.OptimalPrice), t.Accent) + 2
	y, interval := 0, v.interval()
	if x+len(interval) > c.W {
		x, y = 2, 1
	}
	c.Text(x, y, interval, t.Dim)
	y++
	nearBest := v.nearBest() + " keeps 99% of the margin"
	if len(nearBest)+2 > c.W {
		nearBest = "keeps 99%: " + v.nearBest()
	}
	c.Text(2, y, nearBest, t.Dim)
	if y++; c.H < 10 {
		return y
	}
	y += DrawPriceParts(c.Sub(0, y, c.W, 3), v.shown, r)
	remarks := c.Sub(0, y, c.W, (c.H-2)/6)
	lines := 0
	for _, w := range r.Warnings() {
		lines = remarks.Paragraph(lines, "! "+w.String(), t.Warning)
	}
	if notes := notesOf(r); notes != "" {
		lines = remarks.Paragraph(lines, notes, t.Text)
	}
	if note := v.shown.Note(v.session.Selected); note != "" {
		lines = remarks.Paragraph(lines, oneLine(note), t.Dim)
	}
	if y += min(lines, remarks.H); c.H > 20 {
		y++
	}
	return y
}

// nearBest is the range of prices that keep 99% of the optimal price's margin.
func (v *View) nearBest() string {
	return v.show(scenario.RangeLow) + " to " + v.show(scenario.RangeHigh)
}

// DrawPriceParts draws a result's optimal price as a stacked bar of its parts, and returns the number of lines used.
func DrawPriceParts(c canvas.Canvas, sheet *scenario.Sheet, r *scenario.Result) int {
	part := func(label, name string, series int) chart.Bar {
		value := r.Value(name)
		return chart.Bar{Name: label, Value: value.Number, Text: sheet.Field(name).Format(value), Style: c.Theme.Series[series]}
	}
	return chart.Stack(c, []chart.Bar{
		part("variable", scenario.VariablePart, 3), part("bidprice", scenario.BidpricePart, 1), part("profit", scenario.ProfitMargin, 0),
	})
}

func (v *View) drawCurves(c canvas.Canvas) {
	r, t := v.session.Result(), c.Theme
	if !r.Demand.HasVolume() {
		c.Paragraph(0, "The curves of margin and demand need a demand column in the table of sensitivities.", t.Dim)
		return
	}
	curves := r.Curves(max(2*c.W, 2))
	onChart := func(price float64) bool {
		return len(curves.Price) > 0 && price >= curves.Price[0] && price <= curves.Price[len(curves.Price)-1]
	}
	var fares []float64
	for _, fare := range slices.Backward(r.Ladder) {
		if onChart(fare.Price) {
			fares = append(fares, fare.Price)
		}
	}
	if len(fares) < 2 {
		fares = nil // one fare gives no scale, so the axis takes round numbers
	}
	gutter := len(numfmt.Fixed(r.Optimum.ExpectedMargin, 0))
	plot := func(title string, y []float64, marks []chart.Mark) chart.Plot {
		return chart.Plot{
			Title: title, X: chart.Axis{Ticks: fares}, Y: chart.Axis{Include: []float64{0}},
			Series: []chart.Series{{X: curves.Price, Y: y, Shape: chart.Area}}, Marks: marks, Gutter: gutter,
		}
	}
	var onMargin, onDemand []chart.Mark
	mark := func(price, margin float64, m chart.Mark) {
		if !onChart(price) {
			return
		}
		m.X, m.Y = price, margin
		onMargin = append(onMargin, m)
		m.Y, m.Label = r.Demand.Bookings(price), ""
		onDemand = append(onDemand, m)
	}
	classes := r.Classes()
	for _, class := range classes {
		mark(class.Fare.Price, class.ExpectedMargin, chart.Mark{Style: t.Stripe})
	}
	if own := r.Value(scenario.OwnPrice); own.Known {
		mark(own.Number, r.Value(scenario.OwnPriceMargin).Number, chart.Mark{Glyph: '×', Label: "own", Style: t.Series[3].Strong()})
	}
	if r.Offer != pricing.Closed {
		offer := classes[r.Offer]
		mark(offer.Fare.Price, offer.ExpectedMargin, chart.Mark{Glyph: '◆', Label: offer.Fare.Class, Style: t.Series[1].Strong()})
	}
	if pivot := r.Demand.ReferencePrice(); onChart(pivot) && (r.Value(scenario.Sensitivity).Number != 0 || v.rows[v.row].name() == scenario.Sensitivity) {
		onDemand = append(onDemand, chart.Mark{X: pivot, Y: r.Demand.Bookings(pivot), Glyph: '▾', Label: "pivot " + v.money(pivot), Style: t.Series[2].Strong()})
	}
	mark(r.Optimum.Price, r.Optimum.ExpectedMargin, chart.Mark{Glyph: '●', Label: "optimum", Style: t.Accent})

	margin, demand := plot("Expected margin by price", curves.Margin, onMargin), plot("Demand by price", curves.Demand, onDemand)
	switch {
	case c.W >= 76 && c.H < 24:
		left, right := c.SplitX(c.W * 11 / 20)
		margin.Draw(left)
		demand.Draw(right.Sub(2, 0, right.W, right.H))
	case c.H >= 2*lowestChart:
		top, bottom := c.SplitY(min(c.H*3/5, c.H-lowestChart))
		margin.Draw(top)
		demand.Draw(bottom)
	default:
		margin.Draw(c)
	}
}

// interval is the optimal price's 95% interval. A table of sensitivities gives none.
func (v *View) interval() string {
	if !v.session.Result().Forecast.HasInterval() {
		return "no interval"
	}
	return fmt.Sprintf("95%%: %s to %s", v.show(scenario.OptimalPriceLow), v.show(scenario.OptimalPriceHigh))
}
