package fares

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"farebench/internal/numfmt"
	"farebench/internal/schedule/ladders"
	"farebench/internal/schedule/ladders/design"
	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/chart"
	"farebench/tui/internal/list"
	"farebench/tui/internal/view"
)

// Draw implements view.Pane. The summary is on top, then the classes beside the gains, and the chart has what is left.
func (p *Page) Draw(c canvas.Canvas) {
	const lowestChart, gainsWidth = 6, 30
	c.Clear()
	m, title := p.shown(), "Fares of "+p.session.Book.Name(p.session.Selected)
	if m == nil {
		if inside := c.Box(title, true); p.failure != nil && p.cancel == nil {
			inside.Paragraph(0, view.Sentence(p.failure), c.Theme.Error)
		} else {
			inside.Text(0, 0, "Working out the ladder's selling days…", c.Theme.Dim)
		}
		return
	}
	lines := p.summary(m, c.W-4)
	top, rest := c.SplitY(min(len(lines)+2, c.H/2))
	inside := top.Box(title+", "+m.String(), false)
	for y, line := range lines {
		style := c.Theme.Text
		if line.isNote {
			style = c.Theme.Warning
		} else if line.isBasis {
			style = c.Theme.Dim
		}
		inside.Text(0, y, line.text, style)
	}
	rows := max(len(m.Shown().Classes)+3, min(len(m.Designs)+2, rest.H/2))
	tables, plot := rest.SplitY(min(rows, max(rest.H-lowestChart, rest.H/2)))
	if m.Designed != nil && c.W >= 2*gainsWidth+10 {
		var gains canvas.Canvas
		tables, gains = tables.SplitX(c.W - max(gainsWidth, c.W/3))
		drawGains(gains, m)
	}
	p.drawClasses(tables, m)
	p.drawOptima(plot.Inset(1, 0), m)
}

type summaryLine struct {
	text            string
	isNote, isBasis bool
}

// summary has room for the first note alone. w shows them all.
func (p *Page) summary(m *ladders.Market, width int) (lines []summaryLine) {
	for _, text := range canvas.Wrap(m.Summary(), width) {
		lines = append(lines, summaryLine{text: text})
	}
	lines = append(lines, summaryLine{text: canvas.Clip("Judged on "+p.study.Basis+".", width), isBasis: true})
	if notices := slices.Concat(m.Notices, p.study.Notices); len(notices) > 0 {
		more := fmt.Sprintf(" (w: %s)", numfmt.Count(len(notices), "note"))
		lines = append(lines, summaryLine{text: canvas.Clip("! "+notices[0], max(width-len(more), 0)) + more, isNote: true})
	}
	return lines
}

// limits says what the design was asked to keep to.
func (p *Page) limits() string {
	title := "Best " + numfmt.Count(p.request.Classes, "fare")
	if p.endings != "" {
		title += ", ending in " + p.endings
	}
	if p.gap != "" {
		title += ", " + p.gap + " apart"
	}
	if p.request.NoAdvancePurchase {
		title += ", no advance purchase"
	}
	return title
}

func (p *Page) money(x float64) string {
	return p.session.Book.Field(scenario.OptimalPrice).Format(scenario.Number(x))
}

func (p *Page) drawClasses(box canvas.Canvas, m *ladders.Market) {
	title, classes := "Present ladder", m.Classes()
	if p.request.Classes > 0 {
		title = p.limits()
	}
	c := box.Box(title, true)
	var fields list.Fields[design.Class]
	add := func(column list.Column, show func(design.Class) string) {
		for _, class := range classes {
			column.Width = min(max(column.Width, canvas.Width(show(class))), 16)
		}
		fields = append(fields, list.Field[design.Class]{Column: column, Show: func(class design.Class, _ int) string { return show(class) }})
	}
	add(list.Column{Header: "Class", Text: true}, func(c design.Class) string {
		if p.isPinned(c) {
			return c.Fare.Class + " pin"
		}
		return c.Fare.Class
	})
	add(list.Column{Header: "Fare"}, func(c design.Class) string { return p.money(c.Fare.Price) })
	hasRules := m.Shown().Ladder().HasAdvancePurchase()
	if hasRules {
		add(list.Column{Header: "Ahead"}, func(c design.Class) string { return strconv.Itoa(c.Fare.AdvancePurchase) })
	}
	add(list.Column{Header: "Offered", DropOrder: 1}, func(c design.Class) string { return ladders.Percent(c.Offered) })
	add(list.Column{Header: "Bookings", DropOrder: 4}, func(c design.Class) string { return ladders.Sum(math.Round(10*c.Bookings) / 10) })
	add(list.Column{Header: "Margin", DropOrder: 5}, func(c design.Class) string { return ladders.Sum(c.Margin) })
	add(list.Column{Header: "Drop cost", DropOrder: 2}, func(c design.Class) string { return ladders.Sum(c.DropCost) })
	if hasRules {
		add(list.Column{Header: "Rule cost", DropOrder: 3}, func(c design.Class) string { return ladders.Sum(c.AdvanceCost) })
	}
	head, body := c.SplitY(1)
	layout := list.Lay(c.W, fields.Columns())
	layout.Head(head)
	p.cursor.Move(0, len(classes))
	p.cursor.Draw(body, len(classes), func(line canvas.Canvas, i int) {
		if fields.Draw(line, layout, classes[i]); i == p.cursor.At {
			list.Select(line)
		}
	})
	p.cursor.Scrollbar(box, len(classes))
}

// drawGains draws a bar for the margin that the best ladder of each size loses, for the sizes near the one shown.
func drawGains(box canvas.Canvas, m *ladders.Market) {
	c := box.Box("Given away, by size", false)
	var bars []chart.Bar
	chosen := 0
	for i, d := range m.Designs {
		lost := m.Present.GivenAway(d.Margin)
		bar := chart.Bar{Name: fmt.Sprintf(" %2d", len(d.Ladder)), Value: lost, Text: ladders.Percent(lost), Style: c.Theme.Fill}
		if len(d.Ladder) == len(m.Designed.Classes) {
			chosen, bar.Name, bar.Style = i, "▸"+bar.Name[1:], c.Theme.Accent
		}
		if gain := m.GainShare(d.Margin); gain >= 0 && c.W >= 30 {
			bar.Text += "  gains " + ladders.Percent(gain)
		} else if gain < 0 && c.W >= 30 {
			bar.Text += "  loses " + ladders.Percent(-gain)
		}
		bars = append(bars, bar)
	}
	first := max(min(chosen-c.H/2, len(bars)-c.H), 0)
	chart.Bars(c, bars[first:min(first+c.H, len(bars))])
}

// drawOptima draws where the optimal prices fall among the fares.
func (p *Page) drawOptima(c canvas.Canvas, m *ladders.Market) {
	h := m.Optima
	plot := chart.Plot{
		Title:  "Bookings by optimal price, and the fares ◆",
		Y:      chart.Axis{Scale: chart.Percent, Include: []float64{0}},
		Series: []chart.Series{{X: h.Prices, Y: h.Shares, Shape: chart.Area}},
	}
	for i, class := range m.Shown().Classes {
		mark := chart.Mark{X: class.Fare.Price, Glyph: '◆', Label: class.Fare.Class, Style: c.Theme.Series[1]}
		if i == p.cursor.At {
			mark.Style = c.Theme.Accent
		}
		plot.Marks, plot.Upright = append(plot.Marks, mark), append(plot.Upright, class.Fare.Price)
	}
	if len(plot.Upright) > 2 {
		plot.X.Ticks = slices.Sorted(slices.Values(plot.Upright))
	}
	plot.Draw(c)
}

// Hint implements view.Pane.
func (p *Page) Hint() string {
	m := p.shown()
	if p.cancel != nil {
		return "Working…"
	} else if m == nil || len(m.Shown().Classes) == 0 {
		return ""
	}
	classes := m.Classes()
	c := classes[min(p.cursor.At, len(classes)-1)]
	parts := []string{fmt.Sprintf("%s is offered on %s of the days.", c.Fare.Class, ladders.Percent(c.Offered))}
	if !math.IsNaN(c.DropCost) {
		parts = append(parts, "Dropping it costs "+ladders.Sum(c.DropCost)+".")
	}
	if c.Fare.AdvancePurchase > 0 && !math.IsNaN(c.AdvanceCost) {
		parts = append(parts, fmt.Sprintf("Its %d-day rule costs %s.", c.Fare.AdvancePurchase, ladders.Sum(c.AdvanceCost)))
	}
	return strings.Join(parts, " ")
}
