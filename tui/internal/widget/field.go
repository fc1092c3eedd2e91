package widget

import (
	"slices"
	"strings"

	"charm.land/bubbles/v2/textinput"
	tea "charm.land/bubbletea/v2"

	"farebench/tui/internal/canvas"
	"farebench/tui/internal/view"
)

const longestEntry = 2000

// A Field is one line of text being typed. Bubbles' text input edits it. The field draws it, since that input would
// cut a number at its edge. The caret does not blink, so that a waiting screen does no work.
type Field struct {
	input     *textinput.Model // nil until first used
	suggested bool
}

func (f *Field) editor() *textinput.Model {
	if f.input == nil {
		input := textinput.New()
		input.CharLimit = longestEntry
		input.SetVirtualCursor(false)
		input.Focus()
		f.input = &input
	}
	return f.input
}

// Set replaces the text, and puts the caret at its end.
func (f *Field) Set(text string) {
	*f = Field{}
	f.editor().SetValue(text)
}

// Suggest sets a text that the first typed character replaces. Moving the caret keeps it.
func (f *Field) Suggest(text string) {
	f.Set(text)
	f.suggested = text != ""
}

// String is the text.
func (f *Field) String() string { return f.editor().Value() }

var editingKeys = textinput.DefaultKeyMap()

var (
	movingKeys = slices.Concat(editingKeys.CharacterBackward.Keys(), editingKeys.CharacterForward.Keys(),
		editingKeys.WordBackward.Keys(), editingKeys.WordForward.Keys(), editingKeys.LineStart.Keys(), editingKeys.LineEnd.Keys())
	deletingKeys = slices.Concat(editingKeys.DeleteCharacterBackward.Keys(), editingKeys.DeleteCharacterForward.Keys(),
		editingKeys.DeleteWordForward.Keys(), editingKeys.DeleteBeforeCursor.Keys(), editingKeys.DeleteAfterCursor.Keys())
)

// Type takes a character, a paste or an editing key, and reports whether the key was one of those.
func (f *Field) Type(key view.Key) bool {
	moves := slices.Contains(movingKeys, key.Name)
	deletesWord := slices.Contains(editingKeys.DeleteWordBackward.Keys(), key.Name)
	edits := moves || slices.Contains(deletingKeys, key.Name)
	if !edits && !deletesWord && key.Text == "" && key.Name != view.Paste {
		return false
	}
	if f.suggested && !moves {
		f.Set("")
	}
	f.suggested = false
	switch {
	case deletesWord:
		f.deleteWord()
	case edits:
		f.send(tea.KeyPressMsg{Text: key.Name}) // the input matches keys by their text
	case key.Name == view.Paste:
		f.send(tea.PasteMsg{Content: strings.TrimSpace(key.Text)})
	default:
		f.send(tea.PasteMsg{Content: key.Text})
	}
	return true
}

func (f *Field) send(msg tea.Msg) {
	input := f.editor()
	*input, _ = input.Update(msg)
}

// deleteWord stops at a slash as well as at a space, so that it takes one folder off a path.
func (f *Field) deleteWord() {
	text, caret := []rune(f.String()), f.editor().Position()
	start := max(caret-1, 0)
	for start > 0 && !strings.ContainsRune(` /\`, text[start-1]) {
		start--
	}
	f.input.SetValue(string(slices.Delete(text, start, caret)))
	f.input.SetCursor(start)
}

// Draw fills the first line of the canvas, and scrolls so that the caret shows.
func (f *Field) Draw(c canvas.Canvas) {
	line, text, caret := c.Row(0), []rune(f.String()), f.editor().Position()
	line.Fill(' ', c.Theme.Entry)
	before := string(text[:caret])
	for first := max(caret-c.W, 1); first <= caret && canvas.Width(before) > c.W-2; first++ {
		before = "…" + string(text[first:caret])
	}
	if f.suggested {
		line.Text(0, 0, before, c.Theme.Cursor)
		return
	}
	line.Text(0, 0, before+string(text[caret:]), c.Theme.Entry)
	line.Sub(canvas.Width(before), 0, 1, 1).Restyle(c.Theme.Caret)
}
