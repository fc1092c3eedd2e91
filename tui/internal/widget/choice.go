package widget

import (
	"slices"
	"strings"

	"farebench/tui/internal/canvas"
	"farebench/tui/internal/view"
)

// An Option is one line of a list.
type Option struct {
	Label  string
	Detail string // dimmed, at the right
	Hint   string // shown while the option is selected
}

// A List is options to pick one from, which typing narrows down.
type List struct {
	options     []Option
	matches     []int
	cursor, top int
	page        int
}

// Fill replaces the options, and selects one.
func (l *List) Fill(options []Option, selected int) {
	l.options = options
	l.Narrow("")
	l.Move(selected)
}

// Narrow keeps the options whose label holds every word of the filter, and selects the best.
func (l *List) Narrow(filter string) {
	filter = strings.ToLower(strings.TrimSpace(filter))
	words := strings.Fields(filter)
	l.matches, l.cursor = l.matches[:0], 0
	for i, option := range l.options {
		label := strings.ToLower(option.Label)
		if slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(label, word) }) {
			continue
		}
		if label == filter {
			l.cursor = len(l.matches)
		}
		l.matches = append(l.matches, i)
	}
}

// Selected is the index of the selected option, unless the filter leaves none.
func (l *List) Selected() (index int, ok bool) {
	if len(l.matches) == 0 {
		return 0, false
	}
	return l.matches[l.cursor], true
}

// Move shifts the selection.
func (l *List) Move(by int) { l.cursor = max(min(l.cursor+by, len(l.matches)-1), 0) }

// Keys move the selection. They leave the letters free for typing.
func (l *List) Keys() []view.Binding {
	return []view.Binding{
		view.Pair("↑↓", "move", "", l.Move, "up", "down"),
		view.Pair("", "", "", func(by int) { l.Move(by * l.page) }, "pgup", "pgdown"),
	}
}

// Draw shows the options that fit. A click on one selects it and calls pick.
func (l *List) Draw(c canvas.Canvas, pick func()) {
	l.page, l.top = c.H, canvas.Reveal(l.top, l.cursor, c.H, len(l.matches))
	c.OnWheel(func(_, dy int) { l.Move(dy) })
	if len(l.matches) == 0 {
		c.Text(2, 0, "Nothing matches.", c.Theme.Dim)
	}
	for y := range min(c.H, len(l.matches)-l.top) {
		at, line := l.top+y, c.Row(y)
		option := l.options[l.matches[at]]
		end := line.Text(2, 0, option.Label, c.Theme.Text)
		line.Right(line.W-1, 0, canvas.Clip(option.Detail, line.W-end-3), c.Theme.Dim)
		if at == l.cursor {
			line.Set(0, 0, '▸', c.Theme.Text)
			line.Restyle(c.Theme.Cursor)
		}
		line.OnClick(func(int, int) {
			l.cursor = at
			pick()
		})
	}
}

// Window draws the list in a dialog, under the field that narrows it.
func (l *List) Window(c canvas.Canvas, title string, w, h int, filter *Field, pick func()) {
	box := frame(c, w, h+1)
	top, rest := box.Box(title, true).SplitY(1)
	filter.Draw(top)
	if filter.String() == "" {
		top.Text(2, 0, "type to narrow the list", c.Theme.Dim)
	}
	l.Draw(rest, pick)
	box.Scrollbar(l.top, rest.H, len(l.matches))
}

type choice struct {
	session *view.Session
	title   string
	list    List
	filter  Field
	width   int
	pick    func(int)
}

// Choose opens a list with one option selected, and calls pick with the index of the one chosen.
func Choose(s *view.Session, title string, options []Option, selected int, pick func(index int)) {
	c := &choice{session: s, title: title, pick: pick, width: max(canvas.Width(title)+2, 36)}
	for _, option := range options {
		c.width = max(c.width, canvas.Width(option.Label)+canvas.Width(option.Detail)+6)
	}
	c.list.Fill(options, selected)
	s.Open(c)
}

func (c *choice) Draw(area canvas.Canvas) {
	c.list.Window(area, c.title, min(c.width, 76), max(len(c.list.options), 1), &c.filter, c.accept)
}

func (c *choice) Type(key view.Key) bool {
	before := c.filter.String()
	took := c.filter.Type(key)
	if c.filter.String() != before {
		c.list.Narrow(c.filter.String())
	}
	return took
}

func (c *choice) Keys() []view.Binding {
	return append(c.list.Keys(), view.Binding{Keys: []string{"enter"}, Short: "choose", Do: c.accept}, Cancel(c.session, c))
}

func (c *choice) accept() {
	if index, ok := c.list.Selected(); ok {
		c.session.Close(c)
		c.pick(index)
	}
}

func (c *choice) Hint() string {
	if index, ok := c.list.Selected(); ok {
		return c.list.options[index].Hint
	}
	return ""
}
