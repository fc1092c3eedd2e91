package tui

import (
	"regexp"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"

	"farebench/tui/internal/view"
)

// A burst is text keys that arrive faster than anyone types. A terminal without bracketed paste, such as the Windows 10
// console, sends pasted text this way. A slow connection can also deliver typed keys this way.
type burst struct {
	keys   []view.Key
	serial int // of the last key, so that only its timer ends the burst
}

const (
	firstKeyWait = time.Millisecond      // how long a single key waits for a second one
	burstGap     = 25 * time.Millisecond // the pause that ends a burst
	shortestRun  = 3                     // a fast typist can send two keys this close together
)

// burstEnded is the message of a burst's timer.
type burstEnded int

// textOf is what a key would be in pasted text. It is empty for a key that no paste holds.
func textOf(key view.Key) string {
	switch key.Name {
	case "enter":
		return "\r"
	case "ctrl+j":
		return "\n"
	case "tab":
		return "\t"
	}
	return key.Text
}

// hold adds a key, and returns the timer that ends the burst unless another key comes first.
func (b *burst) hold(key view.Key) tea.Cmd {
	b.keys, b.serial = append(b.keys, key), b.serial+1
	wait, ended := burstGap, burstEnded(b.serial)
	if len(b.keys) == 1 {
		wait = firstKeyWait
	}
	return tea.Tick(wait, func(time.Time) tea.Msg { return ended })
}

// release empties the burst. It gives one paste if the text is a table, and otherwise the keys.
func (b *burst) release() []view.Key {
	keys := b.keys
	b.keys = nil
	var text strings.Builder
	for i, key := range keys {
		text.WriteString(textOf(key))
		keys[i].InBurst = len(keys) >= shortestRun
	}
	if isTable(text.String()) {
		return []view.Key{{Name: view.Paste, Text: text.String()}}
	}
	return keys
}

var tableRow = regexp.MustCompile(`\S[\t,;| ]+\S|^[-+]?[\d.]+%?$`)

// isTable reports whether text is a line of cells with tabs, or several lines of which most are cells or a number.
func isTable(text string) bool {
	lines := strings.FieldsFunc(text, func(r rune) bool { return r == '\r' || r == '\n' })
	if len(lines) == 1 {
		return strings.Contains(strings.TrimSpace(text), "\t") && strings.ContainsAny(text, "0123456789")
	}
	rows := 0
	for _, line := range lines {
		if tableRow.MatchString(strings.TrimSpace(line)) {
			rows++
		}
	}
	return 2*rows > len(lines)
}

// endBurst acts on the keys held. It drops those after one that fails, so that they do not wipe its message.
func (s *shell) endBurst() {
	for _, key := range s.burst.release() {
		s.press(key)
		if s.keepWork(); key.InBurst && s.session.Message.Level == view.Failure {
			return
		}
	}
}
