package tui

import (
	"cmp"
	"strings"

	"farebench/tui/internal/theme"
)

// firstTheme is the theme to draw with until the terminal reports its colours.
func firstTheme(options Options, getenv func(string) string) *theme.Theme {
	tone := theme.Unknown
	switch {
	case getenv("NO_COLOR") != "":
		tone = theme.Colourless
	case options.Theme == "dark":
		tone = theme.Dark
	case options.Theme == "light":
		tone = theme.Light
	}
	return theme.New(tone, options.ASCII || !unicodeLocale(cmp.Or(getenv("LC_ALL"), getenv("LC_CTYPE"), getenv("LANG"))))
}

// unicodeLocale reports whether a locale uses Unicode. One that names no character set nearly always does.
func unicodeLocale(locale string) bool {
	_, characterSet, named := strings.Cut(strings.ToLower(locale), ".")
	return strings.HasPrefix(characterSet, "utf") || !named && locale != "C" && locale != "POSIX"
}
