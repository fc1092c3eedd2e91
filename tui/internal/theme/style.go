package theme

import (
	"image/color"

	"charm.land/lipgloss/v2"
	uv "github.com/charmbracelet/ultraviolet"
)

// A Style is a Lip Gloss style in the form that the cells of its canvas hold. Converting each style once is several
// times as fast as rendering text with it. The zero value is the terminal's plain text.
type Style uv.Style

func convert(from lipgloss.Style) Style {
	s := Style{Fg: unlessNone(from.GetForeground()), Bg: unlessNone(from.GetBackground()), Underline: from.GetUnderlineStyle()}
	if from.GetBold() {
		s.Attrs |= uv.AttrBold
	}
	if from.GetFaint() {
		s.Attrs |= uv.AttrFaint
	}
	if from.GetReverse() {
		s.Attrs |= uv.AttrReverse
	}
	return s
}

func unlessNone(c color.Color) color.Color {
	if c == (lipgloss.NoColor{}) {
		return nil
	}
	return c
}

// Strong is the style in bold.
func (s Style) Strong() Style {
	s.Attrs = s.Attrs&^uv.AttrFaint | uv.AttrBold
	return s
}

// Regular is the style without bold.
func (s Style) Regular() Style {
	s.Attrs &^= uv.AttrBold
	return s
}

// Underlined is the style with a line under it.
func (s Style) Underlined() Style {
	s.Underline = uv.UnderlineSingle
	return s
}
