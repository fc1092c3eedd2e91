package theme

import (
	"math"
	"testing"
)

// contrast is the ratio of WCAG 2.
func contrast(a, b Colour) float64 {
	luminance := func(c Colour) float64 {
		linear := func(part uint8) float64 { return math.Pow((float64(part)/255+0.055)/1.055, 2.4) }
		r, g, b := c.Parts()
		return 0.2126*linear(r) + 0.7152*linear(g) + 0.0722*linear(b) + 0.05
	}
	return max(luminance(a)/luminance(b), luminance(b)/luminance(a))
}

func TestTextCanBeReadOnItsTerminal(t *testing.T) {
	dark, light := RGB(0x1e1e1e), RGB(0xffffff)
	for _, c := range []struct {
		tone   Tone
		ground Colour
		least  float64
	}{{Dark, dark, 4.5}, {Light, light, 4.5}, {Unknown, dark, 3}, {Unknown, light, 3}} {
		th := New(c.tone, false)
		for i, style := range []Style{th.Dim, th.Accent, th.Input, th.Cursor, th.Up, th.Down, th.Warning, th.Heat(0), th.Heat(1)} {
			ground := style.Ground
			if ground == 0 {
				ground = c.ground
			}
			if ratio := contrast(style.Ink, ground); ratio < c.least {
				t.Errorf("tone %d, style %d: contrast %.1f, want %.1f", c.tone, i, ratio, c.least)
			}
		}
	}
}
