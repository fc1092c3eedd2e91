//go:build unix

package main

import (
	"bytes"
	"fmt"
	"html"
	"image/color"

	uv "github.com/charmbracelet/ultraviolet"
)

// In DejaVu Sans Mono at this size, lines and blocks join from cell to cell.
const (
	fontSize              = 16.7
	cellWidth, cellHeight = 10, 19
	baseline              = 15
	margin                = 14
)

func svg(lines [][]uv.Cell, light bool) []byte {
	ink, ground := "#dde1e8", "#171a21"
	if light {
		ink, ground = "#1d2129", "#ffffff"
	}
	var grounds, letters bytes.Buffer
	for y, line := range lines {
		for x, cell := range line {
			drawCell(&grounds, &letters, margin+x*cellWidth, margin+y*cellHeight, cell, ink, ground)
		}
	}
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-size="%g" `+
		`font-family="DejaVu Sans Mono, Menlo, monospace"><rect width="100%%" height="100%%" rx="8" fill="%s"/>`+"\n%s%s</svg>\n",
		2*margin+len(lines[0])*cellWidth, 2*margin+len(lines)*cellHeight, fontSize, ground, &grounds, &letters)
}

func drawCell(grounds, letters *bytes.Buffer, x, y int, cell uv.Cell, plainInk, plainGround string) {
	ink, ground := hex(cell.Style.Fg, plainInk), hex(cell.Style.Bg, plainGround)
	if cell.Style.Attrs&uv.AttrReverse != 0 {
		ink, ground = ground, ink
	}
	fill := func(top, height int, colour string) {
		fmt.Fprintf(grounds, `<rect x="%d" y="%d" width="%d" height="%d" fill="%s"/>`+"\n", x, y+top, cell.Width*cellWidth, height, colour)
	}
	if ground != plainGround {
		fill(0, cellHeight, ground)
	}
	if cell.Style.Underline != uv.UnderlineNone {
		fill(baseline+2, 1, ink)
	}
	if cell.Content == "" || cell.Content == " " {
		return
	}
	look := ""
	if cell.Style.Attrs&uv.AttrBold != 0 {
		look += ` font-weight="bold"`
	}
	if cell.Style.Attrs&uv.AttrFaint != 0 {
		look += ` opacity="0.55"`
	}
	fmt.Fprintf(letters, `<text x="%d" y="%d" fill="%s"%s>%s</text>`+"\n", x, y+baseline, ink, look, html.EscapeString(cell.Content))
}

func hex(c color.Color, plain string) string {
	if c == nil {
		return plain
	}
	r, g, b, _ := c.RGBA()
	return fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8)
}
