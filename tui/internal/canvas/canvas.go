package canvas

import (
	"strings"

	"farebench/tui/internal/theme"
)

// A Canvas is a rectangle of a screen, with (0, 0) at its top left. It may be empty; drawing outside it does nothing.
type Canvas struct {
	Theme *theme.Theme
	W, H  int

	screen    *Screen
	left, top int
}

func (c Canvas) has(x, y int) bool { return x >= 0 && x < c.W && y >= 0 && y < c.H }

// Sub is the part of a rectangle that lies within the canvas.
func (c Canvas) Sub(x, y, w, h int) Canvas {
	right, bottom := min(x+w, c.W), min(y+h, c.H)
	x, y = max(x, 0), max(y, 0)
	c.left, c.top, c.W, c.H = c.left+x, c.top+y, max(right-x, 0), max(bottom-y, 0)
	return c
}

// Within is where the canvas starts, in the coordinates of another.
func (c Canvas) Within(outer Canvas) (x, y int) { return c.left - outer.left, c.top - outer.top }

// Row is one line of the canvas.
func (c Canvas) Row(y int) Canvas { return c.Sub(0, y, c.W, 1) }

// Inset leaves a margin on both sides, and another above and below.
func (c Canvas) Inset(x, y int) Canvas { return c.Sub(x, y, c.W-2*x, c.H-2*y) }

// SplitX cuts the canvas into its first w columns and the rest.
func (c Canvas) SplitX(w int) (left, right Canvas) {
	return c.Sub(0, 0, w, c.H), c.Sub(w, 0, c.W-w, c.H)
}

// SplitY cuts the canvas into its first h lines and the rest.
func (c Canvas) SplitY(h int) (top, bottom Canvas) {
	return c.Sub(0, 0, c.W, h), c.Sub(0, h, c.W, c.H-h)
}

// Set draws one character that is one cell wide, such as a piece of a line.
func (c Canvas) Set(x, y int, char rune, style theme.Style) {
	if c.has(x, y) {
		c.put(x, y, cell{char: char, style: style})
	}
}

// At is the character in a cell, or a space outside the canvas.
func (c Canvas) At(x, y int) rune {
	if !c.has(x, y) {
		return ' '
	}
	return c.screen.row(c.top + y)[c.left+x].char
}

func (c Canvas) put(x, y int, content cell) {
	if c.Theme.ASCII && content.char != 0 {
		content.char, content.marks = toASCII(content.char), ""
	}
	row, x := c.screen.row(c.top+y), c.left+x
	// Half of a wide character cannot stay.
	if row[x].char == 0 && content.char != 0 {
		row[x-1].char, row[x-1].marks = ' ', ""
	}
	if x+1 < len(row) && row[x+1].char == 0 {
		row[x+1].char = ' '
	}
	row[x] = content
}

// Fill covers the canvas with one character.
func (c Canvas) Fill(char rune, style theme.Style) {
	for y := range c.H {
		for x := range c.W {
			c.put(x, y, cell{char: char, style: style})
		}
	}
}

// Tint lays a style's ground, and its underline, beneath what is already drawn and has no ground of its own.
func (c Canvas) Tint(style theme.Style) {
	for y := range c.H {
		for x := range c.W {
			if s := &c.screen.row(c.top + y)[c.left+x].style; s.Ground == 0 {
				s.Ground, s.Underline = style.Ground, s.Underline || style.Underline
			}
		}
	}
}

// Restyle gives all that is drawn one style.
func (c Canvas) Restyle(style theme.Style) {
	for y := range c.H {
		for x := range c.W {
			c.screen.row(c.top + y)[c.left+x].style = style
		}
	}
}

// Clear empties the canvas to draw over earlier content. Words and numbers that its edges would cut go too.
func (c Canvas) Clear() {
	if c.W == 0 {
		return
	}
	for y := range c.H {
		row := c.screen.row(c.top + y)
		clearWord(row, c.left, -1)
		clearWord(row, c.left+c.W-1, 1)
	}
	c.Fill(' ', theme.Style{})
}

func clearWord(row []cell, edge, step int) {
	inWord := func(x int) bool { return row[x].char != ' ' && (row[x].char < '─' || row[x].char > '▟') }
	if !inWord(edge) {
		return
	}
	for x := edge + step; x >= 0 && x < len(row) && inWord(x); x += step {
		row[x] = blank
	}
}

// Text draws from x rightwards, and returns the column after it. What does not fit ends in an ellipsis, and a number
// is left out sooner than cut.
func (c Canvas) Text(x, y int, text string, style theme.Style) int {
	if !c.has(x, y) {
		return x
	}
	c.watch(text)
	for rest := Clip(text, c.W-x); rest != ""; {
		g := nextGlyph(rest)
		rest = rest[g.size:]
		if g.width == 0 {
			continue
		}
		c.put(x, y, cell{char: g.char, marks: g.marks, style: style})
		if g.width == 2 {
			half := cell{style: style}
			if c.Theme.ASCII {
				half.char = '?'
			}
			c.put(x+1, y, half)
		}
		x += g.width
	}
	return x
}

func (c Canvas) watch(text string) {
	if c.screen.Watch != nil {
		c.screen.Watch(text)
	}
}

// Right draws text so that it ends just before column end, and returns the column where it starts.
func (c Canvas) Right(end, y int, text string, style theme.Style) int {
	end = min(end, c.W)
	text = Clip(text, end)
	x := end - Width(text)
	c.Text(x, y, text, style)
	return x
}

// Centre draws text in the middle of a line.
func (c Canvas) Centre(y int, text string, style theme.Style) {
	c.Text(max(c.W-Width(text), 0)/2, y, text, style)
}

// Number draws a value at the right of the w columns from x. As in a spreadsheet, one that does not fit shows as ###.
func (c Canvas) Number(x, y, w int, text string, style theme.Style) {
	place := c.Sub(x, y, w, 1)
	if Width(text) > place.W {
		text = strings.Repeat("#", min(place.W, 3))
	}
	place.Right(place.W, 0, text, style)
}

// Paragraph draws wrapped text from line y down, and returns the line after it.
func (c Canvas) Paragraph(y int, text string, style theme.Style) int {
	c.watch(text)
	lines := Wrap(text, c.W)
	for i, line := range lines {
		if y == c.H-1 && i < len(lines)-1 {
			line += " …"
		}
		c.Text(0, y, line, style)
		y++
	}
	return y
}

// Box draws a frame with a title, and returns the room inside, less a column at each side.
// The box that has the keys is active.
func (c Canvas) Box(title string, active bool) Canvas {
	if c.W < 2 || c.H < 2 {
		return c.Sub(0, 0, 0, 0)
	}
	line, name := c.Theme.Border, c.Theme.Text.Strong()
	if active {
		line, name = c.Theme.Heading, c.Theme.Accent
		line.Bold = false
	}
	c.Row(0).Fill('─', line)
	c.Row(c.H-1).Fill('─', line)
	c.Sub(0, 0, 1, c.H).Fill('│', line)
	c.Sub(c.W-1, 0, 1, c.H).Fill('│', line)
	c.Set(0, 0, '╭', line)
	c.Set(c.W-1, 0, '╮', line)
	c.Set(0, c.H-1, '╰', line)
	c.Set(c.W-1, c.H-1, '╯', line)
	if title != "" {
		c.Inset(1, 0).Text(0, 0, " "+Clip(title, c.W-4)+" ", name)
	}
	return c.Inset(2, 1)
}

// Scrollbar marks, on the right edge of a box, which lines of a longer list are shown.
func (c Canvas) Scrollbar(first, shown, total int) {
	track := c.Sub(c.W-1, 1, 1, c.H-2)
	if total <= shown || shown <= 0 {
		return
	}
	size := max(track.H*shown/total, 1)
	track.Sub(0, (track.H-size)*min(first, total-shown)/(total-shown), 1, size).Fill('┃', c.Theme.Dim)
}

// Reveal moves the first shown of total items as little as it takes to show the selected one.
func Reveal(first, selected, shown, total int) int {
	first = min(max(first, selected-shown+1), selected)
	return max(min(first, total-shown), 0)
}
