// Package canvas draws frames on a Lip Gloss canvas. Nothing drawn can leave its area, send a control code or show
// part of a number.
package canvas

import (
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"farebench/tui/internal/theme"
)

// A Screen is one frame, and its areas that respond to the mouse.
type Screen struct {
	// Watch, when set, is told each text before it is fitted into its place.
	Watch func(text string)

	cells *lipgloss.Canvas
	zones []zone
}

// Start empties the screen for a new frame, and returns the whole of it.
func (s *Screen) Start(width, height int, t *theme.Theme) Canvas {
	width, height = max(width, 0), max(height, 0)
	if s.cells == nil || s.cells.Width() != width || s.cells.Height() != height {
		s.cells = lipgloss.NewCanvas(width, height)
	} else {
		s.cells.Clear()
	}
	s.ForgetMouseZones()
	return Canvas{Theme: t, W: width, H: height, screen: s}
}

// Styled is the frame for a terminal.
func (s *Screen) Styled() string { return s.cells.Render() }

// Plain is the frame without styles.
func (s *Screen) Plain() string {
	lines := strings.Split(ansi.Strip(s.Styled()), "\n")
	for y, line := range lines {
		lines[y] = strings.TrimRight(line, " ")
	}
	return strings.Join(lines, "\n")
}
