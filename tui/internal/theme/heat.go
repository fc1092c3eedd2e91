package theme

import "charm.land/lipgloss/v2"

const heatSteps = 32

func blendedHeat(tone Tone) (scale []Style) {
	text := lipgloss.NewStyle().Foreground(tone.pick("#10141c", "#ffffff", "#ffffff"))
	low, high := tone.pick("#f2f7fb", "#1c2638", "#1c3050"), tone.pick("#5fbfc7", "#0f7f86", "#0f7f86")
	for _, background := range lipgloss.Blend1D(heatSteps, low, high) {
		scale = append(scale, convert(text.Background(background)))
	}
	return scale
}

// indexedHeat is a straight line through the 256-colour cube. Rounding a blend to those colours would jump between
// greys and blues, in no order.
func indexedHeat(tone Tone) (scale []Style) {
	const black, white = 16, 231
	steps := []struct{ text, background lipgloss.ANSIColor }{{white, 17}, {white, 24}, {black, 31}, {black, 38}, {black, 45}}
	if tone == Light {
		steps = []struct{ text, background lipgloss.ANSIColor }{{black, 231}, {black, 195}, {black, 153}, {black, 111}, {black, 69}}
	}
	for _, step := range steps {
		scale = append(scale, convert(lipgloss.NewStyle().Foreground(step.text).Background(step.background)))
	}
	return scale
}

// HasHeat reports whether the terminal has colours enough for a heat map.
func (t *Theme) HasHeat() bool { return len(t.heat) > 0 }

// Heat is the style of a heat map's cell, for a share from 0 (lowest) to 1. It is plain for NaN, and without HasHeat.
func (t *Theme) Heat(share float64) Style {
	if !t.HasHeat() || !(share >= 0) {
		return Style{}
	}
	return t.heat[min(int(min(share, 1)*float64(len(t.heat))), len(t.heat)-1)]
}
