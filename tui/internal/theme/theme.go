// Package theme declares every colour of the workbench, as Lip Gloss styles. Colour only repeats what a word or a
// mark says.
package theme

import (
	"image/color"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/colorprofile"
)

// A Tone is the kind of terminal that a theme is made for.
type Tone int

// The tones.
const (
	Unknown Tone = iota // the terminal has not reported its background, so colours must read on light and on dark
	Dark
	Light
	Colourless
)

// A Theme names the styles by their job.
type Theme struct {
	Tone Tone
	// ASCII makes the canvas replace every other character with the nearest ASCII one.
	ASCII bool
	// Frame holds the characters of a box.
	Frame lipgloss.Border

	Text    Style
	Dim     Style // values that follow the baseline, units, axes and remarks
	Border  Style
	Heading Style // the name of a group of rows
	Accent  Style // titles, keys, the box that has the focus
	Input   Style // a value that the user set, blue as in a financial model
	Cursor  Style // the selected cell or row
	Entry   Style // text being typed
	Caret   Style
	Band    Style // a faint background, for Canvas.Tint: the cursor's row, a confidence band
	Fill    Style // the area under a curve
	Stripe  Style // a column that stands out a little from Fill
	Up      Style // a change for the better
	Down    Style // a change for the worse
	Warning Style
	Error   Style
	// Series tell the lines of a chart apart, also for colour-blind eyes.
	Series [6]Style

	heat []Style // from the lowest value to the highest; empty where colour cannot show an order
}

// New makes the theme of a tone, for a terminal with full colour.
func New(tone Tone, ascii bool) *Theme {
	plain := lipgloss.NewStyle()
	t := &Theme{
		Tone: tone, ASCII: ascii, Frame: lipgloss.RoundedBorder(),
		Entry: convert(plain.Underline(true)), Caret: convert(plain.Reverse(true)),
	}
	if ascii {
		t.Frame = lipgloss.ASCIIBorder()
	}
	if tone == Colourless {
		faint, bold := convert(plain.Faint(true)), convert(plain.Bold(true))
		t.Dim, t.Border, t.Fill, t.Cursor = faint, faint, faint, t.Caret
		t.Heading, t.Accent, t.Input, t.Warning, t.Error = bold, bold, bold, bold, bold
		return t
	}

	ink := func(light, dark, either string) lipgloss.Style {
		return plain.Foreground(tone.pick(light, dark, either))
	}
	accent, red := ink("#00707f", "#5fd0d7", "#0087af"), ink("#c0302a", "#ff8f87", "#d75f5f")
	t.Dim = convert(ink("#69707d", "#8b93a1", "#808080"))
	t.Border = convert(ink("#a8afba", "#565e6c", "#808080"))
	t.Heading, t.Accent = convert(accent), convert(accent.Bold(true))
	t.Input = convert(ink("#0a4fd0", "#7db8ff", "#0087d7").Bold(true))
	t.Cursor = convert(ink("#ffffff", "#10141c", "#ffffff").Background(tone.pick("#0a5fd0", "#7db8ff", "#005faf")).Bold(true))
	t.Band = convert(plain.Background(tone.pick("#e9edf3", "#2a2f39", "")))
	t.Fill = convert(ink("#c4dcf5", "#2c4a70", "#5f87af"))
	t.Stripe = convert(ink("#8db8e6", "#4673a8", "#87afd7"))
	t.Up = convert(ink("#13753a", "#7fd79a", "#00875f"))
	t.Down, t.Error = convert(red), convert(red.Bold(true))
	t.Warning = convert(ink("#966000", "#f0c060", "#af8700"))
	t.Series = [...]Style{
		convert(ink("#0a66c2", "#6cb6ff", "#0087d7")),
		convert(ink("#c85a00", "#ffab5e", "#d75f00")),
		convert(ink("#0f8560", "#6fd6a8", "#00875f")),
		convert(ink("#a03fa0", "#e09be0", "#af5faf")),
		convert(ink("#857000", "#e8dc6a", "#af8700")),
		convert(ink("#00808f", "#5fd0d7", "#008787")),
	}
	t.heat = blendedHeat(tone)
	return t
}

// For adapts a theme to the colours that a terminal has.
func (t *Theme) For(profile colorprofile.Profile) *Theme {
	if t.Tone == Colourless || profile <= colorprofile.ASCII {
		return New(Colourless, t.ASCII)
	}
	adapted := New(t.Tone, t.ASCII)
	switch profile {
	case colorprofile.ANSI256:
		adapted.heat = indexedHeat(t.Tone)
	case colorprofile.ANSI:
		adapted.heat = nil
	}
	return adapted
}

// pick chooses the colour for a light background, a dark one, or one that is not known.
func (tone Tone) pick(light, dark, either string) color.Color {
	if tone == Unknown {
		return lipgloss.Color(either)
	}
	return lipgloss.LightDark(tone == Dark)(lipgloss.Color(light), lipgloss.Color(dark))
}
