package safetext

import "testing"

func TestTextStaysText(t *testing.T) {
	for _, c := range []struct{ got, want string }{
		{Line("Zürich–東京 α0"), "Zürich–東京 α0"},
		{Line("a\x1b[2Jb\u009bc\x7f"), "a?[2Jb?c?"},
		{Line("fare \u202e021"), "fare ?021"},
		{Line("a\tb\r\nc\x9b"), "a b  c?"},
		{Lines("a\r\nb\rc\a"), "a\nb c?"},
		{Cell("=1+1"), "'=1+1"},
		{Cell("\t@SUM(A1)"), "' @SUM(A1)"},
		{Cell("+10% fuel"), "'+10% fuel"},
		{Cell("AAA-BBB"), "AAA-BBB"},
		{Cell(""), ""},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}
