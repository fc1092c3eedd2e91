package canvas

import (
	"strings"
	"unicode/utf8"

	uv "github.com/charmbracelet/ultraviolet"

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
func (c Canvas) Set(x, y int, char rune, style theme.Style) { c.Sub(x, y, 1, 1).Fill(char, style) }

// Fill covers the canvas with one character.
func (c Canvas) Fill(char rune, style theme.Style) { c.fill(string(char), style) }

func (c Canvas) fill(char string, style theme.Style) {
	cell := c.newCell(char, 1, style)
	for y := range c.H {
		for x := range c.W {
			c.put(x, y, &cell)
		}
	}
}

func (c Canvas) newCell(char string, width int, style theme.Style) uv.Cell {
	if c.Theme.ASCII {
		char, width = toASCII(char), 1
	}
	return uv.Cell{Content: char, Width: width, Style: uv.Style(style)}
}

// put skips the canvas's bookkeeping where no wide character is involved, which is nearly everywhere.
func (c Canvas) put(x, y int, cell *uv.Cell) {
	if old := c.cell(x, y); old.Width == 1 && cell.Width == 1 {
		*old = *cell
		return
	}
	if cell.Width == 2 { // its right half may cover the left half of another
		c.screen.cells.SetCell(c.left+x+1, c.top+y, nil)
	}
	c.screen.cells.SetCell(c.left+x, c.top+y, cell)
}

// cell is nil outside the screen. The right half of a wide character has no width.
func (c Canvas) cell(x, y int) *uv.Cell { return c.screen.cells.CellAt(c.left+x, c.top+y) }

// At is the character in a cell, or a space outside the canvas.
func (c Canvas) At(x, y int) rune {
	if !c.has(x, y) {
		return ' '
	}
	char, _ := utf8.DecodeRuneInString(c.cell(x, y).Content)
	return char
}

func (c Canvas) eachStyle(change func(*uv.Style)) {
	for y := range c.H {
		for x := range c.W {
			if cell := c.cell(x, y); cell.Width > 0 {
				change(&cell.Style)
			}
		}
	}
}

// Tint gives a style's background to the cells that have none.
func (c Canvas) Tint(style theme.Style) {
	c.eachStyle(func(s *uv.Style) {
		if s.Bg == nil {
			s.Bg = style.Bg
		}
	})
}

// Restyle gives all that is drawn one style.
func (c Canvas) Restyle(style theme.Style) { c.eachStyle(func(s *uv.Style) { *s = uv.Style(style) }) }

// Clear empties the canvas to draw over earlier content. It also erases words and numbers that its edges would cut.
func (c Canvas) Clear() {
	if c.W == 0 {
		return
	}
	for y := range c.H {
		c.clearWord(0, y, -1)
		c.clearWord(c.W-1, y, 1)
	}
	c.Fill(' ', theme.Style{})
}

// clearWord erases the part of a word that lies beyond an edge, in the direction of step.
func (c Canvas) clearWord(edge, y, step int) {
	inWord := func(x int) bool {
		cell := c.cell(x, y)
		return cell != nil && cell.Content != " " && (cell.Content < "─" || cell.Content > "▟") // not a line or a block
	}
	end := edge
	for inWord(end) {
		end += step
	}
	for x := edge; x != end; x += step {
		c.put(x, y, &uv.EmptyCell)
	}
}

// Text draws from x rightwards, and returns the column after it. What does not fit ends in an ellipsis, and a number
// is left out whole, never cut.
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
		cell := c.newCell(g.text, g.width, style)
		c.put(x, y, &cell)
		if cell.Width < g.width { // ASCII keeps the width of a wide character
			c.Set(x+1, y, '?', style)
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
// The active box is the one that has the focus.
func (c Canvas) Box(title string, active bool) Canvas {
	if c.W < 2 || c.H < 2 {
		return c.Sub(0, 0, 0, 0)
	}
	line, name := c.Theme.Border, c.Theme.Text.Strong()
	if active {
		line, name = c.Theme.Heading.Regular(), c.Theme.Accent
	}
	frame, right, bottom := c.Theme.Frame, c.W-1, c.H-1
	c.Row(0).fill(frame.Top, line)
	c.Row(bottom).fill(frame.Bottom, line)
	c.Sub(0, 0, 1, c.H).fill(frame.Left, line)
	c.Sub(right, 0, 1, c.H).fill(frame.Right, line)
	c.Sub(0, 0, 1, 1).fill(frame.TopLeft, line)
	c.Sub(right, 0, 1, 1).fill(frame.TopRight, line)
	c.Sub(0, bottom, 1, 1).fill(frame.BottomLeft, line)
	c.Sub(right, bottom, 1, 1).fill(frame.BottomRight, line)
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
