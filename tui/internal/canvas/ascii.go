package canvas

import (
	"sync"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// asciiSubstitutes gives, for each ASCII character, those that it stands for.
var asciiSubstitutes = map[rune]string{
	'-': "─╌┄–—−▼", '=': "━═▒▄▅≈", '|': "│┆┊╎▏▕", '#': "┃█▇▆▉▊▋▌▐▀■", '.': "░·▁⋅", '_': "▂▃", '%': "▓",
	'+': "╭╮╰╯┌┐└┘├┤┬┴┼▲±✓", '>': "→▸▶›»≥", '<': "←◂◀‹«≤", '^': "↑▴", 'v': "↓▾", '~': "…",
	'*': "●•★", 'o': "○◦□°", '@': "◆", 'd': "◇", 'x': "×✗ξ", '/': "╱÷", '\\': "╲", '!': "⚠", '\'': "‘’′", '"': "“”",
	'a': "α", 'b': "β", 'g': "γ", 'l': "λ", 's': "σß", 'E': "€", 'L': "£", 'Y': "¥", 'f': "ƒ", ' ': "\u00a0\u202f",
}

var asciiOf = sync.OnceValue(func() map[rune]rune {
	of := map[rune]rune{}
	for plain, others := range asciiSubstitutes {
		for _, other := range others {
			of[other] = plain
		}
	}
	return of
})

// toASCII gives the nearest ASCII character to a glyph.
func toASCII(glyph string) string {
	char, _ := utf8.DecodeRuneInString(glyph)
	if plain, ok := asciiOf()[char]; ok {
		return string(plain)
	}
	if letter := norm.NFKD.String(glyph); letter[0] < utf8.RuneSelf {
		return letter[:1]
	}
	return "?"
}
