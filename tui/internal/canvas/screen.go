// Package canvas draws frames on a grid of cells. Nothing drawn can leave its area, send a control code or show
// part of a number.
package canvas

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"farebench/tui/internal/theme"
)

type cell struct {
	char  rune   // 0 in the right half of a wide character
	marks string // the rest of a cluster, such as an accent
	style theme.Style
}

var blank = cell{char: ' '}

// A Screen is one frame, and the places in it that answer the mouse.
type Screen struct {
	// Watch, when set, is told each text before it is fitted into its place.
	Watch func(text string)

	width, height int
	cells         []cell
	zones         []zone
	out           []byte
}

// Start empties the screen for a new frame, and returns the whole of it.
func (s *Screen) Start(width, height int, t *theme.Theme) Canvas {
	s.width, s.height = max(width, 0), max(height, 0)
	s.cells, s.zones = s.cells[:0], s.zones[:0]
	for range s.width * s.height {
		s.cells = append(s.cells, blank)
	}
	return Canvas{Theme: t, W: s.width, H: s.height, screen: s}
}

func (s *Screen) row(y int) []cell { return s.cells[y*s.width : (y+1)*s.width] }

// Plain is the frame without styles.
func (s *Screen) Plain() string {
	lines := make([]string, s.height)
	for y := range lines {
		var line []byte
		for _, c := range s.row(y) {
			line = c.appendTo(line)
		}
		lines[y] = strings.TrimRight(string(line), " ")
	}
	return strings.Join(lines, "\n")
}

// Styled is the frame for a terminal.
func (s *Screen) Styled() string {
	out := s.out[:0]
	for y := range s.height {
		if y > 0 {
			out = append(out, '\n')
		}
		var pen theme.Style
		for _, c := range s.row(y) {
			if c.style != pen {
				out, pen = appendStyle(out, c.style), c.style
			}
			out = c.appendTo(out)
		}
		if pen != (theme.Style{}) {
			out = append(out, "\x1b[m"...)
		}
	}
	s.out = out
	return string(out)
}

func (c cell) appendTo(out []byte) []byte {
	if c.char == 0 {
		return out
	}
	return append(utf8.AppendRune(out, c.char), c.marks...)
}

func appendStyle(out []byte, s theme.Style) []byte {
	out = append(out, "\x1b[0"...)
	for i, on := range [...]bool{s.Bold, s.Faint, s.Underline, s.Reverse} {
		if on {
			out = append(out, ';', "1247"[i])
		}
	}
	out = appendColour(out, ";38;2", s.Ink)
	out = appendColour(out, ";48;2", s.Ground)
	return append(out, 'm')
}

func appendColour(out []byte, layer string, c theme.Colour) []byte {
	if c == 0 {
		return out
	}
	out = append(out, layer...)
	r, g, b := c.Parts()
	for _, part := range [...]uint8{r, g, b} {
		out = strconv.AppendUint(append(out, ';'), uint64(part), 10)
	}
	return out
}
