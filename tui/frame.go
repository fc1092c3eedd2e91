package tui

import (
	"path/filepath"
	"slices"

	"farebench/tui/internal/canvas"
	"farebench/tui/internal/departures"
	"farebench/tui/internal/theme"
	"farebench/tui/internal/view"
)

const mostMessageLines = 4

// draw lays out the header, the view with any dialog over it, the hint or a message, and the footer.
func (s *shell) draw(c canvas.Canvas) {
	session := s.session
	if s.views == nil && session.Dialog() == nil {
		return // the start has failed
	}
	header, rest := c.SplitY(min(c.H/3, 1))
	rest, footer := rest.SplitY(rest.H - min(c.H/6, 1))
	lines := len(canvas.Wrap(session.Message.Text, c.W-2))
	body, hint := rest.SplitY(rest.H - min(max(lines, 1), mostMessageLines, c.H/5))

	var front view.Pane
	x := header.Text(1, 0, "Farebench", c.Theme.Accent)
	if s.views != nil {
		front = s.front()
		s.drawHeader(header, x+1)
		front.Draw(body)
	}
	keys := s.footerKeys
	if dialog := session.Dialog(); dialog != nil {
		s.screen.ForgetMouseZones()
		dialog.Draw(body)
		front, keys = dialog, func(int) []view.Binding { return s.inFooter(dialog.Keys()) }
	}
	s.drawHint(hint.Inset(1, 0), front)
	s.drawFooter(footer, keys(footer.W))
}

type status struct {
	text  string
	style theme.Style
}

// statuses describe what is open, the most important first.
func (s *shell) statuses() []status {
	book, t := s.session.Book, s.theme
	var list []status
	if source := book.Source(); source.Sample {
		list = append(list, status{"simulated sample", t.Warning})
	} else if source.Model.Origin.Simulated {
		list = append(list, status{"simulated data", t.Warning})
	}
	if book.Unsaved() {
		list = append(list, status{"unsaved", t.Text.Strong()})
	}
	if r := s.session.Result(); r.Err == nil && len(book.Source().Model.Entries()) > 1 && s.session.Showing != departures.Title {
		list = append(list, status{r.Forecast.Segment.Key.String(), t.Text})
	}
	for _, path := range []string{book.Path(), book.Source().Path} {
		if path != "" {
			list = append(list, status{filepath.Base(path), t.Dim})
		}
	}
	return list
}

func (s *shell) drawHeader(c canvas.Canvas, x int) {
	statuses, tabs := s.statuses(), s.views
	needed := x
	for _, v := range tabs {
		needed += len(v.Title()) + 2
	}
	if len(statuses) > 0 {
		needed += canvas.Width(statuses[0].text) + 2
	}
	if needed > c.W {
		tabs = []view.View{s.front()}
	}
	for _, v := range tabs {
		label, style := " "+v.Title()+" ", c.Theme.Dim
		if v == s.front() {
			label, style = "["+v.Title()+"]", c.Theme.Text.Strong()
		}
		end := c.Text(x, 0, label, style)
		c.Sub(x, 0, end-x, 1).OnClick(func(int, int) { s.session.Showing = v.Title() })
		x = end
	}
	room := c.Sub(x+1, 0, c.W-x-2, 1)
	end, separator := room.W, ""
	for i, status := range statuses {
		if i == 0 || canvas.Width(status.text+separator) <= end {
			end = room.Right(room.Right(end, 0, separator, c.Theme.Border), 0, status.text, status.style)
			separator = " · "
		}
	}
}

func (s *shell) drawHint(c canvas.Canvas, front view.Pane) {
	switch message := s.session.Message; {
	case message.Text == "":
		c.Text(0, 0, front.Hint(), c.Theme.Text)
	case message.Level == view.Failure:
		c.Paragraph(0, message.Text, c.Theme.Error)
	case message.Level == view.Caution:
		c.Paragraph(0, message.Text, c.Theme.Warning)
	default:
		c.Paragraph(0, message.Text, c.Theme.Up)
	}
}

func (s *shell) inFooter(keys []view.Binding) (shown []view.Binding) {
	for _, b := range keys {
		if s.theme.ASCII {
			b = b.InWords()
		}
		if b.Short != "" && b.Off == "" {
			shown = append(shown, b)
		}
	}
	return shown
}

func footerWidth(b view.Binding) int { return canvas.Width(b.Caption()+b.Short) + 3 }

// footerKeys shares the width between the view's keys and the shell's, and always shows the help and quit keys.
func (s *shell) footerKeys(width int) []view.Binding {
	own := s.inFooter(s.front().Keys())
	if editor, ok := s.front().(view.Editor); ok && editor.Editing() {
		return own
	}
	shared := s.inFooter(s.keys())
	shared, last := shared[:len(shared)-lastKeys], shared[len(shared)-lastKeys:]
	for _, b := range last {
		width -= footerWidth(b)
	}
	var owned, shares int
	take := func(keys []view.Binding, taken *int, most int) {
		for ; most > 0 && *taken < len(keys) && footerWidth(keys[*taken]) <= width; most-- {
			width -= footerWidth(keys[*taken])
			*taken++
		}
	}
	for range len(own) + len(shared) {
		take(own, &owned, 4)
		take(shared, &shares, 3)
	}
	return slices.Concat(own[:owned], shared[:shares], last)
}

func (s *shell) drawFooter(c canvas.Canvas, keys []view.Binding) {
	x := 1
	for _, b := range keys {
		if x+footerWidth(b)-2 > c.W {
			return
		}
		end := c.Text(c.Text(x, 0, b.Caption(), c.Theme.Accent)+1, 0, b.Short, c.Theme.Dim)
		if name := b.Caption(); slices.Contains(b.Keys, name) {
			c.Sub(x, 0, end-x, 1).OnClick(func(int, int) { s.press(view.Key{Name: name}) })
		}
		x = end + 2
	}
}
