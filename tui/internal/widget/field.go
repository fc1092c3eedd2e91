package widget

import (
	"slices"
	"strings"
	"unicode"

	"farebench/tui/internal/canvas"
	"farebench/tui/internal/theme"
	"farebench/tui/internal/view"
)

const longestEntry = 2000

// A Field is one line of text being typed. Its caret does not blink, so that a waiting screen does no work.
type Field struct {
	text      []rune
	caret     int
	suggested bool
}

// Set replaces the text, and puts the caret at its end.
func (f *Field) Set(text string) {
	*f = Field{}
	f.insert(text)
}

// Suggest sets a text that the first typed character replaces. Moving the caret keeps it.
func (f *Field) Suggest(text string) {
	f.Set(text)
	f.suggested = text != ""
}

// String is the text.
func (f *Field) String() string { return string(f.text) }

// Type takes a character, a paste or an editing key, and reports whether the key was one of those.
func (f *Field) Type(key view.Key) bool {
	switch key.Name {
	case "left":
		f.caret = max(f.caret-1, 0)
	case "right":
		f.caret = min(f.caret+1, len(f.text))
	case "home", "ctrl+a":
		f.caret = 0
	case "end", "ctrl+e":
		f.caret = len(f.text)
	case "backspace", "ctrl+h":
		f.remove(f.caret-1, f.caret)
	case "delete":
		f.remove(f.caret, f.caret+1)
	case "ctrl+u":
		f.remove(0, f.caret)
	case "ctrl+k":
		f.remove(f.caret, len(f.text))
	case "ctrl+w", "alt+backspace":
		f.remove(f.wordStart(), f.caret)
	case view.Paste:
		f.insert(strings.TrimSpace(key.Text))
	default:
		if key.Text == "" {
			return false
		}
		f.insert(key.Text)
	}
	f.suggested = false
	return true
}

func (f *Field) insert(text string) {
	if f.suggested {
		*f = Field{}
	}
	for _, char := range text {
		if unicode.IsControl(char) {
			char = ' '
		}
		if len(f.text) < longestEntry {
			f.text = slices.Insert(f.text, f.caret, char)
			f.caret++
		}
	}
}

func (f *Field) remove(from, to int) {
	if f.suggested {
		from, to = 0, len(f.text)
	}
	f.caret = max(from, 0)
	f.text = slices.Delete(f.text, f.caret, min(to, len(f.text)))
}

func (f *Field) wordStart() int {
	start := max(f.caret-1, 0)
	for start > 0 && !strings.ContainsRune(` /\`, f.text[start-1]) {
		start--
	}
	return start
}

// Draw fills the first line of the canvas, and scrolls so that the caret shows.
func (f *Field) Draw(c canvas.Canvas) {
	line, style := c.Row(0), theme.Style{Underline: true}
	line.Fill(' ', style)
	before := string(f.text[:f.caret])
	for first := max(f.caret-c.W, 1); first <= f.caret && canvas.Width(before) > c.W-2; first++ {
		before = "…" + string(f.text[first:f.caret])
	}
	if f.suggested {
		line.Text(0, 0, before, c.Theme.Cursor)
		return
	}
	line.Text(0, 0, before+string(f.text[f.caret:]), style)
	line.Sub(canvas.Width(before), 0, 1, 1).Restyle(theme.Style{Reverse: true})
}
