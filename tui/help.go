package tui

import (
	"cmp"
	"slices"
	"strings"

	"farebench/tui/internal/canvas"
	"farebench/tui/internal/view"
	"farebench/tui/internal/widget"
)

// help lists the keys of the view in front, then those that work everywhere.
type help struct {
	session  *view.Session
	sections []view.Section
	scroll   widget.Scroll
}

// A helpLine is a heading when it has only a title.
type helpLine struct{ title, keys, text string }

const helpKeysWidth, helpWidth = 20, 72

func (h *help) lines(width int, ascii bool) []helpLine {
	var lines []helpLine
	for _, section := range h.sections {
		lines = append(lines, helpLine{}, helpLine{title: section.Title})
		for _, b := range documented(section.Keys) {
			names := b.AllKeys()
			if ascii {
				names = cmp.Or(strings.Join(b.Keys, " "), b.InWords().Label)
			}
			keys, text := canvas.Wrap(names, helpKeysWidth-2), canvas.Wrap(b.Help, width-helpKeysWidth)
			rows := max(len(keys), len(text))
			keys, text = append(keys, make([]string, rows)...), append(text, make([]string, rows)...)
			for i := range rows {
				lines = append(lines, helpLine{keys: keys[i], text: text[i]})
			}
		}
	}
	return lines[1:]
}

func documented(keys []view.Binding) []view.Binding {
	return slices.DeleteFunc(slices.Clone(keys), func(b view.Binding) bool { return b.Help == "" })
}

func (h *help) Draw(c canvas.Canvas) {
	const gap = 4
	columns := min(max((c.W-4+gap)/(helpWidth-10+gap), 1), 2)
	width := min(helpWidth, (c.W-4+gap)/columns-gap)
	lines := h.lines(width, c.Theme.ASCII)
	height := (len(lines) + columns - 1) / columns
	for height < len(lines) && lines[height].title == "" {
		height++ // start the second column with a heading
	}
	h.scroll.Window(c, "Keys", columns*(width+gap)-gap, height, func(c canvas.Canvas, i int) {
		for x := 0; i < len(lines); x, i = x+width+gap, i+height {
			c.Text(x, 0, lines[i].title, c.Theme.Text.Strong())
			c.Text(x+1, 0, lines[i].keys, c.Theme.Accent)
			c.Text(x+helpKeysWidth, 0, lines[i].text, c.Theme.Text)
		}
	})
}

func (h *help) Keys() []view.Binding {
	leave := view.Binding{Keys: []string{"esc", "?", "q", "enter"}, Short: "close", Do: func() { h.session.Close(h) }}
	return append(h.scroll.Keys(), leave)
}

func (h *help) Hint() string {
	return "Each view has keys of its own; these are for " + h.session.Showing + "."
}
