// Package theme holds every colour of the workbench. Colour only ever repeats what a word or a mark says.
package theme

// A Colour is 0xRRGGBB with a bit set above, so that the zero value is the terminal's own colour.
type Colour uint32

// RGB makes a colour of 0xRRGGBB.
func RGB(hex uint32) Colour { return Colour(hex | 1<<24) }

// Parts are the colour's red, green and blue.
func (c Colour) Parts() (r, g, b uint8) { return uint8(c >> 16), uint8(c >> 8), uint8(c) }

// A Style is how a cell looks. The zero value is the terminal's plain text.
type Style struct {
	Ink, Ground                     Colour
	Bold, Faint, Underline, Reverse bool
}

// Strong is the style in bold.
func (s Style) Strong() Style {
	s.Bold, s.Faint = true, false
	return s
}

// A Tone is the kind of terminal that a theme is made for.
type Tone int

// The tones.
const (
	Unknown Tone = iota // the terminal has not told its background: middle shades that read on either
	Dark
	Light
	Colourless
)

// A Theme names the styles by their job.
type Theme struct {
	Tone Tone
	// ASCII makes the canvas swap each other character for its nearest ASCII one.
	ASCII bool

	Text    Style
	Dim     Style // what follows the baseline; units, axes and asides
	Border  Style
	Heading Style // the name of a group of rows
	Accent  Style // titles, keys, the box that has the keys
	Input   Style // a value that the user set, blue as in a financial model
	Cursor  Style // the selected cell or row
	Band    Style // a faint ground, for Canvas.Tint: the cursor's row, a range of cells
	Fill    Style // the area under a curve
	Stripe  Style // a column that stands out a little from Fill
	Up      Style
	Down    Style
	Warning Style
	Error   Style
	// Series tell the lines of a chart apart, also for colour-blind eyes.
	Series [6]Style

	cold, hot, heatInk uint32
}

type palette struct {
	fill, stripe, dim, border, accent, input, cursor, cursorInk, up, down, warning uint32
	band                                                                           Colour
	series                                                                         [6]uint32
	cold, hot, heatInk                                                             uint32
}

var palettes = [...]palette{
	Unknown: {
		fill: 0x5f87af, stripe: 0x87afd7,
		dim: 0x808080, border: 0x808080, accent: 0x0087af, input: 0x0087d7, cursor: 0x005faf, cursorInk: 0xffffff,
		up: 0x00875f, down: 0xd75f5f, warning: 0xaf8700,
		series: [6]uint32{0x0087d7, 0xd75f00, 0x00875f, 0xaf5faf, 0xaf8700, 0x008787},
		cold:   0x1c3050, hot: 0x0f7f86, heatInk: 0xffffff,
	},
	Dark: {
		fill: 0x2c4a70, stripe: 0x4673a8,
		dim: 0x8b93a1, border: 0x565e6c, accent: 0x5fd0d7, input: 0x7db8ff, cursor: 0x7db8ff, cursorInk: 0x10141c,
		band: RGB(0x2a2f39), up: 0x7fd79a, down: 0xff8f87, warning: 0xf0c060,
		series: [6]uint32{0x6cb6ff, 0xffab5e, 0x6fd6a8, 0xe09be0, 0xe8dc6a, 0x5fd0d7},
		cold:   0x1c2638, hot: 0x0f7f86, heatInk: 0xffffff,
	},
	Light: {
		fill: 0xc4dcf5, stripe: 0x8db8e6,
		dim: 0x69707d, border: 0xa8afba, accent: 0x00707f, input: 0x0a4fd0, cursor: 0x0a5fd0, cursorInk: 0xffffff,
		band: RGB(0xe9edf3), up: 0x13753a, down: 0xc0302a, warning: 0x966000,
		series: [6]uint32{0x0a66c2, 0xc85a00, 0x0f8560, 0xa03fa0, 0x857000, 0x00808f},
		cold:   0xf2f7fb, hot: 0x5fbfc7, heatInk: 0x10141c,
	},
}

// New makes the theme of a tone.
func New(tone Tone, ascii bool) *Theme {
	if tone == Colourless {
		faint, bold := Style{Faint: true}, Style{Bold: true}
		return &Theme{
			Tone: tone, ASCII: ascii, Dim: faint, Border: faint, Fill: faint, Heading: bold, Accent: bold, Input: bold,
			Cursor: Style{Reverse: true}, Warning: bold, Error: bold,
		}
	}
	p := palettes[tone]
	ink := func(hex uint32) Style { return Style{Ink: RGB(hex)} }
	t := &Theme{
		Tone: tone, ASCII: ascii,
		Dim: ink(p.dim), Border: ink(p.border), Heading: ink(p.accent), Accent: ink(p.accent).Strong(),
		Input: ink(p.input).Strong(), Cursor: Style{Ink: RGB(p.cursorInk), Ground: RGB(p.cursor), Bold: true},
		Band: Style{Ground: p.band}, Fill: ink(p.fill), Stripe: ink(p.stripe),
		Up: ink(p.up), Down: ink(p.down), Warning: ink(p.warning), Error: ink(p.down).Strong(),
		cold: p.cold, hot: p.hot, heatInk: p.heatInk,
	}
	for i, hex := range p.series {
		t.Series[i] = ink(hex)
	}
	return t
}

// Heat is the style of a heat map's cell, for a share from 0 (lowest) to 1. Without colour it is plain.
func (t *Theme) Heat(share float64) Style {
	if t.Tone == Colourless || !(share >= 0) {
		return Style{}
	}
	var hex uint32
	for shift := 0; shift < 24; shift += 8 {
		cold, hot := float64(t.cold>>shift&0xff), float64(t.hot>>shift&0xff)
		hex |= uint32(cold+min(share, 1)*(hot-cold)) << shift
	}
	return Style{Ink: RGB(t.heatInk), Ground: RGB(hex)}
}
