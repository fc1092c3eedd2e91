package theme

import (
	"image/color"
	"math"
	"testing"

	"github.com/charmbracelet/colorprofile"
)

// luminance and contrast are those of WCAG 2.
func luminance(c color.Color) float64 {
	linear := func(part uint32) float64 { return math.Pow((float64(part)/0xffff+0.055)/1.055, 2.4) }
	r, g, b, _ := c.RGBA()
	return 0.2126*linear(r) + 0.7152*linear(g) + 0.0722*linear(b)
}

func contrast(a, b color.Color) float64 {
	ratio := (luminance(a) + 0.05) / (luminance(b) + 0.05)
	return max(ratio, 1/ratio)
}

func TestTextCanBeReadOnItsTerminal(t *testing.T) {
	dark, light := color.Gray{0x1e}, color.Gray{0xff}
	for _, c := range []struct {
		tone       Tone
		background color.Color
		least      float64
	}{{Dark, dark, 4.5}, {Light, light, 4.5}, {Unknown, dark, 3}, {Unknown, light, 3}} {
		th := New(c.tone, false)
		styles := append([]Style{th.Dim, th.Accent, th.Input, th.Cursor, th.Up, th.Down, th.Warning}, th.heat...)
		for i, style := range append(styles, th.For(colorprofile.ANSI256).heat...) {
			background := style.Bg
			if background == nil {
				background = c.background
			}
			if ratio := contrast(style.Fg, background); ratio < c.least {
				t.Errorf("tone %d, style %d: contrast %.1f, want %.1f", c.tone, i, ratio, c.least)
			}
		}
	}
}

func TestTheHeatScaleKeepsItsOrderAsTheTerminalShowsIt(t *testing.T) {
	for _, profile := range []colorprofile.Profile{colorprofile.TrueColor, colorprofile.ANSI256} {
		for tone, direction := range map[Tone]float64{Dark: 1, Unknown: 1, Light: -1} {
			th, steps := New(tone, false).For(profile), 0
			shown := func(percent int) float64 { return luminance(profile.Convert(th.Heat(float64(percent) / 100).Bg)) }
			for percent := range 100 {
				switch change := direction * (shown(percent+1) - shown(percent)); {
				case change < 0:
					t.Errorf("%v, tone %d: the scale turns back at %d%%", profile, tone, percent)
				case change > 0:
					steps++
				}
			}
			if steps < 4 {
				t.Errorf("%v, tone %d: only %d steps", profile, tone, steps)
			}
		}
	}
	if New(Dark, false).For(colorprofile.ANSI).HasHeat() {
		t.Error("16 colours have no ordered scale, so a heat map must use shaded characters")
	}
}
