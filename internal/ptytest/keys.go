//go:build unix

package ptytest

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

var sequences = map[string]string{
	"enter": "\r", "tab": "\t", "shift+tab": "\x1b[Z", "space": " ", "backspace": "\x7f", "delete": "\x1b[3~",
	"esc": "\x1b[27u", // unlike a bare escape, this cannot run into the next key
	"up":  "\x1b[A", "down": "\x1b[B", "right": "\x1b[C", "left": "\x1b[D",
	"shift+up": "\x1b[1;2A", "shift+down": "\x1b[1;2B", "shift+right": "\x1b[1;2C", "shift+left": "\x1b[1;2D",
	"home": "\x1b[H", "end": "\x1b[F", "pgup": "\x1b[5~", "pgdown": "\x1b[6~",
}

// Press presses keys by name: "a", "A", "enter", "esc", "down", "shift+tab", "ctrl+s".
func (s *Terminal) Press(keys ...string) {
	s.t.Helper()
	for _, key := range keys {
		letter, control := strings.CutPrefix(key, "ctrl+")
		switch {
		case len(sequences[key]) > 1:
			s.Burst(sequences[key])
		case sequences[key] != "":
			s.Type(sequences[key])
		case control && len(letter) == 1:
			s.Burst(string(rune(letter[0] & 0x1f)))
		case utf8.RuneCountInString(key) == 1:
			s.Type(key)
		default:
			s.t.Fatalf("no key is called %q", key)
		}
	}
}

// release reports that a key was let go. It keeps typed keys apart, however late the program reads them.
const release = "\x1b[32;1:3u"

// Type types text, key by key.
func (s *Terminal) Type(text string) {
	s.t.Helper()
	for _, char := range text {
		s.Burst(string(char) + release)
	}
}

// Burst sends text all at once, as a terminal without bracketed paste sends a paste.
func (s *Terminal) Burst(text string) {
	s.t.Helper()
	_, err := s.keyboard.WriteString(text)
	s.must(err)
}

// Enter types text, then presses Enter.
func (s *Terminal) Enter(text string) { s.Type(text + "\r") }

// Paste pastes text. Like a real terminal, it ends lines with a carriage return.
func (s *Terminal) Paste(text string) {
	s.Burst("\x1b[200~" + strings.ReplaceAll(text, "\n", "\r") + "\x1b[201~")
}

// Click waits for text to show, and clicks on its first character.
func (s *Terminal) Click(text string) {
	s.t.Helper()
	x, y := s.find(text)
	s.Burst(fmt.Sprintf("\x1b[<0;%d;%dM\x1b[<0;%[1]d;%[2]dm", x+1, y+1))
}

// WheelDown waits for text to show, and turns the wheel over it.
func (s *Terminal) WheelDown(text string, notches int) {
	s.t.Helper()
	x, y := s.find(text)
	s.Burst(strings.Repeat(fmt.Sprintf("\x1b[<65;%d;%dM", x+1, y+1), notches))
}
