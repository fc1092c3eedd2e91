package canvas

import (
	"sync"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// standIns gives, for each ASCII character, those that it stands for.
var standIns = map[rune]string{
	'-': "─╌┄–—−▼", '=': "━═▒▄▅≈", '|': "│┆┊╎▏▕", '#': "┃█▇▆▉▊▋▌▐▀■", '.': "░·▁⋅", '_': "▂▃", '%': "▓",
	'+': "╭╮╰╯┌┐└┘├┤┬┴┼▲±✓", '>': "→▸▶›»≥", '<': "←◂◀‹«≤", '^': "↑▴", 'v': "↓▾", '~': "…",
	'*': "●•★", 'o': "○◦□°", '@': "◆", 'd': "◇", 'x': "×✗ξ", '/': "╱÷", '\\': "╲", '!': "⚠", '\'': "‘’′", '"': "“”",
	'a': "α", 'b': "β", 'g': "γ", 'l': "λ", 's': "σß", 'E': "€", 'L': "£", 'Y': "¥", 'f': "ƒ", ' ': "\u00a0\u202f",
}

var asciiOf = sync.OnceValue(func() map[rune]rune {
	of := map[rune]rune{}
	for plain, others := range standIns {
		for _, other := range others {
			of[other] = plain
		}
	}
	return of
})

func toASCII(char rune) rune {
	if char < utf8.RuneSelf {
		return char
	}
	if plain, ok := asciiOf()[char]; ok {
		return plain
	}
	if letter := norm.NFKD.String(string(char))[0]; letter < utf8.RuneSelf {
		return rune(letter)
	}
	return '?'
}
