package chart

import (
	"math"

	"farebench/tui/internal/canvas"
	"farebench/tui/internal/theme"
)

// A Bar is one amount, with its name and the way to write it.
type Bar struct {
	Name  string
	Value float64 // a bar below zero has no length
	Text  string
	Style theme.Style
}

func (b Bar) length() float64 {
	if !finite(b.Value) {
		return 0
	}
	return max(b.Value, 0)
}

// Bars draws one bar to a line, all from zero and on one scale, each followed by its text.
func Bars(c canvas.Canvas, bars []Bar) {
	nameWidth, textWidth, longest := 0, 0, 0.0
	for _, b := range bars {
		nameWidth, textWidth = max(nameWidth, canvas.Width(b.Name)), max(textWidth, canvas.Width(b.Text))
		longest = max(longest, b.length())
	}
	names, room := c.SplitX(min(nameWidth, c.W/2) + 1)
	for y, b := range bars {
		names.Sub(0, y, names.W-1, 1).Text(0, 0, b.Name, c.Theme.Text)
		end := 0
		if longest > 0 {
			end = int(math.Round(b.length() / longest * float64(max(room.W-textWidth-1, 0))))
		}
		room.Sub(0, y, end, 1).Fill('▆', b.Style) // whole blocks would run into the next bar
		room.Text(end+min(end, 1), y, b.Text, c.Theme.Text)
	}
}

// Stack draws up to four parts end to end across the first line, and their key below.
// It returns the number of lines that it took.
func Stack(c canvas.Canvas, parts []Bar) int {
	shades := []rune("▓▒░█")[4-len(parts):]
	swatches := shades
	if c.Theme.Tone != theme.Colourless && !c.Theme.ASCII {
		// The order tells the parts apart as well, and lower blocks keep the bar clear of the line above.
		shades, swatches = []rune("▆▆▆▆"), []rune("■■■■")
	}
	total := 0.0
	for _, part := range parts {
		total += part.length()
	}
	from, sum, x, y := 0, 0.0, 0, 1
	for i, part := range parts {
		if sum += part.length(); total > 0 {
			to := int(math.Round(sum / total * float64(c.W)))
			c.Sub(from, 0, to-from, 1).Fill(shades[i], part.Style)
			from = to
		}
		if x > 0 && x+3+canvas.Width(part.Name)+canvas.Width(part.Text) > c.W {
			x, y = 0, y+1
		}
		c.Set(x, y, swatches[i], part.Style)
		x = c.Text(x+2, y, part.Name, c.Theme.Dim)
		x = c.Text(x+1, y, part.Text, c.Theme.Text) + 2
	}
	return y + 1
}

// Meter fills a share of the first line, as a progress bar does.
func Meter(c canvas.Canvas, share float64, style theme.Style) {
	c.Row(0).Fill('░', c.Theme.Border)
	c.Sub(0, 0, int(math.Round(Bar{Value: share}.length()*float64(c.W))), 1).Fill('█', style)
}
