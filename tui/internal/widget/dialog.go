// Package widget holds the dialogs and the text field that the views have in common.
// Open a dialog with Session.Open; it closes itself before it calls back.
package widget

import (
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/view"
)

// Window fades the canvas, draws a box in its middle with w by h cells inside if there is room, and returns them.
func Window(c canvas.Canvas, title string, w, h int) canvas.Canvas {
	return frame(c, w, h).Box(title, true)
}

func frame(c canvas.Canvas, w, h int) canvas.Canvas {
	c.Restyle(c.Theme.Border)
	w, h = min(w+4, c.W), min(h+2, c.H)
	x, y := (c.W-w)/2, (c.H-h)*2/5
	margin := 1
	if x < 6 { // too little of the view behind would stay readable
		margin = c.W
	}
	c.Sub(x-margin, y, w+2*margin, h).Clear()
	return c.Sub(x, y, w, h)
}

// textWidth is the width inside a dialog of running text.
func textWidth(c canvas.Canvas) int { return min(68, c.W-4) }

// Cancel binds Esc to closing a dialog.
func Cancel(s *view.Session, dialog view.Pane) view.Binding {
	return view.Binding{Keys: []string{"esc"}, Short: "cancel", Help: "Close, and change nothing", Do: func() { s.Close(dialog) }}
}

// An Answer is one choice in a Question.
type Answer struct {
	Key, Label string
	Do         func() // may be nil
}

// A Question waits for one of its answers' keys, or Esc.
type Question struct {
	Session     *view.Session
	Title, Text string
	Answers     []Answer
}

// Confirm asks before something is done. The verb labels the answer y.
func Confirm(s *view.Session, title, text, verb string, do func()) {
	s.Open(&Question{Session: s, Title: title, Text: text, Answers: []Answer{{"y", verb, do}, {"n", "no", nil}}})
}

// Draw implements view.Pane.
func (q *Question) Draw(c canvas.Canvas) {
	w := textWidth(c)
	inside := Window(c, q.Title, w, len(canvas.Wrap(q.Text, w))+2)
	text, buttons := inside.SplitY(inside.H - 1)
	text.Paragraph(0, q.Text, c.Theme.Text)
	x := 0
	for _, b := range q.Keys() {
		end := buttons.Text(x, 0, " "+b.Caption()+" ", c.Theme.Cursor)
		end = buttons.Text(end, 0, " "+b.Short, c.Theme.Text)
		buttons.Sub(x, 0, end-x, 1).OnClick(func(int, int) { b.Do() })
		x = end + 3
	}
}

// Keys implements view.Pane.
func (q *Question) Keys() []view.Binding {
	var keys []view.Binding
	for _, answer := range q.Answers {
		keys = append(keys, view.Binding{Keys: []string{answer.Key}, Short: answer.Label, Do: func() {
			q.Session.Close(q)
			if answer.Do != nil {
				answer.Do()
			}
		}})
	}
	return append(keys, Cancel(q.Session, q))
}

// Hint implements view.Pane.
func (q *Question) Hint() string { return "" }
