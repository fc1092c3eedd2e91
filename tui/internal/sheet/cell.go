package sheet

import (
	"cmp"
	"math"
	"strings"

	"farebench/fit/model"
	"farebench/internal/numfmt"
	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/theme"
)

func (v *View) drawCell(c canvas.Canvas, r row, col placement, style theme.Style) {
	result, baseline := v.shown.Result(col.scenario), v.shown.Baseline()
	value, change := c.SplitX(col.value)
	value = value.Sub(1, 0, value.W, 1)
	switch {
	case r.text != nil:
		drawWords(c, col, cmp.Or(r.text.of(v.shown, col.scenario), numfmt.None), c.Theme.Dim)
	case r.name() == scenario.Notes:
		drawWords(c, col, notesCell(result, c.W-1), c.Theme.Dim)
	case r.name() == scenario.Warnings:
		text, style := warningsCell(result, c.W-1, c.Theme)
		drawWords(c, col, text, style)
	case r.slow && (!v.seats.has(v.session, col.scenario) || !v.seats.has(v.session, baseline)):
		value.Right(value.W, 0, "…", c.Theme.Dim)
	case r.input != nil:
		v.drawInput(value, change, r.input, col.scenario)
	default:
		if result.Doubtful() && (r.name() == scenario.OptimalPrice || r.name() == scenario.Fare) {
			style = c.Theme.Warning.Strong()
		}
		drawValue(value, r.field, r.field.Of(result), style)
		up, down := changeStyles(r.name(), c.Theme)
		v.drawChange(change, r.field, result, up, down)
	}
}

// changeStyles colour a rise and a fall of a result by whether it is good for the airline. A price is neither.
func changeStyles(result string, t *theme.Theme) (up, down theme.Style) {
	switch result {
	case scenario.ProfitMargin, scenario.Demand, scenario.ExpectedRevenue, scenario.ExpectedMargin, scenario.FareMargin,
		scenario.BestFareMargin, scenario.OwnPriceMargin, scenario.FareDemand, scenario.OwnPriceDemand, scenario.ExpectedLoad:
		return t.Up, t.Down
	case scenario.CostMargin, scenario.VariablePart, scenario.BidpricePart, scenario.OwnPriceLoss, scenario.FareGap:
		return t.Down, t.Up
	}
	return t.Text, t.Text
}

// drawWords aligns text with the values, and lets it run on over their changes.
func drawWords(c canvas.Canvas, col placement, text string, style theme.Style) {
	c.Text(max(col.value-canvas.Width(text), 1), 0, text, style)
}

func drawValue(c canvas.Canvas, f *scenario.Field, value scenario.Value, style theme.Style) {
	if !value.Known && value.Text == "" {
		style = c.Theme.Dim
	}
	if f.Unit == scenario.Label {
		c.Right(c.W, 0, f.Format(value), style)
	} else {
		c.Number(0, 0, c.W, f.Fit(value, c.W), style)
	}
}

func (v *View) drawInput(value, change canvas.Canvas, in *scenario.Input, i int) {
	cell, t := v.shown.Cell(i, in.Name), value.Theme
	style := t.Dim
	switch {
	case cell.Err != nil:
		value.Right(value.W, 0, "! error", t.Error)
		return
	case cell.Entry != "":
		style = t.Input
	case i == v.shown.Baseline():
		style = t.Text
	}
	if cell.Formula {
		value.Right(value.W, 0, "ƒ "+in.Fit(cell.Value, value.W-2), style)
	} else {
		drawValue(value, &in.Field, cell.Value, style)
	}
	if !v.drawChange(change, &in.Field, v.shown.Result(i), t.Dim, t.Dim) && cell.Entry != "" {
		change.Text(min(1, change.W-1), 0, "•", t.Dim)
	}
}

// drawChange reports whether there was a change to draw.
func (v *View) drawChange(c canvas.Canvas, f *scenario.Field, result *scenario.Result, up, down theme.Style) bool {
	now, was := f.Of(result), f.Of(v.shown.Result(v.shown.Baseline()))
	text := strings.TrimLeft(f.FormatChange(now, was), "+-")
	if text == "" {
		return false
	}
	if room := c.W - 2; len(text) > room {
		if text = ""; room >= 4 && (f.Unit == scenario.Money || f.Unit == scenario.Quantity) {
			text = f.Fit(scenario.Number(math.Abs(now.Number-was.Number)), room)
		}
	}
	if now.Number > was.Number {
		c.Text(min(1, c.W-1), 0, "▲"+text, up)
	} else {
		c.Text(min(1, c.W-1), 0, "▼"+text, down)
	}
	return true
}

// warningsCell gives the one warning in words if they fit, and otherwise a count.
func warningsCell(r *scenario.Result, width int, t *theme.Theme) (string, theme.Style) {
	warnings := r.Warnings()
	switch {
	case r.Err != nil:
		return "! no price", t.Error
	case len(warnings) == 0 && r.Forecast.Segment.Verdict.Grade == model.UseCare:
		return string(model.UseCare), t.Warning
	case len(warnings) == 0 && len(r.Forecast.Segment.Notices) > 0:
		// "none" would suggest that the price is safe, although the whole fit may be biased.
		return numfmt.Count(len(r.Forecast.Segment.Notices), "fit note"), t.Text
	case len(warnings) == 0:
		return "none", t.Dim
	case len(warnings) == 1 && canvas.Width(warnings[0].String())+2 <= width:
		return "! " + warnings[0].String(), t.Warning
	}
	return "! " + numfmt.Count(len(warnings), "warning"), t.Warning
}

// notesCell gives a result's notes, each in a few words. If they do not fit, it gives the first and an ellipsis.
func notesCell(r *scenario.Result, width int) string {
	var texts []string
	more := ""
	if len(r.Notes()) > 1 {
		more = "; …"
	}
	fitting := func(long, short string) string {
		if canvas.Width(long+more) > width {
			return short
		}
		return long
	}
	for _, note := range r.Notes() {
		switch text := note.String(); {
		case note.Kind == scenario.AssumesNotFull:
			texts = append(texts, fitting("assumes not full", "if not full"))
		case note.Kind == scenario.BidpriceFromSeats:
			texts = append(texts, fitting("from seats left", "seat value"))
		case note.Kind == scenario.SecondPeak:
			texts = append(texts, "two peaks")
		case note.Kind != scenario.RulesDiffer:
			texts = append(texts, text)
		case r.Offer == r.Best:
			texts = append(texts, "rules differ") // the class that earns more is the one on offer
		default:
			texts = append(texts, r.Value(scenario.BestClass).Text+" earns more")
		}
	}
	if all := strings.Join(texts, "; "); len(texts) < 2 || canvas.Width(all) <= width {
		return cmp.Or(all, numfmt.None)
	}
	return texts[0] + more
}
