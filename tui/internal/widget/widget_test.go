package widget

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"farebench/tui/internal/canvas"
	"farebench/tui/internal/theme"
	"farebench/tui/internal/view"
)

// press gives keys to the dialog in front. A key with a leading quote is typed text.
func press(s *view.Session, keys ...string) {
	for _, name := range keys {
		key := view.Key{Name: name}
		if text, ok := strings.CutPrefix(name, "'"); ok {
			key = view.Key{Name: view.Paste, Text: text}
		}
		s.Offer(s.Dialog(), key)
	}
}

func shown(s *view.Session) string {
	var screen canvas.Screen
	s.Dialog().Draw(screen.Start(80, 20, theme.New(theme.Dark, false)))
	return screen.Plain()
}

func TestEditingAPrompt(t *testing.T) {
	for want, keys := range map[string][]string{
		"old name":  {},
		"new":       {"'new"},
		"":          {"backspace"},
		"old names": {"end", "'s"},
		"old fame":  {"left", "left", "left", "backspace", "'f"},
		"old":       {"end", "ctrl+w"},
		"name":      {"home", "delete", "delete", "delete"},
		"a b":       {"'a\tb\r\n"},
	} {
		s, got := view.NewSession(t.Context()), "nothing"
		Ask(s, "Name", "", "old name", func(entry string) error { got = entry; return nil })
		press(s, append(keys, "enter")...)
		if got != want || s.Dialog() != nil {
			t.Errorf("%q gave %q, want %q", keys, got, want)
		}
	}
}

func TestARefusedEntryStaysWithItsReason(t *testing.T) {
	s := view.NewSession(t.Context())
	Ask(s, "Name", "", "", func(string) error { return errors.New("That is taken.") })
	press(s, "'Base", "enter")
	if screen := shown(s); !strings.Contains(screen, "Base") || !strings.Contains(screen, "That is taken.") {
		t.Error(screen)
	}
}

func TestTypingNarrowsAListAndPrefersTheExactName(t *testing.T) {
	options := []Option{{Label: "Expected margin"}, {Label: "Demand"}, {Label: "Margin"}}
	for typed, want := range map[string]int{"'margin": 2, "'mar exp": 0, "'DEM": 1, "'nothing": -1} {
		s, got := view.NewSession(t.Context()), -1
		Choose(s, "Result", options, 1, func(i int) { got = i })
		press(s, typed, "enter")
		if got != want {
			t.Errorf("%s picked %d, want %d", typed, got, want)
		}
	}
}

func TestAPathDroppedByAMacTerminalIsUnescaped(t *testing.T) {
	if filepath.Separator != '/' {
		t.Skip("a backslash separates folders here")
	}
	if got := Path(`/a/Q3\ \&\ Jo\'s/bookings\ \(1\).csv `); got != "/a/Q3 & Jo's/bookings (1).csv" {
		t.Error(got)
	}
}

func TestPickingAFile(t *testing.T) {
	root := t.TempDir()
	fares := filepath.Join(root, "summer", "my fares (1).csv")
	if err := errors.Join(os.Mkdir(filepath.Dir(fares), 0o777), os.WriteFile(fares, nil, 0o666)); err != nil {
		t.Fatal(err)
	}
	for _, keys := range [][]string{
		{"enter", "enter"},
		{"enter", "backspace", "'sum", "enter", "'fares", "enter"},
		{"'summer/my", "enter"},
		{`'"` + fares + `"`, "enter"},
		{"'winter/x", "enter", "ctrl+u", "enter", "enter"},
	} {
		s, got := view.NewSession(t.Context()), ""
		PickFile(s, "Open", "", root, func(path string) { got = path })
		press(s, keys...)
		if got != fares {
			t.Errorf("%q picked %q", keys, got)
		}
	}
}
