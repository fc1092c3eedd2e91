package widget

import (
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/view"
)

// A Scroll is how far a text that is longer than its room has been moved.
type Scroll struct{ first, page int }

// Keys move the text.
func (s *Scroll) Keys() []view.Binding {
	return []view.Binding{
		view.UpDown("scroll", "Scroll", func(by int) { s.first += by }),
		view.Pair("", "", "Scroll by a page", func(by int) { s.first += by * s.page }, "pgup", "pgdown"),
	}
}

// Window draws a dialog of a width, and calls line for each of its lines that shows.
func (s *Scroll) Window(c canvas.Canvas, title string, width, lines int, line func(c canvas.Canvas, i int)) {
	box := frame(c, width, lines)
	inside := box.Box(title, true)
	s.page, s.first = inside.H, max(min(s.first, lines-inside.H), 0)
	for y := range inside.H {
		line(inside.Row(y), s.first+y)
	}
	box.Scrollbar(s.first, inside.H, lines)
	box.OnWheel(func(_, dy int) { s.first += 3 * dy })
}

type page struct {
	session     *view.Session
	title, text string
	scroll      Scroll
}

// Tell opens a text that is too long or too important for the message line.
func Tell(s *view.Session, title, text string) { s.Open(&page{session: s, title: title, text: text}) }

func (p *page) Draw(c canvas.Canvas) {
	width := textWidth(c)
	lines := canvas.Wrap(p.text, width)
	p.scroll.Window(c, p.title, width, len(lines), func(c canvas.Canvas, i int) { c.Text(0, 0, lines[i], c.Theme.Text) })
}

func (p *page) Keys() []view.Binding {
	leave := view.Binding{Keys: []string{"enter", "esc", "q", "space"}, Short: "close", Do: func() { p.session.Close(p) }}
	return append([]view.Binding{leave}, p.scroll.Keys()...)
}

func (p *page) Hint() string { return "" }
