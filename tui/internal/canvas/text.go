package canvas

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"
)

// A glyph is a grapheme cluster: one visible character.
type glyph struct {
	text        string
	size, width int // in bytes and in cells
}

func nextGlyph(text string) glyph {
	char, size := utf8.DecodeRuneInString(text)
	switch {
	case unicode.IsControl(char):
		return glyph{text: " ", size: size, width: 1}
	case char == utf8.RuneError:
		return glyph{text: string(utf8.RuneError), size: size, width: 1}
	case char < utf8.RuneSelf && (len(text) == 1 || text[1] < utf8.RuneSelf):
		return glyph{text: text[:1], size: 1, width: 1}
	}
	cluster, width := ansi.FirstGraphemeCluster(text, ansi.GraphemeWidth)
	g := glyph{text: cluster, size: len(cluster), width: min(width, 2)}
	// Terminals disagree on the width of joined emoji and the like, so only accents stay.
	if strings.ContainsFunc(cluster[size:], func(r rune) bool { return !unicode.Is(unicode.Mn, r) || unicode.Is(unicode.Variation_Selector, r) }) {
		g.text, g.width = text[:size], ansi.StringWidthWc(text[:size])
	}
	if unicode.In(char, unicode.Cf, unicode.Zl, unicode.Zp) {
		g.width = 0
	}
	return g
}

// Width is the number of cells that text takes.
func Width(text string) int {
	width := 0
	for text != "" {
		g := nextGlyph(text)
		text, width = text[g.size:], width+g.width
	}
	return width
}

// Clip shortens text to a width, with an ellipsis. A number is left out whole, never cut.
func Clip(text string, width int) string {
	if len(text) <= width || Width(text) <= width {
		return text
	}
	if width < 1 {
		return ""
	}
	return strings.TrimRight(text[:cutAt(text, width-1)], " ") + "…"
}

// cutAt is the length of the longest start of text that fits a width and does not end inside a number.
func cutAt(text string, width int) int {
	end := 0
	for end < len(text) {
		g := nextGlyph(text[end:])
		if width -= g.width; width < 0 {
			break
		}
		end += g.size
	}
	for end > 0 && end < len(text) && inNumber(text, end) && inNumber(text, end-1) {
		end--
	}
	return end
}

func inNumber(text string, i int) bool {
	digit := func(i int) bool { return i >= 0 && i < len(text) && text[i] >= '0' && text[i] <= '9' }
	switch text[i] {
	case '.', ',', ':':
		return digit(i-1) && digit(i+1)
	case '%':
		return digit(i - 1)
	case '-', '+':
		return digit(i + 1)
	}
	return digit(i)
}

// Wrap breaks text into lines of a width, at spaces where it can, and never inside a number.
func Wrap(text string, width int) []string {
	if width < 1 {
		return nil
	}
	var lines []string
	for rest := range strings.SplitSeq(text, "\n") {
		for Width(rest) > width {
			end := cutAt(rest, width)
			if space := strings.LastIndexByte(rest[:min(end+1, len(rest))], ' '); space > 0 {
				end = space
			}
			if end == 0 { // a number wider than the line
				word, _, _ := strings.Cut(rest, " ")
				end = max(len(word), 1)
			}
			lines = append(lines, Clip(rest[:end], width))
			rest = strings.TrimLeft(rest[end:], " ")
		}
		lines = append(lines, rest)
	}
	return lines
}
